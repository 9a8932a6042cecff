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
