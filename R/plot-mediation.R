#' Plot a mediation
#'
#' Draws the path diagram: the exposure, the mediators and the outcome, with each arrow's estimate
#' and interval. Under each mediator stands the indirect effect through it. An arrow is dashed when
#' its interval holds zero. When there is no room for every mediator, those with the largest
#' indirect effects are drawn.
#'
#' @inheritSection plot.mvmr_fit Size
#' @inheritParams plot.mvmr_fit
#' @param object `<mvmr_mediation>` From [mvmr_mediation()].
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_mediation
#' @exportS3Method ggplot2::autoplot mvmr_mediation
#' @examples
#' plot(mvmr_mediation(mvmr_example(), "LDL"))
autoplot.mvmr_mediation <- function(object, ..., size = c(7, 7)) { # nolint: object_name.
  table_to_plot(object, list(...), size, environment())
  paths <- attr(object, "paths")
  level <- attr(object, "level")
  effects <- mediation_effects(paths, level)
  indirect <- effects$table[effects$table$effect == "indirect", ][-1L, ]
  room <- max(floor((size[[2L]] - 2.3) / least_lane_inches), 1)
  shown <- sort(utils::head(order(-abs(indirect$estimate)), room))
  frame <- plot_frame(
    size - c(0, 0.4), sprintf("Effect of %s on %s", paths$exposure, paths$outcome),
    caption = c(
      sprintf("Estimates with %g%% intervals; dashed where the interval holds zero.", 100 * level),
      if (length(shown) < nrow(indirect)) {
        sprintf("The %d largest of %d indirect paths.", length(shown), nrow(indirect))
      }
    )
  )
  diagram <- path_diagram(paths, indirect, shown, level, frame)
  text <- function(rows, points, ...) {
    ggplot2::geom_text(
      ggplot2::aes(.data$x, .data$y, label = .data$label, vjust = .data$vjust), rows,
      size = points / ggplot2::.pt, colour = plot_colours[["ink"]], lineheight = 0.95, ...
    )
  }
  ggplot2::ggplot() +
    arrow_layers(diagram$arrows) +
    ggplot2::geom_rect(
      ggplot2::aes(xmin = .data$left, xmax = .data$right, ymin = .data$low, ymax = .data$high),
      diagram$boxes,
      fill = "grey96", colour = plot_colours[["guide"]], linewidth = 0.3
    ) +
    text(diagram$names, diagram$points, fontface = "bold") +
    text(diagram$numbers, diagram$number_points) +
    ggplot2::coord_cartesian(c(0, frame$width), c(0, frame$height), expand = FALSE, clip = "off") +
    frame$labs +
    ggplot2::labs(subtitle = mediation_summary(effects, frame$width)) +
    theme_srivw() +
    ggplot2::theme(
      axis.text = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank(),
      panel.grid.major = ggplot2::element_blank(), panel.border = ggplot2::element_blank()
    )
}

# A mediator's name and its indirect effect need this much height.
least_lane_inches <- 0.36

interval_columns <- c("estimate", "std.error", "conf.low", "conf.high")

mediation_summary <- function(effects, inches) {
  rows <- effects$table[is.na(effects$table$mediator), ]
  text <- do.call(format_interval, unname(rows[interval_columns]))
  if (is.infinite(rows$conf.high[[4L]])) {
    text[[4L]] <- sprintf("%.2g (unbounded)", rows$estimate[[4L]])
  }
  lines <- c(
    paste0("Total ", text[[1L]], "; indirect ", text[[3L]]),
    paste("Proportion mediated", text[[4L]])
  )
  paste(fit_labels(lines, inches, 9.9, 2L), collapse = "\n")
}

# The diagram's parts, in inches. Each mediator has a lane of its own, above that of the direct
# effect, so that no arrow crosses another or a label.
path_diagram <- function(paths, indirect, shown, level, frame) {
  m <- length(shown)
  width <- frame$width
  lane <- min(frame$height / (m + 2), 1.3)
  points <- min(if (lane < 0.5) 7 else 9, 1.35 * width)
  line <- line_inches(points)
  end_height <- min(1.7 * lane, 5 * line)
  base <- (frame$height - (m + 0.35) * lane) / 2
  y <- base + c(0, end_height / 2 + (m:1 - 0.35) * lane) - end_height / 4

  lines <- max(min(floor(0.8 * lane / line) - 1, 3), 1)
  middle <- fit_labels(paths$mediators[shown], 0.36 * width, heading_points(points), lines)
  ends <- fit_labels(
    c(paths$exposure, paths$outcome), 0.22 * width, heading_points(points),
    floor(end_height / line) - 1
  )
  half <- c(end_height / 2, end_height / 2, rep((max(count_lines(middle)) + 1.6) * line / 2, m))
  boxes <- data.frame(
    left = width * c(0, 0.75, rep(0.3, m)), right = width * c(0.25, 1, rep(0.7, m)),
    low = c(y[[1L]], y) - half, high = c(y[[1L]], y) + half
  )

  picked <- c(2L, 2L + shown, 2L + length(paths$mediators) + shown)
  estimate <- unname(paths$estimate[picked])
  se <- sqrt(diag(paths$vcov))[picked]
  margin <- stats::qt((1 + level) / 2, path_df(paths)[picked]) * se
  values <- format_interval(estimate, se, estimate - margin, estimate + margin)
  through <- do.call(format_interval, unname(indirect[shown, interval_columns]))
  list(
    points = points, boxes = boxes,
    number_points = min(points, 0.225 * width / text_inches(values, 1)),
    arrows = path_arrows(y, end_height, width, abs(estimate) > margin),
    names = data.frame(
      x = (boxes$left + boxes$right) / 2, y = c(y[[1L]], y[[1L]], y[-1L] + line / 2),
      label = c(ends, middle), vjust = 0.5
    ),
    numbers = data.frame(
      x = width * c(0.5, rep(c(0.178, 0.82, 0.5), each = m)),
      y = c(y[[1L]] + 0.05, rep(y[-1L] + 0.05, 2L), boxes$low[-(1:2)] + 0.45 * line),
      label = c(paste("direct", values[[1L]]), values[-1L], paste("indirect", through)), vjust = 0
    )
  )
}

# The corners of the direct arrow, of those to the mediators, and of those from them. `y` has the
# height of the direct lane, then of the mediators' from the top.
path_arrows <- function(y, end_height, width, solid) {
  m <- length(y) - 1L
  top <- y[[1L]] + end_height / 2
  stem <- if (m == 1L) 0.04 else seq(0.01, min(0.06, 0.01 + 0.02 * (m - 1)), length.out = m)
  arrow <- c(1L, 1L, rep(1L + seq_len(2L * m), each = 3L))
  data.frame(
    x = width * c(0.25, 0.75, rbind(stem, stem, 0.3), rbind(0.7, 1 - stem, 1 - stem)),
    y = c(y[[1L]], y[[1L]], rbind(top, y[-1L], y[-1L]), rbind(y[-1L], y[-1L], top)),
    arrow = arrow, solid = solid[arrow]
  )
}

# Heads are drawn apart, since a dashed line would dash its head too.
arrow_layers <- function(arrows) {
  colour <- plot_colours[["accent"]]
  tips <- which(!duplicated(arrows$arrow, fromLast = TRUE))
  heads <- data.frame(xend = arrows$x[tips], yend = arrows$y[tips])
  heads$x <- heads$xend - 0.02 * sign(heads$xend - arrows$x[tips - 1L])
  heads$y <- heads$yend - 0.02 * sign(heads$yend - arrows$y[tips - 1L])
  list(
    ggplot2::geom_path(
      ggplot2::aes(.data$x, .data$y, group = .data$arrow, linetype = .data$solid), arrows,
      colour = colour, linewidth = 0.4
    ),
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend), heads,
      colour = colour, linewidth = 0.3,
      arrow = ggplot2::arrow(20, ggplot2::unit(0.08, "in"), type = "closed")
    ),
    ggplot2::scale_linetype_manual(values = c(`TRUE` = "solid", `FALSE` = "22"), guide = "none")
  )
}
