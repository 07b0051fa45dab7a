# A recipe turns a data frame into the table that the program reads, in the same way for the fit and for new people.

# `design` holds the unevaluated `id`, `weights` and `frequency`, and `rows` are those that `subset` keeps.
new_recipe <- function(formula, data, design, rows) {
  design <- Filter(function(expression) !is.null(eval(expression, data, environment(formula))), design)
  of_design <- c(unlist(lapply(design, all.vars)), imputation_columns)
  env <- with_constants(environment(formula), setdiff(c(all.vars(formula), of_design), names(data)))

  # A dot takes no column that has another role.
  of_strata <- unlist(lapply(split_formula(formula, data, env)$strata, all.vars))
  sides <- split_formula(formula, data[setdiff(names(data), c(of_design, of_strata))], env)
  used <- intersect(c(all.vars(formula[[2]]), all.vars(sides$terms), of_strata), names(data))
  Map(without_labels, data[used], used)

  frame <- covariate_frame(sides$terms, data)
  recipe <- list(
    env = env,
    outcome = outcome_expressions(formula[[2]]),
    terms = attr(frame, "terms"),
    strata = sides$strata,
    design = design,
    columns = union(used, intersect(of_design, names(data))),
    units = lapply(Filter(function(column) inherits(column, "difftime"), data[used]), units)
  )
  recipe <- c(recipe, factor_coding(frame, rows))

  event <- eval(recipe$outcome$event, data, env)
  recipe$censored_code <- censored_code(event)
  check_event_levels(event, outcome_values(recipe, data)$event)

  expressions <- c(covariate_expressions(recipe), recipe$outcome, design)
  recipe$not_row_wise <- Filter(function(expression) !is_row_wise(expression, data, env), expressions)
  recipe
}

# Contrasts are for all of a factor's levels. Any other factor loses those that no row has.
factor_coding <- function(frame, rows) {
  factors <- Filter(is.factor, frame)
  contrasts <- Filter(Negate(is.null), lapply(factors, attr, "contrasts"))
  levels <- lapply(factors, function(column) levels(droplevels(column[rows])))
  levels[names(contrasts)] <- lapply(factors[names(contrasts)], levels)
  for (name in names(levels)[lengths(levels) < 2]) {
    refuse("`", name, "` has fewer than two levels in the rows used, so its effect cannot be estimated.")
  }
  list(levels = levels, contrasts = contrasts)
}

covariate_expressions <- function(recipe) {
  c(as.list(attr(recipe$terms, "predvars"))[-1], recipe$strata)
}

# The table of other people than the fit's. What they lack of the design is left out, and never taken from elsewhere.
new_table <- function(recipe, newdata, with_outcome) {
  if (!is.data.frame(newdata)) {
    refuse("`newdata` must be a data frame.")
  }
  lacking <- function(expression) setdiff(intersect(all.vars(expression), recipe$columns), names(newdata))
  is_fixed <- function(expression) any(vapply(recipe$not_row_wise, identical, TRUE, expression))

  for (expression in c(covariate_expressions(recipe), if (with_outcome) recipe$outcome)) {
    if (is_fixed(expression)) {
      refuse(
        "`", deparse1(expression), "` depends on more than a person's own row, so it would mean something else in ",
        "`newdata`. Make it a column of the data, and fit again."
      )
    }
    for (name in lacking(expression)) {
      refuse("`newdata` lacks the column '", name, "', which the model was fitted with.")
    }
  }

  optional <- c(recipe$design, recipe$outcome[names(recipe$outcome) == "entry"])
  given <- names(Filter(function(expression) !is_fixed(expression) && length(lacking(expression)) == 0, optional))
  parts <- if (with_outcome) c("outcome", given) else intersect(given, c("id", "entry"))
  build_table(recipe, newdata, seq_len(nrow(newdata)), parts)
}
