#' A result table: a data frame with a class for its plot
#'
#' @param table `<data.frame>` The rows.
#' @param class `<string>` Its own class.
#' @param ... Attributes, which survive taking rows.
#' @noRd
new_table <- function(table, class, ...) {
  rownames(table) <- NULL
  structure(
    table, ...,
    format_version = table_format_version, class = c(class, "mvmr_table", "data.frame")
  )
}

#' @export
`[.mvmr_table` <- function(x, ...) {
  result <- NextMethod()
  if (!is.data.frame(result)) {
    return(result)
  }
  if (!all(names(x) %in% names(result))) {
    return(plain_table(result))
  }
  kept <- setdiff(names(attributes(x)), c("names", "row.names"))
  attributes(result)[kept] <- attributes(x)[kept]
  result
}

#' @param x `<mvmr_table>` A result table.
#' @noRd
plain_table <- function(x) {
  attributes(x) <- list(names = names(x), row.names = attr(x, "row.names"), class = "data.frame")
  x
}

#' @export
tidy.mvmr_table <- function(x, ...) {
  plain_table(x)
}

#' @export
print.mvmr_table <- function(x, digits = 3L, ...) {
  table <- plain_table(x)
  # Messages are long and repeat, so they stand once under the table.
  notes <- character()
  for (column in intersect(c("warning", "error"), names(table))) {
    for (message in unique(stats::na.omit(table[[column]]))) {
      who <- unique(table[[1L]][table[[column]] %in% message])
      notes <- c(
        notes, sprintf("%s for %s: %s", tools::toTitleCase(column), list_some(who), message)
      )
    }
    table[[column]] <- NULL
  }
  print(table, digits = digits, ...)
  writeLines(strwrap(utils::head(notes, 10L), exdent = 2L))
  if (length(notes) > 10L) cat("More are in the columns `warning` and `error`.\n")
  invisible(x)
}

#' @export
plot.mvmr_table <- function(x, ...) {
  ggplot2::autoplot(x, ...)
}

#' A result table as a plain data frame with something to plot
#'
#' @param x `<mvmr_table>` The table.
#' @param call `<environment>` The user's call.
#' @noRd
plot_rows <- function(x, call) {
  check_format_version(attr(x, "format_version"), call)
  if (nrow(x) == 0L) abort_srivw("This table has no rows to plot.", "argument", call)
  plain_table(x)
}

#' The names for plots of a table's methods
#'
#' @param x `<mvmr_table>` A table with a `labels` attribute, as from `as_method_list()`.
#' @param methods `<character>` Values of its column `method`.
#' @noRd
method_labels <- function(x, methods) {
  labels <- unname(attr(x, "labels")[methods])
  ifelse(is.na(labels), methods, labels)
}
