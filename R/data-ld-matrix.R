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
  blocks <- name_ld_blocks(lapply(ld_blocks(ld), as_ld_square, call), data, call)
  lapply(blocks[lengths(blocks) > 0L], as_ld_values, call)
}

as_ld_square <- function(x, call) {
  as_square(x, "ld", match_ld_names, call)
}

as_ld_values <- function(r, call) {
  check_block_size(sum(utils::head(r, 1L) != 0, na.rm = TRUE), call)
  advice <- "Leave out SNPs that the panel lacks or that do not vary in it, as with
             {.code data[!is.na(diag(ld)), ]}."
  as_correlation(r, "ld", rep(ld_rounding, 3L), call, advice)
}

check_block_size <- function(size, call) {
  if (size > max_block_snps) {
    abort_srivw(
      c(
        "A block of LD has {format_count(size)} SNPs, over the limit of
         {format_count(max_block_snps)}.",
        i = "Take a shorter region, or thin it, as with {.code clump_r2 = 0.95}. Give separate
             regions as a list of matrices."
      ),
      "limit", call
    )
  }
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
  blocks <- Map(function(r, rows) {
    r <- r[within[rows], within[rows], drop = FALSE]
    structure(r, dimnames = list(labels[rows], labels[rows]))
  }, blocks, split(seq_along(at), factor(block, seq_along(blocks))))
  if (is.null(sign)) blocks else recode_ld(blocks, sign, labels)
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
  sign <- allele_agreement(own$effect_allele, own$other_allele, allele("\\1"), allele("\\2"), TRUE)
  if (anyNA(sign)) {
    abort_ld("The data have other alleles than {.val {few(names[rows][is.na(sign)])}}.", call)
  }
  replace(rep(1, length(snp)), rows, sign)
}
