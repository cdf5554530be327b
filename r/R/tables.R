# Data frames. The program reads each as it would read its CSV, so nothing here decides what a column means.

# Returns ids as text, with whole numbers in full.
spell <- function(x) {
  text <- if (is_number(x)) sprintf("%.16g", as.double(x)) else enc2utf8(as.character(x))
  replace(text, is.na(x), "")
}

is_number <- function(x) is.numeric(x) && !inherits(x, "integer64") # whose bits are no double

# Returns the names in one cell of a list column. A lone name with a comma gets a semicolon, which keeps it whole.
listed <- function(cell) {
  named <- Filter(nzchar, spell(unlist(cell)))
  paste0(paste(named, collapse = ";"), if (length(named) == 1 && grepl(",", named, fixed = TRUE)) ";")
}

as_column <- function(name, cells) {
  if (is.list(cells) && !inherits(cells, "POSIXlt")) cells <- vapply(cells, listed, "")
  if (is_number(cells)) {
    return(list(name = name, values = numbers(as.double(cells))))
  }
  distinct <- unique(cells)
  list(name = name, values = numbers(match(cells, distinct) - 1L, spell(distinct)))
}

as_columns <- function(table) {
  table <- as.list(table)
  table <- table[vapply(table, NCOL, 0) == 1]
  unname(Map(as_column, enc2utf8(as.character(names(table))), table))
}

# Reports whether the row names are more than the rows' numbers, perhaps from before a subset was taken.
has_labels <- function(x) {
  folded <- tolower(gsub("[^[:alnum:]]", "", names(x)))
  names_ends <- all(vapply(connect()$headings, function(known) any(folded %in% unlist(known)), TRUE))
  square <- nrow(x) == ncol(x) && setequal(make.names(rownames(x)), make.names(names(x)))
  square || .row_names_info(x) > 0 && !names_ends
}

# V1, V2 and so on are what read.table makes of no headings, unless the arguments name a column so.
from_table <- function(x, given) {
  naming <- given[grep("column|^(names|within|where|missing|by|per)$", names(given))]
  bare <- identical(names(x), paste0("V", seq_along(x))) && !is.character(attr(x, "row.names")) &&
    !grepl("\\bV[0-9]+\\b", deparse1(naming))
  labels <- if (!bare && has_labels(x)) list(as_column("", attr(x, "row.names")))
  list(order = list(tables = list(table = c(labels, as_columns(x))), bare = bare))
}

# Returns the columns of a node table, with any row names last, and what kind of names those are.
as_people <- function(table) {
  labels <- attr(table, "row.names")
  named <- is.character(labels)
  columns <- c(as_columns(table), if (named) list(as_column("index", labels)))
  list(columns = columns, index = if (named) "integers" else "") # rbind makes names too, so they must fit the network
}

# Gives a yes or no that came from Stata or SPSS its words, as its number may mean either.
with_words <- function(table, roles) {
  marks <- c(eligible = "eligible", opponent = "opponent", ours = "ours")
  marks[intersect(names(roles), names(marks))] <- unlist(roles[intersect(names(roles), names(marks))])
  for (at in which(tolower(names(table)) %in% tolower(marks))) {
    labels <- attr(table[[at]], "labels")
    codes <- as.vector(unclass(table[[at]]))
    if (!is.null(labels)) table[[at]] <- ifelse(codes %in% labels, names(labels)[match(codes, labels)], codes)
  }
  table
}
