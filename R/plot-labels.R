# Fitting users' text into plots. A ggplot is built before its device is known, so widths are
# estimated, for the widest common sans-serif font.

text_inches <- function(x, points) {
  count <- function(pattern) nchar(x) - nchar(gsub(pattern, "", x, perl = TRUE))
  ems <- 0.63 * nchar(x, "width") + 0.08 * count("[A-Z]") + 0.3 * count("[mwMW%@=<>+&#]") -
    0.27 * count("[-fijlrtI .,:;|()']")
  ems * points / 72
}

line_inches <- function(points) {
  1.15 * points / 72
}

# Breaks long labels into lines of `width` characters, inside words if need be.
wrap_label <- function(x, width = 28L) {
  vapply(as.character(x), function(label) {
    if (nchar(label, "width") <= width) {
      return(label)
    }
    # A character can be two columns wide.
    most <- max(width %/% max(nchar(strsplit(label, "")[[1L]], "width")), 1L)
    spaced <- gsub(sprintf("(\\S{%d})(?=\\S)", most), "\\1 ", label, perl = TRUE)
    paste(strwrap(spaced, width + 1L), collapse = "\n")
  }, "", USE.NAMES = FALSE)
}

# Wraps labels into a box, and shortens those that overflow it. Labels that differ stay different.
fit_labels <- function(x, inches, points, lines = 1L) {
  x <- gsub("[[:cntrl:]]", " ", as.character(x))
  full <- unique(x)
  at <- match(x, full)
  fit <- function(labels, head) {
    vapply(labels, fit_label, "", inches, points, lines, head, USE.NAMES = FALSE)
  }
  short <- fit(full, 0.6)
  # An ending that all share is the first thing to go.
  cut <- gsub("\\s", "", short) != gsub("\\s", "", full)
  if (any(cut) && varies(full)) {
    full <- reverse_text(drop_shared_start(reverse_text(full)))
    short <- fit(full, 0.6)
  }
  for (alike in unique(short[duplicated(short)])) {
    short[short == alike] <- fit(drop_shared_start(full[short == alike]), 0.85)
  }
  alike <- which(short %in% short[duplicated(short)])
  short[alike] <- fit(sprintf("[%d] %s", alike, full[alike]), 0.85)
  short[at]
}

# `head` is the share of a shortened label that comes from its start.
fit_label <- function(label, inches, points, lines, head) {
  n <- nchar(label)
  if (text_inches(label, points) <= inches) {
    return(label)
  }
  width <- max(floor(nchar(label, "width") * inches / text_inches(label, points)), 8L)
  for (keep in seq(min(n, lines * width), 1L)) {
    first <- ceiling(head * keep)
    ends <- trimws(substring(label, c(1L, n - keep + first + 1L), c(first, n)))
    wrapped <- wrap_label(if (keep == n) label else paste(ends, collapse = "..."), width)
    if (count_lines(wrapped) <= lines) break
  }
  wrapped
}

# Keeps the word in which the labels first differ, or the end of it if it is long.
drop_shared_start <- function(labels) {
  shared <- 0L
  most <- max(nchar(labels))
  while (shared < most && !varies(substr(labels, 1L, shared + 1L))) shared <- shared + 1L
  start <- nchar(sub("\\S{0,4}$", "", substr(labels[[1L]], 1L, shared), perl = TRUE))
  if (start > 8L) paste0("...", trimws(substring(labels, start + 1L))) else labels
}

reverse_text <- function(x) {
  vapply(strsplit(x, ""), function(characters) paste(rev(characters), collapse = ""), "")
}

count_lines <- function(x) {
  1L + nchar(gsub("[^\n]", "", x))
}

varies <- function(x) {
  any(x != x[[1L]])
}

# Names some points, each on a side where it stays in its panel and clear of the names before it.
# `points` has `x`, `y`, `label`, `panel` and `importance` (zero for no label), and perhaps the ends
# `low` and `high` of a bar. `layout` has the panels' `width` and `height`, and their `points`.
name_points <- function(points, layout, most) {
  size <- min(layout$points, 8)
  inches <- min(0.85 * layout$width, 2.4)
  points$label <- as.character(points$label)
  long <- max(nchar(points$label), 0L) * text_inches("x", size) > inches
  if (long && varies(points$label)) points$label <- drop_shared_start(points$label)
  share <- function(value, span) {
    span <- range(span, finite = TRUE)
    0.5 + (value - mean(span)) / (1.1 * max(diff(span), 1e-300))
  }
  named <- lapply(split(points, points$panel, drop = TRUE), function(rows) {
    wanted <- min(most, sum(rows$importance > 0, na.rm = TRUE))
    if (wanted == 0L) {
      return(NULL)
    }
    rows <- rows[order(-rows$importance), ]
    top <- rows[seq_len(wanted), ]
    top$label <- fit_labels(top$label, inches, size)
    cbind(top, place_labels(
      share(rows$x, points$x), share(rows$y, c(rows$y, rows$low, rows$high)),
      text_inches(top$label, size) / layout$width, 1.1 * line_inches(size) / layout$height
    ))
  })
  named <- do.call(rbind, named)
  if (!is.null(named)) {
    ggplot2::geom_text(
      ggplot2::aes(.data$x, .data$y, label = .data$label, hjust = .data$hjust, vjust = .data$vjust),
      named[!is.na(named$hjust), ],
      size = size / ggplot2::.pt, colour = plot_colours[["ink"]], inherit.aes = FALSE
    )
  }
}

# Labels the first points, where each hides the fewest others. All is in shares of the panel, and a
# label with no room gets `NA`.
place_labels <- function(x, y, width, height) {
  placed <- data.frame(hjust = rep(NA_real_, length(width)), vjust = NA_real_)
  for (i in seq_along(width)) {
    gap <- 0.012 / width[[i]] + 0.04
    hjust <- c(-gap, 1 + gap, x[[i]], x[[i]])
    vjust <- c(0.5, 0.5, -0.25, 1.25)
    left <- x[[i]] - hjust * width[[i]]
    right <- left + width[[i]]
    middle <- y[[i]] + (0.5 - vjust) * height
    free <- left >= 0 & right <= 1 & abs(middle - 0.5) <= 0.5 - 0.3 * height
    for (j in which(!is.na(placed$hjust))) {
      other <- x[[j]] - placed$hjust[[j]] * width[[j]]
      free <- free & (left > other + width[[j]] | right < other |
        abs(middle - y[[j]] - (0.5 - placed$vjust[[j]]) * height) > height)
    }
    hidden <- vapply(1:4, function(side) {
      sum(x > left[side] & x < right[side] & abs(y - middle[side]) < 0.6 * height, na.rm = TRUE)
    }, 0L)
    free <- free & (hidden <= 5L | i == 1L)
    best <- which(free)[which.min(hidden[free])][1L]
    placed[i, ] <- c(hjust[best], vjust[best])
  }
  # Text is justified by the height of its capitals, not of its line.
  placed$vjust <- 0.5 + 1.75 * (placed$vjust - 0.5)
  placed
}
