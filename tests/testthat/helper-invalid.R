# cML and the lasso in plain R, straight from their definitions.

ref_trimmed_q <- function(data, invalid, overlap = FALSE) {
  parts <- ref_parts(data, overlap)
  kept <- !seq_len(parts$p) %in% invalid
  function(beta) {
    terms <- ref_terms(parts, beta)
    sum((terms$r^2 / terms$v)[kept])
  }
}

ref_cml_se <- function(trimmed_q, beta) {
  hessian <- stats::optimHess(beta, trimmed_q, control = list(ndeps = rep(1e-5, length(beta))))
  sqrt(diag(solve(hessian / 2)))
}

# By coordinate descent on the direct effects, with the matrix that the core never forms.
ref_lasso <- function(data, orient = 1) {
  flip <- ifelse(data$beta_exposure[, orient] < 0, -1, 1)
  x <- flip * data$beta_exposure / data$se_outcome
  y <- flip * data$beta_outcome / data$se_outcome
  p <- length(y)
  n <- diag(p) - x %*% solve(crossprod(x), t(x))
  d <- sqrt(colMeans(sweep(n, 2, colMeans(n))^2))
  left <- drop(n %*% y)
  grid <- max(abs(left) / (p * d)) * 1e-4^(0:99 / 99)
  direct <- numeric(p)
  path <- list()
  for (lambda in grid[grid * p * max(d) > 0.3]) {
    repeat {
      before <- direct
      for (j in seq_len(p)) {
        pull <- left[j] + n[j, j] * direct[j]
        new <- sign(pull) * max(abs(pull) - p * lambda * d[j], 0) / n[j, j]
        left <- left - n[, j] * (new - direct[j])
        direct[j] <- new
      }
      if (max(abs(direct - before)) < 1e-11) break
    }
    valid <- abs(direct) < 1e-8
    model <- stats::lm(y ~ 0 + x, subset = valid)
    step <- list(lambda = lambda, valid = valid, model = model, sigma = stats::sigma(model))
    path <- c(list(step), path)
  }
  sigma <- vapply(path, `[[`, 0, "sigma")
  count <- vapply(path, function(step) sum(step$valid), 0)
  jump <- which(sigma[-1] > 1 & diff(sigma) > stats::qchisq(0.95, 1) / count[-1])
  path[[min(jump, length(path))]]
}
