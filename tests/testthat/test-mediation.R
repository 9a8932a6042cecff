robust <- function(data, ...) muffle(mvmr_srivw(data, ..., robust = TRUE))

# The first exposure's effect on the second, from a table built by hand.
on_mediator <- function(data, rows, ...) {
  one <- mvmr_data(
    data$beta_exposure[rows, 1], data$se_exposure[rows, 1], data$beta_exposure[rows, 2],
    data$se_exposure[rows, 2], unname(data$error_cor[1:2, 1:2]), ...
  )
  robust(one, overlap = TRUE, winners_curse = ...length() > 0)
}

test_that("mediation joins three kinds of fit through their SNPs' scores", {
  data <- draw_mediation(1, m = 1)
  result <- mvmr_mediation(data, "X", instruments = 1:40)
  expect_identical(result$effect, c("total", "direct", rep(c("indirect", "proportion"), each = 2)))
  expect_identical(result$mediator, c(NA, NA, NA, "M1", NA, "M1"))
  fits <- list(
    robust(data[1:40, 1], overlap = TRUE), on_mediator(data, 1:40), robust(data, overlap = TRUE)
  )
  influence <- do.call(cbind, lapply(fits, function(fit) {
    own <- ref_robust(ref_robust_parts(fit$data, overlap = TRUE))$influence
    rbind(own, matrix(0, 80 - nrow(own), ncol(own)))
  }))
  theta <- unname(unlist(lapply(fits, coef)))
  se <- unlist(lapply(fits, `[[`, "std_error"))
  vcov <- stats::cov2cor(crossprod(influence)) * outer(se, se)
  effects <- function(x) c(x[1], x[3], c(x[1] - x[3], x[2] * x[4]) %o% c(1, 1 / x[1]))
  slopes <- apply(diag(1e-6, 4), 2, function(h) (effects(theta + h) - effects(theta - h)) / 2e-6)
  expect_equal(result$estimate, effects(theta))
  expect_equal(result$std.error, sqrt(diag(slopes %*% vcov %*% t(slopes))), tolerance = 1e-7)
  for (bound in unlist(result[5, c("conf.low", "conf.high")])) {
    contrast <- c(1 - bound, 0, -1, 0)
    statistic <- sum(contrast * theta)^2 / sum(contrast * vcov %*% contrast)
    df <- min(fits[[1]]$df, fits[[3]]$df[[1]])
    expect_equal(statistic, stats::qt(0.975, df)^2)
  }
})

test_that("instruments picked by p-value are corrected for that choice", {
  data <- draw_mediation(2, snps = 60)
  rows <- which(2 * stats::pnorm(-abs(data$beta_exposure[, 1] / 0.01)) < 1e-5)
  fits <- attr(mvmr_mediation(data, 1, instrument_p = 1e-5, selected_at = FALSE), "fits")
  total <- robust(quietly(data[rows, 1]), selected_at = 1e-5, winners_curse = TRUE, overlap = TRUE)
  expect_same_fit(fits$total, coef(total), total$std_error)
  path <- on_mediator(data, rows, selected_at = 1e-5)
  expect_same_fit(fits$mediators$M1, coef(path), path$std_error)
  expect_null(fits$direct$snp_weights)
  expect_equal(
    tidy(mvmr_mediation(data, 1, instrument_p = 1e-5, winners_curse = FALSE)),
    tidy(mvmr_mediation(data, 1, instruments = data$snp[rows]))
  )
})

test_that("SNPs of unknown origin are corrected in every fit, as top hits, or in none", {
  corrected <- function(result) {
    fits <- attr(result, "fits")
    c(fits$total$winners_curse, fits$mediators$M1$winners_curse, fits$direct$winners_curse)
  }
  data <- draw_mediation(1, m = 1, snps = 4000, spread = 2.5, to = 0, direct = 3)
  table <- function(z) as.data.frame(data)[apply(abs(data$beta_exposure) > z / 100, 1, any), ]
  mediate <- function(...) {
    mvmr_mediation(..., exposure = "X", outcome = "outcome", error_cor = data$error_cor)
  }
  hits <- expect_no_warning(mediate(table(5.46)))
  expect_identical(corrected(hits), rep(TRUE, 3))
  expect_identical(tidy(hits), tidy(mediate(table(5.46), selected_at = 5e-8)))
  expect_gt(hits$p.value[[3]], 0.05)
  expect_match(printed(hits), "top hits")
  expect_warning(loose <- mediate(table(4)), "selected_at", class = "srivw_warning_winners_curse")
  expect_identical(corrected(loose), rep(FALSE, 3))
})

test_that("a recorded selection is kept, with the exposure's own margin where that is less", {
  data <- draw_mediation(3, snps = 80, to = c(1.2, -0.3))
  z <- abs(data$beta_exposure / 0.01)
  cut <- stats::qnorm(2.5e-8, lower.tail = FALSE)
  data <- as_mvmr_data(quietly(data[apply(z, 1, max) > cut, ]), selected_at = 5e-8)
  own <- unname(abs(data$beta_exposure[, 1] / 0.01)) - cut
  result <- mvmr_mediation(data, 1)
  fits <- attr(result, "fits")
  expect_equal(unname(fits$total$snp_weights), 1 - exp(-2 * own[own > 0]))
  expect_equal(coef(fits$direct), coef(robust(data, overlap = TRUE, winners_curse = TRUE)))
  expect_equal(tidy(mvmr_mediation(data, 1, instruments = own > 0)), tidy(result))
  expect_output(print(result), "corrected; the SNPs were selected")

  # Under a looser threshold, the mediator's selection is what binds for some SNPs.
  loose <- attr(mvmr_mediation(data, 1, instrument_p = 0.01), "fits")$mediators$M1
  by_mediator <- loose$data$selection$slope[, 2] != 0
  expect_gt(sum(by_mediator), 3)
  expect_equal(attr(loose$data, "index")$error_cor[2, 4], 1)
})

test_that("order, alleles and units do not change a mediation", {
  data <- draw_mediation(4, snps = 60)
  base <- mvmr_mediation(data, 1)
  changed <- rescale_traits(flip_alleles(take_data(data, 180:1)), c(10, 1e-3, 50, 0.1))
  other <- mvmr_mediation(changed, "X", exposures = c(3, 1, 2))[c(1:3, 5, 4, 6, 8, 7), ]
  ratio <- rep(c(0.01, 1), c(5, 3))
  expect_identical(other$mediator, base$mediator)
  for (column in c("estimate", "std.error", "conf.low")) {
    expect_equal(other[[column]], base[[column]] * ratio)
  }
})

test_that("intervals cover, with selection, overlap and pleiotropy", {
  skip_on_cran()
  covered <- vapply(1:800, function(seed) {
    data <- draw_mediation(seed, snps = 300, spread = 4)
    picked <- quietly(data[apply(abs(data$beta_exposure) > 0.054513104, 1, any), ])
    result <- mvmr_mediation(picked, 1, selected_at = 5e-8)
    result$conf.low < attr(data, "truth") & attr(data, "truth") < result$conf.high
  }, logical(8))
  expect_lt(max(abs(rowMeans(covered) - 0.95)), 0.035)
})

test_that("mediation runs from GWAS files", {
  file <- function(name) system.file("extdata", "gwas", name, package = "srivw")
  data <- suppressMessages(mvmr_prepare(
    c(LDL = file("ldl.regenie.gz"), TG = file("tg.vcf.gz")), c(CAD = file("cad.tsv.gz")),
    reference = sub(".bed", "", file("panel.bed"), fixed = TRUE)
  ))
  result <- muffle(mvmr_mediation(data, "LDL"))
  expect_true(all(is.finite(result$std.error)))
  expect_output(print(result), "the threshold and the clumping")
})

test_that("mediation follows the peer's pattern on real data", {
  table <- utils::read.csv(shared_file("data", "whr_t2d_cad.csv"))
  table <- table[table$G_mvmr == 1, ]
  exposures <- function(x) cbind(WHR = table[[paste0(x, ".X")]], T2D = table[[paste0(x, ".M")]])
  data <- mvmr_data(exposures("beta"), exposures("se"), table$beta.Y, table$se.Y)
  result <- mvmr_mediation(data, "WHR", instruments = table$Gx_plum == 1, winners_curse = FALSE)
  peer <- utils::read.csv(shared_file("reference", "more_peer_results.csv"))
  peer <- peer[peer$method == "mediation_diff_ivw", ]
  # The peer is not robust, so the like of its fits are ours without that.
  plain <- lapply(attr(result, "fits")[c("total", "direct")], update, robust = FALSE)
  first <- function(name) vapply(plain, function(fit) fit[[name]][[1]], 0)
  expect_lt(max(abs(first("coefficients") - peer$estimate[1:2]) / peer$std_error[1:2]), 0.25)
  expect_lt(max(abs(first("std_error") / peer$std_error[1:2] - 1)), 0.15)
  # Both fits move alike, which leaves the proportion.
  expect_lt(abs(result$estimate[[5]] - peer$estimate[[4]]) / peer$std_error[[4]], 0.25)
  expect_lt(max(abs(result$std.error[c(3, 5)] / peer$std_error[3:4] - 1)), 0.15)
})

test_that("without a clear total effect, proportions are unbounded, and printing says why", {
  result <- mvmr_mediation(draw_mediation(5, m = 1, direct = -0.2), 1, instruments = 1:40)
  expect_gt(result$p.value[1], 0.05)
  expect_identical(c(result$conf.low[5], result$conf.high[5]), c(-Inf, Inf))
  printed <- paste(utils::capture.output(print(result)), collapse = " ")
  for (text in c("\\) or \\(", "differ in sign", "not clearly")) expect_match(printed, text)
  expect_match(plot_text(plot(result)), "unbounded", all = FALSE)
})

test_that("tidy() honours the level and exponentiates effects, not proportions", {
  data <- draw_mediation(6, snps = 60)
  result <- mvmr_mediation(data, 1)
  expect_identical(class(tidy(result)), "data.frame")
  expect_equal(tidy(result, conf.level = 0.8), tidy(mvmr_mediation(data, 1, level = 0.8)))
  ratios <- tidy(result[c(6, 2), ], exponentiate = TRUE)
  expect_equal(ratios$conf.low, c(result$conf.low[6], exp(result$conf.low[2])))
  expect_error(tidy(result, level = 0.9), class = "srivw_error_argument")
  expect_output(print(result[8, ]), "Proportion by M2")
  result$estimate[1] <- 77
  expect_output(print(result), "77")
  expect_error(tidy(result, conf.level = 0.8), "edited", class = "srivw_error_argument")
})

test_that("mediation prints, and its errors name the cause", {
  data <- draw_mediation(7, snps = 60)
  expect_snapshot(mvmr_mediation(data, "X"))
  expect_snapshot(error = TRUE, {
    mvmr_mediation(data, "X", instrument_p = 1e-80)
    mvmr_mediation(data, "X", instruments = c("rs1", "rs0"))
    mvmr_mediation(data, "X", instruments = 1:40, instrument_p = 0.01)
    mvmr_mediation(data, "Y")
    mvmr_mediation(data[, 1], "X")
  })
  expect_error(mvmr_mediation(data, 1, instruments = 1:4), class = "srivw_error_too_few_snps")
  expect_warning(mvmr_mediation(data, 1, instruments = 1:9), class = "srivw_warning_few_snps")
  expect_warning(
    mvmr_mediation(draw_mediation(7, spread = 1), 1, instruments = 1:40), "the total effect",
    class = "srivw_warning_weak"
  )
  data$ld <- list(matrix(c(1, 0.6, 0.6, 1), 2, dimnames = rep(list(c("rs1", "rs2")), 2)))
  expect_warning(mvmr_mediation(data, 1), class = "srivw_warning_correlated_snps")
})

test_that("the path diagram shows every estimate, and its boxes never meet", {
  for (m in c(1, 11, 20)) {
    result <- mvmr_mediation(draw_mediation(8, m), 1, instruments = 1:40)
    boxes <- expect_draws(plot(result))$data[[3]]
    expect_equal(nrow(boxes), min(m, 13) + 2)
    expect_true(all(utils::head(boxes$ymin[-(1:2)], -1) > boxes$ymax[-(1:3)]))
    expect_gt(min(boxes$ymin[-(1:2)]), boxes$ymax[1])
    text <- plot_text(plot(result))
    if (m > 13) {
      expect_match(text, "13 largest", all = FALSE)
    } else {
      numbers <- grep("^[^T]*\\)$", text, value = TRUE)
      shown <- as.double(sub("^[a-z ]*([-.0-9]+) \\(.*", "\\1", numbers))
      wanted <- c(attr(result, "paths")$estimate[-1], result$estimate[3 + 1:m])
      expect_lt(max(abs(shown - wanted)), 6e-4)
    }
  }
})
