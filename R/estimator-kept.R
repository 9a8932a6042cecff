# What the estimators that set SNPs aside share.

# Makes the core's `kept` logical, and lists the other SNPs in `field`.
name_set_aside <- function(numbers, data, field) {
  numbers$kept <- numbers$kept == 1
  numbers[[field]] <- if (all(numbers$kept)) character() else snp_labels(data)[!numbers$kept]
  numbers
}

describe_set_aside <- function(fit, labels) {
  count <- length(labels)
  stats::setNames(
    if (count == 0L) "none" else paste0(format_count(count), ": ", list_some(labels)),
    if (row_noun(fit$data) == "SNP") "SNPs left out" else "Components left out"
  )
}
