needs_program()

# The code of a refusal; or the questions, and under their first choices opinions that depend on every tie.
reading <- function(x) {
  read <- function() {
    questions <- info(x)$questions
    choices <- unlist(lapply(questions, function(question) question$choices[[1]]), recursive = FALSE)
    asked <- utils::modifyList(list(opponent_top = 1, stubbornness = 1, innate = "random"), as.list(choices))
    plan <- do.call(evaluate, c(list(x), asked))
    list(lapply(questions, `[[`, "code"), plan$graph, spell(plan$nodes$id), plan$nodes$opinion_after)
  }
  tryCatch(suppressWarnings(read()), netsway_error = function(refusal) refusal$code)
}

test_that("a table is the same network by path and as a data frame", {
  clone <- Sys.getenv("NETSWAY_CLONE", "../../..")
  shared <- paste0("../shared/", c("questions/files", "formats", "formats/cases"))
  paths <- list.files(file.path(clone, c("graphio/testdata", "examples", shared)), "[.][ct]sv$", full.names = TRUE)
  skip_if(length(paths) == 0, "needs a clone")
  for (path in paths[basename(paths) != "expected.tsv"]) {
    top <- readLines(path, 1, warn = FALSE)
    sep <- c(",", ";", "\t")[which.max(lengths(lapply(c(",", ";", "\t"), function(x) strsplit(top, x)[[1]])))]
    widths <- unique(stats::na.omit(utils::count.fields(path, sep, "\"", comment.char = "")))
    if (length(widths) != 1 || widths == 1) next
    loaded <- function(...) {
      header <- !grepl("^[0-9,;\t]*$", top) && basename(path) != "names_with_spaces.tsv"
      utils::read.csv(path, header, sep, check.names = FALSE, fileEncoding = "UTF-8-BOM", ...)
    }
    want <- reading(path)
    expect_equal(reading(loaded(colClasses = "character", na.strings = character())), want, label = basename(path))
    if (!basename(path) %in% c("leading_zero_ids.csv", "excel_scientific_ids.csv")) { # whose ids R makes numbers of
      expect_equal(reading(loaded(dec = if (sep == ";") "," else ".")), want, label = basename(path))
    }
  }
})

listens <- matrix(0, 5, 5, dimnames = list(people, people))
listens[cbind(c(1, 1, 2, 3, 4, 5, 5), c(2, 3, 3, 4, 5, 3, 4))] <- 1
arcs <- data.frame(from = people[row(listens)[listens > 0]], to = people[col(listens)[listens > 0]])
opinions <- function(x, ...) {
  nodes <- suppressWarnings(evaluate(x, opponent = "Al", targets = "Cy", ...))$nodes
  nodes$opinion_after[match(rownames(listens), nodes$id)]
}

test_that("a question carries choices that answer it", {
  asked <- expect_error(opinions(arcs), "`directed = TRUE`.*5 people, 7 ties", class = "netsway_question")
  choices <- asked$questions[[1]]$choices
  expect_identical(info(arcs)$questions, asked$questions)
  expect_output(print(info(arcs)), "`undirected = TRUE`")
  expect_identical(vapply(choices, attr, 0L, "ties"), c(6L, 7L, 7L))
  meant <- list(pmax(listens, t(listens)), listens, t(listens))
  for (i in 1:3) {
    expect_equal(do.call(opinions, c(list(arcs, stubbornness = 1), choices[[i]])), settle(meant[[i]], "Al", "Cy", 1))
  }
})

test_that("sparse matrices, cross tables and lists in cells are read", {
  sparse <- Matrix::Matrix(listens, sparse = TRUE)
  survey <- data.frame(name = people)
  survey$friends <- lapply(1:5, function(v) people[listens[v, ] > 0])
  forms <- list(sparse, methods::as(sparse, "nMatrix"), methods::as(sparse, "TsparseMatrix"), sparse[, 5:1])
  for (x in c(forms, list(table(arcs), survey, as.data.frame(listens)))) {
    expect_equal(opinions(x), settle(listens, "Al", "Cy"))
  }
  expect_equal(opinions(Matrix::forceSymmetric(Matrix::Matrix(weights, sparse = TRUE))), settle(weights, "Al", "Cy"))
})

test_that("a row of NA and statnet's missing ties did not answer", {
  gappy <- whole <- listens
  gappy["Cy", ] <- NA
  whole["Cy", ] <- listens[, "Cy"]
  for (x in list(gappy, Matrix::Matrix(gappy, sparse = TRUE), as.data.frame(gappy), network::network(gappy))) {
    expect_equal(opinions(x), settle(whole, "Al", "Cy"))
    described <- suppressWarnings(info(x))
    expect_identical(c(described$inferred_ties, described$weighted), c(3L, FALSE))
    expect_equal(opinions(x, nonresponse = "keep"), settle(replace(gappy, is.na(gappy), 0), "Al", "Cy"))
  }
})

test_that("a table with no headings is read as its file, and its columns can still be named", {
  bare <- stats::setNames(ties, c("V1", "V2", "V3"))
  expect_equal(opinions(bare), settle(weights, "Al", "Cy"))
  expect_equal(opinions(bare, weight_column = "V3"), settle(weights, "Al", "Cy"))
})

test_that("nothing is taken by position", {
  ring <- igraph::make_ring(4)
  other <- igraph::V(igraph::induced_subgraph(ring, 3:4))[1]
  expect_error(evaluate(ring, opponent = other), "another graph", class = "netsway_error")
  expect_identical(evaluate(graph, opponent = igraph::V(igraph::induced_subgraph(graph, 4:5))[1])$opponent, "Bo")
  expect_error(evaluate(ring, opponent = 1, nodes = data.frame(cost = 4:1)), "no column id")
  fees <- data.frame(cost = 5:8, person = 4:1)
  asked <- expect_error(evaluate(ring, opponent = 1, nodes = fees), class = "netsway_question")
  choice <- asked$questions[[1]]$choices[[1]]
  expect_equal(do.call(evaluate, c(list(ring, opponent = 1, targets = 4, nodes = fees), choice))$cost, 5)
})

test_that("where, missing and scale take lists, and a labelled yes or no counts for its word", {
  waves <- rbind(cbind(ties, wave = 1), cbind(ties[1:3, ], wave = 2))
  expect_identical(info(waves, where = list(wave = 2))$edges, 3L)
  views <- data.frame(id = people, innate = c("no", "yes", "9", "so, so", "no"), cost = 9)
  views$eligible <- structure(c(1, 1, 1, 1, 0), labels = c(ineligible = 1, eligible = 0))
  plan <- suppressWarnings(target(graph,
    k = 1, opponent = "Cy", nodes = views, stubbornness = 1e9,
    missing = list(innate = 9), scale = c("no", "so, so", "yes")
  ))
  expect_equal(plan$nodes$opinion_before, c(-1, 1, -0.25, 0, -1), tolerance = 1e-6)
  expect_identical(plan$targets$id, "Al")
})
