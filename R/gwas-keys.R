# Keys: hashes of the names and sites of a standard frame's rows, as the core computes them.

frame_keys <- function(frame) {
  names <- c(frame$snp, other_rsids(frame)$snp)
  keys <- c(core_name_keys(names), core_site_keys(frame$chr, frame$pos))
  keys[!is.na(keys)]
}

# Each row's first key: its name's, or else its site's.
first_keys <- function(frame) {
  keys <- core_name_keys(frame$snp)
  unnamed <- which(core_id_kinds(frame$snp) < 2L)
  replace(keys, unnamed, core_site_keys(frame$chr[unnamed], frame$pos[unnamed]))
}

has_key <- function(frame, keys) {
  found <- core_name_keys(frame$snp) %in% keys | core_site_keys(frame$chr, frame$pos) %in% keys
  others <- other_rsids(frame)
  replace(found, others$row[core_name_keys(others$snp) %in% keys], TRUE)
}

# The further rsIDs of rows that have several: each such `snp`, and its `row`.
other_rsids <- function(frame) {
  rows <- which(!is.na(frame[["other_rsids"]]))
  ids <- strsplit(as.character(frame[["other_rsids"]][rows]), ",", fixed = TRUE)
  list(snp = as.character(unlist(ids)), row = rep(rows, lengths(ids)))
}
