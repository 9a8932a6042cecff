# What a screen will fit, and each chunk's share of the data. Fits go by set, then by outcome.

max_screen_fits <- 1e7

#' Check a screen's picks, and match them to the error correlation
#'
#' @param traits `<list>` From `as_traits()`.
#' @inheritParams mvmr_screen
#' @param call `<environment>` The user's call.
#' @return A list: `traits`, `cor`, `cut` (from `cut_rows()`), `outcomes`, `n_fits` and the named
#'   `sets`, each from `match_set()`.
#' @noRd
plan_screen <- function(traits, exposures, outcomes, error_cor, p_threshold, call) {
  if (!is.list(exposures)) exposures <- list(exposures)
  if (length(exposures) == 0L) abort_argument(exposures, "exposures", "one set or more", call)
  cor <- choose_error_cor(traits, error_cor, call)
  cor$many_sets <- length(exposures) > 1L
  traits <- name_from_error_cor(traits, cor, c(exposures, list(outcomes)))

  wide <- anyNA(traits$role)
  out <- if (!wide || !is.null(outcomes)) pick_outcomes(traits, outcomes, several = TRUE, call)
  sets <- lapply(exposures, function(picks) {
    pick_exposures(traits, picks, if (is.null(picks)) out, call)
  })
  if (is.null(out)) out <- other_traits(traits, sets, call)
  n_fits <- as.double(length(sets)) * length(out)
  check_limit(n_fits, max_screen_fits, "pairs of a set and an outcome", call)

  sets <- once_each(lapply(sets, match_set, out, cor, traits, call))
  names(sets) <- set_names_of(sets, call)
  list(
    traits = traits, cor = cor, cut = cut_rows(traits, integer(), p_threshold, call), outcomes = out,
    n_fits = n_fits, sets = sets
  )
}

#' Pick a wide table's traits that are in no set
#'
#' @param traits `<list>` From `as_traits()`.
#' @param sets `<list>` The picked exposures.
#' @param call `<environment>` The user's call.
#' @noRd
other_traits <- function(traits, sets, call) {
  others <- setdiff(seq_along(traits$name), unlist(sets))
  if (length(others) == 0L) pick_outcomes(traits, NULL, several = TRUE, call)
  stats::setNames(others, character(length(others)))
}

#' Find the names of a set's exposures and of the outcomes, and their rows in the error correlation
#'
#' @param ex,out `<integer>` The picked exposures and outcomes.
#' @inheritParams match_error_cor
#' @noRd
match_set <- function(ex, out, cor, traits, call) {
  # One set's exposure may be another's outcome.
  own <- out %in% ex
  matched <- match_error_cor(cor, traits, ex, out[!own], call)
  k <- seq_along(ex)
  labels <- ifelse(nzchar(names(out)), names(out), traits$name[out])
  list(
    exposures = unname(ex), terms = matched$labels[k], rows = matched$rows[k],
    outcome_names = replace(labels, !own, matched$labels[-k]),
    outcome_rows = replace(rep(NA_integer_, length(out)), !own, matched$rows[-k])
  )
}

#' Let only the first of our messages and the first of our warnings through
#'
#' @param code `<any>` The code to run.
#' @noRd
once_each <- function(code) {
  first_only <- function(restart) {
    seen <- FALSE
    function(condition) {
      if (seen) invokeRestart(restart)
      seen <<- TRUE
    }
  }
  withCallingHandlers(
    code,
    srivw_message = first_only("muffleMessage"), srivw_warning = first_only("muffleWarning")
  )
}

#' Name the sets: as the user did, or else by their exposures
#'
#' @param sets `<list>` From `match_set()`.
#' @param call `<environment>` The user's call.
#' @noRd
set_names_of <- function(sets, call) {
  names <- rlang::names2(sets)
  own <- vapply(sets, function(set) paste(set$terms, collapse = " + "), "")
  names[!nzchar(names)] <- own[!nzchar(names)]
  if (anyDuplicated(names)) {
    abort_srivw(
      c(
        "Each set in {.arg exposures} must have a name of its own.",
        x = "{.val {few(unique(names[duplicated(names)]))}} {?is/are} repeated."
      ),
      "argument", call
    )
  }
  names
}

#' The default number of fits in a chunk
#'
#' It must not depend on the plan or the machine, or a checkpoint would not resume elsewhere.
#'
#' @param plan `<list>` From `plan_screen()`.
#' @param methods `<list>` From `as_method_list()`.
#' @noRd
screen_chunk_size <- function(plan, methods) {
  largest_set <- max(vapply(plan$sets, function(set) length(set$terms), 0L))
  effects_per_fit <- plan$traits$n * (1 + largest_set / length(plan$outcomes))
  bootstraps <- vapply(methods, function(method) isTRUE(method_table[[method$name]]$random), NA)
  most <- if (any(bootstraps)) 50 else 1000
  max(floor(min(ceiling(plan$n_fits / 16), most, 1e6 / effects_per_fit)), 1)
}

#' Read the data that one chunk needs
#'
#' @param plan `<list>` From `plan_screen()`, with the chunks' `size`.
#' @param i `<integer>` The chunk.
#' @return A list of `snp`, `cut`, `outcomes` and `sets`. A trait that could not be read has an
#'   `error` in place of its `beta` and `se`.
#' @noRd
screen_chunk <- function(plan, i) {
  fits <- seq((i - 1) * plan$size, min(i * plan$size, plan$n_fits) - 1)
  set_of <- as.integer(fits %/% length(plan$outcomes)) + 1L
  outcome_of <- as.integer(fits %% length(plan$outcomes)) + 1L
  needed <- unique(outcome_of)
  read <- function(index) plan$traits$read(index, plan$cut$row)

  sets <- Map(function(number, outcomes) {
    set <- plan$sets[[number]]
    effects <- or_error({
      effects <- lapply(read(set$exposures), name_columns, set$terms)
      check_covariance_scale(plan$cor, set$rows, effects$se, NULL)
      effects
    })
    list(
      name = names(plan$sets)[[number]], terms = set$terms, effects = effects,
      error_cor = plan$cor$matrix[set$rows, set$rows, drop = FALSE],
      outcomes = match(outcomes, needed), outcome_names = set$outcome_names[outcomes],
      outcome_cor = plan$cor$matrix[set$rows, set$outcome_rows[outcomes], drop = FALSE],
      own = unname(plan$outcomes[outcomes] %in% set$exposures)
    )
  }, unique(set_of), split(outcome_of, set_of))
  outcomes <- lapply(unname(plan$outcomes[needed]), function(index) {
    or_error(lapply(read(index), as.vector))
  })
  list(snp = plan$traits$snp, cut = plan$cut, outcomes = outcomes, sets = sets)
}

#' Give a list with the `error` in place of raising one of ours
#'
#' @param code `<any>` The code to run.
#' @noRd
or_error <- function(code) {
  tryCatch(code, srivw_error = function(error) {
    list(error = one_line(conditionMessage(error)), class = class(error)[[1L]])
  })
}

#' Hash what determines a chunk's numbers, and nothing that a later release may word differently
#'
#' @param chunk `<list>` The input of `run_screen_chunk()`.
#' @noRd
hash_screen_chunk <- function(chunk) {
  numbers <- function(effects) list(effects[["beta"]], effects[["se"]])
  sets <- lapply(chunk$sets, function(set) {
    list(
      set$name, set$terms, numbers(set$effects), set$error_cor, set$outcomes, set$outcome_names,
      set$outcome_cor, set$own
    )
  })
  methods <- lapply(chunk$methods, function(method) {
    list(method$name, method$options, method$overlap_set)
  })
  content_hash(list(
    "screen", chunk$snp, chunk$cut$row, lapply(chunk$outcomes, numbers), sets, methods,
    chunk$level, chunk$seed
  ))
}
