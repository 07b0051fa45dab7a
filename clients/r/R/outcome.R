# The left side of a formula.

plainly_censored <- c("0", "censored", "alive", "none", "no event", "event-free")

# Its expressions by role: `time`, `event` and perhaps `entry`; or just `surv`, if it is a ready-made Surv object.
outcome_expressions <- function(response) {
  if (!is_call_to(response, "Surv")) {
    return(list(surv = response))
  }

  given <- as.list(match.call(survival::Surv, response))[-1]
  if (!length(given) %in% 2:3 || !all(names(given) %in% c("time", "time2", "event"))) {
    refuse_outcome()
  }
  stats::setNames(given, utils::tail(c("entry", "time", "event"), length(given)))
}

refuse_outcome <- function() {
  refuse("The left side of `formula` must be Surv(time, event) or Surv(start, stop, event), without other arguments.")
}

# What to call a column of follow-up: the user's own name, if it is a plain one.
outcome_name <- function(recipe, role) {
  expression <- recipe$outcome[[role]]
  if (is.name(expression)) as.character(expression) else c(entry = "start", time = "time", event = "event")[[role]]
}

# The values of follow-up by role. Surv() itself is not called, because it guesses the event's coding afresh from each
# table, and takes 0, 1 and 2 for one risk in which every 0 is missing.
outcome_values <- function(recipe, data) {
  values <- lapply(recipe$outcome, eval, data, recipe$env)
  if (!is.null(recipe$outcome$surv)) {
    return(unpack_surv(values$surv))
  }

  if (inherits(values$entry, "difftime") && inherits(values$time, "difftime")) {
    units(values$entry) <- units(values$time)
  }
  for (role in setdiff(names(values), "event")) {
    values[[role]] <- as_time(values[[role]], outcome_name(recipe, role))
  }
  values$event <- as_event(values$event, recipe$censored_code)
  values
}

as_time <- function(values, name) {
  if (is.factor(values <- as_column(values, name))) {
    refuse("`", name, "` is a time in Surv(), and must be numbers.")
  }
  values
}

unpack_surv <- function(surv) {
  if (!survival::is.Surv(surv) || !attr(surv, "type") %in% c("right", "mright", "counting", "mcounting")) {
    refuse_outcome()
  }

  risks <- if (is.null(attr(surv, "states"))) "1" else attr(surv, "states")
  censored <- c(setdiff(attr(surv, "inputAttributes")$event$levels, risks), "0")[1]
  values <- unclass(surv)
  event <- factor(values[, "status"], levels = 0:length(risks), labels = c(censored, risks))
  if (ncol(values) == 2) {
    return(list(time = values[, "time"], event = event))
  }
  list(entry = values[, "start"], time = values[, "stop"], event = event)
}

# As in Surv(), one risk may be coded 0 and 1, or 1 and 2. NULL if the event is a factor.
censored_code <- function(event) {
  event <- without_labels(event, "the event")
  if (is.factor(event)) NULL else as.numeric(any(event == 2, na.rm = TRUE))
}

# A factor whose first level is censoring. For new people, the program goes by the levels' names.
as_event <- function(values, censored_code) {
  event <- without_labels(values, "the event")
  if (is.null(censored_code)) {
    event <- as.factor(event)

    # The program would take a censoring called NA for the empty cells.
    levels(event)[levels(event) == "NA"] <- "(NA)"
    return(event)
  }

  if (!(is.numeric(event) || is.logical(event)) || !all((event - censored_code) %in% c(0, 1, NA))) {
    refuse(
      "With several risks, the event in Surv() must be a factor whose first level is censoring, ",
      "such as factor(status, 0:2, c(\"censored\", \"relapse\", \"death\")). One risk is coded 0 and 1, or 1 and 2."
    )
  }
  factor(event - censored_code, levels = 0:1)
}

# factor() sorts by alphabet, and labels go by their codes, so the wrong level easily comes first.
check_event_levels <- function(given, event) {
  levels <- levels(event)
  if (anyDuplicated(toupper(gsub("\\s", "", levels)))) {
    refuse("The event has levels that differ only in letter case or spaces: ", toString(levels), ".")
  }
  if (tolower(levels[1]) %in% plainly_censored) {
    return()
  }

  advice <- "Make it a factor with censoring first, as by factor(event, c(\"censored\", \"relapse\", \"death\"))."
  for (level in levels[tolower(levels) %in% plainly_censored]) {
    refuse("The event's first level '", levels[1], "' would count as censoring, and '", level, "' as a risk. ", advice)
  }
  if (inherits(given, "haven_labelled") && min(attr(given, "labels"), na.rm = TRUE) != 0) {
    refuse("The event has labels, but its lowest code is not 0, so it is not plain which means censored. ", advice)
  }
  if (grepl("^[0-9]+$", levels[1])) {
    caution(paste0("The event's first level, ", levels[1], ", counts as censoring. If it is a risk, add a level 0."))
  }
}
