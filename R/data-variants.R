# The columns of a table that describe its variants, for all traits or for one.

# Spellings after `loose_key()`, the surest first.
variant_words <- list(
  chr = "#?chr(?:om(?:osome)?)?(?:_name)?",
  pos = c("pos(?:ition)?|base_pair_location|chrom_start", "bp"),
  effect_allele = c("(?:effect|tested|coded)_?allele|ea", "a1|allele_?1"),
  other_allele = c("(?:other|non_?effect|non_?coded)_?allele|nea|oa", "a2|allele_?2"),
  eaf = "eaf|effect_allele_freq(?:uency)?"
)

# For each of `variant_words`, the `column`s that hold it and the `trait` that each is for. That is
# `NA` where the name has no trait, or only the mark of a `merge()` or a genome build.
find_variant_columns <- function(header, found) {
  open <- setdiff(which(!is.na(header)), c(found$beta, found$se))
  names <- loose_key(enc2utf8(header[open]))
  delayedAssign("traits", trait_key(found$name)) # There may be thousands, and no such column.
  lapply(variant_words, function(words) {
    column <- trait <- integer()
    for (pattern in sprintf("^(?|(?:%s)(?:_(.+))?|(.+)_(?:%s))$", words, words)) {
      hit <- grep(pattern, names, perl = TRUE)
      key <- sub(pattern, "\\1", names[hit], perl = TRUE)
      own <- if (length(hit) > 0L) match(trait_key(key), traits) else integer()
      known <- !is.na(own) | grepl("^(|[xy](_[xy1-9])*|\\d+|(b|hg|grch)\\d+)$", key)
      # Beside an effect allele, an A1 for no trait may be any allele.
      known <- known & !(is.na(own) & anyNA(trait))
      column <- c(column, open[hit[known]])
      trait <- c(trait, own[known])
    }
    list(column = column, trait = trait)
  })
}

# The columns of one kind that speak for the picked traits: their own in order, then shared ones.
variant_columns <- function(table, kind, picked) {
  marks <- table$marks[[kind]]
  marks$column[order(match(marks$trait, c(picked, NA)), na.last = NA)]
}

# The variants as the first of the picked traits gives them; `NULL` if the table says nothing.
read_variants <- function(table, picked) {
  number <- function(x) parse_numbers(x)$value
  allele <- function(x) if (!is.numeric(x)) standard_allele(x)
  readers <- list(
    chr = standard_chr, pos = number, effect_allele = allele, other_allele = allele, eaf = number
  )
  columns <- lapply(stats::setNames(nm = names(readers)), function(kind) {
    j <- variant_columns(table, kind, picked)
    cells <- if (length(j) > 0L) table$cells(j[[1L]])
    if (is.atomic(cells) && length(cells) == table$n && table$n > 0L) readers[[kind]](cells)
  })
  columns <- Filter(function(column) !all(is.na(column)), columns)
  if (length(columns) > 0L) columns
}

# 1 where two pairs of alleles agree on either strand, -1 where they are swapped, and `NA` where
# they are different variants. A missing allele agrees with any.
allele_agreement <- function(effect, other, first_effect, first_other) {
  same <- function(a, b) is.na(a) | is.na(b) | a == b
  compare <- function(effect, other) {
    swapped <- ifelse(same(effect, first_other) & same(other, first_effect), -1, NA)
    ifelse(same(effect, first_effect) & same(other, first_other), 1, swapped)
  }
  direct <- compare(effect, other)
  ifelse(is.na(direct), compare(other_strand(effect), other_strand(other)), direct)
}

other_strand <- function(allele) {
  chartr("ACGT", "TGCA", allele)
}

# The `i`th column of effect alleles for these traits with its other alleles, `NA` where absent.
read_alleles <- function(table, picked, i = 1L) {
  effect <- variant_columns(table, "effect_allele", picked)
  other <- variant_columns(table, "other_allele", picked)
  columns <- list(effect = effect[i], other = if (i == 1L) other[1L] else NA)
  if (length(other) == length(effect)) columns$other <- other[i]
  lapply(columns, function(j) {
    if (is.na(j)) rep(NA_character_, table$n) else standard_allele(table$cells(j))
  })
}
