#' The path of SRIVW over phi
#'
#' Shows the estimates and the criterion Q at each candidate for `phi`. Where Q is nearly flat while
#' the estimates move, the choice of `phi` matters and the data barely make it. A robust fit
#' sets `phi` by a formula, so its path only shows the estimates from half to twice that, to first
#' order.
#'
#' @param fit `<mvmr_fit>` A fit from [mvmr_srivw()]. For a finer or wider path, give that a grid
#'   as `phi`.
#' @return A data frame with a `plot()` method, and a row for each candidate `phi` and exposure
#'   (`term`): the `estimate`, the `q` that was minimised (infinite for a candidate that was
#'   skipped), and whether it was `chosen`.
#' @family diagnostics
#' @export
#' @examples
#' path <- mvmr_path(mvmr_srivw(mvmr_example()))
#' subset(path, chosen)
#' plot(path)
mvmr_path <- function(fit) {
  call <- environment()
  fit <- open_fit(fit, call)
  if (fit$method != "srivw") {
    abort_srivw("Only a fit from {.fn mvmr_srivw} has a path over phi.", "argument", call)
  }
  path <- fit$path
  terms <- names(coef(fit))
  each <- function(x) rep(x, each = length(terms))
  estimate <- as.vector(t(path[, -(1:2), drop = FALSE]))
  chosen <- if (is_robust(fit)) match(fit$phi, path[, 1L]) else which.min(path[, 2L])
  new_table(
    data.frame(
      phi = each(path[, 1L]), term = terms, estimate = replace(estimate, is.nan(estimate), NA),
      q = each(path[, 2L]), chosen = each(seq_len(nrow(path)) == chosen)
    ),
    "mvmr_path"
  )
}
