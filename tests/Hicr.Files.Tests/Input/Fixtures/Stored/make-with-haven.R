# Simulates cohort.csv, and writes it and other small tables with haven (2.5.1). Run it in this folder, before the
# other two scripts: LC_ALL=C.UTF-8 Rscript make-with-haven.R
library(haven)
set.seed(1)
n <- 60
cohort <- data.frame(
  id = sprintf("P%03d", seq_len(n)),
  time = round(rexp(n, 0.2) + 0.01, 3),
  event = sample(c("alive", "cancer", "other"), n, replace = TRUE),
  age = replace(sample(40:85, n, replace = TRUE), c(5, 41), NA),
  bmi = replace(round(rnorm(n, 26, 4), 1), 17, NA),
  sex = sample(c("female", "male"), n, replace = TRUE),
  town = replace(sample(c("Göteborg", "Malmö", "Umeå"), n, replace = TRUE), 30, NA)
)
write.csv(cohort, "cohort.csv", row.names = FALSE, na = "")

coded <- cohort
coded$event <- labelled(match(cohort$event, c("cancer", "other"), 0), c(alive = 0, cancer = 1, other = 2))
coded$sex <- factor(cohort$sex)
formats <- c("113" = 8, "114" = 10, "115" = 12, "117" = 13, "118" = 14, "119" = 15)
for (format in names(formats)) write_dta(coded, sprintf("haven-%s.dta", format), version = formats[[format]])

# Labels as studies have them. Each column repeats its codes down 24 rows.
codes <- function(values, ...) labelled(rep_len(values, 24), c(...))
age <- sample(40:85, 24)
write_dta(
  data.frame(
    time = round(rexp(24, 0.2) + 0.01, 2),
    event = codes(c(0, 1, 2), "in follow-up" = 0, stroke = 1, bleed = 2),
    from_one = codes(c(1, 2), alive = 1, dead = 2),
    no_plain = codes(c(1, 2), well = 1, dead = 2),
    by_alphabet = codes(c(0, 1, 2), cancer = 0, censored = 1, other = 2),
    zero_dead = codes(c(0, 1), dead = 0, discharged = 1),
    with_lost = codes(c(0, 1, 2), "lost to follow-up" = 0, alive = 1, dead = 2),
    stray = codes(c(0, 1, 7), alive = 0, dead = 1),
    cnsr = codes(c(0, 1), progression = 0, other = 1),
    digits = factor(rep_len(c(0, 1, 2), 24)),
    stroke = factor(rep_len(c("no", "yes", "no"), 24)),
    bleed = codes(c(0, 0, 1), none = 0, bled = 1),
    stage = codes(c(3, 1, 2, 2), local = 1, regional = 2, distant = 3, unused = 4),
    children = factor(rep_len(c("<1", "1", "2", "2"), 24), levels = c("<1", "1", "2")),
    shared = codes(c(1, 2, 3, 3), none = 1, other = 2, other = 3),
    sex = codes(c(1, 2, 2, 1, 9), male = 1, female = 2),
    age = labelled(replace(age, c(4, 9), 99), c(unknown = 99)),
    tagged = labelled(replace(age, 1:3, c(tagged_na("a", "z"), NA)), c(refused = tagged_na("a")))
  ),
  "haven-labels.dta"
)

# Dates, and the follow-up that R works out from them.
shown_as <- function(values, format) structure(values, format.stata = format)
born <- as.Date("1940-01-01") + sample(12000, 12)
left <- as.POSIXct("2015-01-01", tz = "UTC") + sample(2e8, 12)
since_1960 <- function(moments) as.numeric(moments) - as.numeric(as.POSIXct("1960-01-01", tz = "UTC"))
leap_seconds <- findInterval(left, .leap.seconds)
write_dta(
  data.frame(
    born = born,
    old_style = shown_as(as.numeric(born - as.Date("1960-01-01")), "%-dD_m_Y"),
    left = left,
    left_leap = shown_as(1000 * (since_1960(left) + leap_seconds), "%tC"),
    workday = shown_as(1:12, "%tbsimple"),
    event = rep_len(0:1, 12),
    years = as.numeric(difftime(left, as.POSIXct(paste(born), tz = "UTC"), units = "days")) / 365.25
  ),
  "haven-dates.dta"
)

notes <- data.frame(note = c(strrep("é", 1500), "", "short", strrep("é", 1500)))
for (format in c("117", "118", "119")) write_dta(notes, sprintf("haven-strl-%s.dta", format), formats[[format]])

# Files that hicr only recognises.
few <- cohort[1:3, c("time", "event")]
write_sav(few, "other.sav")
write_sas(few, "other.sas7bdat")
write_xpt(few, "other.xpt")
saveRDS(few, "other.rds")
saveRDS(few, "other-xz.rds", compress = "xz")
save(few, file = "other.RData")
