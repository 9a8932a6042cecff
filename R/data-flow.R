# Counting the SNPs that were lost, by step and reason.

drop_steps <- c("filter", "intersect", "harmonise", "clump")

# Each `reason` once, with its `step` and `count`: in the order of the steps, the commonest first.
tally_drops <- function(reason, step = rep(NA_character_, length(reason))) {
  count <- tabulate(match(reason, reason), length(reason))
  shown <- order(match(step, drop_steps), -count, reason, method = "radix")
  shown <- shown[count[shown] > 0L]
  new_frame(list(step = step[shown], reason = reason[shown], count = count[shown]))
}

tally_log <- function(log) {
  lost <- log$status != "kept"
  tally_drops(log$reason[lost], log$step[lost])
}

tally_dropped <- function(data) {
  tally_drops(sub("^(missing value) in .*", "\\1", as.character(data$dropped$reason)))
}

describe_dropped <- function(data) {
  lost <- tally_dropped(data)
  components <- sum(is_component_label(data$dropped$snp)) * (row_noun(data) == "component")
  counts <- c(SNP = sum(lost$count) - components, component = components)
  if (nrow(lost) > 0L) {
    sprintf(
      "Dropped: %s, listed in $dropped (%s)",
      paste(count_of(counts, names(counts))[counts > 0L], collapse = " and "),
      paste(lost$reason, lost$count, sep = ": ", collapse = "; ")
    )
  }
}
