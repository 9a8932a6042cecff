# The fit that tools/run prints.

usage <- "Usage: tools/run [FILE] [--outcome=NAME] [--exposures=A,B] [--error-cor=FILE]"
arguments <- commandArgs(trailingOnly = TRUE)
is_option <- grepl("^--(outcome|exposures|error-cor)=", arguments)
file <- arguments[!is_option]

fail <- function(...) {
  message(..., usage)
  quit(status = 1)
}

option <- function(name) {
  given <- arguments[startsWith(arguments, paste0("--", name, "="))]
  if (length(given) > 0) sub("^[^=]*=", "", given[length(given)])
}

# Traits by name, or by position when all are numbers.
traits <- function(text) {
  if (!is.null(text)) utils::type.convert(trimws(strsplit(text, ",")[[1]]), as.is = TRUE)
}

if (length(file) > 1 || any(startsWith(file, "--"))) fail()
options(warn = 1)
tryCatch(
  print(srivw::mvmr_srivw(
    if (length(file) == 1) file else srivw::mvmr_example(),
    exposures = traits(option("exposures")), outcome = traits(option("outcome")),
    error_cor = option("error-cor")
  )),
  srivw_error = function(error) fail("Error: ", conditionMessage(error), "\n")
)
