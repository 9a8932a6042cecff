# The correction of the winner's curse in plain R, one SNP at a time, sharing no code with srivw.

# `z` and `correlation` cover every trait that selected; `exposures` are those fitted.
ref_selected <- function(data, z, correlation, cuts, exposures = seq_len(ncol(z)),
                         overlap = FALSE) {
  parts <- ref_parts(data, overlap)
  s <- data$se_exposure / data$se_outcome
  rho <- if (overlap) correlation[seq_len(ncol(z)), ncol(z) + 1] else numeric(ncol(z))
  parts$snps <- lapply(seq_len(parts$p), function(j) {
    top <- which.max(abs(z[j, ]) - cuts)
    margin <- max(abs(z[j, top]) - cuts[top], 0)
    d <- replace(numeric(ncol(z)), top, sign(z[j, top]) * 2 * exp(-2 * margin) * (margin > 0))
    shift <- drop(correlation[exposures, seq_len(ncol(z)), drop = FALSE] %*% d)
    list(
      h = unname(1 - exp(-2 * margin)), x = parts$x[j, ], y = parts$y[j], w = parts$w[j],
      v = parts$v[[j]], shared = parts$shared[j, ], k = unname(s[j, ] * shift), l = sum(rho * d),
      z = z[j, exposures], shift = shift
    )
  })
  total <- function(f) Reduce(`+`, lapply(parts$snps, function(snp) with(snp, eval(f))))
  parts$total <- total
  parts$a <- total(quote(h * (x %o% x - v) - x %o% k))
  parts$b <- total(quote(h * (x * y - shared) - x * l))
  parts$count <- total(quote(h))
  parts$n <- total(quote(h^2))
  errors <- correlation[exposures, exposures, drop = FALSE]
  signal <- total(bquote(h * (z %o% z - .(errors)) - z %o% shift))
  whiten <- solve(chol(errors))
  least <- min(eigen(t(whiten) %*% (signal + t(signal)) %*% whiten)$values) / 2
  parts$strength <- least / sqrt(parts$n)
  parts
}

ref_selected_at <- function(parts, beta, tau2 = NULL, inflation = 1) {
  terms <- lapply(parts$snps, function(snp) {
    c(snp, list(
      r = snp$y - sum(snp$x * beta), e = sum(snp$k * beta) - snp$l,
      variance = drop(1 + beta %*% snp$v %*% beta - 2 * sum(beta * snp$shared)),
      c = drop(snp$v %*% beta) - snp$shared
    ))
  })
  total <- function(f) Reduce(`+`, lapply(terms, f))
  fitted <- total(function(s) s$h * (inflation * s$r^2 - s$variance) + s$r * s$e) /
    total(function(s) s$h * s$w)
  if (is.null(tau2)) tau2 <- max(fitted, 0)
  variances <- vapply(terms, function(s) s$variance + tau2 * s$w, 0)
  squares <- vapply(terms, function(s) s$h * s$r^2, 0)
  list(
    tau2 = fitted, q = if (any(variances <= 0)) Inf else sum(squares / variances),
    meat = total(function(s) {
      u <- s$h * s$c + s$e * s$x
      s$h^2 * (s$variance + tau2 * s$w) * s$x %o% s$x + u %o% u
    })
  )
}

ref_selected_fit <- function(parts, pleiotropy = FALSE, tuning = "stable") {
  stable <- tuning == "stable"
  whiten <- if (stable) solve(chol(parts$total(quote(h * v)) / parts$count)) else diag(parts$k)
  a <- t(whiten) %*% parts$a %*% whiten
  phi <- if (stable) {
    (parts$n + max(min(eigen(a + t(a))$values) / 2, 0)) * 4^(0:8 / 8)
  } else {
    c(0, exp(seq(0, 17, 0.5) - parts$strength))
  }
  bread <- lapply(phi, function(value) {
    whiten %*% solve(crossprod(a) + diag(value, parts$k), t(a)) %*% t(whiten)
  })
  beta <- lapply(bread, function(r) drop(r %*% parts$b))
  tau2 <- pleiotropy * vapply(beta, function(b) ref_selected_at(parts, b)$tau2, 0)
  q_at <- function(tau2) mapply(function(b, t) ref_selected_at(parts, b, t)$q, beta, tau2)
  best <- which.min(q_at(if (stable) max(tau2[which.min(q_at(0))], 0) else tau2))
  meat <- ref_selected_at(parts, beta[[best]], max(tau2[best], 0))$meat
  list(estimate = beta[[best]], vcov = bread[[best]] %*% meat %*% t(bread[[best]]))
}

ref_selected_score <- function(parts, beta, pleiotropy = FALSE) {
  g <- parts$b - drop(parts$a %*% beta)
  inflation <- parts$count / (parts$count - parts$k + 1)
  sum(g * solve(ref_selected_at(parts, beta, if (!pleiotropy) 0, inflation)$meat, g))
}

# Instruments that passed 1e-4 in these same data, with overlap and pleiotropy.
draw_selected <- function(k = 3, p = 900, seed = 1) {
  set.seed(seed)
  correlation <- 0.4^abs(outer(0:k, 0:k, "-"))
  se <- matrix(0.01 * exp(rnorm(p * (k + 1), sd = 0.2)), p)
  gamma <- matrix(rnorm(p * k, sd = 0.02), p)
  effects <- cbind(gamma, gamma %*% rep_len(c(0.5, -0.3, 0), k) + rnorm(p, sd = 0.005)) +
    se * matrix(rnorm(p * (k + 1)), p) %*% chol(correlation)
  kept <- rowSums(abs(effects / se)[, 1:k, drop = FALSE] > qnorm(5e-5, lower.tail = FALSE)) > 0
  colnames(effects) <- colnames(se) <- c(LETTERS[1:k], "Y")
  mvmr_data(
    effects[kept, 1:k, drop = FALSE], se[kept, 1:k, drop = FALSE], effects[kept, k + 1],
    se[kept, k + 1], correlation, paste0("rs", which(kept)),
    selected_at = 1e-4
  )
}

fit_corrected <- function(data, ...) {
  mvmr_srivw(data, ..., pleiotropy = TRUE, overlap = TRUE, tuning = "stable", winners_curse = TRUE)
}
