test_that("factors keep their order, and the rest is R's model matrix", {
  cohort$grade <- factor(cohort$centre, ordered = TRUE)
  table <- table_of(Surv(years, status) ~ region + splines::ns(age, 2) + creat * grade, cohort)

  expect_equal(levels(table$region), c("south", "NA", "east"))
  expect_equal(table[["splines::ns(age, 2)2"]], unname(splines::ns(cohort$age, 2)[, 2]))
  expect_equal(table[["creat:gradeb"]], cohort$creat * (cohort$centre == "b"))
  expect_equal(attr(table, "roles")[c("time", "event")], list(time = "years", event = "status"))
})

test_that("a factor's own contrasts are kept", {
  cohort$centre <- C(factor(cohort$centre), contr.sum)
  expect_equal(table_of(Surv(years, status) ~ centre, cohort)$centre1, ifelse(cohort$centre == "a", 1, -1))
})

test_that("new people get the fit's scaling and levels", {
  recipe <- recipe_of(Surv(years, status) ~ scale(age) + factor(centre):creat, cohort)
  table <- new_table(recipe, data.frame(age = 70, centre = "b", creat = 2), with_outcome = FALSE)
  expect_equal(unlist(table), c((70 - mean(cohort$age)) / sd(cohort$age), 0, 2), ignore_attr = TRUE)
})

test_that("a comparison in parentheses is one term, and a dot takes no column of the design", {
  table <- table_of(Surv(years, status) ~ creat + (age > 60) + (centre == "a"):creat, cohort)
  expect_equal(unname(table[1:2]), unname(data.frame(cohort$creat, factor(cohort$age > 60))), ignore_attr = TRUE)
  expect_equal(table[[3]], cohort$creat * (cohort$centre == "a"))

  table <- table_of(Surv(years, status) ~ . + strata(centre), cohort, list(weights = quote(creat)))
  expect_equal(attr(table, "roles")$covariates, c("age", "region"))
})

test_that("new people never get the fitted people's values, or another meaning", {
  people <- cohort[2:1, ]
  bmi <- cohort$age / 3
  for_people <- function(formula) new_table(recipe_of(formula, cohort), people, with_outcome = FALSE)

  expect_error(for_people(Surv(years, status) ~ bmi), "lacks the column 'bmi'")
  expect_error(for_people(Surv(years, status) ~ cohort$age), "more than a person's own row")
  expect_error(for_people(Surv(years, status) ~ I(age - mean(age))), "more than a person's own row")
  expect_error(for_people(Surv(years, status) ~ cut(age, quantile(age), 1:4)), "more than a person's own row")
  expect_error(for_people(Surv(years, status) ~ c(bmi, bmi)), "one value for each row")

  limit <- 0
  cohort$wait <- as.difftime(cohort$age, units = "days")
  recipe <- recipe_of(Surv(years, status) ~ I(age - limit) + wait, cohort, list(weights = quote(cohort$creat)))
  limit <- 50
  people$wait <- as.difftime(1:2, units = "weeks")
  table <- new_table(recipe, people, with_outcome = TRUE)
  expect_equal(unname(as.list(table[1:2])), list(people$age, c(7, 14)))
  expect_null(attr(table, "roles")$weights)
})

test_that("with the codes 1 and 2, a new person with a 1 is censored", {
  cohort$dead <- 1 + (cohort$status != "alive")
  table <- new_table(recipe_of(Surv(years, dead) ~ 1, cohort), data.frame(years = 1, dead = 1), with_outcome = TRUE)
  expect_equal(table$dead, factor(0, 0:1))
})

test_that("a ready-made Surv object gives the same columns", {
  cohort$outcome <- Surv(cohort$years, cohort$status)
  expect_equal(table_of(outcome ~ 1, cohort), cohort[c("years", "status")], ignore_attr = c("names", "roles"))
})

test_that("a subset picks the same rows of each imputation, and no row that is not there", {
  stacked <- structure(data.frame(.id = rep(c("a", "b", "c"), 2)), imputations = 2)
  expect_equal(chosen_rows(-1, stacked), c(2, 3, 5, 6))
  expect_equal(chosen_rows(c(TRUE, NA, FALSE), stacked), c(1, 4))
  expect_error(chosen_rows("d", stacked), "names of some rows")
  expect_error(chosen_rows(factor(3), stacked), "names of some rows")
})

test_that("a call shows no data", {
  call <- bquote(hicr(y ~ x, data = subset(.(cohort), age > 50), subset = .(c("Ann", "Bo")), server = "secret"))
  expect_equal(call_text(call), "hicr(y ~ x, data = subset(..., age > 50), subset = ...)")
})

test_that("labelled columns are factors in the order of their codes, unless the formula computes with them", {
  skip_if_not_installed("haven")
  cohort$stage <- haven::labelled(rep(c(30, 10), 150), c(late = 30, early = 10))
  cohort$cause <- haven::labelled(as.integer(cohort$status) - 1, c(well = 0, relapse = 1, death = 2))
  cohort$score <- haven::labelled_spss(c(99, 1:299 / 7), c(unknown = 99), na_values = 99)
  table <- table_of(Surv(years, cause) ~ stage + I(stage > 20) + log(score), cohort)

  expect_equal(table$stage[1:2], factor(c("late", "early"), c("early", "late")))
  expect_equal(table[["I(stage > 20)"]][1:2], factor(c(TRUE, FALSE)))
  expect_equal(table[["log(score)"]][1:2], c(NA, -log(7)))
  expect_equal(levels(table$cause), c("well", "relapse", "death"))

  cohort$score <- haven::labelled(c(99, 1:299 / 7), c(unknown = 99))
  cohort$cause <- haven::labelled(as.integer(cohort$status), c(dead = 1, relapse = 2, well = 3))
  expect_error(table_of(Surv(years, status) ~ log(score), cohort), "labels for only some")
  expect_error(table_of(Surv(years, cause) ~ 1, cohort), "lowest code is not 0")
})

test_that("what would be misread is refused", {
  cohort$code <- as.integer(cohort$status) - 1
  refused <- function(formula, cause) expect_error(table_of(formula, cohort), cause, class = "hicr_error")

  refused(Surv(years, code) ~ age, "must be a factor whose first level is censoring")
  refused(years ~ age, "must be Surv")
  refused(Surv(years, years + 1, type = "interval2") ~ age, "must be Surv")
  refused(Surv(years, status) ~ age + cluster(centre), "does not support")
  refused(Surv(years, status) ~ age + stats::offset(creat), "does not support")
  refused(Surv(years, factor(status, c("death", "alive"))) ~ age, "and 'alive' as a risk")
  refused(Surv(years, status) ~ age:strata(centre), "part of an interaction")
  refused(Surv(years, status) ~ log(code), "infinite in row person")
  refused(Surv(years, status) ~ ifelse(code == 0, "", "x"), "level without a name")
})

test_that("numbers cross without losing a digit", {
  set.seed(2)
  numbers <- c(0.1, 1 / 3, 1e-300, .Machine$double.xmax, NA, rnorm(5000) * 10^runif(5000, -20, 20))
  expect_identical(parse_numbers(as_cells(numbers)), numbers)
  expect_equal(as_cells(c(0.1, 0.1 + 2^-56)), c("0.1", "0.10000000000000002"))

  # The last time comes back in the result as it was read.
  needs_program()
  cohort$years[1] <- 3 + 2^-51
  expect_identical(fit_exponential(Surv(years, status) ~ 1, cohort)$result$data$last_time, 3 + 2^-51)
})
