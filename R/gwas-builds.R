# Positions mean the same only within a genome build. Which tables share one is told from the data.

# Each table's genome build, as the number of one of the tables on it; `NA` without positions.
build_groups <- function(rows, about) {
  placed <- which(!is.na(rows$site))
  by_table <- unname(split(placed, as_groups(rows$table[placed], nrow(about))))
  named <- vapply(by_table, function(at) !all(is.na(rows$name[at])), NA)
  group <- rep(NA_integer_, nrow(about))
  done <- integer()
  # By label, so that the order of the arguments changes nothing.
  for (table in order(!named, about$label, method = "radix")) {
    if (length(by_table[[table]]) == 0L) next
    for (peer in done) {
      # A table can join two others, unless those share names and were still found to differ.
      fellows <- unlist(by_table[setdiff(which(group == group[[table]]), table)])
      open <- !identical(group[[peer]], group[[table]]) &&
        all(is.na(match(rows$name[fellows], rows$name[by_table[[peer]]], incomparables = NA)))
      sizes <- about$size[c(table, peer)]
      if (open && same_build(rows, by_table[[table]], by_table[[peer]], sizes)) {
        group[c(table, which(group == group[[table]]))] <- group[[peer]]
      }
    }
    if (is.na(group[[table]])) group[[table]] <- table
    done <- c(done, table)
  }
  group
}

# Make a factor of group numbers, without the cost of text.
as_groups <- function(x, n) {
  structure(x, levels = as.character(seq_len(n)), class = "factor")
}

# Are two tables on one build? Shared names settle it. Without them, two builds still share a few
# sites by chance, and those would pair unrelated variants; so a fair share of the sites must agree,
# alleles and all.
same_build <- function(rows, a, b, sizes) {
  partner <- b[match(rows$name[a], rows$name[b], incomparables = NA)]
  if (!all(is.na(partner))) {
    return(mean(rows$site[a] == rows$site[partner], na.rm = TRUE) > 0.5)
  }
  shared <- a[rows$site[a] %in% rows$site[b]]
  found <- length(shared)
  expected <- max(c(length(a), length(b)) * pmin(1, rev(sizes) / sizes))
  # A site agrees if any of its single-base variants does.
  single <- function(at) at[which(rows$class[at] <= 4)]
  variant <- function(at) 4 * rows$site[at] + rows$class[at]
  b <- single(b)
  a <- single(shared[rows$site[shared] %in% rows$site[b]])
  agree <- unique(rows$site[a]) %in% rows$site[a[variant(a) %in% variant(b)]]
  found > 0L && (expected < 100 || found >= 0.1 * expected) &&
    (length(agree) < 20L || mean(agree) > 0.7)
}

# Put the tables' builds into words, or `NULL` if they share one.
describe_builds <- function(about) {
  groups <- split(about, about$group)
  if (length(groups) < 2L) {
    return(NULL)
  }
  each <- vapply(groups, function(group) {
    build <- unique(stats::na.omit(group$build))
    paste0(toString(group$label), if (length(build) == 1L) paste0(" (", build, ")"))
  }, "")
  paste(each, collapse = " against ")
}

# The build that a source's format, header or IDs declare, or `NA`.
declared_build <- function(source) {
  roles <- source$plan$roles
  text <- c(source$tables[[1L]]$preamble, utils::head(source$head$snp, 1L))
  named <- describe_names(source$header[roles[names(roles) %in% c("chr", "pos", "variant")]])$build
  seen <- c(
    named[named != ""], if (any(grepl("GRCh37|hg19|_b37$", text, ignore.case = TRUE))) "GRCh37",
    if (any(grepl("GRCh38|hg38|_b38$", text, ignore.case = TRUE))) "GRCh38"
  )
  c(source$plan$format$build, if (length(unique(seen)) == 1L) seen, NA_character_)[[1L]]
}
