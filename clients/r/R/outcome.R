# The left side of a formula.

# The columns of follow-up, named by their roles: time, event and perhaps entry. The event's first level is censoring.
outcome_columns <- function(response, data, env) {
  if (is_call_to(response, "Surv")) {
    response[[1]] <- checked_surv
  }
  surv <- eval(response, data, env)
  if (!survival::is.Surv(surv) || !attr(surv, "type") %in% c("right", "mright", "counting", "mcounting")) {
    refuse("The left side of `formula` must be Surv(time, event) or Surv(start, stop, event).")
  }

  values <- unclass(surv)
  event <- factor(values[, "status"], levels = seq_along(outcome_levels(surv)) - 1, labels = outcome_levels(surv))
  if (ncol(values) == 2) {
    return(list(time = values[, "time"], event = event))
  }
  list(entry = values[, "start"], time = values[, "stop"], event = event)
}

# What to call those columns: the user's own names where they are plain ones.
outcome_names <- function(response) {
  usual <- c(entry = "start", time = "time", event = "event")
  if (!is_call_to(response, "Surv")) {
    return(usual)
  }

  given <- as.list(match.call(survival::Surv, response))
  given <- given[intersect(c("time", "time2", "event"), names(given))]
  names(given) <- utils::tail(names(usual), max(2, length(given)))[seq_along(given)]
  for (role in names(Filter(is.name, given))) {
    usual[[role]] <- as.character(given[[role]])
  }
  usual
}

outcome_levels <- function(surv) {
  risks <- attr(surv, "states")
  if (is.null(risks)) {
    return(c("0", "1"))
  }

  # The program would merge these, and take a censoring called NA for the empty cells.
  censored <- c(setdiff(attr(surv, "inputAttributes")$event$levels, risks), "(censored)")[1]
  levels <- c(if (censored == "NA") "(NA)" else censored, risks)
  if (anyDuplicated(toupper(gsub("\\s", "", levels)))) {
    refuse("The event has levels that differ only in letter case or spaces: ", toString(levels), ".")
  }
  levels
}

# Surv() takes numbers 0, 1 and 2 for one risk coded 1 and 2, and makes every 0 missing, with only a warning.
checked_surv <- function(...) {
  arguments <- lapply(list(...), labelled_outcome)
  refuse_bad_status <- function(condition) {
    if (grepl("Invalid status", conditionMessage(condition), fixed = TRUE)) {
      refuse(
        "With several risks, the event in Surv() must be a factor whose first level is censoring, ",
        "such as factor(status, 0:2, c(\"censored\", \"relapse\", \"death\"))."
      )
    }
  }
  withCallingHandlers(do.call(survival::Surv, arguments), warning = refuse_bad_status, error = refuse_bad_status)
}

# Labels are in the order of their codes, so only a code of 0 shows which means censored.
labelled_outcome <- function(values) {
  plain <- without_labels(values, "Surv()")
  if (is.factor(plain) && !is.factor(values) && !identical(min(attr(values, "labels"), na.rm = TRUE) == 0, TRUE)) {
    refuse(
      "The event in Surv() has labels, but its lowest code is not 0, so it is not plain which means censored. ",
      "Make it a factor with that level first, as by relevel(haven::as_factor(event), \"alive\")."
    )
  }
  plain
}

is_call_to <- function(expression, names) {
  is.call(expression) && sub("^(survival|hicr)::", "", deparse1(expression[[1]])) %in% names
}
