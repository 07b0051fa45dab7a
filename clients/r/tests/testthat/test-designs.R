needs_program()

test_that("intervals, strata and frequencies give the estimates of Poisson regression", {
  cohort$n <- rep(1:2, length.out = nrow(cohort))
  visits <- survival::survSplit(Surv(years, status) ~ ., cbind(cohort, who = row.names(cohort)), cut = 0.3)
  visits$dose <- visits$creat * (visits$tstart > 0)
  fit <- fit_exponential(Surv(tstart, years, status) ~ dose + strata(centre), visits, id = who, frequency = n)

  repeated <- transform(visits[rep(seq_len(nrow(visits)), visits$n), ], years = years - tstart)
  expect_equal(coef(fit)[["relapse:dose"]], coef(fit_poisson(~ dose + centre, repeated))[["dose"]], tolerance = 1e-4)
  expect_equal(nobs(fit), sum(cohort$n))
  expect_false(anyNA(augment(fit)$.class))

  path <- data.frame(who = "new", tstart = c(0, 0.5), dose = c(0, 1), centre = "a")
  expect_equal(suppressMessages(predict(fit, path, times = 1, intervals = FALSE))$row, c(1, 1))
})

test_that("imputations and weights are pooled as Poisson regressions would be", {
  skip_if_not_installed("mice")
  cohort$creat[1:40] <- NA
  cohort$w <- rep(1:3, length.out = nrow(cohort))
  gappy <- cohort[c("years", "status", "age", "creat", "w")]
  imputed <- mice::mice(gappy, m = 3, maxit = 1, seed = 1, printFlag = FALSE)
  fit <- fit_exponential(Surv(years, status) ~ log(creat), imputed, weights = w)

  each <- vapply(mice::complete(imputed, "all"), function(data) {
    coef(fit_poisson(~ log(creat), data[rep(seq_len(nrow(data)), data$w), ], "death"))[[2]]
  }, 0)
  expect_equal(coef(fit)[["death:log(creat)"]], mean(each), tolerance = 1e-4)
  expect_equal(nrow(augment(fit)), nrow(cohort))
  expect_error(confint(fit, level = 0.9), "Rubin")
})

test_that("two classes are found, and a folder resumes", {
  simulated <- hicr_simulate("table1-b", rows = 400, with_class = TRUE)
  folder <- tempfile()
  fit_in_folder <- function() {
    hicr(Surv(time, event) ~ z1, simulated, classes = 1:2, knots = 0, shapes = "none", restarts = 3, dir = folder)
  }
  doubt <- expect_warning(fit <- suppressMessages(fit_in_folder()), "Widen `classes`", class = "hicr_warning")
  expect_equal(doubt$code, "grid-edge")
  expect_equal(glance(fit)$verdict, "supported")
  expect_gt(abs(cor(hicr_classes(fit)$p1, simulated$class)), 0.5)
  expect_match(capture_messages(suppressWarnings(fit_in_folder())), "Resuming", all = FALSE)
})

test_that("a pool gives the result of this machine", {
  skip_if(Sys.getenv("HICR_TEST_POOL") == "", "HICR_TEST_POOL names no pool.")
  here <- fit_exponential(Surv(years, status) ~ age, cohort)
  there <- fit_exponential(Surv(years, status) ~ age, cohort, server = Sys.getenv("HICR_TEST_POOL"))
  expect_identical(there$result, here$result)
  expect_equal(hicr_bootstrap(there, 39, server = Sys.getenv("HICR_TEST_POOL"), quiet = TRUE)$bootstrap$resamples, 39)
})
