# From a mediation's paths to its effects and their intervals.

# The `table`, and the `pieces` of its intervals, whose `term` is the row's number.
mediation_effects <- function(paths, level) {
  theta <- unname(paths$estimate)
  m <- length(paths$mediators)
  to <- 2L + seq_len(m)
  from <- to + m
  # The gradient in the paths of the total, the direct, and each indirect effect.
  unit <- diag(length(theta))
  gradient <- rbind(
    unit[1:2, ], unit[1L, ] - unit[2L, ],
    theta[from] * unit[to, , drop = FALSE] + theta[to] * unit[from, , drop = FALSE]
  )
  estimate <- c(theta[1:2], theta[[1L]] - theta[[2L]], theta[to] * theta[from])
  vcov <- gradient %*% unname(paths$vcov) %*% t(gradient)
  se <- sqrt(diag(vcov))
  # An indirect effect has the least degrees of freedom of its parts, the total among them.
  df <- path_df(paths)
  df <- c(df[1:2], pmin(df[[1L]], c(df[[2L]], pmin(df[to], df[from]))))
  quantile <- stats::qt((1 + level) / 2, df)

  indirect <- seq_along(estimate)[-(1:2)]
  ratios <- lapply(indirect, function(i) {
    fieller(estimate[c(i, 1L)], vcov[c(i, 1L), c(i, 1L)], quantile[[i]])
  })
  bounds <- c(
    Map(c, estimate - quantile * se, estimate + quantile * se), lapply(ratios, `[[`, "bounds")
  )
  statistic <- c(estimate / se, sign(theta[[1L]]) * (estimate / se)[indirect])
  ends <- matrix(unlist(bounds), nrow = 2L)
  list(
    table = list2DF(list(
      effect = c("total", "direct", rep(c("indirect", "proportion"), each = m + 1L)),
      mediator = c(NA, NA, rep(c(NA, paths$mediators), 2L)),
      estimate = c(estimate, estimate[indirect] / theta[[1L]]),
      std.error = c(se, vapply(ratios, `[[`, 0, "se")), statistic = statistic,
      p.value = t_p(statistic, c(df, df[indirect])), conf.low = vapply(bounds, min, 0),
      conf.high = vapply(bounds, max, 0)
    )),
    pieces = list2DF(list(
      term = rep(seq_along(bounds), lengths(bounds) / 2L), conf.low = ends[1L, ],
      conf.high = ends[2L, ]
    ))
  )
}

# The first of two estimates over the second: its `se` by the delta method, and the sorted `bounds`
# of the ratios r at which the first less r times the second is within `quantile` SEs of zero.
fieller <- function(estimate, vcov, quantile) {
  contrast <- c(1, -estimate[[1L]] / estimate[[2L]])
  form <- tcrossprod(estimate) - quantile^2 * vcov
  square <- form[1L, 2L]^2 - form[1L, 1L] * form[2L, 2L]
  roots <- sort((form[1L, 2L] + c(-1, 1) * sqrt(max(square, 0))) / form[2L, 2L])
  list(
    se = sqrt(drop(contrast %*% vcov %*% contrast)) / abs(estimate[[2L]]),
    bounds = if (form[2L, 2L] > 0) roots else c(-Inf, if (square > 0) roots, Inf)
  )
}

# Where a mediation's rows stand among all its effects; NULL if they were edited.
mediation_rows <- function(x, call) {
  check_format_version(attr(x, "format_version"), call)
  whole <- mediation_effects(attr(x, "paths"), attr(x, "level"))$table
  key <- function(table) paste(table$effect, is.na(table$mediator), table$mediator)
  rows <- match(key(x), key(whole))
  if (isTRUE(all.equal(whole[rows, ], plain_table(x)[names(whole)], check.attributes = FALSE))) rows
}

# nolint start: object_name_linter. The names are broom's.

#' A mediation as a table
#'
#' @inheritParams tidy.mvmr_fit
#' @param x `<mvmr_mediation>` From [mvmr_mediation()], or some of its rows.
#' @param conf.level `<number | NULL>` The confidence level; `NULL` keeps the mediation's own.
#' @param exponentiate `<flag>` Give the effects and their intervals as ratios, such as odds ratios?
#'   Standard errors and proportions stay on the log scale.
#' @param ... Ignored, as broom's methods must, unless a name looks like a misspelt argument.
#' @return A plain data frame with the columns of [mvmr_mediation()]. The bounds of a proportion are
#'   the outer ones; printing the mediation shows any gap between them.
#' @export
#' @examples
#' tidy(mvmr_mediation(mvmr_example(), "LDL"), conf.level = 0.9)
tidy.mvmr_mediation <- function(x, conf.int = TRUE, conf.level = NULL, exponentiate = FALSE, ...) {
  call <- environment()
  check_near_misses(list(...), call)
  check_flag(conf.int, "conf.int", call)
  if (is.null(conf.level)) conf.level <- attr(x, "level")
  check_level(conf.level, "conf.level", call)
  check_flag(exponentiate, "exponentiate", call)
  table <- plain_table(x)
  if (conf.level != attr(x, "level")) {
    rows <- mediation_rows(x, call)
    if (is.null(rows)) {
      abort_srivw("This table was edited, so its intervals cannot be redone.", "argument", call)
    }
    bounds <- c("conf.low", "conf.high")
    table[bounds] <- mediation_effects(attr(x, "paths"), conf.level)$table[rows, bounds]
  }
  if (exponentiate) {
    columns <- c("estimate", "conf.low", "conf.high")
    effects <- table$effect != "proportion"
    table[effects, columns] <- exp(table[effects, columns])
  }
  if (conf.int) table else table[!startsWith(names(table), "conf.")]
}

# nolint end
