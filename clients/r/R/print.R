#' Print a fit
#'
#' `print()` shows the verdict on hidden classes, the chosen model and its hazard ratios. `summary()` adds how the data
#' were understood, the grid, any shape terms, Cox and Fine-Gray regression, and any bootstrap or validation.
#'
#' @param x,object A fit, or its summary.
#' @param digits Significant digits of the hazard ratios.
#' @param ... Not used.
#' @return `summary()` gives a list with the `coefficients` as [tidy.hicr()] has them, and the `text` that it prints.
#' @export
print.hicr <- function(x, digits = 3, ...) {
  cat("Call:", strwrap(call_text(x$call), exdent = 2), "", sep = "\n")
  verdict <- x$printed[seq_len(match("", x$printed) - 1)]
  cat(strwrap(paste(verdict, collapse = " ")), "", describe_people(x), sep = "\n")
  cat(grep("^Best model: ", x$printed, value = TRUE), "\n", sep = "")
  if (x$result$best$classes > 1) {
    cat("Class shares: ", toString(sprintf("%.1f%%", 100 * x$result$best$weights)), "\n", sep = "")
  }

  print_hazard_ratios(estimates(x), digits)
  if (length(x$result$warnings) > 0) {
    cat("\nWarnings, which summary() spells out: ", toString(unique(x$result$warnings$code)), "\n", sep = "")
  }
  invisible(x)
}

#' @rdname print.hicr
#' @export
summary.hicr <- function(object, ...) {
  warnings <- object$result$warnings
  text <- c(
    "Call:", call_text(object$call), "",
    object$printed,
    unlist(lapply(object$evidence_printed, function(lines) c("", lines)), use.names = FALSE),
    if (length(warnings) > 0) c("", in_r_words(sprintf("Warning (%s): %s", warnings$code, warnings$message)))
  )
  structure(list(coefficients = tidy(object), text = text), class = "summary.hicr")
}

#' @rdname print.hicr
#' @export
print.summary.hicr <- function(x, ...) {
  cat(x$text, sep = "\n")
  invisible(x)
}

describe_people <- function(fit) {
  data <- fit$result$data
  censored <- levels(fit$table[[attr(fit$table, "roles")$event]])[1]
  risks <- ifelse(grepl("^[0-9]+$", data$risks), paste("risk", data$risks), data$risks)

  # The level's name shows whether the right one came first.
  named <- if (censored %in% c("0", "censored")) "" else paste0(" (", censored, ")")
  outcomes <- c(paste(data$events, "with", risks), paste0(data$censored, " censored", named))
  left_out <- data$rows_read - data$rows_used
  paste0(nobs(fit), " people: ", toString(outcomes), ".", if (left_out > 0) paste0(" Rows left out: ", left_out, "."))
}

print_hazard_ratios <- function(table, digits) {
  if (nrow(table) == 0) {
    return()
  }
  shown <- stats::setNames(table[c("hazard_ratio", "low", "high")], c("hazard ratio", "2.5 %", "97.5 %"))
  if (any(table$incomplete)) {
    shown[[" "]] <- ifelse(table$incomplete, "*", "")
  }

  cat("\n")
  print(shown, digits = digits)
  if (any(table$incomplete)) {
    cat("* Only an average: this effect is curved, changes with time or depends on another. See summary().\n")
  }
}
