# Sources that stack several traits, which must never be read as one.

max_stacked_traits <- 50L

# The user's `trait`, as the values to keep by role.
pick_trait <- function(source, trait, call) {
  if (is.null(trait)) {
    return(NULL)
  }
  if (!is.character(trait) || length(trait) == 0L || anyNA(trait)) {
    abort_argument(trait, "trait", "values of a column of traits or genes", call)
  }
  roles <- source$plan$roles[intersect(trait_roles, names(source$plan$roles))]
  if (length(roles) == 0L) {
    advice <- paste0("Name it, as in ", show_mapping(source, c(trait = NA)), ".")
    abort_columns(source, "It has no column of traits for `trait` to pick from.", advice, call)
  }
  seen <- vapply(source$sample[roles], function(cells) any(trait %in% cells), NA)
  stats::setNames(list(unname(trait)), names(roles)[order(!seen)][[1L]])
}

# If a part holds several traits, their values, named by the role of their column; else `NULL`.
stacked_traits <- function(source, part, call) {
  values <- lapply(part$tallies[intersect(trait_roles, names(part$tallies))], names)
  for (role in names(source$picked)) {
    absent <- setdiff(source$picked[[role]], values[[role]])
    if (length(absent) > 0L) {
      abort_gwas(
        source,
        c(
          x = "Column {.field {role_column(source, role)}} has no {.val {absent}}.",
          i = "It has {.val {few(values[[role]])}}."
        ),
        "traits", call
      )
    }
    return(if (length(source$picked[[role]]) > 1L) source$picked)
  }
  # A gene or a study may only describe a SNP. It names a trait if SNPs recur under several.
  frame <- part$frame
  if (length(values$group) > 1L) {
    variant <- pair_id(first_keys(frame), allele_class(frame$effect_allele, frame$other_allele))
    recurs <- intersect(varying(variant, frame[["group"]]), varying(variant, abs(z_scores(frame))))
    if (length(recurs) <= 0.02 * length(unique(variant))) values$group <- NULL
  }
  if (any(lengths(values) > 1L)) values[which.max(lengths(values))]
}

abort_stacked <- function(source, traits, cause, call) {
  role <- names(traits)
  pick <- encodeString(traits[[1L]][[1L]], quote = '"')
  if (source$via == "prepare") pick <- paste0("c(", as_argument_name(source), " = ", pick, ")")
  is_first <- role == first_role(source$plan$roles, trait_roles)
  mapping <- if (!is_first) show_mapping(source, c(trait = source$plan$roles[[role]]))
  lines <- c(
    x = cli::format_inline(
      "Column {.field {role_column(source, role)}} has {format_count(length(traits[[1L]]))} ",
      "traits, {.val {few(traits[[1L]], 5L)}}, but {cause}."
    ),
    i = paste0(
      "Pick one, as in ", paste(c(paste0("`trait = ", pick, "`"), mapping), collapse = " and "),
      if (source$via == "other") " in `gwas_read()`", "."
    ),
    i = "If the column only describes the SNPs, map the role `trait` to `NA` in `columns`."
  )
  abort_gwas(source, line_templates(lines), "traits", call)
}

# Gives each trait of a stacked source a source and a part of its own, unless it must be `single`.
# `from` has the number of the source that each came from.
split_traits <- function(sources, parts, single, call) {
  labels <- vapply(sources, `[[`, "", "label")
  pieces <- Map(function(source, part, single) {
    traits <- if (!is.na(single)) stacked_traits(source, part, call)
    if (is.null(traits)) {
      return(list(list(source = source, part = part)))
    }
    if (single) abort_stacked(source, traits, "one is wanted", call)
    if (length(traits[[1L]]) > max_stacked_traits) {
      abort_stacked(source, traits, paste("at most", max_stacked_traits, "are split"), call)
    }
    values <- traits[[1L]][order(match(traits[[1L]], part$frame[[names(traits)]]))]
    inform_srivw(
      "{source$label}: split by {role_column(source, names(traits))} into {.val {values}}.",
      "read"
    )
    lapply(values, function(value) {
      taken <- value %in% setdiff(labels, source$label)
      source$label <- if (taken) paste(source$label, value) else value
      labels <<- c(labels, source$label)
      source$picked <- stats::setNames(list(value), names(traits))
      part$frame <- take_rows(part$frame, which(part$frame[[names(traits)]] == value))
      list(source = source, part = part)
    })
  }, sources, parts, single)
  flat <- unlist(unname(pieces), recursive = FALSE)
  list(
    sources = lapply(flat, `[[`, "source"), parts = lapply(flat, `[[`, "part"),
    from = rep(seq_along(pieces), lengths(pieces))
  )
}

# Refuses a trait in which most variants have conflicting rows, whatever its columns are called.
check_unblended <- function(aligned, sources, call) {
  held <- colSums(!is.na(aligned$row))
  conflicts <- colSums(aligned$rivals > 0L)
  for (j in which(conflicts >= 10L & conflicts > held / 2)) {
    abort_gwas(
      sources[[j]],
      c(
        x = "Most of its SNPs have several rows with different effects, as if it stacked traits.",
        i = "Keep the rows of one, or name the column that tells them apart:
             {show_mapping(sources[[j]], c(trait = NA))}."
      ),
      "traits", call
    )
  }
}
