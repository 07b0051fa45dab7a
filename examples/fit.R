# From the repository's root, with hicr on the path: Rscript examples/fit.R
cohort <- read.csv("examples/cohort.csv")
data <- tempfile(fileext = ".csv")
out <- tempfile()
write.csv(cohort, data, row.names = FALSE)

hicr <- function(...) {
  lines <- system2("hicr", shQuote(c(...)), stdout = TRUE)
  if (!is.null(attr(lines, "status"))) stop("hicr failed")
  invisible(lines)
}

hicr(
  "fit", data, "--time", "years", "--event", "outcome",
  "--classes", "1-3", "--knots", "1-3", "--out", out, "--quiet"
)
print(subset(read.csv(file.path(out, "coefficients.csv")), term == "exposure"))

write.csv(data.frame(exposure = c(-1, 1), age = 60), data, row.names = FALSE)
print(read.csv(text = hicr("predict", out, data, "--times", "5"))[, 1:6])
