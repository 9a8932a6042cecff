# LD matrices as users have them, to checked blocks that are named by SNP.

# Decomposing a block takes time with the cube of its size.
max_block_snps <- 3000L
# Tables are often printed to two decimals.
ld_rounding <- 0.011

abort_ld <- function(message, call) {
  abort_srivw(message, "ld", call, .envir = parent.frame())
}

# A list of independent blocks that cover the data's SNPs, named by `snp_labels()`.
as_ld_blocks <- function(ld, data, call) {
  several <- is.list(ld) && !is.data.frame(ld)
  blocks <- lapply(if (several) ld else list(ld), as_ld_square, call = call)
  blocks <- lapply(name_ld_blocks(blocks, data, call), check_ld_values, call = call)
  blocks[lengths(blocks) > 0L]
}

as_ld_square <- function(x, call) {
  if (rlang::is_string(x)) x <- read_error_cor(x, call)
  if (is.data.frame(x)) x <- ld_frame_to_matrix(x, call)
  if (inherits(x, "Matrix")) x <- as.matrix(x)
  if (!is.matrix(x) || !is.numeric(x)) {
    abort_argument(x, "ld", "a numeric matrix, a data frame, a file, or a list of those", call)
  }
  if (nrow(x) != ncol(x) || nrow(x) == 0L) {
    abort_ld("{.arg ld} must be square, but it is {nrow(x)} x {ncol(x)}.", call)
  }
  ids <- Filter(function(names) !all(is_placeholder(names)), dimnames(x))
  if (length(ids) == 2L && !identical(ids[[1L]], ids[[2L]])) {
    columns <- match_ld_names(ids[[1L]], ids[[2L]])
    if (anyNA(columns)) {
      abort_ld(
        c(
          "The rows and columns of {.arg ld} must be for the same SNPs.",
          x = "There is no column for {.val {few(ids[[1L]][is.na(columns)])}}."
        ),
        call
      )
    }
    x <- x[, columns, drop = FALSE]
  }
  # Names such as 1, 2, 3 say nothing, unless they are the data's too.
  names <- c(ids, Filter(Negate(is.null), dimnames(x)), list(NULL))[[1L]]
  matrix(as.double(x), nrow(x), dimnames = list(names, names))
}

# The first column may hold the IDs.
ld_frame_to_matrix <- function(x, call) {
  labelled <- length(x) == nrow(x) + 1L
  columns <- setdiff(seq_along(x), if (labelled) 1L)
  matrix <- numeric_matrix(x, columns, "ld", call)
  dimnames(matrix) <- list(if (labelled) as.character(x[[1L]]) else row_ids(x), names(x)[columns])
  matrix
}

# Names may end in alleles, as in rs1_A_G, or have been through make.names() or a change of case.
match_ld_names <- function(snp, names) {
  at <- match(snp, names)
  if (anyNA(at)) at[is.na(at)] <- match(snp[is.na(at)], sub(allele_suffix, "", names))
  loose <- function(x) tolower(make.names(x))
  if (anyNA(at)) at[is.na(at)] <- match(loose(snp[is.na(at)]), loose(names))
  replace(at, duplicated(at), NA)
}

allele_suffix <- "_([ACGTID]+)_([ACGTID]+)$"

# Cuts the blocks down to the data's SNPs: by name, or else by position.
name_ld_blocks <- function(blocks, data, call) {
  labels <- snp_labels(data)
  names <- unlist(lapply(blocks, rownames), use.names = FALSE)
  sizes <- vapply(blocks, nrow, 0L)
  named <- length(names) == sum(sizes) &&
    (all(labels %in% names) || (!is.null(data$snp) && !all(is_placeholder(names))))
  at <- if (named) find_in_ld(labels, names, call) else positions_in_ld(sum(sizes), data, call)
  sign <- if (named) suffix_signs(names[at], labels, data[["variants"]], call)
  block <- rep(seq_along(blocks), sizes)[at]
  within <- sequence(sizes)[at]
  Map(function(r, rows) {
    r <- r[within[rows], within[rows], drop = FALSE]
    dimnames(r) <- list(labels[rows], labels[rows])
    if (is.null(sign)) r else r * tcrossprod(sign[rows])
  }, blocks, split(seq_along(at), factor(block, seq_along(blocks))))
}

find_in_ld <- function(snp, names, call) {
  at <- match_ld_names(unique(snp), names)[match(snp, unique(snp))]
  if (anyNA(at)) {
    abort_ld(
      c(
        "{.arg ld} must have a row for each SNP of the data.",
        x = "It lacks {sum(is.na(at))} of {length(at)}: {.val {few(snp[is.na(at)])}}.",
        i = "Its own names are {.val {few(names, 3L)}}."
      ),
      call
    )
  }
  repeated <- intersect(names[at], names[duplicated(names)])
  if (length(repeated) > 0L) abort_ld("{.arg ld} has {.val {few(repeated)}} twice.", call)
  at
}

# A matrix without names follows the data, or the input that they were cut from.
positions_in_ld <- function(size, data, call) {
  if (size == nrow(data)) {
    return(seq_len(size))
  }
  if (size != nrow(data) + NROW(data$dropped)) {
    abort_ld(
      c(
        "{.arg ld} must have a row for each SNP of the data.",
        x = "It has {size} row{?s}, and there {?is/are} {nrow(data)} SNP{?s}.",
        i = "If both name their SNPs, the matrix may hold others too."
      ),
      call
    )
  }
  input_rows(data)
}

# Turns a matrix whose names end in its alleles to the data's; NULL if there is nothing to turn.
suffix_signs <- function(names, snp, variants, call) {
  rows <- which(names != snp & grepl(allele_suffix, names))
  if (length(rows) == 0L) {
    return(NULL)
  }
  if (is.null(variants$effect_allele)) {
    inform_srivw(
      "The names of the LD matrix end in alleles, but the data have none. Its signs are taken to be
       for the data's effect alleles.",
      "ld"
    )
    return(NULL)
  }
  allele <- function(which) sub(paste0(".*", allele_suffix), which, names[rows])
  own <- take_rows(variants, rows)
  sign <- letter_signs(own$effect_allele, own$other_allele, allele("\\1"), allele("\\2"))
  if (anyNA(sign)) {
    abort_ld("The data have other alleles than {.val {few(names[rows][is.na(sign)])}}.", call)
  }
  replace(rep(1, length(snp)), rows, sign)
}

# As `allele_agreement()`, but a missing effect allele is NA, and I and D go by the others' lengths.
letter_signs <- function(effect, other, first, second) {
  if (is.null(other)) other <- rep(NA_character_, length(effect))
  coded <- function(allele, partner, against) {
    rows <- which(against %in% c("I", "D") & nchar(allele) != nchar(partner))
    replace(allele, rows, ifelse(nchar(allele) > nchar(partner), "I", "D")[rows])
  }
  sign <- allele_agreement(
    coded(effect, other, first), coded(other, effect, first),
    coded(first, second, effect), coded(second, first, effect)
  )
  replace(sign, is.na(effect) | is.na(first) | is.na(second), NA)
}

# The block, exactly symmetric and with a unit diagonal.
check_ld_values <- function(r, call) {
  refuse <- function(where, problem, advice = NULL) {
    cell <- which(where, arr.ind = TRUE)[1L, ]
    scope <- list(snps = rownames(r)[sort(unique(cell))], value = signif(r[rbind(cell)], 3L))
    abort_srivw(
      c("{.arg ld} must be a correlation matrix.", x = problem, i = advice), "ld", call,
      .envir = list2env(scope)
    )
  }
  check_block_size(sum(utils::head(r, 1L) != 0, na.rm = TRUE), call)
  check_ld_complete(r, call)
  off <- abs(diag(r) - 1) > ld_rounding
  if (any(off)) {
    refuse(
      diag(off, nrow(r)) > 0, "Its diagonal has {value} at {.val {snps}}.",
      "{.fn cov2cor} turns a covariance into a correlation."
    )
  }
  large <- abs(r) > 1 + ld_rounding
  if (any(large)) refuse(large, "It has {value} for {.val {snps}}.")
  mirror <- t(r)
  uneven <- abs(r - mirror) > ld_rounding
  if (any(uneven)) refuse(uneven, "It is not symmetric at {.val {snps}}.")
  r <- (r + mirror) / 2
  diag(r) <- 1
  r
}

check_ld_complete <- function(r, call) {
  gaps <- rowSums(!is.finite(r))
  if (any(gaps > 0L)) {
    abort_ld(
      c(
        "{.arg ld} must have no missing values.",
        x = "It has some for {.val {few(rownames(r)[gaps == max(gaps)])}}.",
        i = "Leave out SNPs that the panel lacks or that do not vary in it, as with
             {.code data[!is.na(diag(ld)), ]}."
      ),
      call
    )
  }
}

# Signed r near zero is negative half of the time, so many small values and no negative one mean
# squares. Matrices from a model of decay are the exception, and in those r is at least the product
# along a path, here through each SNP's closest partner.
check_not_squared <- function(r, call) {
  if (min(r) < 0 || sum(r > 0 & r < 0.02) < 10L) {
    return(invisible())
  }
  partner <- max.col(r - diag(nrow(r)), "first")
  path <- r[cbind(seq_along(partner), partner)] * r[partner, ]
  if (any(r < path / 3 & (r > 0 | path > 3 * ld_rounding))) {
    abort_ld(
      c(
        "{.arg ld} must hold signed correlations, but seems to hold their squares.",
        x = "Many of its entries are near zero, and none is negative.",
        i = "Use {.fn gwas_ld}, or PLINK's {.code --r} in place of {.code --r2}."
      ),
      call
    )
  }
}

# Numbers the groups that a logical matrix of links joins.
linked_groups <- function(linked) {
  group <- integer(nrow(linked))
  for (start in seq_along(group)) {
    reached <- if (group[[start]] == 0L) start
    while (length(reached) > 0L) {
      group[reached] <- start
      reached <- which(group == 0L & rowSums(linked[, reached, drop = FALSE]) > 0)
    }
  }
  group
}

# A line for printouts, or NULL.
describe_ld <- function(data) {
  components <- .subset2(data, "components")
  ld <- .subset2(data, "ld")
  if (is.data.frame(components)) {
    blocks <- !duplicated(components$block)
    snps <- sum(components$n_snps[blocks])
    sprintf(
      "LD: removed; the components hold %.0f%% of the variance of %s in %s%s",
      100 * sum(components$eigenvalue) / max(snps, 1L), count_of(snps, "SNP"),
      count_of(sum(blocks), "block"),
      if (isTRUE(attr(components, "selected"))) {
        ". The SNPs were selected in these data, and the winner's curse is not corrected"
      } else {
        ""
      }
    )
  } else if (length(ld) > 0L) {
    sprintf(
      "LD: kept for %s in %s; mvmr_decorrelate() allows for it",
      count_of(sum(vapply(ld, NROW, 0L)), "SNP"), count_of(length(ld), "block")
    )
  }
}
