# A checkpoint is a folder of files `chunk-<number>.rds`. Each is a list of `payload` and its
# `checksum`; the payload is a serialized list of `format_version`, `job`, `index` and `result`.

# A checkpoint's `folder`, its `job` (the hash of its inputs), and the `results` that are `done`.
open_checkpoint <- function(checkpoint, fingerprint, n_chunks, oldest, call) {
  store <- list(results = vector("list", n_chunks), done = logical(n_chunks))
  if (is.null(checkpoint)) {
    return(store)
  }
  check_string(checkpoint, "checkpoint", call)
  if (nzchar(checkpoint)) dir.create(checkpoint, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(checkpoint)) {
    abort_srivw("Can't create the checkpoint folder {.file {checkpoint}}.", "checkpoint", call)
  }
  store$folder <- normalizePath(checkpoint)
  hashes <- function(version) {
    vapply(fingerprint(version), function(values) content_hash(list(n_chunks, values)), "")
  }
  store$job <- hashes(format_version)
  delayedAssign("former_jobs", hashes(2L))
  for (path in list.files(store$folder, "^chunk-[0-9]+[.]rds$", full.names = TRUE)) {
    chunk <- read_chunk(path)
    if (is.null(chunk)) next
    check_format_version(chunk$format_version, call)
    if (!isTRUE(chunk$job %in% if (chunk$format_version < 3L) former_jobs else store$job)) {
      abort_srivw(
        c(
          "The checkpoint folder {.file {checkpoint}} belongs to another job.",
          x = "Its chunks came from other data, settings or seed.",
          i = "To resume, repeat that call exactly. To start afresh, use another folder."
        ),
        "checkpoint", call
      )
    }
    if (chunk$format_version < oldest) next
    store$results[chunk$index] <- list(chunk$result)
    store$done[[chunk$index]] <- TRUE
  }
  store
}

#' Read a chunk's file
#'
#' @param path `<string>` The file.
#' @return Its payload, or `NULL` if it is damaged.
#' @noRd
read_chunk <- function(path) {
  tryCatch(
    {
      saved <- suppressWarnings(readRDS(path))
      if (identical(content_hash(saved$payload), saved$checksum)) unserialize(saved$payload)
    },
    error = function(error) NULL
  )
}

#' Write a chunk's file under another name, then rename it, so that a kill leaves it whole or absent
#'
#' @param store `<list>` From `open_checkpoint()`.
#' @param index `<integer>` The chunk.
#' @param result `<any>` Its result.
#' @param call `<environment>` The user's call.
#' @noRd
write_chunk <- function(store, index, result, call) {
  chunk <- list(format_version = format_version, job = store$job, index = index, result = result)
  payload <- serialize(chunk, NULL, version = 2L)
  partial <- tempfile("partial-", store$folder)
  on.exit(unlink(partial))
  written <- tryCatch(
    {
      saveRDS(list(payload = payload, checksum = content_hash(payload)), partial)
      file.rename(partial, file.path(store$folder, sprintf("chunk-%06d.rds", index)))
    },
    warning = function(condition) FALSE,
    error = function(condition) FALSE
  )
  if (!written) {
    abort_srivw(
      c("Can't write to the checkpoint folder {.file {store$folder}}.", i = "Is the disk full?"),
      "checkpoint", call
    )
  }
}
