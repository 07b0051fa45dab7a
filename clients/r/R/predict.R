#' Predict survival and incidence
#'
#' Predictions come from covariates alone. The formula's transformations are applied to `newdata`. After a fit with
#' intervals, rows of `newdata` that share an `id` and have a start are one person's path.
#'
#' @param object A fit.
#' @param newdata A data frame. By default it is the rows of the fit, with any imputations one below the other.
#' @param times When to predict.
#' @param intervals Whether to add 95% intervals, which take most of the time.
#' @param threads How many cores to use.
#' @param ... Not used.
#' @return A data frame with a row for each person, risk and time. `row` is the person's place in the data, and one with
#'   a missing value gets NA. `decontaminated_survival` is the survival if that risk were the only one, `crude_survival`
#'   is what Kaplan-Meier estimates, and `cumulative_incidence` is the chance of the event with the other risks present.
#' @importFrom stats predict
#' @export
predict.hicr <- function(object, newdata = NULL, times, intervals = TRUE, threads = NULL, ...) {
  check_no_dots(...)
  if (missing(times)) {
    refuse("`times` must say when to predict, such as times = c(5, 10).")
  }

  table <- if (is.null(newdata)) object$table else new_table(object$recipe, newdata, with_outcome = FALSE)
  options <- list(times = times, no_intervals = !intervals, threads = threads)
  printed <- with_copy(object, function(folder) run_on_table(c("predict", folder), table, options, quiet = FALSE))

  # The program may add the identifier as a last column, which `row` makes needless.
  predictions <- parse_csv(printed, kept = seq_len(if (intervals) 18 else 8))
  if (is.null(newdata)) {
    predictions$row <- object$rows[predictions$row]
  }
  predictions
}

#' Each person's class
#'
#' The probabilities use each person's outcome. They describe a cohort in hindsight: using them to predict that outcome,
#' or as a covariate in another survival model, is circular.
#'
#' @param fit A fit.
#' @param newdata A data frame with covariates and outcomes. By default it is the fit's own people.
#' @return A data frame with each person's first `row` in the data, their likeliest `class`, and the probabilities `p1`,
#'   `p2` and so on. Whoever has a missing value gets NA.
#' @export
hicr_classes <- function(fit, newdata = NULL) {
  check_fit(fit)
  columns <- seq_len(2 + fit$result$best$classes)
  if (is.null(newdata)) {
    classes <- parse_csv(fit$files$classes.csv, columns)
    classes$row <- fit$rows[classes$row]
    return(classes)
  }

  table <- new_table(fit$recipe, newdata, with_outcome = TRUE)
  printed <- with_copy(fit, function(folder) run_on_table(c("classify", folder), table, list(), quiet = FALSE))
  parse_csv(printed, columns)
}
