#' Hash an object by its content
#'
#' R's own serialization also records how a value is held, which differs between sessions and
#' releases. Stored checkpoints depend on the bytes written here, so they must not change.
#'
#' @param x `<any>` Vectors and lists, with any attributes.
#' @return An MD5 sum.
#' @noRd
content_hash <- function(x) {
  path <- tempfile()
  on.exit(unlink(path))
  connection <- file(path, "wb")
  tryCatch(
    withCallingHandlers(write_content(x, connection), warning = function(short) stop(short)),
    finally = close(connection)
  )
  unname(tools::md5sum(path))
}

#' Write an object's kind, values and attributes, such that unlike objects give unlike bytes
#'
#' @param x `<any>` The object. Integers count as the doubles that they equal.
#' @param connection `<connection>` Where to write.
#' @noRd
write_content <- function(x, connection) {
  put <- function(value) writeBin(value, connection, endian = "little", useBytes = TRUE)
  x <- as_plain_value(x)
  attributes <- attributes(x)
  attributes(x) <- NULL
  if (is.integer(x)) x <- as.double(x)
  put(typeof(x))
  put(as.double(c(length(x), length(attributes))))
  if (is.list(x)) {
    for (element in x) write_content(element, connection)
  } else if (!is.null(x)) {
    write_values(x, put)
  }
  for (name in sort(as.character(names(attributes)), method = "radix")) {
    put(enc2utf8(name))
    write_content(attributes[[name]], connection)
  }
}

#' Stand a vector or list in for code and references
#'
#' @param x `<any>` An object.
#' @noRd
as_plain_value <- function(x) {
  if (is.null(x) || is.atomic(x) || is.list(x)) {
    x
  } else if (is.environment(x)) {
    if (isNamespace(x)) environmentName(x) else as.list(x, sorted = TRUE)
  } else if (typeof(x) != "externalptr") {
    deparse(x, control = "digits17")
  }
}

#' Write a plain vector; missing values go by position, since their bits vary
#'
#' @param x `<atomic>` The vector.
#' @param put `<function>` Writes a vector.
#' @noRd
write_values <- function(x, put) {
  missing <- if (anyNA(x)) which(is.na(x))
  put(as.double(c(length(missing), missing)))
  if (length(missing) > 0L) x <- x[-missing]
  put(if (is.character(x)) enc2utf8(x) else x)
}

# Numbers that we compute differ in their last digits between processors, and hashes should not.
without_last_digits <- function(x) {
  if (is.list(x)) {
    lapply(unclass(x), without_last_digits)
  } else if (is.double(x)) {
    ifelse(x == round(x), x, signif(x, 9L))
  } else {
    x
  }
}
