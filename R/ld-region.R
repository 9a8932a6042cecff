# The stretches of the genome that mvmr_prepare() is limited to.

# Windows as `wanted_rows()` takes them, each with a `name`.
as_regions <- function(region, call) {
  labels <- NULL
  if (is.data.frame(region)) {
    find <- function(...) region[stats::na.omit(match(c(...), loose_key(names(region))))]
    ends <- list(find("chr", "chrom", "chromosome"), find("start", "from"), find("end", "to", "stop"))
    if (any(lengths(ends) == 0L)) {
      abort_argument(names(region), "region", "a data frame with chr, start and end", call)
    }
    labels <- as.character(unlist(utils::head(as.list(find("name", "gene")), 1L)))
    text <- lapply(ends, function(x) format(x[[1L]], scientific = FALSE, trim = TRUE))
    region <- paste0(text[[1L]], ":", text[[2L]], "-", text[[3L]], recycle0 = TRUE)
  }
  rule <- "stretches such as \"1:55400000-55600000\", or a data frame with chr, start and end"
  if (!is.character(region) || length(region) == 0L) abort_argument(region, "region", rule, call)
  if (length(labels) == 0L) labels <- rlang::names2(region)
  tidy <- gsub("[ ,_]", "", gsub("\u2013", "-", region, fixed = TRUE))
  pattern <- "^(?i)((?:chr)?(?:\\d+|X|Y|XY|MT?))(?::(\\d[\\d.e+]*)-(\\d[\\d.e+]*))?$"
  part <- function(which) ifelse(grepl(pattern, tidy, perl = TRUE), sub(pattern, which, tidy, perl = TRUE), NA)
  end <- function(which, whole) ifelse(part(which) == "", whole, suppressWarnings(as.double(part(which))))
  windows <- new_frame(list(
    chr = standard_chr(part("\\1")), from = end("\\2", 0), to = end("\\3", .Machine$integer.max),
    name = make.unique(unname(ifelse(labels %in% c(NA, ""), tidy, labels)))
  ))
  valid <- windows$from <= windows$to & windows$from %% 1 == 0 & windows$to %% 1 == 0
  if (!all(valid %in% TRUE)) abort_argument(region[!valid %in% TRUE][[1L]], "region", rule, call)
  windows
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
  log_dropped(log, which(!inside & !is.na(log$variant)), "filter", "outside the region")
}
