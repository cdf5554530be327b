# Turns what a user holds into what the program reads.

# Returns the order to open a network, and its nodes if it has a list of them.
as_network <- function(x, given) {
  weight <- given[["weight_column"]]
  if (inherits(x, "igraph")) {
    from_igraph(x, weight)
  } else if (inherits(x, "network")) {
    from_statnet(x, weight)
  } else if (is.data.frame(x)) {
    from_table(with_words(x, given[["column"]]), given)
  } else if (is.matrix(x) || inherits(x, "Matrix")) {
    from_matrix(x)
  } else if (is.character(x) && length(x) == 1) {
    list(order = list(path = normalizePath(x, mustWork = FALSE)))
  } else {
    text <- paste("a network cannot be of class", class(x)[1])
    refuse("not-a-network", text, "give an igraph graph, a statnet network, a matrix, a data frame or a path")
  }
}

from_ties <- function(name, kind, nodes, ends, weights, attributes = NULL, gaps = FALSE) {
  attributes <- Filter(is.atomic, attributes)
  ties <- list(
    gaps = gaps,
    name = name, kind = kind, nodes = length(nodes), ids = I(spell(nodes)), attributes = as_columns(attributes),
    rows = numbers(as.integer(ends[, 1]) - 1L), columns = numbers(as.integer(ends[, 2]) - 1L)
  )
  if (!is.null(weights)) {
    if (!is.numeric(weights)) {
      refuse("not-a-number", "the ties' weights are not numbers", "name another attribute with `weight_column`")
    }
    ties$weights <- numbers(as.double(weights))
  }
  list(order = list(ties = ties), nodes = nodes)
}

# Returns the name of the attribute that holds the weights, or NULL.
weight_among <- function(attributes, weight) {
  if (!is.null(weight) && !weight %in% attributes) {
    refuse("no-such-weight", paste("no tie has an attribute", dQuote(weight, FALSE)), "check `weight_column`")
  }
  if (is.null(weight) && "weight" %in% attributes) "weight" else weight
}

from_igraph <- function(g, weight) {
  attributes <- igraph::vertex_attr(g)
  nodes <- if (is.null(attributes[["name"]])) seq_len(igraph::vcount(g)) else attributes[["name"]]
  attributes[["name"]] <- NULL
  weight <- weight_among(igraph::edge_attr_names(g), weight)
  weights <- if (!is.null(weight)) igraph::edge_attr(g, weight)
  kind <- if (igraph::is_directed(g)) "arcs" else "edges"
  network <- from_ties("graph", kind, nodes, igraph::as_edgelist(g, names = FALSE), weights, attributes)
  c(network, list(graph = igraph::graph_id(g)))
}

from_statnet <- function(net, weight) {
  names <- setdiff(network::list.vertex.attributes(net), c("na", "vertex.names"))
  attributes <- sapply(names, function(name) network::get.vertex.attribute(net, name), simplify = FALSE)
  weight <- weight_among(network::list.edge.attributes(net), weight)
  ties <- network::as.matrix.network.edgelist(net, attrname = weight)
  nodes <- network::network.vertex.names(net)
  kind <- if (network::is.directed(net)) "arcs" else "edges"
  attributes <- attributes[lengths(attributes) == length(nodes)]
  weights <- if (!is.null(weight)) ties[, 3]
  if (network::network.naedgecount(net) > 0) {
    unknown <- network::as.matrix.network.edgelist(network::is.na.network(net))
    weights <- c(if (is.null(weights)) rep(1, nrow(ties)) else weights, rep(NA, nrow(unknown)))
    ties <- rbind(ties[, 1:2, drop = FALSE], unknown)
  }
  from_ties("network", kind, nodes, ties, weights, attributes, gaps = TRUE)
}

from_matrix <- function(m) {
  rows <- rownames(m)
  columns <- colnames(m)
  labelled <- !is.null(rows) && !is.null(columns)
  if (labelled && !setequal(rows, columns)) {
    return(from_labelled(as.matrix(m)))
  }
  if (nrow(m) != ncol(m)) {
    refuse("not-square", "the matrix is not square", "for a list of ties, give a data frame")
  }
  if (labelled && !identical(rows, columns)) m <- m[, match(rows, columns), drop = FALSE]
  entries <- entries_of(m)
  weights <- if (!isTRUE(all(entries$x == 1))) entries$x + 0
  nodes <- if (is.null(rows)) seq_len(nrow(m)) else rows
  network <- from_ties("matrix", "entries", nodes, cbind(entries$i, entries$j), weights, gaps = TRUE)
  network$order$ties$rows <- numbers(c(0L, cumsum(tabulate(entries$i, nrow(m))))) # where each starts
  network
}

# Returns the row i, column j and value x of each entry that is not 0, row by row.
entries_of <- function(m) {
  if (inherits(m, "Matrix")) {
    across <- Matrix::drop0(Matrix::t(methods::as(methods::as(m, "CsparseMatrix"), "generalMatrix")))
    values <- if (methods::.hasSlot(across, "x")) across@x else 1
    return(list(i = rep(seq_len(nrow(m)), diff(across@p)), j = across@i + 1L, x = values))
  }
  if (!is.numeric(m) && !is.logical(m)) {
    refuse("not-a-number", "the matrix does not hold numbers", "for a list of ties, give a data frame")
  }
  ends <- which(t(m != 0 | is.na(m)), arr.ind = TRUE, useNames = FALSE)[, 2:1, drop = FALSE]
  list(i = ends[, 1], j = ends[, 2], x = as.vector(m[ends]))
}

# Rows and columns with different names, as table() makes them, are matched by name and never by position.
from_labelled <- function(m) {
  columns <- lapply(seq_len(ncol(m)), function(j) as_column(colnames(m)[j], as.vector(m[, j])))
  list(order = list(tables = list(table = c(list(as_column("", rownames(m))), columns))))
}

# A vertex's number means something only in its own graph.
of_vertices <- function(vertices, network) {
  if (!is.null(names(vertices))) {
    return(names(vertices))
  }
  if (!identical(igraph::graph_id(vertices), network$graph)) {
    refuse("foreign-vertex", "a vertex of another graph has no name by which to find it", "give the node itself")
  }
  network$nodes[as.integer(vertices)]
}

# Returns the column of a table's ids, or the two that hold its pairs.
ends_of <- function(table, pairs) {
  for (ends in list(c("id", "to"), c("source", "target"), c("from", "to"), if (!pairs) "id")) {
    if (length(ends) > 0 && all(ends %in% names(table))) {
      return(table[ends])
    }
  }
  if (ncol(table) > 2) refuse("no-id-column", "a table of nodes has no column id", "give just the column of names")
  table
}

# Returns a list of nodes, or of pairs of them, as a request has it.
as_names <- function(x, network, pairs = FALSE) {
  if (inherits(x, "netsway_plan")) x <- x$targets
  if (inherits(x, "igraph.vs")) x <- of_vertices(x, network)
  if (is.logical(x) && length(x) > 0) {
    refuse("not-nodes", "give the nodes themselves, not TRUE or FALSE for each", NULL)
  }
  if (is.data.frame(x)) x <- ends_of(x, pairs)
  if (NCOL(x) == 2) {
    x <- as.data.frame(x)
    return(unname(Map(c, spell(x[[1]]), spell(x[[2]]))))
  }
  if (is.list(x) && !is.data.frame(x)) {
    return(unname(lapply(x, function(item) unlist(as_names(item, network)))))
  }
  if (pairs) list(spell(unlist(x))) else as.list(spell(unlist(x)))
}

# Returns KEY=VALUES for each name, as a command line has it.
as_keyed <- function(option, value) {
  texts <- Map(function(key, values) {
    words <- spell(values)
    if (option == "vary" && key == "horizon") words[words == "Inf"] <- "settled"
    paste0(key, if (nzchar(key)) "=", if (option == "where") words else paste(words, collapse = ","))
  }, names(value), value)
  I(unlist(texts, use.names = FALSE))
}

as_option <- function(key, kind, value, network) {
  if (kind == "text" && length(value) > 1) {
    ends <- key == "scale" && is.numeric(value) && length(value) == 2
    joints <- c(":" = ends, "+" = endsWith(key, "_column"), ";" = any(grepl(",", value, fixed = TRUE)), "," = TRUE)
    return(paste(spell(value), collapse = names(which(joints))[1]))
  }
  if (key %in% c("where", "missing", "vary") && !is.null(names(value))) {
    return(as_keyed(key, value))
  }
  switch(kind,
    nodes = ,
    pairs = as_names(value, network, kind == "pairs"),
    plans = lapply(seq_along(value), function(i) list(name = names(value)[i], targets = as_names(value[[i]], network))),
    mapping = as.list(value),
    file = path.expand(value),
    if (inherits(value, "difftime")) as.double(value, units = "secs") else unname(value)
  )
}
