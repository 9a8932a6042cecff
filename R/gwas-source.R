# A source is a GWAS file or data frame, opened once and then read whole or in part.

max_whole_rows <- 5e7
max_part_rows <- 2e6

#' Open a file or data frame, plan its columns and check its first rows
#'
#' @param x `<string | data.frame>` The data.
#' @param label `<string>` Its name in messages.
#' @param use `<string>` As in `check_roles()`.
#' @inheritParams plan_columns
#' @return An environment: `label`, `header`, `dec`, `plan`, the standard `head`, and a file's
#'   `table` or a data frame's whole standard `frame`. Pass it to `close_gwas()` after use.
#' @noRd
open_gwas <- function(x, label, use, format, columns, call) {
  source <- list2env(list(label = label, dec = ".", doubted = list()), parent = emptyenv())
  if (is.data.frame(x)) {
    source$header <- names(x)
    data <- as.list(x)
    flat <- vapply(data, function(column) is.atomic(column) && is.null(dim(column)), NA)
    source$header[!flat] <- ""
    source$sample <- lapply(data, utils::head, 200L)
  } else {
    source$table <- table <- open_table(x, call)
    source$header <- table$header
    source$dec <- table$dec
    cells <- replace(table$sample, table$sample %in% na_cells, NA)
    data <- source$sample <- lapply(seq_along(table$header), function(j) cells[, j])
  }
  source$plan <- plan_columns(source, format, columns, call)
  check_roles(source, use, call)
  roles <- source$plan$roles
  if (!is.data.frame(x)) check_ungrouped(source$sample[[roles["pos"]]], x, call)
  frame <- standard_frame(stats::setNames(data[roles], names(roles)), source, call)
  check_has_rows(source, frame, length(data[[1L]]), call)
  source$head <- take_rows(frame, seq_len(min(nrow(frame), 200L)))
  if (is.data.frame(x)) {
    source$frame <- frame
    source$rows <- nrow(frame)
  }
  source
}

#' Refuse a source whose rows are all for other models than the additive one
#'
#' @param source `<environment>` From `open_gwas()`.
#' @param frame `<data.frame>` The standard frame of its first rows.
#' @param n `<integer>` The number of those rows.
#' @param call `<environment>` The user's call.
#' @noRd
check_has_rows <- function(source, frame, n, call) {
  if (nrow(frame) == 0L && n > 0L && "test" %in% names(source$plan$roles)) {
    abort_gwas(
      source,
      c(
        x = "Column {.field {role_column(source, 'test')}} has no additive model, ADD.",
        i = "It has {.val {unique(source$sample[[source$plan$roles[['test']]]])}}."
      ),
      "columns", call
    )
  }
}

#' Delete a source's unpacked copy
#'
#' @param source `<environment>` From `open_gwas()`.
#' @noRd
close_gwas <- function(source) {
  unlink(source$copy)
  source$copy <- NULL
}

#' A file's table, unpacked on first use
#'
#' @param source `<environment>` From `open_gwas()`.
#' @param call `<environment>` The user's call.
#' @noRd
unpacked_table <- function(source, call) {
  table <- source$table
  if (table$kind != "text" || (table$compression == "none" && table$encoding == "UTF-8")) {
    return(table)
  }
  if (is.null(source$copy)) {
    source$copy <- tempfile()
    unpack_file(table, source$copy, call)
  }
  utils::modifyList(table, list(path = source$copy, compression = "none", encoding = "UTF-8"))
}

#' Read the planned columns of a table
#'
#' @param source `<environment>` From `open_gwas()`.
#' @param table `<list>` Its table, or one of some of its lines.
#' @param call `<environment>` The user's call.
#' @return The columns by role.
#' @noRd
read_roles <- function(source, table, call) {
  roles <- source$plan$roles
  text <- roles[names(roles) %in% c(gwas_text_roles, names(source$plan$keys))]
  raw <- stats::setNames(as.list(read_columns(table, roles, call, text)), names(roles))
  # A double cannot hold every p-value that a file can.
  if (is.numeric(raw[["p"]]) && any(raw[["p"]] < 1e-300, na.rm = TRUE)) {
    raw[["p"]] <- read_columns(table, roles[["p"]], call, roles[["p"]])[[1L]]
  }
  raw
}

#' Read every row of a source
#'
#' @inheritParams unpacked_table
#' @noRd
read_whole <- function(source, call) {
  if (is.null(source$frame)) {
    check_whole_rows(source, source$table, call)
    table <- unpacked_table(source, call)
    check_whole_rows(source, table, call)
    raw <- read_roles(source, table, call)
    source$rows <- length(raw[[1L]])
    source$frame <- standard_frame(raw, source, call)
  }
  source$frame
}

#' Refuse to load a file whose size and first lines imply too many rows
#'
#' @inheritParams read_roles
#' @noRd
check_whole_rows <- function(source, table, call) {
  line_bytes <- mean(nchar(table$sample, "bytes") + 1) * ncol(table$sample)
  if (isTRUE(file.size(table$path) / line_bytes > max_whole_rows)) {
    abort_gwas(
      source,
      c(
        x = "It seems to have over {format_count(max_whole_rows)} rows, the limit for
             loading whole.",
        i = "Give {.arg snps} to {.fn gwas_read}, or the path to {.fn mvmr_prepare}."
      ),
      "limit", call
    )
  }
}
