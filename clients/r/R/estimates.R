#' A fit's estimates
#'
#' Coefficients are log hazard ratios for one unit of each covariate. They are named `risk:term`, or with several
#' classes `class1:risk:term`. The term `(frailty)` compares a class with class 1, for a person with average covariates.
#' Where the fit has a shape term for a covariate, its coefficient is only an average: see `fit$shapes`.
#'
#' @param object A fit.
#' @param parm The coefficients, by name or number. All by default.
#' @param level The confidence level. With imputations it must be 0.95.
#' @param ... Not used.
#' @return As for other models. `nobs()` counts people, not rows.
#' @name hicr-estimates
NULL

#' @rdname hicr-estimates
#' @importFrom stats coef
#' @export
coef.hicr <- function(object, ...) {
  table <- estimates(object)
  stats::setNames(table$beta_per_unit, row.names(table))
}

#' @rdname hicr-estimates
#' @importFrom stats vcov
#' @export
vcov.hicr <- function(object, ...) {
  is_free <- is_estimated(object$coefficients)
  covariance <- as.matrix(parse_csv(object$files$covariance.csv, kept = -(1:3)))[is_free, is_free, drop = FALSE]
  dimnames(covariance) <- rep(list(names(coef(object))), 2)
  covariance
}

#' @rdname hicr-estimates
#' @importFrom stats confint
#' @export
confint.hicr <- function(object, parm, level = 0.95, ...) {
  intervals <- stats::confint.default(object, level = level)
  if (!is.null(object$result$data$imputations)) {
    if (level != 0.95) {
      refuse("With imputations, intervals follow Rubin's rules, and only `level = 0.95` is computed.")
    }
    intervals[] <- log(as.matrix(estimates(object)[c("low", "high")]))
  }
  if (missing(parm)) intervals else intervals[parm, , drop = FALSE]
}

#' @rdname hicr-estimates
#' @importFrom stats logLik
#' @export
logLik.hicr <- function(object, ...) {
  best <- object$result$best
  structure(best$log_likelihood, df = best$parameters, nobs = nobs(object), class = "logLik")
}

#' @rdname hicr-estimates
#' @importFrom stats nobs
#' @export
nobs.hicr <- function(object, ...) {
  data <- object$result$data
  c(data[["people"]], data$rows_used)[1]
}

# Class 1's frailty is fixed at 0, as is every frailty in some models.
is_estimated <- function(coefficients) {
  coefficients$term != "(frailty)" | coefficients$beta != 0
}

estimates <- function(fit) {
  table <- fit$coefficients[is_estimated(fit$coefficients), ]
  class <- if (fit$result$best$classes > 1) sprintf("class%d:", table$class) else ""
  row.names(table) <- sprintf("%s%s:%s", class, table$risk, table$term)
  table
}
