# Each edit changes the `data` as a user would, and their `parts` in plain R.
some_rows <- function(s) sample(nrow(s$parts$beta), round(0.9 * nrow(s$parts$beta)))

edits <- list(
  subset = function(s) {
    rows <- some_rows(s)
    list(data = s$data[rows, ], parts = take_parts(s$parts, rows))
  },
  subset_by_hand = function(s) {
    rows <- sort(some_rows(s))
    list(data = rows_by_hand(s$data, rows), parts = take_parts(s$parts, rows))
  },
  reorder_by_hand = function(s) {
    rows <- sample(nrow(s$parts$beta))
    list(data = rows_by_hand(s$data, rows), parts = take_parts(s$parts, rows))
  },
  rename = function(s) {
    s$data$snp <- s$parts$snp <- paste0(sample(letters, 1), sample(1e6, length(s$parts$snp)))
    s
  },
  shuffle_names = function(s) {
    s$data$snp <- s$parts$snp <- sample(s$parts$snp)
    s
  },
  recode = function(s) {
    sign <- sample(c(-1, 1), length(s$parts$snp), replace = TRUE)
    s$data <- flip_alleles(s$data, sign)
    s$parts$beta <- s$parts$beta * sign
    s$parts$alleles[sign < 0, ] <- s$parts$alleles[sign < 0, 2:1]
    if (!is.null(s$parts$ld)) s$parts$ld <- s$parts$ld * tcrossprod(sign)
    s
  },
  drop_exposure = function(s) {
    kept <- sample(ncol(s$data), max(ncol(s$data) - 1, 1))
    s$data <- s$data[, kept]
    s$parts$exposures <- s$parts$exposures[kept]
    s
  },
  drop_exposure_by_hand = function(s) {
    kept <- sample(ncol(s$data), max(ncol(s$data) - 1, 1))
    s$data$error_cor <- s$data$error_cor[c(kept, ncol(s$data) + 1), c(kept, ncol(s$data) + 1)]
    s$data[1:2] <- lapply(s$data[1:2], function(x) x[, kept, drop = FALSE])
    s$parts$exposures <- s$parts$exposures[kept]
    s
  },
  rename_exposure = function(s) {
    name <- paste0("T", sample(1e6, 1))
    first <- s$parts$exposures[1]
    colnames(s$parts$beta)[first] <- colnames(s$parts$se)[first] <- name
    colnames(s$data$beta_exposure)[1] <- colnames(s$data$se_exposure)[1] <- name
    rownames(s$data$error_cor)[1] <- colnames(s$data$error_cor)[1] <- name
    s
  },
  rescale = function(s) {
    factors <- exp(rnorm(ncol(s$data) + 1))
    s$data <- rescale_traits(s$data, factors)
    traits <- c(s$parts$exposures, 4)
    for (x in c("beta", "se")) s$parts[[x]][, traits] <- t(t(s$parts[[x]][, traits]) * factors)
    s
  },
  save_and_load = function(s) replace(s, "data", list(unserialize(serialize(s$data, NULL)))),
  update = function(s) {
    fit <- suppressWarnings(update(mvmr_ivw(s$data), se = "random"), "srivw_warning")
    replace(s, "data", list(fit$data))
  }
)

for (selected in c(FALSE, TRUE)) {
  for (ld in c(FALSE, TRUE)) {
    test_that(sprintf("chains of edits give the direct fit (selected %s, LD %s)", selected, ld), {
      for (seed in seq_len(as.integer(Sys.getenv("SRIVW_CHAINS", 25)))) {
        withr::local_seed(seed)
        state <- list(parts = draw_parts(seed %% 3 + 1, selected, ld))
        state$data <- build_parts(state$parts)
        chain <- sample(names(edits), sample(6, 1), replace = TRUE)
        for (edit in chain) state <- edits[[edit]](state)
        raised <- warnings_of(fit <- mvmr_auto(state$data))
        direct <- build_parts(state$parts)
        info <- paste(seed, toString(chain))
        expect_identical(raised, warnings_of(expected <- mvmr_auto(direct)), info = info)
        fields <- c("coefficients", "vcov", "strength", "winners_curse")
        expect_equal(fit[fields], expected[fields], tolerance = 1e-7, info = info)
        expect_identical(fit$winners_curse, selected, info = info)
        expect_equal(as.data.frame(state$data), as.data.frame(direct), info = info)
      }
    })
  }
}

test_that("LD that is assigned by hand is for the alleles of the time, and follows from then on", {
  data <- with_pair(mvmr_example(), 0.2)
  sign <- rep_len(c(-1, 1, 1), 150)
  expected <- coef(muffle(mvmr_auto(data)))
  later <- flip_alleles(data, sign)
  later$snp <- paste0("v", 1:150)
  both <- flip_alleles(as_mvmr_data(data), sign)
  both$ld[[1]] <- both$ld[[1]] * tcrossprod(sign[1:2])
  for (x in list(later, both, with_pair(flip_alleles(mvmr_example(), sign), -0.2))) {
    expect_equal(coef(expect_silent(mvmr_auto(x))), expected)
  }
  both$ld[[1]][1, 2] <- both$ld[[1]][2, 1] <- 0.3
  expect_warning(mvmr_auto(both), "changed by hand", class = "srivw_warning_ld")

  bare <- mvmr_example()
  bare$ld <- replace(diag(150), c(2, 151), 0.2)
  expect_equal(coef(mvmr_auto(bare)), expected)
  bare$ld <- diag(3)
  expect_refused(mvmr_auto(bare), "ld", "3 rows")
})

test_that("an edit that cannot be followed is signalled, at every fit", {
  data <- draw_selected()
  noisy <- data
  noisy$beta_exposure <- data$beta_exposure + data$se_exposure * sin(seq_along(data$se_exposure))
  expect_warning(kept <- as_mvmr_data(noisy), "changed by hand", class = "srivw_warning_selection")
  expect_identical(warnings_of(mvmr_auto(kept[-1, ])), "selection")

  longer <- rows_by_hand(data, c(seq_len(nrow(data)), 1))
  longer$snp[nrow(longer)] <- "new"
  longer$beta_exposure[nrow(longer), ] <- 0.1
  expect_warning(fit <- mvmr_auto(longer), "Only its threshold", class = "srivw_warning_selection")
  afresh <- as_mvmr_data(unclass(longer)[1:7], selected_at = 1e-4)
  expect_equal(coef(fit), coef(mvmr_auto(afresh)))
  expect_silent(mvmr_auto(longer, selected_at = 1e-4))

  unlinked <- as_mvmr_data(with_pair(data, 0.5))
  unlinked$ld <- NULL
  expect_warning(mvmr_auto(unlinked), "removed by hand", class = "srivw_warning_correlated_snps")
  data$selection <- NULL
  expect_warning(fit <- mvmr_auto(data), "no record of how", class = "srivw_warning_selection")
  expect_identical(fit$data$record$selection, "lost")
})

test_that("released fields can be read, and assigned to other data", {
  data <- build_parts(draw_parts(1, TRUE, TRUE))
  copy <- as_mvmr_data(unclass(data)[1:7])
  for (field in c("variants", "selection", "ld")) copy[[field]] <- data[[field]]
  expect_equal(muffle(mvmr_auto(copy))[1:3], muffle(mvmr_auto(data))[1:3])
  copy$variants$gene <- rev(copy$snp)
  expect_identical(copy[3:2, ]$variants$gene, rev(data$snp)[3:2])

  other <- as_mvmr_data(unclass(data[rev(seq_len(nrow(data))), ])[1:7])
  other$selection <- data$selection
  expect_warning(fit <- mvmr_auto(other), "does not fit", class = "srivw_warning_selection")
  expect_equal(fit$data$selection$margin, rev(data$selection$margin))
})

test_that("a new error correlation counts for an exposure that was dropped earlier", {
  data <- as_mvmr_data(draw_selected(), error_cor = diag(4))
  cor <- draw_selected()$error_cor
  for (given in list(cor, cor[1:3, 1:3], cor[4:1, 4:1])) {
    at_once <- mvmr_auto(data, exposures = c("C", "A"), error_cor = given)
    expect_equal(mvmr_auto(data[, c("C", "A")], error_cor = given)[1:4], at_once[1:4])
  }
  unnamed <- mvmr_auto(data[, c("C", "A")], error_cor = unname(cor[c(3, 1, 4), c(3, 1, 4)]))
  expect_gt(max(abs(coef(unnamed) - coef(at_once))), 1e-4)
})

test_that("update() keeps an exposure that was named to orient by", {
  fit <- mvmr_egger(mvmr_example(), orient = "LDL")
  order <- c("HDL", "TG", "LDL")
  expect_equal(coef(update(fit, exposures = order)), coef(fit)[order])
  default <- update(mvmr_egger(mvmr_example()), exposures = order)
  expect_equal(coef(default), coef(mvmr_egger(mvmr_example(), exposures = order)))
})
