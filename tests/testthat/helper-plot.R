long_names <- paste0(
  outer(
    c("Concentration of", "Total cholesterol in", "Phospholipids to total lipids ratio in",
      "TRIGLYCERIDES IN", "Free {cholesterol} in"),
    c("very large HDL", "very small HDL", "medium LDL", "large VLDL", "chylomicrons", "IDL"), paste
  ),
  " particles (Nightingale, UK Biobank)"
)

# Long names everywhere, and outliers at both ends of the data.
long_named_data <- function(k, p = 90) {
  data <- draw_data(k, p, k, strength = 25)
  far <- c(1, p %/% 2, p)
  data$beta_outcome[far] <- data$beta_outcome[far] + c(25, -20, 30) * data$se_outcome[far]
  data$snp <- c(paste0("rs", 1234567000 + seq_len(p - 1)), "chr10:123456789:ATTTTGC:A")
  as_mvmr_data(
    data,
    exposures = stats::setNames(seq_len(k), long_names[seq_len(k)]),
    outcome = c(`Coronary artery disease (CARDIoGRAMplusC4D and UK Biobank) || id:ebi-a-005195` = 1)
  )
}

# Draws a plot, and measures in inches its least panel and the box of each line of text.
measure_plot <- function(plot, size = c(7, 7)) {
  svg <- svglite::svgstring(width = size[1], height = size[2])
  device <- grDevices::dev.cur()
  withr::defer(if (device %in% grDevices::dev.list()) grDevices::dev.off(device))
  grob <- ggplot2::ggplotGrob(plot)
  share <- function(units, convert, inches) {
    (inches - sum(convert(units, "in", TRUE))) / sum(grid::unitType(units) == "null")
  }
  panel <- c(
    share(grob$widths, grid::convertWidth, size[1]),
    share(grob$heights, grid::convertHeight, size[2])
  )
  grid::grid.draw(grob)
  grDevices::dev.off()

  page <- xml2::xml_ns_strip(xml2::read_xml(as.character(svg())))
  nodes <- xml2::xml_find_all(page, "//text[@x]")
  inches <- function(nodes, name) as.double(sub("px", "", xml2::xml_attr(nodes, name))) / 72
  points <- as.double(sub(".*font-size: ([0-9.]+)px.*", "\\1", xml2::xml_attr(nodes, "style")))
  width <- inches(nodes, "textLength")
  anchor <- xml2::xml_attr(nodes, "text-anchor", default = "start")
  left <- inches(nodes, "x") - c(start = 0, middle = 0.5, end = 1)[anchor] * width
  clips <- xml2::xml_find_all(page, "//clipPath")
  group <- xml2::xml_attr(xml2::xml_find_first(nodes, "ancestor::g[@clip-path]"), "clip-path")
  at <- match(group, sprintf("url(#%s)", xml2::xml_attr(clips, "id")))
  clip <- function(name) inches(xml2::xml_children(clips), name)[at]
  text <- data.frame(
    text = xml2::xml_text(nodes), points, left, right = left + width,
    top = inches(nodes, "y") - 0.72 * points / 72, bottom = inches(nodes, "y"), row.names = NULL
  )
  text$clipped <- text$left < clip("x") - 0.01 | text$right > clip("x") + clip("width") + 0.01 |
    text$top < clip("y") - 0.01 | text$bottom > clip("y") + clip("height") + 0.01
  list(panel = panel, text = text)
}

expect_legible <- function(plot, panel, points, size = c(7, 7), info = NULL) {
  measured <- measure_plot(plot, size)
  text <- measured$text
  meets <- outer(text$left, text$right, "<") & outer(text$top, text$bottom, "<")
  faults <- c(
    if (any(measured$panel < panel)) paste("panels of", toString(round(measured$panel, 2))),
    if ("NA" %in% text$text) "NA",
    sprintf("small: %s", text$text[text$points < points]),
    sprintf("clipped: %s", text$text[text$clipped]),
    sprintf("overlapping: %s", text$text[rowSums(meets & t(meets)) > 1])
  )
  testthat::expect_identical(faults, character(), info = info)
  invisible(text$text)
}
