#' Reject an argument
#'
#' @param x `<any>` Its value.
#' @param arg `<string>` Its name.
#' @param rule `<string>` What it must be.
#' @param call `<environment>` The user's call.
#' @noRd
abort_argument <- function(x, arg, rule, call) {
  short <- is.atomic(x) && length(x) %in% 1:6 && is.null(dim(x)) && !is.object(x)
  abort_srivw(
    c(
      "{.arg {arg}} must be {rule}.",
      x = if (short) "It is {.val {x}}." else "It is {.obj_type_friendly {x}}."
    ),
    "argument", call
  )
}

#' Check for `TRUE` or `FALSE`
#'
#' @param x `<any>` The argument's value.
#' @param arg `<string>` Its name.
#' @param call `<environment>` The user's call.
#' @noRd
check_flag <- function(x, arg, call) {
  if (!is.logical(x) || length(x) != 1L || is.na(x)) abort_argument(x, arg, "TRUE or FALSE", call)
}

#' Is this one finite number?
#'
#' @param x `<any>` A value.
#' @noRd
is_number <- function(x) {
  is.numeric(x) && length(x) == 1L && is.finite(x)
}

#' Check for one finite number in a closed range
#'
#' @param x `<any>` The argument's value.
#' @param arg `<string>` Its name.
#' @param call `<environment>` The user's call.
#' @param min,max `<number>` The range.
#' @param whole `<flag>` Must it be a whole number?
#' @noRd
check_number <- function(x, arg, call, min = -Inf, max = Inf, whole = FALSE) {
  if (!is_number(x) || any(x < min, x > max, whole & x != trunc(x))) {
    abort_argument(x, arg, describe_number(min, max, whole), call)
  }
}

#' @inheritParams check_number
#' @noRd
describe_number <- function(min, max, whole) {
  show <- function(bound) format(bound, big.mark = ",", scientific = 10)
  range <- if (is.finite(max)) {
    paste("from", show(min), "to", show(max))
  } else if (is.finite(min)) {
    paste("of at least", show(min))
  }
  kind <- if (whole) "a whole number" else "a number"
  paste(c(kind, range), collapse = " ")
}

#' Check for one string
#'
#' @param x `<any>` The argument's value.
#' @param arg `<string>` Its name.
#' @param call `<environment>` The user's call.
#' @noRd
check_string <- function(x, arg, call) {
  if (!is.character(x) || length(x) != 1L || is.na(x)) abort_argument(x, arg, "one string", call)
}

#' Pick one of several words; the untouched default gives the first
#'
#' @param x `<any>` The argument's value.
#' @param choices `<character>` The allowed words.
#' @param arg `<string>` The argument's name.
#' @param call `<environment>` The user's call.
#' @noRd
match_choice <- function(x, choices, arg, call) {
  if (identical(x, choices)) {
    return(choices[[1L]])
  }
  if (!is.character(x) || length(x) != 1L || !x %in% choices) {
    abort_argument(x, arg, paste("one of", toString(dQuote(choices, FALSE))), call)
  }
  x[[1L]]
}

#' Check the names in `...`, and suggest the nearest argument for a misspelt one
#'
#' @param dots `<list>` The arguments, as `list(...)`.
#' @param allowed `<character>` The names that `...` may hold.
#' @param call `<environment>` The user's call; its other arguments are suggested too.
#' @param others `<character>` More names to suggest.
#' @noRd
check_dots <- function(dots, allowed, call, others = NULL) {
  given <- if (is.null(names(dots))) character(length(dots)) else names(dots)
  if (!all(nzchar(given))) {
    abort_srivw("Arguments in {.arg ...} must be named.", "argument", call)
  }
  if (anyDuplicated(given)) {
    abort_srivw("{.arg {given[anyDuplicated(given)]}} is given twice.", "argument", call)
  }
  unknown <- setdiff(given, allowed)
  if (length(unknown) == 0L) {
    return(invisible())
  }
  if (is.null(others) && is.environment(call)) others <- names(formals(rlang::frame_fn(call)))
  known <- setdiff(c(allowed, others), c("...", unknown))
  distance <- utils::adist(unknown[[1L]], known, ignore.case = TRUE)
  near <- known[distance <= 3 & distance == min(distance, Inf)]
  abort_srivw(
    c(
      "Unknown argument{?s}: {.arg {unknown}}.",
      i = if (length(near) > 0L) "Did you mean {.arg {near[[1L]]}}?"
    ),
    "argument", call
  )
}

#' Refuse an object that a later release saved in a format this one does not know
#'
#' @param version `<integer>` The object's format version.
#' @param call `<environment>` The user's call.
#' @noRd
check_format_version <- function(version, call) {
  if (!is_number(version) || version > format_version) {
    abort_srivw(
      c(
        "This object's format version is not one that this release of srivw can open.",
        i = "Update srivw, or make the object again."
      ),
      "format_version", call
    )
  }
}

#' The positions of exposures that the user named or numbered
#'
#' @param x `<any>` The argument's value.
#' @param terms `<character>` The exposures' names.
#' @param arg `<string>` The argument's name.
#' @param call `<environment>` The user's call.
#' @noRd
match_terms <- function(x, terms, arg, call) {
  positions <- if (is.character(x)) match(x, terms)
  if (is.numeric(x)) positions <- match(x, seq_along(terms))
  if (length(positions) == 0L || anyNA(positions)) {
    abort_argument(x, arg, paste("names or positions among the exposures:", list_some(terms)), call)
  }
  positions
}

#' Check a confidence level
#'
#' @param level `<any>` The argument's value.
#' @param arg `<string>` Its name.
#' @param call `<environment>` The user's call.
#' @noRd
check_level <- function(level, arg, call) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    abort_argument(level, arg, "a number between 0 and 1", call)
  }
}

check_threads <- function(threads, call) {
  check_number(threads, "threads", call, 1, 1024, whole = TRUE)
}

# Check a seed, which may be `NULL`.
check_seed <- function(seed, call) {
  if (!is.null(seed)) check_number(seed, "seed", call, -1e15, 1e15, whole = TRUE)
}

# The user's seed, which leaves R's random state alone, or one drawn from that state.
resolve_seed <- function(seed, call) {
  check_seed(seed, call)
  as.double(if (is.null(seed)) sample.int(.Machine$integer.max, 1L) else seed)
}

# Table packages pass arguments meant for other models, so those must be let through; but
# `level = 0.9`, ignored, would give a wrong number.
check_near_misses <- function(dots, call) {
  if (length(dots) > 0L) check_dots(dots[is_near_miss(names(dots))], character(), call)
}

is_near_miss <- function(names) {
  own <- c("level", "conf.int", "conf.level", "exponentiate", "method")
  near <- utils::adist(as.character(names), own, ignore.case = TRUE) <= 2
  rowSums(near, na.rm = TRUE) > 0 | names %in% c("alpha", "exp", "intervals")
}

# Refuse a count past a limit.
check_limit <- function(n, limit, noun, call) {
  if (n > limit) {
    shown <- format(c(limit, n), big.mark = ",", scientific = FALSE, trim = TRUE)
    abort_srivw(
      sprintf("The limit is %s {noun}, and the data have %s.", shown[[1L]], shown[[2L]]),
      "limit", call
    )
  }
}
