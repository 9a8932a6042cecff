# The GWAS formats. A header is in the first format whose `signature` it holds in full, so formats
# that name the effect allele outright come first. Names are as `plain_names()` spells them.
#
#   label      The name that users see.
#   signature  The columns that tell the format; "a|b" is either.
#   columns    For each role in `gwas_roles`, the columns that can play it, the preferred first.
#              "{}" stands for an ending that the user picks, such as an ancestry.
#   endings    A pattern whose group gives the endings in a header.
#   keys       Roles that are keys inside a VCF's sample column.
#   optional   Roles that this format may lack, though others may not.
#   paired     The prefix of the columns that go with the effect allele, where others do not.
#   build      The genome build, where the format fixes it.
#   chr_25     What chromosome 25 is, if not PLINK's XY.
#   hint       What to say when a role is missing.
gwas_formats <- list(
  gwas_catalog_hm = list(
    label = "GWAS Catalog (old harmonised)",
    signature = "hm_effect_allele",
    columns = c(
      snp = "hm_rsid|hm_variant_id", chr = "hm_chrom", pos = "hm_pos",
      effect_allele = "hm_effect_allele", other_allele = "hm_other_allele",
      eaf = "hm_effect_allele_frequency", beta = "hm_beta", odds_ratio = "hm_odds_ratio",
      se = "standard_error", neg_log10_p = "neg_log_10_p_value", p = "p_value", info = "info"
    ),
    paired = "hm_", build = "GRCh38"
  ),
  gwas_ssf = list(
    label = "GWAS-SSF",
    signature = c("chromosome", "base_pair_location", "effect_allele", "standard_error"),
    columns = c(
      snp = "rsid|variant_id|snp", chr = "chromosome", pos = "base_pair_location",
      effect_allele = "effect_allele", other_allele = "other_allele",
      eaf = "effect_allele_frequency", beta = "beta", odds_ratio = "odds_ratio|hazard_ratio",
      se = "standard_error", neg_log10_p = "neg_log_10_p_value", p = "p_value", info = "info"
    ),
    chr_25 = "MT"
  ),
  cardiogram = list(
    label = "CARDIoGRAMplusC4D",
    signature = c("effect_allele", "noneffect_allele", "se_dgc|p_dgc"),
    columns = c(
      snp = "markername", chr = "chr", pos = "bp_hg19", effect_allele = "effect_allele",
      other_allele = "noneffect_allele", eaf = "effect_allele_freq", beta = "beta",
      se = "se_dgc", p = "p_dgc", info = "median_info"
    ),
    build = "GRCh37"
  ),
  giant_2018 = list(
    label = "GIANT",
    signature = c("tested_allele", "other_allele"),
    columns = c(
      snp = "snp", chr = "chr", pos = "pos", effect_allele = "tested_allele",
      other_allele = "other_allele", eaf = "freq_tested_allele|freq_tested_allele_in_hrs",
      beta = "beta|b", se = "se", p = "p", info = "info"
    )
  ),
  twosamplemr = list(
    label = "TwoSampleMR",
    signature = "effect_allele_exposure|effect_allele_outcome",
    columns = c(
      snp = "snp", chr = "chr_{}|chr", pos = "pos_{}|pos", effect_allele = "effect_allele_{}",
      other_allele = "other_allele_{}", eaf = "eaf_{}", beta = "beta_{}", se = "se_{}",
      p = "pval_{}", info = "info_{}"
    ),
    endings = "^effect_allele_(exposure|outcome)$"
  ),
  # GRAPPLE's layout, the result of gwas_read(), and the usual spellings where `columns` is silent.
  plain = list(
    label = "plain",
    signature = "effect_allele|ea",
    columns = c(
      snp = "rsid|rs_id|snp|snpid|snp_id|markername|marker|variant_id|id",
      chr = "chr|chrom|chromosome", pos = "pos|bp|position|base_pair_location",
      effect_allele = "effect_allele|ea",
      other_allele = "other_allele|oa|nea|non_effect_allele|noneffect_allele",
      eaf = "eaf|effect_allele_frequency|effect_allele_freq", maf = "maf",
      beta = "beta|b|effect|log_or|logor", odds_ratio = "odds_ratio|or|hazard_ratio|hr",
      se = "se|standard_error|stderr|sebeta", z = "z|zscore|z_score",
      neg_log10_p = "neg_log10_p|neg_log_10_p_value|neg_log10p|neglog10_pval|mlogp|log10p|lp",
      p = "pval|p|p_value|pvalue|p_val", ln_p = "ln_p|lnp|ln_pval", info = "info",
      other_rsids = "other_rsids"
    ),
    hint = "Names such as A1, Allele1 and ALT mean different alleles in different programs."
  ),
  gwas_vcf = list(
    label = "GWAS-VCF",
    signature = c("chrom", "pos", "ref", "alt", "format"),
    columns = c(
      snp = "id", chr = "chrom", pos = "pos", effect_allele = "alt", other_allele = "ref",
      vcf_keys = "format"
    ),
    keys = c(eaf = "AF", beta = "ES", se = "SE", neg_log10_p = "LP", info = "SI")
  ),
  plink2 = list(
    label = "PLINK 2",
    signature = c("chrom", "id", "a1", "ref|omitted"),
    columns = c(
      snp = "id", chr = "chrom", pos = "pos", effect_allele = "a1", other_allele = "omitted",
      ref = "ref", alt = "alt|alt1", eaf = "a1_freq", beta = "beta", odds_ratio = "or",
      se = "se|log_or_se", neg_log10_p = "neg_log10_p|log10_p", p = "p", info = "mach_r2",
      test = "test"
    )
  ),
  regenie = list(
    label = "REGENIE",
    signature = c("chrom", "genpos", "allele0", "allele1"),
    columns = c(
      snp = "id", chr = "chrom", pos = "genpos", effect_allele = "allele1",
      other_allele = "allele0", eaf = "a1freq", beta = "beta", se = "se", neg_log10_p = "log10p",
      info = "info", test = "test"
    )
  ),
  bolt_lmm = list(
    label = "BOLT-LMM",
    signature = c("allele1", "allele0", "p_bolt_lmm_inf|p_bolt_lmm|p_linreg|f_miss"),
    columns = c(
      snp = "snp", chr = "chr", pos = "bp", effect_allele = "allele1", other_allele = "allele0",
      eaf = "a1freq", beta = "beta", se = "se", p = "p_bolt_lmm_inf|p_bolt_lmm|p_linreg",
      info = "info"
    )
  ),
  saige = list(
    label = "SAIGE",
    signature = c("allele1", "allele2", "af_allele2|ac_allele2"),
    columns = c(
      snp = "rsid|markerid|snpid", chr = "chr", pos = "pos", effect_allele = "allele2",
      other_allele = "allele1", eaf = "af_allele2", beta = "beta", se = "se", p = "p_value",
      info = "imputationinfo"
    )
  ),
  metal = list(
    label = "METAL",
    signature = c("markername", "allele1", "allele2", "effect|stderr|zscore"),
    columns = c(
      snp = "markername", chr = "chromosome", pos = "position", effect_allele = "allele1",
      other_allele = "allele2", eaf = "freq1", beta = "effect", se = "stderr", z = "zscore",
      p = "p_value", log10_p = "log_p"
    ),
    hint = "METAL writes effects and standard errors under SCHEME STDERR."
  ),
  fastgwa = list(
    label = "fastGWA",
    signature = c("snp", "a1", "a2", "af1"),
    columns = c(
      snp = "snp", chr = "chr", pos = "pos", effect_allele = "a1", other_allele = "a2",
      eaf = "af1", beta = "beta", se = "se", p = "p", info = "info"
    )
  ),
  finngen = list(
    label = "FinnGen",
    signature = c("chrom", "ref", "alt", "sebeta|rsids"),
    columns = c(
      snp = "rsids", chr = "chrom", pos = "pos", effect_allele = "alt", other_allele = "ref",
      eaf = "af_alt|maf", beta = "beta", se = "sebeta", neg_log10_p = "mlogp", p = "pval"
    ),
    build = "GRCh38"
  ),
  neale = list(
    label = "Neale UK Biobank",
    signature = c("variant", "minor_allele", "minor_af"),
    columns = c(
      snp = "rsid|variant", variant = "variant", minor_allele = "minor_allele", maf = "minor_af",
      beta = "beta", se = "se", p = "pval", info = "info"
    ),
    build = "GRCh37"
  ),
  pan_ukb = list(
    label = "Pan-UKB",
    signature = c("chr", "pos", "ref", "alt"),
    columns = c(
      snp = "rsid", chr = "chr", pos = "pos", effect_allele = "alt", other_allele = "ref",
      eaf = "af_{}|af_controls_{}", beta = "beta_{}", se = "se_{}",
      neg_log10_p = "neglog10_pval_{}", ln_p = "pval_{}", info = "info"
    ),
    endings = "^beta_(afr|amr|csa|eas|eur|mid|meta|meta_hq)$", build = "GRCh37"
  ),
  glgc = list(
    label = "GLGC 2013",
    signature = c("snp_hg19", "a1", "a2"),
    columns = c(
      snp = "rsid", variant = "snp_hg19", effect_allele = "a1", other_allele = "a2",
      eaf = "freq_a1_1000g_eur", beta = "beta", se = "se", p = "p_value"
    ),
    build = "GRCh37"
  ),
  giant = list(
    label = "GIANT",
    signature = c("snp", "a1", "a2", "freq1_hapmap|b"),
    columns = c(
      snp = "snp", chr = "chr", pos = "pos|bp", effect_allele = "a1", other_allele = "a2",
      eaf = "freq1_hapmap|freq", beta = "b", se = "se", p = "p"
    )
  ),
  plink1 = list(
    label = "PLINK 1.9",
    signature = c("chr", "snp", "bp", "a1"),
    columns = c(
      snp = "snp", chr = "chr", pos = "bp", effect_allele = "a1", other_allele = "a2",
      eaf = "frq|f_u", maf = "maf", beta = "beta", odds_ratio = "or", se = "se", p = "p",
      info = "info", test = "test"
    ),
    optional = "other_allele",
    hint = "PLINK 1.9 writes SE under --ci 0.95. Or, for beta / STAT, map z to STAT."
  ),
  ldsc = list(
    label = "LDSC",
    signature = c("snp", "a1", "a2", "z"),
    columns = c(
      snp = "snp", chr = "chr", pos = "pos", effect_allele = "a1", other_allele = "a2",
      eaf = "frq", z = "z", p = "p", info = "info"
    )
  )
)

# The ways to write a p-value: the name, the legal range, and the way to and from -log10 p.
p_scales <- list(
  neg_log10_p = list(label = "-log10 p", range = c(0, Inf), to = identity, from = identity),
  p = list(
    label = "plain p", range = c(0, 1), to = function(x) -log10(x), from = function(x) 10^-x
  ),
  ln_p = list(
    label = "ln p", range = c(-Inf, 0),
    to = function(x) -x / log(10), from = function(x) -x * log(10)
  ),
  log10_p = list(label = "log10 p", range = c(-Inf, 0), to = function(x) -x, from = function(x) -x)
)

gwas_text_roles <- c(
  "snp", "other_rsids", "variant", "chr", "effect_allele", "other_allele", "ref", "alt",
  "minor_allele", "test", "vcf_keys", "sample"
)

gwas_roles <- c(
  gwas_text_roles, "pos", "eaf", "maf", "info", "beta", "odds_ratio", "se", "z", names(p_scales)
)
