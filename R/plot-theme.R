# Okabe and Ito's colours, which colour-blind readers can tell apart.
plot_colours <- c(ink = "grey15", accent = "#0072B2", alert = "#D55E00", guide = "grey55")

#' The look that all plots share
#'
#' @noRd
theme_srivw <- function() {
  ggplot2::theme_bw(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.grid.major = ggplot2::element_line(colour = "grey93"),
      axis.text = ggplot2::element_text(colour = plot_colours[["ink"]]),
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(face = "bold", hjust = 0, size = ggplot2::rel(0.9)),
      plot.title.position = "plot",
      plot.caption.position = "plot",
      plot.subtitle = ggplot2::element_text(size = ggplot2::rel(0.9)),
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey35"),
      legend.position = "bottom"
    )
}

#' Break long labels into lines, inside words if need be
#'
#' @param x `<character>` The labels.
#' @param width `<integer>` The most characters in a line.
#' @noRd
wrap_label <- function(x, width = 28L) {
  vapply(as.character(x), function(label) {
    if (nchar(label) <= width) {
      return(label)
    }
    spaced <- gsub(sprintf("(\\S{%d})(?=\\S)", width), "\\1 ", label, perl = TRUE)
    paste(strwrap(spaced, width + 1L), collapse = "\n")
  }, "", USE.NAMES = FALSE)
}

#' A factor whose levels keep the order of first appearance
#'
#' @param x `<character>` Values.
#' @noRd
in_order <- function(x) {
  factor(x, levels = unique(x))
}

#' A panel for each value of a column, under a wrapped heading
#'
#' @param column `<string>` The column's name.
#' @param ... Passed to [ggplot2::facet_wrap()].
#' @noRd
facet_by <- function(column, ...) {
  ggplot2::facet_wrap(column, labeller = ggplot2::as_labeller(wrap_label), ...)
}

#' A dashed reference line
#'
#' @param x,y `<number | NULL>` Where a vertical or a horizontal line stands.
#' @noRd
guide_line <- function(x = NULL, y = NULL) {
  style <- list(linetype = "dashed", colour = plot_colours[["guide"]], linewidth = 0.4)
  if (is.null(y)) {
    do.call(ggplot2::geom_vline, c(list(xintercept = x), style))
  } else {
    do.call(ggplot2::geom_hline, c(list(yintercept = y), style))
  }
}
