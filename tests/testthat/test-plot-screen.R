withr::local_options(cli.progress_show_after = Inf)

layer_of <- function(plot, geom) {
  drawn <- vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA)
  ggplot2::layer_data(plot, which(drawn)[1])
}

test_that("a small screen is a forest of the exposures that tell its sets apart", {
  screen <- mvmr_screen(mvmr_example(), list(c("LDL", "HDL"), c("LDL", `{TG}` = "TG")))
  plot <- plot(screen)
  expect_equal(layer_of(plot, "GeomPoint")$x, screen$estimate[c(2, 4)])
  expect_match(plot$labels$subtitle, "adjusted for LDL")
  expect_draws(plot)

  plot <- plot(screen, terms = "LDL", exponentiate = TRUE)
  points <- layer_of(plot, "GeomPoint")
  expect_equal(10^points$x, exp(screen$estimate[c(1, 3)]))
  expect_identical(nlevels(points$PANEL), 2L)
  expect_error(plot(screen, terms = "BMI"), class = "srivw_error_argument")
})

test_that("a large screen is a Manhattan plot, with its findings labelled", {
  screen <- mvmr_screen(replace(phenome(40), "y40_se", 0), c("LDL", "HDL", "TG"))
  plot <- plot(screen)
  heights <- layer_of(plot, "GeomPoint")$y
  expect_length(heights, 39 * 3)
  expect_true(all(is.finite(heights)))
  expect_equal(sort(heights)[1:100], sort(-log10(screen$p.value))[1:100])
  expect_true(all(c("y1", "y2") %in% layer_of(plot, "GeomText")$label))
  expect_match(plot$labels$caption, "Failed, not shown: 3")
  expect_draws(plot)
})

test_that("failed fits and screens without findings still draw", {
  screen <- mvmr_screen(replace(phenome(4), "y4_se", 0), "TG", methods = c("ivw", "srivw"))
  for (type in c("forest", "manhattan")) {
    for (rows in list(1:8, 5:6, 7:8)) expect_draws(plot(screen[rows, ], type = type))
  }
})
