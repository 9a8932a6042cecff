stack_study <- withr::with_seed(1, simulate_traits(300, 40, c("LDL", "HDL", "Y")))

stack_of <- function(column, values = c("LDL", "HDL")) {
  x <- rbind(stack_study$LDL, stack_study$HDL)
  x[[column]] <- rep(values, each = 300)
  x
}

prepare_stack <- function(exposures, outcome = stack_study["Y"], ...) {
  quietly(mvmr_prepare(exposures, outcome, ..., error_cor = diag(2)))
}

test_that("stacked exposures are split, in a file or a data frame, whatever the column is called", {
  apart <- prepare_stack(stack_study[1:2])
  for (column in c("exposure", "Phenotype", "id.exposure", "gene_id", "molecular_trait_id")) {
    x <- stack_of(column)
    for (input in list(x, local_gwas(x), quietly(gwas_read(local_gwas(x))))) {
      data <- prepare_stack(input)
      expect_equal(data[c("beta_exposure", "snp", "log")], apart[c("beta_exposure", "snp", "log")])
      expect_equal(data$sources$trait, c("LDL", "HDL", "Y"))
    }
  }
  both <- quietly(gwas_harmonise(list(stack_of("trait"))))
  expect_equal(both, quietly(gwas_harmonise(stack_study[1:2])))
})

test_that("two studies of one name are told apart by their IDs", {
  x <- transform(stack_of("id.exposure", c("a-1", "a-2")), exposure = "BMI")
  expect_equal(colnames(prepare_stack(x)$beta_exposure), c("a-1", "a-2"))
})

test_that("a stacked outcome is refused, and `trait` picks from it", {
  for (y in list(stack_of("outcome"), local_gwas(stack_of("outcome")))) {
    x <- list(A = stack_study$Y, B = stack_study$LDL)
    expect_refused(prepare_stack(x, list(Y = y)), "traits", "outcome", 'trait = c(Y = "')
    expect_equal(
      oriented(prepare_stack(x, list(Y = y), trait = c(Y = "HDL"))),
      oriented(prepare_stack(x, list(Y = stack_study$HDL)))
    )
    expect_refused(prepare_stack(x, list(Y = y), trait = c(Y = "TG")), "traits", "TG", "HDL")
  }
  path <- local_gwas(stack_of("gene"))
  expect_equal(quietly(gwas_read(path, trait = "HDL")), stack_study$HDL)
  expect_message(gwas_read(path), "tells apart: 2")
})

test_that("a gene that only describes SNPs is no trait, and a column that does is never missed", {
  described <- transform(stack_study$LDL, gene = rep(c("APOE", "LPA"), 150))
  expect_named(quietly(gwas_read(local_gwas(described))), names(stack_study$LDL))
  expect_equal(
    oriented(prepare_stack(list(LDL = described, HDL = stack_study$HDL))),
    oriented(prepare_stack(stack_study[1:2]))
  )
  x <- stack_of("what")
  expect_refused(prepare_stack(list(X = x)), "traits", "as if it stacked traits")
  named <- prepare_stack(list(X = x), columns = list(X = c(trait = "what")))
  expect_equal(colnames(named$beta_exposure), c("LDL", "HDL"))
  many <- transform(stack_study$LDL, phenotype = rep(paste0("t", 1:60), 5))
  expect_refused(prepare_stack(many), "traits", "60 traits")
})

test_that("conflicting rows in the outcome are dropped, and different alleles are shown", {
  x <- gwas_frame(4)
  y <- gwas_frame(4, beta = c(0.01, -0.03, 0.02, 0.05), other_allele = c("G", "G", "C", "G"))
  y <- rbind(y, gwas_frame(1, beta = 0.2), y[2, ])
  data <- prepare_traits(list(X = x, Y = y), error_cor = 1)
  expect_setequal(data$snp, c("rs2", "rs4"))
  log <- data$log[match(c("rs1", "rs3"), data$log$snp), ]
  expect_equal(log$reason, c("conflicting duplicates in Y", "different alleles in Y"))
  expect_equal(log$note, c(NA, "A/G against A/C in Y"))
})

test_that("files with rsIDs and no SNP in common are not said to be on different builds", {
  halves <- list(A = stack_study$LDL[1:20, ], B = stack_study$HDL[21:40, ])
  for (y in list(stack_study$Y, stack_study$Y[41:300, ], stack_study$Y[-1])) {
    error <- expect_error(prepare_stack(halves, y), class = "srivw_error_no_shared_snps")
    expect_no_match(flat_message(error), "build")
  }
})
