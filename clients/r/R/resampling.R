#' Add a bootstrap or a validation to a fit
#'
#' `hicr_bootstrap()` gives percentile intervals, and tests the number of classes against one fewer. Use it when a class
#' is small or the classes overlap. `hicr_validate()` scores the predictions by cross-validation or on another cohort,
#' beside those of Cox regression.
#'
#' Both give the fit back with the evidence added, so that `summary()` and [hicr_report()] show it. If the fit has a
#' `dir`, the work is kept there and resumes after an interruption.
#'
#' @param fit A fit.
#' @param resamples How many, for the intervals and again for the test.
#' @param times When to score the predictions. Leave it out with delayed entry or intervals.
#' @param folds How many parts the cohort is split into.
#' @param newdata Another cohort to score the model on, in place of cross-validation.
#' @inheritParams hicr
#' @return The fit, with a list in `$bootstrap`, `$validation` or `$validation_external`.
#' @examplesIf !inherits(try(hicr_program(), silent = TRUE), "try-error")
#' cohort <- hicr_simulate("table1-b", rows = 300)
#' fit <- hicr(Surv(time, event) ~ z1, cohort, classes = 2, knots = 0, shapes = "none")
#' fit <- hicr_validate(fit, times = 10, folds = 2)
#' fit$validation$scores$model$auc
#' @export
hicr_bootstrap <- function(fit, resamples = 199, server = NULL, ca = NULL, threads = NULL, quiet = FALSE) {
  options <- list(resamples = resamples, server = server, ca = ca, threads = threads)
  add_evidence(fit, "bootstrap", "bootstrap.json", options, quiet)
}

#' @rdname hicr_bootstrap
#' @export
hicr_validate <- function(fit, times = NULL, folds = 10, newdata = NULL,
                          server = NULL, ca = NULL, threads = NULL, quiet = FALSE) {
  check_fit(fit)
  options <- list(times = times, server = server, ca = ca, threads = threads)
  if (is.null(newdata)) {
    return(add_evidence(fit, "validate", "validation.json", c(options, folds = folds), quiet))
  }

  others <- new_table(fit$recipe, newdata, with_outcome = TRUE)
  with_csv(others, function(path) {
    add_evidence(fit, "validate", "validation-external.json", c(options, external = path), quiet, row.names(others))
  })
}

# The program has read the fit's own rows before, so with another cohort any fault that it finds is in that one's.
add_evidence <- function(fit, command, file, options, quiet, row_names = row.names(fit$table)) {
  check_fit(fit)
  name <- chartr("-", "_", sub(".json", "", file, fixed = TRUE))
  with_own_folder(fit, function(folder) {
    printed <- run_on_table(c(command, folder), fit$table, options, quiet, row_names)
    fit$files[file] <- read_files(folder, file)
    fit$evidence_printed[[name]] <- in_r_words(printed)
    fit[[name]] <- parse_json(fit$files[[file]])
    fit
  })
}
