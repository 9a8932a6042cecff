# The fit that tools/run prints, or the report that it writes.

usage <- paste(
  "Usage: tools/run [FILE] [--outcome=NAME] [--exposures=A,B]", "[--error-cor=FILE] [--report=PAGE]"
)
arguments <- commandArgs(trailingOnly = TRUE)
is_option <- grepl("^--(outcome|exposures|error-cor|report)=", arguments)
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
run <- function(f, ...) {
  picks <- list(
    exposures = traits(option("exposures")), outcome = traits(option("outcome")),
    error_cor = option("error-cor")
  )
  data <- if (length(file) == 1) file else srivw::mvmr_example()
  do.call(f, c(list(data, ...), Filter(Negate(is.null), picks)))
}

tryCatch(
  if (is.null(option("report"))) {
    print(run(srivw::mvmr_srivw))
  } else {
    message("Wrote ", run(srivw::mvmr_report, option("report")))
  },
  srivw_error = function(error) fail("Error: ", conditionMessage(error), "\n")
)
