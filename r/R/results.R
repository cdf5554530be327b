# What the questions return, and how it is shown.

# Returns the user's own form of some ids: numbers, if that is what the network has.
restore <- function(ids, network) {
  ids <- as.character(unlist(ids))
  numbered <- is.numeric(network$nodes) || isTRUE(network$numbered)
  values <- suppressWarnings(as.double(ids))
  if (!numbered || !identical(spell(values), ids)) {
    return(ids)
  }
  if (all(values %% 1 == 0 & abs(values) < 2^31)) as.integer(values) else values
}

restore_known <- function(ids, network) {
  known <- !is.na(ids)
  restore(ids[known], network)[ifelse(known, cumsum(known), NA_integer_)]
}

# Turns the program's JSON into vectors and data frames, with the user's ids.
tidy <- function(value, network, key = "") {
  if (!is.list(value) || key == "request") {
    value
  } else if (!is.null(names(value))) {
    Map(function(item, name) tidy(item, network, name), value, names(value))
  } else if (key == "notes") {
    each <- function(field) vapply(value, function(note) c(note[[field]], "")[1], "")
    data.frame(code = each("code"), text = each("text"), remedy = each("remedy"))
  } else if (any(vapply(value, is.list, TRUE))) {
    as_table(value, network)
  } else if (key %in% c("opponent", "ours", "targets", "most_listened_to", "chosen_throughout") && length(value) > 0) {
    restore(value, network)
  } else {
    unlist(value)
  }
}

# Writes out a cell that holds several values, so that its table passes through write.csv.
as_text <- function(cell) {
  if (NCOL(cell) > 1) {
    paste(do.call(paste, c(unname(as.list(as.data.frame(cell))), sep = ": ")), collapse = "; ")
  } else {
    paste(spell(unlist(cell)), collapse = "; ")
  }
}

as_table <- function(rows, network) {
  json <- jsonlite::toJSON(rows, auto_unbox = TRUE, null = "null", digits = I(17))
  table <- jsonlite::parse_json(json, simplifyVector = TRUE, flatten = TRUE)
  if (is.matrix(table)) table <- data.frame(id = table[, 1], to = table[, 2])
  nested <- vapply(table, is.list, TRUE)
  table[nested] <- lapply(table[nested], function(cells) vapply(cells, as_text, ""))
  marks <- vapply(table, function(column) is.logical(column) && any(column, na.rm = TRUE), TRUE)
  table[marks] <- lapply(table[marks], `%in%`, TRUE) # JSON leaves out what is false
  for (name in grep("(^|[.])(id|to|stand_in)$", names(table), value = TRUE)) {
    table[[name]] <- restore_known(table[[name]], network)
  }
  table
}

as_outcome <- function(reply, class) {
  outcome <- tidy(reply$result, reply$network)
  if (is.null(outcome$targets)) outcome$targets <- data.frame(id = restore(NULL, reply$network), gain = double())
  outcome$verdict <- outcome$verdict$text
  nodes <- unpack_table(fetch(reply$origin, list(op = "nodes")))
  rows <- order(match(nodes$id, spell(reply$network$nodes)))
  nodes$id <- restore(nodes$id, reply$network)
  outcome$nodes <- list2DF(lapply(nodes, `[`, rows))
  structure(outcome, origin = reply$origin, class = class)
}

as_plan <- function(reply) as_outcome(reply, "netsway_plan")

as_simulation <- function(reply) {
  run <- as_outcome(reply, "netsway_simulation")
  run$targets$gain <- NULL
  steps <- fetch(reply$origin, list(op = "steps"))
  run$course <- unpack_table(steps$steps)
  run$opinions <- unpack_table(steps$followed)
  run
}

as_description <- function(reply) {
  reply$result$questions <- NULL
  described <- tidy(reply$result, reply$network)
  described$questions <- as_questions(reply$questions)
  structure(described, class = "netsway_description")
}

# Returns the objective with none of a plan's targets, the first, the first two and so on.
curve_of <- function(plan) cumsum(c(plan$objective$before, plan$targets$objective_gain))

as_comparison <- function(reply, by_default) {
  plans <- lapply(reply$result$results, tidy, reply$network)
  each <- function(figure) unlist(lapply(plans, function(plan) c(figure(plan), NA)[1]))
  table <- data.frame(
    method = each(function(plan) plan$method),
    value = as.double(unlist(reply$contrast$expected)), # of many draws, for a method that draws lots
    bound = as.double(each(function(plan) plan$objective$bound))
  )
  for (name in c("optimal", "mean_opinion", "cost", "evaluations", "seconds")) {
    table[[name]] <- each(function(plan) plan[[name]])
  }
  table$gap <- abs(table$value - table$value[1])
  table$targets <- each(function(plan) as_text(plan$targets[intersect(c("id", "to"), names(plan$targets))]))
  reply$result$results <- NULL
  details <- tidy(reply$result, reply$network)
  for (row in if (!by_default) reply$result$skipped) {
    if (!any(grepl(row$reason, details$notes$text, fixed = TRUE))) {
      warning(condition(list(code = "left-out", text = paste(row$method, "is left out:", row$reason)), "warning"))
    }
  }
  details$results <- structure(plans, names = table$method)
  structure(table, details = details, origin = reply$origin, class = c("netsway_comparison", "data.frame"))
}

print.netsway_plan <- function(x, digits = 4, ...) {
  cat(sprintf("Plan of %d %s (%s)\n", nrow(x$targets), ngettext(nrow(x$targets), "target", "targets"), x$method))
  shown <- x$targets[setdiff(names(x$targets), c("reason", "followers_by_group"))]
  shown[[if (identical(shown$gain, shown$objective_gain)) "objective_gain" else "gain"]] <- NULL
  if (nrow(shown) > 0) print(shown, digits = digits, row.names = FALSE, ...)
  writeLines(strwrap(x$verdict, exdent = 2))
  invisible(x)
}

print.netsway_simulation <- function(x, ...) {
  writeLines(c(sprintf("Simulation of %d steps", x$steps), strwrap(x$verdict, exdent = 2)))
  invisible(x)
}

print.netsway_description <- function(x, ...) {
  shown <- x[setdiff(names(x), c("format_version", "notes", "request", "advice", "questions"))]
  figures <- vapply(lapply(shown, unlist), function(values) toString(trimws(paste(names(values), values))), "")
  writeLines(c(sprintf("%-26s%s", names(shown), figures), vapply(x$questions, `[[`, "", "text")))
  invisible(x)
}

print.netsway_comparison <- function(x, digits = 4, ...) {
  shown <- as.data.frame(x)
  if (identical(shown[["value"]], shown[["mean_opinion"]])) shown$value <- NULL
  print(shown, digits = digits, ...)
  invisible(x)
}

# Sets side by side the two states of opinion that the report does. Against a reply, both follow the attack.
summarise <- function(details, verdict, contrast) {
  states <- vapply(contrast$states, `[[`, "", "name")
  opinions <- do.call(rbind, lapply(contrast$states, function(state) as.data.frame(state$opinions)))
  dimnames(opinions) <- list(states, tolower(names(opinions)))
  groups <- details[["groups"]][c("by", "group", "nodes", "targets")]
  for (i in seq_along(states)) groups[[states[i]]] <- unlist(lapply(contrast$groups, `[[`, i))
  parts <- list(graph = details$graph, verdict = verdict, opinions = opinions, groups = groups)
  structure(parts, class = "netsway_summary")
}

contrast_of <- function(x) attr(x, "origin")$contrast

summary.netsway_plan <- function(object, ...) summarise(object, object$verdict, contrast_of(object))

summary.netsway_comparison <- function(object, ...) {
  details <- attr(object, "details")
  if (is.null(details)) NextMethod() else summarise(details, details$verdict$text, contrast_of(object))
}

print.netsway_summary <- function(x, digits = 4, ...) {
  kind <- if (x$graph$directed) "directed" else "undirected"
  cat(sprintf("%d nodes and %d ties, %s\n", x$graph$nodes, x$graph$ties, kind))
  writeLines(c(strwrap(x$verdict, exdent = 2), ""))
  print(x$opinions, digits = digits, ...)
  for (by in unique(x$groups$by)) {
    cat("\nBy ", by, ":\n", sep = "")
    print(x$groups[x$groups$by == by, -1], digits = digits, row.names = FALSE, ...)
  }
  invisible(x)
}
