# A subset by the strength of the SNPs is a selection in these same data, like any other.

# A subset that owes nothing to the z-scores is taken for a selection this seldom.
chance_of_threshold <- 1e-6

# The data with the `rows` that a user picked. `by_effects` says that the exposures' effects had a
# part.
subset_data <- function(data, rows, reason = subset_reason, by_effects = FALSE) {
  new <- take_data(data, rows, NULL, reason)
  if (nrow(data) - length(rows) < 3L && !by_effects) {
    return(new)
  }
  size <- abs(data$beta_exposure / data$se_exposure)
  counted <- is.finite(rowSums(size))
  if (!is.null(data[["selection"]])) counted <- counted & data$selection$margin > 0
  kept <- (tabulate(rows, nrow(data)) > 0L)[counted]
  if (all(kept) || !any(kept)) {
    return(new)
  }
  size <- size[counted, , drop = FALSE]
  size <- cbind(size, size[cbind(seq_along(kept), max.col(size, "first"))])
  hurdle <- find_hurdle(size, kept, by_effects, ld_status(data) == "kept")
  if (!is.null(hurdle)) {
    inform_srivw(
      "This subset keeps only SNPs with {describe_thresholds(hurdle$p_threshold)}, which is a
       selection in these same data. {.fn mvmr_auto} corrects the winner's curse for it.",
      "selection"
    )
    new <- add_threshold(new, hurdle$p_threshold)
    size <- size[hurdle$passed, , drop = FALSE]
    kept <- kept[hurdle$passed]
  }
  add_notes(new, if (selection_status(new) == "recorded") favour_doubt(size, kept))
}

# The threshold under which no SNP was kept, for one exposure or, in the last column of `size`, for
# any; NULL if chance explains it. SNPs in LD resemble each other, so it must then explain all.
find_hurdle <- function(size, kept, by_effects, correlated) {
  least <- apply(size[kept, , drop = FALSE], 2L, min)
  under <- colSums(size < rep(least, each = nrow(size)))
  best <- which.max(under)
  under <- under[[best]]
  chance <- ncol(size) * exp(lchoose(sum(!kept), under) - lchoose(length(kept), under))
  whole <- under == sum(!kept)
  if (!(by_effects && whole) && (chance > chance_of_threshold || (correlated && !whole))) {
    return(NULL)
  }
  passed <- size[, best] >= least[[best]]
  # The usual threshold if that fits, or else the loosest that does, which `selected_at` can add to.
  p <- 2 * stats::pnorm(-c(max(size[!passed, best]), least[[best]]))
  p <- if (p[[1L]] >= 5e-8 && p[[2L]] < 5e-8) 5e-8 else p[[1L]]
  exposures <- seq_len(ncol(size) - 1L)
  list(p_threshold = max(p, 1e-300) * (exposures == best | best == ncol(size)), passed = passed)
}

favour_doubt <- function(size, kept) {
  strength <- log1p(size)
  favour <- if (!all(kept)) suppressWarnings(stats::cor(strength, kept)) * sqrt(length(kept))
  new_note("selection", topic = "threshold", if (any(favour > 5, na.rm = TRUE)) {
    c(
      "This subset favours strong SNPs, but by no one threshold, so some winner's curse remains.",
      "If a p-value chose them, give it as `selected_at`."
    )
  })
}
