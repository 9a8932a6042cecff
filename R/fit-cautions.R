#' What the user should be warned of in a fit
#'
#' @param fit `<mvmr_fit>` The fit.
#' @param overlap_set `<flag>` Did the user give `overlap`?
#' @return A list, named by warning subclass, of a headline and then advice.
#' @noRd
fit_cautions <- function(fit, overlap_set) {
  fit <- unclass(fit) # Spares each `$` a search for methods.
  cautions <- list()
  if (fit$strength < weak_strength) cautions$weak <- weak_caution(fit$strength)
  if (!is.null(fit$stable_se)) cautions$tuning <- tuning_caution(fit)
  if (!overlap_set && !is.null(fit$options$overlap)) cautions$overlap <- overlap_caution(fit$data)
  if (!fit$converged) {
    cautions$convergence <- c(
      paste(method_table[[fit$method]]$label, "did not converge."),
      "The estimates are those of its last iteration."
    )
  }
  cautions
}

#' Raise cautions as classed warnings
#'
#' @param cautions `<list>` From `fit_cautions()`.
#' @noRd
signal_cautions <- function(cautions) {
  for (i in seq_along(cautions)) warn_plain(cautions[[i]], names(cautions)[[i]])
}

#' @param strength `<number>` The instrument strength.
#' @noRd
weak_caution <- function(strength) {
  c(
    sprintf("The instruments are weak: strength is %s, under 7.", format_strength(strength)),
    "Estimates may be biased, and their intervals too narrow.",
    "Score intervals hold at any strength: `confint(fit, method = \"score\")` on an SRIVW fit."
  )
}

#' Strength to two decimals, never rounded up to the threshold that it is under
#'
#' @param strength `<double>` Instrument strengths.
#' @noRd
format_strength <- function(strength) {
  sprintf("%.2f", ifelse(strength < weak_strength & strength > 6.99, 6.99, strength))
}

#' @param fit `<list>` An SRIVW fit under the published tuning rule.
#' @noRd
tuning_caution <- function(fit) {
  apart <- abs(fit$coefficients - fit$stable_estimate) > fit$stable_se |
    fit$std_error < fit$stable_se * 2 / 3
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

#' The first few of some names, in a phrase
#'
#' @param x `<character>` The names.
#' @param most `<integer>` How many to show.
#' @noRd
list_some <- function(x, most = 5L) {
  shown <- paste(x[seq_len(min(most, length(x)))], collapse = ", ")
  if (length(x) > most) paste(shown, "and", length(x) - most, "more") else shown
}
