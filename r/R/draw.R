# The report's picture of the network. The program has settled every place, size and colour.

marks <- data.frame(
  row.names = c("ring", "cross", "diamond", "square", "triangle", "line", "dashed"),
  pch = c(1, 4, 5, 0, 6, NA, NA),
  lty = c(0, 0, 0, 0, 0, 1, 2),
  col = c(rep("#1b1f24", 4), "#b3261e", "#007a59", "#b3261e")
)

draw <- function(x, labels = TRUE, anonymize = FALSE) {
  sketch <- more_of(x, list(op = "sketch"), anonymize)
  worded <- c("subtitle", "key", "scale")
  sketch[worded] <- rapply(sketch[worded], plain, "character", how = "replace")
  fields <- c("id", "name", "x", "y", "radius", "opinion", "colour", "rank")
  dots <- list2DF(sapply(fields, function(field) unlist(lapply(sketch$nodes, `[[`, field)), simplify = FALSE))
  marked <- lapply(sketch$nodes, function(dot) unlist(dot$marks))
  old <- graphics::par(mar = c(4, 1, 2, 1))
  on.exit(graphics::par(old))
  graphics::plot.new()
  across <- function(places) range(places - dots$radius, places + dots$radius)
  graphics::plot.window(across(dots$x), across(dots$y), asp = 1)
  graphics::mtext(paste(strwrap(sketch$subtitle, 70), collapse = "\n"), cex = 0.7 * graphics::par("cex"))
  point <- graphics::xinch(1 / 72)
  radii <- pmax(0.7, pmin(4.5 * dots$radius, dots$radius / point)) # in points

  crowding <- sqrt(max(1, length(sketch$ties) / 500))
  faint <- grDevices::adjustcolor("#7c8696", max(0.1, 0.6 / sqrt(crowding)))
  head <- if (length(sketch$ties) < 1500) 4 else 0
  draw_ties(sketch$ties, dots, radii * point, head, col = faint, lwd = max(0.2, 0.8 / crowding))
  pair <- marks[if (sketch$cuts) "dashed" else "line", ]
  draw_ties(sketch$pairs, dots, radii * point, 7, col = pair$col, lty = pair$lty, lwd = 2.4)

  fill <- ifelse(vapply(marked, function(own) "cross" %in% own, TRUE), "white", dots$colour)
  graphics::symbols(dots$x, dots$y, radii * point, inches = FALSE, add = TRUE, bg = fill, fg = "#7c8696", lwd = 0.5)
  at <- rep(seq_along(marked), lengths(marked))
  symbol <- 0.375 * graphics::par("cin")[2] * 36 * graphics::par("cex") # the radius of one, in points
  style <- marks[as.character(unlist(marked)), ]
  graphics::points(dots$x[at], dots$y[at], pch = style$pch, col = style$col, cex = (radii[at] + 2.5) / symbol)
  if (labels) draw_labels(dots, dots$rank > 0 | lengths(marked) > 0, (radii + 5) * point)
  draw_key(sketch)
  invisible(dots)
}

# R's pdf device has none of these signs.
plain <- function(text) {
  gsub("[\u2212\u2013]", "-", gsub("\u2264", "<=", gsub("\u2265", ">=", text)))
}

# Draws lines, with an arrowhead of so many points at the listener of each tie that runs one way.
draw_ties <- function(ties, dots, radii, head, col, ...) {
  if (length(ties) == 0) {
    return()
  }
  end <- function(name) vapply(ties, function(tie) as.integer(tie[[name]]), 0L)
  places <- complex(real = dots$x, imaginary = dots$y)
  from <- places[end("speaker") + 1]
  to <- places[end("listener") + 1]
  graphics::segments(Re(from), Im(from), Re(to), Im(to), col = col, ...)
  back <- complex(argument = Arg(from - to))
  tips <- to + back * radii[end("listener") + 1]
  sides <- graphics::xinch(head / 72) * c(0, complex(argument = c(0.35, -0.35)), NA)
  corners <- t((tips + outer(back, sides))[end("mutual") == 0, , drop = FALSE])
  if (head > 0 && length(corners) > 0) graphics::polygon(Re(c(corners)), Im(c(corners)), col = col, border = NA)
}

draw_labels <- function(dots, marked, offsets) {
  text <- trimws(paste(ifelse(dots$rank > 0, paste0("#", dots$rank), ""), if (sum(marked) <= 25) dots$name else ""))
  at <- which(marked & dots$rank <= 120)
  if (length(at) > 0) {
    halves <- cbind(graphics::strwidth(text[at], cex = 0.65, font = 2), 1.5 * graphics::strheight("#", cex = 0.65)) / 2
    places <- beside(cbind(dots$x[at], dots$y[at]), offsets[at], halves)
    graphics::text(places, text[at], cex = 0.65, font = 1 + (dots$rank[at] > 0), xpd = TRUE)
  }
}

# Returns the middle of each dot's label, on the side where it hides least of the dots and the labels before it.
beside <- function(dots, gaps, halves) {
  taken <- cbind(dots - gaps / 2, dots + gaps / 2)
  for (i in seq_along(gaps)) {
    sides <- dots[i, ] + (halves[i, ] + gaps[i]) * cbind(c(1, 0), c(-1, 0), c(0, 1), c(0, -1))
    boxes <- rbind(sides - halves[i, ], sides + halves[i, ])
    shared <- function(box, axis) pmax(0, pmin(box[axis + 2], taken[, axis + 2]) - pmax(box[axis], taken[, axis]))
    best <- which.min(apply(boxes, 2, function(box) sum(shared(box, 1) * shared(box, 2))))
    taken <- rbind(taken, boxes[, best])
    dots[i, ] <- sides[, best]
  }
  dots
}

draw_key <- function(sketch) {
  box <- graphics::par("usr")
  line <- graphics::yinch(graphics::par("csi"))
  steps <- box[1] + (box[2] - box[1]) * seq(0.02, 0.35, length.out = 51)
  shades <- grDevices::colorRampPalette(unlist(sketch$scale$colours))(50)
  graphics::rect(steps[-51], box[3] - 2 * line, steps[-1], box[3] - 1.4 * line, col = shades, border = NA, xpd = NA)
  graphics::text(steps[1], box[3] - 0.8 * line, sketch$scale$title, adj = 0, cex = 0.7, xpd = NA)
  for (i in 1:3) {
    label <- sketch$scale$labels[[i]]
    graphics::text(steps[25 * i - 24], box[3] - 2.6 * line, label, adj = (i - 1) / 2, cex = 0.65, xpd = NA)
  }
  if (length(sketch$key) > 0) {
    style <- marks[vapply(sketch$key, `[[`, "", "mark"), ]
    graphics::legend(
      mean(box[1:2]), box[3], vapply(sketch$key, `[[`, "", "text"),
      pch = style$pch, lty = style$lty, col = style$col, bty = "n", cex = 0.7, xpd = NA
    )
  }
}
