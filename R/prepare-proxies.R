# Proxies for candidates that a trait lacks, or has in a form that cannot be aligned.

proxy_radius <- 5e6
replaced_reason <- ", so replaced by a proxy"

check_proxies <- function(proxies, proxy_r2, reference, call) {
  check_flag(proxies, "proxies", call)
  # Below this a proxy holds little of its SNP, and a window has thousands of them.
  check_number(proxy_r2, "proxy_r2", call, 0.1, 1)
  if (proxies && is.null(reference)) {
    abort_srivw("{.arg proxies} needs a {.arg reference} panel.", "argument", call)
  }
}

# The rows of the log that a proxy could save.
lacking_rows <- function(log) {
  which(log$step %in% c("intersect", "harmonise"))
}

# Adds to `inputs` the rows of the `partners`: the panel's variants in close LD with a candidate
# that is lacking. Each pair has the candidate's place in the panel as `target`, the `partner`'s,
# their `r` for the panel's first alleles, and their `distance`.
fetch_partners <- function(inputs, snps, settings, call) {
  # These steps are taken again, and warn then, once the partners are among the rows.
  log <- suppressWarnings(classes = "srivw_warning", {
    aligned <- align_traits(inputs$link, settings)
    select_candidates(inputs$link, aligned, inputs, settings$p_threshold, snps, call)
  })
  least_r2 <- settings$proxy_r2 * (1 - 1e-12)
  panel <- loaded_panel(inputs)
  found <- unique(find_in_panel(log, panel, call)[lacking_rows(log)])
  pairs <- on_chromosomes(panel, found, call, function(at, chromosome) {
    sites <- chromosome_sites(panel, chromosome)
    own <- chromosome$sites
    pairs <- core_ld_partners(chromosome, own, sites, proxy_radius, least_r2, panel$threads)
    pos <- sites$pos[pairs[, 2L]]
    new_frame(list(
      target = record_id(chromosome$set, own$record[pairs[, 1L]]),
      partner = record_id(chromosome$set, sites$record[pairs[, 2L]]), r = pairs[, 3L],
      distance = abs(pos - own$pos[pairs[, 1L]]), chr = rep(chromosome$chr, length(pos)), pos = pos
    ))
  })
  partners <- if (length(pairs) > 0L) bind_frames(pairs)
  if (NROW(partners) == 0L) {
    return(inputs)
  }
  bim <- read_panel(panel, wanted_rows(core_site_keys(partners$chr, partners$pos)), call)
  inputs <- fetch_rows(inputs, wanted_rows(frame_keys(bim)), call, listed = TRUE)
  inputs$partners <- partners
  inputs
}

record_id <- function(set, record) set * 2^32 + record

# The pairs that could serve, best first for each candidate: its `row` of the log, the proxy's
# `variant`, and the `sign` that turns an effect on the proxy's first allele to the candidate's.
proxy_pairs <- function(log, aligned, inputs, rules, call) {
  link <- inputs$link
  panel <- loaded_panel(inputs)
  found <- find_in_panel(log, panel, call)
  rows <- lacking_rows(log)
  place <- record_id(panel$bim$set, panel$bim$record)
  pairs <- merge(data.frame(row = rows, target = place[found[rows]]), inputs$partners)
  pairs$found <- match(pairs$partner, place)

  best <- usable_rows(aligned)
  described <- describe_variants(link, seq_len(link$n), best$row)
  described$eaf <- link$rows$eaf[best$row]
  in_panel <- replace(find_in_panel(described, panel, call), is.na(best$row), NA)
  pairs$variant <- match(pairs$found, in_panel, incomparables = NA)
  pairs <- pairs[!is.na(pairs$variant), ]

  involved <- replace(in_panel, !seq_len(link$n) %in% c(log$variant, pairs$variant), NA)
  sign <- best$sign * panel_signs(described, panel, involved, call, rules$palindromes)
  pairs$sign <- sign[log$variant[pairs$row]] * sign[pairs$variant] * sign(pairs$r)
  pairs$snp <- described$snp[pairs$variant]
  class <- allele_class(described$effect_allele, described$other_allele)
  palindrome <- class[pairs$variant] %in% palindrome_classes
  pairs[order(pairs$row, palindrome, -abs(pairs$r), pairs$distance, pairs$partner), ]
}

# For each variant, the first trait's `row` that has no fault, and its `sign`.
usable_rows <- function(aligned) {
  fine <- is.na(aligned$code)
  cell <- cbind(seq_len(nrow(fine)), max.col(fine, "first"))
  list(row = replace(aligned$row[cell], !fine[cell], NA), sign = aligned$sign[cell])
}

# A candidate's pairs to use, with the `trait` that each fills; NA for one that replaces the row.
choose_proxies <- function(pairs, fine, own) {
  whole <- which(rowSums(!fine[pairs$variant, , drop = FALSE]) == 0L)
  if (length(whole) > 0L) {
    return(list(pair = whole[[1L]], trait = NA_integer_))
  }
  traits <- if (!is.na(own)) which(!fine[own, ])
  pair <- vapply(traits, function(j) match(TRUE, fine[pairs$variant, j] & !is.na(pairs$sign)), 0L)
  if (length(traits) > 0L && !anyNA(pair)) list(pair = pair, trait = traits)
}

# The `log` and `aligned`, with proxies where there are any. The `excused` variants are still
# lacking, but their locus is not lost.
use_proxies <- function(log, aligned, inputs, settings, call) {
  log[c("proxy", "proxy_r2", "proxy_for")] <- list(NA_character_, NA_real_, NA_character_)
  pairs <- if (!is.null(inputs$partners)) proxy_pairs(log, aligned, inputs, settings, call)
  used <- if (!is.null(pairs)) give_out_proxies(pairs, log, is.na(aligned$code), settings$clump)
  if (is.null(used)) {
    return(list(log = log, aligned = aligned))
  }
  log <- log_proxies(log, used, aligned$labels)
  chosen <- fill_traits(log, aligned, take_rows(used, !is.na(used$trait)), inputs$link)
  chosen$log <- replace_rows(chosen$log, aligned, take_rows(used, is.na(used$trait)), inputs)
  chosen$excused <- c(log$variant[used$row[is.na(used$trait)]], used$variant[!is.na(used$trait)])
  chosen
}

# The pairs to use, or NULL. The most significant candidates choose first, and no variant's numbers
# are used twice. If there is clumping, one with a partner among the other candidates needs none.
give_out_proxies <- function(pairs, log, fine, clump) {
  taken <- seq_len(nrow(fine)) %in% log$variant[-lacking_rows(log)]
  represented <- if (clump) pairs$row[pairs$variant %in% log$variant[log$status == "kept"]]
  pairs <- take_rows(pairs, !pairs$row %in% represented)
  used <- lapply(split(seq_len(nrow(pairs)), pairs$row), function(at) {
    own <- log$variant[[pairs$row[[at[[1L]]]]]]
    free <- take_rows(pairs, at[!taken[pairs$variant[at]]])
    choice <- if (!isTRUE(taken[own])) choose_proxies(free, fine, own)
    if (!is.null(choice)) {
      taken[c(own[!is.na(own)], free$variant[choice$pair])] <<- TRUE
      new_frame(c(take_rows(free, choice$pair), choice["trait"]))
    }
  })
  if (any(lengths(used) > 0L)) bind_frames(unname(used[lengths(used) > 0L]))
}

log_proxies <- function(log, used, labels) {
  rows <- sort(unique(used$row))
  each <- function(values, summary) unname(unlist(lapply(split(values, used$row), summary)))
  log$proxy[rows] <- each(used$snp, function(snp) toString(unique(snp)))
  log$proxy_r2[rows] <- each(used$r^2, min)
  traits <- replace(labels[used$trait], is.na(used$trait), toString(labels))
  log$proxy_for[rows] <- each(traits, toString)
  log
}

fill_traits <- function(log, aligned, used, link) {
  rows <- unique(used$row)
  variants <- log$variant[rows]
  own <- take_rows(usable_rows(aligned), variants)
  cell <- cbind(log$variant[used$row], used$trait)
  source <- cbind(used$variant, used$trait)
  aligned$row[cell] <- aligned$row[source]
  aligned$sign[cell] <- aligned$sign[source] * used$sign
  aligned$code[cell] <- NA
  aligned$filled <- replace(array(FALSE, dim(aligned$code)), cell, TRUE)
  # Effects are for the first trait's effect allele, which may now be the proxy's.
  same <- own$sign == aligned$sign[variants, 1L]
  effect <- link$rows$effect_allele[own$row]
  other <- link$rows$other_allele[own$row]
  log$effect_allele[rows] <- ifelse(same, effect, other)
  log$other_allele[rows] <- ifelse(same, other, effect)
  log$status[rows] <- "kept"
  log$step[rows] <- log$reason[rows] <- NA
  list(log = log, aligned = aligned)
}

# The proxies join the log as candidates in their own right, with their own p-values.
replace_rows <- function(log, aligned, used, inputs) {
  if (nrow(used) == 0L) {
    return(log)
  }
  link <- inputs$link
  new <- variant_log(link, aligned, used$variant)
  new$variant <- used$variant
  new$neg_log10_p <- best_p(link, unlist(link$at[inputs$selectors]))[used$variant]
  new$note <- paste("proxy for", log$snp[used$row])
  log$reason[used$row] <- paste0(log$reason[used$row], replaced_reason)
  by_significance(bind_frames(list(log, new), names(log)))
}

proxy_line <- function(log) {
  used <- !is.na(log[["proxy"]])
  if (any(used)) {
    replaced <- sum(endsWith(log$reason, replaced_reason), na.rm = TRUE)
    sprintf(
      "Proxies, with r2 from %.2f: %d took a candidate's place, and %d filled in traits.",
      min(log$proxy_r2[used]), replaced, sum(used) - replaced
    )
  }
}
