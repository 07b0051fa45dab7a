# The program works in folders. A fit holds its folder's data files, and so needs no folder of its own.

# Calls `use` with the user's folder, or else with one that is removed afterwards.
with_folder <- function(dir, use) {
  if (is.null(dir)) {
    return(with_temporary_folder(use))
  }
  if (!is.character(dir) || length(dir) != 1 || is.na(dir) || !nzchar(dir)) {
    refuse("`dir` must be the path of one folder.")
  }
  use(path.expand(dir))
}

fit_files <- c(
  "result.json", "coefficients.csv", "covariance.csv", "grid.csv", "shaped.csv", "shapes.csv", "accounts.csv",
  "curves.csv", "sensitivity.csv", "classical.csv", "classes.csv"
)
evidence_files <- c("bootstrap.json", "validation.json", "validation-external.json")

# The lines of each of the files that exist, by name.
read_files <- function(folder, names) {
  names <- names[file.exists(file.path(folder, names))]
  lapply(stats::setNames(file.path(folder, names), names), readLines, encoding = "UTF-8")
}

write_files <- function(folder, files) {
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  for (name in names(files)) {
    connection <- file(file.path(folder, name), open = "wb")
    writeLines(files[[name]], connection, useBytes = TRUE)
    close(connection)
  }
}

parse_json <- function(lines) {
  if (!is.null(lines)) jsonlite::parse_json(paste(lines, collapse = "\n"), simplifyVector = TRUE)
}

read_fit <- function(folder, printed) {
  files <- read_files(folder, c(fit_files, evidence_files))
  tables <- c("coefficients", "grid", "shaped", "shapes", "curves", "classical")
  c(
    lapply(stats::setNames(files[paste0(tables, ".csv")], tables), parse_csv),
    list(result = parse_json(files$result.json), printed = in_r_words(printed), files = files)
  )
}

holds_fit <- function(folder, fit) {
  identical(read_files(folder, "result.json")$result.json, fit$files$result.json)
}

# Calls `use` with a temporary folder that holds the fit.
with_copy <- function(fit, use) {
  with_temporary_folder(function(folder) {
    write_files(folder, fit$files)
    use(folder)
  })
}

# The same with the fit's own folder while that still holds it, so that long work can resume.
with_own_folder <- function(fit, use) {
  if (!is.null(fit$dir) && holds_fit(fit$dir, fit)) use(fit$dir) else with_copy(fit, use)
}

check_fit <- function(fit) {
  if (!inherits(fit, "hicr")) {
    refuse("`fit` must be the result of hicr().")
  }
}

# A misspelt argument must not pass unnoticed.
check_no_dots <- function(...) {
  if (...length() > 0) {
    refuse("Unknown argument: ", toString(c(...names(), "one without a name")[1]), ".")
  }
}
