#' Design a simulation from individual-level data
#'
#' The design of Wu, Kang and Ye's section S4.3, which imitates a whole study. Each draw simulates
#' three samples of people. The first selects the instruments. The second gives their effects on
#' the exposures, and the error correlation, from the SNPs whose selection p-values are all at least
#' 0.5. The third gives their effects on the outcome. All effects come from simple regressions.
#'
#' SNPs are independent, with allele frequency one half. Each exposure is the sum of its genetic
#' part, a confounder with variance `0.6 * (1 - heritability)` and its own noise with variance
#' `0.4 * (1 - heritability)`. The outcome has the exposures' effects, the same confounder and its
#' own noise. The SNPs' effects are drawn once, independently for each exposure.
#'
#' @param beta `<double>` The true effect of each exposure; up to 10. Names name the exposures.
#' @param n `<integer>` The number of people in each sample, from 100 to a million.
#' @param snps `<integer>` The number of SNPs, up to a million.
#' @param causal `<integer>` How many of them affect the exposures.
#' @param heritability `<number>` The share of each exposure's variance that they explain.
#' @param p_threshold `<number>` A SNP is an instrument when its least selection p-value is under
#'   this.
#' @param seed `<integer | NULL>` Fixes the SNPs' effects, leaving R's random state alone. With
#'   `NULL`, they follow [set.seed()].
#' @return An `mvmr_design`, whose `gamma` holds the SNPs' effects.
#' @family simulation
#' @export
#' @examples
#' design <- mvmr_design_individual(seed = 1)
#' design
#' mvmr_simulate(design, seed = 1)
mvmr_design_individual <- function(beta = c(1, -0.5, 0.5), n = 10000, snps = 2000,
                                   causal = ceiling(snps / 2), heritability = 0.1,
                                   p_threshold = 0.01 / length(beta), seed = NULL) {
  call <- environment()
  terms <- if (is.null(names(beta))) paste0("X", seq_along(beta)) else names(beta)
  if (!length(beta) %in% 1:10 || anyDuplicated(terms) || !all(nzchar(terms))) {
    abort_argument(beta, "beta", "1 to 10 numbers, with distinct names if any", call)
  }
  beta <- per_exposure(beta, terms, "beta", call)
  check_number(n, "n", call, 100, 1e6, whole = TRUE)
  check_number(snps, "snps", call, 1, 1e6, whole = TRUE)
  check_number(causal, "causal", call, 1, snps, whole = TRUE)
  check_level(heritability, "heritability", call)
  check_level(p_threshold, "p_threshold", call)
  draws <- core_normals(causal * length(beta), resolve_seed(seed, call))
  new_design(
    beta = beta, n = n, snps = snps, heritability = heritability, p_threshold = p_threshold,
    gamma = matrix(draws * sqrt(2 * heritability / causal), causal, dimnames = list(NULL, terms)),
    selected_t = -stats::qt(p_threshold / 2, n - 2), null_t = -stats::qt(0.25, n - 2)
  )
}
