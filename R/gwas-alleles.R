# Pairs of alleles as classes: rows of one class at one locus are one variant, whichever allele is
# the effect allele and whichever strand they are on.

bases <- c("A", "C", "G", "T")

# Effect allele by other allele. A/G is T/C and A/C is T/G; A/T and C/G are palindromes.
base_classes <- rbind(c(NA, 2, 1, 3), c(2, NA, 4, 1), c(1, 4, NA, 2), c(3, 1, 2, NA))
palindrome_classes <- c(3, 4)

# 1 to 4 for two bases, more for other pairs, and `NA` if an allele is missing. A/AT and AT/A can be
# an insertion and a deletion at one site, so any pair but two bases has a class for each order. A
# panel is not `ordered`, as it lists the minor allele first.
allele_class <- function(effect, other, ordered = TRUE) {
  class <- base_classes[cbind(match(effect, bases), match(other, bases))]
  rest <- which(is.na(class) & !is.na(effect) & !is.na(other))
  levels <- sort(unique(c(effect[rest], other[rest])), method = "radix")
  a <- match(effect[rest], levels)
  b <- match(other[rest], levels)
  first <- if (ordered) a else pmin(a, b)
  class[rest] <- 4 + first * (length(levels) + 1) + (a + b - first)
  class
}

# 1 where the effect allele is its class's first, else -1. Outside palindromes one allele is A or T
# on both strands, and that one is first. In a palindrome A or C is, which holds on one strand only.
allele_sign <- function(effect, class) {
  second <- (class <= 2 & effect %in% c("C", "G")) |
    (class %in% palindrome_classes & effect %in% c("G", "T"))
  1 - 2 * (second & !is.na(second))
}

# Gives rows without the other allele the class that their locus has elsewhere: the only one, for a
# row with an effect, or else the commonest. The panel has a say only where the GWAS have none.
infer_classes <- function(rows) {
  open <- which(is.na(rows$class))
  if (length(open) == 0L) {
    return(rows)
  }
  known <- which(!is.na(rows$class) & rows$locus %in% rows$locus[open])
  in_gwas <- rows$use[known] != "panel"
  known <- known[in_gwas | !rows$locus[known] %in% rows$locus[known[in_gwas]]]
  variant <- pair_id(rows$locus[known], rows$class[known])
  known <- known[order(-tabulate(variant)[variant], rows$class[known])]
  model <- known[match(rows$locus[open], rows$locus[known])]

  effect <- rows$effect_allele[open]
  class <- rows$class[model]
  partners <- t(apply(base_classes, 1L, match, x = 1:4))
  other <- bases[partners[cbind(match(effect, bases), replace(class, class > 4, NA))]]
  same <- which(class > 4 & effect == rows$effect_allele[model])
  other[same] <- rows$other_allele[model[same]]

  in_table <- pair_id(rows$locus[open], rows$table[open])
  crowded <- c(
    varying(rows$locus[known], rows$class[known]),
    rows$locus[open][in_table %in% varying(in_table, effect)]
  )
  settled <- rows$use[open] != "effects" | (!is.na(other) & !rows$locus[open] %in% crowded)
  rows$class[open[settled]] <- class[settled]
  rows$other_allele[open[settled]] <- other[settled]
  rows
}

# The groups that hold more than one value.
varying <- function(group, value) {
  group[which(value != value[match(group, group)])]
}

# Numbers the distinct pairs of values; `NA` if either is missing.
pair_id <- function(a, b) {
  key <- match(a, a, incomparables = NA) * (length(b) + 1) + match(b, b, incomparables = NA)
  match(key, key, incomparables = NA)
}

show_alleles <- function(x) {
  paste(strtrim(x$effect_allele, 20L), strtrim(x$other_allele, 20L), sep = "/")
}
