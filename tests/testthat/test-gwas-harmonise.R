harmonise <- function(..., options = list()) {
  quietly(do.call(gwas_harmonise, c(list(list(...)), options)))
}

fate <- function(result, snp = "rs1") {
  log <- attr(result, "log")
  log$reason[log$snp %in% snp]
}

test_that("swaps and strand flips in any rows are undone", {
  withr::local_seed(1)
  traits <- simulate_traits(300, 0)
  clean <- do.call(harmonise, traits)
  rows <- match(clean$snp, traits$Z$snp)
  expect_equal(clean$beta_Y, traits$Y$beta[rows])
  for (j in 2:3) {
    changed <- flip_rows(swap_rows(traits[[j]], runif(300) < 0.5), runif(300) < 0.5)
    traits[[j]] <- changed[sample(300), ]
  }
  expect_equal(do.call(harmonise, traits), clean)
  expect_gt(nrow(clean), 270)
})

test_that("palindromes follow the policy", {
  at <- function(eaf) gwas_frame(2, other_allele = c("T", "G"), eaf = c(eaf, 0.2), beta = 0.1)
  result <- harmonise(X = at(0.2), Y = at(0.2), Z = at(0.5))
  expect_equal(result$snp, "rs2")
  expect_equal(fate(result), "palindromic, with allele frequency too near 0.5 in Z")
  expect_equal(
    fate(harmonise(X = at(0.2), Y = at(NA))), "palindromic, with no allele frequency in Y"
  )
  expect_equal(harmonise(X = at(0.2), Y = at(0.8))$beta_Y, c(-0.1, 0.1))
  expect_equal(harmonise(X = at(0.2), Y = at(0.8))$eaf_Y, c(0.2, 0.2))
  keep <- list(palindromes = "keep")
  expect_equal(harmonise(X = at(0.2), Y = at(0.8), options = keep)$beta_Y, c(0.1, 0.1))
  expect_equal(harmonise(X = at(NA), Y = swap_rows(at(NA), 1), options = keep)$beta_Y, c(0.1, 0.1))
  expect_equal(harmonise(X = at(0.2), Y = at(0.2), options = list(palindromes = "drop"))$snp, "rs2")
})

test_that("at a multi-allelic site the matching row is taken, in either order", {
  outcome <- gwas_frame(2, snp = "rs1", pos = 2e7, other_allele = c("C", "G"), beta = c(0.9, 0.1))
  for (rows in list(1:2, 2:1)) {
    expect_equal(harmonise(X = gwas_frame(1), Y = outcome[rows, ])$beta_Y, 0.1)
    expect_equal(harmonise(X = gwas_frame(1), Y = transform(outcome[rows, ], snp = NA))$beta_Y, 0.1)
  }
  result <- harmonise(X = gwas_frame(2), Y = gwas_frame(2, other_allele = c("C", "G")))
  expect_equal(fate(result), c("different alleles in Y", "different alleles in X"))
})

test_that("many multi-allelic sites are not taken for another build, but other alleles are", {
  x <- gwas_frame(30)
  other <- transform(x, snp = NA, other_allele = "C", beta = 9)
  expect_equal(harmonise(X = x, Y = rbind(other, transform(x, snp = NA)))$beta_Y, x$beta)
  other$other_allele[1] <- "G"
  expect_refused(harmonise(X = x, Y = other), "no_shared_snps", "genome builds")
})

test_that("exact duplicates collapse, and of conflicting ones the least p is kept and noted", {
  x <- gwas_frame(2)
  exact <- harmonise(X = x, Y = rbind(x, x, flip_rows(swap_rows(x, 1:2), 1)))
  expect_equal(exact, harmonise(X = x, Y = x))
  rival <- gwas_frame(1, beta = -0.5)
  for (y in list(rbind(x, rival), rbind(rival, x))) {
    result <- harmonise(X = x, Y = y)
    expect_equal(result$beta_Y, c(-0.5, 0.12))
    expect_equal(attr(result, "log")$note, c("conflicting duplicates in Y (least p kept)", NA))
  }
  expect_match(fate(harmonise(X = x, Y = rbind(x, gwas_frame(1, beta = -x$beta[1])))), "opposite")
})

test_that("indels match only with the same alleles in the same order", {
  long <- strrep("ACGT", 3000)
  x <- gwas_frame(
    5,
    effect_allele = c("A", "A", "I", "I", long), other_allele = c("AT", "AT", "D", "D", "A")
  )
  y <- swap_rows(x, 1)
  y[4, c("effect_allele", "other_allele")] <- list("AT", "A")
  result <- harmonise(X = x, Y = y)
  expect_equal(result$snp, c("rs2", "rs3", "rs5"))
  expect_equal(result$beta_Y, result$beta_X)
  expect_match(fate(result), "swapped")
  expect_match(fate(result, "rs4"), "different alleles")
  x[1, "other_allele"] <- "G"
  expect_equal(harmonise(X = x, Y = x, options = list(indels = "drop"))$snp, "rs1")
})

test_that("the paper's filters apply where the columns exist", {
  x <- gwas_frame(7, eaf = c(0.005, 0.995, 0.0051, NA, 0.2, 0.2, 0.2), se = c(rep(0.01, 6), 0))
  y <- gwas_frame(7, info = c(1, 1, 1, NA, 0.3, 0.31, 1))
  result <- harmonise(X = x, Y = y)
  expect_equal(result$snp, c("rs3", "rs4", "rs6"))
  expect_equal(fate(result, c("rs2", "rs5", "rs7")), c(
    "minor allele frequency too low in X", "imputation score too low in Y",
    "no usable beta and standard error in X"
  ))
  expect_equal(nrow(harmonise(X = x, Y = y, options = list(min_maf = 0, min_info = 0))), 6)
})

test_that("without rsIDs, rows match on position and alleles, however chromosomes are spelt", {
  x <- gwas_frame(3, chr = c("1", "X", "2"))
  y <- swap_rows(gwas_frame(3, chr = c("chr1", "23", "02"), snp = c(NA, ".", "var7")), 2)
  names_only <- transform(x, chr = NA, pos = NA)
  result <- harmonise(N = names_only, Y = y, X = x)
  expect_equal(result[1:5], x[1:5])
  expect_equal(result$beta_Y, x$beta)
  expect_equal(harmonise(Y = y, W = y)$snp, c("1:20000000:A:G", "X:40000000:A:G", "var7"))
  expect_refused(harmonise(N = names_only, Y = y[1:2, ]), "no_shared_snps", "only positions")
})

test_that("one of several rsIDs will do, but two rsIDs are never joined", {
  x <- gwas_frame(2)
  result <- harmonise(X = x, Y = transform(x, snp = c("rs8,rs1", "rs9")))
  expect_equal(result$snp, "rs1")
  expect_equal(fate(result, "rs2"), "absent from Y")
})

test_that("different builds are named, and chance matches across them are not used", {
  x <- gwas_frame(200, beta = 0.01)
  lifted <- transform(x, pos = c(pos[2], pos[-1] + 5000L))
  finngen <- local_format(lifted, "finngen")
  neale <- local_format(x, "neale")
  expect_refused(
    harmonise(F = finngen, N = neale), "no_shared_snps", "genome builds", "F (GRCh38)", "N (GRCh37)"
  )
  quietly(expect_message(
    result <- gwas_harmonise(list(F = finngen, N = neale, X = x)),
    class = "srivw_message_builds"
  ))
  expect_equal(result[c("snp", "pos")], x[c("snp", "pos")])
})

test_that("a row without the other allele is aligned only where that is unambiguous", {
  x <- gwas_frame(5, snp = paste0("rs", c(1:4, 4)), other_allele = c("G", "G", "T", "G", "C"))
  y <- gwas_frame(4, effect_allele = c("G", "T", "A", "A"), other_allele = NA, eaf = NA)
  result <- harmonise(Y = y, X = x)
  expect_equal(result$other_allele, c("A", "C"))
  expect_equal(result$beta_X, c(-0.11, 0.12))
  expect_match(fate(result, "rs3"), "palindromic")
  expect_match(fate(result, "rs4"), "too few to tell")
})

test_that("mislabelled alleles are noticed from the frequencies", {
  x <- gwas_frame(30, other_allele = c("T", rep("G", 29)))
  wrong <- transform(x, effect_allele = other_allele, other_allele = effect_allele)
  expect_warning(result <- harmonise(X = x, Y = wrong), "100%", class = "srivw_warning_frequency")
  expect_match(fate(result), "unreliable")
})

test_that("the result goes into an estimator's data, and bad arguments are refused", {
  withr::local_seed(2)
  traits <- simulate_traits(30, 30)
  result <- do.call(harmonise, traits)
  data <- as_mvmr_data(result, outcome = "Y")
  expect_equal(
    data$beta_exposure, cbind(Z = result$beta_Z, A = result$beta_A),
    ignore_attr = "dimnames"
  )
  expect_equal(colnames(data$beta_exposure), c("Z", "A"))
  expect_refused(gwas_harmonise(traits, palindrome = "drop"), "argument", "palindromes")
  expect_refused(gwas_harmonise(traits, palindromes = 2), "argument", "infer")
  expect_refused(gwas_harmonise(traits[c(1, 1)]), "argument", "twice")
  expect_refused(gwas_harmonise(list(X = 1)), "argument", "paths or data frames")
})
