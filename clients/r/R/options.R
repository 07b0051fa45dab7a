# R's arguments as the program's options.

# `values` is named by R's arguments. NULL and FALSE give nothing, and TRUE a bare option.
as_options <- function(values) {
  unlist(Map(as_option, names(values), values), use.names = FALSE)
}

as_option <- function(name, value) {
  if (is.null(value) || isFALSE(value)) {
    return(character())
  }
  if (!is.atomic(value) || length(value) == 0 || anyNA(value)) {
    refuse("`", name, "` must be a vector with at least one value, and no NA.")
  }

  option <- paste0("--", chartr("_", "-", name))
  if (isTRUE(value)) {
    return(option)
  }
  words <- if (is.numeric(value)) exact_digits(value) else as.character(value)
  paste0(option, "=", paste(words, collapse = ","))
}

# For an option that lists names or values of the table, which may hold commas.
as_items <- function(items) {
  if (length(items) > 0) quoted(items)
}

# c(age = "Age") as the program takes it.
label_items <- function(labels) {
  if (length(labels) == 0) {
    return(NULL)
  }
  if (is.null(names(labels)) || !all(nzchar(names(labels)))) {
    refuse("`labels` must have names, as in c(age = \"Age at diagnosis\").")
  }
  quoted(paste0(names(labels), "=", unlist(labels)))
}

# The options that make the program read a table just as R holds it.
reading_options <- function(table) {
  settings <- level_settings(table)

  # A level such as "NA" is no missing value, since those are written as empty cells.
  looks_missing <- grepl("=(NA|NaN|NULL|#N/A|#NULL!|[.][a-z]?)$", settings, ignore.case = TRUE)
  list(decimal = "point", not_missing = as_items(settings[looks_missing]))
}

# The levels that occur in each factor, in their order, as column=level.
level_settings <- function(table) {
  factors <- Filter(is.factor, table)
  settings <- Map(function(name, column) sprintf("%s=%s", name, levels(droplevels(column))), names(factors), factors)
  as.character(unlist(settings, use.names = FALSE))
}

# The options that say what each column of a fit's table is for.
role_options <- function(table, roles) {
  event <- table[[roles$event]]
  censored <- levels(event)[1]
  factors <- table[unique(c(roles$covariates, roles$strata, roles$by))]
  list(
    time = roles$time,
    event = roles$event,
    entry = roles$entry,
    id = roles$id,
    strata = roles$strata,
    weights = roles$weights,
    frequency = roles$frequency,
    imputation = roles$imputation,
    censored = if (censored %in% event) quoted(censored) else "none",
    covariates = if (length(roles$covariates) > 0) quoted(roles$covariates) else "none",
    by = as_items(roles$by),
    categorical = as_items(names(Filter(is.factor, factors))),
    levels = as_items(level_settings(cbind(table[roles$event], factors)))
  )
}
