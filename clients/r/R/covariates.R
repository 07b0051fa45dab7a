# The right side of a formula.

unsupported_terms <- c("offset", "cluster", "tt", "frailty", "pspline", "ridge")

# The terms of the covariates, and the expressions inside strata().
split_formula <- function(formula, data) {
  terms <- stats::terms(formula, data = data)
  for (variable in as.list(attr(terms, "variables"))[-1]) {
    if (is_call_to(variable, unsupported_terms)) {
      refuse("`formula` has ", deparse1(variable), ", which hicr does not support.")
    }
  }

  labels <- attr(terms, "term.labels")
  has_strata <- grepl("(^|:)strata\\(", labels)
  strata <- lapply(labels[has_strata], str2lang)
  if (!all(vapply(strata, is_call_to, TRUE, "strata"))) {
    refuse("strata() cannot be part of an interaction. All strata share their hazard ratios.")
  }
  inside <- do.call(c, lapply(strata, function(call) as.list(call)[-1]))
  if (any(nzchar(names(inside)))) {
    refuse("strata() takes only variables here, without names or options.")
  }

  covariates <- stats::reformulate(c("1", labels[!has_strata]), env = environment(formula))
  list(terms = stats::terms(covariates), strata = inside)
}

# The variables that the terms use. Its own terms remember what ns() or scale() learnt from the data.
covariate_frame <- function(terms, data) {
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass)
  for (name in names(frame)) {
    frame[[name]] <- as_column(frame[[name]], name)
  }
  frame
}

# A plain variable is one column, so that the program knows a factor as one. Interactions, splines and factors with
# contrasts of their own are R's model matrix.
covariate_columns <- function(frame, terms, contrasts) {
  labels <- attr(terms, "term.labels")
  names <- gsub("`", "", labels, fixed = TRUE)
  variables <- lapply(seq_along(labels), function(term) which(attr(terms, "factors")[, term] > 0))
  is_plain <- vapply(variables, is_plain_variable, TRUE, frame, contrasts)
  matrix <- if (!all(is_plain)) treatment_matrix(frame, terms, contrasts)

  columns <- list()
  for (term in seq_along(labels)) {
    if (is_plain[term]) {
      columns <- c(columns, stats::setNames(list(frame[[variables[[term]]]]), names[term]))
    } else {
      columns <- c(columns, as.data.frame(matrix[, attr(matrix, "assign") == term, drop = FALSE]))
    }
  }
  columns
}

is_plain_variable <- function(places, frame, contrasts) {
  length(places) == 1 && NCOL(frame[[places]]) == 1 && is.null(contrasts[[names(frame)[places]]])
}

# Ordered factors too are compared with their first level, whatever options("contrasts") says.
treatment_matrix <- function(frame, terms, contrasts) {
  coding <- lapply(Filter(is.factor, frame), function(column) "contr.treatment")
  coding[names(contrasts)] <- contrasts
  attr(frame, "terms") <- terms
  matrix <- stats::model.matrix(terms, frame, contrasts.arg = if (length(coding) > 0) coding)
  colnames(matrix) <- gsub("`", "", colnames(matrix), fixed = TRUE)
  matrix
}

# A stratum for each combination that occurs.
strata_column <- function(expressions, data, env) {
  parts <- lapply(expressions, function(part) as.factor(as_column(eval(part, data, env), deparse1(part))))
  interaction(parts, sep = ", ", lex.order = TRUE, drop = TRUE)
}
