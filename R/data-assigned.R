# Fields that users assign by hand. Each is taken to describe the data as they now are.

# `found` is from `match_index()`, and `former` has the labels that the rows had before.
adopt_fields <- function(data, old, edited, found, former, ex, call) {
  if (length(edited) == 0L) {
    return(data)
  }
  for (field in intersect(c("variants", "components"), edited)) {
    data[[field]] <- find_rows(old[[field]], data, former, found$rows, attr(old, "index")$count)
  }
  if (!is.null(data[["variants"]])) data$variants <- new_variants(data$variants, data$snp)
  if (row_noun(data) == "component") {
    data$record$ld <- "removed"
  } else if (ld_status(data) == "removed") {
    data$record$ld <- "unknown"
  }
  if ("ld" %in% edited) data <- adopt_edited_ld(data, old, found$sign, former, call)
  if ("selection" %in% edited) data <- adopt_selection(data, old, found, ex)
  index_data(data)
}

# The rows of a table for these data: by ID, or as they stand, or by the `rows` of the `count` that
# it had. NULL if none of those fits.
find_rows <- function(table, data, former, rows, count) {
  if (!is.data.frame(table)) {
    return(NULL)
  }
  candidates <- list(
    match(data$snp, row_ids(table)), match(former, row_ids(table)),
    seq_len(nrow(table)), if (nrow(table) == count) rows
  )
  at <- Find(function(at) length(at) == nrow(data) && !anyNA(at), candidates)
  if (!is.null(at)) table[at, , drop = FALSE]
}

adopt_edited_ld <- function(data, old, sign, former, call) {
  if (length(old[["ld"]]) == 0L) {
    data$record <- new_record(selection_status(data), "unknown", data_notes(data))
    return(add_notes(data, if (ld_status(old) == "kept") {
      new_note("correlated_snps", topic = "unkept_ld", c(
        "These SNPs are correlated, but their LD was removed by hand.",
        "Standard errors will be too small. Give the LD to `mvmr_decorrelate()`."
      ))
    }))
  }
  data <- adopt_ld(data, old$ld, former, call)
  before <- attr(old, "index")$marks$ld
  undone <- recode_ld(data$ld, sign, snp_labels(data))
  followed <- identical(undone, data$ld) || isTRUE(all.equal(
    sort(unname(ld_mark(undone))), sort(unname(before))
  ))
  add_notes(data, new_note("ld", if (!followed) {
    c(
      "Both the SNPs' alleles and `$ld` were changed by hand.",
      "The LD was taken to be for the effects as they now are; check that it is."
    )
  }))
}

adopt_selection <- function(data, old, found, ex) {
  selection <- old[["selection"]]
  if (is.null(selection)) {
    return(with_selection(data, NULL))
  }
  thresholds <- own_thresholds(if (is.list(selection)) selection[["p_threshold"]], old, found, ex)
  usable <- !is.null(thresholds)
  own <- if (usable) threshold_selection(data, thresholds)
  if (usable && suits_selection(selection, own, data)) {
    return(with_selection(data, selection[names(own)]))
  }
  add_notes(with_selection(data, own), new_note("selection", topic = "stale", c(
    "After an edit by hand, the record of selection does not fit these SNPs.",
    if (usable) "Only its threshold is kept." else "Give the threshold as `selected_at`."
  )))
}

# The thresholds of the exposures `ex`; NULL if any other exposure selected too.
own_thresholds <- function(thresholds, old, found, ex) {
  columns <- if (length(thresholds) == length(found$exposures) && !anyNA(found$rows)) {
    unname(ex)
  } else {
    attr(old, "index")[["trait"]][found$exposures[ex]]
  }
  known <- is.numeric(thresholds) && length(columns) == length(ex) && !anyNA(thresholds[columns])
  if (known && all(thresholds[-columns] == 0)) thresholds[columns]
}

# No margin passes that of the threshold alone, and each grows with its SNP's z-scores.
suits_selection <- function(selection, own, data) {
  identical(lengths(selection[names(own)]), lengths(own)) && is.matrix(selection$slope) &&
    isTRUE(all(selection$margin <= own$margin + 1e-6)) &&
    isTRUE(all(rowSums(selection$slope * data$beta_exposure / data$se_exposure) >= 0))
}

# LD is for the alleles that the data have when it is first assigned, so the index notes those.
#' @export
`[[<-.mvmr_data` <- function(x, i, value) {
  if (identical(i, "ld") && is.null(.subset2(x, "ld")) && length(value) > 0L) {
    x <- tryCatch(anchor_ld(x, value), srivw_error = function(error) x)
  }
  fields <- unclass(x)
  fields[[i]] <- value
  `class<-`(fields, class(x))
}

#' @export
`$<-.mvmr_data` <- function(x, name, value) `[[<-.mvmr_data`(x, name, value) # nolint: object_name.

anchor_ld <- function(data, ld) {
  data <- index_data(suppressWarnings(aligned_data(data, NULL), "srivw_warning"), TRUE)
  attr(data, "index")$marks["ld"] <- list(ld_mark(ld))
  attr(data, "index")$new_ld <- TRUE
  data
}
