# A PLINK reference panel: its .bed, .bim and .fam files.

#' Open a panel and read its samples
#'
#' @param reference `<any>` The argument's value: a prefix, or the path of one of the files.
#' @param call `<environment>` The user's call.
#' @return A source for the .bim file, as from `open_gwas()`, with the path `bed` and each sample's
#'   `founder` and `male` flags.
#' @noRd
open_panel <- function(reference, call) {
  check_string(reference, "reference", call)
  if (!file.exists(paste0(reference, ".bed"))) reference <- sub("[.](bed|bim|fam)$", "", reference)
  files <- paste0(reference, c(".bed", ".bim", ".fam"))
  if (!all(file.exists(files))) {
    abort_srivw(
      c(
        "{.arg reference} must be the prefix of a PLINK .bed, .bim and .fam set.",
        x = "Can't find {.file {files[!file.exists(files)]}}."
      ),
      "panel", call
    )
  }
  check_bed_start(files[[1L]], call)
  table <- open_panel_table(files[[2L]], 6L, call)
  check_ungrouped(table$sample[, 4L], table$file, call)
  roles <- c(snp = 2L, chr = 1L, pos = 4L, effect_allele = 5L, other_allele = 6L)
  panel <- list(
    label = "the panel", table = table, header = table$header, dec = table$dec,
    plan = list(roles = roles), bed = files[[1L]]
  )
  list2env(c(panel, read_samples(files[[3L]], call)), parent = emptyenv())
}

#' Check that a .bed file is variant-major
#'
#' @param file `<string>` Its path.
#' @param call `<environment>` The user's call.
#' @noRd
check_bed_start <- function(file, call) {
  readable <- !dir.exists(file) && file.access(file, 4L) == 0L
  start <- if (readable) paste(readBin(normalizePath(file), "raw", 3L), collapse = "")
  if (identical(start, "6c1b00")) {
    abort_file(
      file, c(x = "It is in the old sample-major order.", i = "Run PLINK's {.code --make-bed}."),
      call, "panel"
    )
  }
  if (!identical(start, "6c1b01")) {
    abort_file(file, c(x = "It does not start as a PLINK .bed file does."), call, "panel")
  }
}

#' Open a .bim or .fam file
#'
#' @param file `<string>` Its path.
#' @param most `<number>` The most columns that it may have.
#' @param call `<environment>` The user's call.
#' @noRd
open_panel_table <- function(file, most, call) {
  table <- open_table(file, call)
  width <- max(which(colSums(table$sample != "") > 0L), 0L)
  if (table$kind != "text" || width < 6L || width > most) {
    abort_file(file, c(x = "It must be text with six columns, but has {width}."), call, "panel")
  }
  table
}

#' Read which samples are founders, and which are male
#'
#' @param file `<string>` The .fam file.
#' @param call `<environment>` The user's call.
#' @noRd
read_samples <- function(file, call) {
  fam <- read_columns(open_panel_table(file, Inf, call), 2:5, call, text = 2:5)
  fam <- take_rows(fam, rowSums(!is.na(fam)) > 0L)
  is_code <- function(x, pattern) grepl(pattern, trim_text(x))
  unknown <- function(parent) is.na(parent) | is_code(parent, "^0([.,]0*)?$")
  founder <- unknown(fam[[2L]]) & unknown(fam[[3L]])
  if (!any(founder)) {
    abort_file(
      file, c(x = "It has no founders, whose parents are both 0. LD is estimated among those."),
      call, "panel"
    )
  }
  list(founder = founder, male = is_code(fam[[4L]], "^(1([.,]0*)?|[Mm])$"))
}

#' Read the variants of a panel that have one of some keys, and check the size of its .bed file
#'
#' @param panel `<environment>` From `open_panel()`.
#' @param keys `<numeric>` As in `read_part()`.
#' @param call `<environment>` The user's call.
#' @return A standard frame, with each variant's `record` number.
#' @noRd
read_panel <- function(panel, keys, call) {
  on.exit(close_gwas(panel))
  part <- sieve_file(panel, keys, list(), call)
  whole <- length(part$raw[[1L]]) == length(part$kept)
  frame <- if (whole) standard_frame(part$raw, panel, call, part$kept)
  if (NROW(frame) != length(part$kept)) {
    abort_file(panel$table$file, c(x = "It has lines that are not variants."), call, "panel")
  }
  samples <- length(panel$founder)
  expected <- 3 + ceiling(samples / 4) * panel$rows
  if (file.size(panel$bed) != expected) {
    abort_file(
      panel$bed,
      c(
        x = "It has {format_count(file.size(panel$bed))} bytes, but the {format_count(samples)}
             samples in the .fam file and the {format_count(panel$rows)} variants in the .bim file
             need {format_count(expected)}.",
        i = "One of the three files is truncated, or they are not from one set."
      ),
      call, "panel"
    )
  }
  frame$record <- as.integer(part$kept)
  take_rows(frame, !is.na(frame$pos) & !is.na(frame$chr))
}

#' Each sample's number of copies of a chromosome, or 0 if it does not count
#'
#' @param panel `<environment>` From `open_panel()`.
#' @param chr `<string>` The chromosome.
#' @noRd
panel_copies <- function(panel, chr) {
  copies <- switch(chr,
    X = 2L - panel$male,
    Y = as.integer(panel$male),
    2L
  )
  copies * panel$founder
}

#' Find candidates in a panel
#'
#' By ID, as PLINK does, with alleles and position to choose where the panel repeats one. By
#' position and alleles only where one side has no name for the variant.
#'
#' @param x `<data.frame>` The candidates' standard columns.
#' @param bim `<data.frame>` From `read_panel()`.
#' @param panel `<environment>` From `open_panel()`.
#' @param call `<environment>` The user's call.
#' @return Each candidate's row in `bim`, or `NA`.
#' @noRd
match_panel <- function(x, bim, panel, call) {
  own <- seq_len(nrow(x))
  both <- function(name) c(x[[name]], bim[[name]])
  find <- function(id, among = TRUE) {
    match(id[own], replace(id[nrow(x) + seq_len(nrow(bim))], !among, NA), incomparables = NA)
  }
  snp <- both("snp")
  found <- find(snp)
  site <- site_id(both("chr"), both("pos"))
  class <- allele_class(both("effect_allele"), both("other_allele"), ordered = FALSE)
  if (anyDuplicated(bim$snp, incomparables = NA)) {
    for (detail in list(site, class, pair_id(site, class))) {
      better <- find(pair_id(snp, detail))
      found[!is.na(better)] <- better[!is.na(better)]
    }
  }
  check_same_variants(x, bim, found, class, panel, call)
  if (anyNA(found) && !isTRUE(mean(site[own] == site[nrow(x) + found], na.rm = TRUE) <= 0.5)) {
    variant <- pair_id(site, class)
    unnamed <- core_id_kinds(snp) < 2L
    by_site <- ifelse(unnamed[own], find(variant), find(variant, unnamed[-own]))
    # A handful of matches among many are chance: the builds differ.
    tried <- is.na(found) & (unnamed[own] | all(unnamed[-own]))
    if (sum(tried) < 40L || mean(!is.na(by_site[tried])) >= 0.05) {
      found[is.na(found)] <- by_site[is.na(found)]
    }
  }
  if (nrow(x) >= 5L && all(is.na(found))) abort_foreign_panel(x, panel, call)
  found
}

#' Refuse a panel whose IDs lie on other chromosomes, and warn of one with other alleles
#'
#' @param found `<integer>` Each candidate's row in `bim`, or `NA`.
#' @param class `<numeric>` The classes of the candidates, then of the panel's variants.
#' @inheritParams match_panel
#' @noRd
check_same_variants <- function(x, bim, found, class, panel, call) {
  mostly <- function(differs) sum(!is.na(differs)) >= 20L && mean(differs, na.rm = TRUE) > 0.5
  if (mostly(x$chr != bim$chr[found] & x$chr != "0" & bim$chr[found] != "XY")) {
    abort_srivw(
      c(
        "The panel does not match the GWAS.",
        x = "{.file {panel$table$file}} puts most of the SNPs on other chromosomes."
      ),
      "panel", call
    )
  }
  class[class > 4] <- NA
  if (mostly(class[seq_along(found)] != class[length(found) + found])) {
    warn_srivw(
      c(
        "{.file {panel$table$file}} has other alleles for most of the SNPs.",
        i = "They are matched by ID, as PLINK does. Check that this is the right panel."
      ),
      "panel"
    )
  }
}

#' Refuse a panel that has none of the candidates
#'
#' @inheritParams match_panel
#' @noRd
abort_foreign_panel <- function(x, panel, call) {
  first <- new_frame(lapply(panel$plan$roles, function(column) panel$table$sample[, column]))
  sides <- list(list(label = "The GWAS", head = x), list(label = "The panel", head = first))
  abort_lines(
    c(
      "The panel has none of the candidate SNPs.",
      x = "Its IDs are of another kind, or its positions are on another genome build.",
      as_bullets("i", sample_ids(sides))
    ),
    "panel", call
  )
}
