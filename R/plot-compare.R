#' Plot a comparison of estimators
#'
#' Draws a figure like Wu, Kang and Ye's Figure 2: a panel for each exposure and a row for each
#' method, with the estimate, its interval and its p-value. The headings give the number of SNPs,
#' the instrument strength and each exposure's conditional F. Allow about 4.5 inches of width for
#' each column of panels, and a quarter of an inch of height for each method in each row of panels.
#'
#' @inheritParams tidy.mvmr_fit
#' @param object `<mvmr_comparison>` From [mvmr_compare()], or some of its rows.
#' @param ncol `<integer | NULL>` The number of columns of panels. The default is one for up to
#'   four exposures, two for up to eight, and else three.
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_comparison
#' @exportS3Method ggplot2::autoplot mvmr_comparison
#' @examples
#' comparison <- mvmr_compare(mvmr_example(), seed = 1)
#' plot(comparison, exponentiate = TRUE)
autoplot.mvmr_comparison <- function(object, exponentiate = FALSE, # nolint: object_name.
                                     ncol = NULL, ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  check_flag(exponentiate, "exponentiate", call)
  rows <- plot_rows(object, call)
  rows$term <- in_order(rows$term)
  if (is.null(ncol)) ncol <- findInterval(nlevels(rows$term), c(1, 5, 9))
  check_number(ncol, "ncol", call, min = 1, whole = TRUE)
  rows <- rows[order(rows$term), ]
  effects <- c("estimate", "conf.low", "conf.high")
  if (exponentiate) rows[effects] <- exp(rows[effects])

  failed <- !is.na(rows$error)
  pieces <- data.frame(row = seq_len(nrow(rows)), rows[c("conf.low", "conf.high")])[!failed, ]
  fits <- attr(object, "fits")[rows$method]
  unconverged <- vapply(fits, function(fit) isFALSE(fit$converged), NA)
  is_srivw <- vapply(fits, function(fit) identical(fit$method, "srivw"), NA)
  rows$label <- paste0(method_labels(object, rows$method), ifelse(unconverged, "*", ""))
  rows$text <- ifelse(failed, "failed", forest_text(rows, pieces))
  rows$colour <- ifelse(is_srivw, plot_colours[["accent"]], plot_colours[["ink"]])
  first <- rows[!duplicated(rows$term), ]
  headings <- sprintf("%s\nConditional F %.1f", wrap_label(first$term, 36L), first$conditional_f)

  forest_plot(rows, pieces, exponentiate) +
    ggplot2::facet_wrap(
      "term",
      ncol = ncol, scales = "free",
      labeller = ggplot2::as_labeller(function(term) headings[match(term, first$term)])
    ) +
    ggplot2::labs(
      x = effect_title(exponentiate, attr(object, "level")),
      title = wrap_label(paste("Effects on", attr(object, "outcome")), 60L),
      subtitle = instrument_summary(rows$n_snps[[1L]], rows$strength[[1L]]),
      caption = if (any(unconverged)) "* Did not converge."
    ) +
    ggplot2::theme(strip.clip = "off", panel.spacing.x = ggplot2::unit(1.5, "lines"))
}
