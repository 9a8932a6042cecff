files_study <- withr::with_seed(1, simulate_traits(600, 120))
files_x <- files_study$Z
files_bytes <- text_bytes(format_lines(files_x, "gwas_ssf"))

by_chromosome_files <- function(x, format, env = parent.frame()) {
  vapply(split(x, as.integer(x$chr) %% 3), local_format, "", format, env, USE.NAMES = FALSE)
}

test_that("every kind of archive gives the plain file's rows, and nothing is left on disk", {
  halves <- split(files_bytes, seq_along(files_bytes) > 999)
  forms <- c(
    lapply(packers, function(pack) pack(files_bytes)),
    lapply(packers[c("gzip", "bzip2", "xz")], function(pack) unlist(lapply(halves, pack))),
    list(
      gzip_bytes(packers$xz(files_bytes)), zip_bytes(list(a.bz2 = packers$bzip2(files_bytes))),
      c(gzip_bytes(files_bytes), raw(512)), gzip_bytes(gzip_bytes(files_bytes)),
      zip_bytes(list(a = files_bytes), stored = TRUE),
      zip_bytes(list(a = files_bytes), zip64 = TRUE),
      zip_bytes(list(
        README.txt = text_bytes("Read me."), `gwas/` = raw(), `gwas/a.gz` = gzip_bytes(files_bytes),
        `__MACOSX/gwas/._a.gz` = as.raw(1:9)
      ))
    )
  )
  gc()
  for (bytes in forms) {
    path <- local_bytes(unname(bytes))
    before <- list.files(tempdir())
    expect_equal(quietly(gwas_read(path)), files_x)
    if (!identical(core_first_bytes(path), files_bytes[1:512])) gc() # R unpacked it.
    expect_equal(list.files(tempdir()), before)
  }
  two <- local_bytes(zip_bytes(list(a.txt = files_bytes, `{b}.txt` = files_bytes)))
  expect_refused(gwas_read(two), "file", "2 tables", "{b}.txt")
})

test_that("xz and bzip2 that are cut short or damaged are refused, whoever unpacks them", {
  thirds <- split(files_bytes, cut(seq_along(files_bytes), 3))
  for (pack in packers[c("xz", "bzip2")]) {
    whole <- unlist(lapply(thirds, pack), use.names = FALSE)
    middle <- length(whole) %/% 2
    for (bytes in list(head(whole, -3), whole[1:middle], replace(whole, middle, !whole[middle]))) {
      expect_refused(gwas_read(local_bytes(bytes)), "file", "damaged")
    }
    texts <- lapply(lapply(files_study, format_lines, "gwas_ssf"), text_bytes)
    paths <- vapply(lapply(texts, pack), local_bytes, "", env = environment())
    data <- prepare_traits(paths, error_cor = diag(2))
    expect_equal(oriented(data), oriented(prepare_traits(files_study, error_cor = diag(2))))
    expect_equal(unlist(data$sources$paths), normalizePath(unname(paths)))
    expect_refused(gwas_read(paths[c(1, 1)]), "columns", "different")
  }
})

test_that("a long line, a wide one and an archive past the size limit are refused", {
  skip_on_cran()
  start <- gzip_bytes(files_bytes)
  million <- function(text) gzip_bytes(rep(charToRaw(text), 1e6 / nchar(text)))
  expect_refused(gwas_read(local_bytes(c(start, rep(million("x"), 70)))), "limit", "64 MB")
  expect_refused(gwas_read(local_bytes(c(start, rep(million("\t1"), 3)))), "limit", "million cells")
  expect_refused(gwas_read(local_lines(strrep("a\t", 30000))), "limit", "20,000 columns")
  rows <- paste0("1\t5\tA\tG\t0\t1\t0.5\t1\t", strrep("x", 975), "\trs0\n")
  bomb <- c(packers$bzip2(files_bytes), rep(packers$bzip2(rep(charToRaw(rows), 2000)), 20000))
  expect_refused(gwas_read(local_bytes(bomb), snps = "rs1"), "limit", "32 GB")
})

test_that("stray quotes lose no row, and lines that are left out are counted", {
  lines <- paste0(format_lines(files_x, "gwas_ssf"), "\tx")
  for (gap in c(0, 1, 5, 300)) {
    odd <- lines
    odd[250 + gap] <- sub("x$", 'shut"', odd[250 + gap])
    odd[250] <- sub("x$", '"open', odd[250])
    expect_equal(quietly(gwas_read(local_lines(odd))), files_x)
    expect_equal(nrow(quietly(gwas_read(local_lines(odd), snps = files_x$snp))), 600)
  }
  joined <- local_lines(append(lines, c(lines[1], "", paste0("#", lines[2])), 300))
  expect_message(x <- gwas_read(joined), "repeated headers left out: 2")
  expect_equal(x, files_x)
  zeros <- function(n) gwas_read(local_bytes(append(files_bytes, raw(n), 40000)))
  expect_warning(expect_equal(quietly(zeros(20)), files_x), "NUL")
  expect_refused(zeros(5000), "file", "damaged")
})

test_that("an empty field between single spaces is a missing value", {
  x <- transform(files_x, snp = replace(snp, 1:400, ""))
  read <- quietly(gwas_read(local_gwas(format_writers$regenie(x), sep = " ")))
  expect_equal(read[names(x)], transform(x, snp = replace(snp, 1:400, NA)))
})

test_that("a file for each chromosome is one trait, on any number of threads", {
  env <- environment()
  paths <- Map(by_chromosome_files, files_study, c("saige", "metal", "pan_ukb"), list(env))
  x <- quietly(gwas_read(paths$Z))
  expect_equal(x[match(files_x$snp, x$snp), ], files_x, ignore_attr = "row.names")
  prepare <- function(...) suppressWarnings(quietly(mvmr_prepare(...)), "srivw_warning_few_snps")
  whole <- prepare(files_study[1:2], files_study[3])
  data <- prepare(paths[1:2], c(Y = paths$Y))
  expect_equal(oriented(data), oriented(whole))
  expect_equal(data[c("error_cor", "outcome")], whole[c("error_cor", "outcome")])
  expect_equal(data$sources$rows, rep(600, 3))
  expect_identical(prepare(paths[1:2], c(Y = paths$Y), threads = 2), data)
  expect_identical(do.call(prepare, data$settings$arguments)$log, data$log)

  apart <- c(local_gwas(files_x[1:10, ]), local_gwas(files_x[11:20, ]))
  expect_refused(prepare(c(Z = apart), paths$Y), "no_shared_snps", "list(LDL = paths)")
  expect_equal(quietly(gwas_read(c(local_gwas(files_x[0, ]), apart))), files_x[1:20, ])
  expect_refused(gwas_read(c(paths$Z[1], paths$A[2])), "columns", "one header")
  expect_refused(gwas_read(paths$Z[c(1, 1)]), "columns", "different")
  cat("a short line\n", file = paths$Z[3], append = TRUE)
  expect_refused(prepare(paths[1:2], paths$Y, threads = 2), "file", basename(paths$Z[3]))
})

test_that("a file is read again when another supplies the name or the site that it goes by", {
  lifted <- lapply(files_study, transform, pos = pos + 11L)
  paths <- c(
    Z = local_format(files_study$Z, "neale"), A = local_format(files_study$A, "gwas_ssf"),
    B = local_format(with_p(transform(lifted$Y, beta = se * sin(1:600))), "finngen"),
    Y = local_format(lifted$Y, "gtex")
  )
  data <- prepare_traits(paths, error_cor = diag(3))
  expect_equal(oriented(data)[, -3], oriented(prepare_traits(files_study, error_cor = diag(2))))
})

test_that("a panel may have a set for each chromosome, and one that is missing is named", {
  withr::local_seed(2)
  panel <- simulate_panel(90, 40, c("1", "2", "X"))
  x <- panel_candidates(panel)
  folder <- withr::local_tempdir()
  sets <- vapply(c("X", "1", "2"), function(chr) {
    rows <- panel$bim$chr == chr
    part <- list(dosage = panel$dosage[rows, ], bim = panel$bim[rows, ], fam = panel$fam)
    write_panel(part, file.path(folder, chr))
  }, "")
  whole <- gwas_clump(x, local_panel(panel), r2 = 0.2)
  expect_equal(gwas_clump(x, sets, r2 = 0.2), whole)
  expect_warning(
    suppressWarnings(gwas_clump(x, sets[-3]), classes = "srivw_warning_absent"),
    "no variant on chromosome 2,",
    class = "srivw_warning_panel"
  )
  expect_refused(gwas_clump(x, sets[c(1, 2, 2)]), "panel", "just one of the sets")

  # IDs of another kind, or other rsIDs, fall back on position and alleles.
  for (ids in list(paste0("kgp", 1:90), paste0("rs", c(1:45, 946:990)))) {
    panel$bim$snp <- ids
    expect_equal(gwas_clump(x, local_panel(panel), r2 = 0.2), whole)
  }
})

test_that("a SNP whose alleles the panel lacks is not that panel SNP", {
  x <- gwas_frame(5, chr = "1", pos = 1:5 * 1000L)
  x[4:5, c("effect_allele", "other_allele")] <- list("I", "D")
  panel <- withr::with_seed(3, simulate_panel(5, 40))
  panel$bim[c("a1", "a2")] <- list(c("C", "A", "G", "AT", "A"), c("T", "C", "A", "A", "G"))
  data <- suppressWarnings(prepare_traits(
    list(X = x, Y = transform(x, beta = c(1, -2, 3, -4, 5) / 100)),
    reference = local_panel(panel), clump_kb = 0.5, error_cor = 1
  ))
  expect_setequal(data$snp, c("rs1", "rs3", "rs4"))
  expect_equal(data$log$note[data$log$snp == "rs2"], "A/G against A/C in the panel")
})

test_that("genotypes in another format are named, with the command that converts them", {
  folder <- withr::local_tempdir()
  file.create(file.path(folder, c("a.pgen", "b.vcf.gz")))
  clump <- function(name) gwas_clump(gwas_frame(2), file.path(folder, name))
  expect_refused(clump("a"), "panel", ".pgen set", "plink2 --pfile", "--make-bed")
  expect_refused(clump("b.vcf.gz"), "panel", "a VCF", "plink2 --vcf")
})

test_that("prepared data have their variants, and say how large each study is", {
  paths <- c(Z = local_format(files_x, "fastgwa"), Y = local_format(files_study$Y, "saige"))
  data <- prepare_traits(paths, error_cor = 1)
  expected <- files_x[match(data$snp, files_x$snp), 2:6]
  expect_equal(data$variants, expected, ignore_attr = "row.names")
  expect_equal(data$sources$n, c(500, NA))
  expect_equal(data$sources$role, c("exposure", "outcome"))
  expect_equal(unlist(data$sources$paths), normalizePath(unname(paths)))
})
