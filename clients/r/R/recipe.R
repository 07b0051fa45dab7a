# A recipe turns a data frame into the table that the program reads, in the same way for the fit and for new people.
# Its `roles` name the table's columns by what they are for.

# `design` holds the unevaluated `id`, `weights` and `frequency`, and `rows` are those that `subset` keeps.
new_recipe <- function(formula, data, design, rows, is_imputed) {
  sides <- split_formula(formula, data[setdiff(names(data), if (is_imputed) imputation_columns)])
  frame <- covariate_frame(sides$terms, data)
  factors <- Filter(is.factor, frame)
  contrasts <- Filter(Negate(is.null), lapply(factors, attr, "contrasts"))

  # Contrasts are for all of a factor's levels. Any other factor loses those that no row has.
  levels <- lapply(factors, function(column) levels(droplevels(column[rows])))
  levels[names(contrasts)] <- lapply(factors[names(contrasts)], levels)
  for (name in names(levels)[lengths(levels) < 2]) {
    refuse("`", name, "` has fewer than two levels in the rows used, so its effect cannot be estimated.")
  }

  list(
    env = environment(formula),
    response = formula[[2]],
    terms = attr(frame, "terms"),
    levels = levels,
    contrasts = contrasts,
    strata = sides$strata,
    design = Filter(Negate(is.null), design)
  )
}

imputation_columns <- c(".imp", ".id")

# A data frame with the attribute `roles`. `parts` are those wanted besides the covariates and strata.
build_table <- function(recipe, data, rows, parts, by = NULL) {
  frame <- covariate_frame(recipe$terms, data)[rows, , drop = FALSE]
  for (name in names(frame)) {
    frame[[name]] <- like_fitted(frame[[name]], recipe$levels[[name]], name)
  }
  columns <- covariate_columns(frame, recipe$terms, recipe$contrasts)
  roles <- list(covariates = names(columns), by = by)

  for (name in setdiff(by, names(columns))) {
    if (!name %in% names(data)) {
      refuse("`by` names '", name, "', which is neither a covariate nor a column of `data`.")
    }
    columns[[name]] <- as_column(data[[name]], name)[rows]
  }

  # The strata may also be a group. Any other column that has a covariate's name gets a suffix.
  others <- other_columns(recipe, data, parts)
  for (role in names(others)) {
    name <- others[[role]]$name
    if (role != "strata" || name %in% roles$covariates) {
      name <- utils::tail(make.unique(c(names(columns), name), sep = "_"), 1)
    }
    if (NROW(others[[role]]$values) != nrow(data)) {
      refuse("`", others[[role]]$name, "` does not have one value for each row of the data.")
    }
    columns[[name]] <- others[[role]]$values[rows]
    roles[[role]] <- name
  }

  as_table(columns, row.names(data)[rows], roles)
}

as_table <- function(columns, row_names, roles) {
  if (length(row_names) == 0) {
    refuse("There are no rows to use.")
  }
  for (name in names(columns)) {
    check_column(columns[[name]], name, row_names)
  }
  table <- list2DF(lapply(columns, without_attributes), nrow = length(row_names))
  structure(table, row.names = row_names, roles = roles)
}

# Such as those of I(), scale() and difftime().
without_attributes <- function(column) {
  if (is.factor(column)) factor(unname(column), levels(column), ordered = FALSE) else as.vector(unclass(column))
}

# The name and the values of each column that is no covariate, by its role.
other_columns <- function(recipe, data, parts) {
  others <- list()
  if (length(recipe$strata) > 0) {
    name <- paste(vapply(recipe$strata, deparse1, ""), collapse = ", ")
    others$strata <- list(name = name, values = strata_column(recipe$strata, data, recipe$env))
  }

  names <- outcome_names(recipe$response)
  if ("outcome" %in% parts) {
    outcome <- outcome_columns(recipe$response, data, recipe$env)
    for (role in names(outcome)) {
      others[[role]] <- list(name = names[[role]], values = outcome[[role]])
    }
  } else if ("entry" %in% parts) {
    others$entry <- list(name = names[["entry"]], values = eval(start_of(recipe), data, recipe$env))
  }

  for (role in intersect(names(recipe$design), parts)) {
    values <- eval(recipe$design[[role]], data, recipe$env)
    values <- if (role == "id") as_identifier(values) else as_column(values, role)
    others[[role]] <- list(name = deparse1(recipe$design[[role]]), values = values)
  }

  if ("imputation" %in% parts) {
    others$imputation <- list(name = ".imp", values = data$.imp)
    others$imputed_row <- list(name = ".id", values = as_identifier(data$.id))
  }
  others
}

as_identifier <- function(values) {
  if (is.numeric(values) && !is.object(values)) values else as.character(values)
}

# The expression for the start of each interval, or NULL if the formula has none.
start_of <- function(recipe) {
  if (is_call_to(recipe$response, "Surv")) {
    given <- match.call(survival::Surv, recipe$response)
    if (!is.null(given$time2) && !is.null(given$event)) given$time
  }
}

# The table of other people than the fit's. What they lack of the design is left out, and never taken from elsewhere.
new_table <- function(fit, newdata, with_outcome) {
  if (!is.data.frame(newdata)) {
    refuse("`newdata` must be a data frame.")
  }
  recipe <- fit$recipe
  is_given <- function(expression) !is.null(expression) && any(all.vars(expression) %in% names(newdata))

  expressions <- c(recipe$terms, recipe$strata, if (with_outcome) recipe$response)
  needed <- unlist(lapply(expressions, all.vars))
  for (name in setdiff(intersect(needed, fit$variables), names(newdata))) {
    refuse("`newdata` lacks the column '", name, "', which the model was fitted with.")
  }

  design <- names(Filter(is_given, recipe$design))
  of_paths <- c(intersect(design, "id"), if (is_given(start_of(recipe))) "entry")
  parts <- if (with_outcome) c("outcome", design) else of_paths
  build_table(recipe, newdata, seq_len(nrow(newdata)), parts)
}
