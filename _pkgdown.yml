template:
  bootstrap: 5

reference:
  - title: Bring in harmonised data
    contents: [mvmr_data, as_mvmr_data, mvmr_read, mvmr_example]
  - title: Start from GWAS files
    contents: [mvmr_prepare, starts_with("gwas_")]
  - title: Estimate effects
    contents: [mvmr_srivw, has_concept("estimators")]
  - title: Report a fit
    contents: [mvmr_fit, summary.mvmr_fit, confint.mvmr_fit, tidy.mvmr_fit, plot.mvmr_fit]
  - title: Check instruments and assumptions
    contents: [mvmr_strength, has_concept("diagnostics")]
  - title: Compare methods and screen traits
    contents: [mvmr_method, mvmr_compare, plot.mvmr_comparison, mvmr_screen, plot.mvmr_screen]
  - title: Simulate
    contents: [has_concept("simulation"), plot.mvmr_study]
  - title: Program with srivw
    contents: [srivw-conditions]

articles:
  - title: Using srivw
    navbar: ~
    contents: [srivw, data, gwas, screens, migration]
  - title: Methods and evidence
    navbar: Methods and evidence
    contents: [methods, paper-simulations, hdl-subfractions, performance]
  - title: Development
    navbar: Development
    contents: [architecture]
