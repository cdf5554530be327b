needs_program()

town <- data.frame(id = people, village = c("north", "south", "north", "south", "north"), phone = 1:5, secret = "x")
folder <- tempfile()
dir.create(folder)
scratch <- function(name) file.path(folder, name)
text_of <- function(name) paste(readLines(scratch(name), warn = FALSE, encoding = "UTF-8"), collapse = "\n")

test_that("the report and the exports are saved, even after the program has let go of the answer", {
  plan <- target(graph, k = 2, opponent = "Al")
  hurried <- target(graph, k = 2, opponent = "Al", time_limit = 30)
  write_plan(plan, scratch("first.html"))
  connect()$process$kill()
  write_plan(unserialize(serialize(plan, NULL)), scratch("second.html"))
  expect_identical(text_of("first.html"), text_of("second.html"))
  expect_match(text_of("first.html"), "netsway::target(x, k = 2", fixed = TRUE)
  for (i in 1:5) info(graph)
  for (x in list(plan, hurried)) {
    write_plan(x, scratch("plan.csv"))
    expect_equal(mean(utils::read.csv(scratch("plan.csv"))$opinion_after), plan$mean_opinion)
  }
  for (name in c("masked.html", "masked.csv", "masked.graphml")) {
    write_plan(plan, scratch(name), anonymize = TRUE)
    expect_no_match(text_of(name), "Lee, Ann")
  }
})

test_that("no input is replaced, and a changed one is noticed", {
  utils::write.csv(ties, scratch("ties.csv"), row.names = FALSE)
  before <- text_of("ties.csv")
  plan <- target(scratch("ties.csv"), k = 1, opponent = "Al")
  expect_error(write_plan(plan, scratch("ties.csv")), "ties.csv", class = "netsway_error")
  expect_identical(text_of("ties.csv"), before)
  utils::write.csv(ties[-1, ], scratch("ties.csv"), row.names = FALSE)
  connect()$process$kill()
  for (i in 1:2) expect_error(write_plan(plan, scratch("stale.csv")), "has changed")
})

test_that("every table passes through write.csv", {
  asked <- list(graph, k = 2, opponent = "Al", nodes = town, by = "village", explain = TRUE, robust = 2)
  results <- suppressWarnings(list(
    do.call(target, c(asked, list(vary = "usual"))), do.call(netsway::compare, asked), info(graph),
    evaluate(graph, ours = "Al", reply = 2), simulate(graph, opponent = "Al"),
    target(graph, k = 1, lever = "tie", opponent = "Al", ours = "Cy", explain = TRUE)
  ))
  tables <- function(x) if (is.data.frame(x)) list(x) else if (is.list(x)) do.call(c, unname(lapply(x, tables)))
  found <- tables(c(results, list(attr(results[[2]], "details"), summary(results[[1]]))))
  expect_gt(length(found), 20)
  for (table in found) {
    utils::write.csv(table, scratch("table.csv"), row.names = FALSE)
    expect_identical(dim(utils::read.csv(scratch("table.csv"))), dim(table))
  }
})

test_that("the field list goes village by village, with only the columns asked for", {
  plan <- target(graph, k = 1, per = "village", opponent = "Al", nodes = town, field_list = scratch("list.csv"))
  listed <- field_list(plan, scratch("list.xlsx"), field_columns = "phone")
  expect_identical(listed$village, c("north", "south"))
  expect_setequal(listed$id, plan$targets$id)
  expect_identical(town$village[match(listed$stand_in, people)], listed$village)
  written <- utils::read.csv(scratch("list.csv"), fileEncoding = "UTF-8-BOM")
  expect_identical(setdiff(names(listed), names(written)), c("phone", "stand_in_phone"))
  expect_false("secret" %in% names(listed))
  expect_gt(file.size(scratch("list.xlsx")), 0)
  expect_type(field_list(target(igraph::make_ring(5), k = 1, opponent = 1))$stand_in, "integer")
})

test_that("the drawing has the places of the export", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  plan <- target(graph, k = 1, opponent = "Al")
  write_plan(plan, scratch("places.csv"))
  dots <- draw(plan)
  places <- utils::read.csv(scratch("places.csv"), encoding = "UTF-8")
  expect_equal(dots$x, places$x[match(dots$id, places$id)], tolerance = 0.01)
  expect_identical(dots$id[dots$rank == 1], plan$targets$id)
  expect_false(any(draw(plan, anonymize = TRUE)$name %in% people))
  one_way <- igraph::make_ring(5, directed = TRUE)
  expect_identical(nrow(draw(suppressWarnings(target(one_way, k = 1, lever = "tie", opponent = 1, ours = 3)))), 5L)
})

test_that("against a reply, both states follow the attack", {
  plan <- suppressWarnings(evaluate(graph, targets = "Bo", ours = "Cy", reply = 1, nodes = town, by = "village"))
  worst <- function(ours) min(vapply(people, function(v) mean(settle(weights, v, ours)), 0))
  expect_equal(summary(plan)$opinions$mean, c(worst("Cy"), worst(c("Cy", "Bo"))))
  expect_equal(summary(plan)$groups[[6]], plan$groups$after_reply.mean)
})

test_that("scenarios are a data frame and a plot, and a hedge lifts the lowest share", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  vary <- list(horizon = c(1, Inf), normalize = TRUE, dynamics = "threshold:0.3")
  plan <- target(graph, k = 1, opponent = "Al", horizon = 9, vary = vary)
  gains <- vapply(people, function(v) mean(settle(weights, "Al", v)) + 1, 0)
  expect_equal(plan$scenarios$share[3], gains[[plan$targets$id]] / max(gains))
  expect_equal(unname(plot_scenarios(plan)[, "plan"]), 100 * plan$scenarios$share)
  lowest <- function(v) min(evaluate(graph, targets = v, opponent = "Al", vary = vary[1:2])$scenarios$share)
  hedged <- target(graph, k = 1, opponent = "Al", vary = vary[1:2], hedge = TRUE, method = "exact")
  expect_equal(hedged$hedge$share, max(vapply(people, lowest, 0)))
})

test_that("a simulation takes the steps, and a model still goes to stats", {
  run <- simulate(igraph::make_ring(3, circular = FALSE), opponent = 1, start = c(1, 0.5, -1), follow = "all")
  expect_equal(unlist(run$opinions[2, ], use.names = FALSE), c(-0.25, 0, 0.5))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_equal(utils::tail(plot(run)$mean, 1), -1, tolerance = 1e-5)
  expect_output(print(run), "Simulation of")
  fit <- stats::lm(dist ~ speed, datasets::cars)
  expect_identical(simulate(fit, 2, seed = 1), stats::simulate(fit, 2, seed = 1))
})

test_that("a label goes where it hides no other", {
  places <- netsway:::beside(cbind(c(0, 3), 0), c(1, 1), cbind(c(2, 2), 0.5))
  expect_equal(places, cbind(c(-3, 6), 0))
})

test_that("a plan prints without its long reasons, and a file's flag points to write_plan", {
  expect_false(any(grepl("Without", utils::capture.output(target(graph, k = 1, opponent = "Al", explain = TRUE)))))
  expect_error(target(graph, k = 1, opponent = "Al", report = "plan.html"), "write_plan")
})
