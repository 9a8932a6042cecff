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

little <- function(x, size) as.raw(x %/% 256^(seq_len(size) - 1) %% 256)

# A .zip of named contents, built from what gzip writes: the deflated data and their checksum.
zip_bytes <- function(members, stored = FALSE, zip64 = FALSE) {
  body <- directory <- raw()
  for (name in names(members)) {
    gzip <- gzip_bytes(members[[name]])
    data <- if (stored) members[[name]] else head(gzip[-(1:10)], -8)
    sizes <- c(length(data), length(members[[name]]))
    extra <- if (zip64) c(little(1, 2), little(16, 2), little(sizes[2], 8), little(sizes[1], 8))
    if (zip64) sizes[] <- 2^32 - 1
    fields <- c(
      little(45, 4), little(8 * !stored, 6), tail(gzip, 8)[1:4], little(sizes[1], 4),
      little(sizes[2], 4), little(nchar(name), 2), little(length(extra), 2)
    )
    ending <- c(charToRaw(name), extra)
    directory <- c(
      directory, charToRaw("PK\1\2"), raw(2), fields, raw(10), little(length(body), 4), ending
    )
    body <- c(body, charToRaw("PK\3\4"), fields, ending, data)
  }
  counts <- rep(little(length(members), 2), 2)
  place <- c(little(length(directory), 4), little(length(body), 4))
  c(body, directory, charToRaw("PK\5\6"), raw(4), counts, place, raw(2))
}

packers <- list(
  plain = identity, gzip = gzip_bytes,
  bgzip = function(bytes) {
    blocks <- c(split(bytes, seq_along(bytes) %/% 30000), list(raw()))
    unlist(lapply(blocks, bgzip_block), use.names = FALSE)
  },
  bzip2 = function(bytes) memCompress(bytes, "bzip2"),
  xz = function(bytes) memCompress(bytes, "xz"),
  zip = function(bytes) zip_bytes(list(table.txt = bytes))
)
