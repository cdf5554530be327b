needs_program <- function() {
  if (Sys.getenv("CI") != "true") {
    testthat::skip_if(inherits(try(find_program(), silent = TRUE), "try-error"), "needs the netsway program")
    for (package in c("igraph", "network", "Matrix")) testthat::skip_if_not_installed(package)
  }
}

# Everyone's final opinion, by a dense solve.
settle <- function(weights, opponent, targets, stubbornness = 0, innate = 0) {
  ours <- rownames(weights) %in% targets
  theirs <- rownames(weights) %in% opponent
  system <- diag(rowSums(weights) + ours + theirs + stubbornness) - weights
  unname(solve(system, ours - theirs + stubbornness * innate))
}

people <- c("Zo\u00eb", "Lee, Ann", "Cy", "Bo", "Al")
ties <- data.frame(from = people[c(1, 2, 3, 4, 1)], to = people[c(2, 3, 4, 5, 3)], weight = c(1, 1 / 3, 2, 1, 4))
weights <- matrix(0, 5, 5, dimnames = list(people, people))
weights[as.matrix(ties[1:2])] <- weights[as.matrix(ties[2:1])] <- ties$weight
if (requireNamespace("igraph", quietly = TRUE)) {
  graph <- igraph::graph_from_data_frame(ties, directed = FALSE, vertices = data.frame(name = people))
}
