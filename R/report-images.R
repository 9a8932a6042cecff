# Plots as images inside the page, drawn by R's own devices.

# Past this many marks, a bitmap is smaller than a drawing.
max_svg_marks <- 2000

image_uri <- function(plot, size, marks) {
  file <- tempfile()
  previous <- grDevices::dev.cur()
  on.exit({
    unlink(file)
    if (previous > 1L) grDevices::dev.set(previous)
  })
  type <- open_image_device(file, size, image_devices(vector = marks <= max_svg_marks))
  tryCatch(print(plot), finally = grDevices::dev.off())
  data_uri(readBin(file, "raw", file.size(file)), type)
}

# The devices to try, best first, named by what they write.
image_devices <- function(vector) {
  bitmap <- function(...) {
    function(file, size) grDevices::png(file, size[[1L]], size[[2L]], "in", res = 240, ...)
  }
  c(
    `image/svg+xml` = if (vector) function(file, size) grDevices::svg(file, size[[1L]], size[[2L]]),
    `image/png` = bitmap(),
    `image/png` = if (capabilities("aqua")) bitmap(type = "quartz")
  )
}

# A Mac without XQuartz claims to have cairo, and then only warns, so a device counts once it is
# open.
open_image_device <- function(file, size, devices) {
  before <- length(grDevices::dev.list())
  for (i in seq_along(devices)) {
    try(suppressWarnings(devices[[i]](gsub("%", "%%", file, fixed = TRUE), size)), silent = TRUE)
    if (length(grDevices::dev.list()) > before) {
      return(names(devices)[[i]])
    }
  }
  stop("This R has no working device for SVG or PNG images.", call. = FALSE)
}
