# The record of how SNPs were selected in the same data, which the winner's-curse correction needs.
# `slope`, `z` and `error_cor` keep a column for every trait that was there at the selection, so
# that exposures can be dropped later; `trait` gives each present exposure's column.

# Rivals in closer LD cause little bias, and real files tie there.
closest_rival_r2 <- 0.9
# Without a panel, nearer rivals may be in any LD. Taking theirs as none overshoots badly.
independent_rival_kb <- 500
# More SNPs than this share under the threshold cannot come from rounding.
doubtful_share_below <- 0.1

# The record for the `selected_at` argument.
threshold_selection <- function(data, selected_at, call) {
  if (row_noun(data) != "SNP") {
    abort_srivw("{.arg selected_at} applies to SNPs, and these are components.", "argument", call)
  }
  thresholds <- check_selected_at(selected_at, colnames(data$beta_exposure), call)
  selection <- new_selection(data, thresholds)
  below <- selection$margin <= 0
  if (mean(below) > doubtful_share_below) {
    warn_plain(
      c(
        sprintf(
          "%s of %s SNPs do not reach `selected_at` for any exposure, so it is probably wrong.",
          format_count(sum(below)), format_count(length(below))
        ),
        sprintf("A corrected fit gives them no weight: %s.", list_some(snp_labels(data)[below])),
        "SNPs that were chosen in other samples need no `selected_at`."
      ),
      "selection",
      snps = snp_labels(data)[below]
    )
  }
  selection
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
  selection <- new_selection(data, rep_len(p_threshold, ncol(data$beta_exposure)))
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

# Prepared data of format version 1 kept no rivals, but their settings have the threshold.
stored_selection <- function(data) {
  settings <- data$settings
  # With an exposure dropped, the SNPs that it selected cannot be told from the others.
  whole <- NROW(data$sources) == ncol(data$beta_exposure) + 1L
  if (isTRUE(settings$winners_curse) && whole) clump_selection(data, settings$p_threshold)
}

new_selection <- function(data, p_threshold) {
  z <- trait_z(data)
  k <- ncol(z) - 1L
  selection <- c(
    threshold_margins(z[, seq_len(k), drop = FALSE], p_threshold),
    list(
      p_threshold = p_threshold, rivals = "none", trait = seq_len(k), z = z,
      error_cor = diag(k + 1L), snp = NULL, exposures = NULL
    )
  )
  attach_selection(selection, data)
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

trait_z <- function(data) {
  unname(cbind(data$beta_exposure / data$se_exposure, data$beta_outcome / data$se_outcome))
}

# Gives the record the names and the error correlation that these data now have.
attach_selection <- function(selection, data) {
  present <- c(selection$trait, nrow(selection$error_cor))
  given <- seq_len(nrow(data$error_cor))
  selection$error_cor[present, present] <- diag(length(present))
  selection$error_cor[present[given], present[given]] <- data$error_cor
  selection[c("snp", "exposures")] <- list(data$snp, colnames(data$beta_exposure))
  selection
}

take_selection <- function(selection, rows, exposures) {
  selection$margin <- selection$margin[rows]
  selection$slope <- selection$slope[rows, , drop = FALSE]
  selection$z <- selection$z[rows, , drop = FALSE]
  selection$trait <- selection$trait[exposures]
  selection
}

# The record for `new`, which has these `rows` and `exposures` of `old`, and perhaps other names or
# another error correlation.
carry_selection <- function(old, new, rows, exposures) {
  selection <- .subset2(old, "selection")
  if (!is.null(selection)) attach_selection(take_selection(selection, rows, exposures), new)
}

# The record for data that may have been edited by hand. The margins are facts of the past, so only
# rows, columns and signs have to be found again; failing that, the threshold alone is kept.
mend_selection <- function(data) {
  selection <- .subset2(data, "selection")
  if (!is.list(selection) || !is.matrix(selection$z)) {
    return(NULL)
  }
  exposures <- find_again(colnames(data), selection$exposures, length(selection$trait))
  if (length(exposures) != ncol(data$beta_exposure)) {
    return(NULL)
  }
  rows <- find_again(data$snp, selection$snp, length(selection$margin))
  if (length(rows) == nrow(data$beta_exposure)) {
    found <- take_selection(selection, rows, exposures)
    then <- found$z[, c(found$trait, ncol(found$z)), drop = FALSE]
    now <- trait_z(data)
    sizes_kept <- abs(abs(now) - abs(then))[, -ncol(now)] <= 1e-6 * abs(then[, -ncol(now)])
    named <- !is.null(data$snp) && identical(data$snp, selection$snp[rows])
    if (named || all(sizes_kept, na.rm = TRUE)) {
      return(attach_selection(orient_selection(found, now * then), data))
    }
  }
  traits <- selection$trait[exposures]
  if (all(selection$p_threshold[-traits] == 0)) new_selection(data, selection$p_threshold[traits])
}

# Positions by name, or else in the old order.
find_again <- function(names, old, count) {
  at <- match(names, old)
  if (length(at) > 0L && !anyNA(at) && !anyDuplicated(at)) at else seq_len(count)
}

# Follows recoded alleles and negated traits; `agreement` is each z-score times its recorded value.
orient_selection <- function(selection, agreement) {
  agreement[!is.finite(agreement)] <- 0
  sign_of <- function(x) ifelse(x < 0, -1, 1)
  present <- sign_of(colSums(agreement * agreement[, 1L]))
  exposures <- seq_along(selection$trait)
  rows <- sign_of(drop(agreement[, exposures, drop = FALSE] %*% present[exposures]))
  traits <- replace(rep(1, ncol(selection$z)), c(selection$trait, ncol(selection$z)), present)
  selection$z <- selection$z * outer(rows, traits)
  selection$slope <- selection$slope * outer(rows, utils::head(traits, -1L))
  selection$error_cor <- selection$error_cor * outer(traits, traits)
  selection
}

# The IDs of the SNPs that a corrected fit gives no weight.
unweighted_snps <- function(data) {
  snp_labels(data)[data$selection$margin <= 0]
}

# Is it known that the fitted effects had no part in choosing the SNPs?
is_selected_apart <- function(data) {
  settings <- .subset2(data, "settings")
  isTRUE(settings$selection != "list") && isFALSE(settings$winners_curse)
}

describe_thresholds <- function(p_threshold) {
  paste("p <=", list_some(sprintf("%.3g", unique(p_threshold[p_threshold > 0]))))
}

# A phrase for printouts, or NULL when the data record no selection.
describe_selection <- function(data) {
  selection <- .subset2(data, "selection")
  if (is.null(selection)) {
    return(NULL)
  }
  unweighted <- unweighted_snps(data)
  paste0(
    "selected in these data at ", describe_thresholds(selection$p_threshold),
    "; a correction covers the threshold",
    switch(selection$rivals,
      all = " and the clumping",
      distant = " and part of the pruning by distance",
      none = " only, not the clumping"
    ),
    if (length(unweighted) > 0L) {
      sprintf(", and gives no weight to %s", list_some(unweighted))
    }
  )
}
