# Picking traits by name or position. A pick is a vector of positions among all the input's traits,
# named by the user's labels, with "" where there is none.

# Pick the outcomes.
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

# Pick the exposures.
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

# Find the picked traits.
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

# Look traits up by position, name or alias; a name that two traits share finds neither.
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

# Refuse traits that share a name.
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

# List the rows that are left out before their values are looked at.
cut_rows <- function(traits, picked, p_threshold, call) {
  cut <- if (is.null(traits$left_out)) join_cuts() else traits$left_out(picked)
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
  join_cuts(
    cut, list(row = which(is.na(p)), reason = "missing value in selection_pvals"),
    list(row = which(p >= p_threshold), reason = threshold_reason)
  )
}

# Joins lists of `row` and `reason`, in the order of the rows. A row keeps its first reason.
join_cuts <- function(...) {
  cuts <- list(...)
  row <- as.integer(unlist(lapply(cuts, `[[`, "row")))
  reason <- unlist(lapply(cuts, function(cut) rep_len(as.character(cut$reason), length(cut$row))))
  first <- which(!duplicated(row))
  first <- first[order(row[first])]
  list(row = row[first], reason = as.character(reason[first]))
}
