library(testthat)
library(hicr)

test_check("hicr")
