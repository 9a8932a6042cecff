withr::local_options(cli.progress_show_after = Inf)
lipids <- c("LDL", "HDL", "TG")
lipid_cor <- mvmr_example()$error_cor[lipids, lipids]
gappy <- phenome(4)
gappy$y1_beta[1:5] <- NA
gappy$y3_se[4:9] <- NA
gappy$TG_se[c(9, 20)] <- NA
sets <- list(all = lipids, c(Good = "HDL", "LDL"), 3)
quick_median <- mvmr_method("median", draws = 20)

test_that("each row equals the single fit on the same picks", {
  traits <- c(lipids, "y2", "y1")
  joint <- `dimnames<-`(diag(5), list(traits, traits))
  joint[1:3, 1:3] <- lipid_cor
  joint[1, 4] <- joint[4, 1] <- 0.3
  singles <- list(
    srivw = mvmr_srivw, egger = mvmr_egger,
    median = function(...) mvmr_median(..., draws = 20, seed = 7)
  )
  methods <- list("srivw", "egger", quick_median)
  screen <- expect_silent(
    mvmr_screen(gappy, sets, NULL, methods, error_cor = joint, seed = 7, level = 0.9) |>
      suppressMessages("srivw_message_error_cor")
  )
  expect_identical(unique(screen$set), c("all", "Good + LDL", "TG"))
  expect_identical(nrow(screen), 6L * 4L * 3L)

  for (rows in split(tidy(screen), screen[c("set", "outcome", "method")])) {
    warned <- character()
    fit <- withCallingHandlers(
      singles[[rows$method[1]]](
        gappy,
        exposures = sets[[match(rows$set[1], unique(screen$set))]], outcome = rows$outcome[1],
        error_cor = joint
      ),
      srivw_warning = function(warning) {
        warned <<- c(warned, sub("srivw_warning_", "", class(warning)[1]))
        invokeRestart("muffleWarning")
      }
    )
    expect_identical(
      list(rows$term, rows$estimate, rows$strength[1], rows$n_snps[1], rows$n_dropped[1]),
      list(names(coef(fit)), unname(coef(fit)), fit$strength, nobs(fit), nrow(fit$data$dropped))
    )
    expect_equal(cbind(rows$conf.low, rows$conf.high), unname(confint(fit, level = 0.9)))
    expect_identical(rows$warning_class[1], if (length(warned)) toString(warned) else NA_character_)
  }
  expect_true(all(c("dropped", "overlap") %in% screen$warning_class))
})

test_that("GRAPPLE's list and matrices of outcomes are screened, with their correlations", {
  grapple <- peer_objects()$grapple
  screen <- mvmr_screen(grapple, list(1:2, c(10, 1)), overlap = TRUE, p_threshold = 1e-7)
  fit <- mvmr_srivw(grapple, exposures = c(10, 1), outcome = 2, overlap = TRUE, p_threshold = 1e-7)
  expect_identical(screen$estimate[7:8], unname(coef(fit)))
  expect_identical(screen$n_dropped, integer(8))

  part <- function(traits, ending) `colnames<-`(as.matrix(gappy[paste0(traits, ending)]), traits)
  ys <- paste0("y", 1:4)
  matrices <- list(
    beta_exposure = part(lipids, "_beta"), se_exposure = part(lipids, "_se"),
    beta_outcome = part(ys, "_beta"), se_outcome = part(ys, "_se")
  )
  expect_identical(mvmr_screen(matrices), mvmr_screen(gappy, lipids))
})

test_that("a failed fit is a row with its reason, and the others still report", {
  table <- phenome(6)
  table$y1_beta <- NA
  table$y2_se[3] <- 0
  table$y3_beta <- "text"
  table$y4_se <- NULL
  table$y5_beta[7] <- NA
  table[c("Twice_beta", "Twice_se")] <- 2 * table[c("LDL_beta", "LDL_se")]
  table$HDL_se[7] <- -1
  screen <- expect_silent(mvmr_screen(
    table, list(a = "LDL", b = c("LDL", "Twice"), c = "HDL"), c(paste0("y", 1:6), "HDL")
  ))
  a <- screen[screen$set == "a", ]
  causes <- c("0 usable", "0 at snp003", "must be numeric", "only y4_beta", NA, NA, "-1 at")
  expect_identical(is.na(a$estimate), !is.na(causes))
  for (i in which(!is.na(causes))) expect_match(a$error[i], causes[i])
  expect_match(screen$error[screen$set == "b" & screen$outcome == "y6"], "collinear")
  c <- screen[screen$set == "c", ]
  expect_identical(c$outcome[is.na(c$error)], "y5")
  expect_match(c$error[7], "one of this set's exposures")

  methods <- list("ivw", mvmr_method("srivw", overlap = TRUE))
  screen <- mvmr_screen(table, "LDL", "y6", methods)
  expect_identical(is.na(screen$error), c(TRUE, FALSE))
})

test_that("p-values are adjusted within each method, over the fits that worked", {
  table <- replace(phenome(5), "y5_se", 0)
  screen <- mvmr_screen(table, lipids, methods = c("srivw", "ivw"), adjust = "bonferroni")
  expect_equal(screen$p.adjusted, pmin(12 * screen$p.value, 1))
  screen <- mvmr_screen(table, lipids)[1:12, ]
  ranked <- order(screen$p.value, decreasing = TRUE)
  expect_equal(screen$p.adjusted[ranked], cummin(screen$p.value[ranked] * 12 / 12:1))
})

random_screen <- function(...) mvmr_screen(gappy, sets, methods = list("srivw", quick_median), ...)

test_that("one seed gives one result for any chunks, and leaves R's random state alone", {
  withr::local_seed(1)
  before <- .Random.seed
  expected <- random_screen(seed = 3)
  for (size in c(5, 100)) expect_identical(random_screen(seed = 3, chunk_size = size), expected)
  mvmr_screen(gappy, sets)
  expect_identical(.Random.seed, before)
  expect_false(identical(random_screen(seed = 4)$std.error, expected$std.error))
  expect_identical(withr::with_seed(2, random_screen()), withr::with_seed(2, random_screen()))
})

test_that("a checkpoint resumes, on workers too, and is refused for other inputs", {
  folder <- withr::local_tempdir()
  run <- function(..., seed = 3) {
    random_screen(..., seed = seed, checkpoint = folder, chunk_size = 3)
  }
  expected <- random_screen(seed = 3)
  expect_identical(run(), expected)
  expect_error(run(seed = 4), class = "srivw_error_checkpoint")
  expect_error(run(error_cor = lipid_cor), class = "srivw_error_checkpoint")
  expect_error(run(level = 0.9), class = "srivw_error_checkpoint")
  expect_error(run(seed = NULL), "seed", class = "srivw_error_argument")
  changed <- replace(gappy, "y4_beta", list(replace(gappy$y4_beta, 150, 0)))
  expect_error(
    mvmr_screen(changed, sets,
      methods = list("srivw", quick_median), seed = 3, checkpoint = folder, chunk_size = 3
    ),
    class = "srivw_error_checkpoint"
  )

  unlink(list.files(folder, full.names = TRUE)[c(1, 3, 4)])
  local_cluster()
  expect_identical(run(), expected)
})

test_that("a checkpoint of format 1 still resumes", {
  folder <- withr::local_tempdir()
  file.copy(list.files(test_path("fixtures", "screen-checkpoint-1"), full.names = TRUE), folder)
  expect_length(list.files(folder), 1)
  run <- function(...) {
    mvmr_screen(peer_objects()$source, list(1:2, 2:3), "CAD", error_cor = lipid_cor, ...)
  }
  expect_equal(run(checkpoint = folder), run(), tolerance = 1e-8)
  expect_length(list.files(folder), 2)
})

test_that("faults in the call itself are errors", {
  expect_refusal(mvmr_screen(gappy), "pick")
  expect_refusal(mvmr_screen(gappy, list(lipids, "BMI")), "pick")
  expect_refusal(mvmr_screen(gappy, list(1:2, 1:2)), "argument")
  expect_refusal(mvmr_screen(gappy, list()), "argument")
  expect_refusal(mvmr_screen(gappy, lipids, check_point = "a"), "argument")
  expect_refusal(mvmr_screen(gappy, list(1:2, 2:3), error_cor = diag(2)), "error_cor")
})

test_that("printing shows the least p-values, and counts what went wrong", {
  screen <- mvmr_screen(replace(gappy, "y4_se", 0), lipids, error_cor = lipid_cor)
  expect_snapshot(print(screen, n = 4, digits = 2))
  expect_snapshot(print(mvmr_screen(gappy, lipids, "y3"), digits = 2))
})

test_that("outcomes that are fitted together give what they give one by one", {
  table <- phenome(12)
  table[paste0(lipids, "_se")] <- 1.6 * table[paste0(lipids, "_se")]
  table$y3_se <- table$y3_se * 1e-200
  methods <- list(
    "srivw", "srivw_pleiotropy", "ivw", "qmin", "auto", "mrbee",
    mvmr_method("egger", orient = "TG"),
    corrected = mvmr_method("srivw", winners_curse = TRUE)
  )
  run <- function(size) {
    sets <- list(1:3, c(1, 3))
    muffle(mvmr_screen(table, sets, NULL, methods, chunk_size = size, selected_at = 0.05))
  }
  screen <- run(12)
  expect_identical(screen, run(1))
  for (class in c("weak", "tuning", "winners_curse")) {
    expect_match(screen$warning_class, class, all = FALSE)
  }
  expect_false(anyNA(screen$error[screen$outcome == "y3"]))
})
