test_that("a missing program comes with a way to get it", {
  old <- options(netsway.program = "absent")
  on.exit(options(old))
  expect_error(find_program(), "at absent.*go install", class = "netsway_error")
})

needs_program()

test_that("every form of a network gives the optimum", {
  best <- max(combn(people, 2, function(pair) mean(settle(weights, "Al", pair))))
  statnet <- network::network(weights, directed = FALSE, ignore.eval = FALSE, names.eval = "weight")
  for (x in list(graph, statnet, weights, ties)) {
    plan <- target(x, k = 2, opponent = "Al", method = "exact")
    expect_equal(plan$mean_opinion, best)
    expect_true(plan$optimal)
    if (!is.data.frame(x)) expect_identical(plan$nodes$id, people)
    expect_equal(plan$nodes$opinion_after[match(people, plan$nodes$id)], settle(weights, "Al", plan$targets$id))
  }
})

test_that("arcs run from listener to speaker, and numbers stay numbers", {
  arcs <- data.frame(from = c(1, 2, 3, 3) * 1e5, to = c(2, 3, 1, 2) * 1e5)
  ids <- c("100000", "200000", "300000")
  listens <- matrix(c(0, 0, 1, 1, 0, 1, 0, 1, 0), 3, dimnames = list(ids, ids))
  plan <- suppressWarnings(evaluate(arcs, directed = TRUE, opponent = 1e5, targets = 3e5))
  expect_identical(plan$targets$id, 300000L)
  expect_equal(plan$nodes$opinion_after, settle(listens, ids[1], ids[3]))
  g <- igraph::make_graph(c(1, 2, 2, 3, 3, 1, 3, 2))
  same <- suppressWarnings(evaluate(g, opponent = igraph::V(g)[1], targets = 3))
  expect_identical(same$opponent, 1L)
  expect_equal(same$mean_opinion, plan$mean_opinion)
})

test_that("attributes and a node table play their roles", {
  table <- data.frame(who = people, stubbornness = 1:5 / 5, view = 1:5, club = c("a", "a", "b", "b", "b"))
  want <- settle(weights, "Al", "Cy", 1:5 / 5, -2:2 / 2)
  asked <- list(opponent = "Al", targets = "Cy", column = c(innate = "view"), scale = c(1, 5), by = "club")
  attributed <- igraph::graph_from_data_frame(ties, directed = FALSE, vertices = table)
  for (more in list(list(attributed), list(graph, nodes = table[5:1, ]), list(ties, nodes = table))) {
    plan <- do.call(evaluate, c(more, asked))
    expect_equal(plan$groups$after.mean, c(mean(want[1:2]), mean(want[3:5])))
  }
  expect_output(print(summary(plan)), "By club")
})

test_that("a comparison is a data frame, and plots show each plan as it grows", {
  ranking <- compare(graph, k = 2, opponent = "Al", methods = "exact", plan = list(hunch = people[1:2]))
  expect_identical(ranking$method, c("exact", "hunch"))
  expect_identical(attr(ranking, "details")$results$hunch$targets$id, people[1:2])
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  want <- vapply(0:2, function(k) mean(settle(weights, "Al", people[seq_len(k)])), 0)
  expect_equal(plot(ranking, col = 1:2)[, "hunch"], want)
  plan <- evaluate(graph, opponent = "Al", targets = people[1:2])
  expect_equal(plot(plan)[, 1], want)
  expect_equal(evaluate(graph, opponent = "Al", targets = plan)$mean_opinion, want[3])
  expect_output(print(plan), "Plan of 2 targets")
  expect_output(print(evaluate(graph, opponent = "Al")), "Plan of 0 targets")
  expect_output(print(ranking), "hunch")
  expect_output(print(summary(ranking)), "5 nodes and 5 ties")
})

test_that("pairs go in and come out", {
  candidates <- data.frame(a = c("Al", "Al"), b = people[1:2])
  tied <- vapply(1:2, function(v) {
    weights[5, v] <- weights[v, 5] <- 1
    mean(settle(weights, "Cy", "Al"))
  }, 0)
  plan <- target(graph, k = 1, lever = "tie", candidates = candidates, opponent = "Cy", ours = "Al", explain = TRUE)
  expect_setequal(c(plan$targets$id, plan$targets$to), c("Al", people[which.max(tied)]))
  for (pair in list(plan, candidates[which.max(tied), ], c("Al", people[which.max(tied)]))) {
    expect_equal(evaluate(graph, lever = "tie", pair = pair, opponent = "Cy", ours = "Al")$mean_opinion, max(tied))
  }
  expect_output(print(plan), "loss_if_dropped")
})

test_that("errors and notes are conditions, in R's terms", {
  expect_error(target(graph, opponent = "Al"), "`k = 5`", class = "netsway_error")
  expect_error(target(graph, k = 1, oponent = "Al"), "no argument `oponent`")
  expect_error(target(graph, 1), "needs a name")
  expect_error(target(graph, k = 1, opponent = "Ed"), "unknown node")
  expect_error(target(list(), k = 1), "cannot be of class list")
  expect_warning(info(upper.tri(diag(3))), "`undirected = TRUE`", class = "netsway_warning")
  expect_true("opponent_top" %in% arguments("target")$name)
})

test_that("a large network passes through the pipes whole", {
  plan <- evaluate(igraph::make_star(30000, "undirected"), opponent = 1, targets = 2)
  expect_identical(plan$nodes$id, 1:30000)
  expect_equal(plan$nodes$opinion_after, c(-1, 1, rep(-1, 29998)) / 3)
})

test_that("the next call recovers from a crash, and a fork has its own program", {
  connect()$process$kill()
  want <- mean(settle(weights, "Al", "Bo"))
  mean_opinion <- function(...) evaluate(graph, opponent = "Al", targets = "Bo")$mean_opinion
  expect_equal(mean_opinion(), want)
  skip_on_os("windows")
  pid <- connect()$process$get_pid()
  expect_equal(unlist(parallel::mclapply(1:2, mean_opinion, mc.cores = 2)), c(want, want))
  expect_equal(mean_opinion(), want)
  expect_identical(connect()$process$get_pid(), pid)
})
