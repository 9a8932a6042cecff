#' Plot a comparison of estimators
#'
#' Draws a figure like Wu, Kang and Ye's Figure 2: a panel for each exposure and a row for each
#' method, with the estimate, its interval and its p-value. The headings give the number of SNPs,
#' the instrument strength and each exposure's conditional F. The numbers need about 4.5 inches of
#' width for each column of panels, and 1.6 inches of height for each row of them.
#'
#' @inheritSection plot.mvmr_fit Size
#' @inheritParams plot.mvmr_fit
#' @param object `<mvmr_comparison>` From [mvmr_compare()], or some of its rows.
#' @param ncol `<integer | NULL>` The number of columns of panels; by default, what suits `size`.
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_comparison
#' @exportS3Method ggplot2::autoplot mvmr_comparison
#' @examples
#' comparison <- mvmr_compare(mvmr_example(), seed = 1)
#' plot(comparison, exponentiate = TRUE)
autoplot.mvmr_comparison <- function(object, exponentiate = FALSE, # nolint: object_name.
                                     ncol = NULL, ..., size = c(7, 7)) {
  call <- environment()
  rows <- table_to_plot(object, list(...), size, call)
  check_flag(exponentiate, "exponentiate", call)
  if (!is.null(ncol)) check_number(ncol, "ncol", call, min = 1, whole = TRUE)
  rows$panel <- in_order(rows$term)
  rows <- rows[order(rows$panel), ]
  fits <- attr(object, "fits")[rows$method]
  unconverged <- vapply(fits, function(fit) isFALSE(fit$converged), NA)
  is_srivw <- vapply(fits, function(fit) identical(fit$method, "srivw"), NA)
  rows$label <- method_labels(object, rows$method)
  rows$suffix <- paste0(score_marks(rows), ifelse(unconverged, "*", ""))
  rows$colour <- ifelse(is_srivw, plot_colours[["accent"]], plot_colours[["ink"]])
  needed <- vapply(attr(object, "fits"), needed_strength, 0)[rows$method]
  frame <- plot_frame(
    size,
    title = paste("Effects on", attr(object, "outcome")),
    subtitle = instrument_summary(rows$n_snps, rows$strength, table_noun(object), needed),
    caption = c(if (any(unconverged)) "* Did not converge.", failure_caption(rows, "label")),
    x = effect_title(exponentiate, attr(object, "level"), rows[["interval"]])
  )
  notes <- sprintf("Conditional F %.1f", rows$conditional_f[!duplicated(rows$panel)])
  table_forest(rows, exponentiate, frame, notes, ncol)
}
