wide <- example_table()[1:40, ]
wide$Stroke_beta <- rev(wide$CAD_beta)
wide$Stroke_se <- rev(wide$CAD_se)
alleles <- list(effect = rep(c("A", "C"), 20), other = rep(c("G", "T", "T", "G"), 10))

# As harmonise_data() gives it: each exposure has its own coding and strand, and the outcome
# follows.
stack_traits <- function(exposures = c("LDL", "HDL", "TG"), outcomes = "CAD", seed = 1) {
  withr::local_seed(seed)
  do.call(rbind, lapply(exposures, function(x) {
    sign <- if (x == exposures[1]) rep(1, 40) else sample(c(-1, 1), 40, TRUE)
    turned <- x != exposures[1] & stats::runif(40) < 0.3
    coded <- list(
      ifelse(sign > 0, alleles$effect, alleles$other),
      ifelse(sign > 0, alleles$other, alleles$effect)
    )
    coded <- lapply(coded, function(a) ifelse(turned, chartr("ACGT", "TGCA", a), a))
    do.call(rbind, lapply(outcomes, function(y) {
      data.frame(
        SNP = wide$SNP, effect_allele.exposure = coded[[1]], other_allele.exposure = coded[[2]],
        effect_allele.outcome = coded[[1]], other_allele.outcome = coded[[2]],
        beta.exposure = sign * wide[[paste0(x, "_beta")]], se.exposure = wide[[paste0(x, "_se")]],
        beta.outcome = sign * wide[[paste0(y, "_beta")]], se.outcome = wide[[paste0(y, "_se")]],
        exposure = x, id.exposure = paste0("id-", x), outcome = y, id.outcome = paste0("id-", y),
        mr_keep = TRUE
      )
    }))
  }))
}

test_that("stacked traits give the wide table's numbers, under any coding and strand", {
  for (seed in 1:3) {
    long <- stack_traits(outcomes = c("CAD", "Stroke"), seed = seed)
    data <- expect_silent(as_mvmr_data(long, outcome = "Stroke"))
    expect_identical(effects_of(data), effects_in(wide, c("LDL", "HDL", "TG", "Stroke")))
    expect_identical(data$variants$effect_allele, alleles$effect)

    rows <- withr::with_seed(seed, sample(240))
    shuffled <- as_mvmr_data(long[rows, ], colnames(data), "id-Stroke")
    expect_equal(coef(muffle(mvmr_srivw(shuffled))), coef(muffle(mvmr_srivw(data))))
  }
  expect_refusal(as_mvmr_data(long), "pick")
  expect_identical(mvmr_screen(long), mvmr_screen(wide, 1:3))
})

test_that("files, data.tables, factors and tables without alleles or ids give the same", {
  long <- stack_traits()
  path <- withr::local_tempfile()
  utils::write.csv(long, path)
  forms <- list(
    path, data.table::as.data.table(long), utils::read.csv(path, stringsAsFactors = TRUE),
    long[!grepl("allele", names(long))], long[!grepl("^id", names(long))], rbind(long, long)
  )
  apart <- transform(long, id.outcome = paste("for", exposure))
  expect_identical(effects_of(as_mvmr_data(apart, outcome = "for TG")), effects_in(wide))
  for (x in forms) expect_identical(effects_of(expect_silent(as_mvmr_data(x))), effects_in(wide))
  expect_identical(effects_of(as_mvmr_data(long, outcome = "outcome")), effects_in(wide))
})

test_that("a SNP whose rows fail is dropped with its reason, only where its trait is picked", {
  long <- stack_traits()
  long$mr_keep[81] <- FALSE
  long[82, c("other_allele.exposure", "other_allele.outcome")] <- "GTT"
  long$beta.outcome[85] <- 9
  long$effect_allele.outcome[86] <- long$other_allele.outcome[86]
  expect_warning(data <- as_mvmr_data(long[-87, ]), class = "srivw_warning_dropped")
  expect_identical(effects_of(data), effects_in(wide[-c(1, 2, 5:7), ]))
  reasons <- c("mr_keep", "different alleles", "different effects", "alleles differ", "for TG")
  expect_true(all(mapply(grepl, reasons, data$dropped$reason)))
  expect_identical(muffle(as_mvmr_data(long[-87, ], 1:2))$dropped$row, 5L)
})

test_that("mr_keep holds for its own outcome", {
  long <- stack_traits(outcomes = c("CAD", "Stroke"))
  long$mr_keep[long$SNP == "snp003" & long$exposure == "TG" & long$outcome == "CAD"] <- FALSE
  expect_identical(muffle(as_mvmr_data(long, outcome = "CAD"))$dropped$snp, "snp003")
  expect_identical(nrow(as_mvmr_data(long, outcome = "Stroke")), 40L)
})

test_that("exposures that have only their own instruments are never fitted as one in silence", {
  long <- stack_traits(c("LDL", "HDL"))[c(1:20, 61:80), ]
  expect_refusal(as_mvmr_data(long), "too_few_snps")
  expect_warning(as_mvmr_data(long, outcome = "outcome"), "HDL", class = "srivw_warning_traits")
})

test_that("one pair of traits is still a wide table of `exposure` and `outcome`", {
  one <- stack_traits("LDL")
  one$mr_keep[1:10] <- FALSE
  for (outcome in list("outcome", 2, NULL)) {
    expect_warning(data <- as_mvmr_data(one, outcome = outcome), class = "srivw_warning_dropped")
    expect_identical(effects_of(data), effects_in(wide[-(1:10), ], c("LDL", "CAD")))
    expect_identical(colnames(data), if (is.null(outcome)) "LDL" else "exposure")
  }
})
