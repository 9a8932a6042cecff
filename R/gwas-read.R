#' Read a GWAS file
#'
#' Reads summary statistics into standard columns. The format is told from the whole header, and
#' compression (gzip or bgzip), encoding and separator from the content. A message always says which
#' column was taken as the effect allele, and the scale of p.
#'
#' @section Formats:
#' | `format` | Source | Effect allele | Notes |
#' | --- | --- | --- | --- |
#' | `gwas_ssf` | GWAS Catalog | `effect_allele` | Odds and hazard ratios are logged |
#' | `gwas_catalog_hm` | GWAS Catalog, old harmonised | `hm_effect_allele` | With `hm_beta` |
#' | `gwas_vcf` | OpenGWAS | `ALT` | A row for each ALT; of several traits, map `sample` |
#' | `plink1` | PLINK 1.9 | `A1` | Needs `--ci`; regressions lack the other allele |
#' | `plink2` | PLINK 2 | `A1` | Rows with `TEST` = ADD |
#' | `regenie` | REGENIE | `ALLELE1` | Rows with `TEST` = ADD |
#' | `saige` | SAIGE | `Allele2` | |
#' | `bolt_lmm` | BOLT-LMM | `ALLELE1` | p of the infinitesimal model, as beta is |
#' | `metal` | METAL | `Allele1` | The default scheme has only z-scores |
#' | `fastgwa` | GCTA fastGWA | `A1` | |
#' | `finngen` | FinnGen | `alt` | |
#' | `neale` | Neale lab, UK Biobank | Last part of `variant` | |
#' | `pan_ukb` | Pan-UKB | `alt` | Pick an ancestry: `columns = c(beta = "beta_EUR")` |
#' | `giant`, `giant_2018` | GIANT | `A1`, `Tested_Allele` | |
#' | `glgc` | GLGC 2013 | `A1` | Positions on GRCh37 |
#' | `cardiogram` | CARDIoGRAMplusC4D | `effect_allele` | |
#' | `twosamplemr` | TwoSampleMR | `effect_allele.exposure` or `.outcome` | |
#' | `plain` | GRAPPLE, and this function's result | `effect_allele` or `EA` | |
#' | `ldsc` | LDSC | `A1` | Only z-scores |
#'
#' @section Other files:
#' `columns` maps roles to column names, in place of or beside the format's. In a file of no known
#' format, usual names such as `SNP`, `beta` and `se` need no mapping, but alleles are never
#' guessed.
#'
#' * The variant: `snp`, `chr`, `pos`, `effect_allele` and `other_allele`; or `variant`, for IDs of
#'   the form chr:pos:other:effect.
#' * The effect: `beta`, or `odds_ratio` (also for hazard ratios); and `se`, on the scale of beta.
#'   Mapping `z` in place of `se` gives se = beta / z.
#' * The p-value: `p`, `neg_log10_p`, `log10_p` or `ln_p`. Without one it comes from beta / se.
#' * For the filters: `eaf` or `maf`, and `info`, the imputation score.
#'
#' A column that seems to be on another scale than its header says, such as odds ratios under `beta`
#' or -log10 p under `p`, is an error of class `srivw_error_scale` that gives the mapping to use.
#'
#' @section Limits:
#' A file may unpack to 32 GB, in the temporary folder. About 50 million rows can be loaded whole.
#' With `snps` the file is streamed, and up to 2 million rows can be kept.
#'
#' @param file `<string>` The path.
#' @param format `<string | NULL>` A format below, or `NULL` to detect it.
#' @param columns `<character | NULL>` Column names, named by role, as in
#'   `c(effect_allele = "A2", other_allele = "A1")`.
#' @param snps `<character | NULL>` Keep only these: rsIDs, other IDs, or positions as `"1:12345"`.
#' @return A data frame with a row for each of the file's, missing values included:
#'
#'   * `snp`, `chr` (text; `"X"` for 23, without "chr") and `pos`;
#'   * `effect_allele` and `other_allele`, in upper case, and `eaf`;
#'   * `beta` and `se`. A standard error rounded to 0 is missing;
#'   * `neg_log10_p`, exact for values such as 1e-400, and from beta / se where p is 0 or missing;
#'   * where the file has them, `info`, `maf`, `other_rsids`, and `z` if it has no effects.
#' @seealso [mvmr_prepare()] for every step in one call.
#' @examples
#' file <- system.file("extdata", "gwas", "ldl.regenie.gz", package = "srivw")
#' head(gwas_read(file))
#' @export
gwas_read <- function(file, format = NULL, columns = NULL, snps = NULL, trait = NULL) {
  call <- environment()
  if (!is_paths(file)) abort_argument(file, "file", "a path, or one for each chromosome", call)
  if (!is.null(snps)) snps <- as_snp_list(snps, call)
  threads <- getOption("srivw.threads", 1L)
  check_threads(threads, call)
  source <- open_gwas(file, basename(file[[1L]]), "scores", format, columns, call, trait, "read")
  want <- if (!is.null(snps)) wanted_rows(frame_keys(snps))
  part <- read_sources(list(source), list(want), call, threads)[[1L]]
  traits <- stacked_traits(source, part, call)
  frame <- part$frame[setdiff(names(part$frame), c("record", "set", trait_roles))]
  if (!is.null(traits)) frame$trait <- part$frame[[names(traits)]]
  if (!is.null(snps)) frame <- take_rows(frame, sort(unique(listed_rows(frame, snps)$row)))

  tests <- part$tallies$test
  tests <- tests[toupper(names(tests)) != source$plan$test]
  counts <- c(
    "Rows left out, as their TEST is not ADD:" = sum(tests),
    "Comments and repeated headers left out:" = sum(part$counts[, "notes"]),
    "Rows without a usable beta or se:" = if (is.null(frame[["z"]])) sum(is.na(z_scores(frame))),
    "Traits, which the column `trait` tells apart:" = length(traits[[1L]])
  )
  inform_source(source, paste(names(counts), format_count(counts))[counts > 0])
  warn_source(source)
  if (!is.null(frame[["z"]])) {
    warn_srivw(c("{.file {file[[1L]]}} gives no effects.", i = only_z_message), "no_effects")
  }
  frame
}

is_paths <- function(x) {
  is.character(x) && length(x) > 0L && !anyNA(x)
}

# Check a user's list of SNPs. Gives a standard frame of their IDs and positions.
as_snp_list <- function(snps, call) {
  if (is.factor(snps)) snps <- as.character(snps)
  if (!is.character(snps) || any(core_id_kinds(snps) == 0L)) {
    abort_argument(snps, "snps", "a character vector of IDs, none missing", call)
  }
  snps <- unique(as.vector(snps))
  finish_frame(standard_variants(list(snp = snps), NULL), length(snps))
}

# Find listed SNPs in a frame: by any of its names, or by site for an entry that is only a position.
# Gives a list of matching pairs: the `row` of `frame` and the `entry` of `snps`.
listed_rows <- function(frame, snps) {
  others <- other_rsids(frame)
  row <- c(seq_len(nrow(frame)), others$row)
  entry <- match(c(frame$snp, others$snp), snps$snp)
  if (!all(is.na(snps$pos))) {
    parts <- core_id_parts(snps$snp)
    site <- paste(frame$chr, frame$pos)
    pair <- allele_pair(frame$effect_allele, frame$other_allele)
    listed <- paste(snps$chr, snps$pos)
    full <- !is.na(parts$alt)
    listed[full] <- paste(listed, allele_pair(toupper(parts$ref), toupper(parts$alt)))[full]
    listed[is.na(snps$pos)] <- NA
    row <- c(row, rep(seq_len(nrow(frame)), 2L))
    entry <- c(entry, match(c(site, paste(site, pair)), listed))
  }
  list(row = row[!is.na(entry)], entry = entry[!is.na(entry)])
}

# Name a pair of alleles, whichever is first.
allele_pair <- function(a, b) {
  paste(pmin(a, b), pmax(a, b))
}
