#' Tidy summaries of a fit
#'
#' `tidy()` gives a row for each coefficient, `glance()` one row for the model, and `augment()` adds each person's class
#' to the data. See [hicr_classes()] for what classes may be used for.
#'
#' @param x A fit.
#' @param conf.int Whether to add intervals.
#' @param conf.level Their level.
#' @param exponentiate Whether to give hazard ratios in place of their logarithms. `std.error` stays on the log scale.
#' @param data A data frame with covariates and outcomes. By default it is the columns that the fit used, of the first
#'   imputation if there are any.
#' @param ... Not used.
#' @return A data frame. In `tidy()`, `incomplete` marks a coefficient that is only an average, because its effect is
#'   curved, fades or depends on another.
#' @export
tidy.hicr <- function(x, conf.int = TRUE, conf.level = 0.95, exponentiate = FALSE, ...) { # nolint: object_name_linter.
  table <- estimates(x)
  scale <- if (exponentiate) exp else identity
  tidied <- data.frame(table[c("class", "risk", "term")], row.names = NULL)
  tidied$estimate <- scale(table$beta_per_unit)
  tidied[["std.error"]] <- table$se_per_unit
  if (conf.int) {
    intervals <- unname(scale(confint(x, level = conf.level)))
    tidied[["conf.low"]] <- intervals[, 1]
    tidied[["conf.high"]] <- intervals[, 2]
  }
  tidied$incomplete <- table$incomplete
  tidied
}

#' @rdname tidy.hicr
#' @export
glance.hicr <- function(x, ...) {
  best <- x$result$best
  verdict <- x$result$verdict
  data.frame(
    best[c("model", "classes", "knots", "baseline", "psi")],
    logLik = best$log_likelihood,
    AIC = best$aic,
    BIC = best$bic,
    df = best$parameters,
    entropy = best$entropy,
    verdict = c(verdict$classes, NA_character_)[1],
    lead = c(verdict$lead, NA_real_)[1],
    nobs = nobs(x),
    nevent = sum(x$result$data$events)
  )
}

#' @rdname tidy.hicr
#' @export
augment.hicr <- function(x, data = NULL, ...) {
  check_no_dots(...)
  classes <- hicr_classes(x, data)
  if (is.null(data)) {
    is_shown <- if (is.null(x$table[[".imp"]])) TRUE else x$table[[".imp"]] == 1
    table <- x$table[is_shown, , drop = FALSE]
    data <- structure(table, roles = NULL)
    classes$row <- match(classes$row, x$rows[is_shown])
  } else {
    table <- new_table(x$recipe, data, with_outcome = TRUE)
  }

  # A person with several intervals has their class on each.
  id_column <- x$result$data[["id_column"]]
  people <- if (!is.null(id_column) && id_column %in% names(table)) table[[id_column]] else seq_len(nrow(table))
  added <- classes[match(people, people[classes$row], incomparables = NA), -1]
  data[paste0(".", names(added))] <- added
  data
}
