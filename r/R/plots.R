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
  draw_curves(structure(list(curve_of(x)), names = x$method), objective_of(x), list(...))
}

plot.netsway_comparison <- function(x, ...) {
  details <- attr(x, "details")
  if (is.null(details)) {
    return(NextMethod())
  }
  draw_curves(lapply(details$results[x$method], curve_of), details$objective, list(...))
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
