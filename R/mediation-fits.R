# The three kinds of fit behind a mediation, and their joint covariance.

# Fewer say next to nothing of the pleiotropy, or of how the fits are correlated.
least_mediation_instruments <- 5L
few_mediation_instruments <- 20L

# The `rows` of the exposure's instruments, and the threshold `p` that they passed in these data,
# which is NULL when they seem to have been chosen some other way.
exposure_instruments <- function(data, exposure, instruments, instrument_p, call) {
  z <- data$beta_exposure[, exposure] / data$se_exposure[, exposure]
  passes <- function(p) unname(threshold_margins(cbind(z), p)$margin > 0)
  if (is.null(instruments)) {
    chosen <- list(rows = which(passes(instrument_p)), p = instrument_p)
  } else {
    rows <- find_positions(instruments, nrow(data), snp_labels(data), row_noun(data), call)
    recorded <- data$selection$p_threshold[data$selection$trait[exposure]]
    chosen <- list(rows = rows, p = if (!is.null(recorded) && all(passes(recorded)[rows])) recorded)
  }
  if (length(chosen$rows) < least_mediation_instruments) {
    abort_srivw(
      c(
        "Mediation needs at least {least_mediation_instruments} instruments for the exposure.",
        x = "{.val {colnames(data)[exposure]}} has {length(chosen$rows)}.",
        i = if (is.null(instruments)) {
          "These have p < {instrument_p}. Raise {.arg instrument_p}, or give {.arg instruments}."
        }
      ),
      "too_few_snps", call
    )
  }
  chosen
}

# The record of selection with one more hurdle: the exposure's own threshold. The SNPs that a
# mediator brought in are not all the exposure's instruments, so the old margins are not enough.
add_threshold <- function(data, exposure, p) {
  selection <- data$selection
  if (is.null(selection)) {
    return(new_selection(data, replace(numeric(ncol(data)), exposure, p)))
  }
  thresholds <- replace(0 * selection$p_threshold, selection$trait[exposure], p)
  own <- threshold_margins(selection$z[, seq_along(thresholds), drop = FALSE], thresholds)
  closer <- own$margin < selection$margin
  selection$margin[closer] <- own$margin[closer]
  selection$slope[closer, ] <- own$slope[closer, ]
  selection
}

# The data with one exposure left, and a mediator as the outcome.
mediator_as_outcome <- function(data, exposure, mediator, call) {
  traits <- c(exposure, mediator)
  new <- take_exposures(data, exposure, call)
  new$beta_outcome <- unname(data$beta_exposure[, mediator])
  new$se_outcome <- unname(data$se_exposure[, mediator])
  new$outcome <- colnames(data)[mediator]
  new$error_cor <- data$error_cor[traits, traits]
  selection <- new$selection
  if (!is.null(selection)) {
    # The mediator may have selected too, so it keeps its column, and a copy comes last.
    columns <- c(seq_len(ncol(selection$slope)), data$selection$trait[mediator])
    new$selection$z <- selection$z[, columns, drop = FALSE]
    new$selection$error_cor <- selection$error_cor[columns, columns]
  }
  new
}

fit_mediation <- function(data, exposure, chosen, overlap, winners_curse, call) {
  fit <- function(data, overlap) {
    corrected <- winners_curse && !is.null(data$selection)
    options <- srivw_options(TRUE, overlap, "stable", NULL, corrected, call)
    fit_method("srivw", data, options, 1L, call)
  }
  own <- take_snps(data, chosen$rows)
  if (!is.null(chosen$p)) own$selection <- add_threshold(own, exposure, chosen$p)
  mediators <- stats::setNames(seq_len(ncol(data)), colnames(data))[-exposure]
  list(
    direct = fit(data, overlap),
    total = fit(take_exposures(own, exposure, call), overlap),
    mediators = lapply(mediators, function(mediator) {
      fit(mediator_as_outcome(own, exposure, mediator, call), TRUE)
    })
  )
}

# Every fitted effect: the total, the direct, those on the mediators, then those of the mediators.
# The SNPs' influences give the correlations between fits, and each fit keeps its own SEs.
join_paths <- function(fits, exposure, rows) {
  direct <- fits$direct
  single <- c(list(fits$total), unname(fits$mediators))
  count <- length(single)
  influence <- matrix(0, direct$n_snps, count)
  influence[rows, ] <- vapply(single, srivw_influence, numeric(length(rows)))
  influence <- cbind(influence, srivw_influence(direct))
  field <- function(name) unname(c(vapply(single, `[[`, 0, name), direct[[name]]))
  se <- field("std_error")
  scaled <- influence * rep(se / sqrt(colSums(influence^2)), each = nrow(influence))
  vcov <- crossprod(replace(scaled, !is.finite(scaled), 0))
  diag(vcov) <- se^2

  terms <- names(direct$coefficients)
  order <- c(1L, count + exposure, seq_len(count)[-1L], count + seq_len(count)[-exposure])
  names <- c(
    "total", "direct", paste(terms[exposure], "->", terms[-exposure]),
    paste(terms[-exposure], "->", direct$data$outcome)
  )
  list(
    estimate = stats::setNames(field("coefficients")[order], names),
    vcov = matrix(vcov[order, order], length(order), dimnames = list(names, names)),
    exposure = terms[exposure], mediators = terms[-exposure], outcome = direct$data$outcome
  )
}
