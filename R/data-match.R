# Finding the index's rows and traits again in data that were edited by hand.

# z-scores that differ by less than this were rounded, and not changed.
z_rounding <- 0.05

# The index's `rows` and `exposures` that data with these z-scores and names have, `NA` where there
# is none; the `sign` of each row and of each trait; and whether the exposures' values are the
# `same`.
match_index <- function(index, z, snp, exposures, count) {
  k <- length(exposures)
  found <- list(
    rows = match_labels(snp, index$snp, count, index$count),
    exposures = match_labels(exposures, index$exposures, k, length(index$exposures)),
    sign = rep(1, count), trait_sign = 1, same = TRUE
  )
  if (is.null(index[["z"]])) {
    return(found)
  }
  then <- index$z[, c(index$trait, ncol(index$z)), drop = FALSE]
  if (identical(z, then)) {
    return(replace(found, c("rows", "exposures"), list(seq_len(count), seq_len(k))))
  }
  found$exposures <- match_columns(z, then, found$exposures)
  match_rows(found, z, then, snp, index)
}

# Of the rows by ID, in place and by value, takes those whose z-scores are nearest to the old ones.
match_rows <- function(found, z, then, snp, index) {
  count <- nrow(z)
  known <- c(!is.na(found$exposures), TRUE)
  z <- z[, known, drop = FALSE]
  then <- then[, c(found$exposures, ncol(then))[known], drop = FALSE]

  candidates <- list(found$rows, if (count == index$count) seq_len(count), match_sizes(z, then))
  candidates <- Filter(function(rows) length(rows) == count && !anyNA(rows), candidates)
  if (length(candidates) == 0L || count == 0L) {
    return(found)
  }
  gaps <- lapply(candidates, function(rows) size_gaps(z, then[rows, , drop = FALSE]))
  best <- which.min(vapply(gaps, function(gap) round(mean(pmin(gap, 1)), 6L), 0))
  alike <- gaps[[best]] < z_rounding
  alike[, colMeans(alike) <= 0.5] <- FALSE
  own <- seq_len(ncol(z) - 1L)
  if (length(own) > 0L && any(alike[, own])) found$rows <- candidates[[best]]
  if (anyNA(found$rows)) {
    return(found)
  }
  then <- then[found$rows, , drop = FALSE]
  kept <- abs(abs(z) - abs(then))[, own] < z_rounding
  by_id <- !is.null(snp) && identical(snp, index$snp[found$rows])
  found$same <- isTRUE(mean(kept, na.rm = TRUE) >= if (by_id) 0.5 else 1)
  signs <- split_signs(replace(z * then, !alike, 0))
  found$sign <- signs$row
  found$trait_sign <- replace(rep(1, length(known)), known, signs$trait)
  found
}

# By name; or else in place, if that contradicts no name.
match_labels <- function(names, old, count, old_count) {
  if (identical(names, old) && count == old_count) {
    return(seq_len(count))
  }
  at <- if (is.null(names)) rep(NA_integer_, count) else match(names, old, incomparables = NA)
  at[duplicated(at)] <- NA
  if (count == old_count && all(at == seq_len(count), na.rm = TRUE)) seq_len(count) else at
}

# Values outrank names, which `guess` went by.
match_columns <- function(z, then, guess) {
  sizes <- signif(abs(then[, -ncol(then), drop = FALSE]), 8L)
  by_value <- vapply(seq_along(guess), function(j) {
    own <- signif(abs(utils::head(z[, j], 200L)), 8L)
    holds <- function(column) isTRUE(mean(own %in% sizes[, column]) > 0.5)
    c(Find(holds, c(stats::na.omit(guess[[j]]), seq_len(ncol(sizes)))), NA_integer_)[[1L]]
  }, 0L)
  at <- ifelse(is.na(by_value) & !guess %in% by_value, guess, by_value)
  replace(at, duplicated(at), NA)
}

match_sizes <- function(z, then) {
  weights <- sqrt(seq_len(ncol(z)) + 1)
  key <- function(x) make.unique(sprintf("%.9g", abs(x) %*% weights))
  match(key(z), key(then))
}

# How far each z-score is from its old size. A trait's may all be scaled, as by genomic control.
size_gaps <- function(z, then) {
  scale <- apply(abs(z / then), 2L, stats::median, na.rm = TRUE)
  gaps <- abs(abs(z) / rep(scale, each = nrow(z)) - abs(then))
  replace(gaps, !is.finite(gaps), 1)
}

# Explains each z-score times its old value by recoded alleles and negated traits, as few as may be.
split_signs <- function(agreement) {
  sign_of <- function(x) ifelse(x < 0, -1, 1)
  model <- agreement[, which.max(colSums(agreement != 0))]
  seen <- colSums(agreement != 0) > 0
  trait <- sign_of(colSums(agreement * model))
  row <- sign(drop(agreement %*% trait))
  uniform <- !all(c(-1, 1) %in% row) && any(trait < 0)
  turn <- sign_of(if (uniform || sum(trait[seen]) == 0) sum(row) else sum(trait[seen]))
  list(row = sign_of(row * turn), trait = ifelse(seen, trait * turn, 1))
}
