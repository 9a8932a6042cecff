# Effects, standard errors and p-values: which columns give them, and how.

# Adds what the first values settle: the `p_scale`; the role that missing standard errors come from
# (`se_from`), with the `level` and `limit_scale` of any confidence limits; the `test` to keep; and
# whether alleles are `numbered` 1 to 4.
settle_values <- function(plan, columns) {
  roles <- plan$roles
  scales <- intersect(names(p_scales), names(roles))
  plan$p_scale <- if (length(scales) > 0L) scales[order(columns$empty[roles[scales]])][[1L]]
  plan$level <- as.double(c(setdiff(columns$level[roles["ci_lower"]], c("", NA)), 95)[[1L]]) / 100
  x <- sample_numbers(columns, roles[!names(roles) %in% names(plan$keys)])
  beta <- log_effects(x)
  has_effects <- any(is.finite(beta))
  plan$limit_scale <- find_limit_scale(x, beta)
  lacking <- if (is.null(x[["se"]])) TRUE else is.na(x[["se"]][is.finite(beta)])
  if (has_effects && any(lacking)) plan$se_from <- find_se_source(x, all(lacking), plan)
  # On its own, a bare "stat" may be any statistic.
  is_z <- "z" %in% c(plan$mapped, names(plan$keys)) | columns$rank[roles["z"]] %in% 1L
  limits <- c("ci_lower", "ci_upper", "ci")
  needed <- c(
    plan$p_scale, plan$se_from, "z"[is_z & !has_effects],
    limits[identical(plan$se_from, "ci_lower")],
    "pos"["chr" %in% names(roles) | !"variant" %in% names(roles)]
  )
  plan$roles <- roles[!names(roles) %in% setdiff(c(scales, limits, "z", "chisq", "pos"), needed)]

  tests <- toupper(unlist(columns$text[roles["test"]]))
  plan$test <- c(intersect(additive_codes, tests), "ADD")[[1L]]
  plan$numbered <- are_numbered(unlist(columns$text[roles[c("effect_allele", "other_allele")]]))
  plan
}

# Codes of just 1 and 2 are usually for the first and second allele, whatever those are.
are_numbered <- function(alleles) {
  all(alleles %in% 0:4) && any(alleles %in% 3:4)
}

# REGENIE's codes for conditional and interaction models serve where there is no plain one.
additive_codes <- c("ADD", "ADDITIVE", "ADD-CONDTL", "ADD-INT_SNP")

sample_numbers <- function(columns, roles) {
  x <- stats::setNames(columns$numbers[roles], names(roles))
  limits <- if ("ci" %in% names(roles)) split_interval(columns$cells[[roles[["ci"]]]])
  c(x, limits)
}

# The first rows' z-scores, as far as effects and standard errors or the file itself give them.
sample_z <- function(columns, roles) {
  x <- sample_numbers(columns, roles)
  z <- log_effects(x) / x[["se"]]
  if (!any(is.finite(z)) && isTRUE(columns$rank[roles["z"]] == 1L)) x[["z"]] else z
}

# Only limits fill gaps in a column of standard errors; the rest serve where there are `none`. A
# statistic counts if the user mapped it or it agrees with p: SAIGE's Tstat is not a z-score.
find_se_source <- function(x, none, plan) {
  stated <- unlist(x[plan$p_scale])
  agrees <- function(z) {
    !all(is.na(z)) && (all(is.na(stated)) || misfit(z, stated, plan$p_scale) < 0.1)
  }
  sources <- c(
    intersect(c("z", "chisq"), plan$mapped), "ci_lower"[!is.null(plan$limit_scale)],
    "z"[agrees(x[["z"]])], "chisq"[agrees(sqrt(abs(as.double(x[["chisq"]]))))],
    plan$p_scale[!all(is.na(stated))]
  )
  Find(function(role) role %in% names(x) && (none || role == "ci_lower"), sources)
}

# `x` has numbers by role. An odds ratio stands in where beta is missing.
log_effects <- function(x) {
  logged <- if (!is.null(x[["odds_ratio"]])) log_ratio(x[["odds_ratio"]])
  beta <- x[["beta"]]
  if (is.null(beta) || is.null(logged)) c(beta, logged) else ifelse(is.na(beta), logged, beta)
}

# The two limits in cells such as "1.03,1.07", "[1.03-1.07]" or "-0.2 to -0.1".
split_interval <- function(cells) {
  number <- "([-\u2212]?[0-9]*[.]?[0-9]+(?:[eE][-+]?[0-9]+)?)"
  pattern <- paste0("^[[( ]*", number, " *(?:[-,;:\u2013 ]|to) *", number, "[]) ]*$")
  cells <- as.character(cells)
  cells[!grepl(pattern, cells, perl = TRUE)] <- NA
  limit <- function(part) parse_numbers(sub(pattern, part, cells, perl = TRUE))$value
  list(ci_lower = limit("\\1"), ci_upper = limit("\\2"))
}

# The function that centres the limits on the effects; `NULL` if none does.
find_limit_scale <- function(x, beta) {
  if (is.null(x[["ci_lower"]]) || is.null(x[["ci_upper"]])) {
    return(NULL)
  }
  centres <- function(scale) {
    ends <- lapply(x[c("ci_lower", "ci_upper")], scale)
    off_centre <- abs((ends[[1L]] + ends[[2L]] - 2 * beta) / (ends[[2L]] - ends[[1L]]))
    isTRUE(stats::median(off_centre, na.rm = TRUE) < 0.3)
  }
  Find(centres, list(identity, log_ratio))
}

log_ratio <- function(x) {
  log(pmax(x, 0))
}

# Effects on the additive scale, with standard errors that are positive or missing.
standard_effects <- function(x, neg_log10_p, plan) {
  beta <- log_effects(x)
  from <- c(plan$se_from, "")[[1L]]
  derived <- if (from == "ci_lower") {
    width <- plan$limit_scale(x[["ci_upper"]]) - plan$limit_scale(x[["ci_lower"]])
    abs(width) / 2 / stats::qnorm((1 + plan$level) / 2)
  } else if (from %in% names(p_scales)) {
    abs(beta) / neg_log10_p_to_z(neg_log10_p)
  } else if (from != "") {
    abs(beta) / abs(x[[from]])^(if (from == "chisq") 0.5 else 1)
  }
  se <- x[["se"]]
  if (!is.null(derived)) se <- if (is.null(se)) derived else ifelse(is.na(se), derived, se)
  effects <- list()
  if (!is.null(beta)) effects$beta <- replace(as.double(beta), is.infinite(beta), NA)
  if (!is.null(se)) effects$se <- replace(as.double(se), which(!is.finite(se) | se == 0), NA)
  if (all(is.na(effects$beta))) effects$z <- x[["z"]]
  effects
}

z_scores <- function(frame) {
  if (is.null(frame[["z"]])) frame[["beta"]] / frame[["se"]] else frame[["z"]]
}

z_to_neg_log10_p <- function(z) {
  pmax(-(stats::pnorm(-abs(z), log.p = TRUE) + log(2)) / log(10), 0)
}

neg_log10_p_to_z <- function(neg_log10_p) {
  stats::qnorm(-neg_log10_p * log(10) - log(2), lower.tail = FALSE, log.p = TRUE)
}
