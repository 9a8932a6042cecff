#' Plot a screen
#'
#' A small screen is drawn as a forest plot. A large one is drawn as a Manhattan plot, with the
#' least p-values labelled and each point facing the way of its effect. Both mark adjusted p-values
#' under 0.05 in blue, and fits with weak instruments.
#'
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
                                 ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  type <- match_choice(type, c("auto", "forest", "manhattan"), "type", call)
  check_flag(exponentiate, "exponentiate", call)
  rows <- plot_rows(object, call)
  shared <- if (is.null(terms)) shared_terms(rows)
  if (!is.null(terms) && (!is.character(terms) || !all(terms %in% rows$term, length(terms) > 0L))) {
    abort_argument(terms, "terms", "exposures of this screen", call)
  }
  rows <- rows[if (is.null(terms)) !rows$term %in% shared else rows$term %in% terms, ]
  rows$method <- method_labels(object, rows$method)
  rows$found <- !is.na(rows$p.adjusted) & rows$p.adjusted < 0.05
  rows$weak <- !is.na(rows$strength) & rows$strength < weak_strength
  if (type == "auto") type <- if (nrow(rows) <= 60L) "forest" else "manhattan"

  plot <- if (type == "forest") {
    screen_forest(rows, exponentiate, attr(object, "level"), call)
  } else {
    screen_manhattan(rows)
  }
  plot + screen_titles(rows, shared, attr(object, "adjust"), type)
}

#' The exposures that all sets share, if they only serve to adjust each set's others
#'
#' @param rows `<data.frame>` A screen.
#' @noRd
shared_terms <- function(rows) {
  sets <- lapply(split(rows$term, rows$set), unique)
  shared <- Reduce(intersect, sets)
  if (all(lengths(sets) > length(shared))) shared
}

#' Does this vector hold more than one value?
#'
#' @param x `<vector>` The values.
#' @noRd
varies <- function(x) {
  any(x != x[[1L]])
}

#' Name each row's exposure, with its set if another set has that exposure too
#'
#' @param rows `<data.frame>` A screen.
#' @noRd
effect_names <- function(rows) {
  first_set <- rows$set[match(rows$term, rows$term)]
  if (all(first_set == rows$set)) rows$term else paste0(rows$term, " (", rows$set, ")")
}

#' Say what is common to the whole plot, and what its marks mean
#'
#' @param rows `<data.frame>` The rows shown.
#' @param shared `<character | NULL>` The exposures left out.
#' @param adjust `<string>` How the p-values were adjusted.
#' @param type `<string>` The kind of plot.
#' @noRd
screen_titles <- function(rows, shared, adjust, type) {
  outcomes <- unique(rows$outcome)
  if (length(outcomes) > 1L) outcomes <- paste(format_count(length(outcomes)), "outcomes")
  failed <- sum(!is.na(rows$error))
  subtitle <- c(
    if (!varies(rows$method)) rows$method[[1L]],
    if (length(shared) > 0L) paste("each adjusted for", list_some(shared))
  )
  caption <- c(
    sprintf("Blue: adjusted p < 0.05 (%s).", adjust),
    if (any(rows$weak)) paste(if (type == "forest") "*" else "Hollow:", "Strength under 7."),
    if (failed > 0L && type != "forest") paste0("Failed, not shown: ", format_count(failed), ".")
  )
  ggplot2::labs(
    title = wrap_label(paste("Effects on", outcomes), 60L),
    subtitle = if (length(subtitle) > 0L) wrap_label(toString(subtitle), 80L),
    caption = paste(caption, collapse = " ")
  )
}

#' Draw a screen as a forest
#'
#' @param rows `<data.frame>` The rows shown.
#' @param exponentiate `<flag>` Show odds ratios?
#' @param level `<number>` The confidence level.
#' @param call `<environment>` The user's call.
#' @noRd
screen_forest <- function(rows, exponentiate, level, call) {
  check_limit(nrow(rows), 500, "estimates in a forest plot", call)
  effect <- effect_names(rows)
  by_outcome <- varies(rows$outcome)
  by_set <- !by_outcome && !identical(effect, rows$term)
  rows$panel <- in_order(if (by_outcome) effect else if (by_set) rows$set else "")
  label <- if (by_outcome) rows$outcome else rows$term
  rows$label <- paste0(
    label, if (varies(rows$method)) paste0(", ", rows$method), ifelse(rows$weak, "*", "")
  )
  rows <- rows[order(rows$panel, in_order(label)), ]
  effects <- c("estimate", "conf.low", "conf.high")
  if (exponentiate) rows[effects] <- exp(rows[effects])
  failed <- !is.na(rows$error)
  pieces <- data.frame(row = seq_len(nrow(rows)), rows[c("conf.low", "conf.high")])[!failed, ]
  rows$text <- ifelse(failed, "failed", forest_text(rows, pieces))
  rows$colour <- ifelse(rows$found, plot_colours[["accent"]], plot_colours[["ink"]])
  columns <- findInterval(nlevels(rows$panel), c(1, 4, 9))
  forest_plot(rows, pieces, exponentiate) +
    (if (by_outcome || by_set) facet_by("panel", ncol = columns, scales = "free")) +
    ggplot2::labs(x = effect_title(exponentiate, level)) +
    ggplot2::theme(strip.clip = "off")
}

#' Draw a screen's p-values along its outcomes, or along its exposures if those are more
#'
#' @param rows `<data.frame>` The rows shown.
#' @noRd
screen_manhattan <- function(rows) {
  effect <- effect_names(rows)
  along_outcomes <- length(unique(rows$outcome)) >= length(unique(effect))
  along <- if (along_outcomes) rows$outcome else effect
  across <- if (along_outcomes) effect else rows$outcome
  apart <- length(unique(across)) <= 12L
  points <- data.frame(
    position = as.integer(in_order(along)),
    # From z, since the least p-values round to zero.
    height = -(stats::pnorm(-abs(rows$estimate / rows$std.error), log.p = TRUE) + log(2)) / log(10),
    label = if (apart) along else paste0(along, ", ", across),
    panel = in_order(paste0(
      if (apart) across else "All", if (varies(rows$method)) paste0(", ", rows$method)
    )),
    shape = ifelse(rows$estimate > 0, 24L, 25L), found = rows$found,
    colour = ifelse(rows$found, plot_colours[["accent"]], plot_colours[["guide"]])
  )
  points$fill <- ifelse(rows$weak, "transparent", points$colour)
  points <- points[!is.na(points$height), ]
  points <- points[order(points$height), ]
  ggplot2::ggplot(points, ggplot2::aes(.data$position, .data$height)) +
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$shape, colour = .data$colour, fill = .data$fill),
      size = if (nrow(points) > 2000L) 1 else 1.8
    ) +
    top_labels(points) +
    ggplot2::scale_shape_identity() +
    ggplot2::scale_colour_identity(aesthetics = c("colour", "fill")) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(c(0.02, 0.1))) +
    (if (nrow(points) > 0L) {
      facet_by("panel", ncol = findInterval(nlevels(points$panel), c(1, 5, 11)), scales = "free_y")
    }) +
    ggplot2::labs(
      x = paste(if (along_outcomes) "Outcomes," else "Exposures,", "in the order screened"),
      y = quote(-log[10](p))
    ) +
    theme_srivw()
}

#' Label each panel's five strongest findings
#'
#' @param points `<data.frame>` The points, lowest first.
#' @noRd
top_labels <- function(points) {
  top <- points[rev(which(points$found)), ]
  if (nrow(top) == 0L) {
    return(NULL)
  }
  top <- top[stats::ave(top$height, top$panel, FUN = seq_along) <= 5, ]
  long <- nchar(top$label) > 32L
  top$label <- paste0(" ", substr(top$label, 1L, 32L), ifelse(long, "...", ""), " ")
  ggplot2::geom_text(
    ggplot2::aes(label = .data$label), top,
    hjust = as.double(top$position > max(points$position) / 2), vjust = -0.3, size = 2.8,
    colour = plot_colours[["ink"]], check_overlap = TRUE
  )
}
