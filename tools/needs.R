# What the tools install, from DESCRIPTION. Each group is a field Config/Needs/<group>.

description_entries <- function(root, fields) {
  listed <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  if (anyNA(listed)) stop("DESCRIPTION lacks one of ", toString(fields), call. = FALSE)
  trimws(unlist(strsplit(listed, ",")))
}

package_of <- function(entry) sub("\\s*\\(.*", "", entry)

needed_packages <- function(root, groups) {
  fields <- c("Imports", "LinkingTo", sprintf("Config/Needs/%s", groups))
  unique(package_of(description_entries(root, fields)))
}

cran_repositories <- function() {
  repos <- getOption("repos")
  if (is.null(repos) || "@CRAN@" %in% repos) chooseCRANmirror(ind = 1, local.only = TRUE)
  getOption("repos")
}
