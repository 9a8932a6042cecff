# The stretches of the genome that mvmr_prepare() is limited to.

# Windows as `wanted_rows()` takes them, each with a `name`.
as_regions <- function(region, call) {
  if (is.data.frame(region)) region <- region_text(region, call)
  rule <- "stretches such as \"1:55400000-55600000\", or a data frame with chr, start and end"
  if (!is.character(region) || length(region) == 0L) abort_argument(region, "region", rule, call)
  tidy <- gsub("[ ,_]", "", gsub("\u2013", "-", unname(region), fixed = TRUE))
  pattern <- "^(?i)((?:chr)?(?:\\d+|X|Y|XY|MT?))(?::(\\d[\\d.e+]*)-(\\d[\\d.e+]*))?$"
  readable <- replace(tidy, !grepl(pattern, tidy, perl = TRUE), NA)
  part <- function(which) sub(pattern, which, readable, perl = TRUE)
  # A bare chromosome is all of it.
  end <- function(text, whole) ifelse(text == "", whole, suppressWarnings(as.double(text)))
  labels <- rlang::names2(region)
  windows <- new_frame(list(
    chr = standard_chr(part("\\1")), from = end(part("\\2"), 0),
    to = end(part("\\3"), .Machine$integer.max),
    name = make.unique(ifelse(nzchar(labels), labels, tidy))
  ))
  valid <- windows$from <= windows$to & windows$from %% 1 == 0 & windows$to %% 1 == 0
  if (!all(valid %in% TRUE)) abort_argument(region[!valid %in% TRUE][[1L]], "region", rule, call)
  windows
}

# A data frame's regions as text, named by any column `name` or `gene`.
region_text <- function(frame, call) {
  words <- list(
    c("chr", "chrom", "chromosome"), c("start", "from"), c("end", "to", "stop"), c("name", "gene")
  )
  columns <- lapply(words, function(names) {
    found <- which(loose_key(names(frame)) %in% names)
    if (length(found) > 0L) as.character(frame[[found[[1L]]]])
  })
  if (any(vapply(columns[1:3], is.null, NA))) {
    abort_argument(names(frame), "region", "a data frame with chr, start and end", call)
  }
  text <- paste0(columns[[1L]], ":", columns[[2L]], "-", columns[[3L]], recycle0 = TRUE)
  stats::setNames(text, columns[[4L]])
}

# The first of the regions that each variant is in, or NA.
region_of <- function(variants, regions) {
  first <- rep(NA_integer_, nrow(variants))
  for (i in rev(seq_len(NROW(regions)))) {
    inside <- variants$pos >= regions$from[[i]] & variants$pos <= regions$to[[i]]
    first[which(inside & variants$chr == regions$chr[[i]])] <- i
  }
  first
}

outside_reason <- "outside the region"

# The log of the candidates in the regions. Those that the user `listed` elsewhere stay, as dropped.
limit_to_regions <- function(log, regions, listed, call) {
  if (is.null(regions)) {
    return(log)
  }
  inside <- !is.na(region_of(log, regions))
  held <- vapply(seq_len(nrow(regions)), function(i) {
    !all(is.na(region_of(take_rows(log[c("chr", "pos")], inside), take_rows(regions, i))))
  }, NA)
  empty <- c(
    "No candidate SNP is in {.val {few(regions$name[!held])}}.",
    i = "Check the genome build of {.arg region}, which must be that of the files' positions, and
         {.arg p_threshold}. Files without positions need a {.arg reference} panel."
  )
  if (!any(held)) abort_srivw(empty, "no_candidates", call)
  if (!all(held)) warn_srivw(empty, "dropped")
  if (!listed) {
    return(take_rows(log, inside))
  }
  log_dropped(log, which(!inside & !is.na(log$variant)), "filter", outside_reason)
}
