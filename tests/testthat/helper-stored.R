# The jobs whose first chunks are in the fixtures' checkpoints. These calls must stay as they are.
stored_jobs <- list(
  study = function(checkpoint) {
    design <- mvmr_design(mvmr_example()[1:20, 1:2], c(0.4, 0), selected_at = 0.01)
    mvmr_study(design, c("srivw", "ivw"), reps = 300, seed = 1, checkpoint = checkpoint)
  },
  corrected = function(checkpoint) {
    data <- as_mvmr_data(mvmr_example(), selected_at = 0.9)[-1, ]
    mvmr_screen(data, list(c(3, 1), 1:2), winners_curse = TRUE, checkpoint = checkpoint)
  },
  declared = function(checkpoint) {
    mvmr_screen(
      as.data.frame(mvmr_example()), list(c(3, 1), 1:2), "CAD", "auto",
      error_cor = mvmr_example()$error_cor, selected_at = 0.9, checkpoint = checkpoint
    )
  }
)
