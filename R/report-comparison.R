# The report's section on the other estimators.

# A tenth of the default, which leaves an error of about 2% in MV-Median's standard errors.
report_median_draws <- 1000L
exposures_in_a_figure <- 3L

# The methods in a report, with the `source` to cite and what each `allows` for.
report_methods <- function(report) {
  method <- function(estimator, source, allows, ...) {
    list(method = mvmr_method(estimator, ...), source = source, allows = allows)
  }
  n <- if (is.null(report$n)) recorded_sample_size(report$data) else report$n
  methods <- list(
    `Main result` = method("auto", NULL, "What the first section lists"),
    SRIVW = method("srivw", "wu", "Weak instruments; the published tuning"),
    `SRIVW-pleio` = method(
      "srivw", "wu", "Weak instruments and balanced pleiotropy; the published tuning",
      pleiotropy = TRUE
    ),
    `MV-IVW` = method("ivw", "burgess", "Neither weak instruments nor pleiotropy"),
    `MV-Egger` = method("egger", "rees", "Directional pleiotropy; needs strong instruments"),
    `MV-Median` = method(
      "median", "grant", "A minority of invalid instruments; needs strong ones",
      draws = report_median_draws
    ),
    `MV-Lasso` = method("lasso", "grant", "Invalid instruments, set aside; needs strong ones"),
    GRAPPLE = method("grapple", "wang", "Weak instruments, balanced pleiotropy and outliers"),
    MRBEE = method("mrbee", "lorincz", "Weak instruments, and outliers, which it sets aside"),
    `Q-minimiser` = method("qmin", "sanderson", "Weak instruments"),
    `MVMR-cML` = if (!is.null(n)) {
      method("cml", "lin", "Weak instruments, and invalid ones, which it sets aside", n = n)
    }
  )
  Filter(Negate(is.null), methods)
}

comparison_section <- function(report) {
  fit <- report$fit
  data <- if (is.null(fit)) report$data else fit$data
  methods <- report_methods(report)
  comparison <- mvmr_compare(
    data,
    methods = lapply(methods, `[[`, "method"), overlap = nrow(data$error_cor) > ncol(data),
    level = report$level, seed = report$seed, threads = report$threads
  )
  report$compared <- Filter(Negate(is.null), attr(comparison, "fits"))
  terms <- colnames(data)
  figures <- ceiling(length(terms) / exposures_in_a_figure)
  groups <- split(terms, ceiling(seq_along(terms) * figures / length(terms)))
  if (length(terms) > max_report_exposures) groups <- list(terms)
  list(
    html_p(
      "The methods rest on different assumptions. Where they agree, the result does not hang on",
      "one of those; but they share the data, so agreement is no replication.",
      if (isTRUE(fit$winners_curse)) "Only the main result corrects the winner's curse.",
      if (!is.null(fit) && has_weak_strength(fit)) {
        "With instruments this weak, their intervals may be too narrow."
      },
      if (is.null(methods$`MVMR-cML`)) "MVMR-cML was not run, since the sample size is not known."
    ),
    lapply(unname(groups), function(shown) {
      html_figure(
        report,
        function(size) {
          plot(comparison[comparison$term %in% shown, ], report$exponentiate, 1L, size = size)
        },
        0.7 + length(shown) * (0.65 + 0.18 * length(methods)),
        c(
          paste0("All methods for ", list_all(shown), "."), "SRIVW's fits are in blue.",
          if (identical(fit$intervals, "score")) "A score set is drawn between its outer limits."
        )
      )
    }),
    html_table(
      list(
        Method = names(methods), `Allows for` = vapply(methods, `[[`, "", "allows"),
        Notes = vapply(names(methods), method_notes, "", comparison, fit)
      ),
      numbers = NULL, class = "methods"
    ),
    htmltools::tags$details(
      html_text("summary", "The figures' numbers, as a table"), comparison_table(report, comparison)
    )
  )
}

# What one method found or suffered, but for the cautions that the main result has too.
method_notes <- function(name, comparison, main) {
  fit <- attr(comparison, "fits")[[name]]
  if (is.null(fit)) {
    return(paste("Failed:", comparison$error[comparison$method == name][[1L]]))
  }
  cautions <- fit_cautions(fit, TRUE)
  shared <- c(if (!is.null(main)) names(fit_cautions(main, TRUE)), "winners_curse")
  cautions <- cautions[!names(cautions) %in% shared]
  aside <- if (!is.null(fit[["kept"]])) snp_labels(fit$data)[!fit$kept]
  paste(collapse = " ", c(
    if (length(aside) > 0L) {
      sprintf("Set aside %s: %s.", count_of(length(aside), row_noun(fit$data)), list_some(aside))
    },
    if (identical(aside, character())) "Set none aside.",
    if (!is.null(fit[["intercept"]])) {
      sprintf(
        "Intercept %.2g (%s).", fit$intercept, p_phrase(normal_p(fit$intercept / fit$intercept_se))
      )
    },
    note_headlines(cautions)
  ))
}

comparison_table <- function(report, comparison) {
  rows <- plain_table(comparison)
  rows <- rows[order(in_order(rows$term)), ]
  show <- function(x) {
    replace(format_like(if (report$exponentiate) exp(x) else x, rows$std.error), is.na(x), NA)
  }
  columns <- list(
    rows$term, rows$method, show(rows$estimate), show(rows$conf.low), show(rows$conf.high),
    format_p(rows$p.value)
  )
  names(columns) <- c(
    "Exposure", "Method", if (report$exponentiate) "Odds ratio" else "Estimate",
    paste(c("Lower", "Upper"), format_percent(report$level), "limit"), "p-value"
  )
  html_table(columns, 3:6)
}
