fewest_at_risk <- 10

# The columns of the curves that each type of plot shows, by their names in its legend. The last needs no model.
plotted_columns <- list(
  survival = c(decontaminated = "decontaminated_survival", crude = "crude_survival", "Kaplan-Meier" = "kaplan_meier"),
  incidence = c(model = "cumulative_incidence", "Aalen-Johansen" = "aalen_johansen")
)

# A row for each panel, curve and time, with the axes' titles as an attribute.
plot_data <- function(fit, type, risk) {
  risks <- fit$result$data$risks
  risk <- as.character(c(risk, risks)[1])
  if (!risk %in% risks) {
    refuse("`risk` must be one of ", toString(risks), ".")
  }

  word <- function(name) c(unlist(fit$presentation$labels), stats::setNames(name, name))[[name]]
  curves <- fit$curves[fit$curves$risk == risk, ]
  drawn <- if (type == "classes") class_curves(curves) else group_curves(curves, plotted_columns[[type]], word)
  drawn$panel <- factor(drawn$panel, unique(drawn$panel))
  drawn$curve <- factor(drawn$curve, unique(drawn$curve))

  time <- word(fit$result$data$time_column)
  unit <- setdiff(fit$presentation$time_unit, time)
  titles <- list(
    xlab = paste(c(time, sprintf("(%s)", unit)), collapse = " "),
    ylab = paste(if (type == "incidence") "cumulative incidence of" else "survival free of", word(risk))
  )
  structure(drawn, titles = titles, free_corner = if (type == "incidence") "topleft" else "bottomleft")
}

group_curves <- function(curves, columns, word) {
  curves <- curves[!curves$by %in% c("(class)", "(stratum)"), ]

  # R's pdf() cannot draw the sign for "at most".
  groups <- gsub("\u2264", "<=", curves$group, fixed = TRUE)
  panel <- ifelse(curves$by == "(cohort)", "everybody", paste0(vapply(curves$by, word, ""), ": ", groups))
  parts <- list()
  for (name in unique(panel)) {
    group <- curves[panel == name, ]
    group <- group[group$time <= last_time_shown(group), ]
    for (place in seq_along(columns)) {
      curve <- one_curve(group, columns[[place]], with_band = place == 1)
      labels <- data.frame(panel = name, curve = names(columns)[place], observed = place == length(columns))
      parts <- c(parts, list(cbind(labels, curve)))
    }
  }
  do.call(rbind, parts)
}

class_curves <- function(curves) {
  classes <- curves[curves$by == "(class)" & curves$time <= last_time_shown(curves[curves$by == "(cohort)", ]), ]
  if (nrow(classes) == 0) {
    refuse("The chosen model has no classes to compare.")
  }
  labels <- data.frame(panel = "decontaminated", curve = paste("class", classes$group), observed = FALSE)
  cbind(labels, one_curve(classes, "decontaminated_survival", with_band = TRUE))
}

one_curve <- function(rows, column, with_band) {
  band <- function(end) if (with_band) rows[[paste0(column, "_", end)]] else NA_real_
  data.frame(time = rows$time, value = rows[[column]], low = band("low"), high = band("high"))
}

# A group that never has ten people is shown while it has any.
last_time_shown <- function(group) {
  at_risk <- replace(group$at_risk, is.na(group$at_risk), 0)
  enough <- if (max(at_risk) >= fewest_at_risk) fewest_at_risk else min(1, max(at_risk))
  max(group$time[at_risk >= enough])
}
