#' Plot a simulation study
#'
#' Draws each method's bias, root mean squared error, coverage and power, for each exposure. Bars
#' span two Monte Carlo standard errors each way, and dashed lines mark no bias and the nominal
#' coverage.
#'
#' @param object `<mvmr_study>` From [mvmr_study()], or some of its rows.
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_study
#' @exportS3Method ggplot2::autoplot mvmr_study
#' @examples
#' design <- mvmr_design(mvmr_example(), beta = c(0.4, 0, 0.2), divide = "match")
#' plot(mvmr_study(design, c("ivw", "mrbee", "srivw"), reps = 500, seed = 1))
autoplot.mvmr_study <- function(object, ...) { # nolint: object_name.
  call <- environment()
  check_dots(list(...), character(), call)
  table <- plot_rows(object, call)
  measures <- in_order(c("Bias", "RMSE", "Coverage", "Power"))
  rows <- data.frame(
    method = in_order(table$method), term = in_order(table$term),
    measure = rep(measures, each = nrow(table)),
    value = c(table$bias, table$rmse, table$coverage, table$power),
    error = 2 * c(table$estimate.mcse, 0 * table$rmse, table$coverage.mcse, table$power.mcse)
  )
  targets <- data.frame(measure = measures[c(1L, 3L)], value = c(0, attr(object, "level")))
  failed <- table[!duplicated(table$method) & table$failures > 0L, ]
  ggplot2::ggplot(rows, ggplot2::aes(.data$value, .data$method)) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$value), targets,
      linetype = "dashed", colour = plot_colours[["guide"]]
    ) +
    ggplot2::geom_pointrange(
      ggplot2::aes(xmin = .data$value - .data$error, xmax = .data$value + .data$error),
      size = 0.25, colour = plot_colours[["accent"]], na.rm = TRUE
    ) +
    ggplot2::facet_grid(
      term ~ measure,
      scales = "free_x", labeller = ggplot2::as_labeller(function(x) wrap_label(x, 16L))
    ) +
    ggplot2::scale_y_discrete(
      limits = rev, labels = function(x) wrap_label(method_labels(object, x))
    ) +
    effect_scale(FALSE) +
    ggplot2::labs(
      x = NULL, y = NULL, title = paste(format_count(table$reps[[1L]]), "simulated data sets"),
      subtitle = paste("Mean instrument strength", format_strength(table$strength[[1L]])),
      caption = if (nrow(failed) > 0L) {
        paste("Failed fits, left out:", toString(paste(failed$method, failed$failures)))
      }
    ) +
    theme_srivw() +
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0), panel.spacing.x = ggplot2::unit(1, "lines")
    )
}
