edit_file <- function(path, edit, read = readLines, write = writeLines) {
  write(edit(read(path)), path)
}

edit_bytes <- function(path, edit) {
  edit_file(path, edit, function(path) readBin(path, "raw", file.size(path)), writeBin)
}

test_that("a truncated or mismatched panel is an error", {
  withr::local_seed(1)
  panel <- simulate_panel(60, 40)
  x <- panel_candidates(panel)
  damage <- function(ending, edit, ..., how = edit_file) {
    prefix <- local_panel(panel)
    how(paste0(prefix, ending), edit)
    expect_refused(gwas_clump(x, prefix), "panel", ...)
  }
  damage(".bed", function(bytes) head(bytes, -1), "602 bytes", "603", how = edit_bytes)
  damage(".bed", function(bytes) c(bytes, bytes), "truncated", how = edit_bytes)
  damage(".bed", function(bytes) replace(bytes, 3, as.raw(0)), "sample-major", how = edit_bytes)
  damage(".bed", function(bytes) rev(bytes), "does not start", how = edit_bytes)
  damage(".bim", function(lines) lines[-1], "59 variants")
  damage(".bim", function(lines) sub("\t0\t", "\t", lines), "six columns")
  damage(".bim", function(lines) sub("rs(.*)000", "rs99\\1", lines), "none of the", "rs991")
  damage(".bim", function(lines) sub("^1", "7", lines), "other chromosomes")
  damage(".bim", function(lines) sub("\trs2\t", '\t"rs2\nb"\t', lines), "not variants")
  damage(".fam", function(lines) lines[1:30], "30 samples")
  damage(".fam", function(lines) lines[-1], "more samples than")
  damage(".fam", function(lines) sub(" 0 0 ", " 8 9 ", lines), "no founders")
  expect_refused(gwas_clump(x, file.path(tempdir(), "none")), "panel", "none.bed")
})

test_that("a panel with other alleles gets a warning, and one on another build an error", {
  withr::local_seed(2)
  panel <- simulate_panel(60, 40)
  prefix <- local_panel(panel)
  x <- panel_candidates(panel)
  expect_warning(
    clumped <- suppressWarnings(
      gwas_clump(transform(x, other_allele = "C"), prefix),
      classes = "srivw_warning_absent"
    ),
    class = "srivw_warning_panel"
  )
  expect_setequal(clumped$status, "absent")
  x$snp <- NA
  x$pos[-1] <- x$pos[-1] + 17L
  expect_refused(gwas_clump(x, prefix), "panel", "genome build")
})

test_that("text files as editors save them give the same clumps", {
  withr::local_seed(3)
  panel <- simulate_panel(60, 41, c("2", "X"))
  x <- panel_candidates(panel)
  expected <- gwas_clump(x, local_panel(panel), r2 = 0.2)
  forms <- list(
    function(lines) text_bytes(lines, "\r\n"),
    function(lines) text_bytes(lines, "\r"),
    function(lines) text_bytes(c(paste0("\ufeff", lines[1]), lines[-1], "", " ")),
    function(lines) text_bytes(c(paste0("\ufeff", lines[1]), lines[-1]), encoding = "UTF-16LE"),
    function(lines) text_bytes(append(gsub("[ \t]", "  ", lines), "", 9)),
    function(lines) text_bytes(sub("^X", "23", sub("^2", "chr2", lines)))
  )
  for (form in forms) {
    prefix <- local_panel(panel)
    for (path in paste0(prefix, c(".bim", ".fam"))) edit_file(path, form, write = writeBin)
    expect_equal(gwas_clump(x, prefix, r2 = 0.2), expected)
  }
})
