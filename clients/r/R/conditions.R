refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "hicr_error"))
}

caution <- function(message, code = NA_character_) {
  warning(warningCondition(message, code = code, class = "hicr_warning"))
}

# Turns what the program said into warnings, and into an error if it failed.
raise_notices <- function(notices, status) {
  raise_warnings(notices)
  if (status == 0) {
    return(invisible())
  }

  first <- match(TRUE, startsWith(notices, "error: "))
  if (is.na(first)) {
    refuse(paste(c(paste0("The hicr program ended with status ", status, "."), notices), collapse = "\n"))
  }
  refuse(sub("^error: ", "", paste(notices[first:length(notices)], collapse = "\n")))
}

# A doubt about the table comes twice: at once with its rows, and at the end with its code.
raise_warnings <- function(notices) {
  plain <- sub("^warning: ", "", notices[startsWith(notices, "warning: ")])
  coded <- regmatches(notices, regexec("^warning \\(([a-z-]+)\\): (.*)$", notices))
  for (parts in Filter(length, coded)) {
    is_same <- startsWith(plain, parts[3])
    caution(c(plain[is_same], parts[3])[1], code = parts[2])
    plain <- plain[!is_same]
  }
  for (message in plain) {
    caution(message)
  }
}
