# Data made from an `mvmr_data`, which may have been edited by hand or saved in an older format.

# Describes its traits, for the door.
mvmr_data_traits <- function(x, call) {
  if (!is.list(x)) abort_layout(x, call)
  check_format_version(x[["format_version"]], call)
  traits <- field_traits(x, call)
  source <- x[["error_cor_source"]]
  cor <- traits$error_cor
  if (identical(source, "identity") && is.matrix(cor) && identical(unname(cor), diag(nrow(cor)))) {
    traits$error_cor <- NULL
  } else if (is.matrix(cor) && nrow(cor) > ncol(x) && identical(rownames(cor), colnames(cor))) {
    traits$error_cor <- without_former_exposures(cor, x)
  }
  if (identical(source, "estimated")) traits$error_cor_source <- source
  traits$data <- x
  traits
}

# The row of an exposure that was dropped by hand must not pass for the outcome's.
without_former_exposures <- function(cor, data) {
  former <- attr(data, "exposures")
  if (is.null(former)) former <- rownames(cor)
  gone <- which(rownames(cor) %in% setdiff(former, c(colnames(data), data[["outcome"]])))
  if (length(gone) > 0L && all(colnames(data) %in% former)) cor[-gone, -gone, drop = FALSE] else cor
}

# Data whose fields agree with each other, in today's format. Values are not looked at, and no row
# is dropped, so that positions mean what they did.
aligned_data <- function(data, call) {
  if (is_checked(data)) data else assemble_data(mvmr_data_traits(data, call), list(), call)$data
}

# Carries the history, class and extra fields of `old` over to `data`, which has all its rows.
inherit_data <- function(data, old) {
  if (is.data.frame(old[["dropped"]])) data$dropped <- old$dropped
  new <- old
  new[names(data)] <- unclass(data)
  attr(new, "exposures") <- colnames(data)
  variants <- old[["variants"]]
  if (old$format_version < 2L && is.data.frame(old[["log"]])) {
    kept <- old$log[old$log$status == "kept", ]
    variants <- new_variants(kept[c("chr", "pos", "effect_allele", "other_allele")], kept$snp)
  }
  new$variants <- find_variants(variants, data)
  new$ld <- cut_ld(old[["ld"]], snp_labels(data))
  new
}

# The rows of `variants` for these data: by ID, or else as they stand. `NULL` if neither fits.
find_variants <- function(variants, data) {
  if (!is.data.frame(variants)) {
    return(NULL)
  }
  rows <- match(data$snp, row_ids(variants))
  if (length(rows) > 0L && !anyNA(rows)) variants <- variants[rows, , drop = FALSE]
  if (nrow(variants) == nrow(data)) new_variants(variants, data$snp)
}

# The record of selection for `data`, which has all the traits of `old`, in order.
inherit_selection <- function(data, old) {
  if (old$format_version < 2L) stored_selection(data) else mend_selection(data)
}

# The same, for `data` with the exposures `ex` of `old`. `rows` has each trait of `old` in `cor`.
pick_selection <- function(data, old, ex, cor, rows, call) {
  if (is.null(old[["selection"]]) && is.null(old[["log"]])) {
    return(NULL)
  }
  old <- aligned_data(old, call)
  # The exposures that are left out still shape the correction, so a new matrix counts for them too.
  covered <- rows[!is.na(rows)]
  if (!is.null(cor$matrix) && !anyNA(rows[seq_len(ncol(old))])) {
    old$error_cor <- cor$matrix[covered, covered, drop = FALSE]
    old$selection <- carry_selection(old, old, TRUE, TRUE)
  }
  carry_selection(old, data, TRUE, ex)
}
