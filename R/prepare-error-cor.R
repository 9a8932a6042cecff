# The error correlation in mvmr_prepare().

#' Correlate the z-scores of the null sample
#'
#' @param link,aligned `<list>` From `link_variants()` and `align_traits()`.
#' @param inputs `<list>` From `open_inputs()`.
#' @param null_keys `<numeric>` The keys of the null sample.
#' @return As `selected_moments()`.
#' @noRd
sample_moments <- function(link, aligned, inputs, null_keys) {
  at <- unlist(link$at[inputs$selectors])
  sampled <- has_key(take_rows(link$rows[c("snp", "chr", "pos")], at), null_keys)
  variants <- which(tabulate(link$rows$variant[at[sampled]], link$n) > 0L)
  z <- link$rows$z[aligned$row[variants, ]] * aligned$sign[variants, , drop = FALSE]
  z[!is.na(aligned$code[variants, , drop = FALSE])] <- NA
  colnames(z) <- aligned$labels
  if (!inputs$separate) {
    return(boxed_moments(z))
  }
  each <- lapply(link$at[inputs$selectors], function(at) 10^-best_p(link, at)[variants])
  # Taken through -log10, a p-value of just 0.5 could come back below it.
  selected_moments(z, matrix(unlist(each) * (1 + 1e-12), length(variants), length(each)))
}

#' Draw the null sample again, without the cut on selection p-values that distorted it
#'
#' @param inputs `<list>` From `open_inputs()`, with `separate` false.
#' @param rules `<list>` From `harmonise_rules()`.
#' @param call `<environment>` The user's call.
#' @noRd
resample_moments <- function(inputs, rules, call) {
  gathered <- gather_rows(inputs, 0, NULL, TRUE, call)
  link <- link_variants(gathered$frames, about_sources(inputs$sources, inputs$use))
  aligned <- suppressWarnings(align_traits(link, rules), classes = "srivw_warning_frequency")
  sample_moments(link, aligned, inputs, gathered$null_keys)
}

#' The part of the error correlation that rests on enough SNPs
#'
#' @param moments `<list>` From `sample_moments()`.
#' @return As `gwas_error_cor()`, or that without the outcome, or `NULL`.
#' @noRd
usable_error_cor <- function(moments) {
  traits <- seq_len(nrow(moments$n))
  if (min(moments$n) < 100) traits <- utils::head(traits, -1L)
  n_snps <- min(moments$n[traits, traits])
  if (n_snps < 100) traits <- integer()
  if (length(traits) < nrow(moments$n)) {
    warn_srivw(
      c(
        "Too few shared SNPs without an effect ({min(moments$n)}) to estimate the error
         correlation{if (length(traits) > 0L) ' with the outcome' else ''}, so none is assumed.",
        i = "Use whole GWAS files, or give {.arg error_cor}."
      ),
      "few_snps"
    )
  }
  if (length(traits) > 1L) finish_error_cor(moments$cor[traits, traits], n_snps)
}
