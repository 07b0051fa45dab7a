has_program <- !inherits(try(hicr_program(), silent = TRUE), "try-error")

needs_program <- function() {
  testthat::skip_if_not(has_program, "The hicr program is not installed.")
}

# Two risks with constant hazards. The levels are in no alphabet's order, and "NA" is North America.
make_cohort <- function(n = 300) {
  set.seed(1)
  cohort <- data.frame(
    age = rnorm(n, 60, 10),
    creat = exp(rnorm(n) / 3),
    region = factor(sample(c("south", "NA", "east"), n, replace = TRUE), c("south", "NA", "east", "unused")),
    centre = sample(c("b", "a"), n, replace = TRUE),
    row.names = paste0("person", seq_len(n))
  )
  times <- cbind(runif(n, 0, 3), rexp(n, exp((cohort$age - 60) / 20)), rexp(n, cohort$creat))
  cohort$years <- apply(times, 1, min)
  cohort$status <- factor(apply(times, 1, which.min), 1:3, c("alive", "relapse", "death"))
  cohort
}

cohort <- make_cohort()

# One class with a constant hazard and no prior is Poisson regression, which R can fit by itself.
fit_exponential <- function(..., quiet = TRUE) {
  call <- match.call()
  call[[1]] <- hicr
  settings <- list(classes = 1, knots = 0, baseline = "even", shapes = "none", prior = "none", quiet = quiet)
  call[names(settings)] <- settings
  eval(call, parent.frame())
}

fit_poisson <- function(right_side, data, risk = "relapse") {
  formula <- update(right_side, is_event ~ . + offset(log(years)))
  data$is_event <- data$status == risk
  glm(formula, poisson, data, control = list(epsilon = 1e-12))
}

# The table that the program would be given.
table_of <- function(formula, data, design = list()) {
  build_table(recipe_of(formula, data, design), data, seq_len(nrow(data)), c("outcome", names(design)))
}

recipe_of <- function(formula, data, design = list()) {
  data <- plain_columns(with_outside_columns(data, all.vars(formula), environment(formula)), names(data))
  new_recipe(formula, data, design, seq_len(nrow(data)))
}

temporary_files <- function() {
  list.files(tempdir(), "^hicr-")
}
