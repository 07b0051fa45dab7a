needs_program()

gappy <- cohort
gappy$age[5] <- NA
fit <- fit_exponential(Surv(years, status) ~ age + log(creat) + region, gappy, subset = years > 0.01)
used <- droplevels(subset(gappy, years > 0.01 & !is.na(age)))
poisson <- fit_poisson(~ age + log(creat) + region, used)
of_relapse <- paste0("relapse:", c("age", "log(creat)", "region=NA", "region=east"))

test_that("estimates, errors and likelihood are those of Poisson regression", {
  expect_equal(names(coef(fit))[1:4], of_relapse)
  expect_equal(coef(fit)[of_relapse], coef(poisson)[-1], tolerance = 1e-4, ignore_attr = TRUE)
  expect_equal(vcov(fit)[of_relapse, of_relapse], vcov(poisson)[-1, -1], tolerance = 1e-4, ignore_attr = TRUE)
  expect_equal(confint(fit, 2, level = 0.9), confint.default(poisson, 3, 0.9), tolerance = 1e-4, ignore_attr = TRUE)

  # Poisson's likelihood has a factor of the time for each event.
  both <- logLik(poisson) + logLik(fit_poisson(~ age + log(creat) + region, used, "death"))
  expect_equal(c(logLik(fit)), c(both) - sum(log(used$years[used$status != "alive"])), tolerance = 1e-7)
  expect_equal(nobs(fit), nrow(used))
  expect_equal(c(AIC(fit), BIC(fit)), unlist(glance(fit)[c("AIC", "BIC")]), ignore_attr = TRUE)
})

test_that("predictions apply the formula's transformations, and keep the place of an incomplete row", {
  people <- data.frame(age = c(50, NA, 70), creat = c(1, 1, 2), region = c("east", "south", "NA"))
  expect_warning(predicted <- subset(predict(fit, people, times = 0.5), risk == "relapse"), "1 of 3 rows")
  expected <- exp(-predict(poisson, cbind(people, years = 0.5), type = "response"))
  expect_equal(predicted$decontaminated_survival, unname(expected), tolerance = 1e-4)

  expect_error(predict(fit, people[-1], times = 1), "lacks the column 'age'")
  expect_error(predict(fit, transform(people, region = "west"), times = 1), "has the level 'west'")
  expect_error(predict(fit, people, times = 1, type = "risk"), "Unknown argument: type")
})

test_that("it prints, tidies and plots", {
  expect_output(print(fit), paste(nrow(used), "people: .* censored \\(alive\\). Rows left out: 1"))
  expect_output(print(summary(fit)), "Factor region: NA, east against the reference south")
  expect_equal(tidy(fit, exponentiate = TRUE)$conf.low[1:4], fit$coefficients$low[2:5])
  expect_equal(is.na(augment(fit)[c("person5", "person6"), ".class"]), c(TRUE, FALSE))
  expect_equal(hicr_classes(fit)$row, which(gappy$years > 0.01))

  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  drawn <- subset(plot(fit), panel == "everybody" & observed)
  expected <- summary(survival::survfit(Surv(years, status == "relapse") ~ 1, used), times = drawn$time)
  expect_equal(drawn$value, expected$surv)
  expect_gte(min(expected$n.risk), 10)

  skip_if_not_installed("ggplot2")
  points <- ggplot2::layer_data(ggplot2::autoplot(fit), 3)
  expect_equal(points$y[points$PANEL == 1], expected$surv)
})

test_that("a saved fit works in a new R process, and no copy of the data is left", {
  saved <- tempfile(fileext = ".rds")
  saveRDS(fit, saved)
  script <- sprintf(
    "library(hicr); cat(predict(readRDS('%s'), data.frame(age = 60, creat = 2, region = 'east'), 1)[1, 4])",
    normalizePath(saved, winslash = "/")
  )
  printed <- processx::run(file.path(R.home("bin"), "Rscript"), c("-e", script), env = c("current", R_TESTS = ""))

  expected <- exp(-predict(poisson, data.frame(age = 60, creat = 2, region = "east", years = 1), type = "response"))
  expect_equal(as.numeric(printed$stdout), unname(expected), tolerance = 1e-4)
  expect_length(temporary_files(), 0)
})

test_that("evidence and labels go into the report, which replaces no other fit unasked", {
  validated <- hicr_validate(fit, times = 0.5, folds = 2, quiet = TRUE)
  expect_equal(validated$validation$rows, nrow(used))

  folder <- tempfile()
  path <- hicr_report(validated, folder, "docx", c("log(creat)" = "Creatinine, log"), by = "centre", data = gappy)
  report <- paste(readLines(path, encoding = "UTF-8"), collapse = "\n")
  expect_match(report, "Cross-validation")
  expect_match(report, "Creatinine, log")
  expect_match(report, "centre: a")
  expect_match(report, "hicr(formula = Surv(years, status)", fixed = TRUE)
  expect_true(file.exists(file.path(folder, "report.docx")))

  writeLines("{}", file.path(folder, "result.json"))
  expect_error(hicr_report(fit, folder), "holds another fit")
})

test_that("other ties are computed from the saved fit", {
  expect_setequal(hicr_sensitivity(fit)$tau, c(-0.25, 0, 0.25, 0.5))
  expect_setequal(hicr_sensitivity(fit, tau = -0.1)$tau, c(-0.1, 0))
})
