# The candidates of mvmr_prepare(), and the log of what becomes of each.

# Each variant's greatest -log10 p among some rows, or `NA`.
best_p <- function(link, at) {
  neg_log10_p <- link$rows$neg_log10_p
  neg_log10_p[first_rows(link, at[order(-neg_log10_p[at], method = "radix")])]
}

# The finished `log`, and `aligned` with what proxies have filled in.
choose_instruments <- function(aligned, inputs, snps, settings, call) {
  log <- select_candidates(inputs$link, aligned, inputs, settings$p_threshold, snps, call)
  chosen <- list(log = log, aligned = aligned)
  if (settings$proxies) chosen <- use_proxies(log, aligned, inputs, settings, call)
  log <- chosen$log
  if (!is.null(snps)) warn_lost(log)
  counted <- setdiff(log$variant[!log$reason %in% outside_reason], c(chosen$excused, NA))
  check_overlap(inputs$link, chosen$aligned, counted, log, inputs$sources, call)
  inform_builds(inputs$link$about)
  if (settings$clump) {
    log <- clump_log(log, inputs$panel, inputs$bim, settings$clump_r2, settings$clump_kb, call)
  }
  log <- drop_unmeasured(log, chosen$aligned, inputs, settings, call)
  list(log = finish_log(log, length(aligned$labels) - 1L, call), aligned = chosen$aligned)
}

# Log the candidates, with the fate of those that fail before clumping. Gives the log, with each
# candidate's `variant` number.
select_candidates <- function(link, aligned, inputs, p_threshold, snps, call) {
  at <- unlist(link$at[inputs$selectors])
  # The margin lets a p-value equal to the threshold pass on any scale.
  hit <- -log10(p_threshold) * (1 - 1e-12)
  if (is.null(snps)) {
    at <- at[which(link$rows$neg_log10_p[at] >= hit)]
    if (length(at) + NROW(inputs$regions) == 0L) abort_no_candidates(inputs, p_threshold, call)
    variants <- unique(link$rows$variant[at])
  } else {
    listed <- listed_variants(link, lapply(inputs$parts, `[[`, "frame"), snps)
    variants <- listed$variants
    if (length(variants) == 0L) {
      ids <- as_bullets("i", sample_ids(inputs$sources[inputs$role != "panel"]))
      abort_lines(c("None of `snps` is in any GWAS.", ids), "no_candidates", call)
    }
  }
  log <- variant_log(link, aligned, variants)
  log$variant <- variants
  log$neg_log10_p <- best_p(link, at[is.na(aligned$filter[at])])[variants]
  log$index_snp <- rep(NA_character_, nrow(log))

  unselected <- is.na(log$neg_log10_p)
  log$neg_log10_p[unselected] <- best_p(link, at)[variants[unselected]]
  if (is.null(snps)) {
    # Every row that would have selected these fails a filter.
    failed <- which(unselected & !log$step %in% "filter")
    row <- first_rows(link, at)[variants[failed]]
    reason <- reason_text(aligned$filter[row], link$about$label, link$rows$table[row])
    log <- log_dropped(log, failed, "filter", reason)
  } else {
    log <- add_unfound(log, listed$unfound)
  }
  by_significance(limit_to_regions(log, inputs$regions, !is.null(snps), call))
}

by_significance <- function(log) {
  take_rows(log, order(-log$neg_log10_p, log$snp, log$variant, method = "radix"))
}

# Record that some candidates are dropped.
log_dropped <- function(log, rows, step, reason) {
  log$status[rows] <- "dropped"
  log$step[rows] <- step
  log$reason[rows] <- reason
  log
}

# Say that nothing passes the threshold.
abort_no_candidates <- function(inputs, p_threshold, call) {
  abort_srivw(
    c(
      "No SNP has p at most {p_threshold} in {.val {inputs$link$about$label[inputs$selectors]}}.",
      i = "Raise {.arg p_threshold}; SRIVW allows for weak instruments."
    ),
    "no_candidates", call
  )
}

# The variants on the user's list, and its entries that no GWAS has.
listed_variants <- function(link, frames, snps) {
  pairs <- Map(function(frame, at) {
    found <- listed_rows(frame, snps)
    list(variant = link$rows$variant[at[found$row]], entry = found$entry)
  }, frames, link$at)
  variant <- unlist(lapply(pairs, `[[`, "variant"))
  entry <- unlist(lapply(pairs, `[[`, "entry"))
  in_gwas <- variant %in% link$rows$variant[link$rows$use != "panel"]
  list(variants = unique(variant[in_gwas]), unfound = setdiff(snps$snp, snps$snp[entry[in_gwas]]))
}

# Log listed SNPs that no GWAS has.
add_unfound <- function(log, unfound) {
  rows <- nrow(log) + seq_along(unfound)
  log <- take_rows(log, c(seq_len(nrow(log)), rows))
  log$snp[rows] <- unfound
  log_dropped(log, rows, "intersect", "absent from every file")
}

warn_lost <- function(log) {
  lost <- setdiff(log$snp, c(log$snp[log$status == "kept"], log$snp[!is.na(log[["proxy"]])]))
  if (length(lost) > 0L && any(log$status == "kept")) {
    warn_srivw(
      c(
        "{length(lost)} of {.arg snps} can't be used: {.val {few(lost)}}.",
        i = "{.field $log} has the reasons."
      ),
      "dropped"
    )
  }
}

# Clump the candidates that are left.
clump_log <- function(log, panel, bim, r2, kb, call) {
  rows <- which(log$status == "kept")
  candidates <- take_rows(log, rows)
  candidates$neg_log10_p[is.na(candidates$neg_log10_p)] <- 0
  index <- clump_candidates(candidates, panel, bim, r2, kb, call)
  log$index_snp[rows] <- candidates$snp[index]
  log$index_row <- replace(rep(NA_integer_, nrow(log)), rows, rows[index])
  reasons <- if (is.null(panel)) {
    c("no position to prune by", "near a more significant SNP")
  } else {
    c("absent from the reference panel", "in LD with a more significant SNP")
  }
  log <- log_dropped(log, rows[is.na(index)], "clump", reasons[[1L]])
  near <- attr(index, "near")
  if (length(at <- which(!is.na(near))) > 0L) {
    pairs <- lapply(list(take_rows(candidates, at), take_rows(bim, near[at])), show_alleles)
    log$note[rows[at]] <- paste(pairs[[1L]], "against", pairs[[2L]], "in the panel")
  }
  log_dropped(log, rows[which(index != seq_along(index))], "clump", reasons[[2L]])
}

# Keep one variant per ID, check that enough are left, and put the log in its final shape.
finish_log <- function(log, k, call) {
  kept <- which(log$status == "kept")
  repeated <- kept[duplicated(log$snp[kept])]
  log <- log_dropped(log, repeated, "clump", "a more significant variant has the same ID")
  log <- log[intersect(c(
    "snp", "chr", "pos", "effect_allele", "other_allele", "neg_log10_p", "status", "step", "reason",
    "index_snp", "note", "proxy", "proxy_r2", "proxy_for", "variant", "index_row"
  ), names(log))]
  left <- length(kept) - length(repeated)
  if (left < k) {
    abort_srivw(
      c(
        "Too few instruments: {left} SNP{?s} for {k} exposure{?s}.",
        x = if (left < nrow(log)) "{summarise_drops(log)}",
        i = "Raise {.arg p_threshold}; SRIVW allows for weak instruments."
      ),
      "too_few_snps", call,
      log = log[!names(log) %in% c("variant", "index_row")]
    )
  }
  log
}
