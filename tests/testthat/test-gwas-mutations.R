# Damage to the bytes of a file.
mutations <- list(
  cut = function(bytes) head(bytes, sample(length(bytes), 1) - 1),
  change = function(bytes) replace(bytes, sample(length(bytes), 2), as.raw(sample(0:255, 2))),
  insert = function(bytes) {
    piece <- sample(c('"', "\t", "\n", "\r", "#", ",", " ", "{", "e999", "-", ":"), 1)
    append(bytes, charToRaw(piece), sample(length(bytes), 1))
  },
  remove = function(bytes) bytes[-(sample(length(bytes), 1) + 0:sample(0:40, 1))],
  zeros = function(bytes) append(bytes, raw(20), sample(length(bytes), 1))
)

outcome_of <- function(code) {
  withCallingHandlers(
    tryCatch(quietly(code), srivw_error = function(error) NULL),
    srivw_warning = function(warning) invokeRestart("muffleWarning"),
    warning = function(warning) stop("unclassed warning: ", conditionMessage(warning))
  )
}

test_that("a damaged file gives a classed error, or the right values in its other rows", {
  skip_on_cran()
  withr::local_seed(as.integer(Sys.getenv("SRIVW_MUTATION_SEED", 1)))
  traits <- simulate_traits(60, 40)
  prepare <- function(traits) prepare_traits(traits, error_cor = diag(2))
  clean <- oriented(prepare(traits))
  formats <- setdiff(names(format_writers), c("ldsc", "plink1"))
  results <- 0
  for (i in 1:60) {
    j <- sample(3, 1)
    bytes <- text_bytes(format_lines(traits[[j]], sample(formats, 1)))
    if (i %% 5 == 0) bytes <- gzip_bytes(bytes)
    path <- local_bytes(sample(mutations, 1)[[1]](bytes))
    outcome_of(gwas_read(path))
    data <- outcome_of(prepare(replace(traits, j, path)))
    if (is.null(data)) next
    results <- results + 1
    # A mutation touches two rows at most, and can leave a legal but different number there.
    beta <- oriented(data)
    right <- rowSums(abs(beta - clean[match(rownames(beta), rownames(clean)), ]) < 1e-9) == 3
    expect_lte(sum(!right %in% TRUE), 2)
  }
  expect_gt(results, 6)
  expect_lt(results, 54)
})

test_that("a damaged archive gives a classed error or all the right rows, whatever its line ends", {
  withr::local_seed(as.integer(Sys.getenv("SRIVW_MUTATION_SEED", 1)))
  # Long enough to span the reader's blocks.
  x <- simulate_traits(1500, 40)[[1]]
  lines <- table_lines(as.list(x))
  refused <- 0
  for (pack in packers[-1]) {
    ends <- sample(c("\n", "\r\n", "\r"), length(lines), replace = TRUE)
    bytes <- pack(text_bytes(lines, ends, sample(c("UTF-8", "UTF-16LE"), 1)))
    expect_equal(quietly(gwas_read(local_bytes(bytes))), x)
    for (mutate in rep(mutations, 2)) {
      read <- outcome_of(gwas_read(local_bytes(mutate(bytes))))
      if (is.null(read)) refused <- refused + 1 else expect_equal(read, x)
    }
  }
  expect_gt(refused, 40)
})

test_that("a damaged panel gives a classed error, or clumps that are right for what it holds", {
  withr::local_seed(as.integer(Sys.getenv("SRIVW_MUTATION_SEED", 1)))
  panel <- simulate_panel(60, 42)
  # Pairs of identical variants, far from other pairs, so that damage cannot spread.
  panel$dosage <- matrix(sample(0:2, 30 * 42, replace = TRUE), 30)[rep(1:30, each = 2), ]
  panel$bim$pos <- as.integer(rep(1:30, each = 2) * 1e5 + 1:2)
  x <- panel_candidates(panel)
  clean <- gwas_clump(x, local_panel(panel), r2 = 0.5, kb = 1)$status
  results <- 0
  for (i in 1:90) {
    prefix <- local_panel(panel)
    path <- paste0(prefix, c(".bed", ".bim", ".fam")[i %% 3 + 1])
    writeBin(sample(mutations, 1)[[1]](readBin(path, "raw", file.size(path))), path)
    clumped <- outcome_of(gwas_clump(x, prefix, r2 = 0.5, kb = 1))
    if (is.null(clumped)) next
    results <- results + 1
    expect_lte(sum(clumped$status != clean), if (endsWith(path, ".bim")) 4 else 0)
  }
  expect_gt(results, 5)
  expect_lt(results, 80)
})
