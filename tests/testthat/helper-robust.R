# Robust SRIVW in plain R, sharing no code with srivw but the fits that it starts from.

ref_robust_parts <- function(data, overlap, selected_at = NULL) {
  k <- ncol(data)
  correlation <- diag(k + 1)
  used <- seq_len(k + overlap)
  correlation[used, used] <- data$error_cor[used, used]
  z <- data$beta_exposure / data$se_exposure
  h <- rep(1, nrow(z))
  d <- 0 * z
  if (!is.null(selected_at)) {
    top <- cbind(seq_along(h), max.col(abs(z), "first"))
    margin <- pmax(abs(z[top]) - stats::qnorm(selected_at / 2, lower.tail = FALSE), 0)
    h <- 1 - exp(-2 * margin)
    d[top] <- sign(z[top]) * 2 * exp(-2 * margin) * (margin > 0)
  }
  start <- function(pleiotropy) {
    suppressWarnings(mvmr_srivw(
      data,
      selected_at = selected_at, pleiotropy = pleiotropy, overlap = overlap, tuning = "stable",
      winners_curse = !is.null(selected_at)
    ))
  }
  parts <- list(
    x = unname(data$beta_exposure / data$se_outcome), y = data$beta_outcome / data$se_outcome,
    s = unname(data$se_exposure / data$se_outcome), w = data$se_outcome^-2, h = h, k = k,
    cor = correlation[1:k, 1:k, drop = FALSE], rho = correlation[1:k, k + 1],
    start = unname(coef(start(TRUE))), floor = unname(start(FALSE)$std_error)
  )
  at <- ref_residuals(parts, parts$start)
  a <- max(1 - (sum(h) - k) / sum(h * at$r^2 / at$v), 0) / 4
  omega <- 1
  for (i in 1:300) {
    solved <- parts$x %*% solve(crossprod(parts$x, h * omega * parts$x) / sum(h * omega))
    q <- rowSums(solved * parts$x) / k
    omega <- (1 + a^2 * q^2)^-0.5
  }
  d <- d * omega - h * omega^3 * a^2 * q * (2 / k) * parts$s * solved
  c(parts, list(share = h * omega, shift = parts$s * (d %*% parts$cor), l = drop(d %*% parts$rho)))
}

ref_residuals <- function(parts, beta) {
  scaled <- parts$s * rep(beta, each = length(parts$y))
  c <- parts$s * (scaled %*% parts$cor - rep(parts$rho, each = length(parts$y)))
  v <- 1 + drop(c %*% beta) - drop(scaled %*% parts$rho)
  list(r = parts$y - drop(parts$x %*% beta), c = c, v = v)
}

ref_robust_at <- function(parts, beta) {
  at <- ref_residuals(parts, beta)
  total <- sum(parts$h)
  big <- at$r^2 * total / max(total - parts$k, 1)
  excess <- function(t) sum(parts$h * big / (big + 2 * (at$v + t * parts$w))) - 0.2421278439 * total
  most <- 10 * max(big / parts$w)
  t <- if (excess(0) > 0) stats::uniroot(excess, c(0, most), tol = 1e-20)$root else 0
  u <- at$v + t * parts$w
  z <- at$r^2 / (4.41 * u)
  slope <- (1 - z) * exp(-z / 2) / u
  bend <- at$r * (z - 3) * exp(-z / 2) / (4.41 * u^2)
  lean <- parts$share * at$c + (drop(parts$shift %*% beta) - parts$l) * parts$x
  noise <- function(weight) crossprod(parts$s, weight * parts$s) * parts$cor
  list(
    t = t, u = u, noise = noise, m = parts$share * pmax(slope, 0),
    scores = parts$share * at$r * exp(-z / 2) / u * parts$x + slope * lean,
    jacobian = crossprod(parts$x, slope * (parts$share * parts$x - parts$shift)) -
      noise(slope * parts$share) + crossprod(bend * lean, parts$x)
  )
}

ref_robust_score <- function(parts, beta) {
  scores <- ref_robust_at(parts, beta)$scores
  sum(colSums(scores) * solve(crossprod(scores), colSums(scores)))
}

ref_robust <- function(parts) {
  beta <- parts$start
  for (i in 1:300) {
    at <- ref_robust_at(parts, beta)
    n <- sum(at$m)^2 / sum(at$m^2)
    whiten <- solve(chol(at$noise(at$m) / n))
    f <- t(whiten) %*% at$jacobian %*% whiten
    least <- min(eigen(f + t(f))$values) / 2
    phi <- 2 * (n + max(least, 0))
    left <- whiten %*% solve(crossprod(f) + diag(phi, parts$k))
    bread <- left %*% t(f) %*% t(whiten)
    beta <- beta + drop(bread %*% colSums(at$scores) - phi * left %*% solve(whiten, beta)) / 2
  }
  weighted <- parts$share * parts$x / at$u
  leverage <- rowSums(weighted %*% solve(crossprod(parts$x, weighted)) * parts$x)
  influence <- (at$scores / (1 - leverage)) %*% t(bread)
  raise <- pmax(parts$floor / sqrt(colSums(influence^2)), 1)
  b <- ((parts$share * parts$x / sqrt(at$u)) %*% t(bread))^2
  list(
    estimate = beta, vcov = crossprod(influence) * tcrossprod(raise), strength = least / sqrt(n),
    df = pmin(2 * colSums(b)^2 / colSums(b^2), sum(parts$h > 0) - parts$k), tau2 = at$t,
    influence = influence
  )
}
