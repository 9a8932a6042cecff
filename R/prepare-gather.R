# Getting the rows that mvmr_prepare() needs out of its inputs, in two passes. The first finds the
# candidates and a sample of null SNPs; the second fetches both from every input.

null_sample_size <- 50000L

#' Open every input, so that a fault in any shows before the long work starts
#'
#' @inheritParams mvmr_prepare
#' @param call `<environment>` The user's call.
#' @return A list: the `sources` (exposures, outcome, selection, panel) and the `use` of each; the
#'   numbers of the `selectors` among them; the `design`, which says what files those are, and
#'   whether they are `separate` studies; and the `panel`.
#' @noRd
open_inputs <- function(exposures, outcome, selection, reference, format, columns, call) {
  exposures <- as_inputs(exposures, "exposures", "exposure", call)
  outcome <- as_inputs(outcome, "outcome", "outcome", call, names(exposures))
  if (length(outcome) != 1L || names(outcome) %in% names(exposures)) {
    abort_argument(names(outcome), "outcome", "one trait, named unlike any exposure", call)
  }
  if (!is.null(selection)) {
    selection <- as_inputs(selection, "selection", "selection", call)
    names(selection) <- paste(names(selection), "(selection)")
  }
  inputs <- c(exposures, outcome, selection)
  use <- rep(c("effects", "selection"), c(length(exposures) + 1L, length(selection)))
  formats <- option_by_input(format, inputs, "format", call)
  mappings <- option_by_input(columns, inputs, "columns", call)
  sources <- lapply(seq_along(inputs), function(i) {
    open_gwas(inputs[[i]], names(inputs)[[i]], use[[i]], formats[[i]], mappings[[i]], call)
  })
  panel <- if (!is.null(reference)) open_panel(reference, call)
  lapply(sources, inform_source)

  is_exposure <- function(x) any(vapply(exposures, same_input, NA, x))
  list(
    sources = c(sources, panel), use = c(use, if (!is.null(panel)) "panel"), panel = panel,
    selectors = if (is.null(selection)) seq_along(exposures) else which(use == "selection"),
    design = if (is.null(selection)) "exposure" else "selection",
    separate = !is.null(selection) & !any(vapply(selection, is_exposure, NA))
  )
}

#' Are two inputs the same file, or the same data?
#'
#' @param a,b `<string | data.frame>` Inputs that have been opened.
#' @noRd
same_input <- function(a, b) {
  if (is.character(a) && is.character(b)) normalizePath(a) == normalizePath(b) else identical(a, b)
}

#' Spread `format` or `columns` over the inputs
#'
#' @param option `<any>` The argument's value.
#' @param inputs `<list>` Paths and data frames, named by label.
#' @param arg `<string>` The argument's name.
#' @param call `<environment>` The user's call.
#' @return A list with a value for each input.
#' @noRd
option_by_input <- function(option, inputs, arg, call) {
  by_name <- if (arg == "format") {
    !is.null(names(option))
  } else {
    is.list(option) && !all(vapply(option, function(x) is.null(names(x)), NA))
  }
  if (!by_name) {
    return(rep(list(option), length(inputs)))
  }
  paths <- vapply(inputs, function(x) if (is.character(x)) x else NA_character_, "")
  unknown <- setdiff(rlang::names2(option), c(names(inputs), paths))
  if (length(unknown) > 0L) {
    abort_srivw(
      c(
        "{.arg {arg}} must be named by trait or by path, but has {.val {unknown}}.",
        i = "The traits are {.val {names(inputs)}}."
      ),
      "argument", call
    )
  }
  at <- match(names(inputs), names(option))
  at[is.na(at)] <- match(paths[is.na(at)], names(option))
  as.list(option)[at]
}

#' Read the candidates and the null sample from every source
#'
#' @param inputs `<list>` From `open_inputs()`.
#' @param p_threshold `<number>` As in `mvmr_prepare()`.
#' @param snps `<data.frame | NULL>` From `as_snp_list()`.
#' @param sample_null `<flag>` Is the null sample needed?
#' @param call `<environment>` The user's call.
#' @return A list: the `frames`, the panel's also as `bim`, and the `null_keys`.
#' @noRd
gather_rows <- function(inputs, p_threshold, snps, sample_null, call) {
  bar <- cli::cli_progress_bar(
    "Reading GWAS files",
    total = length(inputs$selectors) + length(inputs$sources)
  )
  hit <- if (is.null(snps)) -log10(p_threshold) else Inf
  scan <- scan_selectors(inputs, hit, bar, call)
  if (!is.null(snps)) scan$keys <- frame_keys(snps)
  if (!sample_null) scan$null_keys <- numeric()
  frames <- fetch_everywhere(inputs, scan, list(hit = hit, null = 0), !is.null(snps), bar, call)
  list(
    frames = frames, bim = if (!is.null(inputs$panel)) frames[[length(frames)]],
    null_keys = scan$null_keys
  )
}

#' The first pass: the keys of the significant SNPs, and of SNPs that are null in every selector
#'
#' @param hit `<number>` The least -log10 p of a candidate.
#' @param bar `<string>` The progress bar.
#' @inheritParams gather_rows
#' @noRd
scan_selectors <- function(inputs, hit, bar, call) {
  # A cut on the exposures' own p-values would distort their correlation.
  screen <- list(hit = hit, null = if (inputs$separate) -log10(0.5) else Inf)
  keys <- numeric()
  null <- list()
  unpacked <- 0
  for (source in inputs$sources[inputs$selectors]) {
    part <- read_part(source, numeric(), call, screen)
    hits <- take_rows(part$frame, which(part$frame$neg_log10_p >= hit * (1 - 1e-9)))
    keys <- unique(c(keys, frame_keys(hits)))
    # Keys of names and keys of sites can't be compared.
    kind <- if (isTRUE(mean(core_id_kinds(source$head$snp) >= 2L) >= 0.5)) "names" else "sites"
    before <- null[[kind]]
    null[[kind]] <- if (is.null(before)) part$null_keys else before[before %in% part$null_keys]
    # Unpacking twice costs time, and keeping every copy costs disk.
    unpacked <- unpacked + sum(file.size(as.character(source$copy)))
    if (unpacked > 2e9) close_gwas(source)
    cli::cli_progress_update(id = bar)
  }
  null_keys <- unique(if (is.null(null$names)) null$sites else null$names)
  list(keys = keys, null_keys = utils::head(sort(null_keys), null_sample_size))
}

#' The second pass
#'
#' Sources with both names and positions go first. They supply the position of a SNP known only by
#' name, and the reverse, for the sources that have just one of the two.
#'
#' @param scan `<list>` From `scan_selectors()`.
#' @param screen `<list>` The screen for the selectors, which keeps hits that have no key.
#' @param listed `<flag>` Did the user list the candidates?
#' @inheritParams scan_selectors
#' @noRd
fetch_everywhere <- function(inputs, scan, screen, listed, bar, call) {
  sources <- inputs$sources
  is_panel <- inputs$use == "panel"
  fetch <- function(i, keys) {
    on.exit(close_gwas(sources[[i]]))
    if (is_panel[[i]]) {
      return(read_panel(sources[[i]], keys, call))
    }
    read_part(sources[[i]], keys, call, if (i %in% inputs$selectors) screen)$frame
  }
  links <- is_panel
  links[!is_panel] <- vapply(sources[!is_panel], function(source) any(is_complete(source$head)), NA)
  keys <- c(scan$keys, scan$null_keys)
  frames <- vector("list", length(sources))
  for (i in which(links)) {
    frames[[i]] <- fetch(i, if (is_panel[[i]] && all(links)) scan$keys else keys)
    cli::cli_progress_update(id = bar)
  }

  complete <- vapply(sources, function(source) isTRUE(source$complete), NA)
  again <- !links | (!complete & (listed | !all(complete[inputs$selectors])))
  if (any(again)) {
    keys <- Reduce(function(keys, frame) unique(c(keys, frame_keys(frame))), frames[links], keys)
  }
  for (i in which(again)) {
    frames[[i]] <- fetch(i, keys)
    if (!links[[i]]) cli::cli_progress_update(id = bar)
  }
  frames
}
