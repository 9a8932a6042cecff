#' Data as a table of SNPs
#'
#' An [mvmr_data] has a row for each SNP and a column for each exposure. `d[rows, exposures]`,
#' [subset()], [split()], [head()] and [tail()] give an `mvmr_data` again, with its error
#' correlation, alleles, LD and record of selection cut to match. The SNPs left out are listed in
#' `$dropped`. With one index, as in `d["snp"]`, and for `names()` and `length()`, it is still a
#' list of fields.
#'
#' `as.data.frame()` gives a wide table that [as_mvmr_data()] and [mvmr_read()] read back, given the
#' `outcome`. The error correlation is not in it: save `d$error_cor` beside it. Nor can it hold LD
#' or a record of selection. A column `not_exported` then names those, and reading it back says what
#' was lost. [saveRDS()] keeps everything.
#'
#' @param x `<mvmr_data>` The data.
#' @param i `<numeric | logical | character>` SNPs, by position or ID. None may be repeated.
#' @param j `<numeric | logical | character>` Exposures, by position or name.
#' @param subset `<expression>` A condition on the columns of `as.data.frame(x)`; `NA` is false.
#' @param select `<expression>` Exposures, as in [subset()].
#' @param drop,row.names,optional `<any>` Only `row.names` is used, as in [as.data.frame()].
#' @param ... Must be empty, except for `as.data.frame()`, which ignores it.
#' @return An [mvmr_data]. For `as.data.frame()`, a data frame of `snp`, any of `chr`, `pos`,
#'   `effect_allele`, `other_allele` and `eaf`, then `_beta` and `_se` for each exposure and last
#'   for the outcome.
#' @name mvmr_data-table
#' @examples
#' lipids <- mvmr_example()
#' dim(lipids)
#' lipids[1:100, c("LDL", "TG")]
#' subset(lipids, abs(LDL_beta / LDL_se) > 5)
#' head(as.data.frame(lipids))
#'
#' # Refit without the outliers.
#' fit <- mvmr_srivw(lipids)
#' mvmr_srivw(lipids[!mvmr_residuals(fit)$outlier, ])
NULL

#' @rdname mvmr_data-table
#' @export
`[.mvmr_data` <- function(x, i, j, ..., drop = FALSE) {
  indices <- nargs() - 1L - !missing(drop)
  if (indices < 2L) {
    return(if (missing(i)) x else unclass(x)[i])
  }
  call <- environment()
  if (indices > 2L) abort_srivw("The data have two dimensions: SNPs and exposures.", "pick", call)
  x <- aligned_data(x, call)
  if (!missing(j)) {
    x <- take_exposures(x, find_positions(j, ncol(x), colnames(x), "exposure", call), call)
  }
  if (missing(i)) x else take_snps(x, find_positions(i, nrow(x), snp_labels(x), row_noun(x), call))
}

#' @rdname mvmr_data-table
#' @export
dim.mvmr_data <- function(x) {
  effects <- .subset2(x, "beta_exposure")
  c(NROW(effects), NCOL(effects))
}

#' @rdname mvmr_data-table
#' @export
dimnames.mvmr_data <- function(x) {
  list(.subset2(x, "snp"), colnames(.subset2(x, "beta_exposure")))
}

#' @importFrom utils tail
#' @export
tail.mvmr_data <- function(x, n = 6L, ...) {
  utils::tail.matrix(x, n, keepnums = FALSE)
}

#' @export
split.mvmr_data <- function(x, f, drop = FALSE, ...) {
  lapply(split(seq_len(nrow(x)), f, drop, ...), function(rows) x[rows, ])
}

#' @rdname mvmr_data-table
#' @export
subset.mvmr_data <- function(x, subset, select, ...) {
  call <- environment()
  check_dots(list(...), character(), call)
  rows <- exposures <- TRUE
  if (!missing(subset)) rows <- eval(substitute(subset), as.data.frame(x), parent.frame())
  if (!is.logical(rows)) abort_argument(rows, "subset", "a logical condition", call)
  if (!missing(select)) {
    positions <- stats::setNames(as.list(seq_len(ncol(x))), colnames(x))
    exposures <- eval(substitute(select), positions, parent.frame())
  }
  x[rows & !is.na(rows), exposures]
}

# nolint start: object_name_linter. The names are base R's.

#' @rdname mvmr_data-table
#' @export
as.data.frame.mvmr_data <- function(x, row.names = NULL, optional = FALSE, ...) {
  x <- aligned_data(x, environment())
  exposures <- lapply(seq_len(ncol(x)), function(j) list(x$beta_exposure[, j], x$se_exposure[, j]))
  effects <- c(unlist(exposures, recursive = FALSE), list(x$beta_outcome, x$se_outcome))
  names(effects) <- paste0(rep(c(colnames(x), x$outcome), each = 2L), c("_beta", "_se"))
  lost <- intersect(c("ld", "selection"), names(x))
  columns <- c(
    list(snp = x$snp), x[["variants"]], lapply(effects, unname),
    list(not_exported = if (length(lost) > 0L) rep(paste(lost, collapse = "+"), nrow(x)))
  )
  as.data.frame(list2DF(Filter(Negate(is.null), columns)), row.names = row.names)
}

# nolint end

# An index as positions. R's own rules would recycle it, or give rows of NA, without a word.
find_positions <- function(index, count, names, noun, call) {
  refuse <- function(problem) {
    abort_srivw(c("Can't pick these {noun}s.", x = problem), "pick", call, .envir = parent.frame())
  }
  if (is.factor(index)) index <- as.character(index)
  problem <- index_problem(index, count)
  if (!is.null(problem)) refuse(problem)
  positions <- if (is.character(index)) match(index, names) else c(index, logical())
  absent <- is.na(positions) | (!is.logical(positions) & abs(positions) > count)
  if (any(absent)) refuse("There is no {.val {few(unname(index[absent]))}}.")
  positions <- if (count > 0L) seq_len(count)[positions] else integer()
  if (anyDuplicated(positions)) {
    refuse("{.val {names[positions[anyDuplicated(positions)]]}} is picked twice.")
  }
  positions
}

index_problem <- function(index, count) {
  plain <- mode(index) %in% c("NULL", "logical", "numeric", "character")
  if (!all(plain, NCOL(index) <= 1L) || anyNA(index)) {
    "The index must be a vector without missing values."
  } else if (is.logical(index) && !length(index) %in% c(1L, count)) {
    sprintf("The index has %d values, and there are %d.", length(index), count)
  } else if (is.numeric(index) && all(c(-1, 1) %in% sign(index))) {
    "The index mixes positive and negative positions."
  }
}

# The data with only these exposures, in this order.
take_exposures <- function(data, exposures, call) {
  if (length(exposures) == 0L) abort_srivw("At least one exposure must stay.", "pick", call)
  if (identical(exposures, seq_len(ncol(data)))) {
    return(data)
  }
  new <- data
  new$beta_exposure <- data$beta_exposure[, exposures, drop = FALSE]
  new$se_exposure <- data$se_exposure[, exposures, drop = FALSE]
  traits <- c(exposures, if (nrow(data$error_cor) > ncol(data)) ncol(data) + 1L)
  new$error_cor <- data$error_cor[traits, traits, drop = FALSE]
  new$selection <- carry_selection(data, new, TRUE, exposures)
  structure(new, exposures = colnames(new), truth = NULL)
}

# The data with only these rows, in this order. The others go to `dropped`, each with its `reason`.
take_snps <- function(data, rows, reason = subset_reason) {
  input <- input_rows(data)
  gone <- which(tabulate(rows, length(input)) == 0L)
  new <- unclass(data) # Spares each `$` a search for methods.
  new$dropped <- new_dropped(
    c(new$dropped$snp, if (is.null(new$snp)) rep(NA_character_, length(gone)) else new$snp[gone]),
    c(new$dropped$row, input[gone]), c(new$dropped$reason, rep_len(reason, length(gone)))
  )
  if (is.unsorted(input[rows])) attr(new$dropped, "kept") <- input[rows]
  new$beta_exposure <- new$beta_exposure[rows, , drop = FALSE]
  new$se_exposure <- new$se_exposure[rows, , drop = FALSE]
  new$beta_outcome <- new$beta_outcome[rows]
  new$se_outcome <- new$se_outcome[rows]
  new["snp"] <- list(new$snp[rows])
  for (field in c("variants", "components")) {
    if (is.data.frame(new[[field]])) new[[field]] <- new[[field]][rows, , drop = FALSE]
  }
  new$ld <- cut_ld(new[["ld"]], snp_labels(new))
  new$selection <- carry_selection(data, new, rows, TRUE)
  class(new) <- class(data)
  new
}

# Blocks of LD with only the SNPs that have these labels.
cut_ld <- function(ld, snp) {
  if (is.null(ld)) {
    return(NULL)
  }
  blocks <- lapply(if (is.matrix(ld)) list(ld) else ld, function(block) {
    kept <- rownames(block) %in% snp
    if (all(kept)) block else block[kept, kept, drop = FALSE]
  })
  blocks[lengths(blocks) > 0L]
}
