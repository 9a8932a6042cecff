# The error correlation: its forms, and the checks on its values.

# Reject an error correlation.
abort_error_cor <- function(message, call) {
  abort_srivw(message, "error_cor", call, .envir = parent.frame())
}

# The user's error correlation, or else the input's own: its `source`; a checked `matrix`, unless
# that is "identity"; its `names`; `inner`, if it came inside the input; `whole`, if it was made
# without sight of the picks; and `se`, the standard errors behind a list of covariances.
choose_error_cor <- function(traits, error_cor, call) {
  inner <- is.null(error_cor)
  x <- if (inner) traits[["error_cor"]] else error_cor
  if (is.null(x)) {
    return(list(source = "identity"))
  }
  cor <- list(
    source = c(if (inner) traits$error_cor_source, "given")[[1L]],
    inner = inner, whole = inner || rlang::is_string(x)
  )
  if (rlang::is_string(x)) x <- read_error_cor(x, call)
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (is.data.frame(x)) {
    x <- frame_to_matrix(x, call)
  } else if (is.list(x)) {
    shared <- shared_correlation(x, traits, call)
    x <- shared$matrix
    cor$se <- shared$se
  }
  x <- as_square(x, call)
  cor$names <- rownames(x)
  check_not_ld(x, traits, call)
  cor$matrix <- as_correlation(unname(x), call)
  cor
}

# Make a matrix of a data frame, whose first column may hold the row names.
frame_to_matrix <- function(x, call) {
  if (length(x) == 0L) {
    return(matrix(0, nrow(x), 0L))
  }
  labelled <- length(x) == nrow(x) + 1L &&
    (!is.numeric(x[[1L]]) || is_row_name_column(names(x)[[1L]]))
  columns <- if (labelled) seq_along(x)[-1L] else seq_along(x)
  matrix <- numeric_matrix(x, columns, "error_cor", call)
  dimnames(matrix) <- list(if (labelled) as.character(x[[1L]]) else row_ids(x), names(x)[columns])
  matrix
}

# Check that the error correlation is a square matrix of numbers.
as_square <- function(x, call) {
  if (identical(x, 1)) x <- as.matrix(x)
  if (!is.matrix(x) || !is.numeric(x)) {
    abort_error_cor(
      "{.arg error_cor} must be a numeric matrix, a data frame or a file, not
       {.obj_type_friendly {x}}.", call
    )
  }
  if (nrow(x) != ncol(x) || nrow(x) == 0L) {
    abort_error_cor("{.arg error_cor} must be square, but it is {nrow(x)} x {ncol(x)}.", call)
  }
  align_square(x, call)
}

# Give a square matrix's rows and columns one order and one set of names.
align_square <- function(x, call) {
  rows <- rownames(x)
  columns <- colnames(x)
  if (all(is_placeholder(rows)) && !setequal(rows, columns)) rows <- columns
  if (!all(is_placeholder(columns)) || setequal(rows, columns)) {
    x <- x[, column_order(rows, columns, ncol(x), call), drop = FALSE]
  }
  matrix(as.double(x), nrow(x), dimnames = list(rows, rows))
}

# The order that lines a square matrix's columns up with its rows.
column_order <- function(rows, columns, n, call) {
  if (is.null(rows)) {
    return(seq_len(n))
  }
  named <- rows[!is_placeholder(rows)]
  if (anyDuplicated(named)) {
    abort_error_cor("{.arg error_cor} has {.val {named[anyDuplicated(named)]}} twice.", call)
  }
  hit <- match_names(rows, columns)
  if (identical(rows, columns) || all(hit == seq_len(n), na.rm = TRUE)) {
    return(seq_len(n))
  }
  if (anyNA(hit) || anyDuplicated(hit)) {
    abort_error_cor(
      c(
        "{.arg error_cor} must have the same traits in its rows and columns.",
        x = "The rows are {.val {few(rows)}}; the columns, {.val {few(columns)}}."
      ),
      call
    )
  }
  hit
}

# Refuse a matrix that has a row for each SNP.
check_not_ld <- function(x, traits, call) {
  names <- setdiff(rownames(x), traits$name)
  names <- names[!is_placeholder(names)]
  by_name <- sum(grepl("^rs\\d+", names) | names %in% traits$snp) > nrow(x) / 2
  by_size <- length(names) == 0L && nrow(x) > length(traits$name) && nrow(x) == traits$n
  if (by_name || by_size) {
    abort_error_cor(
      c(
        "{.arg error_cor} must be a correlation between traits, but this looks like an LD matrix.",
        x = "It has a row for each of {nrow(x)} SNPs.",
        i = "LD between SNPs goes to {.fn mvmr_decorrelate}."
      ),
      call
    )
  }
}

# Check a matrix's diagonal, range and symmetry, and undo printed rounding.
as_correlation <- function(x, call) {
  if (any(abs(diag(x) - 1) > 1e-3 + 1e-12, na.rm = TRUE)) {
    abort_error_cor(
      c(
        "{.arg error_cor} must have ones on its diagonal.",
        x = "Its diagonal is {few(signif(diag(x), 3))}.",
        i = if (all(diag(x) > 0, na.rm = TRUE)) {
          "This looks like a covariance matrix. {.fn cov2cor} turns that into a correlation."
        }
      ),
      call
    )
  }
  if (all(is.na(x[upper.tri(x)])) || all(is.na(x[lower.tri(x)]))) x[is.na(x)] <- t(x)[is.na(x)]
  diag(x)[!is.na(diag(x))] <- 1
  refuse <- function(bad, rule) {
    cell <- which(bad, arr.ind = TRUE)
    if (nrow(cell) == 0L) {
      return(invisible())
    }
    cell <- unique(rbind(cell[1L, ], if (rule == "be symmetric") rev(cell[1L, ])))
    shown <- paste0("[", cell[, 1L], ", ", cell[, 2L], "] is ", signif(x[cell], 4L))
    shown <- paste0("Entry ", toString(shown), ".")
    abort_error_cor(c("{.arg error_cor} must {rule}.", x = shown), call)
  }
  refuse(is.na(x), "have no missing values")
  refuse(abs(x) > 1, "lie between -1 and 1")
  refuse(abs(x - t(x)) > 0.005 + 1e-12, "be symmetric")
  (x + t(x)) / 2
}

# Cuts the matrix down to `rows`, whose last is the outcome's or `NA`, and checks that it is
# definite.
cut_error_cor <- function(matrix, rows, labels, call) {
  size <- length(rows) - is.na(rows[[length(rows)]])
  rows <- rows[seq_len(size)]
  cut <- if (is.null(matrix)) diag(size) else matrix[rows, rows, drop = FALSE]
  dimnames(cut) <- rep(list(labels[seq_len(size)]), 2L)
  if (is.null(matrix) || min(eigen(cut, TRUE, only.values = TRUE)$values) > 1e-10) {
    return(cut)
  }
  parts <- eigen(cut, symmetric = TRUE)
  loading <- abs(parts$vectors[, size])
  loading <- loading / max(loading)
  abort_error_cor(
    c(
      "{.arg error_cor} must be positive definite.",
      x = "Its least eigenvalue is {signif(round(parts$values[[size]], 12), 2)}, mostly owing to
           {.val {few(rownames(cut)[loading >= 0.5])}}.",
      i = "Rounding, or estimating each pair from different SNPs, can cause this."
    ),
    call
  )
}
