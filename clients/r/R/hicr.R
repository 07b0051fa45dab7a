#' Fit latent classes to competing risks
#'
#' Fits the latent class model to all risks at once, over a grid of classes and knots, and chooses one. It reports
#' hidden classes only if they beat the plainer explanations: an effect that is curved, fades or depends on another.
#'
#' Rows with a missing value are left out, and counted. Factors are compared with their first level, ordered ones too,
#' unless they have contrasts of their own. A column from haven is a factor if all its values have a label.
#'
#' A variable that depends on other rows, such as `I(age - mean(age))` or `d$age`, can be fitted but not applied to new
#' people. `scale()`, `poly()` and splines can.
#'
#' The work is done by [the hicr program][hicr_program], which reads the data from a temporary file that is removed
#' afterwards. Esc or Ctrl-C stops it. Its warnings have the class `hicr_warning` and a `code`, and its errors the class
#' `hicr_error`.
#'
#' @param formula `Surv(time, event)` or `Surv(start, stop, event)`, and the covariates and any `strata()`. With several
#'   risks, `event` is a factor whose first level is censoring and whose second is the risk of interest.
#' @param data A data frame, or the imputations of `mice::mice()`.
#' @param id Identifies people. With `Surv(start, stop, event)`, rows that share it are one person's intervals.
#' @param weights Sampling weights, which make the errors robust.
#' @param frequency How many people each row stands for.
#' @param subset The rows to use. Like `id`, `weights` and `frequency`, it is looked for in `data` first.
#' @param classes,knots The numbers of classes, and of intervals in the base hazards. By default they start as `1:4` and
#'   `c(1:4, 6, 8)`, and the grid widens while it gains.
#' @param model The models to try: `"latent-class"` by default, or `"frailty-classes"`, `"class-baselines"`,
#'   `"class-covariates"`, `"gaussian"`, `"gaussian-bound"`, `"gaussian-frailty"` and `"gamma-frailty"`.
#' @param baseline Where the knots go: `"even"`, `"quantile"`, or by default both.
#' @param shapes `"auto"` by default, `"none"`, or terms such as `c("curve(age)", "fade(sex)", "pair(age,sex)")`.
#' @param restarts Random starts for every model. By default 20, and one for models that are far behind.
#' @param seed The same data, arguments and seed give the same result. R's own seed plays no part.
#' @param criterion What picks the winner: `"psi"` by default, `"aic"` or `"bic"`.
#' @param optimizer `"gradient"` by default, or `"nelder-mead"`.
#' @param errors How error bars are probed: `"gradient"` by default, `"psi"` or `"none"`.
#' @param prior `"gaussian"` by default, or `"none"` for maximum likelihood.
#' @param ties For the Cox regression that is shown for comparison: `"efron"` by default, or `"breslow"`.
#' @param primary The risk of interest, if it is not the first.
#' @param from With delayed entry, the time before which nobody counts as at risk.
#' @param censoring_as_risk Whether to test censoring as one more risk.
#' @param by Names of columns to draw curves by. By default it is the covariate with the strongest effect.
#' @param tau The ties between the risks that [hicr_sensitivity()] assumes, as Kendall's tau.
#' @param labels The report's words for risks, columns and levels, such as
#'   `c(pcm = "progression", age = "Age", "sex=F" = "women")`.
#' @param time_unit What the times are counted in, such as `"months"`.
#' @param dir A folder for the results and the finished work. After an interruption, or with a wider grid, the same call
#'   goes on from there. By default nothing is kept on disk.
#' @param overwrite Whether to discard another analysis that is in `dir`.
#' @param server The address of a pool to run on. The token is taken from the environment variable `HICR_TOKEN`.
#' @param ca The pool's file ca.crt, if `HICR_CA` does not name it.
#' @param threads How many cores to use; all by default. It never changes a result.
#' @param quiet Whether to hide progress and notes. Warnings are given regardless.
#'
#' @return An object of class `hicr`, which can be saved with [saveRDS()]. Like a model frame, it holds the columns that
#'   were used. Its data frames are `coefficients`, `grid`, `shaped`, `shapes`, `curves` and `classical` (Cox and
#'   Fine-Gray), and `result` is all of the program's result.json.
#' @seealso [predict.hicr()], [plot.hicr()], [tidy.hicr()], [hicr_report()], [hicr_classes()], [hicr_bootstrap()]
#' @references van Baardewijk, Garmo, Van Hemelrijck, Holmberg and Coolen (2013). Generic solution of the
#'   heterogeneity-induced competing risk problem in survival analysis.
#' @examplesIf !inherits(try(hicr_program(), silent = TRUE), "try-error")
#' cohort <- hicr_simulate("table1-b", rows = 500)
#' fit <- hicr(Surv(time, event) ~ z1, cohort, classes = 1:2, knots = 0)
#' fit
#' predict(fit, data.frame(z1 = 1), times = 10, intervals = FALSE)
#' @export
hicr <- function(formula, data, id, weights, frequency, subset,
                 classes = NULL, knots = NULL, model = NULL, baseline = NULL, shapes = NULL, restarts = NULL, seed = 1,
                 criterion = NULL, optimizer = NULL, errors = NULL, prior = NULL, ties = NULL,
                 primary = NULL, from = NULL, censoring_as_risk = FALSE,
                 by = NULL, tau = NULL, labels = NULL, time_unit = NULL,
                 dir = NULL, overwrite = FALSE, server = NULL, ca = NULL, threads = NULL, quiet = FALSE) {
  call <- match.call()
  if (!inherits(formula, "formula") || length(formula) != 3) {
    refuse("`formula` must be like Surv(time, event) ~ age + sex.")
  }

  design <- list(id = call[["id"]], weights = call[["weights"]], frequency = call[["frequency"]])
  variables <- unlist(lapply(c(formula, design, call[["subset"]]), all.vars))
  data <- with_outside_columns(as_cohort(if (!missing(data)) data), variables, environment(formula))
  data <- plain_columns(data, names(data))
  rows <- chosen_rows(eval(call[["subset"]], data, environment(formula)), data)
  recipe <- new_recipe(formula, data, design, rows)
  parts <- c("outcome", names(design), if (!is.null(attr(data, "imputations"))) "imputation")
  table <- build_table(recipe, data, rows, parts, by)

  presentation <- list(by = by, tau = tau, labels = labels, time_unit = time_unit)
  search <- list(
    classes = classes, knots = knots, model = model, baseline = baseline, shapes = shapes, restarts = restarts,
    seed = seed, criterion = criterion, optimizer = optimizer, errors = errors, prior = prior, ties = ties,
    primary = primary, from = from, censoring_as_risk = censoring_as_risk
  )
  options <- c(
    role_options(table, attr(table, "roles")),
    search,
    list(tau = tau, label = label_items(labels), time_unit = time_unit, call = call_text(call)),
    list(overwrite = overwrite, server = server, ca = ca, threads = threads)
  )

  fit <- with_folder(dir, function(folder) {
    printed <- run_on_table("fit", table, c(options, out = folder), quiet)
    read_fit(folder, printed)
  })
  context <- list(
    call = call, recipe = recipe, table = table, rows = rows, parts = parts,
    presentation = presentation, dir = if (!is.null(dir)) normalizePath(dir)
  )
  structure(c(fit, context), class = "hicr")
}

# For the report. With do.call(), a call holds people's data themselves, which must stay out of it.
call_text <- function(call) {
  for (name in intersect(names(call), c("data", "id", "weights", "frequency", "subset"))) {
    call[name] <- list(without_values(call[[name]]))
  }
  call[[1]] <- quote(hicr)

  # Where the work ran changes no result, and may be private.
  call[names(call) %in% c("dir", "overwrite", "server", "ca", "threads", "quiet")] <- NULL
  paste(trimws(deparse(call, width.cutoff = 100)), collapse = " ")
}

# Whatever a person types is a name, a call or a single value.
without_values <- function(expression) {
  if (is.call(expression)) {
    return(as.call(lapply(as.list(expression), without_values)))
  }
  if (is.list(expression) || length(expression) > 1) quote(...) else expression
}

# Runs a command whose last argument is a table.
run_on_table <- function(command, table, options, quiet, row_names = row.names(table)) {
  with_csv(table, function(path) {
    run_program(c(command, path, as_options(c(reading_options(table), options))), quiet, row_names)
  })
}
