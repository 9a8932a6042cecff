# A build without the library for xz or bzip2 has R unpack such a file into a temporary one.

packed_signatures <- c(xz = "^fd377a585a00", bzip2 = "^425a68..(31|17)")

# R's connections can stop at damage without a word, so a last member shows that all was read.
packed_sentinel <- charToRaw("The end of what srivw unpacks.\n")

# Gives `source` the `path` of the unpacked copy, which lasts as long as its `owner`.
unpack_by_r <- function(source, packing, call) {
  packed <- tempfile()
  on.exit(unlink(packed))
  catch_core(core_copy_content(enc2native(source$path), enc2native(packed)), source$file, call)
  appended <- file(packed, "ab")
  writeBin(memCompress(packed_sentinel, packing), appended)
  close(appended)

  source$owner <- list2env(list(path = tempfile()))
  reg.finalizer(source$owner, function(owner) unlink(owner$path))
  source$path <- source$owner$path
  if (!copy_unpacked(packed, packing, source, call)) {
    unlink(source$path)
    abort_damaged(source$file, call)
  }
  source
}

# Returns whether the content was whole.
copy_unpacked <- function(packed, packing, source, call) {
  from <- if (packing == "xz") xzfile(packed, "rb") else bzfile(packed, "rb")
  on.exit(close(from))
  to <- file(source$path, "wb")
  on.exit(close(to), add = TRUE)
  # Real tables shrink by 3 to 10 times.
  room <- min(max(100 * file.size(packed), 6e7), 32e9)
  held <- raw()
  repeat {
    block <- tryCatch(readBin(from, "raw", 2^22), warning = function(damage) raw())
    if (length(block) == 0L) {
      return(identical(held, packed_sentinel))
    }
    block <- c(held, block)
    held <- utils::tail(block, length(packed_sentinel))
    length(block) <- length(block) - length(held)
    room <- room - length(block)
    if (room < 0) abort_file(source$file, too_much_to_unpack, call, c("limit", "file"))
    tryCatch(writeBin(block, to), warning = function(short) {
      abort_file(source$file, c(x = "There is no room on the disk to unpack it."), call)
    })
  }
}

too_much_to_unpack <- c(
  x = "Unpacked, it is over the limit of 32 GB, or 100 times its own size.",
  i = "Unpack it first, or split it by chromosome."
)
