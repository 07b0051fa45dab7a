# One variable of R as a column that the program can read: numbers, or a factor.

as_column <- function(values, name) {
  values <- without_labels(values, name)
  if (is.character(values) || is.logical(values)) {
    values <- factor(values)
  }
  if (is.factor(values)) {
    return(values)
  }
  if (inherits(values, "integer64")) {
    return(as.double(values))
  }
  if (inherits(values, c("Date", "POSIXt"))) {
    refuse("`", name, "` holds dates. Work out a number from them, such as an age or a time since diagnosis.")
  }
  if (!is.numeric(values) && !inherits(values, "difftime")) {
    refuse("`", name, "` is of class ", class(values)[1], ", and must be numbers, text or a factor.")
  }
  values
}

# Stata's and SPSS's codes become a factor if all have a label. A label on only some, such as 99 "unknown" among ages,
# could mark a missing value or a real one, so the user must say.
without_labels <- function(values, name) {
  if (!inherits(values, "haven_labelled")) {
    return(values)
  }

  labels <- sort(attr(values, "labels"))
  codes <- as.vector(unclass(values))

  is_labelled <- codes[!is.na(codes)] %in% labels
  if (!any(is_labelled)) {
    return(codes)
  }
  if (!all(is_labelled)) {
    example <- labels[labels %in% codes][1]
    refuse(
      "`", name, "` has labels for only some of its values, such as ", example, " \"", names(example), "\". ",
      "In the data, recode those as NA if they are missing values, or else use haven::zap_labels() or as_factor()."
    )
  }

  # Codes that share a label stay apart.
  words <- names(labels)
  is_shared <- words %in% words[duplicated(words)]
  words[is_shared] <- paste0(words, " (", labels, ")")[is_shared]
  factor(codes, levels = labels, labels = words)
}

is_user_missing <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range")
  in_range <- if (is.null(range)) FALSE else !is.na(codes) & codes >= range[1] & codes <= range[2]
  in_range | codes %in% attr(values, "na_values")
}

# Refuses what the program would read otherwise than R does.
check_column <- function(column, name, row_names) {
  if (is.factor(column)) {
    used <- levels(droplevels(column))
    if (anyNA(used) || !all(nzchar(trimws(used)))) {
      refuse("`", name, "` has a level without a name. Recode it as NA, or name it.")
    }
  } else if (any(is.infinite(column))) {
    refuse("`", name, "` is infinite in row ", row_names[which(is.infinite(column))[1]], ".")
  }
}

# New people's values, in the form that the fit's had. `levels` is NULL for numbers.
like_fitted <- function(column, levels, name) {
  if (all(is.na(column)) && !is.matrix(column)) {
    column <- rep(NA_real_, length(column))
  }
  if (is.null(levels)) {
    if (is.factor(column)) {
      refuse("`", name, "` held numbers in the fit, and does not here.")
    }
    return(column)
  }

  unknown <- setdiff(as.character(column), c(levels, NA))
  if (length(unknown) > 0) {
    refuse("`", name, "` has the level '", unknown[1], "', which the fit did not. It had ", toString(levels), ".")
  }
  factor(as.character(column), levels)
}
