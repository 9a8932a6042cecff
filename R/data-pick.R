# Picking traits by name or position. A pick is a vector of positions among all the input's traits,
# named by the user's labels, with "" where there is none.

#' Pick the outcomes
#'
#' @param traits `<list>` From `as_traits()`.
#' @param picks `<character | numeric | NULL>` The argument's value.
#' @param several `<flag>` Is this a screen?
#' @param call `<environment>` The user's call.
#' @noRd
pick_outcomes <- function(traits, picks, several, call) {
  arg <- if (several) "outcomes" else "outcome"
  pool <- which(!traits$role %in% "exposure")
  if (!is.null(picks)) {
    return(pick_traits(traits, picks, pool, arg, call))
  }
  if (anyNA(traits$role) || (length(pool) > 1L && !several)) {
    abort_srivw(
      c(
        "{.arg {arg}} must be given, as the data don't say which trait to use.",
        i = "Choose from {.val {few(traits$name[pool])}}."
      ),
      "pick", call
    )
  }
  stats::setNames(pool, character(length(pool)))
}

#' Pick the exposures
#'
#' @param traits `<list>` From `as_traits()`.
#' @param picks `<character | numeric | NULL>` The argument's value.
#' @param outcomes `<integer>` The picked outcomes.
#' @param call `<environment>` The user's call.
#' @noRd
pick_exposures <- function(traits, picks, outcomes, call) {
  pool <- which(!traits$role %in% "outcome")
  if (is.null(picks)) {
    pool <- setdiff(pool, outcomes)
    picked <- stats::setNames(pool, character(length(pool)))
  } else {
    picked <- pick_traits(traits, picks, pool, "exposures", call)
  }
  check_limit(length(picked), max_exposures, "exposures", call)
  both <- intersect(picked, outcomes)
  if (length(both) > 0L) {
    abort_srivw(
      "{.val {few(traits$name[both])}} can't be both an exposure and the outcome.", "pick", call
    )
  }
  picked
}

#' Find the picked traits
#'
#' @param traits `<list>` From `as_traits()`.
#' @param picks `<any>` The argument's value.
#' @param pool `<integer>` The traits that it may pick.
#' @param arg `<string>` The argument's name.
#' @param call `<environment>` The user's call.
#' @noRd
pick_traits <- function(traits, picks, pool, arg, call) {
  labels <- if (is.null(names(picks))) character(length(picks)) else names(picks)
  if (is.factor(picks)) picks <- as.character(picks)
  if (!(is.character(picks) || is.numeric(picks)) || length(picks) == 0L || anyNA(picks)) {
    abort_argument(picks, arg, "names or positions of traits", call)
  }
  hit <- find_traits(traits, picks, pool)
  if (anyNA(hit)) {
    abort_srivw(
      c(
        "{.arg {arg}} must pick from the data's traits.",
        x = "Can't find {.val {few(unname(picks[is.na(hit)]))}}.",
        i = "Choose from {.val {few(traits$name[pool])}}, or by position up to {length(pool)}."
      ),
      "pick", call
    )
  }
  if (anyDuplicated(hit)) {
    abort_srivw(
      "{.arg {arg}} picks {.val {traits$name[pool][hit[anyDuplicated(hit)]]}} twice.", "pick", call
    )
  }
  stats::setNames(pool[hit], replace(labels, is.na(labels), ""))
}

#' Look traits up by position, name or alias; a name that two traits share finds neither
#'
#' @inheritParams pick_traits
#' @return Positions in `pool`, or `NA`.
#' @noRd
find_traits <- function(traits, picks, pool) {
  if (is.numeric(picks)) {
    return(match(picks, seq_along(pool)))
  }
  name <- traits$name[pool]
  hit <- match_names(picks, replace(name, name %in% name[duplicated(name)], NA))
  if (anyNA(hit) && !is.null(traits$alias)) {
    hit[is.na(hit)] <- match(picks[is.na(hit)], traits$alias[pool])
  }
  hit
}

#' Refuse traits that share a name
#'
#' @param labels `<character>` The names of the picked traits.
#' @param call `<environment>` The user's call.
#' @noRd
check_labels <- function(labels, call) {
  if (anyDuplicated(labels)) {
    abort_srivw(
      c(
        "Each trait must have a name of its own.",
        x = "{.val {few(unique(labels[duplicated(labels)]))}} {?is/are} repeated."
      ),
      "pick", call
    )
  }
}

#' List the rows that are left out before their values are looked at
#'
#' @param traits `<list>` From `as_traits()`.
#' @param p_threshold `<number | NULL>` The cut on the selection p-values.
#' @param call `<environment>` The user's call.
#' @return A list of `row` and `reason`.
#' @noRd
cut_rows <- function(traits, p_threshold, call) {
  cut <- list(row = c(integer(), traits$left_out$row), reason = traits$left_out$reason)
  if (is.null(p_threshold)) {
    return(cut)
  }
  check_number(p_threshold, "p_threshold", call, min = 0, max = 1)
  if (is.null(traits$selection_p)) {
    abort_srivw(
      "{.arg p_threshold} needs a column {.field selection_pvals}, and the data have none.",
      "argument", call
    )
  }
  p <- traits$selection_p(cut$row)
  if (any(p < 0 | p > 1, na.rm = TRUE)) {
    abort_srivw(
      c(
        "{.field selection_pvals} must hold p-values, not their logarithms.",
        x = "It ranges from {signif(min(p, na.rm = TRUE), 3)} to {signif(max(p, na.rm = TRUE), 3)}."
      ),
      "value", call
    )
  }
  rows <- setdiff(which(is.na(p) | p >= p_threshold), cut$row)
  reason <- ifelse(is.na(p[rows]), "missing value in selection_pvals", threshold_reason)
  list(row = c(cut$row, rows), reason = c(cut$reason, reason))
}
