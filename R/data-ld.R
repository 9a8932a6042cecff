# The field `ld`: blocks of signed correlations, named by the SNPs' labels.

# Gives the record the status that the LD now has.
settle_ld <- function(data) {
  ld <- .subset2(data, "ld")
  if (is.null(ld)) {
    return(data)
  }
  r2 <- greatest_r2(ld)
  data$record[c("ld", "r2")] <- list(if (r2 > independent_r2) "kept" else "independent", r2)
  data
}

greatest_r2 <- function(blocks) {
  max(0, vapply(blocks, function(r) max(0, r[lower.tri(r)]^2), 0))
}

# The data with this LD, which answers any doubt of their independence.
with_ld <- function(data, blocks) {
  data["ld"] <- list(blocks)
  index_data(withdraw_notes(data, c("positions", "unkept_ld")))
}

ld_blocks <- function(ld) {
  if (is.list(ld) && !is.data.frame(ld)) ld else list(ld)
}

# It changes with any name, and with any SNP's sign.
ld_mark <- function(ld) {
  if (length(ld) > 0L) {
    unlist(lapply(unname(ld_blocks(ld)), function(r) if (is.numeric(r)) colSums(cbind(r)) else r))
  }
}

cut_ld <- function(ld, labels) {
  blocks <- lapply(ld, function(block) {
    kept <- rownames(block) %in% labels
    if (all(kept)) block else block[kept, kept, drop = FALSE]
  })
  blocks[lengths(blocks) > 0L]
}

rename_ld <- function(ld, from, to) {
  if (identical(from, to)) {
    return(ld)
  }
  lapply(ld, function(r) `dimnames<-`(r, rep(list(to[match(rownames(r), from)]), 2L)))
}

recode_ld <- function(ld, sign, labels) {
  lapply(ld, function(r) r * tcrossprod(sign[match(rownames(r), labels)]))
}

# The data with LD that was assigned by hand. It may cover only some of the SNPs, and may have the
# `former` labels that they had before a renaming.
adopt_ld <- function(data, ld, former, call) {
  labels <- snp_labels(data)
  blocks <- lapply(ld_blocks(ld), as_ld_square, call)
  names <- unlist(lapply(blocks, rownames))
  if (!any(names %in% c(labels, former, data$dropped$snp))) {
    return(with_ld(data, as_ld_blocks(blocks, data, call)))
  }
  if (sum(former %in% names) <= sum(labels %in% names)) former <- labels
  blocks <- lapply(rename_ld(cut_ld(blocks, former), former, labels), as_ld_values, call)
  with_ld(data, blocks)
}

# Refuses a peer's object of correlated SNPs.
check_independent <- function(ld, call) {
  r2 <- if (!is.null(ld)) max(ld[row(ld) != col(ld)]^2, 0, na.rm = TRUE)
  if (isTRUE(r2 > independent_r2)) {
    abort_srivw(
      c(
        "The SNPs must be independent.",
        x = "This object's {.field correlation} is LD between SNPs; r2 reaches {signif(r2, 2)}.",
        i = "Ignoring LD would make the standard errors too small. Pass it through
             {.fn mvmr_decorrelate} first."
      ),
      "correlated_snps", call
    )
  }
}
