#' Simulate one data set
#'
#' @param design `<mvmr_design>` From [mvmr_design()] or [mvmr_design_individual()].
#' @inheritParams mvmr_median
#' @param replicate `<integer>` Which replicate to draw of the [mvmr_study()] with this seed, so
#'   that you can look at any one of them.
#' @return An [mvmr_data()], with the true effects in its attribute `truth`. If the design has
#'   invalid SNPs, the attribute `invalid` has their rows.
#' @family simulation
#' @export
#' @examples
#' design <- mvmr_design(mvmr_example(), beta = c(0.4, 0, 0.2))
#' mvmr_srivw(mvmr_simulate(design, seed = 1))
mvmr_simulate <- function(design, seed = NULL, replicate = 1) {
  call <- environment()
  check_design(design, call)
  check_number(replicate, "replicate", call, 1, max_reps, whole = TRUE)
  drawn <- unwrap_core(core_draw(design, resolve_seed(seed, call), replicate - 1), call)
  terms <- names(design$beta)
  exposures <- function(x) {
    matrix(x[, seq_along(terms)], nrow(x), dimnames = list(NULL, terms))
  }
  data <- design$data
  if (is.null(data)) {
    correlation <- exposures(drawn$correlation[seq_along(terms), , drop = FALSE])
    rownames(correlation) <- terms
    data <- new_mvmr_data(
      exposures(drawn$effects), exposures(drawn$ses), NULL, drawn$ses[, length(terms) + 1L],
      correlation, paste0("snp", drawn$snps), "outcome", "estimated"
    )
  } else if (!is.null(design$selected_at)) {
    data <- take_snps(data, drawn$snps)
    data$dropped <- new_dropped()
  }
  data$beta_exposure[] <- drawn$effects[, seq_along(terms)]
  data$beta_outcome <- drawn$effects[, length(terms) + 1L]
  if (!is.null(design$selected_at)) data$selection <- new_selection(data, design$selected_at)
  snps <- if (length(drawn$snps) > 0L) drawn$snps else seq_len(nrow(data))
  structure(
    data,
    truth = design$beta, invalid = if (!is.null(design$invalid)) which(snps %in% drawn$invalid)
  )
}
