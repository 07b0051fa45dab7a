# The program speaks of its options and of a file's lines. These put that in terms of R's arguments and rows.

in_r_words <- function(text, row_names = NULL) {
  for (pattern in names(advice_in_r)) {
    text <- gsub(pattern, advice_in_r[[pattern]], text, perl = TRUE)
  }
  text <- replace_matches(text, "--[a-z]+ [0-9]+([.,-][0-9]+)*", numbers_as_argument)
  text <- replace_matches(text, "(?<![\\w-])--[a-z][a-z-]*[a-z]", option_as_argument)
  if (is.null(row_names)) {
    return(text)
  }
  replace_matches(text, "\\bline [0-9]+", line_as_row, row_names)
}

# An option's value: in quotes, or else a word less the stop that may follow it.
value_pattern <- "('[^']*'|\"[^\"]*\"|[^ ]*[^ .,])"

with_value <- function(pattern) {
  sub("VALUE", value_pattern, pattern, fixed = TRUE)
}

# What the program mends with an option, R users mend in the data or the formula.
advice_in_r <- local({
  rules <- c(
    "(?:name them as missing with|add) --missing VALUE" = "recode \\1 as NA",
    "name it with --missing( or --censored)?" = "recode it as NA",
    "(?:add|insist with) --categorical VALUE" = "use factor() on \\1",
    "add --exclude VALUE" = "leave \\1 out of the formula",
    "out with --(covariates|exclude)" = "out of the formula",
    "with --(covariates|exclude)" = "in the formula",
    "the --covariates" = "the covariates",
    "--entry VALUE(?=[.,]|$)" = "\\1 as the start in Surv(start, stop, event)",
    "(?:add|say) --censored VALUE" = "merge \\1 into one level of the event, and make that the first",
    "say otherwise with --censored" = "make another level the first",
    "add --(id|weights|frequency) VALUE" = "add `\\1 = \\2`",
    "--(model|prior|baseline) (gaussian[a-z-]*|quantile)" = "`\\1 = \"\\2\"`",
    "Use --overwrite" = "Use `overwrite = TRUE`",
    "add --external" = "give `newdata`",
    "hicr predict" = "predict()",
    "the same command" = "the same call",
    " \\(--levels\\)" = ""
  )
  stats::setNames(rules, vapply(names(rules), with_value, ""))
})

# The options whose arguments are not simply named like them.
arguments_in_r <- c(
  "--out" = "`dir`",
  "--label" = "`labels`",
  "--external" = "`newdata`",
  "--ca" = "`ca`",
  "--time" = "the time in Surv()",
  "--event" = "the event in Surv()",
  "--entry" = "the start in Surv()",
  "--origin" = "a subtraction in Surv()",
  "--censored" = "the event's first level",
  "--covariates" = "the formula",
  "--exclude" = "the formula",
  "--categorical" = "factor()",
  "--missing" = "NA",
  "--strata" = "strata()",
  "--imputation" = "`data` from mice()",
  "--insecure" = "--insecure"
)

option_as_argument <- function(option) {
  if (option %in% names(arguments_in_r)) {
    return(arguments_in_r[[option]])
  }
  paste0("`", chartr("-", "_", substring(option, 3)), "`")
}

# "--knots 1-4,6" becomes "`knots = c(1:4, 6)`".
numbers_as_argument <- function(text) {
  parts <- strsplit(substring(text, 3), " ", fixed = TRUE)[[1]]
  numbers <- gsub(",", ", ", chartr("-", ":", parts[2]), fixed = TRUE)
  if (grepl(",", numbers, fixed = TRUE)) {
    numbers <- paste0("c(", numbers, ")")
  }
  paste0("`", parts[1], " = ", numbers, "`")
}

line_as_row <- function(text, row_names) {
  paste("row", row_names[as.integer(sub("line ", "", text, fixed = TRUE)) - header_lines])
}

replace_matches <- function(text, pattern, replace, ...) {
  found <- gregexpr(pattern, text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(matches) vapply(matches, replace, "", ...))
  text
}
