d <- mvmr_example()
fit <- mvmr_srivw(d)
comparison <- mvmr_compare(d, methods = c("ivw", "egger", "srivw"))
tables <- list(
  comparison, mvmr_screen(d), mvmr_study(mvmr_design(d, 1:3), "ivw", reps = 5, seed = 1),
  mvmr_leave_one_out(fit), mvmr_path(fit)
)
expect_plain <- function(x) {
  testthat::expect_setequal(names(attributes(x)), c("names", "row.names", "class"))
  testthat::expect_identical(class(x), "data.frame")
}

test_that("a table keeps its class only while its attributes hold", {
  for (x in tables) {
    for (kept in list(x[2:1, ], within(x, note <- 1), replace(x, "term", "a"), rbind(x, NULL))) {
      expect_identical(attributes(kept)[c("class", "level")], attributes(x)[c("class", "level")])
      expect_output(print(kept), "estimate")
    }
    expect_plain(rbind(x, x))
    expect_plain(x[-1])
    expect_plain(`$<-`(x, "estimate", NULL))
    expect_plain(`[[<-`(x, "estimate", value = "text"))
    expect_plain(`[<-`(x, nrow(x) + 1, , x[1, ]))
    expect_plain(stats::setNames(x, rev(names(x))))
  }
})

test_that("dplyr's verbs follow the same rule", {
  skip_if_not_installed("dplyr")
  for (x in tables) {
    kept <- x |>
      dplyr::filter(term != "HDL") |>
      dplyr::arrange(estimate) |>
      dplyr::mutate(ratio = exp(estimate))
    expect_identical(attributes(kept)[c("class", "labels")], attributes(x)[c("class", "labels")])
    expect_plain(dplyr::bind_rows(x, x))
    expect_plain(vctrs::vec_rbind(x, x))
    expect_plain(dplyr::count(x, term))
    expect_plain(dplyr::rename(x, b = estimate))
    expect_plain(dplyr::select(x, term))
    expect_plain(dplyr::mutate(x, estimate = NULL))
  }
})

test_that("a column made a factor keeps its labels", {
  comparison$method <- factor(comparison$method, c("srivw", "egger", "ivw"))
  expect_identical(plot_text(plot(comparison)), plot_text(plot(tables[[1]])))
})

test_that("tidy() on a table gives what it gives on the fit", {
  shown <- c("estimate", "std.error", "conf.low", "conf.high", "p.value")
  expect_rows <- function(table, ...) {
    found <- tidy(table, ...)
    expect_equal(found[found$method == "srivw", shown], tidy(fit, ...)[shown], ignore_attr = TRUE)
  }
  expect_rows(comparison, conf.level = 0.8, exponentiate = TRUE)
  expect_rows(tables[[2]], conf.level = 0.8, exponentiate = TRUE)
  expect_rows(comparison[c(7, 1, 8, 9), ], conf.level = 0.8, method = "score")
  expect_rows(mvmr_screen(d, intervals = "score"), method = "score")
  expect_match(tidy(comparison, method = "score")$error[4], "no score sets")
  expect_equal(as.data.frame(comparison, exponentiate = TRUE)$estimate, exp(comparison$estimate))
  expect_false("conf.low" %in% names(tidy(comparison, conf.int = FALSE)))
})

test_that("no method swallows an argument that would change a number", {
  doubled <- within(comparison, estimate <- 2 * estimate)
  calls <- alist(
    tidy(tables[[2]], method = "score"), tidy(doubled, method = "score"),
    tidy(tables[[3]], exponentiate = TRUE), tidy(tables[[3]], conf.level = 0.5),
    tidy(comparison, level = 0.5), print(comparison, exponentiate = TRUE),
    print(tables[[2]], level = 0.5), coef(fit, exponentiate = TRUE), vcov(fit, method = "score"),
    augment(fit, newdata = d), update(fit, pleiotrpy = TRUE), subset(d, exposures = 1)
  )
  for (call in calls) expect_error(eval(call), class = "srivw_error_argument")
})

test_that("long tables print their first rows", {
  expect_length(capture.output(print(tables[[5]])), 22)
  expect_output(print(tables[[4]], n = 3), "447 more rows")
  expect_output(print(tables[[4]], n = Inf), "snp150")
})

test_that("the pieces of a score set follow its bounds", {
  sets <- confint(fit, method = "score")
  low <- function(x) attr(x, "pieces")$conf.low
  expect_identical(low(exp(sets)), exp(low(sets)))
  expect_identical(low(round(100 * (exp(sets) - 1), 1)), round(100 * (exp(low(sets)) - 1), 1))
  for (plain in list(-sets, 1 / sets, abs(sets), sets * 1:3, sets > 0)) expect_null(low(plain))
  expect_identical(1 / sets, 1 / sets[, ])
})
