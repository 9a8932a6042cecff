# The LD among the SNPs that mvmr_prepare() keeps.

# Further apart, LD is rare, and most of what a panel shows is its own noise.
block_gap <- 1e6
# LD is looked for up to here all the same, as in the MHC, and must then be far beyond chance: this
# is its least chi-squared, which is r2 times the panel's size.
long_range <- 1e7
long_range_chi_squared <- 30
max_kept_cells <- 5e7

# Has clumping left no LD that matters?
clumps_apart <- function(settings) {
  settings$clump && settings$clump_r2 <= independent_r2 && settings$clump_kb * 1000 >= block_gap
}

# Each variant's row of the panel as `found`, and its `sign`. Both are NA unless its LD is known.
measure_variants <- function(variants, panel, settings, call) {
  found <- find_in_panel(variants, panel, call)
  sign <- panel_signs(variants, panel, found, call, settings$palindromes)
  own <- chromosome_values(panel, found, call, function(at, chromosome) {
    core_ld_pairs(chromosome, chromosome$sites$record, chromosome$sites$record)
  })
  known <- (own > 0 & !is.na(sign)) %in% TRUE
  list(found = replace(found, !known, NA), sign = replace(sign, !known, NA))
}

# In a region, a SNP whose LD is unknown cannot be used.
drop_unmeasured <- function(log, aligned, inputs, settings, call) {
  panel <- loaded_panel(inputs)
  if (is.null(settings$region) || is.null(panel) || clumps_apart(settings)) {
    return(log)
  }
  kept <- which(log$status == "kept")
  variants <- logged_variants(log, kept, inputs$link, aligned)
  unknown <- kept[is.na(measure_variants(variants, panel, settings, call)$found)]
  warn_unmeasured(log$snp[unknown], "LD")
  log_dropped(log, unknown, "clump", "no LD for it in the reference panel")
}

# Sets `ld`, and says in `settings` whether the SNPs are `independent` and which are `unmeasured`.
keep_ld <- function(data, panel, call) {
  settings <- data$settings
  if (is.null(panel) && !is.null(settings$region) && !settings$clump) {
    warn_srivw(
      c(
        "The SNPs of a region are in LD, and without a {.arg reference} panel it is unknown.",
        i = "Give {.fn mvmr_decorrelate} their LD before any fit."
      ),
      "correlated_snps"
    )
  }
  data$settings$independent <- !is.null(panel) && clumps_apart(settings)
  if (is.null(panel) || clumps_apart(settings)) data else measure_ld(data, panel, call)
}

measure_ld <- function(data, panel, call) {
  variants <- new_frame(c(list(snp = data$snp), data$variants))
  measured <- measure_variants(variants, panel, data$settings, call)
  regions <- data$settings$region
  region <- region_of(variants, regions)
  blocks <- on_chromosomes(panel, measured$found, call, function(at, chromosome) {
    unname(split(at, number_blocks(chromosome, region[at], panel$threads)))
  })
  blocks <- unlist(blocks, recursive = FALSE)
  blocks <- blocks[lengths(blocks) > 1L]
  if (is_too_much_ld(lengths(blocks))) {
    warn_too_much_ld(lengths(blocks))
    return(data)
  }
  ld <- lapply(blocks, function(at) {
    r <- panel_ld(panel, measured$found[at], measured$sign[at], call)
    structure(r, dimnames = list(data$snp[at], data$snp[at]))
  })
  names(ld) <- vapply(blocks, function(at) {
    block_name(panel, measured$found[at], regions$name[region[at]])
  }, "")
  r2 <- vapply(seq_along(ld), function(i) greatest_r2(list(ld = ld[i])), 0)
  linked <- !is.null(regions) | r2 > independent_r2
  if (any(linked)) data$ld <- ld[linked]
  data$settings$unmeasured <- crowded_unknowns(variants, is.na(measured$found), data$snp)
  data$settings$independent <- !any(linked) && length(data$settings$unmeasured) == 0L
  for (doubt in unmeasured_doubt(data)) warn_plain(doubt, "ld")
  data
}

# Blocks are runs along the chromosome. One ends where no SNP so far reaches a later one: by being
# near it, in its region, or in clear LD with it.
number_blocks <- function(chromosome, region, threads) {
  pos <- chromosome$sites$pos
  last_of_region <- length(pos) + 1L - match(region, rev(region), incomparables = NA)
  reach <- pmax(findInterval(pos + block_gap, pos), last_of_region, na.rm = TRUE)
  number <- function(reach) cumsum(c(TRUE, utils::head(cummax(reach) == seq_along(pos), -1L)))
  sizes <- tabulate(number(reach))
  if (length(sizes) > 1L && !is_too_much_ld(sizes)) {
    least_r2 <- max(long_range_chi_squared / sum(chromosome$copies > 0L), independent_r2)
    sites <- chromosome$sites
    pairs <- core_ld_partners(chromosome, sites, sites, long_range, least_r2, threads)
    # Each SNP's partners are in order, so the furthest is assigned last.
    reach[pairs[, 1L]] <- pmax(reach[pairs[, 1L]], pairs[, 2L])
  }
  number(reach)
}

block_name <- function(panel, found, regions) {
  if (length(regions) > 0L && !anyNA(regions)) {
    return(paste(unique(regions), collapse = "+"))
  }
  paste0(panel$bim$chr[[found[[1L]]]], ":", paste(range(panel$bim$pos[found]), collapse = "-"))
}

is_too_much_ld <- function(sizes) {
  any(sizes > max_block_snps) || sum(sizes^2) > max_kept_cells
}

warn_too_much_ld <- function(sizes) {
  warn_srivw(
    c(
      "The SNPs are not independent, and their LD is too large to keep: the largest block has
       {format_count(max(sizes))} SNPs, and all have {format_count(sum(sizes^2))} pairs.",
      "!" = "Fits will ignore it, so their standard errors will be too small.",
      i = "The limits are {format_count(max_block_snps)} and {format_count(max_kept_cells)}. Lower
           {.arg clump_r2} or {.arg p_threshold}, or take a shorter {.arg region}."
    ),
    "correlated_snps"
  )
}

# The SNPs of `unknown` LD that lie close to another.
crowded_unknowns <- function(variants, unknown, snp) {
  along <- order(variants$chr, variants$pos, na.last = NA)
  chr <- variants$chr[along]
  close <- diff(variants$pos[along]) <= block_gap & chr[-1L] == chr[-length(chr)]
  snp[intersect(which(unknown), along[c(close, FALSE) | c(FALSE, close)])]
}

unmeasured_doubt <- function(data) {
  snps <- intersect(data[["settings"]]$unmeasured, data$snp)
  if (length(snps) > 0L) {
    paste0(
      "The panel gives no LD for ", list_some(snps), ", within 1 Mb of other SNPs. ",
      "They count as independent, which may make standard errors too small."
    )
  }
}
