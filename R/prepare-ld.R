# The LD among the SNPs that mvmr_prepare() keeps.

# Past `block_gap`, LD is looked for up to here, as in the MHC, and must be far beyond chance: this
# is its least chi-squared, which is r2 times the panel's size.
long_range <- 1e7
long_range_chi_squared <- 30
max_kept_cells <- 5e7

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

# The data with what is known of their LD.
keep_ld <- function(data, panel, call) {
  settings <- data$settings
  if (!is.null(panel) && !clumps_apart(settings)) {
    return(measure_ld(data, panel, call))
  }
  if (!is.null(panel)) data$record$ld <- "independent"
  add_notes(data, if (is.null(panel) && !is.null(settings$region) && !settings$clump) {
    new_note("correlated_snps", topic = "unkept_ld", c(
      "The SNPs of a region are in LD, and without a `reference` panel it is unknown.",
      "Give `mvmr_decorrelate()` their LD before any fit."
    ))
  } else if (is.null(panel)) {
    position_doubt(data$variants, data$snp)
  })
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
    return(add_notes(data, too_much_ld_note(lengths(blocks))))
  }
  ld <- lapply(blocks, function(at) {
    r <- panel_ld(panel, measured$found[at], measured$sign[at], call)
    structure(r, dimnames = list(data$snp[at], data$snp[at]))
  })
  names(ld) <- vapply(blocks, function(at) {
    block_name(panel, measured$found[at], regions$name[region[at]])
  }, "")
  r2 <- vapply(ld, function(r) greatest_r2(list(r)), 0)
  linked <- !is.null(regions) | r2 > independent_r2
  unmeasured <- crowded_unknowns(variants, is.na(measured$found))
  if (length(unmeasured) == 0L) data$record$ld <- "independent"
  if (any(linked)) data <- with_ld(data, ld[linked])
  add_notes(data, unmeasured_note(data$snp, unmeasured))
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

too_much_ld_note <- function(sizes) {
  counts <- format_count(c(max(sizes), sum(sizes^2), max_block_snps, max_kept_cells))
  new_note("correlated_snps", topic = "unkept_ld", c(
    "The SNPs are not independent, and their LD is too large to keep.",
    "Fits will ignore it, so their standard errors will be too small.",
    sprintf("The largest block has %s SNPs, and all have %s pairs.", counts[[1L]], counts[[2L]]),
    sprintf("The limits are %s and %s.", counts[[3L]], counts[[4L]]),
    "Lower `clump_r2` or `p_threshold`, or take a shorter `region`."
  ))
}

# The rows of `unknown` LD that lie close to another.
crowded_unknowns <- function(variants, unknown) {
  along <- order(variants$chr, variants$pos, na.last = NA)
  chr <- variants$chr[along]
  close <- diff(variants$pos[along]) <= block_gap & chr[-1L] == chr[-length(chr)]
  intersect(which(unknown), along[c(close, FALSE) | c(FALSE, close)])
}

unmeasured_note <- function(snp, rows) {
  suspect(
    "ld", "The panel gives no LD for %s, within 1 Mb of other SNPs.", snp[rows],
    "They count as independent, which may make standard errors too small.",
    rows = rows
  )
}
