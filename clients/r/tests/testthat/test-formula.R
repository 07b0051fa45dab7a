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
  formula <- Surv(years, status) ~ scale(age) + factor(centre):creat
  fit <- list(recipe = new_recipe(formula, cohort, list(), seq_len(nrow(cohort)), FALSE), variables = names(cohort))
  table <- new_table(fit, data.frame(age = 70, centre = "b", creat = 2), with_outcome = FALSE)
  expect_equal(unlist(table), c((70 - mean(cohort$age)) / sd(cohort$age), 0, 2), ignore_attr = TRUE)
})

test_that("labelled columns are factors in the order of their codes, unless the formula computes with them", {
  skip_if_not_installed("haven")
  cohort$stage <- haven::labelled(rep(c(30, 10), 150), c(late = 30, early = 10))
  cohort$cause <- haven::labelled(as.integer(cohort$status) - 1, c(well = 0, relapse = 1, death = 2))
  cohort$score <- haven::labelled_spss(c(99, 1:299 / 7), c(unknown = 99), na_values = 99)
  table <- table_of(Surv(years, cause) ~ stage + I(stage > 20) + score, cohort)

  expect_equal(table$stage[1:2], factor(c("late", "early"), c("early", "late")))
  expect_equal(table[["I(stage > 20)"]][1:2], factor(c(TRUE, FALSE)))
  expect_equal(table$score[1:2], c(NA, 1 / 7))
  expect_equal(levels(table$cause), c("well", "relapse", "death"))

  cohort$score <- haven::labelled(c(99, 1:299 / 7), c(unknown = 99))
  cohort$cause <- haven::labelled(as.integer(cohort$status), c(dead = 1, relapse = 2, well = 3))
  expect_error(table_of(Surv(years, status) ~ score, cohort), "labels for only some")
  expect_error(table_of(Surv(years, cause) ~ 1, cohort), "lowest code is not 0")
})

test_that("what would be misread is refused", {
  cohort$code <- as.integer(cohort$status) - 1
  refused <- function(formula, cause) expect_error(table_of(formula, cohort), cause, class = "hicr_error")

  refused(Surv(years, code) ~ age, "must be a factor whose first level is censoring")
  refused(years ~ age, "must be Surv")
  refused(Surv(years, years + 1, type = "interval2") ~ age, "must be Surv")
  refused(Surv(years, status) ~ age + cluster(centre), "does not support")
  refused(Surv(years, status) ~ age + offset(creat), "does not support")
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
