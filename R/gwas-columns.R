# From a header to a plan: which column plays which role.

#' Spell column names in lower case, with underscores for punctuation
#'
#' @param x `<character>` Names, from a file or as `read.csv()` mends them.
#' @noRd
plain_names <- function(x) {
  x <- sub("^(#\\s*|x[.](?=chrom))", "", tolower(x), perl = TRUE)
  gsub("^_|_$", "", gsub("[^a-z0-9]+", "_", sub("^-", "neg_", x), perl = TRUE))
}

#' Reject a GWAS file or data frame
#'
#' @param source `<list>` From `open_gwas()`.
#' @param bullets `<character>` A cli template with the cause.
#' @param class `<string>` The error's subclass.
#' @param call `<environment>` The user's call.
#' @param .envir `<environment>` Where `bullets` is evaluated.
#' @noRd
abort_gwas <- function(source, bullets, class, call, .envir = parent.frame()) {
  if (!is.null(source$table)) abort_file(source$table$file, bullets, call, class, .envir)
  scope <- list2env(list(.label = source$label), parent = .envir)
  abort_srivw(c("Can't use the data for {.val {(.label)}}.", bullets), class, call, .envir = scope)
}

#' Decide which column plays which role
#'
#' @param source `<list>` Its `header` and `sample` of rows.
#' @param format `<string | NULL>` A name in `gwas_formats`.
#' @param columns `<character | list | NULL>` The user's mapping from roles to columns.
#' @param call `<environment>` The user's call.
#' @return A list: the `format`, each role's column number in `roles`, the VCF `keys`, the roles
#'   `mapped` by the user, and `p_scale`, the role that gives the p-value.
#' @noRd
plan_columns <- function(source, format, columns, call) {
  names <- plain_names(source$header)
  format <- if (is.null(format)) {
    detect_format(names)
  } else {
    gwas_formats[[match_choice(format, names(gwas_formats), "format", call)]]
  }
  mapped <- map_columns(source, columns, call)
  choices <- format$columns
  if (!is.null(format$endings)) {
    choices[] <- gsub("{}", pick_ending(source, format, mapped, call), choices, fixed = TRUE)
  }
  roles <- vapply(strsplit(choices, "|", fixed = TRUE), function(choice) {
    c(stats::na.omit(match(choice, names)), NA_integer_)[[1L]]
  }, 0L)
  roles <- override_roles(roles[!is.na(roles)], mapped)
  check_distinct(source, roles, mapped, call)
  check_same_allele(source, format, mapped, call)
  if (!is.null(format$keys)) roles <- c(roles, pick_vcf_sample(source, roles, format$keys, call))

  scales <- intersect(names(p_scales), names(roles))
  filled <- vapply(scales, function(role) !all(is_missing_word(source$sample[[roles[[role]]]])), NA)
  p_scale <- utils::head(c(scales[filled], scales), 1L)
  list(
    format = format, roles = roles[!names(roles) %in% setdiff(scales, p_scale)], keys = format$keys,
    mapped = names(mapped), p_scale = if (length(p_scale) > 0L) p_scale
  )
}

#' Find the first format whose signature a header holds
#'
#' @param names `<character>` The header, from `plain_names()`.
#' @noRd
detect_format <- function(names) {
  for (format in gwas_formats) {
    held <- vapply(strsplit(format$signature, "|", fixed = TRUE), function(x) any(x %in% names), NA)
    if (all(held) && (is.null(format$endings) || any(grepl(format$endings, names)))) {
      return(format)
    }
  }
  gwas_formats$plain
}

#' Check the user's mapping, and turn it into column numbers
#'
#' @inheritParams plan_columns
#' @noRd
map_columns <- function(source, columns, call) {
  if (length(columns) == 0L) {
    return(integer())
  }
  if (is.list(columns) && all(lengths(columns) == 1L)) columns <- unlist(columns)
  if (!is.character(columns) || anyNA(columns) || !rlang::is_named(columns)) {
    abort_argument(columns, "columns", 'column names, named by role, as in c(beta = "b")', call)
  }
  aliases <- c(pval = "p", p_value = "p", or = "odds_ratio", hazard_ratio = "odds_ratio")
  roles <- ifelse(names(columns) %in% names(aliases), aliases[names(columns)], names(columns))
  wrong <- roles[!roles %in% gwas_roles | duplicated(roles)]
  if (length(wrong) > 0L) {
    abort_srivw(
      c(
        "{.arg columns} has {?an/} unknown or repeated role{?s}: {.val {wrong}}.",
        i = "{.help gwas_read} lists the roles."
      ),
      "argument", call
    )
  }
  found <- match(columns, source$header)
  found[is.na(found)] <- match(plain_names(columns[is.na(found)]), plain_names(source$header))
  if (anyNA(found)) {
    abort_gwas(
      source,
      c(
        x = "It has no column {.val {unname(columns[is.na(found)])}}, which {.arg columns} names.",
        i = "Its header is: {show_header(source)}"
      ),
      "columns", call
    )
  }
  stats::setNames(found, roles)
}

#' A header as one line of bounded length
#'
#' @param source `<list>` From `open_gwas()`.
#' @noRd
show_header <- function(source) {
  toString(paste(source$header, collapse = " "), width = 600L)
}

#' Pick one of the sets of results that a file holds side by side
#'
#' @param format `<list>` An entry of `gwas_formats`, with `endings`.
#' @param mapped `<integer>` From `map_columns()`.
#' @inheritParams plan_columns
#' @noRd
pick_ending <- function(source, format, mapped, call) {
  names <- plain_names(source$header)
  offered <- sub(format$endings, "\\1", grep(format$endings, names, value = TRUE))
  named <- vapply(offered, function(ending) any(endsWith(names[mapped], paste0("_", ending))), NA)
  endings <- unique(if (any(named)) offered[named] else offered)
  if (length(endings) > 1L) {
    offered <- source$header[names %in% paste0("beta_", endings)]
    abort_gwas(
      source,
      c(
        x = "It holds several sets of results: {.val {offered}}.",
        i = "Pick one, as in {.code columns = c(beta = \"{offered[1L]}\")}; the rest will follow."
      ),
      "columns", call
    )
  }
  c(endings, "")[[1L]]
}

#' Put the user's mapping in place of the format's, and of whatever it makes doubtful
#'
#' @param roles,mapped `<integer>` Column numbers by role, the format's and the user's.
#' @noRd
override_roles <- function(roles, mapped) {
  moved <- "effect_allele" %in% intersect(names(mapped), names(roles)) &&
    mapped[["effect_allele"]] != roles[["effect_allele"]]
  if (moved) {
    # The format's frequency is then that of some other allele.
    names(roles)[names(roles) == "eaf"] <- "maf"
    swapped <- isTRUE(roles["other_allele"] == mapped[["effect_allele"]])
    if (swapped) roles[["other_allele"]] <- roles[["effect_allele"]]
  }
  replaced <- names(mapped)
  for (rivals in list(c("beta", "odds_ratio"), names(p_scales))) {
    if (any(rivals %in% replaced)) replaced <- c(replaced, rivals)
  }
  taken <- roles %in% mapped & !names(roles) %in% c("ref", "alt", "variant")
  c(mapped, roles[!names(roles) %in% replaced & !taken & !duplicated(names(roles))])
}

#' Refuse a role that two columns could play, and a column mapped to two roles
#'
#' @inheritParams override_roles
#' @inheritParams plan_columns
#' @noRd
check_distinct <- function(source, roles, mapped, call) {
  names <- plain_names(source$header)
  repeated <- ifelse(
    names(roles) %in% names(mapped),
    source$header[roles] %in% source$header[duplicated(source$header)],
    names[roles] %in% names[duplicated(names)]
  )
  if (any(repeated)) {
    abort_gwas(
      source,
      c(
        x = "Several columns could be {.field {names(roles)[repeated]}}.",
        i = "Its header is: {show_header(source)}",
        i = "Give them different names, or pick one with {.arg columns}."
      ),
      "columns", call
    )
  }
  twice <- anyDuplicated(mapped[names(mapped) != "variant"])
  if (twice > 0L) {
    abort_argument(source$header[mapped], "columns", "a different column for each role", call)
  }
}

#' Refuse effects that belong to other allele columns than the format's
#'
#' @inheritParams pick_ending
#' @noRd
check_same_allele <- function(source, format, mapped, call) {
  effects <- source$header[mapped[names(mapped) %in% c("beta", "odds_ratio", "eaf")]]
  if (is.null(format$paired) || length(effects) == 0L) {
    return(invisible())
  }
  allele <- c(source$header[mapped[names(mapped) == "effect_allele"]], format$paired)[[1L]]
  if (any(startsWith(tolower(effects), format$paired) != startsWith(allele, format$paired))) {
    abort_gwas(
      source,
      c(
        x = "Its {.field {format$paired}} columns and its original ones can be for opposite alleles,
             and {.arg columns} mixes them.",
        i = "Use {.code format = \"gwas_ssf\"} for the original columns."
      ),
      "columns", call
    )
  }
}

#' Find the sample column of a VCF, which plays the role of each of its keys
#'
#' @param roles `<integer>` Column numbers by role.
#' @param keys `<character>` The keys, by role.
#' @inheritParams plan_columns
#' @noRd
pick_vcf_sample <- function(source, roles, keys, call) {
  samples <- which(seq_along(source$header) > roles["vcf_keys"] & nzchar(source$header))
  if ("sample" %in% names(roles)) samples <- roles[["sample"]]
  if (length(samples) != 1L) {
    abort_gwas(
      source,
      c(
        x = "It holds {length(samples)} trait{?s} after FORMAT: {.val {source$header[samples]}}.",
        i = "Pick one with {.code columns = c(sample = ...)}."
      ),
      "columns", call
    )
  }
  seen <- unlist(strsplit(as.character(source$sample[[roles[["vcf_keys"]]]]), ":", fixed = TRUE))
  keys <- keys[keys %in% seen | !names(keys) %in% c("beta", "se") | length(seen) == 0L]
  stats::setNames(rep(samples, length(keys)), names(keys))
}

#' Check that a source has the columns for its use
#'
#' @param source `<list>` From `open_gwas()`.
#' @param use `<string>` "effects"; "scores", where z-scores will do; or "selection", where p will.
#' @param call `<environment>` The user's call.
#' @noRd
check_roles <- function(source, use, call) {
  plan <- source$plan
  has <- function(...) any(c(...) %in% c(names(plan$roles), plan$format$optional))
  from_id <- has("variant") & !has("effect_allele")
  only_z <- has("z") & !has("beta", "odds_ratio", "se")
  held <- c(
    snp = has("snp", "variant") | (has("chr") & has("pos")),
    effect_allele = has("effect_allele") | from_id,
    other_allele = has("other_allele") | from_id | (has("ref") & has("alt")),
    beta = has("beta", "odds_ratio") | only_z,
    se = has("se") | only_z | (has("z") & "z" %in% plan$mapped)
  )
  if (use == "selection") {
    held <- c(held["snp"], p = has(names(p_scales), "z") | all(held[c("beta", "se")]))
  }
  if (!all(held)) {
    missing <- names(held)[!held]
    hint <- if (plan$format$label != "plain" || "effect_allele" %in% missing) plan$format$hint
    abort_gwas(
      source,
      c(
        x = "It has no column for {.field {missing}}.",
        x = if (isFALSE(source$table$has_header)) "{lacks_header(source$table)}",
        i = "Its header is: {show_header(source)}",
        i = if (!is.null(hint)) "{hint}",
        i = "If the column is there, name it: {.code columns = c({missing[[1L]]} = ...)}."
      ),
      "columns", call
    )
  }
  if (use == "effects" && only_z) {
    abort_gwas(source, c(x = only_z_message, i = plan$format$hint), "no_effects", call)
  }
}

only_z_message <- "It has z-scores but no beta or se: enough for the error correlation or for
  selection, but not for effects."
