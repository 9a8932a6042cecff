# From a source's own columns to the standard ones.

#' Build the standard frame from raw columns
#'
#' @param raw `<list>` Columns by role.
#' @param source `<list>` From `open_gwas()`.
#' @param call `<environment>` The user's call.
#' @param rows `<numeric>` Each row's number in the source, for messages.
#' @return The frame that `gwas_read()` documents.
#' @noRd
standard_frame <- function(raw, source, call, rows = seq_along(raw[[1L]])) {
  keep <- rows_to_keep(raw)
  if (!is.null(keep)) {
    rows <- rows[keep]
    raw <- lapply(raw, `[`, keep)
  }
  if (!is.null(source$plan$keys)) {
    raw <- unpack_vcf(c(raw, list(row = rows)), source$plan$keys)
    rows <- raw$row
  }
  number <- function(role) role_numbers(raw[[role]], role, source, rows, call)
  variants <- standard_variants(raw, number("pos"))
  chr_25 <- source$plan$format$chr_25
  if (!is.null(chr_25)) variants$chr[which(raw[["chr"]] == "25")] <- chr_25
  effects <- standard_effects(lapply(
    c(beta = "beta", odds_ratio = "odds_ratio", se = "se", z = "z"), number
  ))
  scale <- source$plan$p_scale
  stated <- if (!is.null(scale)) number(scale)
  check_doubts(effects, stated, source, rows, call)
  columns <- c(variants, standard_frequency(raw, variants, number("eaf"), number("maf")), effects)
  if (!is.null(scale)) columns$neg_log10_p <- as_neg_log10(stated, raw[[scale]], scale)
  columns$info <- number("info")
  finish_frame(columns, length(rows))
}

#' Take a VCF's values out of its sample column, with a row for each ALT allele
#'
#' @param raw `<list>` Columns by role.
#' @param keys `<character>` The keys, by role.
#' @noRd
unpack_vcf <- function(raw, keys) {
  keys <- keys[names(keys) %in% names(raw)]
  raw[names(keys)] <- Map(function(values, key) {
    core_vcf_values(as.character(raw$vcf_keys), as.character(values), key)
  }, raw[names(keys)], keys)
  several <- grepl(",", raw$effect_allele, fixed = TRUE)
  if (!any(several)) {
    return(raw)
  }
  parts <- function(x) strsplit(as.character(x[several]), ",", fixed = TRUE)
  count <- replace(rep(1L, length(several)), several, lengths(parts(raw$effect_allele)))
  one_each <- function(values, n) if (length(values) == n) values else rep(NA, n)
  unpacked <- lapply(raw, rep, count)
  for (role in c("effect_allele", names(keys))) {
    values <- Map(one_each, parts(raw[[role]]), count[several])
    unpacked[[role]] <- replace(as.character(unpacked[[role]]), rep(several, count), unlist(values))
  }
  unpacked
}

#' Fill in the standard columns that a source lacks, and the p-values that it leaves out
#'
#' @param columns `<list>` Standard columns.
#' @param n `<integer>` Their length.
#' @noRd
finish_frame <- function(columns, n) {
  blanks <- list(
    snp = NA_character_, chr = NA_character_, pos = NA_integer_, effect_allele = NA_character_,
    other_allele = NA_character_, eaf = NA_real_, beta = NA_real_, se = NA_real_,
    neg_log10_p = NA_real_
  )
  lacking <- setdiff(names(blanks), names(columns))
  columns[lacking] <- lapply(blanks[lacking], rep_len, n)
  extra <- setdiff(names(Filter(function(column) !all(is.na(column)), columns)), names(blanks))
  frame <- new_frame(columns[c(names(blanks), extra)])
  frame$neg_log10_p <- fill_p_from_z(frame$neg_log10_p, z_scores(frame))
  frame
}

#' Make a data frame of equally long columns, without checks or copies
#'
#' @param columns `<list>` Named columns.
#' @noRd
new_frame <- function(columns) {
  structure(columns, class = "data.frame", row.names = .set_row_names(length(columns[[1L]])))
}

#' Take rows of a data frame, without the cost of row names
#'
#' @param frame `<data.frame | list>` Columns.
#' @param rows `<integer | logical>` The rows.
#' @noRd
take_rows <- function(frame, rows) {
  new_frame(lapply(frame, `[`, rows))
}

#' Which rows are for a SNP's additive effect? `NULL` for all
#'
#' @param raw `<list>` Columns by role.
#' @noRd
rows_to_keep <- function(raw) {
  # A row of bare separators is no row.
  empty <- which(is.na(raw[[1L]]))
  for (column in raw) empty <- empty[is.na(column[empty])]
  test <- by_level(raw[["test"]], toupper)
  other <- which(test != "ADD")
  if (length(other) + length(empty) > 0L) seq_along(raw[[1L]])[-c(empty, other)]
}

#' Apply a function to each distinct text only
#'
#' @param x `<vector | NULL>` A column with few distinct values.
#' @param tidy `<function>` Takes and returns trimmed text.
#' @noRd
by_level <- function(x, tidy) {
  if (is.null(x)) {
    return(NULL)
  }
  levels <- unique(x)
  tidied <- tidy(trim_text(decode_text(enc2utf8(as.character(levels)))))
  if (identical(tidied, levels)) x else tidied[match(x, levels)]
}

#' Spell chromosomes one way: 1 to 22, X, Y, XY and MT
#'
#' @param x `<vector | NULL>` Chromosomes.
#' @noRd
standard_chr <- function(x) {
  by_level(x, function(chr) {
    chr <- sub("^0*(\\d+)([.,]0+)?$", "\\1", sub("^CHR", "", toupper(chr)))
    names <- c("23" = "X", "24" = "Y", "25" = "XY", "26" = "MT", M = "MT", PAR1 = "XY", PAR2 = "XY")
    chr[chr %in% names(names)] <- names[chr[chr %in% names(names)]]
    replace(chr, is_missing_word(chr), NA)
  })
}

#' Spell alleles in upper case
#'
#' @param x `<vector | NULL>` Alleles. `read.table()` makes a column of T logical.
#' @noRd
standard_allele <- function(x) {
  by_level(x, function(allele) {
    allele <- sub("^TRUE$", "T", toupper(allele))
    replace(allele, (is_missing_word(allele) & allele != "-") | allele %in% c(NA, "0"), NA)
  })
}

#' Tidy IDs: "RS1:A:G" is rs1, and of "rs1,rs2" the second goes to `other_rsids`
#'
#' @param x `<vector>` IDs.
#' @return A list: `snp`, `other_rsids` if there are any, and which IDs are `positions`.
#' @noRd
standard_ids <- function(x) {
  x <- as.character(x)
  kind <- core_id_kinds(x)
  odd <- which(kind != 3L)
  if (length(odd) == 0L) {
    return(list(snp = x))
  }
  x[odd] <- trim_text(decode_text(enc2utf8(x[odd])))
  kind[odd] <- core_id_kinds(x[odd])
  x[kind == 0L] <- NA
  untidy <- which(kind == 4L)
  ids <- list(positions = which(kind == 1L))
  several <- untidy[grepl("[,; ]rs\\d", x[untidy], ignore.case = TRUE)]
  if (length(several) > 0L) {
    ids$other_rsids <- rep(NA_character_, length(x))
    ids$other_rsids[several] <- gsub("[,; ]+", ",", sub("^[^,; ]+[,; ]+", "", tolower(x[several])))
  }
  x[untidy] <- sub("^rs(\\d+).*", "rs\\1", x[untidy], ignore.case = TRUE, perl = TRUE)
  c(list(snp = x), ids)
}

#' The columns that say which variant a row is for
#'
#' @param raw `<list>` Columns by role.
#' @param pos `<numeric | NULL>` The positions, as numbers.
#' @noRd
standard_variants <- function(raw, pos) {
  n <- length(raw[[1L]])
  ids <- standard_ids(c(raw[intersect(c("snp", "variant"), names(raw))], list(rep(NA, n)))[[1L]])
  out <- list(snp = ids$snp, chr = raw[["chr"]], pos = pos)
  if (is.null(out$chr)) out$chr <- rep(NA_character_, n)
  if (is.null(out$pos)) out$pos <- rep(NA_real_, n)
  alleles <- raw[intersect(c("effect_allele", "other_allele", "ref", "alt"), names(raw))]
  if (!is.null(raw[["variant"]])) {
    parts <- core_id_parts(trim_text(as.character(raw[["variant"]])))
    if (is.null(pos)) out[c("chr", "pos")] <- parts[c("chr", "pos")]
    if (length(alleles) == 0L) alleles <- list(effect_allele = parts$alt, other_allele = parts$ref)
  }
  unplaced <- ids$positions[is.na(out$pos[ids$positions]) | is.na(out$chr[ids$positions])]
  if (length(unplaced) > 0L) {
    parts <- core_id_parts(ids$snp[unplaced])
    out$chr <- replace(as.character(out$chr), unplaced, parts$chr)
    out$pos[unplaced] <- parts$pos
  }
  out$chr <- standard_chr(out$chr)
  out$pos[which(out$pos < 0 | out$pos > .Machine$integer.max)] <- NA
  out$pos <- as.integer(out$pos)
  out$other_rsids <- if (is.null(ids$other_rsids)) raw[["other_rsids"]] else ids$other_rsids
  c(out, standard_alleles(lapply(alleles, standard_allele)))
}

#' The effect and other allele, where the latter may be whichever of REF and ALT the former is not
#'
#' @param alleles `<list>` Tidied allele columns by role.
#' @noRd
standard_alleles <- function(alleles) {
  if (is.null(alleles$other_allele) && all(c("effect_allele", "ref", "alt") %in% names(alleles))) {
    is_ref <- which(alleles$effect_allele == alleles$ref)
    alleles$other_allele <- replace(alleles$ref, is_ref, alleles$alt[is_ref])
  }
  alleles[intersect(c("effect_allele", "other_allele"), names(alleles))]
}

#' The effect allele's frequency, or else the minor allele's
#'
#' @param raw,variants `<list>` Columns by role, and from `standard_variants()`.
#' @param eaf,maf `<numeric | NULL>` The frequencies.
#' @noRd
standard_frequency <- function(raw, variants, eaf, maf) {
  if (!is.null(eaf) || is.null(maf)) {
    return(Filter(Negate(is.null), list(eaf = eaf, maf = maf)))
  }
  if (is.null(raw[["minor_allele"]])) {
    return(list(maf = pmin(maf, 1 - maf)))
  }
  minor <- standard_allele(raw[["minor_allele"]])
  eaf <- ifelse(minor == variants$other_allele, 1 - maf, maf)
  neither <- which(minor != variants$effect_allele & minor != variants$other_allele)
  list(eaf = replace(as.double(eaf), neither, NA))
}

#' Effects on the additive scale, with standard errors that are positive or missing
#'
#' @param x `<list>` The numbers `beta`, `odds_ratio`, `se` and `z`, each `NULL` if absent.
#' @noRd
standard_effects <- function(x) {
  beta <- x$beta
  if (!is.null(x$odds_ratio)) {
    beta <- if (is.null(beta)) log(x$odds_ratio) else ifelse(is.na(beta), log(x$odds_ratio), beta)
  }
  se <- if (is.null(x$se) && !is.null(beta) && !is.null(x$z)) abs(beta / x$z) else x$se
  effects <- list()
  if (!is.null(beta)) effects$beta <- replace(as.double(beta), is.infinite(beta), NA)
  if (!is.null(se)) effects$se <- replace(se, which(!is.finite(se) | se == 0), NA)
  if (all(is.na(effects$beta))) effects$z <- x$z
  effects
}

#' A frame's z-scores
#'
#' @param frame `<data.frame | list>` Standard columns.
#' @noRd
z_scores <- function(frame) {
  if (is.null(frame[["z"]])) frame[["beta"]] / frame[["se"]] else frame[["z"]]
}

#' Turn a role's column into numbers, and check their range
#'
#' @param x `<vector | NULL>` The column.
#' @param role `<string>` Its role.
#' @inheritParams standard_frame
#' @noRd
role_numbers <- function(x, role, source, rows, call) {
  if (is.null(x)) {
    return(NULL)
  }
  column <- role_column(source, role)
  parsed <- parse_numbers(x, source$dec)
  if (length(parsed$bad) > 0L) {
    if (!is.null(source$table)) as_numbers(x, column, source$table, call, as.integer(rows))
    abort_gwas(
      source,
      c(x = "Column {.field {column}} must hold numbers, but has {.val {x[parsed$bad[[1L]]]}}."),
      "type", call
    )
  }
  check_range(parsed$value, role, source, rows, call)
}

#' The name of the column that plays a role
#'
#' @param source `<list>` From `open_gwas()`.
#' @param role `<string>` A role that it has.
#' @noRd
role_column <- function(source, role) {
  plan <- source$plan
  if (role %in% names(plan$keys)) plan$keys[[role]] else source$header[[plan$roles[[role]]]]
}

#' Put p-values on the -log10 scale, with those too small for a double taken from their text
#'
#' @param value `<numeric>` The column's numbers.
#' @param text `<vector>` The column as read.
#' @param scale `<string>` A name in `p_scales`.
#' @noRd
as_neg_log10 <- function(value, text, scale) {
  result <- p_scales[[scale]]$to(value)
  if (scale == "p" && !is.numeric(text)) {
    tiny <- which(value < 1e-300)
    written <- sub(",", ".", plain_digits(as.character(text[tiny])), fixed = TRUE)
    parts <- strsplit(written, "[eE]")
    both <- lengths(parts) == 2L
    parts <- matrix(as.double(unlist(parts[both])), nrow = 2L)
    result[tiny[both]] <- -log10(parts[1L, ]) - parts[2L, ]
  }
  result
}

#' Where p is missing or was written as 0, take it from the z-score
#'
#' @param neg_log10_p,z `<numeric>` The two measures.
#' @noRd
fill_p_from_z <- function(neg_log10_p, z) {
  rows <- which(!is.finite(neg_log10_p))
  rows <- rows[is.finite(z[rows])]
  if (length(rows) > 0L) neg_log10_p[rows] <- z_to_neg_log10_p(z[rows])
  neg_log10_p
}

#' The two-sided -log10 p of z-scores
#'
#' @param z `<numeric>` z-scores.
#' @noRd
z_to_neg_log10_p <- function(z) {
  pmax(-(stats::pnorm(-abs(z), log.p = TRUE) + log(2)) / log(10), 0)
}

#' The size of the z-score with a two-sided -log10 p
#'
#' @param neg_log10_p `<numeric>` Values of at least 0.
#' @noRd
neg_log10_p_to_z <- function(neg_log10_p) {
  stats::qnorm(-neg_log10_p * log(10) - log(2), lower.tail = FALSE, log.p = TRUE)
}
