#' What limits instrument strength
#'
#' Strength is that of the combination of exposures which the SNPs predict worst. This gives that
#' combination, and the strength that would remain without each exposure. Leaving an exposure out
#' changes what the other effects mean, and turns its pathway into pleiotropy.
#'
#' @inheritParams mvmr_srivw
#' @param data `<mvmr_fit | any>` A fit, or data in any form that [as_mvmr_data()] takes. A fit
#'   that corrects the winner's curse gives corrected strengths.
#' @return A data frame with a `plot()` method, and a row for each exposure (`term`): its `loading`
#'   in the weakest combination of z-scores, scaled to unit length with the largest positive; its
#'   `conditional_f`; the `strength` with all exposures; and `strength_without` it, which is `NA`
#'   when it is the only one.
#' @family diagnostics
#' @export
#' @examples
#' mvmr_weakest(mvmr_example())
#' plot(mvmr_weakest(mvmr_example()))
mvmr_weakest <- function(data, ...) {
  call <- environment()
  corrected <- !missing(data) && inherits(data, "mvmr_fit") && is_corrected(data)
  data <- ready_data(data, list(...), call)
  strength <- measure_strength(data, call, corrected)
  signal_notes(ld_caution(data))
  k <- ncol(data$beta_exposure)
  without <- function(i) measure_strength(data[, -i], call, corrected)$strength
  new_table(
    data.frame(
      term = colnames(data$beta_exposure), loading = weakest_loading(strength, data),
      conditional_f = unname(strength$conditional_f), strength = strength$strength,
      strength_without = if (k == 1L) NA_real_ else vapply(seq_len(k), without, 0)
    ),
    "mvmr_weakest",
    needed_strength = needed_strength(strength), remarks = data_remarks(data, corrected)
  )
}
