# Reading part of a source. Variants are asked for by key, a hash of a name or of a site. What comes
# back has every row asked for, and may have others.

# The null variants of the first file must still overlap well with those of the last.
max_null_keys <- 2e6

#' The keys of a frame's rows
#'
#' @param frame `<data.frame>` Standard columns.
#' @noRd
frame_keys <- function(frame) {
  names <- c(frame$snp, other_rsids(frame)$snp)
  keys <- c(core_name_keys(names), core_site_keys(frame$chr, frame$pos))
  keys[!is.na(keys)]
}

#' Each row's first key: its name's, or else its site's
#'
#' @param frame `<data.frame>` Standard columns.
#' @noRd
first_keys <- function(frame) {
  keys <- core_name_keys(frame$snp)
  unnamed <- which(core_id_kinds(frame$snp) < 2L)
  replace(keys, unnamed, core_site_keys(frame$chr[unnamed], frame$pos[unnamed]))
}

#' Which rows have one of these keys?
#'
#' @param frame `<data.frame>` Standard columns.
#' @param keys `<numeric>` Keys.
#' @noRd
has_key <- function(frame, keys) {
  found <- core_name_keys(frame$snp) %in% keys | core_site_keys(frame$chr, frame$pos) %in% keys
  others <- other_rsids(frame)
  replace(found, others$row[core_name_keys(others$snp) %in% keys], TRUE)
}

#' The further rsIDs of rows that have several
#'
#' @param frame `<data.frame>` Standard columns.
#' @return A list of each such `snp` and its `row`.
#' @noRd
other_rsids <- function(frame) {
  rows <- which(!is.na(frame[["other_rsids"]]))
  ids <- strsplit(as.character(frame[["other_rsids"]][rows]), ",", fixed = TRUE)
  list(snp = as.character(unlist(ids)), row = rep(rows, lengths(ids)))
}

#' Read the rows of a source that have one of some keys, or that pass a screen
#'
#' @param source `<environment>` From `open_gwas()`. This sets its count of `rows`, and `complete`:
#'   has every row both a name and a position?
#' @param keys `<numeric>` Keys.
#' @param call `<environment>` The user's call.
#' @param screen `<list | NULL>` Two values of -log10 p: rows from `hit` up are read, and those up
#'   to `null` count as null.
#' @return A list: the standard `frame`, and with a screen the least `null_keys`.
#' @noRd
read_part <- function(source, keys, call, screen = NULL) {
  if (!is.null(source$frame) || source$table$kind != "text") {
    return(frame_part(source, keys, screen, call))
  }
  part <- sieve_file(source, keys, screen_bounds(screen, source$plan$p_scale), call)
  rows <- if (length(part$kept) == length(part$raw[[1L]])) part$kept else seq_along(part$raw[[1L]])
  list(frame = standard_frame(part$raw, source, call, rows), null_keys = part$null_keys)
}

#' What `read_part()` does for data in memory
#'
#' @inheritParams read_part
#' @noRd
frame_part <- function(source, keys, screen, call) {
  frame <- read_whole(source, call)
  source$complete <- all(is_complete(frame))
  keep <- has_key(frame, keys)
  if (is.null(screen)) {
    return(list(frame = take_rows(frame, keep)))
  }
  null_keys <- sort(first_keys(frame)[which(frame$neg_log10_p <= screen$null * (1 + 1e-9))])
  list(
    frame = take_rows(frame, which(keep | frame$neg_log10_p >= screen$hit * (1 - 1e-9))),
    null_keys = utils::head(null_keys, max_null_keys)
  )
}

#' Which rows have both a name and a position?
#'
#' @param frame `<data.frame>` Standard columns.
#' @noRd
is_complete <- function(frame) {
  core_id_kinds(frame$snp) >= 2L & !is.na(frame$pos) & !is.na(frame$chr)
}

#' Put a screen on the scale of a file's p column, with a margin for rounding
#'
#' @param screen `<list | NULL>` As in `read_part()`.
#' @param scale `<string | NULL>` A name in `p_scales`.
#' @noRd
screen_bounds <- function(screen, scale) {
  if (is.null(screen)) {
    return(list())
  }
  up_to <- function(limit) {
    c(sort(p_scales[[c(scale, "p")[[1L]]]]$from(c(0, limit))), neg_log10_p_to_z(limit))
  }
  list(
    insignificant = if (screen$hit > 0) up_to(min(screen$hit, 300) * (1 - 1e-6)) else c(1, 0, -1),
    null = up_to(screen$null * (1 + 1e-9)), null_keys = max_null_keys
  )
}

#' Copy the lines of a file that may be needed, and read them
#'
#' @param bounds `<list>` From `screen_bounds()`.
#' @inheritParams read_part
#' @return The result of `core_sieve()`, and the `raw` columns by role.
#' @noRd
sieve_file <- function(source, keys, bounds, call) {
  table <- unpacked_table(source, call)
  part <- utils::modifyList(table, list(path = tempfile(), preamble = character()))
  on.exit(unlink(part$path))
  if (!table$has_header) {
    part[c("has_header", "regular", "header_cells")] <- list(TRUE, TRUE, table$header)
  }
  layout <- sieve_layout(table, source$plan)
  result <- catch_core(
    core_sieve(enc2native(table$path), enc2native(part$path), layout, keys, bounds, max_part_rows),
    table$file, call
  )
  if (length(result$kept) > max_part_rows) {
    abort_gwas(
      source,
      c(
        x = "Over {format_count(max_part_rows)} rows are wanted or irregular, which is the limit.",
        i = "Use a stricter threshold or fewer SNPs, and give each line the header's fields."
      ),
      "limit", call
    )
  }
  source$rows <- result$rows
  source$complete <- result$complete
  result$raw <- if (length(result$kept) == 0L) {
    lapply(source$plan$roles, function(column) character())
  } else {
    tryCatch(read_roles(source, part, call), srivw_error = function(error) {
      # The whole file has the same fault, and gives its true line number.
      rewrite_rows(table, table$path, part$path, call)
      stop(error)
    })
  }
  result
}

#' Blame a file for a failure of the C++ code that reads it
#'
#' @param code `<expression>` The call into C++.
#' @param file `<string>` The path as the user gave it.
#' @param call `<environment>` The user's call.
#' @param class `<string>` The error's subclass.
#' @noRd
catch_core <- function(code, file, call, class = "file") {
  tryCatch(code, `std::runtime_error` = function(error) {
    abort_file(file, c(x = "{conditionMessage(error)}"), call, class)
  })
}

#' Describe a table to the sieve
#'
#' @param table `<list>` From `open_table()`.
#' @param plan `<list>` From `plan_columns()`.
#' @noRd
sieve_layout <- function(table, plan) {
  first <- function(...) c(intersect(c(...), names(plan$roles)), "")[[1L]]
  effect <- if (first("se") == "") first("z") else first("beta", "odds_ratio")
  numbers <- c(p = first(plan$p_scale), effect = effect, se = first("se"))
  plain <- stats::setNames(nm = c("variant", "chr", "pos", "test", "vcf_keys"))
  roles <- c(snp = first("snp", "variant"), numbers, plain)
  list(
    sep = table$sep, dec = table$dec, width = length(table$header), has_header = table$has_header,
    title_lines = sum(grepl("[^ \t\ufeff]", table$preamble)),
    columns = vapply(roles, function(role) c(plan$roles[names(plan$roles) == role], 0L)[[1L]], 0L),
    keys = lapply(numbers, function(role) c(plan$keys[names(plan$keys) == role], "")[[1L]]),
    effect_is_ratio = effect == "odds_ratio"
  )
}
