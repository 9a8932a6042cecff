# The error correlation in mvmr_prepare().

# Gives the `estimate`, its `settings`, and whether the selection files still seem `separate`.
estimate_error_cor <- function(aligned, inputs, rules, call) {
  moments <- sample_moments(aligned, inputs)
  separate <- inputs$separate && !is.null(moments)
  if (is.null(moments)) moments <- resample_moments(inputs, rules, call)
  if (!is.null(inputs$scores)) moments <- prepared_moments(moments, aligned, inputs, call)
  estimate <- usable_error_cor(moments)
  traits <- seq_len(NROW(estimate))
  settings <- list(
    error_cor_snps = attr(estimate, "n_snps"), error_cor_method = moments$method,
    error_cor_se = moments$se[traits, traits]
  )
  list(estimate = estimate, settings = if (!is.null(estimate)) settings, separate = separate)
}

# The `variants` that a selector has under one of `keys`, and their `z`-scores.
sampled_z <- function(aligned, inputs, keys) {
  link <- inputs$link
  at <- unlist(link$at[inputs$selectors])
  sampled <- has_key(take_rows(link$rows[c("snp", "chr", "pos")], at), keys)
  variants <- unique(link$rows$variant[at[sampled]])
  z <- link$rows$z[aligned$row[variants, ]] * aligned$sign[variants, , drop = FALSE]
  z[!is.na(aligned$code[variants, , drop = FALSE])] <- NA
  colnames(z) <- aligned$labels
  list(variants = variants, z = z)
}

# Correlate the z-scores of the null sample. The result is as from `selected_moments()`.
sample_moments <- function(aligned, inputs) {
  link <- inputs$link
  sample <- sampled_z(aligned, inputs, inputs$null_keys)
  z <- sample$z
  variants <- sample$variants
  if (!inputs$separate) {
    return(boxed_moments(z))
  }
  each <- lapply(link$at[inputs$selectors], function(at) 10^-best_p(link, at)[variants])
  # Taken through -log10, a p-value of just 0.5 could come back below it.
  selected_moments(z, matrix(unlist(each) * (1 + 1e-12), length(variants), length(each)))
}

# Draw the null sample again, without the cut on selection p-values that distorted it.
resample_moments <- function(inputs, rules, call) {
  inputs[c("separate", "proxies", "regions", "scores")] <- list(FALSE, FALSE, NULL, NULL)
  inputs <- gather_rows(inputs, 0, NULL, TRUE, call)
  aligned <- suppressWarnings(align_traits(inputs$link, rules), classes = "srivw_warning_frequency")
  sample_moments(aligned, inputs)
}

# The part of the error correlation that rests on enough SNPs: all, all but the outcome, or `NULL`.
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

# The better of the null SNPs' `moments` and the regression's. The panel's scores take time, so
# they are computed only if the regression could be the better.
prepared_moments <- function(moments, aligned, inputs, call) {
  table <- inputs$scores
  sample <- sampled_z(aligned, inputs, inputs$score_keys)
  z <- sample$z
  if (isTRUE(table) && polygenic_share(z) == 0) {
    return(moments)
  }
  variants <- describe_variants(inputs$link, sample$variants, aligned$row[sample$variants, 1L])
  if (isTRUE(table)) {
    panel <- loaded_panel(inputs)
    found <- find_in_panel(variants, panel, call)
    along <- order(panel$bim$set[found], panel$bim$record[found])
    score <- panel_scores(panel, found, 1000, call)
  } else {
    found <- match(variants$snp, table$snp, incomparables = NA)
    unnamed <- which(core_id_kinds(variants$snp) < 2L)
    site <- function(x) core_site_keys(x$chr, x$pos)
    found[unnamed] <- match(site(variants)[unnamed], site(table), incomparables = NA)
    along <- order(found)
    score <- table$score[found]
    warn_unscored(sum(!is.na(found)), table)
  }
  better_moments(moments, z[along, , drop = FALSE], score[along])
}

warn_unscored <- function(shared, table) {
  if (shared < 1000L) {
    warn_srivw(
      c(
        "Only {shared} SNP{?s} of {.arg ld_scores} {?is/are} in the GWAS files, too few for LD-score
         regression.",
        i = "Its IDs are such as {.val {utils::head(table$snp, 3L)}}."
      ),
      "few_snps"
    )
  }
}
