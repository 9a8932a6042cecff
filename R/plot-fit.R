#' Forest plot of a fit
#'
#' Draws each exposure's estimate and interval, with the numbers beside them. A split score set is
#' drawn piece by piece, and an unbounded one ends in an arrow.
#'
#' @inheritParams summary.mvmr_fit
#' @param ... For `plot()`, the arguments of `autoplot()`; otherwise it must be empty.
#' @return A ggplot, which you can add to or save with [ggplot2::ggsave()].
#' @export
#' @examples
#' fit <- mvmr_srivw(mvmr_example())
#' plot(fit, exponentiate = TRUE)
#' plot(fit, method = "score")
plot.mvmr_fit <- function(x, ...) {
  autoplot.mvmr_fit(x, ...)
}

#' @rdname plot.mvmr_fit
#' @exportS3Method ggplot2::autoplot mvmr_fit
autoplot.mvmr_fit <- function(object, exponentiate = FALSE, level = 0.95, # nolint: object_name.
                              method = c("wald", "score"), ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  check_level(level, "level", call)
  inference <- infer(object, level, method, call, exponentiate = exponentiate)
  table <- inference$table
  pieces <- cbind(inference$pieces, row = match(inference$pieces$term, table$term))
  rows <- cbind(
    table,
    label = table$term, text = forest_text(table, pieces), colour = plot_colours[["accent"]]
  )
  forest_plot(rows, pieces, exponentiate) +
    ggplot2::labs(
      x = effect_title(exponentiate, level, if (inference$method == "score") "score set" else "CI"),
      title = wrap_label(paste("Effects on", object$data$outcome), 60L),
      subtitle = paste0(
        method_label(object$method, object$options), ": ",
        instrument_summary(object$n_snps, object$strength)
      ),
      caption = if (!object$converged) "The method did not converge."
    )
}
