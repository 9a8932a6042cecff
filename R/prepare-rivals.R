# What mvmr_prepare() records of its selection, for the correction of the winner's curse.

# Some variants as the data show them: named, placed, and with the frequency of the effect allele.
logged_variants <- function(log, rows, link, aligned) {
  variants <- take_rows(log[c("snp", "chr", "pos", "effect_allele", "other_allele")], rows)
  eaf <- aligned_values(link, aligned, log$variant[rows], "eaf")
  variants$eaf <- eaf[cbind(seq_len(nrow(eaf)), max.col(!is.na(eaf), "first"))]
  variants
}

# The exposures' own z-scores. What a proxy filled in took no part in the selection, so it is 0.
selection_z <- function(link, aligned, variants) {
  z <- aligned_values(link, aligned, variants, "z")
  if (!is.null(aligned$filled)) z[aligned$filled[variants, , drop = FALSE]] <- 0
  z[, -ncol(z), drop = FALSE]
}

# Which exposures selected: those whose p-values a selector has. NULL if a selector has any others,
# since the data then do not show how near each SNP came to being left out.
selecting_exposures <- function(inputs, variants) {
  p <- function(table) best_p(inputs$link, inputs$link$at[[table]])[variants]
  exposures <- which(inputs$role == "exposure")
  if (inputs$design == "exposure") {
    return(rep(TRUE, length(exposures)))
  }
  same <- outer(inputs$selectors, exposures, Vectorize(function(selector, exposure) {
    isTRUE(mean(abs(p(selector) - p(exposure)) <= 0.01 * p(exposure), na.rm = TRUE) > 0.9)
  }))
  if (all(rowSums(same) > 0L)) colSums(same) > 0L
}

# The data with what is known of their selection.
record_selection <- function(data, log, aligned, inputs, call) {
  settings <- data$settings
  link <- inputs$link
  kept <- which(log$status == "kept")
  selecting <- if (settings$winners_curse) selecting_exposures(inputs, log$variant)
  if (is.null(selecting)) {
    data$record$selection <- prepared_selection_status(settings)
    return(data)
  }
  own <- data
  own$beta_exposure[selection_z(link, aligned, log$variant[kept]) == 0] <- 0
  rivals <- if (settings$clump) clumped_rivals(log, aligned, inputs, settings, call)
  with_selection(data, clump_selection(own, settings$p_threshold * selecting, rivals))
}

# The SNPs that were clumped away, as `clump_selection()` takes them.
clumped_rivals <- function(log, aligned, inputs, rules, call) {
  kept <- which(log$status == "kept")
  rows <- which(log$status == "dropped" & log$index_row %in% kept)
  rows <- rows[order(log$index_row[rows])]
  index <- match(log$index_row[rows], kept)
  rivals <- list(index = index, z = selection_z(inputs$link, aligned, log$variant[rows]))
  panel <- loaded_panel(inputs)
  if (is.null(panel)) {
    return(c(rivals, list(kb = abs(log$pos[rows] - log$pos[kept[index]]) / 1000)))
  }
  variants <- logged_variants(log, c(kept, rows), inputs$link, aligned)
  found <- find_in_panel(variants, panel, call)
  sign <- panel_signs(variants, panel, found, call, rules$palindromes)
  own <- length(kept) + seq_along(rows)
  r <- chromosome_values(panel, found[own], call, function(at, chromosome) {
    core_ld_pairs(chromosome, panel$bim$record[found[index[at]]], chromosome$sites$record)
  })
  c(rivals, list(r = r * sign[index] * sign[own]))
}
