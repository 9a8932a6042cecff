# Files as bytes: where they are, what they hold, and how they are packed and encoded.

max_file_bytes <- 32e9
block_bytes <- 2^22

#' Reject a file
#'
#' @param file `<string>` The path as the user gave it.
#' @param bullets `<character>` A cli template with the cause.
#' @param call `<environment>` The user's call.
#' @param class `<string>` The error's subclass.
#' @param .envir `<environment>` Where `bullets` is evaluated.
#' @noRd
abort_file <- function(file, bullets, call, class = "file", .envir = parent.frame()) {
  scope <- list2env(list(.file = file), parent = .envir)
  abort_srivw(c("Can't read {.file {(.file)}}.", bullets), class, call, .envir = scope)
}

#' Find a local file, and tell from its first bytes what it holds
#'
#' The path is made absolute, so nothing later can take it for a URL, a command or "stdin".
#'
#' @param file `<string>` A path.
#' @param call `<environment>` The user's call.
#' @return A list: `file` as given, `path`, `kind` ("text", "xlsx", "xls" or "rds"), `compression`
#'   ("none", "gzip" or "bgzip") and `encoding`.
#' @noRd
locate_file <- function(file, call) {
  check_string(file, "file", call)
  check_readable(file, call)
  source <- list(file = file, path = normalizePath(file))
  packed <- readBin(source$path, "raw", 16L)
  source$compression <- if (!starts_with_bytes(packed, "1f8b")) {
    "none"
  } else if (starts_with_bytes(packed[-(1:12)], "4243")) {
    "bgzip"
  } else {
    "gzip"
  }
  start <- read_start(source, 512L, call)
  source$kind <- content_kind(source, packed, start, call)
  source$encoding <- text_encoding(start)
  source
}

#' Check that a path leads to a file with something in it
#'
#' @param file `<string>` A path.
#' @param call `<environment>` The user's call.
#' @noRd
check_readable <- function(file, call) {
  info <- suppressWarnings(file.info(file, extra_cols = FALSE))
  cause <- if (grepl("^[A-Za-z][A-Za-z0-9]+://", file)) {
    "It is a URL. Download the file first."
  } else if (is.na(info$size)) {
    "It does not exist."
  } else if (info$isdir) {
    "It is a folder."
  } else if (info$size == 0) {
    "It is empty."
  } else if (file.access(file, 4L) != 0L) {
    "You have no permission to read it."
  }
  if (!is.null(cause)) abort_file(file, c(x = "{cause}"), call)
  check_file_size(file, info$size, call)
}

#' Refuse a file past the size limit
#'
#' @param file `<string>` The path as the user gave it.
#' @param size `<number>` Its size in bytes, on disk or unpacked so far.
#' @param call `<environment>` The user's call.
#' @noRd
check_file_size <- function(file, size, call) {
  if (size > max_file_bytes) {
    abort_file(file, c(x = "It is over the limit of {max_file_bytes / 1e9} GB."), call, "limit")
  }
}

#' Do these bytes start with any of these signatures?
#'
#' @param bytes `<raw>` The start of a file.
#' @param signatures `<character>` Bytes in lower-case hexadecimal.
#' @noRd
starts_with_bytes <- function(bytes, signatures) {
  any(startsWith(paste(utils::head(bytes, 16L), collapse = ""), signatures))
}

#' Name what a file holds, or refuse what this package does not read
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param packed,start `<raw>` Its first bytes, on disk and unpacked.
#' @param call `<environment>` The user's call.
#' @noRd
content_kind <- function(source, packed, start, call) {
  if (starts_with_bytes(start, c("580a000000", "410a320a", "410a330a"))) {
    return("rds")
  }
  if (starts_with_bytes(packed, "504b0304")) {
    return("xlsx")
  }
  if (starts_with_bytes(packed, "d0cf11e0")) {
    return("xls")
  }
  cause <- if (starts_with_bytes(start, c("524458320a", "524458330a"))) {
    "It is an R workspace. Open it with `load()` and pass the object."
  } else if (starts_with_bytes(packed, c("425a68", "fd377a585a", "28b52ffd", "377abcaf"))) {
    "It is compressed, but not with gzip. Unpack it first."
  } else if (starts_with_bytes(start[-(1:257)], "7573746172")) {
    "It is a tar archive. Unpack it first."
  }
  if (!is.null(cause)) abort_file(source$file, c(x = "{cause}"), call)
  "text"
}

#' Tell UTF-16 and UTF-32 from the encodings that extend ASCII
#'
#' @param start `<raw>` The file's first bytes, unpacked.
#' @return The encoding. "UTF-8" covers Latin-1 too, which `decode_text()` mends string by string.
#' @noRd
text_encoding <- function(start) {
  marks <- c(
    "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-16LE" = "fffe", "UTF-16BE" = "feff"
  )
  marked <- vapply(marks, starts_with_bytes, NA, bytes = start)
  zeros <- matrix(start[seq_len(length(start) %/% 2L * 2L)] == 0, nrow = 2L)
  share <- rowSums(zeros) / max(ncol(zeros), 1L)
  unmarked <- c("UTF-16BE", "UTF-16LE")[share > 0.7 & rev(share) < 0.1]
  c(names(marks)[marked], unmarked, "UTF-8")[[1L]]
}

#' Read the next unpacked bytes of a file
#'
#' @param connection `<connection>` The file, opened by `gzfile()`.
#' @param n `<number>` How many bytes.
#' @param source `<list>` The file, from `locate_file()`.
#' @param call `<environment>` The user's call.
#' @noRd
read_bytes <- function(connection, n, source, call) {
  failed <- function(condition) NULL
  bytes <- tryCatch(readBin(connection, "raw", n), warning = failed, error = failed)
  if (is.null(bytes)) abort_damaged(source, call)
  bytes
}

#' Reject a file that is damaged or cut short
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param call `<environment>` The user's call.
#' @noRd
abort_damaged <- function(source, call) {
  abort_file(
    source$file, c(x = "It is damaged or truncated.", i = "Download or copy it again."), call
  )
}

#' Read the first unpacked bytes of a file
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param n `<number>` How many bytes.
#' @param call `<environment>` The user's call.
#' @noRd
read_start <- function(source, n, call) {
  connection <- suppressWarnings(gzfile(source$path, "rb"))
  on.exit(close(connection))
  read_bytes(connection, n, source, call)
}

#' Read the next block of a text file, as UTF-8
#'
#' @inheritParams read_bytes
#' @return The bytes, with the count read from the file in the attribute `read` if it differs.
#' @noRd
read_block <- function(connection, n, source, call) {
  bytes <- read_bytes(connection, n, source, call)
  if (source$encoding == "UTF-8" || length(bytes) == 0L) {
    return(bytes)
  }
  # A block must not end between the halves of a surrogate pair.
  high_byte <- bytes[[max(length(bytes) - (source$encoding == "UTF-16BE"), 1L)]]
  if (startsWith(source$encoding, "UTF-16") && high_byte %in% as.raw(0xd8:0xdb)) {
    bytes <- c(bytes, read_bytes(connection, 2L, source, call))
  }
  # Only conversion to a string reports failure, and a string cannot hold a NUL.
  text <- tryCatch(iconv(list(bytes), source$encoding, "UTF-8"), error = function(error) NA)
  if (is.na(text)) {
    abort_file(source$file, c(x = "It starts as {source$encoding} text, but is damaged."), call)
  }
  structure(charToRaw(text), read = length(bytes))
}

#' Write a text file out unpacked and in UTF-8
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param to `<string>` The path to write.
#' @param call `<environment>` The user's call.
#' @noRd
unpack_file <- function(source, to, call) {
  input <- gzfile(source$path, "rb")
  on.exit(close(input))
  output <- file(to, "wb")
  on.exit(close(output), add = TRUE)
  read <- written <- 0
  while (length(bytes <- read_block(input, block_bytes, source, call)) > 0L) {
    read <- read + c(attr(bytes, "read"), length(bytes))[[1L]]
    written <- written + length(bytes)
    check_file_size(source$file, read, call)
    suppressWarnings(writeBin(as.vector(bytes), output))
  }
  flush(output)
  check_written(source, to, written, call)
  if (!is_whole(source, read)) abort_damaged(source, call)
}

#' Check that a working copy reached the disk whole
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param copy `<string>` The copy's path.
#' @param size `<number>` The bytes written to it.
#' @param call `<environment>` The user's call.
#' @noRd
check_written <- function(source, copy, size, call) {
  if (file.size(copy) != size) {
    abort_file(source$file, c(x = "There is no room to unpack it in {.file {tempdir()}}."), call)
  }
}

#' Does a compressed file end where it should? R reads a truncated one without a word
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param size `<number>` The bytes that it unpacked to.
#' @noRd
is_whole <- function(source, size) {
  if (source$compression == "none") {
    return(TRUE)
  }
  connection <- file(source$path, "rb", raw = TRUE)
  on.exit(close(connection))
  seek(connection, max(file.size(source$path) - 28, 0))
  end <- readBin(connection, "raw", 28L)
  if (source$compression == "bgzip") {
    return(paste(end, collapse = "") == "1f8b08040000000000ff0600424302001b0003000000000000000000")
  }
  stated_size <- sum(as.integer(utils::tail(end, 4L)) * 256^(0:3))
  stated_size == size %% 2^32 || ends_between_members(source$path, size)
}

#' Does a gzip file of several members end with a whole one?
#'
#' Its trailer gives only the last member's size. A member added to a copy unpacks as itself only
#' if the one before it is whole.
#'
#' @param path `<string>` The file.
#' @param size `<number>` The bytes that it unpacked to.
#' @noRd
ends_between_members <- function(path, size) {
  copy <- tempfile()
  on.exit(unlink(copy))
  file.copy(path, copy, copy.mode = FALSE)
  marker <- charToRaw(strrep("end of file ", 20L))
  output <- gzfile(copy, "ab")
  writeBin(marker, output)
  close(output)
  input <- gzfile(copy, "rb")
  on.exit(close(input), add = TRUE, after = FALSE)
  tryCatch(
    {
      for (n in diff(c(seq(0, size, by = block_bytes), size))) readBin(input, "raw", n)
      identical(readBin(input, "raw", 1000L), marker)
    },
    warning = function(condition) FALSE,
    error = function(condition) FALSE
  )
}

#' Read an .rds file
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param call `<environment>` The user's call.
#' @noRd
read_rds <- function(source, call) {
  tryCatch(suppressWarnings(readRDS(source$path)), error = function(e) abort_damaged(source, call))
}
