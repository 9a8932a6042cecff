# Text into lines, lines into cells, and cells into numbers.

missing_words <- c(
  "", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "<na>", "#na", "#n/a", "null", "none", "missing",
  "nr", "nd", ".", "-", "--", "---", "?", "\\n", "#div/0!", "#num!", "#value!", "#ref!", "#null!",
  "#name?"
)

# In order of preference. The space stands for any run of spaces and tabs.
separators <- c("\t", ";", ",", "|", " ")

# Stands for the separator once quotes are accounted for; no text table holds it.
cell_mark <- "\x1f"

#' Mark text as UTF-8, converting the strings that are not from Windows' superset of Latin-1
#'
#' @param x `<character>` Text from a file.
#' @noRd
decode_text <- function(x) {
  legacy <- which(!validUTF8(x))
  x[legacy] <- iconv(x[legacy], "CP1252", "UTF-8", sub = "?")
  Encoding(x) <- "UTF-8"
  x
}

#' Trim spaces of every kind, and byte-order marks
#'
#' @param x `<character>` Text.
#' @noRd
trim_text <- function(x) {
  edged <- which(grepl("^[^!-~]|[^!-~]$", x, perl = TRUE, useBytes = TRUE))
  x[edged] <- trimws(x[edged], whitespace = "[\\h\\v\u200b\ufeff]")
  x
}

#' Read lines, with any line ending
#'
#' A line break inside quotes becomes a space and leaves an empty line, so line numbers hold.
#'
#' @param connection `<connection>` An open connection to unpacked text.
#' @param n `<integer>` How many lines; all of them if negative.
#' @noRd
read_lines <- function(connection, n = -1L) {
  lines <- decode_text(readLines(connection, n, warn = FALSE, skipNul = TRUE))
  if (length(lines) > 0L) lines[[1L]] <- sub("^\ufeff", "", lines[[1L]])
  odd <- which(count_in(lines, '"') %% 2L == 1L)
  opens <- grepl('(^|[,;|\t ])"([^"]|"")*+$', lines[odd], perl = TRUE) & !is_comment(lines[odd])
  closes <- grepl('^([^"]|"")*+"($|[,;|\t ])', lines[odd], perl = TRUE)
  # Two stray quotes, such as ditto marks, must not swallow the rows between them.
  whole <- if (length(odd) > 1L) is_whole_row(lines)[odd] else FALSE
  stray <- utils::head(whole, -1L) & whole[-1L]
  for (i in rev(which(utils::head(opens, -1L) & closes[-1L] & diff(odd) <= 10L & !stray))) {
    span <- odd[[i]]:odd[[i + 1L]]
    lines[span] <- c(paste(lines[span], collapse = " "), character(length(span) - 1L))
  }
  lines
}

#' Which lines have as many separators as most do, whichever the separator is?
#'
#' @param lines `<character>` Text.
#' @noRd
is_whole_row <- function(lines) {
  counts <- lapply(separators, count_in, lines = lines)
  usual <- vapply(counts, function(count) as.double(stats::median(count)), 0)
  counts[[which.max(usual)]] >= max(usual)
}

#' Count a character in each line
#'
#' @param lines `<character>` Text.
#' @param char `<string>` One ASCII character.
#' @noRd
count_in <- function(lines, char) {
  nchar(lines, "bytes") - nchar(gsub(char, "", lines, fixed = TRUE, useBytes = TRUE), "bytes")
}

#' Which lines hold nothing but spaces and separators, or a code fence?
#'
#' @param lines `<character>` Text.
#' @noRd
is_blank <- function(lines) {
  grepl('^(?:(?:[\\s,;|"\\x1a]|\\xc2\\xa0)*+|```\\w*\\s*)$', lines, perl = TRUE, useBytes = TRUE)
}

#' Which lines start with a comment sign? `#NA` and a spreadsheet's errors are values
#'
#' @param lines `<character>` Text.
#' @noRd
is_comment <- function(lines) {
  grepl("^\\s*#(?!N/?A\\b|[A-Z/0]+[!?])", lines, perl = TRUE, useBytes = TRUE)
}

#' Replace the separators outside quotes with `cell_mark`
#'
#' @param lines `<character>` Text.
#' @param sep `<string>` The separator; a space stands for any run of spaces and tabs.
#' @noRd
mark_cells <- function(lines, sep) {
  if (sep == " ") lines <- trimws(lines)
  class <- if (sep == " ") " \t" else sep
  pattern <- sprintf(
    '(?<![^%s]) *"(?:[^"]++|"")*+"(*SKIP)(*F)|[%s]%s', class, class, if (sep == " ") "+" else ""
  )
  marked <- gsub(pattern, cell_mark, lines, perl = TRUE, useBytes = TRUE)
  Encoding(marked) <- "UTF-8"
  marked
}

#' Split lines into trimmed, unquoted cells
#'
#' @inheritParams mark_cells
#' @return A list with a character vector for each line.
#' @noRd
split_cells <- function(lines, sep) {
  rows <- strsplit(paste0(mark_cells(lines, sep), cell_mark), cell_mark, fixed = TRUE)
  cells <- trim_text(unlist(rows))
  quoted <- which(startsWith(cells, '"') & endsWith(cells, '"'))
  inner <- substr(cells[quoted], 2L, nchar(cells[quoted]) - 1L)
  cells[quoted] <- trim_text(gsub('""', '"', inner, fixed = TRUE))
  unname(split(cells, rep(seq_along(rows), lengths(rows))))
}

#' Respell numbers as typesetters and word processors leave them
#'
#' @param x `<character>` Cells.
#' @noRd
plain_digits <- function(x) {
  x <- gsub("[\u2010-\u2015\u2212\ufe63\uff0d]", "-", trim_text(x), perl = TRUE)
  x <- sub("^([-+])\\h+", "\\1", x, perl = TRUE)
  sub("\\h*[x*\u00d7]\\h*10(?:\\^|(?=[-+]))([-+]?\\d+)$", "e\\1", x, perl = TRUE)
}

#' Which cells are plain numbers?
#'
#' @param x `<character>` Cells.
#' @param dec `<string>` The decimal marks to allow.
#' @noRd
is_numeral <- function(x, dec) {
  pattern <- sprintf("^[-+]?(?:\\d+[%s]?\\d*|[%s]\\d+)(?:[eE][-+]?\\d+)?$", dec, dec)
  grepl(pattern, x, perl = TRUE, useBytes = TRUE)
}

#' Which cells are a spelling of "missing"?
#'
#' @param x `<character>` Cells.
#' @noRd
is_missing_word <- function(x) {
  is.na(x) | tolower(plain_digits(x)) %in% missing_words
}

#' Turn a column of a file into numbers, strictly
#'
#' @param x `<vector>` A column from `read_columns()`.
#' @param dec `<string>` The file's decimal mark.
#' @return A list: `value`, the doubles, and `bad`, the rows that are neither a number nor missing.
#' @noRd
parse_numbers <- function(x, dec = ".") {
  if (is.numeric(x) && !is.object(x)) {
    return(list(value = as.double(x), bad = integer()))
  }
  x <- as.character(x)
  odd <- which(!is_numeral(x, dec))
  x[odd] <- plain_digits(x[odd])
  odd <- odd[!is_numeral(x[odd], dec)]
  odd <- odd[!grepl("^[-+]?inf(inity)?$", x[odd], ignore.case = TRUE)]
  bad <- odd[!is_missing_word(x[odd])]
  x[odd] <- NA
  if (dec != ".") x <- sub(dec, ".", x, fixed = TRUE)
  list(value = as.double(x), bad = bad)
}

#' Turn a column of a file into numbers, or say which cell is not one
#'
#' @param x `<vector>` A column from `read_columns()`.
#' @param column `<string>` Its name.
#' @param table `<list>` The file, from `open_table()`.
#' @param call `<environment>` The user's call.
#' @param rows `<integer>` The data row of each value.
#' @noRd
as_numbers <- function(x, column, table, call, rows = seq_along(x)) {
  parsed <- parse_numbers(x, table$dec)
  if (length(parsed$bad) == 0L) {
    return(parsed$value)
  }
  cell <- as.character(x[[parsed$bad[[1L]]]])
  abort_file(
    table$file,
    c(
      x = "Column {.field {column}} must hold numbers, but data row {rows[[parsed$bad[[1L]]]]} has
           {.val {strtrim(cell, 40L)}}.",
      i = if (length(parsed$bad) > 1L) "{length(parsed$bad)} of its cells are not numbers.",
      i = if (grepl("^[-+]?[0-9.,]+([eE][-+]?[0-9]+)?$", plain_digits(cell))) {
        "The file's decimal mark was taken to be {.val {table$dec}}. Use one mark throughout, and no
         thousands separators."
      }
    ),
    call, "type"
  )
}
