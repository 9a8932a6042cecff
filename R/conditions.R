#' Signal a classed error
#'
#' `message` is a cli template. Users' text goes in through `{}` interpolation and is never pasted
#' into the template, where its braces would be evaluated.
#'
#' @param message `<character>` A cli template: the rule, then bullets with the offenders.
#' @param class `<string>` The subclass, without its `srivw_error_` prefix.
#' @param call `<environment | call>` The user's call, which takes the blame.
#' @param ... Fields of the condition.
#' @param .envir `<environment>` Where the template is evaluated.
#' @noRd
abort_srivw <- function(message, class, call, ..., .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("srivw_error_", class), "srivw_error"), call = call, .envir = .envir
  )
}

#' Signal a classed warning from a cli template
#'
#' @param message `<character>` A cli template, as for `abort_srivw()`.
#' @param class `<string>` The subclass, without its `srivw_warning_` prefix.
#' @param ... Fields of the condition.
#' @param .envir `<environment>` Where the template is evaluated.
#' @noRd
warn_srivw <- function(message, class, ..., .envir = parent.frame()) {
  cli::cli_warn(
    message, ...,
    class = c(paste0("srivw_warning_", class), "srivw_warning"), .envir = .envir
  )
}

#' Signal a classed warning from finished text
#'
#' For warnings that a fit can raise: formatting through cli takes a hundred times as long as a fit.
#'
#' @param lines `<character>` The message, a line each.
#' @param class `<string>` The subclass, without its `srivw_warning_` prefix.
#' @param ... Fields of the condition.
#' @noRd
warn_plain <- function(lines, class, ...) {
  condition <- list(message = paste(lines, collapse = "\n"), call = NULL, ...)
  class(condition) <- c(paste0("srivw_warning_", class), "srivw_warning", "warning", "condition")
  warning(condition)
}

#' Signal a classed message from a cli template
#'
#' @param message `<character>` A cli template, as for `abort_srivw()`.
#' @param class `<string>` The subclass, without its `srivw_message_` prefix.
#' @param .envir `<environment>` Where the template is evaluated.
#' @noRd
inform_srivw <- function(message, class, .envir = parent.frame()) {
  cli::cli_inform(
    message,
    class = c(paste0("srivw_message_", class), "srivw_message"), .envir = .envir
  )
}
