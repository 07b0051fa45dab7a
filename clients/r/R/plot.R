#' Plot a fit's curves
#'
#' `plot()` draws with base graphics, and `autoplot()` with ggplot2. There is a panel for everybody and one for each
#' group of `by`. Curves stop where fewer than ten people remain. For figures with numbers at risk, see [hicr_report()].
#'
#' @param x,object A fit.
#' @param type `"survival"` compares Kaplan-Meier with the model's crude and decontaminated survival, `"incidence"`
#'   compares Aalen-Johansen with the model, and `"classes"` shows each class's decontaminated survival.
#' @param risk The risk to show. By default it is the primary one.
#' @param ... For `plot()`, further graphical parameters such as `ylim`.
#' @return `plot()` invisibly gives the data frame that it drew, and `autoplot()` a ggplot.
#' @export
plot.hicr <- function(x, type = c("survival", "incidence", "classes"), risk = NULL, ...) {
  drawn <- plot_data(x, match.arg(type), risk)
  panels <- split(drawn, drawn$panel)
  if (length(panels) > 1) {
    earlier <- graphics::par(mfrow = rev(grDevices::n2mfrow(length(panels))), mar = c(4, 4, 2, 1))
    on.exit(graphics::par(earlier))
  }

  colours <- curve_colours(drawn)
  ranges <- list(x = range(drawn$time), y = range(drawn[c("value", "low", "high")], na.rm = TRUE))
  usual <- c(attr(drawn, "titles"), ranges)
  for (name in names(panels)) {
    do.call(graphics::plot, utils::modifyList(c(usual, type = "n", main = name), list(...)))
    draw_curves(panels[[name]], colours)
    if (name == names(panels)[1]) {
      draw_legend(drawn, colours)
    }
  }
  invisible(drawn)
}

#' @rdname plot.hicr
#' @exportS3Method ggplot2::autoplot
autoplot.hicr <- function(object, type = c("survival", "incidence", "classes"), # nolint: object_name_linter.
                          risk = NULL, ...) {
  check_no_dots(...)
  drawn <- plot_data(object, match.arg(type), risk)
  titles <- attr(drawn, "titles")
  colours <- curve_colours(drawn)
  columns <- function(...) do.call(ggplot2::aes, lapply(c(...), as.name))

  is_observed <- drawn$observed[match(names(colours), drawn$curve)]
  keys <- list(linetype = ifelse(is_observed, "blank", "solid"), shape = ifelse(is_observed, 16, NA))
  bands <- drawn[!is.na(drawn$low) & !is.na(drawn$high), ]
  ggplot2::ggplot(drawn, columns(x = "time")) +
    ggplot2::geom_ribbon(columns(ymin = "low", ymax = "high", fill = "curve"), bands, alpha = band_opacity) +
    ggplot2::geom_line(columns(y = "value", colour = "curve"), drawn[!drawn$observed, ]) +
    ggplot2::geom_point(columns(y = "value", colour = "curve"), drawn[drawn$observed, ], size = 1) +
    ggplot2::facet_wrap("panel") +
    ggplot2::scale_colour_manual(NULL, values = colours, limits = names(colours)) +
    ggplot2::scale_fill_manual(values = colours, guide = "none") +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = keys)) +
    ggplot2::labs(x = titles$xlab, y = titles$ylab)
}

band_opacity <- 0.2

# Okabe and Ito's colours, which colour-blind readers can tell apart. What is observed is black.
curve_colours <- function(drawn) {
  names <- levels(drawn$curve)
  colours <- rep_len(c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"), length(names))
  colours[names %in% drawn$curve[drawn$observed]] <- "black"
  stats::setNames(colours, names)
}

draw_curves <- function(panel, colours) {
  for (curve in split(panel, panel$curve, drop = TRUE)) {
    colour <- colours[[as.character(curve$curve[1])]]
    band <- curve[!is.na(curve$low) & !is.na(curve$high), ]
    shade <- grDevices::adjustcolor(colour, band_opacity)
    graphics::polygon(c(band$time, rev(band$time)), c(band$low, rev(band$high)), col = shade, border = NA)
    type <- if (curve$observed[1]) "p" else "l"
    graphics::lines(curve$time, curve$value, type = type, col = colour, pch = 20, lwd = 2)
  }
}

draw_legend <- function(drawn, colours) {
  is_observed <- names(colours) %in% drawn$curve[drawn$observed]
  graphics::legend(
    attr(drawn, "free_corner"), names(colours),
    col = colours, lty = ifelse(is_observed, 0, 1), pch = ifelse(is_observed, 20, NA), lwd = 2, bty = "n"
  )
}
