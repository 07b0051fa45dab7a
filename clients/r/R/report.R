#' Write the report
#'
#' Writes report.html, its figures and the fit's CSV files into a folder. Nothing is fitted. The report holds the flow
#' of rows, the cohort's characteristics, the curves with numbers at risk, the hazard ratios, a methods paragraph, and
#' any [bootstrap or validation][hicr_bootstrap] that has been added to the fit.
#'
#' @param fit A fit.
#' @param dir The folder. By default it is the fit's own, if it has one.
#' @param format Any of `"pdf"` and `"png"` (300 dpi) for the figures, and `"docx"` for the tables and methods.
#' @param labels,time_unit,by,tau As in [hicr()], whose values they have by default.
#' @param data The fit's data, which are needed only if `by` names a column that the fit did not use.
#' @param overwrite Whether to replace another fit that is in `dir`.
#' @return The path of report.html, invisibly. [browseURL()] opens it.
#' @export
hicr_report <- function(fit, dir = fit$dir, format = NULL, labels = fit$presentation$labels,
                        time_unit = fit$presentation$time_unit, by = fit$presentation$by, tau = fit$presentation$tau,
                        data = NULL, overwrite = FALSE) {
  check_fit(fit)
  if (is.null(dir)) {
    refuse("`dir` must name a folder for the report.")
  }

  with_folder(dir, function(folder) {
    if (!overwrite && file.exists(file.path(folder, "result.json")) && !holds_fit(folder, fit)) {
      refuse("'", dir, "' holds another fit. Use `overwrite = TRUE`, or choose another `dir`.")
    }

    # Options that the program refuses must not leave one fit's tables beside another's report.
    presentation <- list(format = format, labels = labels, time_unit = time_unit, by = by, tau = tau)
    if (file.exists(file.path(folder, "report.html")) && !holds_fit(folder, fit)) {
      with_copy(fit, function(copy) suppressWarnings(redraw(fit, copy, presentation, data)))
    }
    if (!holds_fit(folder, fit)) {
      write_files(folder, fit$files[fit_files])
    }
    write_files(folder, fit$files[intersect(evidence_files, names(fit$files))])
    redraw(fit, folder, presentation, data)
    invisible(normalizePath(file.path(folder, "report.html")))
  })
}

#' Curves by group, and under assumed ties
#'
#' `hicr_curves()` gives every curve with its 95% band, for the cohort, each class and each group. Decontaminated curves
#' assume that risks are independent within a class, which no data can test. `hicr_sensitivity()` gives them under other
#' assumptions, and the bounds that hold under any.
#'
#' @inheritParams hicr_report
#' @param by Names of columns to group by.
#' @param tau The ties to assume, as Kendall's tau between a person's event times. By default they are -0.25, 0, 0.25
#'   and 0.5.
#' @return A data frame with a row for each group, risk and time, and for `hicr_sensitivity()` each tie.
#' @export
hicr_curves <- function(fit, by = NULL, data = NULL) {
  redrawn_table(fit, "curves.csv", list(by = by), data)
}

#' @rdname hicr_curves
#' @export
hicr_sensitivity <- function(fit, tau = NULL, by = NULL, data = NULL) {
  redrawn_table(fit, "sensitivity.csv", list(by = by, tau = tau), data)
}

redrawn_table <- function(fit, name, changes, data) {
  check_fit(fit)
  changes <- Filter(Negate(is.null), changes)
  if (length(changes) == 0) {
    return(parse_csv(fit$files[[name]]))
  }
  with_copy(fit, function(folder) {
    redraw(fit, folder, utils::modifyList(fit$presentation[c("by", "tau")], changes), data)
    parse_csv(read_files(folder, name)[[name]])
  })
}

# Every option is given, so that nothing lingers from an earlier report in the folder.
redraw <- function(fit, folder, presentation, data) {
  by <- presentation$by
  table <- table_with_groups(fit, by, data)
  or_none <- function(value) if (is.null(value)) "none" else value
  options <- list(
    format = or_none(presentation$format),
    label = c("none", label_items(presentation$labels)),
    time_unit = or_none(presentation$time_unit),
    by = or_none(as_items(by)),
    categorical = as_items(names(Filter(is.factor, table[by]))),
    levels = as_items(level_settings(table[by])),
    tau = if (is.null(presentation$tau)) "default" else presentation$tau,
    call = call_text(fit$call)
  )
  run_on_table(c("report", folder), table, options, quiet = TRUE)
}

table_with_groups <- function(fit, by, data) {
  if (!is.null(data)) {
    data <- with_outside_columns(as_cohort(data), fit$recipe$columns, fit$recipe$env)
    return(build_table(fit$recipe, data, fit$rows, fit$parts, by))
  }
  for (name in setdiff(by, names(fit$table))) {
    refuse("`by` names '", name, "', which the fit did not use. Give its `data` too.")
  }
  fit$table
}
