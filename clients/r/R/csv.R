# Tables cross to the program and back as CSV, with every digit of their numbers.

# The line that names the separator, and the columns' names.
header_lines <- 2

# The columns that hold names, even where those look like numbers.
text_columns <- c(
  "risk", "term", "by", "group", "model", "baseline", "stop_reason", "shapes", "method", "flag", "kind",
  "covariate", "partner"
)

# Calls `use` with the path of a file that holds the table, and removes the file whatever happens.
with_csv <- function(table, use) {
  with_temporary_folder(function(folder) {
    path <- file.path(folder, "data.csv")
    write_csv(table, path)
    use(path)
  })
}

with_temporary_folder <- function(use) {
  folder <- tempfile("hicr-")
  dir.create(folder, mode = "0700")
  on.exit(unlink(folder, recursive = TRUE))
  use(folder)
}

write_csv <- function(table, path) {
  # The program skips a row that is empty, so each starts with its number.
  cells <- c(list(seq_len(nrow(table))), lapply(unname(table), as_cells))
  header <- paste(quoted(c("(row)", names(table))), collapse = ",")
  connection <- file(path, open = "wb")
  on.exit(close(connection))
  writeLines(c("sep=,", header, do.call(paste, c(cells, sep = ","))), connection, useBytes = TRUE)
}

as_cells <- function(column) {
  cells <- if (is.numeric(column)) exact_digits(column) else quoted(as.character(column))
  cells[is.na(column)] <- ""
  cells
}

# Seventeen digits always give the same number back. Most data need only fifteen, which read better in messages.
exact_digits <- function(numbers) {
  numbers <- as.double(numbers)
  digits <- sprintf("%.15g", numbers)
  finite <- which(is.finite(numbers))
  inexact <- finite[parse_numbers(digits[finite]) != numbers[finite]]
  digits[inexact] <- sprintf("%.17g", numbers[inexact])
  digits
}

# as.numeric() can be wrong in the last digit, and jsonlite is not.
parse_numbers <- function(cells) {
  cells[cells == ""] <- "null"
  as.double(unlist(jsonlite::parse_json(paste0("[", paste(cells, collapse = ","), "]"), simplifyVector = TRUE)))
}

quoted <- function(text) {
  sprintf("\"%s\"", gsub("\"", "\"\"", as_utf8(text), fixed = TRUE))
}

# Outside Windows, R hands a program its arguments in the locale's own encoding, and the program expects UTF-8.
as_utf8 <- function(text) {
  is_safe <- .Platform$OS.type == "windows" || l10n_info()[["UTF-8"]]
  if (!is_safe && any(grepl("[^\001-\177]", text, useBytes = TRUE))) {
    refuse("Names and levels beyond ASCII need a UTF-8 locale. Start R in one, as with LANG=C.UTF-8.")
  }
  enc2utf8(text)
}

# The lines of a CSV file that the program wrote, as a data frame. `kept` picks columns by their places.
parse_csv <- function(lines, kept = TRUE) {
  table <- utils::read.csv(
    text = lines,
    colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  table <- table[kept]
  table[] <- Map(parse_column, table, names(table))
  table
}

parse_column <- function(cells, name) {
  if (name %in% text_columns) {
    # The program guards spreadsheets with an apostrophe before text that starts like a formula.
    cells <- sub("^'(?=[-=+@])", "", cells, perl = TRUE)
    return(replace(cells, cells == "", NA))
  }
  if (any(cells %in% c("TRUE", "FALSE"))) {
    return(as.logical(cells))
  }
  if (any(grepl("^[0-9]{4}-[0-9]{2}-", cells))) as.Date(cells) else parse_numbers(cells)
}
