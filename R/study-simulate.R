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
  outcome <- length(terms) + 1L
  snps <- if (length(drawn$snps) > 0L) drawn$snps else seq_len(nrow(drawn$effects))
  exposures <- function(x) name_columns(x[, -outcome, drop = FALSE], terms)
  model <- design$data
  if (is.null(model)) {
    correlation <- exposures(drawn$correlation[-outcome, , drop = FALSE])
    rownames(correlation) <- terms
    model <- list(error_cor = correlation, outcome = "outcome", error_cor_source = "estimated")
  }
  data <- new_mvmr_data(
    exposures(drawn$effects), exposures(drawn$ses), drawn$effects[, outcome], drawn$ses[, outcome],
    model$error_cor, if (is.null(design$data)) paste0("snp", snps) else model$snp[snps],
    model$outcome, model$error_cor_source,
    new_record(if (is.null(design$data)) "another sample" else "none", "independent")
  )
  if (!is.null(design$selected_at)) data <- add_threshold(data, design$selected_at)
  structure(
    data,
    truth = design$beta, invalid = if (!is.null(design$invalid)) which(snps %in% drawn$invalid)
  )
}
