# Checks on the parts of an input, before they become one `mvmr_data`.

# Refuse anything but numbers, and never read a factor's codes.
check_numeric <- function(x, name, call) {
  fine <- if (is.logical(x)) all(is.na(x)) else is.numeric(x) && !inherits(x, "integer64")
  if (!fine) abort_not_numeric(x, name, call)
}

# Reject a column or matrix that is not numeric.
abort_not_numeric <- function(x, name, call) {
  textual <- is.character(x) || is.factor(x)
  cell <- if (textual) as.character(x)[parse_numbers(x)$bad[1L]] else NA
  kind <- if (is.factor(x)) "a factor" else if (textual) "text" else "of class {.cls {class(x)}}"
  abort_srivw(
    c(
      "{.field {name}} must be numeric.",
      x = paste0("It is ", kind, if (!is.na(cell)) ", with values such as {.val {cell}}", "."),
      i = if (textual && is.na(cell)) "Convert it with {.code as.numeric(as.character(x))}."
    ),
    "type", call
  )
}

# Check that effects and standard errors have shapes that fit together.
check_shapes <- function(parts, call) {
  for (name in names(parts)) {
    x <- parts[[name]]
    if (any(is.null(x), !is.data.frame(x) & !is.atomic(x), length(dim(x)) > 2L)) {
      abort_srivw(
        "{.arg {name}} must be a matrix, data frame or vector, not {.obj_type_friendly {x}}.",
        "type", call
      )
    }
  }
  rows <- vapply(parts, NROW, 0)
  columns <- vapply(parts, NCOL, 0)
  if (any(rows != rows[[1L]], columns[c(1L, 3L)] != columns[c(2L, 4L)], columns == 0)) {
    sizes <- sprintf("`%s` is %.0f x %.0f.", names(parts), rows, columns)
    abort_srivw(
      c(
        "Effects and standard errors must all have a row for each SNP, and a column for each of
         their traits.",
        stats::setNames(sizes, rep("*", 4L))
      ),
      "length", call
    )
  }
}

# Refuse parts whose own names show that they are in different orders.
check_alignment <- function(parts, call) {
  misplaced <- function(a, b, matcher) {
    if (is.null(a) || is.null(b) || identical(a, b)) {
      return(NULL)
    }
    moved <- which(matcher(a, b) != seq_along(a) & a != b)
    if (length(moved) > 0L) a[[moved[[1L]]]]
  }
  refuse <- function(name, first, second, what) {
    if (is.null(name)) {
      return(invisible())
    }
    abort_srivw(
      c(
        "{.arg {first}} and {.arg {second}} must have their {what} in the same order.",
        x = "{.val {name}} is in different places."
      ),
      "order", call
    )
  }
  args <- names(parts)
  for (i in c(1L, 3L)) {
    name <- misplaced(colnames(parts[[i]]), colnames(parts[[i + 1L]]), match_names)
    refuse(name, args[[i]], args[[i + 1L]], "columns")
  }
  ids <- Filter(Negate(is.null), lapply(parts, row_ids))
  for (arg in names(ids)[-1L]) {
    refuse(misplaced(ids[[1L]], ids[[arg]], match), names(ids)[[1L]], arg, "SNPs")
  }
}
