# The field `selection`: how near each SNP came to being left out in these same data. Its `margin`
# has a `slope` in each of the index's traits, which had these values of `p_threshold`.

# Rivals in closer LD cause little bias, and real files tie there.
closest_rival_r2 <- 0.9
# Without a panel, nearer rivals may be in any LD. Taking theirs as none overshoots badly.
independent_rival_kb <- 500
# More SNPs than this share under the threshold cannot come from rounding.
doubtful_share_below <- 0.1

# A table of top hits has at least so many SNPs, of which this share reach this p-value.
top_hits <- list(snps = 20L, share = 0.9, p = 5e-8)

with_selection <- function(data, selection) {
  data$selection <- selection
  data$record$selection <- if (is.null(selection)) "lost" else "recorded"
  index_data(data)
}

# The data after a selection at a threshold for each exposure. It adds to an earlier one: each SNP
# keeps the lesser of its margins.
add_threshold <- function(data, p_threshold) {
  selection <- .subset2(data, "selection")
  if (is.null(selection)) {
    return(with_selection(data, threshold_selection(data, p_threshold)))
  }
  index <- attr(data, "index")
  p_threshold <- replace(0 * selection$p_threshold, index$trait, p_threshold)
  own <- threshold_margins(index$z[, -ncol(index$z), drop = FALSE], p_threshold)
  closer <- which(own$margin < selection$margin - 1e-9)
  selection$margin[closer] <- own$margin[closer]
  selection$slope[closer, ] <- own$slope[closer, ]
  if (length(closer) > 0L) {
    selection$p_threshold <- p_threshold
    selection$assumed <- NULL
  }
  with_selection(data, selection)
}

threshold_selection <- function(data, p_threshold) {
  margins <- threshold_margins(unname(data$beta_exposure / data$se_exposure), p_threshold)
  c(margins, list(p_threshold = p_threshold, rivals = "none"))
}

# How far each SNP's top z-score is past its threshold, and the gradient of that.
threshold_margins <- function(z, p_threshold) {
  past <- abs(z) - rep(threshold_z(p_threshold), each = nrow(z))
  past[is.na(past)] <- -Inf
  z[is.na(z)] <- 0
  margin <- past[cbind(seq_len(nrow(z)), max.col(past, "first"))]
  # Exposures that tie share the slope, so that their order does not matter.
  top <- past == margin
  list(margin = margin, slope = unname(sign(z) * top / rowSums(top)))
}

threshold_z <- function(p_threshold) {
  stats::qnorm(p_threshold / 2, lower.tail = FALSE)
}

is_top_hits <- function(data) {
  x <- .subset2(data, "beta_exposure")
  if (selection_status(data) != "unknown" || nrow(x) < top_hits$snps || row_noun(data) != "SNP") {
    return(FALSE)
  }
  passed <- abs(x) > threshold_z(top_hits$p) * .subset2(data, "se_exposure")
  hits <- sum(.rowSums(passed, nrow(x), ncol(x)) > 0)
  hits >= top_hits$share * nrow(x) && hits > ncol(x)
}

# Correcting for a threshold is valid whether or not it chose the SNPs.
assume_top_hits <- function(data) {
  if (!is_top_hits(data)) {
    return(data)
  }
  with_selection(data, c(threshold_selection(data, rep(top_hits$p, ncol(data))), assumed = TRUE))
}

is_assumed_selection <- function(data) {
  isTRUE(.subset2(data, "selection")[["assumed"]])
}

# The data after `selected_at = FALSE`, which cannot undo a selection that they record.
declare_other_sample <- function(data) {
  if (selection_status(data) == "recorded" && !is_assumed_selection(data)) {
    recorded <- paste0("The data record that ", describe_selection(data), ".")
    warn_plain(c("`selected_at = FALSE` was ignored.", recorded), "selection")
    return(data)
  }
  data <- withdraw_notes(with_selection(data, NULL), c("stale", "threshold"))
  data$record$selection <- "another sample"
  data
}

# The data after the argument `selected_at`, which settles any doubt of how they were selected.
declare_selection <- function(data, selected_at, call) {
  if (isFALSE(selected_at)) {
    return(declare_other_sample(data))
  }
  if (row_noun(data) != "SNP") {
    abort_srivw("{.arg selected_at} applies to SNPs, and these are components.", "argument", call)
  }
  thresholds <- check_selected_at(selected_at, colnames(data), call)
  stale <- vapply(data_notes(data), function(note) identical(note[["topic"]], "stale"), NA)
  if (any(stale) || is_assumed_selection(data)) data <- with_selection(data, NULL)
  data <- add_threshold(withdraw_notes(data, c("stale", "threshold")), thresholds)
  below <- which(data$selection$margin <= 0)
  snps <- snp_labels(data)[below]
  add_notes(data, if (length(below) > doubtful_share_below * nrow(data)) {
    lines <- c(
      sprintf(
        "%s of %s SNPs do not reach `selected_at` for any exposure, so it is probably wrong.",
        format_count(length(below)), format_count(nrow(data))
      ),
      sprintf("A corrected fit gives them no weight: %s.", list_some(snps)),
      "For SNPs that were chosen in other samples, give `selected_at = FALSE`."
    )
    new_note("selection", lines, snps = snps, rows = input_rows(data)[below], topic = "threshold")
  })
}

# A threshold for each exposure; 0 for one that did not select.
check_selected_at <- function(selected_at, terms, call) {
  given <- names(selected_at)
  sized <- if (is.null(given)) {
    length(selected_at) %in% c(1L, length(terms))
  } else {
    all(given %in% terms) && !anyDuplicated(given)
  }
  valid <- sized && is.numeric(selected_at) && !any(is.nan(selected_at)) &&
    all(selected_at >= 0 & selected_at <= 1, na.rm = TRUE) && any(selected_at > 0, na.rm = TRUE)
  if (!valid) {
    rule <- paste("a p-value above 0, or one for each exposure, unnamed or named", list_some(terms))
    abort_argument(selected_at, "selected_at", rule, call)
  }
  thresholds <- if (is.null(given)) rep_len(selected_at, length(terms)) else selected_at[terms]
  replace(as.double(thresholds), is.na(thresholds), 0)
}

# The record of `mvmr_prepare()`. `rivals` are the SNPs clumped away: the row of each one's `index`
# SNP, its exposure `z`-scores, and its signed `r` with that SNP, or else its distance `kb`.
clump_selection <- function(data, p_threshold, rivals = NULL) {
  selection <- threshold_selection(data, rep_len(p_threshold, ncol(data)))
  if (is.null(rivals)) {
    return(selection)
  }
  r <- rivals[["r"]]
  selection$rivals <- if (is.null(r)) "distant" else "all"
  if (is.null(r)) r <- ifelse(rivals$kb > independent_rival_kb, 0, NA)
  kept <- which(r^2 < closest_rival_r2)
  if (length(kept) == 0L) {
    return(selection)
  }
  index <- rivals$index[kept]
  r <- r[kept]
  rival <- threshold_margins(rivals$z[kept, , drop = FALSE], selection$p_threshold)
  margin <- (selection$margin[index] - rival$margin) / (1 - abs(r))
  slope <- (selection$slope[index, , drop = FALSE] - r * rival$slope) / (1 - abs(r))
  closer <- which(margin < selection$margin[index])
  closer <- closer[order(margin[closer], abs(r[closer]))]
  closest <- closer[!duplicated(index[closer])]
  selection$margin[index[closest]] <- margin[closest]
  selection$slope[index[closest], ] <- slope[closest, ]
  selection
}
