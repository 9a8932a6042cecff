#' Plot a screen
#'
#' A small screen is drawn as a forest plot. A large one is drawn as a Manhattan plot, with the
#' least p-values labelled and each point facing the way of its effect. Both mark adjusted p-values
#' under 0.05 in blue, and fits with weak instruments.
#'
#' @inheritSection plot.mvmr_fit Size
#' @inheritParams plot.mvmr_fit
#' @param object `<mvmr_screen>` From [mvmr_screen()], or some of its rows.
#' @param terms `<character | NULL>` The exposures to show. By default all of them, except those
#'   that every set shares, as long as each set has another.
#' @param type `<string>` `"forest"`, `"manhattan"`, or `"auto"`: a forest for up to 60 estimates.
#' @param exponentiate `<flag>` Show a forest's effects as odds ratios?
#' @param ... Must be empty.
#' @return A ggplot. `plot()` takes the same arguments as `autoplot()`.
#' @name plot.mvmr_screen
#' @exportS3Method ggplot2::autoplot mvmr_screen
#' @examples
#' lipids <- mvmr_example()
#' screen <- mvmr_screen(lipids, list(c("LDL", "HDL"), c("LDL", "TG")), methods = c("ivw", "srivw"))
#' plot(screen, exponentiate = TRUE)
autoplot.mvmr_screen <- function(object, terms = NULL, # nolint: object_name.
                                 type = c("auto", "forest", "manhattan"), exponentiate = FALSE,
                                 ..., size = c(7, 7)) {
  call <- environment()
  rows <- table_to_plot(object, list(...), size, call)
  type <- match_choice(type, c("auto", "forest", "manhattan"), "type", call)
  check_flag(exponentiate, "exponentiate", call)
  shared <- if (is.null(terms)) shared_terms(rows)
  if (!is.null(terms) && (!is.character(terms) || !all(terms %in% rows$term, length(terms) > 0L))) {
    abort_argument(terms, "terms", "exposures of this screen", call)
  }
  rows <- rows[if (is.null(terms)) !rows$term %in% shared else rows$term %in% terms, ]
  rows$method <- method_labels(object, rows$method)
  rows$found <- !is.na(rows$p.adjusted) & rows$p.adjusted < 0.05
  rows$weak <- grepl("\\bweak\\b", rows$warning_class)
  if (type == "auto") type <- if (nrow(rows) <= 60L) "forest" else "manhattan"

  frame <- function(...) screen_frame(rows, shared, attr(object, "adjust"), type, size, ...)
  if (type == "manhattan") {
    return(screen_manhattan(rows, frame))
  }
  check_limit(nrow(rows), 500, "estimates in a forest plot", call)
  title <- effect_title(exponentiate, attr(object, "level"), rows[["interval"]])
  screen_forest(rows, exponentiate, frame(x = title))
}

# The exposures that all sets share, if they only serve to adjust each set's others.
shared_terms <- function(rows) {
  sets <- lapply(split(rows$term, rows$set), unique)
  shared <- Reduce(intersect, sets)
  if (all(lengths(sets) > length(shared))) shared
}

# Names each row's exposure, with its set if another set has that exposure too.
effect_names <- function(rows) {
  first_set <- rows$set[match(rows$term, rows$term)]
  if (all(first_set == rows$set)) rows$term else paste0(rows$term, " (", rows$set, ")")
}

# Says what is common to the whole plot, and what its marks mean.
screen_frame <- function(rows, shared, adjust, type, size, ...) {
  outcomes <- unique(rows$outcome)
  if (length(outcomes) > 1L) outcomes <- paste(format_count(length(outcomes)), "outcomes")
  failed <- sum(!is.na(rows$error))
  subtitle <- c(
    if (!varies(rows$method)) rows$method[[1L]],
    if (length(shared) > 0L) paste("each adjusted for", list_some(shared))
  )
  caption <- c(
    sprintf("Blue: adjusted p < 0.05 (%s).", adjust),
    if (any(rows$weak)) paste(if (type == "forest") "*" else "Hollow:", "Weak instruments."),
    if (failed > 0L) paste0("Failed, not shown: ", format_count(failed), ".")
  )
  plot_frame(
    size, paste("Effects on", outcomes), if (length(subtitle) > 0L) toString(subtitle), caption, ...
  )
}

screen_forest <- function(rows, exponentiate, frame) {
  effect <- effect_names(rows)
  by_outcome <- varies(rows$outcome)
  by_set <- !by_outcome && !identical(effect, rows$term)
  rows$panel <- in_order(if (by_outcome) effect else if (by_set) rows$set else "")
  rows$label <- if (by_outcome) rows$outcome else rows$term
  rows$suffix <- paste0(
    if (varies(rows$method)) paste0(", ", fit_labels(rows$method, 1.1, 9)), score_marks(rows),
    ifelse(rows$weak, "*", "")
  )
  rows$colour <- ifelse(rows$found, plot_colours[["accent"]], plot_colours[["ink"]])
  table_forest(rows[order(rows$panel, in_order(rows$label)), ], exponentiate, frame)
}

# Draws a screen's p-values along its outcomes, or along its exposures if those are more.
screen_manhattan <- function(rows, frame) {
  effect <- effect_names(rows)
  along_outcomes <- length(unique(rows$outcome)) >= length(unique(effect))
  along <- if (along_outcomes) rows$outcome else effect
  across <- if (along_outcomes) effect else rows$outcome
  n_methods <- length(unique(rows$method))
  apart <- length(unique(across)) <= 12L && length(unique(across)) * n_methods <= 30L
  # From z where p-values round to zero.
  log_p <- stats::pnorm(-abs(rows$estimate / rows$std.error), log.p = TRUE) + log(2)
  points <- data.frame(
    x = as.integer(in_order(along)),
    y = ifelse(rows$p.value > 1e-300, -log10(rows$p.value), pmax(-log_p / log(10), 300)),
    label = if (apart) along else paste0(along, ", ", across),
    panel = in_order(paste0(
      if (n_methods > 1L) paste0(rows$method, ": "), if (apart) across else "All"
    )),
    shape = ifelse(rows$estimate > 0, 24L, 25L),
    colour = ifelse(rows$found, plot_colours[["accent"]], plot_colours[["guide"]])
  )
  points$fill <- ifelse(rows$weak, "transparent", points$colour)
  points$importance <- points$y * rows$found
  points <- points[order(points$y, na.last = NA), ]
  frame <- frame(
    x = paste(if (along_outcomes) "Outcomes," else "Exposures,", "in the order screened"),
    y = quote(-log[10](p))
  )
  headed <- nrow(points) > 0L && (nlevels(points$panel) > 1L || apart && along_outcomes)
  layout <- grid_layout(if (headed) levels(points$panel) else "", frame, aspect = 2.5)
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$shape, colour = .data$colour, fill = .data$fill),
      size = point_size(layout) * if (nrow(points) > 2000L) 1 else 1.8
    ) +
    name_points(points, layout, findInterval(layout$width * layout$height, c(0, 1, 2, 4, 6))) +
    ggplot2::scale_shape_identity() +
    ggplot2::scale_colour_identity(aesthetics = c("colour", "fill")) +
    panel_axes(layout, levels(points$panel), frame)
}
