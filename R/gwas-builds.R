# Positions mean the same only within a genome build. Which tables share one is told from the data.

#' Group tables by genome build
#'
#' @param rows `<data.frame>` Stacked rows, with `table`, `name`, `site` and `class`.
#' @param about `<data.frame>` A row for each table, with its `label` and `size`.
#' @return Each table's group, as the number of one of its tables; `NA` without positions.
#' @noRd
build_groups <- function(rows, about) {
  placed <- which(!is.na(rows$site))
  by_table <- split(placed, as_groups(rows$table[placed], nrow(about)))
  named <- vapply(by_table, function(at) !all(is.na(rows$name[at])), NA)
  group <- rep(NA_integer_, nrow(about))
  done <- integer()
  # By label, so that the order of the arguments changes nothing.
  for (table in order(!named, about$label, method = "radix")) {
    if (length(by_table[[table]]) == 0L) next
    peer <- Find(function(peer) {
      same_build(rows, by_table[[table]], by_table[[peer]], about$size[c(table, peer)])
    }, done)
    group[[table]] <- if (is.null(peer)) table else group[[peer]]
    done <- c(done, table)
  }
  group
}

#' Make a factor of group numbers, without the cost of text
#'
#' @param x `<integer>` Numbers from 1 to `n`.
#' @param n `<integer>` The number of groups.
#' @noRd
as_groups <- function(x, n) {
  structure(x, levels = as.character(seq_len(n)), class = "factor")
}

#' Are two tables on one build?
#'
#' Shared names settle it. Without them, two builds still share a few sites by chance, and those
#' would pair unrelated variants; so a fair share of the sites must agree, alleles and all.
#'
#' @param rows `<data.frame>` As in `build_groups()`.
#' @param a,b `<integer>` The rows of each table that have a position.
#' @param sizes `<numeric>` The tables' whole sizes, of which those rows may be a part.
#' @noRd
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

#' Put the tables' builds into words, or `NULL` if they share one
#'
#' @param about `<data.frame>` A row for each table, with its `label`, `group` and declared `build`.
#' @noRd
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

#' The build that a source's format or header declares, or `NA`
#'
#' @param source `<environment>` From `open_gwas()`.
#' @noRd
declared_build <- function(source) {
  text <- c(source$table$preamble, source$header[source$plan$roles["pos"]])
  seen <- c(
    GRCh37 = any(grepl("GRCh37|hg19", text, ignore.case = TRUE)),
    GRCh38 = any(grepl("GRCh38|hg38", text, ignore.case = TRUE))
  )
  c(source$plan$format$build, if (sum(seen) == 1L) names(which(seen)), NA_character_)[[1L]]
}
