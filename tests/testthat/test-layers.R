test_that("each prefix in R/ calls only those below it on the architecture page", {
  root <- test_path("..", "..")
  page <- file.path(root, "vignettes", "architecture.Rmd")
  skip_if_not(file.exists(page), "the source is absent")
  rows <- grep("^\\| `[a-z]+` +\\|", readLines(page), value = TRUE)
  layers <- sub("^\\| `([a-z]+)`.*", "\\1", rows)

  files <- setdiff(list.files(file.path(root, "R")), "RcppExports.R")
  prefixes <- sub("[-.].*", "", files)
  expect_setequal(layers, prefixes)
  code <- lapply(file.path(root, "R", files), parse, keep.source = FALSE)
  defined <- lapply(code, function(file) {
    assignments <- Filter(function(x) is.call(x) && identical(x[[1]], quote(`<-`)), file)
    vapply(assignments, function(x) deparse1(x[[2]]), "")
  })
  depth <- match(prefixes, layers)
  upward <- unlist(lapply(seq_along(files), function(i) {
    used <- lapply(code[[i]], function(x) codetools::findGlobals(as.function(list(x))))
    sprintf("%s uses %s", files[i], intersect(unlist(used), unlist(defined[depth < depth[i]])))
  }))
  expect_identical(upward, character())
})
