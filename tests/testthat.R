library(testthat)
library(srivw)

test_check("srivw")
