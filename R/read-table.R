# The reading layer: `open_table()` looks at the start of a file, `read_columns()` reads it.

#' Describe the table in a file, from its first lines alone
#'
#' @param file `<string>` The path of a text file, plain or gzipped, or of a workbook.
#' @param call `<environment>` The user's call.
#' @param sheet `<string | number | NULL>` The sheet of a workbook.
#' @param wanted `<function>` Takes a table's description; picks the sheet when `sheet` is `NULL`.
#' @return The fields of `locate_file()`, and `header` (trimmed names, `""` where there is none,
#'   `V1`... if `has_header` is false), `preamble` (the lines above it), `sep`, `dec`, and `sample`
#'   (the first rows, as a character matrix).
#' @noRd
open_table <- function(file, call, sheet = NULL, wanted = function(table) TRUE) {
  source <- locate_file(file, call)
  if (source$kind == "rds") {
    abort_file(file, c(x = "It holds an R object. Pass what {.fn readRDS} makes of it."), call)
  }
  if (source$kind != "text") {
    return(c(source, open_sheet(source, sheet, wanted, call)))
  }
  if (!is.null(sheet)) abort_argument(sheet, "sheet", "NULL, as the file is no workbook", call)

  lines <- read_head(source, call)
  used <- utils::head(which(is_content(lines)), 200L)
  if (length(used) == 0L) abort_file(file, c(x = "It holds no table."), call)
  split <- find_separator(lines[used])
  table <- c(source, describe_rows(split$rows, split$layout), sep = split$sep)
  top <- used[[if (table$has_header) split$layout$header_row else split$layout$first_row]]
  table$preamble <- lines[seq_len(top - 1L)]
  table$header_cells <- unlist(split$rows[split$layout$header_row])
  mixed_spaces <- table$sep == " " && any(grepl("\t", lines[used[used >= top]], fixed = TRUE))
  table$regular <- length(table$header_cells) == length(table$header) && !mixed_spaces
  table
}

#' Which lines can be a header or data?
#'
#' @param lines `<character>` Text.
#' @noRd
is_content <- function(lines) {
  !is_blank(lines) & !startsWith(lines, "##")
}

#' Read enough whole lines to see a table's shape
#'
#' @param source `<list>` The file, from `locate_file()`.
#' @param call `<environment>` The user's call.
#' @noRd
read_head <- function(source, call) {
  input <- gzfile(source$path, "rb")
  on.exit(close(input))
  bytes <- raw()
  for (size in 2^c(15, 17, 19, 21, 23, 25)) {
    block <- read_block(input, size, source, call)
    if (length(bytes) == 0L) check_is_text(block, source, call)
    bytes <- c(bytes, block)
    connection <- rawConnection(bytes)
    lines <- read_lines(connection)
    close(connection)
    read <- c(attr(block, "read"), length(block))[[1L]]
    if (read < size) {
      # A short compressed file may be a truncated one, whose last line would mislead.
      if (source$encoding == "UTF-8" && !is_whole(source, length(bytes))) {
        abort_damaged(source, call)
      }
      return(lines)
    }
    lines <- lines[-length(lines)]
    if (sum(!is_blank(lines) & !is_comment(lines)) >= 12L) break
  }
  lines
}

#' Refuse binary content
#'
#' @param bytes `<raw>` The first block of a file.
#' @param source `<list>` The file, from `locate_file()`.
#' @param call `<environment>` The user's call.
#' @noRd
check_is_text <- function(bytes, source, call) {
  control <- bytes < as.raw(9L) | (bytes > as.raw(13L) & bytes < as.raw(26L))
  if (sum(control) > 0.05 * length(bytes)) {
    abort_file(source$file, c(x = "It is neither a text table nor a workbook."), call)
  }
}

#' Find the separator that gives a header and the most numbers
#'
#' @param lines `<character>` The first lines of content.
#' @return A list: `sep`, the `rows` split by it, and their `layout`.
#' @noRd
find_separator <- function(lines) {
  seen <- vapply(separators, function(sep) any(grepl(sep, lines, fixed = TRUE)), NA)
  seen[[5L]] <- seen[[5L]] || !any(seen)
  splits <- lapply(separators[seen], function(sep) {
    rows <- split_cells(lines, sep)
    list(sep = sep, rows = rows, layout = find_layout(rows))
  })
  field <- function(name) vapply(splits, function(split) split$layout[[name]], 0)
  headed <- field("header_row") > 0 & field("numbers") > 0
  splits[[order(field("width") == 1, !headed, -field("numbers"))[[1L]]]]
}

#' Read some columns of a table
#'
#' Every line below the header is a row, a blank or a comment, or else this is an error. A column
#' with any cell that is not a plain number comes back as text: pass it to `as_numbers()`. A row of
#' bare separators may come back as a row of `NA`.
#'
#' @param table `<list>` From `open_table()`.
#' @param select `<integer | character>` The columns, by position or name.
#' @param call `<environment>` The user's call.
#' @param text `<integer | character>` Those of them to keep as text, such as IDs and alleles.
#' @param threads `<integer>` Threads for parsing.
#' @return A data frame of those columns, in that order.
#' @noRd
read_columns <- function(table, select, call, text = NULL,
                         threads = getOption("srivw.threads", 1L)) {
  position <- function(x) if (is.character(x)) match(x, table$header) else as.integer(x)
  select <- position(select)
  distinct <- sort(unique(select))
  columns <- if (table$kind == "text") {
    # With a comma as both separator and decimal mark, numbers are quoted text.
    text <- if (table$dec == table$sep) distinct else intersect(position(text), distinct)
    read_text_columns(table, distinct, text, threads, call)
  } else {
    lapply(distinct, function(j) replace(table$cells[, j], table$cells[, j] %in% na_cells, NA))
  }
  structure(
    columns[match(select, distinct)],
    names = table$header[select], class = "data.frame",
    row.names = .set_row_names(length(columns[[1L]]))
  )
}

# Rarer spellings of missing are left to `parse_numbers()`: "-" is an allele too.
na_cells <- c("", "NA", "#NA", ".")

#' Parse a text file as it stands, or else a tidied copy of it
#'
#' @inheritParams read_columns
#' @param select,text `<integer>` Positions, ascending.
#' @noRd
read_text_columns <- function(table, select, text, threads, call) {
  path <- table$path
  scratch <- c(tempfile(), tempfile())
  on.exit(unlink(scratch))
  # fread() would act on these endings, whatever the content.
  misnamed <- grepl("[.](b?gz|bz2|zip|tar)$|[\r\n]", path, ignore.case = TRUE)
  if (table$compression != "none" || table$encoding != "UTF-8" || misnamed) {
    unpack_file(table, path <- scratch[[1L]], call)
  }
  columns <- if (table$regular) read_regular(table, path, select, text, threads)
  if (!is.null(columns)) {
    return(columns)
  }
  rows <- rewrite_rows(table, path, scratch[[2L]], call)
  parsed <- run_fread(scratch[[2L]], cell_mark, table$dec, 0L, select, text, threads)
  if (!identical(names(parsed$columns), paste0("V", select)) ||
    length(parsed$columns[[1L]]) != rows) {
    abort_file(
      table$file, c(x = "Its rows can't be told apart.", i = "Look for a stray quotation mark."),
      call
    )
  }
  parsed$columns
}

#' Parse a file whose first lines are regular
#'
#' @inheritParams read_text_columns
#' @param path `<string>` Its plain text.
#' @return The columns, or `NULL` at any sign that a line was misread.
#' @noRd
read_regular <- function(table, path, select, text, threads) {
  parsed <- run_fread(path, table$sep, table$dec, length(table$preamble), select, text, threads)
  # fread() silently starts below a ragged line near the top; then the names differ.
  expected <- table$header_cells[select]
  expected[expected == ""] <- paste0("V", select[expected == ""])
  sound <- is.null(parsed$trouble) && identical(trim_text(names(parsed$columns)), expected)
  if (sound && !spans_lines(parsed$columns, path)) parsed$columns
}

#' Does a cell span lines? It may hold rows that stray quotes swallowed
#'
#' Files too large to have been typed or edited are spared the search.
#'
#' @param columns `<list>` The columns read.
#' @param path `<string>` The plain text that they came from.
#' @noRd
spans_lines <- function(columns, path) {
  spans <- function(x) is.character(x) && any(grepl("[\r\n]", x, perl = TRUE, useBytes = TRUE))
  file.size(path) < 2e7 && any(vapply(columns, spans, NA))
}

#' Call `fread()` with nothing left to its guesses or to the user's options
#'
#' @param path `<string>` An absolute path to plain text.
#' @param sep,dec `<string>` The separator and the decimal mark.
#' @param skip `<integer>` The lines above the header.
#' @param select,text `<integer>` The columns to read, and those to keep as text.
#' @param threads `<integer>` Threads for parsing.
#' @return A list: `columns`, and `trouble`, the last warning or error if there was one.
#' @noRd
run_fread <- function(path, sep, dec, skip, select, text, threads) {
  trouble <- NULL
  # Under warn = 2 fread() turns its warnings into errors itself.
  old <- options(warn = 0L)
  on.exit(options(old))
  columns <- tryCatch(
    withCallingHandlers(
      data.table::fread(
        file = path, sep = sep, dec = if (dec == sep) "." else dec, skip = skip, header = TRUE,
        select = select, colClasses = if (length(text) > 0L) list(character = text),
        na.strings = na_cells, blank.lines.skip = TRUE, integer64 = "double", encoding = "UTF-8",
        logical01 = FALSE, keepLeadingZeros = FALSE, data.table = FALSE, verbose = FALSE,
        showProgress = FALSE, nThread = threads
      ),
      warning = function(condition) {
        trouble <<- condition
        invokeRestart("muffleWarning")
      }
    ),
    error = function(condition) {
      trouble <<- condition
      list()
    }
  )
  columns <- lapply(columns, function(x) {
    if (is.character(x) && !all(validUTF8(x))) decode_text(x) else x
  })
  names(columns) <- gsub('""', '"', decode_text(as.character(names(columns))), fixed = TRUE)
  list(columns = columns, trouble = trouble)
}

#' Copy a table's data rows, a block at a time, without blanks and comments
#'
#' @param table `<list>` From `open_table()`.
#' @param from,to `<string>` The path of its plain text, and the path to write.
#' @param call `<environment>` The user's call.
#' @return The number of rows.
#' @noRd
rewrite_rows <- function(table, from, to, call) {
  input <- file(from, "rb", raw = TRUE)
  on.exit(close(input))
  output <- file(to, "wb")
  on.exit(close(output), add = TRUE)
  width <- length(table$header)
  header <- paste0("V", seq_len(width), collapse = cell_mark)
  writeLines(header, output)
  size <- nchar(header) + 1
  seen <- rows <- 0
  while (length(lines <- read_lines(input, max(2000000L %/% width, 1000L))) > 0L) {
    number <- seen + seq_along(lines)
    seen <- seen + length(lines)
    keep <- number > length(table$preamble) + table$has_header & is_content(lines)
    lines <- regular_rows(lines[keep], number[keep], table, call)
    writeLines(lines, output, useBytes = TRUE)
    size <- size + sum(nchar(lines, "bytes") + 1)
    rows <- rows + length(lines)
  }
  flush(output)
  check_written(table, to, size, call)
  rows
}

#' Mark the cells of data lines, and refuse a line of another width
#'
#' @param lines `<character>` Lines of content below the header.
#' @param number `<numeric>` Their line numbers.
#' @param table `<list>` From `open_table()`.
#' @param call `<environment>` The user's call.
#' @noRd
regular_rows <- function(lines, number, table, call) {
  width <- length(table$header)
  marked <- mark_cells(lines, table$sep)
  found <- count_in(marked, cell_mark) + 1L
  # Empty cells past the last column are harmless, and so is the lack of unnamed ones.
  odd <- which(found != width & !is_comment(lines))
  bare <- sub("[\x1f ]+$", "", marked[odd])
  held <- count_in(bare, cell_mark) + 1L
  ragged <- odd[held > width | found[odd] < max(which(nzchar(table$header)), 1L)]
  if (length(ragged) > 0L) {
    abort_file(
      table$file,
      c(
        x = "Line {format(number[[ragged[[1L]]]], scientific = FALSE)} has {found[[ragged[[1L]]]]}
             field{?s}, but the table has {width} column{?s}.",
        i = "It starts {.val {strtrim(lines[[ragged[[1L]]]], 50L)}}.",
        i = "The file may be cut short. If the line is a note, remove it or start it with {.val #}."
      ),
      call
    )
  }
  marked[odd] <- paste0(bare, strrep(cell_mark, width - held))
  marked[found == width | !is_comment(lines)]
}
