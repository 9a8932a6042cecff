# Each locus has a first SNP, two close partners, and a distant one.
proxy_study <- function(loci = 12, env = parent.frame()) {
  panel <- locus_panel(loci, 4, c(0, 0.01, 0.06, 0.5), 600)
  z <- locus_z(panel, 4)
  list(
    panel = panel, z = z, r = plain_ld(panel), prefix = local_panel(panel, env = env),
    traits = panel_traits(panel, z), first = panel$bim$snp[4 * seq_len(loci) - 3]
  )
}

without <- function(traits, ...) {
  lacking <- list(...)
  for (trait in names(lacking)) {
    traits[[trait]] <- traits[[trait]][!traits[[trait]]$snp %in% paste0("rs", lacking[[trait]]), ]
  }
  traits
}

logged <- function(data, snp) data$log[match(snp, data$log$snp), ]

test_that("a SNP that every trait has replaces the whole row", {
  withr::local_seed(1)
  s <- proxy_study()
  traits <- without(s$traits, Y = c(1, 5, 6, 9:11, 13), A = 13, B = 13)
  prepare <- function(...) prepare_panel(traits, s$prefix, snps = s$first, ...)
  expect_warning(plain <- prepare(), "4 of")
  expect_null(plain$log$proxy)
  expect_warning(data <- prepare(proxies = TRUE), "1 of.*rs9")
  expect_setequal(data$snp, c("rs2", "rs7", "rs14", s$first[-(1:4)]))
  expect_equal(panel_z(data, s$panel), s$z[data$snp, ])
  log <- logged(data, c("rs1", "rs5", "rs13", "rs9"))
  expect_equal(log$proxy, c("rs2", "rs7", "rs14", NA))
  expect_equal(log$proxy_r2[1:3], s$r[cbind(log$snp, log$proxy)[1:3, ]]^2)
  expect_equal(log$proxy_for[1], "A, B, Y")
  expect_equal(data$log$snp[data$log$status == "kept"], data$snp)
  expect_output(print(data), "3 took a candidate's place")

  strict <- suppressWarnings(prepare(proxies = TRUE, proxy_r2 = 0.96))
  expect_equal(logged(strict, c("rs1", "rs5"))$proxy, c("rs2", NA))
})

test_that("else a proxy fills the traits that lack the SNP, signed by r, under any coding", {
  withr::local_seed(2)
  s <- proxy_study(24)
  first <- 4 * (1:24) - 3
  # Palindromes too, among both the SNPs and their proxies.
  s$panel$bim[c(first[1:8], first[5:12] + 1, first[5:12] + 2), c("a1", "a2")] <- list("A", "T")
  prefix <- local_panel(s$panel)
  for (lacking in c("A", "B", "Y")) {
    gaps <- setNames(rep(list(c(first + 1, first + 2)), 3), c("A", "B", "Y"))
    gaps[[lacking]] <- first
    traits <- do.call(without, c(list(panel_traits(s$panel, s$z)), gaps))
    data <- prepare_panel(traits, prefix, snps = s$first, proxies = TRUE)
    expected <- s$z[first, ]
    expected[, lacking] <- s$z[first + 1, lacking] * sign(s$r[cbind(first, first + 1)])
    z <- panel_z(data, s$panel)[s$first, ]
    # The letters of a palindrome do not show its coding.
    z[1:8, ] <- z[1:8, ] * sign(z[1:8, 1] * expected[1:8, 1])
    expect_equal(z, expected)
    expect_equal(logged(data, s$first)$proxy_for, rep(lacking, 24))
  }
})

test_that("palindromes are passed over, and no two instruments share a proxy", {
  withr::local_seed(3)
  s <- proxy_study()
  s$panel$bim[2, c("a1", "a2")] <- list("C", "G")
  traits <- without(panel_traits(s$panel, s$z), Y = c(1, 5, 6, 9, 11))
  snps <- c(s$first, "rs6", "rs10")
  data <- suppressWarnings(
    prepare_panel(traits, local_panel(s$panel), snps = snps, proxies = TRUE, clump = FALSE)
  )
  expect_equal(logged(data, "rs1")$proxy, "rs3")
  expect_setequal(logged(data, c("rs5", "rs6"))$proxy, c("rs7", NA))
  expect_equal(logged(data, "rs9")$proxy, NA_character_)
  expect_equal(anyDuplicated(abs(data$beta_outcome)), 0)
})

test_that("exposures known only at their top hits find proxies, in files too", {
  withr::local_seed(4)
  s <- proxy_study()
  traits <- without(s$traits, Y = c(1, 5, 9, 13, 17, 21, 25))
  traits$A <- traits$A[traits$A$snp %in% s$first, ]
  files <- lapply(traits[c("A", "Y")], local_gwas, env = environment())
  data <- prepare_panel(files, s$prefix, proxies = TRUE, error_cor = diag(2))
  expect_setequal(data$snp, s$first)
  expect_equal(logged(data, "rs5")$proxy, "rs6")
  expect_equal(panel_z(data, s$panel)["rs5", "Y"], s$z["rs6", "Y"] * sign(s$r["rs5", "rs6"]))

  # Two exposures whose top hits differ, but are in LD.
  traits$B <- traits$B[traits$B$snp %in% paste0("rs", 4 * (1:12) - 2), ]
  expect_equal(nrow(prepare_panel(traits, s$prefix, proxies = TRUE)), 12)
})

test_that("whole files need no proxy where the next best SNP stands in", {
  withr::local_seed(5)
  s <- proxy_study()
  traits <- without(s$traits, Y = c(1, 5))
  expect_equal(
    effect_fields(prepare_panel(traits, s$prefix, proxies = TRUE)),
    effect_fields(prepare_panel(traits, s$prefix))
  )
  expect_refused(prepare_panel(traits, NULL, proxies = TRUE), "argument", "reference")
  expect_refused(prepare_panel(traits, s$prefix, proxy_r2 = 80), "argument", "proxy_r2")
})

test_that("what a proxy brings has no part in the recorded selection", {
  withr::local_seed(6)
  s <- proxy_study()
  s$z[1:8, ] <- 0.5
  s$z[c(1, 5), "A"] <- 6
  s$z[6, "B"] <- 5.4
  traits <- without(panel_traits(s$panel, s$z), Y = 1, B = 5, A = 6:7)
  traits$B$neg_log10_p[traits$B$snp == "rs6"] <- 1
  traits$B$beta[traits$B$snp == "rs6"] <- 0.2
  data <- prepare_panel(traits, s$prefix, proxies = TRUE)
  margin <- setNames(data$selection$margin, data$snp)
  expect_lt(margin[["rs2"]], 0)
  expect_equal(abs(data$beta_exposure[data$snp == "rs5", "B"]), c(B = 0.2))
  expect_equal(margin[["rs5"]], 6 - qnorm(2.5e-8, lower.tail = FALSE))
  expect_equal(as_mvmr_data(data)$selection$margin, data$selection$margin)
})
