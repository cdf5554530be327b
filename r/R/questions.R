target <- function(x, ...) as_plan(ask("target", x, list(...)))

evaluate <- function(x, ...) as_plan(ask("evaluate", x, list(...)))

compare <- function(x, ..., methods = NULL) {
  given <- list(...)
  given$method <- c(given[["method"]], methods)
  as_comparison(ask("compare", x, given), is.null(given$method))
}

info <- function(x, ...) as_description(ask("info", x, list(...)))

# This hides the function of stats, and so passes a fitted model on to that.
simulate <- function(x, ...) {
  if (missing(x)) {
    stats::simulate(...)
  } else if (inherits(x, c("igraph", "network", "data.frame", "matrix", "Matrix", "table", "character"))) {
    as_simulation(ask("simulate", x, list(...)))
  } else {
    stats::simulate(x, ...)
  }
}

arguments <- function(question = c("target", "evaluate", "compare", "simulate", "info")) {
  options <- connect()$options[[match.arg(question)]]
  each <- function(field) vapply(options, function(option) c(option[[field]], "")[1], "")
  data.frame(name = each("key"), section = each("section"), help = each("help"), default = each("default"))
}

kinds_of <- function(command) {
  options <- connect()$options[[command]]
  structure(vapply(options, `[[`, "", "kind"), names = vapply(options, `[[`, "", "key"))
}

# Returns the program's reply, with the network and the origin, from which more can be fetched.
ask <- function(command, x, given) {
  kinds <- kinds_of(command)
  check_names(command, given, names(kinds))
  given <- Filter(Negate(is.null), given)
  origin <- new.env(parent = emptyenv())
  origin$caption <- caption_of(command, x, given)
  network <- as_network(x, given)
  if (inherits(x, c("igraph", "network"))) given[["weight_column"]] <- NULL
  if (is.data.frame(given[["nodes"]])) {
    people <- as_people(with_words(given[["nodes"]], given[["column"]]))
    network$order$tables$nodes <- people$columns
    network$order$index <- people$index
    given[["nodes"]] <- NULL
  }
  if (NCOL(given[["candidates"]]) > 1) {
    ends <- ends_of(as.data.frame(given[["candidates"]]), pairs = TRUE)
    network$order$tables$candidates <- as_columns(list(source = spell(ends[[1]]), target = spell(ends[[2]])))
    given[["candidates"]] <- "candidates"
  }
  if (is.numeric(start <- given[["start"]]) && (length(start) > 1 || !is.null(names(start)))) {
    network$order$tables$start <- as_start(start, network)
    given[["start"]] <- "@start"
  }
  values <- Map(as_option, names(given), kinds[names(given)], given, MoreArgs = list(network = network))
  origin$network <- network
  origin$question <- list(command = command, folder = getwd(), options = if (length(values) > 0) values)
  reply <- pose(origin)
  origin$network$numbered <- reply$numbered
  origin$contrast <- reply$contrast
  origin$inputs <- reply$result$request$inputs
  origin$again <- repeatable(origin$question, reply$result$targets)
  c(reply, list(network = origin$network, origin = origin))
}

as_start <- function(opinions, network) {
  ids <- if (is.null(names(opinions))) network$nodes else names(opinions)
  if (length(ids) != length(opinions)) {
    refuse("bad-value", "`start` does not have an opinion for each node of a graph", "name each opinion by its node")
  }
  as_columns(list(id = spell(ids), opinion = unname(opinions)))
}

# Returns a question that gives the same plan again. A search under a time limit may not, so its targets are judged.
repeatable <- function(question, targets) {
  if (question$command == "target" && !is.null(question$options[["time_limit"]])) {
    kept <- setdiff(intersect(names(question$options), names(kinds_of("evaluate"))), "time_limit")
    question$command <- "evaluate"
    question$options <- c(question$options[kept], list(targets = lapply(targets, function(t) c(t[["id"]], t[["to"]]))))
  }
  question
}

# Returns the call for a report to quote, without the data.
caption_of <- function(command, x, given) {
  shown <- vapply(given, function(value) {
    plain <- length(unlist(value)) <= 200 && (is.vector(value) || is.matrix(value))
    if (plain) deparse1(value, control = c("niceNames", "keepNA")) else "..."
  }, "")
  network <- if (is.character(x) && length(x) == 1) deparse1(x) else "x"
  sprintf("netsway::%s(%s)", command, paste(c(network, sprintf("%s = %s", names(given), shown)), collapse = ", "))
}

check_names <- function(command, given, known) {
  named <- if (is.null(names(given))) character(length(given)) else names(given)
  remedy <- sprintf("arguments(\"%s\") lists its arguments", command)
  if (!all(nzchar(named)) || anyDuplicated(named)) {
    refuse("unnamed", "each argument after the network needs a name of its own, as in `k = 3`", remedy)
  }
  if (!all(named %in% known)) {
    if (setdiff(named, known)[1] %in% c("report", "out", "plot")) remedy <- "write that file with write_plan()"
    refuse("unknown-option", sprintf("%s() has no argument `%s`", command, setdiff(named, known)[1]), remedy)
  }
}
