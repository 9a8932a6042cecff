withr::local_options(cli.progress_show_after = Inf)

seven_quick <- c(
  stats::setNames(rep(list("ivw"), 4), c("MV-Median", "GRAPPLE", "MRBEE", "MV-IVW")),
  "egger", "srivw", "srivw_pleiotropy"
)

every_plot <- function(k) {
  data <- long_named_data(k)
  fit <- muffle(mvmr_srivw(data))
  sets <- unique(lapply(seq_len(k), function(i) unique(c(i, i %% k + 1))))
  screen <- muffle(mvmr_screen(data, sets))
  design <- mvmr_design(data, rep(0.1, k))
  list(
    fit = plot(fit),
    comparison = plot(muffle(mvmr_compare(data, methods = seven_quick)), exponentiate = TRUE),
    forest = plot(screen), manhattan = plot(screen, type = "manhattan"),
    study = plot(muffle(mvmr_study(design, seven_quick, reps = 3, seed = 1))),
    path = plot(mvmr_path(fit)), leave_one_out = plot(mvmr_leave_one_out(fit)),
    sensitivity = plot(mvmr_sensitivity(fit, c(-0.05, 0, 0.05), between = "outcome")),
    weakest = plot(mvmr_weakest(data)), residuals = plot(mvmr_residuals(fit)),
    heterogeneity = plot(mvmr_heterogeneity(fit))
  )
}

test_that("every plot is legible at 7 x 7 inches with long names", {
  skip_on_cran()
  skip_if_not_installed("svglite")
  skip_if_not_installed("xml2")
  # SRIVW_PLOT_SIZES="1 2 3 30" tries other numbers of exposures.
  for (k in scan(text = Sys.getenv("SRIVW_PLOT_SIZES", "12"), quiet = TRUE)) {
    plots <- every_plot(k)
    for (name in names(plots)) {
      least <- if (k <= 12) list(c(1, 0.4), 7) else list(c(0.6, 0.15), 5)
      expect_legible(plots[[name]], least[[1]], least[[2]], info = paste(name, "with", k))
    }
  }
})

test_that("a forest gives up text before room, and a larger size brings it back", {
  skip_on_cran()
  skip_if_not_installed("svglite")
  skip_if_not_installed("xml2")
  fit <- muffle(mvmr_srivw(long_named_data(30)))
  small <- expect_legible(plot(fit), c(1, 4), 7)
  large <- expect_legible(plot(fit, size = c(12, 14)), c(2, 4), 9, c(12, 14))
  expect_true(any(grepl("...", small, fixed = TRUE)))
  expect_false(any(grepl("...", large, fixed = TRUE)))
  expect_identical(sum(grepl(",  p ", large, fixed = TRUE)), 30L)

  comparison <- mvmr_compare(draw_data(1, k = 4), methods = seven_quick)
  text <- expect_legible(plot(comparison), c(2, 0.8), 7)
  expect_identical(sum(grepl(",  p ", text, fixed = TRUE)), 28L)
  expect_error(plot(fit, size = 7), class = "srivw_error_argument")
})

test_that("outliers at the edges keep their whole names", {
  skip_if_not_installed("svglite")
  skip_if_not_installed("xml2")
  fit <- muffle(mvmr_srivw(long_named_data(1)))
  for (table in list(mvmr_heterogeneity(fit), mvmr_leave_one_out(fit))) {
    text <- expect_legible(plot(table), c(5, 5), 8)
    expect_true(fit$data$snp[90] %in% text)
  }
})

test_that("shortened labels stay apart, and short ones stay as they are", {
  alike <- c(
    long_names, paste0(strrep("a", 50), 1:3, strrep("b", 50)), strrep("\u8840\u5727", 30),
    paste0("same", strrep(" ", 1:2), strrep("words ", 12))
  )
  for (lines in 1:2) {
    for (inches in c(0.6, 1.5)) {
      short <- fit_labels(c(alike, alike[1]), inches, 8, lines)
      expect_identical(match(short, short), c(seq_along(alike), 1L))
      expect_lte(max(count_lines(short)), lines)
    }
  }
  expect_identical(
    fit_labels(long_names[c(1, 6)], 2.5, 8),
    c("Concentration of very large...", "Concentration of very small...")
  )
  text <- c("{x}", "a^2 <b>", "=1+1", "NA", "")
  expect_identical(fit_labels(text, 1, 8), text)
})

test_that("an unbounded set runs to the edge of its own panel", {
  rows <- data.frame(estimate = c(1, 1000), panel = factor(c("a", "b")))
  pieces <- data.frame(row = 1:2, conf.low = c(-Inf, 900), conf.high = c(2, Inf))
  ends <- reach_edges(pieces, rows, FALSE)
  expect_equal(c(ends$from, ends$to), c(-0.3, 900, 2, 1150))
})

test_that("plots say what was set aside, what is a score set, and what a row is", {
  data <- long_named_data(2)
  lasso <- mvmr_lasso(data)
  expect_true(paste(length(lasso$invalid), "SNPs set aside.") %in% plot(lasso)$labels$caption)
  shapes <- ggplot2::layer_data(plot(mvmr_residuals(lasso)), 2)$shape
  expect_identical(data$snp[shapes == 1], lasso$invalid)

  weak <- draw_data(2, 40, 2, 0.5)
  expect_identical(plot(muffle(mvmr_auto(weak)))$labels$x, "Estimate (95% score set)")
  text <- plot_text(plot(muffle(mvmr_compare(weak, methods = c(Ours = "auto", "ivw")))))
  expect_true(all(c("Ours (score)", "MV-IVW", "Estimate (95% CI or score set)") %in% text))

  components <- muffle(mvmr_decorrelate(draw_data(1), 0.5^abs(outer(1:60, 1:60, "-"))))
  fit <- muffle(mvmr_auto(components))
  for (plot in list(plot(fit), plot(mvmr_residuals(fit)), plot(mvmr_heterogeneity(fit)))) {
    expect_match(unlist(plot$labels[c("subtitle", "x")]), "component", all = FALSE)
  }
})
