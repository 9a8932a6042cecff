#' Plot a simulation study
#'
#' Draws each method's bias, root mean squared error, coverage and power, for each exposure. Bars
#' span two Monte Carlo standard errors each way, and dashed lines mark no bias and the nominal
#' coverage. When there is no room for a row for each method and exposure, colours tell the methods
#' apart.
#'
#' @inheritSection plot.mvmr_fit Size
#' @inheritParams plot.mvmr_fit
#' @param object `<mvmr_study>` From [mvmr_study()], or some of its rows.
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_study
#' @exportS3Method ggplot2::autoplot mvmr_study
#' @examples
#' design <- mvmr_design(mvmr_example(), beta = c(0.4, 0, 0.2), divide = "match")
#' plot(mvmr_study(design, c("ivw", "mrbee", "srivw"), reps = 500, seed = 1))
autoplot.mvmr_study <- function(object, ..., size = c(7, 7)) { # nolint: object_name.
  table <- table_to_plot(object, list(...), size, environment())
  table$method <- method_labels(object, table$method)
  measures <- in_order(c("Bias", "RMSE", "Coverage", "Power"))
  rows <- data.frame(
    method = in_order(table$method), term = in_order(table$term),
    measure = rep(measures, each = nrow(table)),
    value = c(table$bias, table$rmse, table$coverage, table$power),
    error = 2 * c(table$estimate.mcse, 0 * table$rmse, table$coverage.mcse, table$power.mcse)
  )
  targets <- data.frame(measure = measures[c(1L, 3L)], value = c(0, attr(object, "level")))
  failed <- table[!duplicated(table$method) & table$failures > 0L, ]
  frame <- plot_frame(
    size, paste(format_count(table$reps[[1L]]), "simulated data sets"),
    subtitle = paste("Mean instrument strength", format_strength(table$strength[[1L]])),
    caption = if (nrow(failed) > 0L) {
      paste("Failed fits, left out:", toString(paste(failed$method, failed$failures)))
    }
  )
  needed <- nlevels(rows$term) * (panel_gap + max(nlevels(rows$method), 3L) * line_inches(9))
  draw <- if (needed < frame$height - 0.4) study_by_rows else study_by_colour
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$value,
    xmin = .data$value - .data$error, xmax = .data$value + .data$error
  )) +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$value), targets,
      linetype = "dashed", colour = plot_colours[["guide"]]
    ) +
    number_scale("x", frame$width / 6) +
    frame$labs +
    draw(levels(rows$term), levels(rows$method), frame) +
    ggplot2::theme(panel.spacing.x = ggplot2::unit(0.19, "in"))
}

study_by_rows <- function(terms, methods, frame) {
  height <- (frame$height - 0.4) / length(terms) - panel_gap
  names <- row_layout(methods, 0.14 * frame$width, height)
  lines <- min(floor(height / line_inches(names$points)), 6)
  headings <- fit_labels(terms, 0.15 * frame$width, heading_points(names$points), lines)
  list(
    ggplot2::geom_pointrange(
      ggplot2::aes(y = .data$method),
      size = 0.2, colour = plot_colours[["accent"]], na.rm = TRUE
    ),
    ggplot2::facet_grid(
      term ~ measure,
      scales = "free_x",
      labeller = ggplot2::labeller(term = function(term) headings[match(term, terms)])
    ),
    ggplot2::scale_y_discrete(limits = rev(methods), labels = rev(names$labels)),
    theme_srivw(names$points),
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0, vjust = 0.5, margin = ggplot2::margin(l = 3))
    )
  )
}

study_by_colour <- function(terms, methods, frame) {
  columns <- max(floor(frame$width / 1.6), 1)
  height <- frame$height - 0.55 - 0.18 * ceiling(length(methods) / columns)
  names <- row_layout(terms, 0.28 * frame$width, height)
  key <- fit_labels(methods, 1.2, 9)
  colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "grey15")
  place <- function(term, method) {
    0.8 * (0.5 - (as.integer(method) - 0.5) / length(methods)) - as.integer(term)
  }
  scale <- min(sqrt(height / length(terms) / length(methods) / 0.1), 1)
  list(
    ggplot2::geom_pointrange(
      ggplot2::aes(
        y = place(.data$term, .data$method), colour = .data$method, shape = .data$method
      ),
      size = 0.25 * scale, stroke = 0.5, linewidth = 0.4 * scale, orientation = "y", na.rm = TRUE
    ),
    ggplot2::facet_wrap("measure", nrow = 1L, scales = "free_x"),
    ggplot2::scale_y_continuous(
      breaks = -seq_along(terms), minor_breaks = 0.5 - seq_along(terms), labels = names$labels,
      limits = c(-length(terms) - 0.5, -0.5), expand = c(0, 0)
    ),
    ggplot2::scale_colour_manual(NULL, values = rep_len(colours, length(methods)), labels = key),
    ggplot2::scale_shape_manual(
      NULL,
      values = rep_len(c(16, 17, 15, 1, 2, 0), length(methods)), labels = key
    ),
    ggplot2::guides(
      colour = ggplot2::guide_legend(ncol = columns, byrow = TRUE, override.aes = list(size = 0.4))
    ),
    theme_srivw(names$points),
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(), axis.ticks.y = ggplot2::element_blank(),
      panel.grid.minor.y = ggplot2::element_line(colour = "grey80"),
      legend.justification = "right", legend.key.size = ggplot2::unit(0.16, "in"),
      legend.margin = ggplot2::margin(), legend.spacing.y = ggplot2::unit(0, "in")
    )
  )
}
