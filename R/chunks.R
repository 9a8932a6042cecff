# Long jobs, in chunks: in this process or under the user's future plan, with progress and
# checkpoints.

# Lists `work(input(i))` for each chunk. `work` may run in another process, so it must be of this
# namespace and use neither options nor R's random state. `fingerprint(version)` lists the values by
# which checkpoints of a format could know the job. Chunks saved before `oldest` are done again.
run_chunks <- function(n_chunks, input, work, fingerprint, checkpoint, label, call, oldest = 1L) {
  store <- open_checkpoint(checkpoint, fingerprint, n_chunks, oldest, call)
  random_state <- globalenv()[[".Random.seed"]]
  on.exit(put_random_state(random_state))
  results <- store$results
  todo <- which(!store$done)
  advance <- start_progress(length(todo), label, environment())
  finish <- function(i, result) {
    if (!is.null(checkpoint)) write_chunk(store, i, result, call)
    results[i] <<- list(result)
    advance()
  }
  if (has_workers()) {
    run_on_workers(todo, input, work, finish, checkpoint, call)
  } else {
    for (i in todo) finish(i, work(input(i)))
  }
  results
}

#' Put R's random state back as it was
#'
#' @param state `<integer | NULL>` The former `.Random.seed`.
#' @noRd
put_random_state <- function(state) {
  if (is.null(state)) {
    rlang::env_unbind(globalenv(), ".Random.seed")
  } else {
    rlang::env_poke(globalenv(), ".Random.seed", state)
  }
}

#' Start reporting progress: to progressr if it is listening, and else with a cli bar
#'
#' @param steps `<integer>` The chunks to run.
#' @param label `<string>` What the bar says.
#' @param frame `<environment>` The frame whose end closes the bar.
#' @return A function to call after each chunk.
#' @noRd
start_progress <- function(steps, label, frame) {
  if (steps > 0L && uses_progressr()) {
    progressor <- progressr::progressor(steps, envir = frame)
    return(function() progressor(message = label))
  }
  id <- cli::cli_progress_bar(label, total = steps, .envir = frame, auto_terminate = FALSE)
  function() cli::cli_progress_update(id = id, .envir = frame)
}

#' Has the user turned progressr on, globally or around this call?
#'
#' @noRd
uses_progressr <- function() {
  if (!isNamespaceLoaded("progressr")) {
    return(FALSE)
  }
  wraps <- function(i) identical(sys.function(i), progressr::with_progress)
  isTRUE(progressr::handlers(global = NA)) || any(vapply(seq_len(sys.nframe()), wraps, NA))
}
