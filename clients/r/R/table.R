# The table that the program reads: a data frame of plain columns, whose attribute `roles` says what each is for.

# `parts` are the roles that are wanted besides the covariates and strata.
build_table <- function(recipe, data, rows, parts, by = NULL) {
  data <- plain_columns(data, c(recipe$columns, by), recipe$units)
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

  # The strata may also be a group. Any other column whose name is taken gets a suffix.
  others <- c(follow_up_columns(recipe, data, parts), design_columns(recipe, data, parts))
  for (role in names(others)) {
    name <- others[[role]]$name
    values <- one_for_each_row(others[[role]]$values, name, data)
    if (role != "strata" || name %in% roles$covariates) {
      name <- utils::tail(make.unique(c(names(columns), name), sep = "_"), 1)
    }
    columns[[name]] <- values[rows]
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

# This and the next give the name and the values of each column, by its role.
follow_up_columns <- function(recipe, data, parts) {
  values <- list()
  if ("outcome" %in% parts) {
    values <- outcome_values(recipe, data)
  } else if ("entry" %in% parts) {
    values$entry <- as_time(eval(recipe$outcome$entry, data, recipe$env), outcome_name(recipe, "entry"))
  }
  Map(function(own, role) list(name = outcome_name(recipe, role), values = own), values, names(values))
}

design_columns <- function(recipe, data, parts) {
  columns <- list()
  if (length(recipe$strata) > 0) {
    name <- paste(vapply(recipe$strata, deparse1, ""), collapse = ", ")
    columns$strata <- list(name = name, values = strata_column(recipe$strata, data, recipe$env))
  }

  for (role in intersect(names(recipe$design), parts)) {
    expression <- recipe$design[[role]]
    values <- eval(expression, data, recipe$env)
    values <- if (role == "id") as_identifier(values) else as_column(values, role)
    columns[[role]] <- list(name = if (is.name(expression)) as.character(expression) else role, values = values)
  }

  if ("imputation" %in% parts) {
    columns$imputation <- list(name = ".imp", values = data$.imp)
    columns$imputed_row <- list(name = ".id", values = as_identifier(data$.id))
  }
  columns
}

as_identifier <- function(values) {
  if (is.numeric(values) && !is.object(values)) values else as.character(values)
}
