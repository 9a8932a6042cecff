# Every input becomes one description of its traits, from which `pick_data()` and screens read.

#' Describe the traits of any input
#'
#' @param x `<any>` Anything that `as_mvmr_data()` takes.
#' @param call `<environment>` The user's call.
#' @return See `new_traits()`.
#' @noRd
as_traits <- function(x, call) {
  if (isS4(x) && is_mr_mvinput(x)) x <- s4_slots(x)
  if (inherits(x, "mvmr_fit")) x <- data_of_fit(x, call)
  if (rlang::is_string(x)) {
    file_traits(x, NULL, call)
  } else if (inherits(x, "mvmr_data")) {
    mvmr_data_traits(x, call)
  } else if (is.data.frame(x) || is.matrix(x)) {
    frame_traits(x, call)
  } else {
    list_traits(x, call)
  }
}

#' Build the description of an input's traits
#'
#' @param name `<character>` The traits' names.
#' @param role `<character>` "exposure" or "outcome" for each, or `NA` throughout in a wide table.
#' @param n `<integer>` The number of SNPs.
#' @param snp `<vector | NULL>` Their IDs.
#' @param read `<function>` Takes traits of one role, by position, and the rows whose content is of
#'   no concern; gives their `beta` and `se` as double matrices with every row.
#' @param call `<environment>` The user's call.
#' @return Those, in a list. Readers may add `alias` (other names for the traits), `anonymous`
#'   (which names are ours), `selection_p` (a function), `left_out` (from `new_dropped()`),
#'   `error_cor`, `error_cor_source`, `reordered` and `data` (an `mvmr_data` that was the input).
#' @noRd
new_traits <- function(name, role, n, snp, read, call) {
  check_limit(n, max_snps, "SNPs", call)
  list(name = name, role = role, n = n, snp = as_snp_ids(snp, n, call), read = read)
}

#' Describe traits given as matrices
#'
#' @inheritParams build_mvmr_data
#' @param outcome `<character | NULL>` The outcomes' names.
#' @noRd
matrix_traits <- function(beta_exposure, se_exposure, beta_outcome, se_outcome, snp, outcome,
                          call) {
  parts <- list(
    beta_exposure = beta_exposure, se_exposure = se_exposure,
    beta_outcome = beta_outcome, se_outcome = se_outcome
  )
  check_shapes(parts, call)
  check_alignment(parts, call)
  k <- NCOL(beta_exposure)
  m <- NCOL(beta_outcome)
  if (!is.null(outcome) && (!is.character(outcome) || length(outcome) != m)) {
    abort_argument(outcome, "outcome", "a name for each outcome", call)
  }
  given <- function(names, n) if (is.null(names)) character(n) else names
  name <- c(
    given(colnames(beta_exposure), k),
    given(if (is.null(outcome)) colnames(beta_outcome) else outcome, m)
  )
  anonymous <- is.na(name) | !nzchar(name)
  stock <- c(paste0("exposure", seq_len(k)), paste0("outcome", if (m > 1L) seq_len(m)))
  name[anonymous] <- stock[anonymous]

  read <- function(index, ignored = NULL) {
    fields <- if (index[[1L]] <= k) names(parts)[1:2] else names(parts)[3:4]
    if (index[[1L]] > k) index <- index - k
    lapply(c(beta = fields[[1L]], se = fields[[2L]]), function(field) {
      numeric_matrix(parts[[field]], index, field, call)
    })
  }
  if (is.null(snp)) snp <- row_ids(beta_exposure)
  role <- rep(c("exposure", "outcome"), c(k, m))
  traits <- new_traits(name, role, NROW(beta_exposure), snp, read, call)
  traits$anonymous <- anonymous
  traits
}

#' Take columns of a matrix, data frame or vector as a double matrix, without a needless copy
#'
#' @param x `<matrix | data.frame | vector>` The input.
#' @param index `<integer>` The columns.
#' @param arg `<string>` The input's name.
#' @param call `<environment>` The user's call.
#' @noRd
numeric_matrix <- function(x, index, arg, call) {
  if (is.data.frame(x)) {
    columns <- lapply(index, function(j) frame_column(x, j, call))
    return(bind_columns(columns))
  }
  check_numeric(x, arg, call)
  if (!is.matrix(x)) {
    return(matrix(as.double(x)))
  }
  if (!identical(as.integer(index), seq_len(ncol(x)))) x <- x[, index, drop = FALSE]
  plain <- is.double(x) && all(names(attributes(x)) %in% c("dim", "dimnames"))
  if (plain) x else matrix(as.double(x), nrow(x), ncol(x))
}

#' Bind double vectors into a matrix, with one copy
#'
#' @param columns `<list>` Vectors of one length.
#' @noRd
bind_columns <- function(columns) {
  x <- unlist(columns, use.names = FALSE)
  dim(x) <- c(length(columns[[1L]]), length(columns))
  x
}

#' Take one numeric column of a data frame or matrix
#'
#' @param x `<data.frame | matrix>` The table.
#' @param j `<integer>` The column.
#' @param call `<environment>` The user's call.
#' @noRd
frame_column <- function(x, j, call) {
  column <- if (is.matrix(x)) x[, j] else .subset2(x, j)
  if (NCOL(column) != 1L) column <- list(column)
  check_numeric(column, if (is.matrix(x)) colnames(x)[[j]] else names(x)[[j]], call)
  as.double(column)
}

#' Row names, unless they are row numbers
#'
#' @param x `<matrix | data.frame | vector>` The input.
#' @noRd
row_ids <- function(x) {
  ids <- if (is.data.frame(x)) {
    .row_names_info(x, 0L)
  } else if (is.matrix(x)) {
    rownames(x)
  } else {
    names(x)
  }
  if (is.character(ids) && !all(is_numeral(utils::head(ids, 100L), "."))) ids
}

#' Check SNP IDs and make them text
#'
#' @param snp `<any>` The IDs, or `NULL`.
#' @param n `<integer>` The number of SNPs.
#' @param call `<environment>` The user's call.
#' @noRd
as_snp_ids <- function(snp, n, call) {
  if (is.null(snp)) {
    return(NULL)
  }
  if (is.data.frame(snp) && length(snp) == 1L) snp <- snp[[1L]]
  if (!is.atomic(snp) || length(snp) != n) {
    abort_srivw(
      c(
        "{.arg snp} must hold an ID for each of the {n} SNP{?s}.",
        x = "It is {.obj_type_friendly {snp}} of length {length(snp)}."
      ),
      "length", call
    )
  }
  if (is.double(snp) && !is.object(snp)) snp <- ifelse(is.na(snp), NA, sprintf("%.15g", snp))
  # Subsetting copies, so a later change by reference to a data.table cannot reach these.
  snp <- as.character(snp)[seq_len(n)]
  snp[which(!nzchar(snp) | snp == ".")] <- NA
  if (all(is.na(snp))) NULL else snp
}

#' Describe the traits of a data frame or matrix
#'
#' @param x `<data.frame | matrix>` The table.
#' @param call `<environment>` The user's call.
#' @noRd
frame_traits <- function(x, call) {
  header <- as.character(if (is.matrix(x)) colnames(x) else names(x))
  ids <- find_id_column(header)
  snp <- if (!is.na(ids)) (if (is.matrix(x)) x[, ids] else .subset2(x, ids))
  if (!is.na(ids) && is_row_name_column(header[[ids]])) snp <- row_name_ids(snp)
  if (is.null(snp)) snp <- row_ids(x)
  table_traits(header, nrow(x), snp, function(j, ignored) frame_column(x, j, call), call)
}

#' Take a column of row names as IDs, unless it holds row numbers
#'
#' @param x `<vector>` The column.
#' @noRd
row_name_ids <- function(x) {
  if (!all(is_numeral(as.character(utils::head(x, 100L)), ".") | is.na(utils::head(x, 100L)))) x
}

#' Describe the traits of a table, in memory or in a file
#'
#' @param header `<character>` The column names.
#' @param n `<integer>` The number of rows.
#' @param snp `<vector | NULL>` The IDs.
#' @param column `<function>` Takes a column's position and the rows of no concern; gives doubles.
#' @param call `<environment>` The user's call.
#' @param found `<list>` From `find_trait_columns()`.
#' @noRd
table_traits <- function(header, n, snp, column, call, found = find_trait_columns(header)) {
  check_trait_columns(found, header, call)
  read <- function(index, ignored = NULL) {
    check_paired(found, index, header, call)
    list(
      beta = bind_columns(lapply(found$beta[index], column, ignored)),
      se = bind_columns(lapply(found$se[index], column, ignored))
    )
  }
  traits <- new_traits(found$name, found$role, n, snp, read, call)
  traits$alias <- header[found$beta]
  selection <- grep("^selectionp(val|value)?s?$", squash(header))
  if (length(selection) > 0L) {
    traits$selection_p <- function(ignored) column(selection[[1L]], ignored)
  }
  traits
}

#' Describe the traits of a list with the fields of an `mvmr_data`
#'
#' @param x `<list>` The list.
#' @param call `<environment>` The user's call.
#' @noRd
field_traits <- function(x, call) {
  traits <- matrix_traits(
    x[["beta_exposure"]], x[["se_exposure"]], x[["beta_outcome"]], x[["se_outcome"]], x[["snp"]],
    x[["outcome"]], call
  )
  traits$error_cor <- x[["error_cor"]]
  traits
}
