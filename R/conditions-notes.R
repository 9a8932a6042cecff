# A note is a caution kept as the classed warning that raises it. Its `lines` are a headline and
# then advice. Notes travel in lists named by class, which warnings, printouts, tables and reports
# render.

# These doubts bear on any estimate, so every fit of the data raises them. The others are history.
lasting_classes <- c(
  "alleles", "correlated_snps", "frequency", "ld", "order", "scale", "selection", "traits"
)

# A list of one note, or NULL without `lines`. `...` are further fields of the condition.
new_note <- function(class, lines, ..., lasting = class %in% lasting_classes) {
  if (length(lines) == 0L) {
    return(NULL)
  }
  note <- list(
    message = paste(lines, collapse = "\n"), call = NULL, lines = lines, lasting = lasting, ...
  )
  class(note) <- c(paste0("srivw_warning_", class), "srivw_warning", "warning", "condition")
  `names<-`(list(note), class)
}

# Raises each of `notes` that is not among those already `raised`.
signal_notes <- function(notes, raised = NULL) {
  if (length(raised) > 0L) notes <- notes[!note_texts(notes) %in% note_texts(raised)]
  for (note in notes) warning(note)
}

# For finished text: formatting through cli takes a hundred times as long as a fit.
warn_plain <- function(lines, class, ...) {
  signal_notes(new_note(class, lines, ...))
}

# The `value` of `code`, and our `warnings` from it, which are still raised, also as `notes`.
with_notes <- function(code) {
  warnings <- notes <- list()
  value <- withCallingHandlers(code, srivw_warning = function(warning) {
    class <- sub("^srivw_warning_", "", class(warning)[[1L]])
    warnings <<- c(warnings, list(warning))
    notes <<- c(notes, new_note(class, warning$lines, rows = warning[["rows"]]))
  })
  list(value = value, warnings = warnings, notes = notes)
}

join_notes <- function(...) {
  notes <- c(list(), ...)
  if (length(notes) > 1L) notes[!duplicated(note_texts(notes))] else notes
}

keep_notes <- function(notes, keep) {
  c(list(), if (length(notes) > 0L && any(kept <- vapply(notes, keep, NA))) notes[kept])
}

note_texts <- function(notes) {
  vapply(notes, function(note) paste(note$lines, collapse = " "), "", USE.NAMES = FALSE)
}

note_headlines <- function(notes) {
  vapply(notes, function(note) note$lines[[1L]], "", USE.NAMES = FALSE)
}

# Notes as fields of a printout.
note_fields <- function(notes) {
  stats::setNames(note_texts(notes), rep("Caution", length(notes)))
}
