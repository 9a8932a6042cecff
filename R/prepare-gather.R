# Getting the rows that mvmr_prepare() needs out of its inputs, in two passes. The first finds the
# candidates and a sample of null SNPs in the selectors; the second fetches both from every input.

null_sample_size <- 50000L

# Gives `inputs`, with stacked traits split, and with the `parts` that were read, their `link`, the
# panel's rows as `bim`, and the keys of the SNPs to sample: `null_keys` and `score_keys`.
gather_rows <- function(inputs, p_threshold, snps, sample_null, call) {
  cli::cli_progress_bar("Reading GWAS files", total = 2L)
  # A cut on the exposures' own p-values would distort their correlation.
  samples <- if (sample_null) c(null = if (inputs$separate) -log10(0.5) else Inf)
  if (isTRUE(inputs$scores) && inputs$separate) samples <- c(samples, uncut = Inf)
  listed <- !is.null(snps) || !is.null(inputs$regions)
  scan <- scan_selectors(inputs, if (!listed) -log10(p_threshold), samples, call)
  cli::cli_progress_update()
  inputs$null_keys <- scan$samples$null$first
  inputs$score_keys <- score_keys(inputs$scores, scan$samples)
  keys <- if (is.null(snps)) scan$keys else frame_keys(snps)
  keys <- unique(c(numeric(), keys, unlist(scan$samples, use.names = FALSE), inputs$score_keys))
  inputs$parts <- scan$parts
  sites <- isTRUE(inputs$scores) || inputs$proxies
  want <- wanted_rows(keys, if (is.null(snps)) inputs$regions, sites = sites)
  gathered <- fetch_rows(inputs, want, call, listed)

  single <- c(exposure = FALSE, outcome = TRUE)[gathered$role]
  split <- split_traits(gathered$sources, gathered$parts, single, call)
  if (anyDuplicated(split$from)) {
    gathered[c("sources", "parts")] <- split[c("sources", "parts")]
    gathered$role <- gathered$role[split$from]
    gathered$selectors <- which(gathered$role == gathered$design)
    gathered$link <- link_parts(gathered$sources, gathered$parts, gathered$role)
  }
  gathered
}

# The first pass. Gives the `keys` of the rows with -log10 p from `hit` up; those rows, in `parts`
# for all inputs; and for each of `samples` (see `wanted_rows()`) the keys that the selectors share.
scan_selectors <- function(inputs, hit, samples, call) {
  parts <- vector("list", length(inputs$sources))
  if (is.null(hit) && length(samples) == 0L) {
    return(list(parts = parts))
  }
  selectors <- inputs$sources[inputs$selectors]
  want <- wanted_rows(hit = hit, samples = samples)
  found <- read_sources(selectors, list(want), call, inputs$threads)
  hits <- lapply(found, function(part) {
    take_rows(part$frame, which(part$frame$neg_log10_p >= c(hit, Inf)[[1L]] * (1 - 1e-9)))
  })
  parts[inputs$selectors] <- lapply(hits, function(frame) list(frame = frame))
  # Keys of names and keys of sites can't be compared.
  named <- vapply(selectors, function(x) isTRUE(mean(core_id_kinds(x$head$snp) >= 2L) >= 0.5), NA)
  shared <- lapply(stats::setNames(nm = names(samples)), function(name) {
    shared_sample(lapply(found[named == any(named)], function(part) part$samples[[name]]))
  })
  list(keys = unique(unlist(lapply(hits, frame_keys))), parts = parts, samples = shared)
}

# The least `first` keys that all samples have, and the `site` keys of the same rows.
shared_sample <- function(samples) {
  # Keys are spread evenly, so a low bound is nearly always enough, and saves matching millions.
  size <- min(vapply(samples, function(sample) length(sample$first), 0L))
  top <- min(vapply(samples, function(sample) max(sample$first, 0, na.rm = TRUE), 0))
  for (bound in c(top * null_sample_size / max(size, 1L) * c(1.3, 10), Inf)) {
    low <- lapply(samples, function(sample) take_rows(sample, which(sample$first <= bound)))
    first <- Reduce(function(a, b) a[a %in% b], lapply(low, `[[`, "first"))
    if (length(first <- unique(first)) >= null_sample_size) break
  }
  first <- utils::head(sort(first), null_sample_size)
  site <- unlist(lapply(low, function(sample) sample$site[sample$first %in% first]))
  list(first = first, site = unique(site[!is.na(site)]))
}

# The second pass, which adds the rows in `want` to the `parts` of `inputs`, and sets `link` and
# `bim`. An input is read again if another has supplied a name or a site by which it may know one of
# the variants. Those are the selectors' variants, or any input's if the user `listed` them.
fetch_rows <- function(inputs, want, call, listed = FALSE) {
  wants <- lapply(inputs$role, function(role) replace(want, "sites", want$sites && role == "panel"))
  asked <- rep(list(want$keys), length(wants))
  due <- seq_along(wants)
  for (round in 1:3) {
    fresh <- read_sources(inputs$sources[due], wants[due], call, inputs$threads)
    inputs$parts[due] <- Map(add_part, fresh, inputs$parts[due])
    if (!is.null(inputs$panel)) {
      inputs$bim <- panel_rows(inputs$panel, inputs$parts[[length(wants)]], call)
    }
    inputs$link <- link_parts(inputs$sources, inputs$parts, inputs$role)
    keys <- missed_keys(inputs, want, asked, listed)
    due <- which(lengths(keys) > 0L)
    if (length(due) == 0L) break
    wants <- lapply(keys, wanted_rows)
    asked <- Map(c, asked, keys)
  }
  inputs
}

# Keeps the rows that were read before, in the order of the files.
add_part <- function(part, before) {
  if (is.null(before)) {
    return(part)
  }
  id <- function(frame) frame$set * 2^40 + frame$record
  old <- take_rows(before$frame, which(!id(before$frame) %in% id(part$frame)))
  if (nrow(old) > 0L) {
    part$frame <- bind_frames(list(part$frame, old))
    part$frame <- take_rows(part$frame, order(id(part$frame)))
  }
  if (length(before$sites[[1L]]$pos) > 0L) part$sites <- before$sites
  part
}

# For each input, keys not yet `asked` of it for the wanted variants that it seems to lack.
missed_keys <- function(inputs, want, asked, listed) {
  link <- inputs$link
  rows <- link$rows[c("snp", "chr", "pos", "kind", "table", "variant")]
  group <- link$about$group
  asking <- unlist(link$at[if (listed) seq_along(link$at) else inputs$selectors])
  Map(function(i, asked) {
    counts <- colSums(inputs$parts[[i]]$counts)
    lacks <- tabulate(rows$variant[link$at[[i]]], link$n) == 0L
    # Rows that only lie at a wanted site, perhaps on another build, are not wanted themselves.
    at <- take_rows(rows, asking[lacks[rows$variant[asking]]])
    is_wanted <- if (listed) has_key(at, want$keys) else first_keys(at) %in% want$keys
    variants <- at$variant[is_wanted | in_windows(at, want$windows)]
    at <- take_rows(rows, which(rows$variant %in% variants))

    sites <- core_site_keys(at$chr, at$pos)
    on_build <- group[at$table] %in% stats::na.omit(group[[i]])
    settled <- counts[["unplaced"]] == 0 & at$variant %in% at$variant[on_build & sites %in% asked]
    has_rsids <- any(rows$kind[link$at[[i]]] >= 3L)
    by_name <- counts[["unnamed"]] < counts[["rows"]]
    by_site <- counts[["unplaced"]] < counts[["rows"]] &
      (counts[["unnamed"]] > 0 | !has_rsids | inputs$role[[i]] == "panel")
    keys <- c(
      if (by_name) core_name_keys(at$snp[at$kind >= 2L & !settled]),
      if (by_site) sites[on_build | !has_rsids]
    )
    setdiff(keys, c(asked, NA))
  }, seq_along(asked), asked)
}
