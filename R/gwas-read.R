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
gwas_read <- function(file, format = NULL, columns = NULL, snps = NULL) {
  call <- environment()
  check_string(file, "file", call)
  if (!is.null(snps)) snps <- as_snp_list(snps, call)
  source <- open_gwas(file, basename(file), "scores", format, columns, call)
  on.exit(close_gwas(source))
  if (is.null(snps)) {
    frame <- read_whole(source, call)
  } else {
    frame <- read_part(source, frame_keys(snps), call)$frame
    frame <- take_rows(frame, sort(unique(listed_rows(frame, snps)$row)))
  }
  notes <- c(
    if (is.null(snps) && nrow(frame) < source$rows && "test" %in% names(source$plan$roles)) {
      paste("Rows left out, as their TEST is not ADD:", format_count(source$rows - nrow(frame)))
    },
    if (is.null(frame[["z"]]) && anyNA(frame$beta / frame$se)) {
      paste("Rows without a usable beta or se:", format_count(sum(is.na(frame$beta / frame$se))))
    }
  )
  inform_source(source, notes)
  if (!is.null(frame[["z"]])) {
    warn_srivw(c("{.file {file}} gives no effects.", i = only_z_message), "no_effects")
  }
  frame
}

#' Check a user's list of SNPs
#'
#' @param snps `<any>` The argument's value.
#' @param call `<environment>` The user's call.
#' @return A standard frame of their IDs and positions.
#' @noRd
as_snp_list <- function(snps, call) {
  if (is.factor(snps)) snps <- as.character(snps)
  if (!is.character(snps) || any(core_id_kinds(snps) == 0L)) {
    abort_argument(snps, "snps", "a character vector of IDs, none missing", call)
  }
  snps <- unique(as.vector(snps))
  finish_frame(standard_variants(list(snp = snps), NULL), length(snps))
}

#' Find listed SNPs in a frame: by any of its names, or by site for an entry that is only a position
#'
#' @param frame `<data.frame>` Standard columns.
#' @param snps `<data.frame>` From `as_snp_list()`.
#' @return A list of matching pairs: the `row` of `frame` and the `entry` of `snps`.
#' @noRd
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

#' Name a pair of alleles, whichever is first
#'
#' @param a,b `<character>` Alleles.
#' @noRd
allele_pair <- function(a, b) {
  paste(pmin(a, b), pmax(a, b))
}

#' How a source's columns were understood
#'
#' @param source `<environment>` From `open_gwas()`.
#' @return A data frame of one row.
#' @noRd
describe_source <- function(source) {
  plan <- source$plan
  first <- function(...) c(intersect(c(...), names(plan$roles)), NA)[[1L]]
  column <- function(role) if (is.na(role)) NA_character_ else role_column(source, role)
  allele <- column(first("effect_allele"))
  if (is.na(allele) && !is.na(first("variant"))) allele <- paste("the end of", column("variant"))
  has_beta <- !all(is.na(source$sample[[plan$roles["beta"]]]))
  effect <- first(if (has_beta) "beta", "odds_ratio", "beta")
  new_frame(list(
    trait = source$label,
    file = c(source$table$file, NA_character_)[[1L]],
    format = plan$format$label,
    rows = c(source$rows, NA_real_)[[1L]],
    effect_allele = allele,
    effect = if (effect %in% "odds_ratio") paste("the log of", column(effect)) else column(effect),
    p = if (is.null(plan$p_scale)) NA_character_ else column(plan$p_scale),
    p_scale = if (is.null(plan$p_scale)) "from the z-score" else p_scales[[plan$p_scale]]$label
  ))
}

#' Say which column is the effect allele, and the scale of p
#'
#' @param source `<environment>` From `open_gwas()`.
#' @param notes `<character>` More to say.
#' @noRd
inform_source <- function(source, notes = NULL) {
  about <- describe_source(source)
  # For a data frame from gwas_read() this has been said.
  if (is.na(about$file) && about$effect_allele %in% "effect_allele" && about$p %in% "neg_log10_p") {
    return(invisible())
  }
  parts <- c(
    if (!is.na(about$effect_allele)) paste("effect allele:", about$effect_allele),
    if (!is.na(about$effect)) paste("effect:", about$effect),
    paste("p:", if (is.na(about$p)) about$p_scale else paste0(about$p, " (", about$p_scale, ")"))
  )
  line <- paste0(about$trait, ": ", about$format, " format; ", paste(parts, collapse = "; "), ".")
  lines <- c(line, as_bullets("i", notes))
  inform_srivw(line_templates(lines), "read")
}
