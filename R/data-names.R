# Matching the names of traits as people write them.

# Drop case and the kind of separator from names.
loose_key <- function(x) {
  tolower(gsub("(?<=.)[ ._-]+(?=.)", "_", trim_text(unname(x)), perl = TRUE))
}

# Drop affixes such as `_beta` too, and spell stock names such as `gamma_exp1` one way.
trait_key <- function(x) {
  affix <- "^(?:sebeta|beta|gamma|se)_(?=.)|(?<=.)_(?:sebeta|beta|se)$"
  x <- sub(affix, "", loose_key(x), perl = TRUE)
  x <- sub("^(?:exp|exposure|betax|sebetax)_?(\\d+)$", "exposure\\1", x, perl = TRUE)
  x <- sub("^(?:out|outcome)_?(\\d+)$", "outcome\\1", x, perl = TRUE)
  x[x %in% c("out", "outcome", "betayg", "sebetayg")] <- "outcome1"
  x
}

# The role that a stock name such as `exposure1` states; `NA` for any other name.
stock_role <- function(x) {
  role <- sub("(?<=[a-z])\\d+$", "", key <- trait_key(x), perl = TRUE)
  replace(role, !role %in% c("exposure", "outcome") | role == key, NA)
}

# Which names say nothing, as `V1`, `X2` and `3` do?
is_placeholder <- function(x) {
  is.na(x) | grepl("^(?:(?:[VX]|[.]{3})?\\d+|\\[,?\\d+,?\\]|)$", x, perl = TRUE)
}

# Match names exactly, or else loosely where that leaves one candidate.
match_names <- function(x, table) {
  hit <- match(x, table, incomparables = NA)
  for (key in list(loose_key, trait_key)) {
    open <- which(is.na(hit) & !is.na(x))
    if (length(open) == 0L) break
    keys <- key(table)
    keys[hit[!is.na(hit)]] <- NA
    hit[open] <- match(key(x[open]), keys, incomparables = c(NA, keys[duplicated(keys)]))
  }
  hit
}
