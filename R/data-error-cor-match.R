# Which row of the error correlation belongs to which trait. `?mvmr_data` states the rules.

# Let the user pick stock-named traits by the names in a matrix that covers them all.
name_from_error_cor <- function(traits, cor, picks) {
  asked <- unlist(Filter(is.character, picks))
  size <- length(cor$names)
  covers <- size == length(traits$name) || size == sum(traits$role %in% "exposure")
  if (length(asked) == 0L || size == 0L || !covers) {
    return(traits)
  }
  covered <- seq_len(size)
  unknown <- asked[is.na(match_names(asked, traits$name))]
  if (!anyNA(stock_role(traits$name[covered])) && !all(is.na(match_names(unknown, cor$names)))) {
    traits$alias <- traits$name
    traits$name[covered] <- cor$names
    traits$anonymous <- NULL
  }
  traits
}

# The `rows` and final `labels` of the picked traits, and `every_row` for all the input's; `NA` if
# none.
match_error_cor <- function(cor, traits, ex, out, call) {
  picked <- c(ex, out)
  relabelled <- nzchar(names(picked))
  labels <- ifelse(relabelled, names(picked), traits$name[picked])
  check_labels(labels, call)
  if (is.null(cor$matrix)) {
    return(list(rows = c(seq_along(ex), rep(NA, length(out))), labels = labels))
  }
  hit <- rows_by_name(cor, traits, picked, call)
  every_row <- hit
  if (anyNA(hit[ex])) {
    every_row <- rows_by_position(cor, traits, hit, ex, out, call)
  } else if (anyNA(hit[out])) {
    every_row[out] <- outcome_rows(cor, traits, hit, ex, out)
  }
  rows <- unname(every_row[picked])
  guessed <- which(is.na(hit[picked]) & !is.na(rows))
  if (!is.null(cor$names) && length(guessed) > 0L) {
    labels[guessed] <- reconcile_names(
      labels[guessed], cor$names[rows[guessed]], relabelled[guessed],
      anonymous = picked[guessed] %in% which(c(FALSE, traits$anonymous)[-1L])
    )
    check_labels(labels, call)
  }
  list(rows = rows, labels = labels, every_row = every_row)
}

# Match every trait of the input by its name or alias, and the picked ones by their labels too.
rows_by_name <- function(cor, traits, picked, call) {
  if (is.null(cor$names)) {
    return(rep(NA_integer_, length(traits$name)))
  }
  hit <- match_names(replace(traits$name, traits$anonymous, NA), cor$names)
  if (!is.null(traits$alias)) hit[is.na(hit)] <- match(traits$alias[is.na(hit)], cor$names)
  labelled <- if (!cor$inner) picked[nzchar(names(picked))]
  by_label <- match_names(as.character(names(labelled)), cor$names)
  labelled <- labelled[!is.na(by_label)]
  by_label <- by_label[!is.na(by_label)]
  clash <- c(labelled[which(hit[labelled] != by_label)])
  hit[labelled] <- by_label
  clash <- c(clash, picked[duplicated(hit[picked], incomparables = NA)])
  if (length(clash) > 0L) {
    abort_error_cor(
      c(
        "Can't tell which row of {.arg error_cor} belongs to {.val {traits$name[clash[[1L]]]}}.",
        i = "One trait's label or spelling is another's name. Rename one of them."
      ),
      call
    )
  }
  hit
}

# Find the outcomes' rows when the exposures matched by name and some outcome did not.
outcome_rows <- function(cor, traits, hit, ex, out) {
  spare <- setdiff(seq_along(cor$names), hit)
  spare <- spare[!stock_role(cor$names[spare]) %in% "exposure"]
  unmatched <- which(is.na(hit))
  if (length(spare) == length(unmatched) && all(spare == unmatched)) {
    return(replace(hit, unmatched, spare)[out])
  }
  if (is_outcome_row(spare, cor, traits, hit, ex, out)) {
    if (spare < length(cor$names) && is.na(stock_role(cor$names[[spare]]))) {
      inform_srivw(
        "Taking the row {.val {cor$names[[spare]]}} of {.arg error_cor} as the outcome's.",
        "error_cor"
      )
    }
    return(spare)
  }
  # A matrix of exposures alone is ordinary; one with rows to spare may have misspelt the outcome.
  if (length(spare) > 0L && !cor$inner) {
    inform_srivw(
      "{.arg error_cor} has no row named {.val {few(traits$name[out[is.na(hit[out])]], 4L)}}, so
       no correlation with {?that outcome/those outcomes} is used.", "error_cor"
    )
  }
  hit[out]
}

# Is the one row that no trait claims the one outcome's?
is_outcome_row <- function(spare, cor, traits, hit, ex, out) {
  if (length(out) != 1L || length(spare) != 1L) {
    return(FALSE)
  }
  stock <- !is.na(stock_role(c(cor$names[[spare]], traits$name[[out]])))
  another_outcome <- all(stock) && sum(traits$role %in% "outcome") > 1L
  made_for_picks <- length(cor$names) == length(ex) + 1L && !cor$inner
  !another_outcome && (sum(is.na(hit)) == 1L || made_for_picks)
}

# The orders of traits that a matrix could follow, given its size and the names that matched.
possible_orders <- function(cor, traits, hit, ex, out) {
  every <- seq_along(traits$name)
  exposures <- if (anyNA(traits$role)) setdiff(every, out) else which(traits$role == "exposure")
  orders <- list(
    picks = ex, picks_and_outcome = c(ex, out), traits = every, exposures = exposures,
    exposures_and_outcome = c(exposures, out)
  )
  if (cor$whole) orders <- orders[c(3L, 4L, 1L, 2L, 5L)]
  if (cor$inner || isTRUE(cor$many_sets)) orders[c("picks", "picks_and_outcome")] <- NULL
  stated <- if (is.null(cor[["se"]])) stock_role(as.character(cor$names)) else "exposure"
  matched <- which(!is.na(hit))
  Filter(function(order) {
    role <- ifelse(order %in% out | traits$role[order] %in% "outcome", "outcome", "exposure")
    length(order) == nrow(cor$matrix) && all(order[hit[matched]] == matched) &&
      all(role == stated, na.rm = TRUE)
  }, orders)
}

order_words <- c(
  picks = "the picked exposures, in the order picked",
  picks_and_outcome = "the picked exposures and then the outcome",
  traits = "all the traits, in the order of the data",
  exposures = "all the exposures, in the order of the data",
  exposures_and_outcome = "all the exposures and then the outcome"
)

# Match the input's traits by position.
rows_by_position <- function(cor, traits, hit, ex, out, call) {
  orders <- possible_orders(cor, traits, hit, ex, out)
  if (length(orders) == 0L) abort_unmatched(cor, traits, hit, ex, call)
  rows <- lapply(orders, function(order) match(c(ex, out), order))
  cuts <- lapply(rows, function(each) cor$matrix[each, each])
  differing <- names(orders)[!vapply(cuts, identical, NA, cuts[[1L]])]
  taken <- order_words[[names(orders)[[1L]]]]
  advice <- "Name its rows and columns after the traits to settle this."
  if (!cor$whole && "traits" %in% differing) {
    abort_error_cor(
      c(
        "Can't tell the order of {.arg error_cor}.",
        x = paste0("It could cover ", taken, ", or ", order_words[["traits"]], "."), i = advice
      ),
      call
    )
  }
  if (!cor$inner && (length(differing) > 0L || isTRUE(traits$reordered))) {
    inform_srivw(
      c(
        "Taking {.arg error_cor} to cover {taken}: {.val {few(traits$name[orders[[1L]]], 5L)}}.",
        i = advice
      ),
      "error_cor"
    )
  }
  match(seq_along(traits$name), orders[[1L]])
}

# Reject an error correlation that fits the traits by neither name nor position.
abort_unmatched <- function(cor, traits, hit, ex, call) {
  size <- nrow(cor$matrix)
  sizes <- unique(c(if (!isTRUE(cor$many_sets)) length(ex) + 0:1, length(traits$name)))
  if (!all(is.na(hit)) || (size %in% sizes && !is.null(cor$names))) {
    abort_error_cor(
      c(
        "The names in {.arg error_cor} must match the traits.",
        x = "It has no row for {.val {few(traits$name[ex[is.na(hit[ex])]])}}.",
        i = "Its rows are {.val {few(cor$names)}}."
      ),
      call
    )
  }
  abort_error_cor(
    c(
      "{.arg error_cor} must cover the exposures, those and the outcome, or every trait.",
      x = paste0("It has {size} row{?s}, not ", paste(sizes, collapse = " or "), "."),
      i = if (isTRUE(cor$many_sets)) "With row and column names, it need only cover the exposures.",
      i = if (size == traits$n) "It has as many as there are SNPs. Is it an LD matrix?"
    ),
    call
  )
}

# Settle the names of traits that were matched by position.
reconcile_names <- function(ours, theirs, relabelled, anonymous) {
  our_stock <- !is.na(stock_role(ours))
  their_stock <- !is.na(stock_role(theirs))
  conflict <- !is_placeholder(ours) & !is_placeholder(theirs) & !anonymous &
    our_stock == their_stock
  if (any(conflict)) {
    warn_srivw(
      c(
        "The names in {.arg error_cor} differ from the traits', so it was matched by position.",
        "*" = "Taking {few(paste(theirs[conflict], 'as', ours[conflict]))}.",
        i = "Rename its rows and columns, or {.fn unname} it, to confirm this."
      ),
      "error_cor"
    )
  }
  adopt <- our_stock & !relabelled & !is_placeholder(theirs) & (!their_stock | anonymous)
  ifelse(adopt, theirs, ours)
}
