# Which column plays which role, by its words and its first values. Each `*_roles()` takes the table
# from `describe_columns()` and gives column numbers by role, `NA` for a role that none plays.

# Adds to `describe_names()` each column's first `cells`, as `text` without the missing ones and as
# `numbers`, and what they look like.
describe_columns <- function(source) {
  columns <- describe_names(source$header)
  columns$cells <- lapply(source$sample, tidy_text)
  columns$text <- lapply(columns$cells, function(x) x[!is_missing_word(x)])
  columns$numbers <- lapply(source$sample, function(x) parse_numbers(x, source$dec)$value)
  share <- function(is) vapply(columns$text, function(x) sum(is(x)) / max(length(x), 1L), 0)
  columns$empty <- lengths(columns$text) == 0L
  columns$numeric <- columns$empty | share(function(x) is_numeral(x, ".,")) > 0
  columns$whole <- vapply(columns$numbers, function(x) all(x == trunc(x), na.rm = TRUE), NA)
  columns$bases <- share(function(x) grepl("^([ACGT,]+|[DIR]|TRUE)$", toupper(x))) > 0.7
  columns$rsids <- share(function(x) core_id_kinds(x) >= 3L)
  columns$places <- share(function(x) core_id_kinds(x) == 1L)
  # "A1_effect" and "Effect_A2" differ only in their values.
  lettered <- columns$kind == "beta" & columns$bases & has_words(columns$words, "effect")
  columns[lettered, c("kind", "allele")] <- list("allele", "effect")
  columns$kind[columns$kind %in% effect_kinds & !columns$numeric] <- ""
  columns$kind[has_words(columns$tag, foreign_words)] <- ""
  columns
}

# The columns of some kinds, best first: those with the results' own tag, then those with none.
ranked <- function(columns, kinds, among = TRUE) {
  at <- which(columns$kind %in% kinds & among)
  at[order(
    columns$distance[at], columns$people[at] != "", columns$rank[at],
    match(columns$build[at], c("", "GRCh37", "GRCh38")), nchar(columns$words[at])
  )]
}

# The columns that tell sets of results apart: the effects, or else the z-scores, or else p.
set_columns <- function(columns) {
  kinds <- list(effect_kinds, "z", "p")
  is_result <- columns$numeric & (columns$kind != "z" | columns$rank == 1L)
  Find(length, lapply(kinds, function(kind) which(columns$kind %in% kind & is_result)))
}

# Keeps one of the sets of results that a file holds side by side, such as beta_EUR and se_EUR. A
# column is the set's `own` if its tag has no other words.
keep_results <- function(columns, tag) {
  rivals <- setdiff(columns$tag[set_columns(columns)], c(tag, ""))
  own <- strsplit(tag, " ", fixed = TRUE)[[1L]]
  words <- strsplit(columns$tag, " ", fixed = TRUE)
  foreign <- vapply(words, function(x) sum(!x %in% own), 0L)
  columns$own <- foreign == 0L
  columns$distance <- 100L * foreign - (lengths(words) - foreign)
  other_effects <- columns$kind %in% effect_kinds & columns$tag != tag
  columns$kind[columns$tag %in% rivals | other_effects] <- ""
  columns
}

variant_roles <- function(columns) {
  several <- columns$kind == "snp" & columns$allele == "other"
  ids <- which((columns$kind == "snp" & columns$own | columns$rsids > 0.5) & !several)
  ids <- ids[!has_words(columns$words[ids], "proxy|lead|index|target|top|sentinel")]
  ids <- unique(c(ranked(columns, "snp", seq_along(several) %in% ids), ids))
  short <- vapply(columns$text, function(x) all(nchar(x) <= 5L), NA)
  placing <- columns$places > 0.9 & !has_words(columns$tag, "proxy|lead|index|target|top|gene")
  c(
    snp = ids[order(columns$rsids[ids] == 0)][1L], other_rsids = which(several)[1L],
    chr = ranked(columns, "chr", columns$own | short)[1L],
    pos = ranked(columns, "pos", columns$numeric & (columns$own | columns$whole))[1L],
    variant = ranked(columns, columns$kind, placing)[1L]
  )
}

# The column of each allele that a name can mention, named as the qualifiers are.
allele_columns <- function(columns) {
  at <- ranked(columns, "allele", columns$own | columns$bases)
  at <- stats::setNames(at, columns$allele[at])
  at[!duplicated(names(at))]
}

# The effect allele by its qualifier, named by how it is known; `NA` if it is not.
find_effect_allele <- function(columns, format, effect) {
  held <- names(allele_columns(columns))
  if (length(held) == 0L || identical(held, "minor")) held <- c(held, "variant")
  counted <- columns$allele[ranked(columns, "freq")]
  rest <- setdiff(held, c("other", "minor", "major"))
  clues <- c(
    name = columns$allele[effect], name = "effect",
    format = if (!isTRUE(format$doubtful)) format$effect, name = "risk",
    name = if ("other" %in% held && length(rest) == 1L && rest != "variant") rest,
    custom = if ("a0" %in% held) "a1",
    frequency = counted[counted %in% c("a1", "a2", "b", "alt")][1L],
    guess = format$effect,
    custom = if (setequal(rest, c("ref", "alt"))) "alt"
  )
  clues[clues %in% held][1L]
}

# The other allele is named so, or is the effect allele's partner, or is one of REF and ALT.
allele_roles <- function(columns, effect_allele) {
  at <- allele_columns(columns)
  partners <- c(a1 = "a2", a1 = "a0", alt = "ref", b = "a", minor = "major")
  own <- columns$allele[effect_allele]
  at <- at[!at %in% effect_allele]
  other <- at[c("other", partners[names(partners) %in% own], names(partners)[partners %in% own])]
  pair <- which(names(partners) %in% names(at) & partners %in% names(at))
  pair <- pair[order(names(partners)[pair] != "alt")][1L]
  apart <- vapply(columns$cells[at], function(x) !any(x == columns$cells[[effect_allele]]), NA)
  sole <- at[columns$bases[at] & !apart %in% FALSE]
  other <- unname(c(other[!is.na(other)], sole[is.na(pair) & length(sole) == 1L], NA)[1L])
  c(
    effect_allele = effect_allele, other_allele = other,
    if (is.na(other)) c(ref = unname(at[partners[pair]]), alt = unname(at[names(partners)[pair]]))
  )
}

# A frequency of another allele than the effect's is read as `maf`, with that allele's column.
frequency_roles <- function(columns, format, effect_allele) {
  at <- ranked(columns, "freq", columns$numeric & columns$people != "case")
  at <- at[order(columns$empty[at])]
  of <- columns$allele[at]
  alleles <- allele_columns(columns)
  own <- of %in% c("effect", setdiff(columns$allele[effect_allele], ""))
  unnamed <- columns$own[at] & (of == "" | of == "minor" & isTRUE(format$maf_is_eaf))
  eaf <- c(at[own], at[unnamed])[1L]
  other <- if (is.na(eaf)) at[of %in% names(alleles)][1L] else NA
  if (!is.na(other)) {
    return(c(maf = other, minor_allele = alleles[[columns$allele[[other]]]]))
  }
  c(eaf = eaf, maf = setdiff(at[of == "minor" & columns$people[at] == ""], eaf)[1L])
}

# Of the standard errors, one that agrees with the column `p` comes first: Score.SE is not Est.SE.
effect_roles <- function(columns, p) {
  numeric <- function(kind, among = TRUE) {
    at <- ranked(columns, kind, columns$numeric & among)
    at[order(!columns$own[at], columns$empty[at])]
  }
  effects <- c(beta = ranked(columns, "beta")[1L], odds_ratio = ranked(columns, "odds_ratio")[1L])
  # GWAMA's OR_se is that of the odds ratio itself; its limits give the right one.
  of_ratio <- has_words(columns$words, "or|odds ratio|hr") & columns$scale == "" &
    any(columns$kind == "lower")
  se <- numeric("se", !of_ratio)
  gap <- vapply(se, function(se) {
    z <- sample_z(columns, c(effects[!is.na(effects)], se = se))
    misfit(z, unlist(columns$numbers[p]), if (length(p) > 0L) names(p))
  }, 0)
  fits <- columns$own[se] | gap < 0.25 | is.infinite(gap)
  c(
    effects, se = se[fits][order(columns$distance[se[fits]], gap[fits] > 0.05)][1L],
    ci_lower = numeric("lower")[1L], ci_upper = numeric("upper")[1L],
    ci = ranked(columns, "interval")[1L], z = numeric("z")[1L], chisq = numeric("chisq")[1L]
  )
}

# A p column with a tag of its own must agree with the z-scores, if those are known.
p_role <- function(columns, format, z) {
  at <- ranked(columns, "p", columns$numeric)
  negative <- vapply(columns$numbers[at], function(x) any(x < 0, na.rm = TRUE), NA)
  scale <- c(neg_log = "neg_log10_p", ln = "ln_p", log = "neg_log10_p")[columns$scale[at]]
  scale[columns$scale[at] == "log" & negative] <- "log10_p"
  scale[is.na(scale)] <- ifelse(negative & isTRUE(format$ln_p), "ln_p", "p")[is.na(scale)]
  gap <- unlist(Map(misfit, list(z), columns$numbers[at], scale))
  fits <- columns$own[at] | all(is.na(z)) | gap < 0.25
  best <- order(columns$empty[at], columns$distance[at], match(scale, names(p_scales)))
  stats::setNames(at, scale)[utils::head(best[fits[best]], 1L)]
}

# Columns that filter or describe rows count only if their values are plausible.
extra_roles <- function(columns) {
  top <- vapply(columns$numbers, function(x) max(x, -Inf, na.rm = TRUE), 0)
  counts <- columns$own & columns$allele == "" & (top >= 30 | columns$empty)
  n <- function(people) ranked(columns, "n", counts & columns$people == people)[1L]
  sizes <- c(n = n(""), n_cases = n("case"), n_controls = n("control"))
  # An effective sample size is the last resort.
  by_status <- !anyNA(sizes[-1L]) && !isTRUE(columns$rank[sizes[["n"]]] < 3L)
  # "Imputation" may be a flag, and an r-squared the variance explained.
  scores <- columns$numeric & (columns$rank == 1L | !columns$whole) &
    (columns$rank < 3L | (top > 0.5 & columns$tag == ""))
  models <- vapply(columns$text, function(x) any(grepl(model_codes, x, ignore.case = TRUE)), NA)
  c(
    if (by_status) sizes[-1L] else sizes[1L],
    info = ranked(columns, "info", scores & top < 100)[1L],
    test = ranked(columns, "test", models)[1L],
    vapply(trait_roles, function(kind) ranked(columns, kind)[1L], 0L)
  )
}

model_codes <- "^(ADD|DOM|REC|HOM|HET|GENO)"
