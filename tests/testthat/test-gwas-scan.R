part_of <- function(x, ...) {
  source <- open_gwas(x, "x", "scores", NULL, NULL, NULL)
  part <- read_sources(list(source), list(wanted_rows(...)), NULL)[[1]]
  part$frame[c("set", "record")] <- NULL
  part
}

test_that("filtering a file finds what a search of the whole file finds, in every format", {
  withr::local_seed(1)
  x <- simulate_traits(300, 40)[[1]]
  x$neg_log10_p[seq(1, 300, by = 7)] <- NA
  x$chr[1:20] <- "X"
  windows <- data.frame(chr = c("9", "5", "5"), from = c(0, 4e7, 5e7), to = c(2e7, 8e7, 6e7))
  for (format in names(format_writers)) {
    path <- local_format(x, format)
    whole <- suppressWarnings(quietly(gwas_read(path)))
    keys <- frame_keys(whole[c(3, 250), ])
    inside <- with(whole, chr %in% 9 & pos <= 2e7 | chr %in% 5 & pos >= 4e7 & pos <= 8e7)
    expected <- whole[whole$neg_log10_p >= 5 | 1:300 %in% c(3, 250) | inside, ]
    parts <- lapply(list(path, whole), part_of, keys, windows, hit = 5, samples = -log10(0.5))
    for (part in parts) {
      expect_equal(part$frame[1:9], expected[1:9], ignore_attr = "row.names", label = format)
    }
    expect_equal(parts[[1]]$samples, parts[[2]]$samples)
  }
})

test_that("no hit or wanted row is lost from a file as people save it", {
  withr::local_seed(2)
  x <- simulate_traits(400, 30)[[1]][400:1, ]
  columns <- format_writers$fastgwa(x)
  lines <- table_lines(columns)
  late <- seq_along(lines) > 250
  forms <- list(
    text_bytes(lines, "\r\n"), text_bytes(lines, "\r"), head(text_bytes(lines), -1),
    text_bytes(c("\ufeffA title", "", "# a note", lines, "", "# the end")),
    text_bytes(c(paste0("\ufeff", lines[1]), lines[-1]), encoding = "UTF-16LE"),
    text_bytes(chartr("\t.", ";,", lines)),
    text_bytes(paste0('"', gsub("\t", '","', lines), '"')),
    text_bytes(sub("\t500\t", '\t"5\n00"\t', lines)),
    text_bytes(gsub("\t", " \t ", toupper(lines))),
    text_bytes(ifelse(late, paste0(lines, "\t\t"), lines)),
    text_bytes(ifelse(late, gsub("-", "\u2212", lines), lines)),
    text_bytes(ifelse(late, gsub("\t", "\u00a0\t", lines), lines))
  )
  wanted <- c("rs100", "rs399")
  for (bytes in forms) {
    path <- local_bytes(bytes)
    hits <- part_of(path, hit = 7)$frame
    expect_equal(hits$snp[hits$neg_log10_p >= 7], x$snp[x$neg_log10_p >= 7])
    expect_equal(
      quietly(gwas_read(path, snps = wanted))[names(x)], x[x$snp %in% wanted, ],
      ignore_attr = "row.names"
    )
  }
})

test_that("a covariate's rows are neither hits nor wanted", {
  columns <- format_writers$plink2(gwas_frame(4, snp = c("rs1", "rs1", "rs2", "rs2")))
  columns$TEST <- c("ADD", "AGE")
  columns$P <- c(0.5, 1e-90)
  part <- part_of(local_gwas(columns), core_name_keys("rs2"), hit = 7, samples = Inf)
  expect_equal(part$frame$beta, 0.13)
  expect_length(part$samples[[1]]$first, 2)
})

test_that("any of a row's rsIDs finds it, and an error gives the row in the whole file", {
  x <- gwas_frame(300)
  x$snp[290] <- "rs290,rs9000"
  expect_equal(quietly(gwas_read(local_format(x, "finngen"), snps = "rs9000"))$snp, "rs290")
  expect_equal(nrow(quietly(gwas_read(local_format(x, "finngen"), snps = "rs0"))), 0)
  x$se[280] <- -1
  expect_refused(gwas_read(local_format(x, "finngen"), snps = "rs280"), "scale", "data row 280")
})
