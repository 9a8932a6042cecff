table <- example_table()
traits <- c("LDL", "HDL", "TG", "CAD")
full <- matrix(0, 4, 4, dimnames = list(traits, traits))
full[lower.tri(full)] <- c(-0.1, 0.2, 0.03, -0.3, 0.05, 0.07)
full <- full + t(full) + diag(4)

cor_from <- function(error_cor, exposures = NULL, x = table, outcome = "CAD") {
  as_mvmr_data(x, exposures, outcome, error_cor)$error_cor
}
called <- function(x, names) `dimnames<-`(x, list(names, names))
part <- function(...) full[c(...), c(...)]

test_that("names decide the order, and a larger matrix is cut down", {
  shuffled <- part(3, 4, 1, 2)
  forms <- list(
    shuffled, full[c(3, 4, 1, 2), 4:1], as.data.frame(shuffled), `rownames<-`(shuffled, NULL),
    data.frame(trait = rownames(shuffled), shuffled, row.names = NULL),
    called(shuffled, paste0(tolower(rownames(shuffled)), "_beta"))
  )
  for (form in forms) {
    expect_identical(expect_silent(cor_from(form)), full)
    expect_identical(expect_silent(cor_from(form, c(3, 1))), part(3, 1, 4))
  }
  expect_identical(cor_from(full, c("LDL", "HDL"), table[-(6:7)]), part(1, 2, 4))
  expect_identical(expect_silent(cor_from(part(1:3), 1:2)), part(1:2))
})

test_that("a matrix without names goes by position", {
  expect_identical(expect_silent(cor_from(unname(full))), full)
  expect_identical(expect_silent(cor_from(unname(part(1:3)))), part(1:3))
  expect_identical(expect_silent(cor_from(unname(full), c(3, 1))), part(3, 1, 4))
  expect_identical(expect_silent(cor_from(as.data.frame(unname(full)))), full)
  stock <- called(full, c(paste0("exposure", 1:3), "outcome1"))
  expect_identical(expect_silent(cor_from(stock)), full)
  expect_identical(expect_silent(cor_from(stock[1:3, 1:3], c(3, 1))), part(3, 1))
})

test_that("a second possible reading is never passed over in silence", {
  expect_message(found <- cor_from(unname(part(3, 1, 2)), c(3, 1, 2)), "order picked")
  expect_identical(found, part(3, 1, 2))
  expect_message(found <- cor_from(unname(part(1, 3, 4)), c(1, 3)), "then the outcome")
  expect_identical(found, part(1, 3, 4))
  expect_refusal(cor_from(unname(full), c(3, 1, 2)), "error_cor")

  renamed <- called(full, c("LDL", "HDL", "Trg", "CHD"))
  warning <- expect_warning(found <- cor_from(renamed), class = "srivw_warning_error_cor")
  expect_match(plain_message(warning), "Trg as TG and CHD as CAD")
  expect_identical(found, full)
  expect_refusal(cor_from(renamed[c(2, 1, 3), c(2, 1, 3)]), "error_cor")
  expect_refusal(cor_from(full, c(HDL = "LDL", LDL = "HDL")), "error_cor")
  expect_message(found <- example_with(error_cor = part(4, 3, 1, 2))$error_cor, "CAD")
  expect_identical(found, full)
})

test_that("stock names give way to the matrix's, and labels match it too", {
  stock <- peer_objects()$mvmr
  expect_identical(expect_silent(cor_from(full, NULL, stock, NULL)), full)
  expect_identical(cor_from(full, c(3, 1), stock, NULL), part(3, 1, 4))
  by_name <- as_mvmr_data(stock, c("TG", "HDL", "LDL"), error_cor = full)
  expect_identical(by_name$error_cor, part(3, 2, 1, 4))
  expect_identical(by_name$beta_exposure[, "TG"], stock$betaX3)
  expect_identical(cor_from(part(2, 1), c(LDL = 1, HDL = 2), stock, NULL), part(1, 2))
})

test_that("one outcome never takes another's row", {
  grapple <- peer_objects()$grapple
  first_only <- grapple$cor.mat[c(1, 2, 12), c(1, 2, 12)]
  expect_identical(dim(cor_from(first_only, 1:2, grapple$data, 2)), c(2L, 2L))
})

test_that("printed rounding and an empty triangle are undone", {
  rounded <- replace(full, c(1, 2), c(0.9999, -0.104))
  expect_identical(cor_from(rounded), replace(full, c(2, 5), (-0.1 - 0.104) / 2))
  expect_identical(cor_from(replace(full, upper.tri(full), NA)), full)
})

test_that("a matrix that is no error correlation is named for what it is", {
  expect_refusal(cor_from(diag(150)), "error_cor")
  expect_refusal(cor_from(called(diag(3), paste0("rs", 1:3, "_A_G"))), "error_cor")
  expect_refusal(cor_from(full * 2.5e-5), "error_cor")
  expect_refusal(cor_from(diag(6)), "error_cor")
  expect_refusal(cor_from(full[1:3, ]), "error_cor")
  expect_refusal(cor_from(0.3), "error_cor")
  expect_refusal(cor_from(replace(full, 2, 0.1)), "error_cor")
  expect_refusal(cor_from(replace(full, c(2, 5), NA)), "error_cor")
  expect_refusal(cor_from(replace(full, c(2, 5), 1.2)), "error_cor")
  expect_refusal(cor_from(replace(full, c(2, 5), 1), 1:2), "error_cor")
  expect_refusal(cor_from(called(full, c("LDL", "LDL", "TG", "CAD"))), "error_cor")
  expect_identical(cor_from(replace(full, c(2, 5), 1), 2:3), part(2:4))
})

test_that("a file holds the matrix with or without names", {
  writers <- list(
    function(path) utils::write.csv(full, path),
    function(path) utils::write.csv(part(4:1), path, row.names = FALSE),
    function(path) utils::write.csv2(part(4:1), path),
    function(path) utils::write.table(part(4:1), path),
    function(path) utils::write.table(part(4:1), path, col.names = FALSE),
    function(path) utils::write.table(full, path, row.names = FALSE, col.names = FALSE),
    function(path) utils::write.csv(unname(full), path),
    function(path) utils::write.csv(as.data.frame(full, row.names = 1:4), path),
    function(path) utils::write.csv(replace(full, upper.tri(full), NA), path, na = ""),
    function(path) data.table::fwrite(data.frame(note = "x", full[, 4:1], traits), path),
    function(path) saveRDS(full, path)
  )
  for (write in writers) {
    path <- withr::local_tempfile()
    write(path)
    expect_equal(expect_silent(cor_from(path)), full, tolerance = 1e-15, label = deparse1(write))
  }
})
