# Chunks under a future plan.

# A scheduler's plan may have no limit of its own, and each chunk in flight holds its input.
max_chunks_in_flight <- 100L

#' Has the user set a plan that runs elsewhere?
#'
#' @noRd
has_workers <- function() {
  configured <- !is.null(getOption("future.plan")) || nzchar(Sys.getenv("R_FUTURE_PLAN"))
  loaded <- isNamespaceLoaded("future") ||
    (configured && requireNamespace("future", quietly = TRUE))
  loaded && !inherits(future::plan("next"), "sequential")
}

#' Run chunks as futures, a few at a time
#'
#' After a failure no more are started, but those under way are collected, so a checkpoint has them.
#'
#' @param todo `<integer>` The chunks.
#' @param finish `<function>` Takes a chunk's number and its result.
#' @inheritParams run_chunks
#' @noRd
run_on_workers <- function(todo, input, work, finish, checkpoint, call) {
  room <- min(future::nbrOfWorkers(), max_chunks_in_flight)
  running <- list()
  on.exit(cancel_futures(running))
  failure <- NULL
  while (length(running) + length(todo) > 0L) {
    if (length(todo) > 0L && length(running) < room) {
      running[[as.character(todo[[1L]])]] <- start_future(work, input(todo[[1L]]))
      todo <- todo[-1L]
      next
    }
    ended <- next_ended(running)
    running[[ended$name]] <- NULL
    if (is.null(ended$error)) {
      finish(as.integer(ended$name), ended$value)
    } else {
      if (is.null(failure)) failure <- ended$error
      todo <- integer()
    }
  }
  if (!is.null(failure)) abort_chunk(failure, checkpoint, call)
}

#' Start one chunk
#'
#' @param work `<function>` From an input to a result.
#' @param input `<any>` The input.
#' @return A future, or the error that kept it from starting.
#' @noRd
start_future <- function(work, input) {
  globals <- list(work = work, input = input)
  tryCatch(
    future::future(quote(work(input)),
      envir = baseenv(), substitute = FALSE, globals = globals, seed = NULL
    ),
    FutureError = identity
  )
}

#' Wait for any future to end
#'
#' @param running `<list>` Named results of `start_future()`.
#' @return A list: its `name`, and its `value` or `error`.
#' @noRd
next_ended <- function(running) {
  pause <- 0.002
  repeat {
    for (name in names(running)) {
      future <- running[[name]]
      ended <- tryCatch(
        {
          if (inherits(future, "error")) stop(future)
          if (future::resolved(future)) list(value = future::value(future))
        },
        error = function(error) list(error = error)
      )
      if (!is.null(ended)) {
        return(c(ended, name = name))
      }
    }
    Sys.sleep(pause)
    pause <- min(1.1 * pause, 1)
  }
}

#' Stop the futures that an interrupt leaves behind, where future is new enough to do it
#'
#' @param running `<list>` Results of `start_future()`.
#' @noRd
cancel_futures <- function(running) {
  cancel <- asNamespace("future")[["cancel"]]
  if (!is.null(cancel)) for (future in running) try(cancel(future), silent = TRUE)
}

#' Pass on a chunk's own error, or report that its worker was lost
#'
#' @param error `<condition>` The first failure.
#' @inheritParams run_chunks
#' @noRd
abort_chunk <- function(error, checkpoint, call) {
  if (!inherits(error, "FutureError")) stop(error)
  abort_srivw(
    c(
      "A worker failed before it finished its chunk.",
      i = if (is.null(checkpoint)) {
        "Set the plan again and rerun. With {.arg checkpoint}, finished chunks would be kept."
      } else {
        "Finished chunks are in {.file {checkpoint}}. Set the plan again and rerun to resume."
      }
    ),
    "worker", call,
    parent = error
  )
}
