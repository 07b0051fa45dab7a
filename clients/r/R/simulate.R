#' Simulate a cohort
#'
#' @param design The paper's `"table1-a"`, `"table1-b"`, `"table1-c"` or `"three-classes"`, another of the program's
#'   designs such as `"intervals"` or `"strata"`, or the path of a JSON file that describes one.
#' @param rows How many people. By default it is the design's own number.
#' @param seed The same seed gives the same cohort. R's own seed plays no part.
#' @param with_class Whether to add each person's true class.
#' @param separation For `"three-classes"`, how far apart they are.
#' @return A data frame with `time`, the covariates `z1`, `z2` and so on, and the factor `event`, whose first level 0 is
#'   censoring.
#' @export
hicr_simulate <- function(design = "table1-b", rows = NULL, seed = 1, with_class = FALSE, separation = NULL) {
  options <- list(design = design, rows = rows, seed = seed, with_class = with_class, separation = separation)
  printed <- run_program(c("simulate", as_options(options)), quiet = FALSE)

  cohort <- parse_csv(printed)
  cohort$event <- factor(cohort$event, levels = 0:max(cohort$event))
  cohort
}
