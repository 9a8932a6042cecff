#' Errors, warnings and messages
#'
#' Every error inherits from `srivw_error`, every warning from `srivw_warning` and every message
#' from `srivw_message`. Each has a subclass, such as `srivw_warning_weak`, so a program can handle
#' one kind without reading its text. Classes are stable between releases; wording is not.
#'
#' @section Warnings:
#' | `srivw_warning_` | Meaning |
#' | --- | --- |
#' | `weak` | Instrument strength is under 7. |
#' | `tuning` | SRIVW's published tuning rule and the stable one disagree. |
#' | `overlap` | An outcome correlation is beyond 0.1 in size, and `overlap` was left unset. |
#' | `winners_curse` | Its correction would move an estimate, and `winners_curse` was left unset. |
#' | `selection` | That correction cannot be made, or many SNPs miss the declared threshold. |
#' | `error_cor` | The error correlation is in doubt, or the data refute it. |
#' | `correlated_snps` | The SNPs are in LD, or seem to be, and the fit takes no account of it. |
#' | `ld` | The LD is in doubt, or the z-scores contradict it. |
#' | `convergence` | An iterative method, or some of cML's perturbations, did not converge. |
#' | `minimum` | cML has a lower minimum far from the one reported. |
#' | `dropped` | Rows were left out. |
#' | `scale`, `alleles` | Effects seem to be odds ratios, or the effect allele is in doubt. |
#' | `traits`, `order` | A column seems to be no exposure, or SEs to be in another order. |
#' | `report` | A part of a report could not be made. |
#'
#' The steps from GWAS files add `absent`, `derived_se`, `few_snps`, `frequency`, `model`,
#' `no_effects` and `panel`.
#'
#' @section Errors:
#' | `srivw_error_` | Meaning |
#' | --- | --- |
#' | `argument`, `pick` | An argument is not valid, or picks a trait that is not there. |
#' | `file`, `layout` | A file cannot be read, or its columns cannot be told apart. |
#' | `type`, `value`, `length`, `order` | The numbers are not usable, or do not line up. |
#' | `repeated_snp`, `correlated_snps` | The SNPs are not independent. |
#' | `ld` | An LD matrix is not the signed correlation of these SNPs. |
#' | `too_few_snps`, `collinear` | The effects are not identified. |
#' | `error_cor`, `overlap` | The error correlation is not valid, or lacks the outcome. |
#' | `scale`, `numerical` | Double precision cannot give an answer for these data. |
#' | `limit` | The input is past a stated limit. |
#' | `checkpoint`, `worker` | A long job cannot resume, or lost a worker. |
#' | `malformed`, `format_version` | An object was edited, or a later release saved it. |
#' | `package` | A suggested package is needed. |
#'
#' The steps from GWAS files add `columns`, `no_candidates`, `no_effects`, `no_positions`,
#' `no_shared_snps`, `panel` and `traits`. There, `scale` means that a column is not on its
#' header's scale.
#'
#' @name srivw-conditions
#' @examples
#' weak <- mvmr_simulate(mvmr_design(mvmr_example(), c(0.4, 0, 0.2), divide = 5), seed = 1)
#' tryCatch(mvmr_srivw(weak), srivw_warning_weak = function(warning) "use score intervals")
NULL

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

#' Templates that show finished lines as they are, braces and all
#'
#' @param lines `<character>` The lines, named by bullet. The caller's variable must have this name.
#' @noRd
line_templates <- function(lines) {
  stats::setNames(paste0("{lines[[", seq_along(lines), "]]}"), names(lines))
}
