# A script that answers --version as the program would, and otherwise runs `body`.
with_stand_in <- function(version, body, code) {
  testthat::skip_on_os("windows")
  path <- tempfile()
  writeLines(c("#!/bin/sh", sprintf("[ \"$1\" = --version ] && echo %s && exit", version), body), path)
  Sys.chmod(path, "700")
  with_program(path, code)
}

with_program <- function(path, code) {
  earlier <- Sys.getenv("HICR_PROGRAM")
  on.exit(Sys.setenv(HICR_PROGRAM = earlier))
  Sys.setenv(HICR_PROGRAM = path)
  code
}

test_that("a missing or old program is explained", {
  with_program("no such file", expect_error(hicr_program(), "is not a file"))
  with_stand_in("0.4.0", "", expect_error(hicr_program(), "is version 0.4.0, .* Install"))
  with_stand_in("hello", "", expect_error(hicr_program(), "does not start as the hicr program"))
})

test_that("progress shows, and an interrupt stops the program and removes the data", {
  stopped <- tempfile()
  wait <- "for i in $(seq 600); do sleep 0.1; done"
  body <- sprintf("trap 'touch %s; exit 130' INT; echo ' 10%%  starts' >&2; %s", stopped, wait)
  press_escape <- function(progress) {
    expect_match(conditionMessage(progress), "10%")
    tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }

  outcome <- with_stand_in("9.0.0", body, tryCatch(
    withCallingHandlers(hicr(Surv(years, status) ~ age, cohort), message = press_escape),
    interrupt = function(condition) "interrupted"
  ))
  expect_equal(outcome, "interrupted")
  expect_true(file.exists(stopped))
  expect_length(temporary_files(), 0)
})

test_that("errors speak of R's rows and arguments", {
  needs_program()
  cohort$years[7] <- -1
  expect_error(
    hicr(Surv(years, status) ~ age, cohort, subset = -1),
    "negative time on row person7 \\(-1\\). Correct it, or recode it as NA",
    class = "hicr_error"
  )
  expect_error(hicr(Surv(years, status) ~ age, cohort, subset = -7, classes = 30, quiet = TRUE), "^`classes` takes")
  expect_length(temporary_files(), 0)
})

test_that("advice is put in R's terms", {
  expect_equal(in_r_words("Check with --knots 1-4,6, or less."), "Check with `knots = c(1:4, 6)`, or less.")
  expect_equal(in_r_words("If so, add --missing age=999."), "If so, recode age=999 as NA.")
  expect_equal(in_r_words("If so, add --exclude dead. Or not."), "If so, leave dead out of the formula. Or not.")
  expect_equal(in_r_words("Fit without --censoring-as-risk."), "Fit without `censoring_as_risk`.")
  expect_equal(in_r_words("on line 3 and line 4", c("a", "b")), "on row a and row b")
})
