# Figures, in base graphics.

draw_curves <- function(curves, objective, given) {
  longest <- max(lengths(curves))
  values <- do.call(cbind, lapply(curves, `[`, seq_len(longest)))
  colours <- grDevices::palette.colors(9, "Okabe-Ito")[-5] # yellow is too faint
  style <- list(type = "o", lty = 1, pch = seq_along(curves), col = colours, xlab = "targets, k", ylab = objective)
  style[names(given)] <- given
  do.call(graphics::matplot, c(list(seq_len(longest) - 1, values), style))
  corner <- if (values[1, 1] < mean(values, na.rm = TRUE)) "bottomright" else "topright"
  graphics::legend(corner, names(curves), col = style$col, lty = style$lty, pch = style$pch, bty = "n")
  invisible(values)
}

plot.netsway_plan <- function(x, ...) {
  draw_curves(structure(list(curve_of(x)), names = x$method), contrast_of(x)$measure, list(...))
}

plot.netsway_comparison <- function(x, ...) {
  details <- attr(x, "details")
  if (is.null(details)) {
    return(NextMethod())
  }
  draw_curves(lapply(details$results[x$method], curve_of), contrast_of(x)$measure, list(...))
}

plot.netsway_simulation <- function(x, ...) {
  style <- list(type = "l", lty = 1, col = "gray70", xlab = "step", ylab = "opinion")
  given <- list(...)
  style[names(given)] <- given
  do.call(graphics::matplot, c(list(x$course$step, cbind(as.matrix(x$opinions), x$course$mean)), style))
  graphics::lines(x$course$step, x$course$mean, lwd = 2)
  graphics::legend("topright", "mean", lwd = 2, bty = "n")
  invisible(x$course)
}

# A scenario that has no best plan to measure against, as a contagion, gives its gains in words.
plot_scenarios <- function(x, ...) {
  rows <- x[["scenarios"]]
  if (is.null(rows)) refuse("no-scenarios", "the plan has no scenarios", "ask with `vary = \"usual\"`")
  best <- ifelse(is.na(rows$share), NA, rows$best_gain)
  shares <- 100 * cbind(plan = rows$gain, simple_rule = as.double(rows$simple_rule_gain)) / best
  names <- c(rows$name, x[["scenarios_omitted"]]$name)
  at <- rev(seq_along(names))
  shown <- at[seq_len(nrow(rows))]
  old <- graphics::par(mai = c(1, max(graphics::strwidth(names, "inches")) + 0.4, 0.6, 0.3))
  on.exit(graphics::par(old))
  style <- list(
    pch = c(19, 5), col = c("#0072B2", "#D55E00"), yaxt = "n", ylab = "", xlab = "share of the best plan's gain, %",
    xlim = range(0, 100, shares, na.rm = TRUE), ylim = c(0.5, length(names) + 0.5)
  )
  given <- list(...)
  style[names(given)] <- given
  do.call(graphics::matplot, c(list(shares, shown), style))
  graphics::segments(shares[, 1], shown, shares[, 2], shown, col = "gray80")
  graphics::axis(2, at, names, las = 1, tick = FALSE)
  rule <- ifelse(is.na(rows$simple_rule_gain), "", sprintf("; the simple rule %.3f", rows$simple_rule_gain))
  remarks <- ifelse(is.na(rows$share), sprintf("gains %.3f%s", rows$gain, rule), "")
  graphics::text(style$xlim[1], at, c(remarks, rep("left out", length(at) - nrow(rows))), adj = 0, cex = 0.8)
  graphics::legend(
    "bottom", c("this plan", "the simple rule"),
    pch = style$pch, col = style$col, horiz = TRUE, bty = "n", inset = 1, xpd = TRUE
  )
  invisible(structure(shares, dimnames = list(rows$name, colnames(shares))))
}
