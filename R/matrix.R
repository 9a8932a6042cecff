# A power of a symmetric, positive definite matrix.
matrix_power <- function(x, power) {
  parts <- eigen(x, symmetric = TRUE)
  parts$vectors %*% (parts$values^power * t(parts$vectors))
}
