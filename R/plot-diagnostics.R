# nolint start: object_name_linter. These are methods of ggplot2's generic.

#' @exportS3Method ggplot2::autoplot mvmr_heterogeneity
autoplot.mvmr_heterogeneity <- function(object, ...) {
  test <- diagnostic_rows(object, list(...), environment())
  rows <- attr(object, "shares")
  rows$index <- seq_len(nrow(rows))
  limit <- stats::qchisq(0.05 / nrow(rows), 1, lower.tail = FALSE)
  ggplot2::ggplot(rows, ggplot2::aes(.data$index, .data$q)) +
    guide_line(y = limit) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = 0, ymax = .data$q), colour = plot_colours[["accent"]]
    ) +
    label_snps(rows, rows$q * (rows$q > limit), rows$index) +
    ggplot2::labs(
      x = "SNP, in the order of the data", y = "Share of Q", title = "Heterogeneity",
      subtitle = sprintf(
        "Q = %.1f on %d df, p-value %s", test$statistic, test$df, format_p(test$p.value)
      ),
      caption = "The dashed line is the Bonferroni limit at 0.05."
    ) +
    theme_srivw()
}

#' @exportS3Method ggplot2::autoplot mvmr_residuals
autoplot.mvmr_residuals <- function(object, ...) {
  rows <- diagnostic_rows(object, list(...), environment())
  ggplot2::ggplot(rows, ggplot2::aes(.data$expected, .data$residual)) +
    ggplot2::geom_abline(linetype = "dashed", colour = plot_colours[["guide"]]) +
    ggplot2::geom_point(
      colour = plot_colours[ifelse(rows$outlier, "alert", "accent")], size = 1.3
    ) +
    label_snps(rows, abs(rows$residual) * rows$outlier, rows$expected) +
    ggplot2::labs(
      x = "Normal quantile", y = "Standardised residual", title = "Residuals",
      subtitle = sprintf("Outliers: %d of %s SNPs", sum(rows$outlier), format_count(nrow(rows)))
    ) +
    theme_srivw()
}

#' @exportS3Method ggplot2::autoplot mvmr_leave_one_out
autoplot.mvmr_leave_one_out <- function(object, ...) {
  rows <- diagnostic_rows(object, list(...), environment())
  rows$index <- as.integer(in_order(rows$snp))
  rows$term <- in_order(rows$term)
  full <- data.frame(term = in_order(levels(rows$term)))
  full$estimate <- unname(attr(object, "full")[levels(rows$term)])
  influence <- abs(rows$change)
  leading <- stats::ave(-influence, rows$term, FUN = rank) <= 3
  ggplot2::ggplot(rows, ggplot2::aes(.data$index, .data$estimate)) +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high),
      colour = "grey85", na.rm = TRUE
    ) +
    ggplot2::geom_hline(ggplot2::aes(yintercept = .data$estimate), full, linewidth = 0.3) +
    ggplot2::geom_point(colour = plot_colours[["accent"]], size = 0.9, na.rm = TRUE) +
    label_snps(rows, influence * leading, rows$index, most = Inf) +
    facet_by("term", ncol = ceiling(nrow(full) / 4), scales = "free_y") +
    ggplot2::labs(
      x = "SNP left out, in the order of the data", y = "Estimate and interval",
      title = "Leaving one SNP out", subtitle = "The line is the estimate from all SNPs",
      caption = failure_caption(rows, "snp")
    ) +
    theme_srivw()
}

#' @exportS3Method ggplot2::autoplot mvmr_sensitivity
autoplot.mvmr_sensitivity <- function(object, ...) {
  rows <- diagnostic_rows(object, list(...), environment())
  rows$term <- in_order(rows$term)
  rows$strength <- ifelse(rows$strength < weak_strength, "under 7", "7 or more")
  between <- attr(object, "between")
  pair <- switch(toString(between),
    exposures = "every pair of exposures",
    outcome = "the outcome and each exposure",
    paste(between, collapse = " and ")
  )
  ggplot2::ggplot(rows[is.na(rows$error), ], ggplot2::aes(.data$correlation, .data$estimate)) +
    guide_line(y = 0) +
    ggplot2::geom_pointrange(
      ggplot2::aes(ymin = .data$conf.low, ymax = .data$conf.high, colour = .data$strength),
      size = 0.2
    ) +
    ggplot2::scale_colour_manual(
      "Strength",
      values = c(`7 or more` = plot_colours[["accent"]], `under 7` = plot_colours[["alert"]])
    ) +
    facet_by("term", scales = "free_y", drop = FALSE) +
    ggplot2::labs(
      x = wrap_label(paste("Assumed error correlation of", pair), 70L),
      y = effect_title(FALSE, attr(object, "level")),
      title = "Sensitivity to the error correlation",
      caption = failure_caption(rows, "correlation")
    ) +
    theme_srivw()
}

#' @exportS3Method ggplot2::autoplot mvmr_path
autoplot.mvmr_path <- function(object, ...) {
  table <- diagnostic_rows(object, list(...), environment())
  table <- table[is.finite(table$q), ]
  criterion <- table[table$term == table$term[[1L]], ]
  terms <- unique(table$term)
  rows <- data.frame(
    phi = c(table$phi, criterion$phi), value = c(table$estimate, criterion$q),
    chosen = c(table$chosen, criterion$chosen),
    panel = c(match(table$term, terms), rep(length(terms) + 1L, nrow(criterion)))
  )
  # Zero has no place on a logarithmic axis, so it stands to the left of the other candidates.
  positive <- if (any(rows$phi > 0)) range(log10(rows$phi[rows$phi > 0])) else c(0, 0)
  zero <- positive[[1L]] - max(diff(positive), 1) / 6
  rows$position <- pmax(log10(rows$phi), zero)
  breaks <- pretty(positive, 3L)
  breaks <- breaks[breaks >= positive[[1L]]]
  headings <- wrap_label(c(paste("Estimate:", terms), "Q"))
  ggplot2::ggplot(rows, ggplot2::aes(.data$position, .data$value)) +
    guide_line(x = unique(rows$position[rows$chosen])) +
    ggplot2::geom_point(colour = plot_colours[["accent"]], size = 1) +
    ggplot2::geom_point(data = rows[rows$chosen, ], colour = plot_colours[["alert"]], size = 2.5) +
    ggplot2::scale_x_continuous(
      breaks = c(zero, breaks), labels = c("0", sprintf("%.3g", 10^breaks)),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::facet_wrap(
      "panel",
      scales = "free_y", labeller = ggplot2::as_labeller(function(i) headings[as.integer(i)])
    ) +
    ggplot2::labs(
      x = "phi, on a logarithmic scale", y = NULL, title = "The path over phi",
      subtitle = if (any(rows$chosen)) sprintf("Chosen: phi = %.4g", rows$phi[rows$chosen][[1L]])
    ) +
    theme_srivw()
}

#' @exportS3Method ggplot2::autoplot mvmr_weakest
autoplot.mvmr_weakest <- function(object, ...) {
  table <- diagnostic_rows(object, list(...), environment())
  panels <- in_order(c("Loading in the weakest combination", "Strength without this exposure"))
  rows <- data.frame(
    term = in_order(table$term), panel = rep(panels, each = nrow(table)),
    value = c(table$loading, table$strength_without)
  )
  ggplot2::ggplot(rows[!is.na(rows$value), ], ggplot2::aes(.data$value, .data$term)) +
    ggplot2::geom_col(fill = plot_colours[["accent"]], width = 0.6, orientation = "y") +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$value), data.frame(panel = panels[2L], value = weak_strength),
      linetype = "dashed", colour = plot_colours[["alert"]]
    ) +
    ggplot2::scale_y_discrete(limits = rev, labels = wrap_label) +
    facet_by("panel", scales = "free_x") +
    ggplot2::labs(
      x = NULL, y = NULL, title = "What limits instrument strength",
      subtitle = paste("Strength with all exposures:", format_strength(table$strength[[1L]])),
      caption = "The dashed line is at a strength of 7."
    ) +
    theme_srivw()
}

# nolint end

#' The rows of a diagnostic table, whose plot takes no arguments
#'
#' @param object `<mvmr_table>` The table.
#' @param dots `<list>` The plot's other arguments.
#' @param call `<environment>` The user's call.
#' @noRd
diagnostic_rows <- function(object, dots, call) {
  check_dots(dots, character(), call)
  plot_rows(object, call)
}

#' Name the SNPs that matter most
#'
#' @param rows `<data.frame>` The plot's data, with `snp`.
#' @param importance `<double>` For each row; zero or `NA` for no label.
#' @param x `<double>` Each row's place on the horizontal axis.
#' @param most `<number>` The most labels.
#' @noRd
label_snps <- function(rows, importance, x, most = 15L) {
  picked <- utils::head(order(-importance), min(most, sum(importance > 0, na.rm = TRUE)))
  # Labels take turns on each side, so that near points keep theirs, except at the edges.
  across <- (x - min(x)) / max(diff(range(x)), 1e-9)
  leftwards <- across > 0.9 | (across > 0.1 & rank(-importance, ties.method = "first") %% 2 == 0)
  rows$side <- ifelse(leftwards, 1.15, -0.15)
  ggplot2::geom_text(
    ggplot2::aes(label = .data$snp, hjust = .data$side), rows[picked, ],
    size = 2.8, check_overlap = TRUE
  )
}

#' @param rows `<data.frame>` Refits, with `error`.
#' @param by `<string>` The column that tells them apart.
#' @noRd
failure_caption <- function(rows, by) {
  failed <- unique(rows[[by]][!is.na(rows$error)])
  if (length(failed) > 0L) paste("No fit for:", list_some(failed))
}
