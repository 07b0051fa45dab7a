# The right side of a formula.

unsupported_terms <- c("offset", "cluster", "tt", "frailty", "pspline", "ridge")

# The terms of the covariates, and the expressions inside strata(). A dot stands for the columns of `data`.
split_formula <- function(formula, data, env) {
  terms <- stats::terms(formula, data = data)
  variables <- as.list(attr(terms, "variables"))[-1]
  for (variable in Filter(function(variable) is_call_to(variable, unsupported_terms), variables)) {
    refuse("`formula` has ", deparse1(variable), ", which hicr does not support.")
  }

  # The terms are put together from their variables, because their labels have lost any parentheses.
  right_side <- 1
  strata <- list()
  for (term in seq_along(attr(terms, "term.labels"))) {
    used <- variables[attr(terms, "factors")[, term] > 0]
    if (any(vapply(used, is_call_to, TRUE, "strata"))) {
      strata <- c(strata, inside_strata(used))
    } else {
      right_side <- call("+", right_side, Reduce(function(left, right) call(":", left, right), used))
    }
  }
  list(terms = stats::terms(stats::as.formula(call("~", right_side), env)), strata = strata)
}

inside_strata <- function(variables) {
  if (length(variables) > 1) {
    refuse("strata() cannot be part of an interaction. All strata share their hazard ratios.")
  }
  inside <- as.list(variables[[1]])[-1]
  if (any(nzchar(names(inside)))) {
    refuse("strata() takes only variables here, without names or options.")
  }
  inside
}

is_call_to <- function(expression, names) {
  is.call(expression) && sub("^.*::", "", deparse1(expression[[1]])) %in% names
}

# The variables that the terms use. Its own terms remember what ns() or scale() learnt from the data.
covariate_frame <- function(terms, data) {
  frame <- stats::model.frame(terms, data, na.action = stats::na.pass)
  for (name in names(frame)) {
    frame[[name]] <- as_column(one_for_each_row(frame[[name]], name, data), name)
  }
  frame
}

one_for_each_row <- function(values, name, data) {
  if (NROW(values) != nrow(data)) {
    refuse("`", name, "` does not have one value for each row of the data. Name a column of the data in its place.")
  }
  values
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
