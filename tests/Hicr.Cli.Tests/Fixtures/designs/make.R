# Simulates the tables beside this file, and writes what R's survival and mice give for them to expected.csv.
library(survival)
library(mice)

set.seed(1)
people <- 240
cohort <- data.frame(
  id = seq_len(people),
  age = round(rnorm(people, 60, 10)),
  dose = round(rnorm(people), 2),
  centre = sample(c("north", "south", "west"), people, replace = TRUE),
  w = round(runif(people, 0.5, 6), 2)
)
first <- rexp(people, 0.08 * exp(0.03 * (cohort$age - 60) + 0.5 * cohort$dose + (cohort$centre == "west")))
second <- rexp(people, 0.06 * exp(-0.4 * cohort$dose))
censoring <- runif(people, 4, 25)
exact <- pmin(first, second, censoring)
cohort$event <- ifelse(exact == first, 1, ifelse(exact == second, 2, 0))
cohort$time <- ceiling(2 * exact) / 2
cohort$exact <- round(exact, 6)

# Intervals of up to three units, with some late entries, gaps, changes of dose and moves between centres.
intervals <- survSplit(
  Surv(time, event > 0) ~ ., cohort,
  cut = seq(3, 24, 3), start = "start", end = "time", event = "last"
)
intervals$event <- intervals$last * cohort$event[intervals$id]
later <- intervals$start > 0
intervals$dose[later] <- round(intervals$dose[later] + rnorm(sum(later), 0, 0.7), 2)
intervals$centre[intervals$start >= 6 & intervals$id %% 4 == 0] <- "west"
late <- intervals$time - intervals$start > 1 & runif(nrow(intervals)) < 0.15
intervals$start[late] <- intervals$start[late] + 1
intervals <- intervals[sample(nrow(intervals)), c("id", "start", "time", "event", "age", "dose", "centre", "w")]

incomplete <- cohort[c("time", "event", "age", "dose")]
incomplete$dose[runif(people) < 0.3] <- NA
imputed <- mice(incomplete, m = 4, printFlag = FALSE)

write.csv(cohort, "cohort.csv", row.names = FALSE, quote = FALSE)
write.csv(intervals, "intervals.csv", row.names = FALSE, quote = FALSE)
write.csv(complete(imputed, "long", include = TRUE), "imputed.csv", row.names = FALSE, quote = FALSE)

expected <- NULL
keep <- function(case, file, row, column, value) {
  expected <<- rbind(expected, data.frame(case, file, row, column, value = signif(unname(value), 12)))
}
keep_fit <- function(case, fit, method = "cox") {
  rows <- paste0("method=", method, ";risk=1;term=", names(coef(fit)))
  keep(case, "classical.csv", rows, "beta", coef(fit))
  if (method == "cox") keep(case, "classical.csv", rows, "se", sqrt(diag(vcov(fit))))
}
keep_test <- function(case, fit) {
  keep(case, "result.json", "(global)", "chi_square", survival::cox.zph(fit)$table["GLOBAL", "chisq"])
}
keep_curves <- function(case, kaplan_meier, aalen_johansen, group = "group=all") {
  times <- c(2, 5, 10)
  rows <- paste0(group, ";risk=1;time=", times)
  at <- summary(kaplan_meier, times = times)
  keep(case, "curves.csv", rows, "kaplan_meier", at$surv)
  keep(case, "curves.csv", rows, "kaplan_meier_low", at$lower)
  keep(case, "curves.csv", rows, "aalen_johansen", summary(aalen_johansen, times = times)$pstate[, 2])
}

fit <- coxph(Surv(start, time, event == 1) ~ age + dose, intervals)
keep_fit("intervals", fit)
keep_test("intervals", fit)

# R refuses gaps in a person's states, but rows as people of their own give the same Aalen-Johansen estimate.
own_rows <- seq_len(nrow(intervals))
keep_curves(
  "intervals",
  survfit(Surv(start, time, event == 1) ~ 1, intervals),
  survfit(Surv(start, time, factor(event)) ~ 1, intervals, id = own_rows)
)

fit <- coxph(Surv(time, event == 1) ~ age + dose + strata(centre), cohort)
keep_fit("strata", fit)
keep_test("strata", fit)
west <- cohort[cohort$centre == "west", ]
keep_curves(
  "strata",
  survfit(Surv(time, event == 1) ~ 1, west),
  survfit(Surv(time, factor(event)) ~ 1, west),
  "group=west"
)
average <- data.frame(age = mean(cohort$age), dose = mean(cohort$dose), centre = "west")
base <- summary(survfit(fit, average, ctype = 1), times = 5)
keep("strata", "curves.csv", "group=west;risk=1;time=5", "cox_base_cumulative_hazard", base$cumhaz)

keep_fit("weights", coxph(Surv(time, event == 1) ~ age + dose, cohort, weights = w, robust = TRUE))
fit <- coxph(Surv(time, event == 1) ~ age + dose, cohort, weights = w, robust = TRUE, ties = "breslow")
keep_fit("weights-breslow", fit)
keep_curves(
  "weights",
  survfit(Surv(time, event == 1) ~ 1, cohort, weights = w, robust = TRUE),
  survfit(Surv(time, factor(event)) ~ 1, cohort, weights = w)
)

fit <- coxph(Surv(start, time, event == 1) ~ age + dose + strata(centre), intervals, weights = w, cluster = id)
keep_fit("all", fit)
keep_curves(
  "all",
  survfit(Surv(start, time, event == 1) ~ 1, intervals, weights = w, cluster = id, robust = TRUE),
  survfit(Surv(start, time, factor(event)) ~ 1, intervals, weights = w, id = own_rows)
)

subdistribution <- finegray(Surv(exact, factor(event)) ~ age + dose + centre + strata(centre), cohort, etype = "1")
fit <- coxph(Surv(fgstart, fgstop, fgstatus) ~ age + dose + strata(centre), subdistribution, weights = fgwt)
keep_fit("fine-gray", fit, "fine_gray")

pooled <- pool(with(imputed, coxph(Surv(time, event == 1) ~ age + dose)))
limits <- summary(pooled, conf.int = TRUE)
rows <- paste0("method=cox;risk=1;term=", limits$term)
keep("imputed", "classical.csv", rows, "beta", limits$estimate)
keep("imputed", "classical.csv", rows, "se", limits$std.error)
keep("imputed", "classical.csv", rows, "low", exp(limits[["2.5 %"]]))
keep("imputed", "classical.csv", rows, "fmi", pooled$pooled$fmi)

write.csv(expected, "expected.csv", row.names = FALSE, quote = FALSE)
