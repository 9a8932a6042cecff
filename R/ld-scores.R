#' LD scores from a reference panel
#'
#' A SNP's score is the sum of its squared correlations with the panel's common variants nearby,
#' itself included. [gwas_error_cor()] uses scores to tell shared errors from shared genetics, and
#' [mvmr_prepare()] computes them when it needs them.
#'
#' Each r-squared is made unbiased, as `r^2 - (1 - r^2) / (n - 2)` for the `n` founders called at
#' both variants. Common means a minor allele frequency of at least 0.01. The panel should hold the
#' whole genome, not only the SNPs of `x`. It is streamed, so its size costs time and little memory.
#' A SNP that the panel lacks, or that does not vary in it, gets `NA`, with a warning of class
#' `srivw_warning_absent`. Up to 2 million SNPs can be given.
#'
#' @param x `<data.frame | mvmr_data>` The SNPs, as from [gwas_read()]. It needs `snp`, or else
#'   `chr`, `pos` and the alleles.
#' @inheritParams gwas_ld
#' @param kb `<number>` The greatest distance, in kilobases, of the variants that count.
#' @return A number for each row of `x`.
#' @examples
#' folder <- system.file("extdata", "drug-target", package = "srivw")
#' protein <- gwas_read(file.path(folder, "protein_a.tsv.gz"))
#' summary(gwas_ld_scores(protein[protein$chr == "1", ], file.path(folder, "panel")))
#' @export
gwas_ld_scores <- function(x, reference, kb = 1000, threads = getOption("srivw.threads", 1)) {
  call <- environment()
  check_number(kb, "kb", call, 0.001)
  x <- as_variants(x, max_part_rows, call)
  panel <- load_panel(reference, wanted_rows(frame_keys(x), sites = TRUE), threads, call)
  scores <- panel_scores(panel, match_panel(x, panel$bim, panel, call), kb, call)
  warn_unmeasured(candidate_labels(x)[is.na(scores)], "LD score")
  scores
}

common_frequency <- 0.01

panel_scores <- function(panel, found, kb, call) {
  chromosome_values(panel, found, call, function(at, chromosome) {
    core_ld_scores(
      chromosome, chromosome$sites, chromosome_sites(panel, chromosome), kb * 1000 * (1 + 1e-13),
      common_frequency, panel$threads
    )
  })
}

# More SNPs than the panel's scores get, since these cost nothing to compute.
score_sample_size <- 200000L

# Where `mvmr_prepare()` gets scores from: a table, TRUE for the panel, or NULL for nowhere.
open_scores <- function(ld_scores, panel, call) {
  if (is.null(ld_scores)) {
    return(if (!is.null(panel)) TRUE)
  }
  if (!isFALSE(ld_scores)) as_score_table(ld_scores, call)
}

# The keys of the SNPs to regress on. No cut on p-values may have shaped that sample.
score_keys <- function(scores, samples) {
  if (isTRUE(scores)) {
    return(c(samples$uncut, samples$null)$first)
  }
  if (!is.null(scores)) frame_keys(scores)
}

# A user's scores: a frame of `snp`, `chr`, `pos` and `score`, in the order given.
as_score_table <- function(x, call) {
  if (is.numeric(x) && !is.null(names(x))) x <- data.frame(SNP = names(x), L2 = unname(x))
  if (is.data.frame(x)) {
    table <- score_columns(names(x), function(columns) as.list(x)[columns], "ld_scores", call)
  } else if (is_paths(x)) {
    table <- bind_frames(lapply(unlist(lapply(x, find_score_files, call)), read_score_file, call))
  } else {
    rule <- "a folder or files of LDSC's scores, a data frame, scores named by SNP, or FALSE"
    abort_argument(x, "ld_scores", rule, call)
  }
  table <- take_rows(table, is.finite(table$score) & !duplicated(table$snp, incomparables = NA))
  key <- first_keys(table)
  take_rows(table, sort(utils::head(order(key, na.last = NA), score_sample_size)))
}

# A file, or those in a folder or with a prefix, as LDSC's --ref-ld-chr takes them.
find_score_files <- function(path, call) {
  if (file.exists(path) && !dir.exists(path)) {
    return(path)
  }
  folder <- if (dir.exists(path)) path else dirname(path)
  names <- list.files(folder, "[.]l2[.]ldscore([.](gz|bz2))?$")
  if (!dir.exists(path)) names <- names[startsWith(names, basename(path))]
  if (length(names) == 0L) {
    abort_file(path, c(x = "There is no {.file .l2.ldscore.gz} file of LD scores there."), call)
  }
  file.path(folder, sort(names, method = "radix"))
}

read_score_file <- function(file, call) {
  table <- open_table(file, call)
  read <- function(columns) {
    cells <- as.list(read_columns(table, sort(columns), call))[rank(columns)]
    cells[[1L]] <- as_numbers(cells[[1L]], table$header[[columns[[1L]]]], table, call)
    cells
  }
  score_columns(table$header, read, file, call)
}

# Of the many scores in a partitioned file, `baseL2` is over all variants.
score_columns <- function(header, read, label, call) {
  find <- function(...) c(stats::na.omit(match(c(...), loose_key(header))), NA)[[1L]]
  columns <- c(
    score = find("l2", "basel2", "ld_score", "ldscore"), snp = find("snp", "rsid"),
    chr = find("chr"), pos = find("bp", "pos")
  )
  if (anyNA(columns[c("score", "snp")])) {
    abort_srivw(
      c(
        "LD scores need the columns {.field SNP} and {.field L2}.",
        x = "{.val {label}} has {.field {few(header)}}."
      ),
      "columns", call
    )
  }
  columns <- columns[!is.na(columns)]
  cells <- stats::setNames(read(unname(columns)), names(columns))
  check_numeric(cells$score, header[[columns[["score"]]]], call)
  variants <- standard_variants(cells[-1L], if (!is.null(cells$pos)) parse_numbers(cells$pos)$value)
  new_frame(c(variants[c("snp", "chr", "pos")], list(score = as.double(cells$score))))
}
