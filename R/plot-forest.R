#' The forest plot under those of a fit and of a comparison
#'
#' The numbers stand on a second axis, where no interval can run into them.
#'
#' @param rows `<data.frame>` From top to bottom: `label`, `text`, `estimate` and `colour`, and any
#'   column to facet by.
#' @param pieces `<data.frame>` `row`, `conf.low` and `conf.high`, a row for each piece of a set.
#' @param exponentiate `<flag>` Are the values ratios?
#' @noRd
forest_plot <- function(rows, pieces, exponentiate) {
  rows$position <- -seq_len(nrow(rows))
  shared <- rows[pieces$row, setdiff(names(rows), names(pieces)), drop = FALSE]
  pieces <- cbind(reach_edges(pieces, rows$estimate, exponentiate), shared, row.names = NULL)
  rows$estimate <- pmin(pmax(rows$estimate, if (exponentiate) 1e-300 else -Inf), 1e300)
  segment <- function(data, from, to, ...) {
    mapping <- ggplot2::aes(.data[[from]], xend = .data[[to]], yend = .data$position)
    if (nrow(data) > 0L) ggplot2::geom_segment(mapping, data, linewidth = 0.6, ...)
  }
  arrow <- ggplot2::arrow(length = ggplot2::unit(2, "mm"), type = "closed")
  ggplot2::ggplot(rows, ggplot2::aes(y = .data$position, colour = .data$colour)) +
    ggplot2::geom_blank() +
    guide_line(x = as.double(exponentiate)) +
    segment(pieces, "from", "to") +
    segment(pieces[pieces$open_low, ], "to", "from", arrow = arrow) +
    segment(pieces[pieces$open_high, ], "from", "to", arrow = arrow) +
    ggplot2::geom_point(ggplot2::aes(.data$estimate), shape = 15, size = 2.4, na.rm = TRUE) +
    ggplot2::scale_colour_identity() +
    ggplot2::scale_y_continuous(
      NULL,
      breaks = rows$position, labels = wrap_label(rows$label),
      expand = ggplot2::expansion(add = 0.6), sec.axis = ggplot2::dup_axis(labels = rows$text)
    ) +
    effect_scale(exponentiate) +
    theme_srivw() +
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(), axis.ticks.y = ggplot2::element_blank()
    )
}

#' Give each piece drawable ends, with an unbounded one beyond all that is finite
#'
#' @inheritParams forest_plot
#' @param estimates `<double>` The estimates.
#' @noRd
reach_edges <- function(pieces, estimates, exponentiate) {
  forward <- if (exponentiate) log else identity
  back <- if (exponentiate) function(x) exp(pmin(pmax(x, -690), 690)) else identity
  low <- forward(pieces$conf.low)
  high <- forward(pieces$conf.high)
  edges <- range(0, low, high, forward(estimates), finite = TRUE)
  edges <- edges + c(-0.15, 0.15) * if (diff(edges) > 0) diff(edges) else 1
  cbind(
    pieces,
    from = back(pmax(low, edges[[1L]])), to = back(pmin(high, edges[[2L]])),
    open_low = low == -Inf, open_high = high == Inf
  )
}

#' The axis of effects, logarithmic for ratios
#'
#' @param exponentiate `<flag>` Are the values ratios?
#' @noRd
effect_scale <- function(exponentiate) {
  guide <- ggplot2::guide_axis(check.overlap = TRUE)
  labels <- function(x) sprintf("%g", x)
  if (exponentiate) {
    ggplot2::scale_x_log10(labels = labels, guide = guide)
  } else {
    ggplot2::scale_x_continuous(labels = labels, guide = guide)
  }
}

#' The numbers beside each row of a forest plot
#'
#' @param table `<data.frame>` With `estimate`, `std.error` and `p.value`.
#' @param pieces `<data.frame>` As for `forest_plot()`.
#' @noRd
forest_text <- function(table, pieces) {
  pieces$term <- pieces$row
  sets <- format_sets(pieces, seq_len(nrow(table)), table$std.error)
  p <- format_p(table$p.value)
  paste0(
    format_like(table$estimate, table$std.error), " ", gsub(" or ", "\nor ", sets, fixed = TRUE),
    ",  p ", ifelse(startsWith(as.character(p), "<"), sub("<", "< ", p), paste("=", p))
  )
}

#' The title of the axis of effects
#'
#' @param exponentiate `<flag>` Are the values ratios?
#' @param level `<number>` The confidence level.
#' @param interval `<string>` The kind of interval.
#' @noRd
effect_title <- function(exponentiate, level, interval = "CI") {
  sprintf("%s (%g%% %s)", if (exponentiate) "Odds ratio" else "Estimate", 100 * level, interval)
}

#' The SNP count and strength, for a subtitle
#'
#' @param n_snps `<integer>` The number of SNPs.
#' @param strength `<number>` The instrument strength.
#' @noRd
instrument_summary <- function(n_snps, strength) {
  paste0(
    format_count(n_snps), " SNPs, instrument strength ", format_strength(strength),
    if (strength < weak_strength) " (weak)"
  )
}
