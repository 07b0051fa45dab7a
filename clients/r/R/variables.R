# Where a formula's variables come from, and whether it can be applied to other people.

imputation_columns <- c(".imp", ".id")

# Imputations are stacked, so that a spline's knots and a factor's levels are the same in all.
as_cohort <- function(data) {
  if (inherits(data, "mids")) {
    data <- mice::complete(data, "long")
    data$.imp <- as.integer(data$.imp)
    return(structure(data, imputations = max(data$.imp)))
  }
  if (!is.data.frame(data)) {
    refuse("`data` must be a data frame, or the result of mice().")
  }
  data
}

rows_of_one_imputation <- function(data) {
  nrow(data) / c(attr(data, "imputations"), 1)[1]
}

# A vector from outside with a value for each row becomes a column, so that new people must bring their own.
with_outside_columns <- function(data, names, env) {
  for (name in setdiff(names, names(data))) {
    value <- get0(name, env)
    if (is.atomic(value) && is.null(dim(value)) && length(value) == rows_of_one_imputation(data)) {
      data[[name]] <- rep(value, length.out = nrow(data))
    }
  }
  data
}

# An environment with a copy of each constant from outside, such as a cut-off, which may later change or be gone.
with_constants <- function(env, names) {
  values <- mget(names, env, ifnotfound = list(NULL), inherits = TRUE)
  list2env(Filter(function(value) is.atomic(value) && length(value) > 0, values), parent = env)
}

# Readies columns before any expression sees them: log() would take SPSS's missing codes for values, and weeks for days.
plain_columns <- function(data, names, units = list()) {
  for (name in intersect(names, names(data))) {
    column <- data[[name]]
    if (inherits(column, "haven_labelled")) {
      column[is_user_missing(column)] <- NA
    }
    if (inherits(column, "difftime") && !is.null(units[[name]])) {
      units(column) <- units[[name]]
    }
    data[[name]] <- column
  }
  data
}

# Whether each row's value comes from that row alone. It does not in age - mean(age), cut(age, 3) or d$age, which
# would therefore mean something else for new people. It is tried on some single rows and some parts of the data.
is_row_wise <- function(expression, data, env) {
  rows <- seq_len(nrow(data))
  data <- data[intersect(all.vars(expression), names(data))]
  values_in <- function(rows) comparable(suppressWarnings(eval(expression, data[rows, , drop = FALSE], env)))
  whole <- values_in(rows)

  singles <- unique(round(seq(1, nrow(data), length.out = 20)))
  for (part in c(as.list(singles), list(rows[rows <= nrow(data) / 2], rows[rows %% 3 == 0]))) {
    # What fails on a part, as relevel() may, will fail on new people too and so mislead nobody.
    values <- tryCatch(values_in(part), error = function(error) NULL)
    if (!is.null(values) && !isTRUE(all.equal(values, whole[part, , drop = FALSE], check.attributes = FALSE))) {
      return(FALSE)
    }
  }
  TRUE
}

# A matrix with a row for each value.
comparable <- function(values) {
  matrix(if (is.factor(values)) as.character(values) else unclass(values), nrow = NROW(values))
}

# The numbers of the rows that `subset` keeps. As in R's models, an NA keeps none.
chosen_rows <- function(subset, data) {
  if (is.null(subset)) {
    return(seq_len(nrow(data)))
  }
  if (is.logical(subset) && length(subset) == nrow(data)) {
    return(which(subset))
  }

  # Anything else picks the same rows of each imputation.
  count <- rows_of_one_imputation(data)
  names <- if (is.null(attr(data, "imputations"))) row.names(data) else data$.id[seq_len(count)]
  as.vector(outer(pick_rows(subset, names), seq(0, nrow(data) - 1, by = count), "+"))
}

pick_rows <- function(subset, names) {
  if (is.logical(subset) && length(subset) == length(names)) {
    return(which(subset))
  }
  rows <- unname(stats::setNames(seq_along(names), names)[subset])
  if (!inherits(subset, c("numeric", "integer", "character")) || anyNA(rows)) {
    refuse("`subset` must be TRUE or FALSE for each row of `data`, or the numbers or names of some rows.")
  }
  if (anyDuplicated(rows)) {
    refuse("`subset` repeats rows. To count a row several times, use `frequency`.")
  }
  rows
}
