withr::local_options(cli.progress_show_after = Inf)
square <- in_namespace(function(input) input^2)
squares <- as.list((1:6)^2)

# Runs six chunks, and notes which of them were started.
run_six <- function(checkpoint = NULL, fingerprint = "job", work = square, input = identity) {
  started <- integer()
  note <- function(i) {
    started <<- c(started, i)
    input(i)
  }
  results <- run_chunks(6L, note, work, \(version) list(fingerprint), checkpoint, "Squaring", NULL)
  list(results = results, started = started)
}

test_that("results come in order, and the random state is left alone", {
  expect_identical(run_six(fingerprint = stop("not needed"))$results, squares)
  expect_identical(run_six(work = function(input) NULL)$results, vector("list", 6))
  withr::local_seed(1)
  before <- .Random.seed
  run_six(work = function(input) stats::runif(1))
  expect_identical(.Random.seed, before)
})

test_that("a stopped job resumes, and damaged chunks are computed again", {
  folder <- file.path(withr::local_tempdir(), "a {b}", "c")
  stop_at_four <- function(input) if (input == 4) stop("stopped") else input^2
  expect_error(run_six(folder, work = stop_at_four), "stopped")
  expect_identical(list.files(folder), sprintf("chunk-%06d.rds", 1:3))
  expect_identical(run_six(folder), list(results = squares, started = 4:6))
  expect_identical(run_six(folder), list(results = squares, started = integer()))

  paths <- list.files(folder, full.names = TRUE)
  writeBin(readBin(paths[1], "raw", 60), paths[1])
  writeBin(raw(), paths[2])
  altered <- readRDS(paths[5])
  altered$payload[100] <- !altered$payload[100]
  saveRDS(altered, paths[5])
  expect_identical(run_six(folder), list(results = squares, started = c(1L, 2L, 5L)))
})

test_that("chunks of another job or a later format are refused and kept", {
  folder <- withr::local_tempdir()
  run_six(folder)
  before <- tools::md5sum(list.files(folder, full.names = TRUE))
  expect_error(run_six(folder, "other"), "another job", class = "srivw_error_checkpoint")
  expect_identical(tools::md5sum(list.files(folder, full.names = TRUE)), before)
  expect_error(run_six(names(before)[1]), "create", class = "srivw_error_checkpoint")

  payload <- serialize(list(format_version = 99L), NULL)
  saveRDS(list(payload = payload, checksum = content_hash(payload)), names(before)[1])
  expect_error(run_six(folder), class = "srivw_error_format_version")
})

test_that("the hash depends on content alone", {
  expect_identical(content_hash(1:3), content_hash(c(1, 2, 3)))
  expect_identical(content_hash(NA_real_ + 1), content_hash(NA_real_))
  expect_identical(content_hash("\u00e9"), content_hash(iconv("\u00e9", "UTF-8", "latin1")))
  expect_identical(
    content_hash(structure(1, a = 1, b = 2)), content_hash(structure(1, b = 2, a = 1))
  )
  unlike <- list(
    NULL, list(), 1, 1 + 2e-16, TRUE, "1", "NA", NA_character_, c(a = 1), list(1), c(1, NA),
    c(NA, 1), c("a", "b"), "ab", matrix(1:6, 2), matrix(1:6, 3), factor("a"), list(list(1), 2),
    list(list(1, 2)), data.frame(a = 1), function(x) x, quote(a)
  )
  expect_identical(anyDuplicated(vapply(unlike, content_hash, "")), 0L)

  # The bytes that the hash is defined to cover, written out independently.
  doubles <- function(x) writeBin(x, raw(), endian = "little")
  path <- local_bytes(c(charToRaw("double"), as.raw(0), doubles(c(2, 0, 1, 1, 0.5))))
  expect_identical(content_hash(c(NA, 0.5)), unname(tools::md5sum(path)))
})

test_that("progress goes to progressr when it listens", {
  skip_if_not_installed("progressr")
  steps <- 0
  count <- function(progression) if (progression$type == "update") steps <<- steps + 1
  progressr::with_progress(
    withCallingHandlers(run_six(), progression = count),
    handlers = progressr::handler_void(), enable = TRUE
  )
  expect_identical(steps, 6)
})

test_that("two workers share the chunks, and a job resumes after one is killed", {
  folder <- withr::local_tempdir()
  local({
    local_cluster()
    withr::local_seed(1)
    before <- .Random.seed
    ids <- unlist(run_six(work = in_namespace(function(input) Sys.getpid()))$results)
    expect_length(setdiff(ids, Sys.getpid()), 2)
    expect_identical(.Random.seed, before)

    refuse <- in_namespace(function(input) abort_srivw("Refused.", "value", NULL))
    expect_error(run_six(work = refuse), class = "srivw_error_value")

    die_at_four <- in_namespace(function(input) {
      if (input == 4) quit("no", 1, runLast = FALSE)
      input^2
    })
    expect_error(
      suppressWarnings(run_six(folder, work = die_at_four)), "rerun to resume",
      class = "srivw_error_worker"
    )
  })
  local_cluster()
  resumed <- run_six(folder)
  expect_identical(resumed$results, squares)
  expect_identical(min(resumed$started), 4L)
})
