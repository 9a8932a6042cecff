# Correlation matrices as users have them: of traits' errors or of SNPs. `arg` is "error_cor" or
# "ld", and is also the class of any error.

# A square matrix of numbers, whose rows and columns have one order and one set of names. `match`
# finds rows' names among the columns'.
as_square <- function(x, arg, match, call) {
  if (rlang::is_string(x)) x <- read_square(x, call)
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (is.data.frame(x)) x <- frame_to_matrix(x, arg, call)
  if (!is.matrix(x) || !is.numeric(x)) {
    abort_srivw(
      "{.arg {arg}} must be a numeric matrix, a data frame or a file, not
       {.obj_type_friendly {x}}.",
      c(arg, "argument"), call
    )
  }
  if (nrow(x) != ncol(x) || nrow(x) == 0L) {
    abort_srivw("{.arg {arg}} must be square, but it is {nrow(x)} x {ncol(x)}.", arg, call)
  }
  # Names such as 1, 2, 3 say nothing, unless both sides have them.
  sides <- Filter(Negate(is.null), dimnames(x))
  telling <- Filter(function(names) !all(is_placeholder(names)), sides)
  if (length(sides) == 2L && (length(telling) == 2L || setequal(sides[[1L]], sides[[2L]]))) {
    x <- x[, column_order(sides[[1L]], sides[[2L]], arg, match, call), drop = FALSE]
  }
  names <- c(telling, sides, list(NULL))[[1L]]
  matrix(as.double(x), nrow(x), dimnames = list(names, names))
}

# The first column may hold the row names.
frame_to_matrix <- function(x, arg, call) {
  if (length(x) == 0L) {
    return(matrix(0, nrow(x), 0L))
  }
  labelled <- length(x) == nrow(x) + 1L && (!is.numeric(x[[1L]]) ||
    is_row_name_column(names(x)[[1L]]) || isTRUE(all(x[[1L]] >= 1)))
  columns <- if (labelled) seq_along(x)[-1L] else seq_along(x)
  matrix <- numeric_matrix(x, columns, arg, call)
  dimnames(matrix) <- list(if (labelled) as.character(x[[1L]]) else row_ids(x), names(x)[columns])
  matrix
}

column_order <- function(rows, columns, arg, match, call) {
  order <- if (identical(rows, columns)) seq_along(rows) else match(rows, columns)
  if (anyNA(order) || anyDuplicated(order)) {
    abort_srivw(
      c(
        "{.arg {arg}} must have the same {if (arg == 'ld') 'SNPs' else 'traits'} in its rows and
         columns.",
        x = "The rows are {.val {few(rows)}}; the columns, {.val {few(columns)}}."
      ),
      arg, call
    )
  }
  order
}

# The matrix, exactly symmetric and with a unit diagonal. One triangle may be empty, and printing
# may have left `slack` on the diagonal, in the range and in the symmetry.
as_correlation <- function(x, arg, slack, call, missing_advice = NULL) {
  refuse <- function(bad, problem, advice = NULL) {
    if (!any(bad, na.rm = TRUE)) {
      return(invisible())
    }
    row <- which.max(rowSums(bad, na.rm = TRUE))
    cell <- c(row, which.max(bad[row, ]))
    place <- if (is.null(rownames(x))) paste("row", cell) else rownames(x)[cell]
    scope <- list(arg = arg, place = unique(place), value = signif(x[rbind(cell)], 4L))
    abort_srivw(
      c("{.arg {arg}} must be a correlation matrix.", x = problem, i = advice), arg, call,
      .envir = list2env(scope)
    )
  }
  slack <- slack + 1e-12
  refuse(
    diag(abs(diag(x) - 1) > slack[[1L]], nrow(x)), "Its diagonal has {value} for {.val {place}}.",
    if (all(diag(x) > 0, na.rm = TRUE)) "{.fn cov2cor} turns a covariance into a correlation."
  )
  if (anyNA(x) && (all(is.na(x[upper.tri(x)])) || all(is.na(x[lower.tri(x)])))) {
    x[is.na(x)] <- t(x)[is.na(x)]
  }
  refuse(is.na(x), "It has a missing value for {.val {place}}.", missing_advice)
  diag(x) <- 1
  refuse(abs(x) > 1 + slack[[2L]], "It has {value} for {.val {place}}.")
  refuse(abs(x - t(x)) > slack[[3L]], "It is not symmetric at {.val {place}}.")
  (x + t(x)) / 2
}

# Reads a matrix from a file, with or without names.
read_square <- function(file, call) {
  source <- locate_file(file, call)
  if (source$kind == "rds") {
    return(read_rds(source, call))
  }
  table <- open_table(file, call, wanted = function(table) {
    all(abs(parse_numbers(table$sample, table$dec)$value) <= 1, na.rm = TRUE) &&
      !has_traits(find_trait_columns(table$header))
  })
  columns <- without_blank_rows(read_columns(table, seq_along(table$header), call))
  empty <- vapply(columns, function(x) all(is.na(x)), NA)
  columns <- columns[!empty | (table$has_header & nzchar(table$header))]
  if (length(columns) == 0L || length(columns[[1L]]) == 0L) {
    abort_file(file, c(x = "It holds no matrix."), call)
  }
  size <- length(columns[[1L]])
  is_text <- vapply(columns, function(x) length(parse_numbers(x, table$dec)$bad) == size, NA)
  if (!nzchar(names(columns)[[1L]]) && sum(!is_text) > size) is_text[[1L]] <- TRUE
  values <- lapply(which(!is_text), function(j) {
    as_numbers(columns[[j]], names(columns)[[j]], table, call)
  })
  labels <- Filter(Negate(anyDuplicated), columns[is_text])
  names <- list(
    if (length(labels) > 0L) trim_text(as.character(labels[[1L]])),
    if (table$has_header) names(columns)[!is_text]
  )
  matrix(as.double(unlist(values)), size, dimnames = names)
}
