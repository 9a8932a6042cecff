table <- example_table()
x <- mvmr_example()
read <- function(..., exposures = NULL) as_mvmr_data(cbind(table, ...), exposures, "CAD")
expect_doubt <- function(code, class, pattern = NULL) {
  testthat::expect_warning(code, pattern, class = paste0("srivw_warning_", class))
}

test_that("a bare name and its SE column are a trait", {
  bare <- c("ldlc", "hdlc", "trig", "chd")
  for (se in c("%sse", "%s_se", "se.%s", "SE (%s)")) {
    names(table)[2:9] <- rbind(bare, sprintf(se, bare))
    data <- as_mvmr_data(cbind(X = 1:150, table, sex = 1), outcome = "chd")
    expect_identical(effects_of(data), effects_of(x))
    expect_identical(colnames(data), bare[1:3])
  }
})

test_that("only the index rows of a clumped table are kept", {
  status <- rep(c("index", "clumped", "absent"), 50)
  expect_doubt(data <- read(status = status), "dropped", "not an index")
  expect_identical(data$snp, table$SNP[status == "index"])
  expect_silent(read(status = rep(c("index", "novel"), 75)))
})

test_that("odds ratios are noticed wherever they enter, and positive effects are not", {
  expect_doubt(example_with(beta_exposure = exp(x$beta_exposure)), "scale", "LDL, HDL, TG")
  x$beta_outcome <- exp(x$beta_outcome)
  for (again in 1:2) expect_doubt(mvmr_ivw(x), "scale", "CAD")
  screen <- mvmr_screen(transform(phenome(2), y2_beta = exp(y2_beta)), 1:3)
  expect_identical(grepl("scale", screen$warning_class), screen$outcome == "y2")

  for (scale in c(0.1, 0.5, 1, 2)) {
    size <- abs(table$LDL_beta)
    positive <- scale * sqrt(size * rev(size)) / stats::median(size)
    expect_silent(read(SBP_beta = positive, SBP_se = 0.1))
  }
})

test_that("a copy of the outcome is noticed in other units, recoded or rounded", {
  for (factor in list(1, 38.7, c(-1, 1))) {
    expect_doubt(
      read(copy_beta = signif(factor * table$CAD_beta, 2), copy_se = abs(factor) * table$CAD_se),
      "traits", "copy"
    )
  }
  withr::local_seed(1)
  noise <- stats::rnorm(150, sd = table$CAD_se)
  expect_silent(read(MI_beta = table$CAD_beta + noise, MI_se = table$CAD_se))
})

test_that("a selection study or an unnamed trait is pointed out, unless exposures are picked", {
  other <- data.frame(rev(table$LDL_beta), table$LDL_se)
  for (style in c("%s.selection", "LDL_sel_%s", "%s")) {
    names <- sprintf(style, c("beta", "se"))
    expect_doubt(read(stats::setNames(other, names)), "traits")
    expect_silent(read(stats::setNames(other, names), exposures = 1:3))
  }
  expect_silent(read(selenium_beta = other[[1]], selenium_se = other[[2]]))
})

test_that("SE columns in another order are noticed under similar names", {
  named <- function(beta, se) {
    example_with(
      beta_exposure = `colnames<-`(x$beta_exposure, beta),
      se_exposure = `colnames<-`(x$se_exposure, se), error_cor = NULL
    )
  }
  traits <- c("ldlc", "hdlc", "trig")
  for (style in list(c("%s", "%sse"), c("b.%s", "stderr.%s"), c("%s effect", "SD_%s"))) {
    beta <- sprintf(style[1], traits)
    expect_silent(named(beta, sprintf(style[2], traits)))
    expect_doubt(named(beta, sprintf(style[2], traits[c(2, 1, 3)])), "order", "ldlc")
    expect_doubt(named(beta, sprintf(style[2], traits[c(2, 3, 1)])), "order")
  }
  expect_silent(named(c("x3", "x1", "x2"), c("V1", "V2", "V3")))
})

test_that("allele columns that disagree between picked traits are noticed", {
  swapped <- list(replace(rep("A", 150), 1:4, "G"), replace(rep("G", 150), 1:4, "A"))
  styles <- list(
    c("effect_allele.LDL", "other_allele.LDL", "effect_allele.TG", "other_allele.TG"),
    c("LDL_A1", "LDL_A2", "TG_A1", "TG_A2"), c("EA", "NEA", "ea_tg", "nea_tg"),
    c("effect_allele.x", "other_allele.x", "effect_allele.y", "other_allele.y")
  )
  columns <- function(style, ...) stats::setNames(data.frame("A", "G", ...), style)
  for (style in styles) {
    expect_doubt(data <- read(columns(style, swapped)), "alleles", "4 SNPs")
    expect_identical(effects_of(data), effects_of(x))
    expect_doubt(read(columns(style, swapped)[c(1, 3)]), "alleles")
    expect_silent(read(columns(style, "t", "c")))
  }
  expect_silent(read(columns(styles[[1]], swapped), exposures = 1:2))
  expect_silent(read(effect_allele = "A", non_effect_allele = "G", A1 = "G", ApoA1 = "G"))
})

test_that("crowded positions are noticed, and scattered ones are not", {
  loci <- rep(1:30, each = 5)
  pos <- loci * 5e6 + 1:5 * 8000
  expect_doubt(read(chr = loci %% 22 + 1, pos = pos), "correlated_snps", "120 lie")
  expect_doubt(read(BP = pos), "correlated_snps")
  expect_doubt(
    as_mvmr_data(transform(table, SNP = sprintf("chr2:%.0f:A:G", pos)), outcome = "CAD"),
    "correlated_snps"
  )
  withr::local_seed(1)
  for (i in 1:10) expect_silent(read(chr = sample(22, 150, TRUE), pos = sample(1.3e8, 150)))
})

test_that("clean real tables raise no doubt", {
  expect_silent(mvmr_read(shared_file("data", "lipids32.csv")))
  expect_silent(mvmr_read(shared_file("data", "hdl_subfractions.csv")))
  expect_silent(mvmr_read(shared_file("data", "rawdat_mvmr.csv"), outcome = "SBP"))
  expect_silent(mvmr_read(shared_file("data", "whr_t2d_cad.csv"), "X", "M"))
})
