local_bytes <- function(bytes, ending = ".txt", env = parent.frame()) {
  path <- withr::local_tempfile(fileext = ending, .local_envir = env)
  writeBin(bytes, path)
  path
}

text_bytes <- function(lines, eol = "\n", encoding = "UTF-8") {
  iconv(enc2utf8(paste0(lines, eol, collapse = "")), "UTF-8", encoding, toRaw = TRUE)[[1]]
}

local_lines <- function(lines, ..., ending = ".txt", env = parent.frame()) {
  local_bytes(text_bytes(lines, ...), ending, env)
}

gzip_bytes <- function(bytes) {
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  readBin(path, "raw", file.size(path))
}

# One BGZF block: a gzip member whose extra field holds its own size.
bgzip_block <- function(bytes) {
  body <- if (length(bytes) == 0) as.raw(c(3, rep(0, 9))) else gzip_bytes(bytes)[-(1:10)]
  size <- writeBin(length(body) + 17L, raw(), size = 2, endian = "little")
  c(as.raw(c(0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0)), size, body)
}

# The first column as text and the others as numbers.
read_all <- function(path) {
  table <- open_table(path, NULL)
  named <- which(nzchar(table$header))
  frame <- read_columns(table, named, NULL, text = named[1])
  frame[-1] <- Map(as_numbers, frame[-1], names(frame)[-1], list(table), list(NULL))
  frame
}
