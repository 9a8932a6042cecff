test_that("the default comparison is the paper's seven, each equal to its own fit", {
  data <- draw_data(1, strength = 20, tau = 0.005)
  table <- mvmr_compare(data, seed = 3)
  fits <- list(
    ivw = mvmr_ivw(data), egger = mvmr_egger(data), median = mvmr_median(data, seed = 3),
    grapple = mvmr_grapple(data), mrbee = mvmr_mrbee(data), srivw = mvmr_srivw(data),
    srivw_pleiotropy = mvmr_srivw(data, pleiotropy = TRUE)
  )
  expect_identical(table$method, rep(names(fits), each = 3))
  expected <- do.call(rbind, lapply(fits, tidy))[-4]
  expect_equal(tidy(table)[names(expected)], expected, ignore_attr = TRUE)
  expect_equal(table$strength, rep(fits$srivw$strength, 21))
  expect_true(all(is.na(table$error)))
})

test_that("a method that fails leaves its error, and the others report", {
  data <- draw_data(2, strength = 3000)[1:4, ]
  table <- muffle(mvmr_compare(data, methods = c("ivw", "egger", "srivw")))
  expect_identical(is.na(table$estimate), table$method == "egger")
  expect_match(table$error[table$method == "egger"], "at least 5 SNPs")
  expect_output(print(table), "Error for egger: MV-Egger needs")
  expect_draws(plot(table))
  expect_true("failed" %in% plot_text(plot(table, exponentiate = TRUE)))
  expect_draws(plot(table[table$method == "egger", ]))
})

test_that("each kind of warning is raised once, and overlap can be set for all", {
  data <- draw_data(3, strength = 3, rho = 0.4)
  classes <- character()
  table <- withCallingHandlers(
    mvmr_compare(data, methods = c("ivw", "qmin", "grapple")),
    warning = function(warning) {
      classes <<- c(classes, class(warning)[1])
      invokeRestart("muffleWarning")
    }
  )
  expect_identical(classes, c("srivw_warning_weak", "srivw_warning_overlap"))
  expect_match(table$warning, "weak")
  methods <- list("qmin", off = mvmr_method("qmin", overlap = FALSE), "ivw")
  fits <- attr(muffle(mvmr_compare(data, methods = methods, overlap = TRUE)), "fits")
  expect_identical(
    lapply(fits, function(x) x$options$overlap), list(qmin = TRUE, off = FALSE, ivw = NULL)
  )
})

test_that("the figure has a panel for each exposure and a row for each method", {
  for (k in c(1, 4, 12)) {
    data <- draw_data(k, p = 100, k = k, strength = 30)
    table <- mvmr_compare(data, methods = list("ivw", `My {own}` = mvmr_method("srivw")))
    built <- expect_draws(plot(table))
    points <- built$data[[length(built$data)]]
    expect_equal(points$x, table$estimate[order(match(table$term, table$term))])
    expect_identical(as.integer(points$PANEL), rep(seq_len(k), each = 2))
  }
  text <- plot_text(plot(table))
  expect_true(all(c("MV-IVW", "My {own}") %in% text))
  expect_true(sprintf("X12\nConditional F %.1f", table$conditional_f[12]) %in% text)
  expect_true(sprintf("100 SNPs, instrument strength %.2f", table$strength[1]) %in% text)
})

test_that("methods are checked when they are named", {
  expect_snapshot(mvmr_method("srivw", pleiotropy = TRUE))
  expect_snapshot(error = TRUE, {
    mvmr_method("mode")
    mvmr_method("srivw", pleiotrpy = TRUE)
    mvmr_method("median", draws = 1)
    mvmr_compare(mvmr_example(), methods = list("srivw", mvmr_method("srivw", phi = 0)))
    mvmr_compare(mvmr_example(), methods = character())
  })
})
