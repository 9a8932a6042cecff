#' What the user should be warned of in a fit
#'
#' @param fit `<mvmr_fit>` The fit.
#' @param overlap_set `<flag>` Did the user give `overlap`?
#' @return A list, named by warning subclass, of a headline and then advice.
#' @noRd
fit_cautions <- function(fit, overlap_set) {
  fit <- unclass(fit) # Spares each `$` a search for methods.
  cautions <- list()
  if (fit$strength < weak_strength || !is.null(fit$uncorrected_strength)) {
    cautions <- strength_cautions(fit)
  }
  cautions$selection <- selection_caution(fit)
  if (!is.null(fit$corrected_estimate)) cautions$winners_curse <- curse_caution(fit)
  cautions$correlated_snps <- ld_caution(fit$data)
  cautions$ld <- if (length(fit$ld_doubts) > 0L) fit$ld_doubts
  if (!is.null(fit$stable_se)) cautions$tuning <- tuning_caution(fit)
  if (!overlap_set && !is.null(fit$options$overlap)) cautions$overlap <- overlap_caution(fit$data)
  if (!fit$converged) {
    cautions$convergence <- c(
      paste(method_table[[fit$method]]$label, "did not converge."),
      "The estimates are those of its last iteration."
    )
  }
  own <- method_table[[fit$method]]$cautions
  if (is.null(own)) cautions else utils::modifyList(cautions, own(fit))
}

#' Raise cautions as classed warnings
#'
#' @param cautions `<list>` From `fit_cautions()`.
#' @noRd
signal_cautions <- function(cautions) {
  for (i in seq_along(cautions)) warn_plain(cautions[[i]], names(cautions)[[i]])
}

strength_cautions <- function(fit) {
  refuted <- fit_refutes_error_cor(fit)
  cautions <- list()
  if (fit$strength < weak_strength) {
    cautions$weak <- weak_caution(fit$strength, refuted, identical(fit$intervals, "score"))
  }
  if (refuted) cautions$error_cor <- error_cor_caution(fit)
  cautions
}

weak_caution <- function(strength, refuted = FALSE, scored = FALSE) {
  c(
    sprintf("The instruments are weak: strength is %s, under 7.", format_strength(strength)),
    if (scored && !refuted) {
      "Estimates and standard errors may mislead. Report the fit's intervals, which allow for it."
    } else {
      "Estimates may be biased, and their intervals too narrow."
    },
    if (!scored && !refuted) {
      "Score intervals hold at any strength: `confint(fit, method = \"score\")` on an SRIVW fit."
    }
  )
}

error_cor_caution <- function(fit) {
  k <- length(fit$conditional_f)
  c(
    "The data refute the error correlation or the standard errors, so no interval can be trusted.",
    sprintf(
      "Strength is %.2f, but even SNPs with no effect would give over %.2f.",
      plain_strength(fit), least_strength(fit$n_snps, k)
    ),
    if (k > 1L && assumes_identity(fit$data)) {
      "No `error_cor` was given. Exposures from overlapping samples need one: see ?mvmr_data."
    } else {
      "Check that `error_cor` is that of these estimates, and that the SEs are not too large."
    }
  )
}

# Users may put a matrix into their data by hand.
assumes_identity <- function(data) {
  identical(data$error_cor_source, "identity") && all(data$error_cor == diag(nrow(data$error_cor)))
}

# For a correction that was asked for and not made.
selection_caution <- function(fit) {
  if (!isTRUE(fit$options$winners_curse) || fit$winners_curse) {
    return(NULL)
  }
  c(
    "The winner's curse was not corrected: the data record no selection.",
    if (is_selected_apart(fit$data)) {
      "These effects had no part in choosing the SNPs, so there is nothing to correct."
    } else if (row_noun(fit$data) == "component") {
      "It cannot be corrected in components."
    } else {
      "If these same data chose the SNPs, give the threshold, as in `selected_at = 5e-8`."
    }
  )
}

curse_moves <- function(fit) {
  abs(fit$corrected_estimate - fit$coefficients) > fit$std_error / 2
}

curse_caution <- function(fit) {
  moved <- curse_moves(fit)
  if (!any(moved)) {
    return(NULL)
  }
  terms <- names(fit$coefficients)[moved]
  details <- sprintf(
    "%s: %.3g (SE %.3g) would be %.3g.", terms, fit$coefficients[moved], fit$std_error[moved],
    fit$corrected_estimate[moved]
  )
  c(
    sprintf("Correcting the winner's curse would move %s by over half an SE.", list_some(terms)),
    utils::head(details, 5L),
    "Set `winners_curse = TRUE` to correct it, or `winners_curse = FALSE` to confirm the choice."
  )
}

# SNPs with r2 up to this count as independent.
independent_r2 <- 0.01

greatest_r2 <- function(data) {
  max(0, vapply(.subset2(data, "ld"), function(r) max(0, r[lower.tri(r)]^2), 0))
}

ld_caution <- function(data) {
  if (is.null(.subset2(data, "ld"))) {
    return(loose_clump_caution(data))
  }
  r2 <- greatest_r2(data)
  if (r2 > independent_r2) {
    c(
      sprintf("The SNPs are correlated, with r2 up to %.2g, and this fit ignored that.", r2),
      "Its standard errors are too small. `mvmr_decorrelate()` or `mvmr_auto()` allows for the LD."
    )
  }
}

# Prepared data lack their LD if it was too large to keep, or if they have format version 1.
loose_clump_caution <- function(data) {
  settings <- .subset2(data, "settings")
  loose <- !is.null(settings[["reference"]]) && settings$clump_r2 > independent_r2 &&
    settings$clump && !isTRUE(settings[["independent"]]) && row_noun(data) == "SNP"
  if (loose) {
    c(
      sprintf("The SNPs may have r2 up to %.2g, and this fit ignored that.", settings$clump_r2),
      "Its standard errors may be too small. Lower `clump_r2`, or give `mvmr_decorrelate()` the LD."
    )
  }
}

#' Strength to two decimals, never rounded up to the threshold that it is under
#'
#' @param strength `<double>` Instrument strengths.
#' @noRd
format_strength <- function(strength) {
  sprintf("%.2f", ifelse(strength < weak_strength & strength > 6.99, 6.99, strength))
}

# For each estimate of a fit under the published rule, or of a screen's matrix of them.
tuning_disagrees <- function(fit) {
  abs(fit$coefficients - fit$stable_estimate) > fit$stable_se |
    fit$std_error < fit$stable_se * 2 / 3
}

tuning_caution <- function(fit) {
  apart <- tuning_disagrees(fit)
  if (!any(apart)) {
    return(NULL)
  }
  terms <- names(fit$coefficients)[apart]
  details <- sprintf(
    "%s: %.3g (SE %.3g), against the stable %.3g (SE %.3g).", terms,
    fit$coefficients[apart], fit$std_error[apart], fit$stable_estimate[apart], fit$stable_se[apart]
  )
  c(
    sprintf("The published tuning rule and the stable one disagree on %s.", list_some(terms)),
    utils::head(details, 5L),
    "The published rule can shrink too far. Use `tuning = \"stable\"`."
  )
}

#' @param data `<mvmr_data>` The data of a fit that assumed no overlap.
#' @noRd
overlap_caution <- function(data) {
  correlation <- .subset2(data, "error_cor")
  k <- dim(.subset2(data, "beta_exposure"))[[2L]]
  if (dim(correlation)[[1L]] == k) {
    return(NULL)
  }
  rho <- correlation[seq_len(k), k + 1L]
  large <- abs(rho) > 0.1
  if (!any(large)) {
    return(NULL)
  }
  offenders <- sprintf("%s (%.2f)", colnames(data$beta_exposure)[large], rho[large])
  c(
    sprintf("The outcome's errors are correlated with those of %s.", list_some(offenders)),
    "That suggests overlapping samples, which this fit ignored.",
    "Set `overlap = TRUE` to allow for it, or `overlap = FALSE` to confirm the choice."
  )
}
