# The user's `columns`: checking it, and saying what it should be when roles are missing.

# Column numbers by role.
map_columns <- function(source, columns, call) {
  if (length(columns) == 0L) {
    return(integer())
  }
  if (is.list(columns) && all(lengths(columns) == 1L)) columns <- unlist(columns)
  if (!(is.character(columns) || all(is.na(columns))) || !rlang::is_named(columns)) {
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
  absent <- unname(columns[is.na(found) & !is.na(columns)])
  if (length(absent) > 0L) {
    cause <- cli::format_inline("It has no column {.val {absent}}, which `columns` names.")
    abort_columns(source, cause, NULL, call)
  }
  if (anyDuplicated(found[!roles %in% c("variant", "minor_allele")], incomparables = NA)) {
    abort_argument(unname(columns), "columns", "a different column for each role", call)
  }
  stats::setNames(found, roles)
}

# The code that maps some roles, as the function that the user called takes it.
show_mapping <- function(source, roles) {
  names <- ifelse(is.na(roles), "...", encodeString(source$header[roles], quote = '"'))
  mapping <- paste0("c(", paste(names(roles), "=", names, collapse = ", "), ")")
  switch(source$via,
    read = paste0("`columns = ", mapping, "`"),
    prepare = paste0("`columns = list(", as_argument_name(source), " = ", mapping, ")`"),
    paste0("`gwas_read(file, columns = ", mapping, ")`")
  )
}

as_argument_name <- function(source) {
  name <- source$label
  if (make.names(name) == name) name else encodeString(name, quote = '"')
}

# `use` is "effects"; "scores", where z-scores will do; or "selection", where p will.
check_roles <- function(source, plan, columns, use, call) {
  has <- function(...) any(c(...) %in% c(names(plan$roles), plan$format$optional))
  from_id <- has("variant") & !has("effect_allele") &
    ("variant" %in% plan$mapped | plan$basis != "")
  only_z <- has("z") & !has("beta", "odds_ratio", "se")
  held <- c(
    snp = has("snp", "variant") | (has("chr") & has("pos")),
    effect_allele = has("effect_allele") | from_id,
    other_allele = has("other_allele") | from_id | (has("ref") & has("alt")),
    beta = has("beta", "odds_ratio") | only_z,
    se = has("se") | only_z | !is.null(plan$se_from)
  )
  if (use == "selection") {
    held <- c(held["snp"], p = has(names(p_scales), "z") | all(held[c("beta", "se")]))
  }
  if (!all(held)) abort_missing_roles(source, plan, columns, names(held)[!held], call)
  if (use == "effects" && only_z) {
    abort_gwas(source, c(x = only_z_message, i = plan$format$hint), "no_effects", call)
  }
}

only_z_message <- "It has z-scores but no beta or se: enough for the error correlation or for
  selection, but not for effects."

abort_missing_roles <- function(source, plan, columns, missing, call) {
  guessed <- guess_roles(columns, plan$roles, missing)
  advice <- if (is.null(source$file) && source$via == "other") {
    "If the column is there, give it the name of its role."
  } else {
    c(
      paste0("Our best guess is ", show_mapping(source, guessed), "."),
      "Check it against the file's documentation before you use it."
    )
  }
  abort_columns(
    source,
    c(
      cli::format_inline("It has no column for {.field {missing}}."),
      if (isFALSE(source$tables[[1L]]$has_header)) lacks_header(source$tables[[1L]])
    ),
    c(
      if ("effect_allele" %in% missing && any(columns$kind == "allele")) {
        "Names such as A1 and Allele1 mean the effect allele in some programs, the other in others."
      },
      plan$format$hint, advice
    ),
    call
  )
}

# The roles found, and for those `missing` the unused column whose values fit best, or `NA`.
guess_roles <- function(columns, roles, missing) {
  low <- vapply(columns$numbers, function(x) min(x, Inf, na.rm = TRUE), 0)
  high <- vapply(columns$numbers, function(x) max(x, -Inf, na.rm = TRUE), 0)
  by <- function(size, among) intersect(order(size), which(among))
  ids <- columns$rsids + columns$places
  fits <- list(
    snp = by(-columns$rsids, ids > 0), effect_allele = by(columns$allele != "a1", columns$bases),
    other_allele = which(columns$bases), beta = by(high - low, !columns$whole & low < 0),
    se = by(high, !columns$whole & low > 0), p = by(-high, !columns$whole & low >= 0 & high <= 1)
  )
  for (role in missing) roles[[role]] <- setdiff(fits[[role]], roles)[1L]
  if (is.na(roles["effect_allele"]) && "variant" %in% names(roles)) {
    roles <- roles[!names(roles) %in% c("effect_allele", "other_allele")]
  }
  roles[order(match(names(roles), c("snp", "chr", "pos", gwas_roles)))]
}
