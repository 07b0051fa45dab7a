# From the repository's root, with the R package installed: Rscript examples/fit.R
library(hicr)

cohort <- read.csv("examples/cohort.csv")
cohort$outcome <- factor(cohort$outcome, 0:2, c("censored", "disease", "other"))
fit <- hicr(Surv(years, outcome) ~ exposure + age, cohort, classes = 1:3, knots = 1:3)
print(fit)

people <- data.frame(exposure = c(-1, 1), age = 60)
print(predict(fit, people, times = 5)[1:6])
