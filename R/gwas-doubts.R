# Columns that do not hold what their header says.

#' Refuse values that a role cannot have
#'
#' @param value `<numeric>` A column's numbers.
#' @param role `<string>` Its role.
#' @inheritParams standard_frame
#' @return `value`. A frequency of -1, -9, -99 or -999 is missing, as some consortia write it.
#' @noRd
check_range <- function(value, role, source, rows, call) {
  if (role %in% c("eaf", "maf", "info")) value[which(value %in% -c(1, 9, 99, 999))] <- NA
  range <- switch(role,
    eaf = ,
    maf = c(0, 1),
    se = ,
    odds_ratio = c(0, Inf),
    p_scales[[role]]$range
  )
  wrong <- if (role == "pos") value != trunc(value) else value < range[1L] | value > range[2L]
  wrong <- which(wrong)
  if (length(wrong) == 0L) {
    return(value)
  }
  first <- wrong[[1L]]
  others <- switch(role,
    odds_ratio = "beta",
    p = if (value[[first]] > 1) "neg_log10_p" else c("ln_p", "log10_p"),
    neg_log10_p = c("log10_p", "ln_p"),
    ln_p = ,
    log10_p = c("p", "neg_log10_p")
  )
  abort_gwas(
    source,
    c(
      x = "Column {.field {role_column(source, role)}} should hold {role_meaning(role)}, but data
           row {format_count(rows[[first]])} has {value[[first]]}.",
      i = if (!is.null(others)) "{remedy(source, role, others)}"
    ),
    "scale", call
  )
}

#' Refuse positions such as 12.000, which could be 12 or 12,000
#'
#' @param cells `<character | NULL>` The first cells of a file's position column.
#' @param file `<string>` The path as the user gave it.
#' @param call `<environment>` The user's call.
#' @noRd
check_ungrouped <- function(cells, file, call) {
  grouped <- grep("^[1-9]\\d{0,2}[.,]\\d{3}$", cells, value = TRUE)
  if (length(grouped) > 0L) {
    abort_file(
      file,
      c(
        x = "The position {.val {grouped[[1L]]}} is ambiguous.",
        i = "Write whole base pairs, without thousands separators."
      ),
      call, "type"
    )
  }
}

#' What columns with some roles hold, in words
#'
#' @param roles `<character>` Roles of numbers.
#' @noRd
role_meaning <- function(roles) {
  c(
    eaf = "frequencies, from 0 to 1", maf = "frequencies, from 0 to 1", pos = "whole base pairs",
    beta = "log odds ratios", odds_ratio = "odds ratios", se = "standard errors",
    vapply(p_scales, `[[`, "", "label")
  )[roles]
}

#' Say how to declare that a column has another role
#'
#' @param source `<list>` From `open_gwas()`.
#' @param role `<string>` The role it was given.
#' @param others `<character>` The roles it may really have.
#' @noRd
remedy <- function(source, role, others) {
  paste0(
    "If it holds ", role_meaning(others), ", use `columns = c(", others, " = ",
    encodeString(role_column(source, role), quote = '"'), ")`.",
    collapse = " "
  )
}

#' Check effects and p-values against each other, on a sample of rows
#'
#' @param effects `<list>` From `standard_effects()`.
#' @param stated `<numeric | NULL>` The p column's numbers, on its own scale.
#' @inheritParams standard_frame
#' @noRd
check_doubts <- function(effects, stated, source, rows, call) {
  if (is.null(effects$beta) || is.null(effects$se) || length(rows) == 0L) {
    return(invisible())
  }
  sample <- unique(round(seq(1, length(rows), length.out = 2000L)))
  sample <- sample[!is.na(effects$beta[sample] / effects$se[sample])]
  beta <- effects$beta[sample]
  se <- effects$se[sample]
  stated <- stated[sample]
  scale <- source$plan$p_scale
  if (!"odds_ratio" %in% names(source$plan$roles) && looks_like_ratios(beta, se, stated, scale)) {
    doubt(source, "beta", "odds_ratio", "odds ratios: all are positive and near 1", call)
  }
  if (!is.null(scale)) check_p_scale(beta / se, stated, source, call)
}

#' Doubt a p column that disagrees with the z-scores, but agrees on another scale
#'
#' @inheritParams misfit
#' @inheritParams standard_frame
#' @noRd
check_p_scale <- function(z, stated, source, call) {
  scale <- source$plan$p_scale
  if (length(z) < 5L || misfit(z, stated, scale) < 0.1) {
    return(invisible())
  }
  fits <- vapply(names(p_scales), function(other) misfit(z, stated, other), 0)
  if (min(fits) < 0.01) {
    best <- names(which.min(fits))
    doubt(source, scale, best, paste0(p_scales[[best]]$label, ", judging by beta / se"), call)
  }
}

#' How far z-scores typically are from those that a p column implies; infinite if it implies none
#'
#' @param z `<numeric>` z-scores.
#' @param stated `<numeric | NULL>` The p column's numbers.
#' @param scale `<string | NULL>` The scale to read them on.
#' @noRd
misfit <- function(z, stated, scale) {
  range <- if (!is.null(scale)) p_scales[[scale]]$range
  if (all(is.na(stated)) || any(stated < range[[1L]] | stated > range[[2L]], na.rm = TRUE)) {
    return(Inf)
  }
  implied <- neg_log10_p_to_z(p_scales[[scale]]$to(stated))
  gap <- stats::median(abs(abs(z) - implied) / (1 + implied), na.rm = TRUE)
  if (is.na(gap)) Inf else gap
}

#' Do these effects look like odds ratios?
#'
#' @param beta,se `<numeric>` Effects and standard errors, none missing.
#' @inheritParams misfit
#' @noRd
looks_like_ratios <- function(beta, se, stated, scale) {
  if (length(beta) == 0L || any(beta <= 0) || misfit(beta / se, stated, scale) < 0.5) {
    return(FALSE)
  }
  around_one <- length(beta) >= 10L && any(beta < 1) && any(beta > 1) &&
    abs(log(stats::median(beta))) < 0.25
  around_one || misfit(log(beta) / se, stated, scale) < 0.05
}

#' Stop at a doubtful column, or only warn if the user mapped it
#'
#' @param source `<list>` From `open_gwas()`.
#' @param role,other `<string>` The role it was given, and the one it seems to have.
#' @param evidence `<string>` What it seems to hold, and why.
#' @param call `<environment>` The user's call.
#' @noRd
doubt <- function(source, role, other, evidence, call) {
  bullets <- c(
    x = "Column {.field {role_column(source, role)}} of {.val {source$label}} seems to hold
         {evidence}.",
    i = "{remedy(source, role, other)}"
  )
  if (role %in% source$plan$mapped) {
    if (!isTRUE(source$doubted[[role]])) warn_srivw(c(unname(bullets[1L]), bullets[-1L]), "scale")
    source$doubted[[role]] <- TRUE
    return(invisible())
  }
  bullets <- c(bullets, i = "If the header is right, map {.field {role}} to it in the same way.")
  abort_gwas(source, bullets, "scale", call)
}
