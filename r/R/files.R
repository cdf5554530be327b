# What is handed in. The program writes every file, so its rules on replacing and on permissions hold here too.

more_of <- function(x, order, anonymize) {
  if (!is.environment(attr(x, "origin"))) {
    refuse("not-a-result", "this is no whole result of netsway's", "give what target, evaluate or compare returned")
  }
  fetch(attr(x, "origin"), c(order, list(anonymize = as.logical(anonymize))))
}

absolute <- function(path) {
  if (!dir.exists(dirname(path))) refuse("cannot-write", paste("there is no folder", dirname(path)), NULL)
  file.path(normalizePath(dirname(path)), basename(path))
}

write_plan <- function(x, path, anonymize = FALSE) {
  more_of(x, list(op = "write", path = absolute(path)), anonymize)
  invisible(x)
}

field_list <- function(x, path = NULL, field_columns = NULL, anonymize = FALSE) {
  how <- list(field_columns = if (!is.null(field_columns)) I(field_columns))
  if (!is.null(path)) more_of(x, c(list(op = "write", field_list = absolute(path)), how), anonymize)
  listed <- more_of(x, c(list(op = "field list"), how), anonymize)
  table <- unpack_table(listed$columns)
  for (name in intersect(c("id", "to", "stand_in", "stand_in_to"), names(table))) {
    ids <- replace(table[[name]], !nzchar(table[[name]]), NA)
    table[[name]] <- restore_known(ids, if (!listed$anonymous) attr(x, "origin")$network)
  }
  if (is.null(path)) table else invisible(table)
}
