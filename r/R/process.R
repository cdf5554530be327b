# The one program that answers every call. internal/front/stdio describes the messages.

protocol <- 2L
running <- new.env(parent = emptyenv())

condition <- function(note, kind) {
  text <- paste(Filter(nzchar, c(note$text, note$remedy)), collapse = "; ")
  fields <- list(message = text, call = NULL, code = note$code)
  if (!is.null(note$questions)) fields$questions <- as_questions(note$questions)
  classes <- c(if (!is.null(note$questions)) "netsway_question", paste0("netsway_", kind), kind, "condition")
  structure(fields, class = classes)
}

# Each choice is a list of arguments.
as_questions <- function(asked) {
  as_choice <- function(x) structure(lapply(x$keywords, unlist), text = x$text, people = x$people, ties = x$ties)
  lapply(asked, function(x) list(code = x$code, text = x$text, choices = lapply(x$choices, as_choice)))
}

refuse <- function(code, text, remedy) stop(condition(list(code = code, text = text, remedy = remedy), "error"))

find_program <- function() {
  named <- getOption("netsway.program", Sys.getenv("NETSWAY_PROGRAM"))
  homes <- Sys.getenv(c("GOPATH", "HOME", "USERPROFILE"))
  usual <- c("netsway", file.path(homes, c("bin", "go/bin", "go/bin"), "netsway")[nzchar(homes)])
  found <- Sys.which(if (nzchar(named)) path.expand(named) else usual)
  if (!any(nzchar(found))) {
    refuse("no-program", paste(c("cannot find the netsway program", named[nzchar(named)]), collapse = " at "), paste(
      "put a release of it on the PATH, or run `go install ./cmd/netsway` in a clone;",
      "if it is elsewhere, set options(netsway.program = \"/path/to/netsway\")"
    ))
  }
  unname(found[nzchar(found)][1])
}

# Returns this R process's program, and starts it if need be. A fork gets its own.
connect <- function() {
  if (identical(running$owner, Sys.getpid()) && running$process$is_alive()) {
    return(running)
  }
  running$owner <- NULL
  program <- find_program()
  running$process <- processx::process$new(
    program, c("stdio", protocol, "r"),
    stdin = "|", stdout = "|", stderr = tempfile("netsway"), encoding = "UTF-8", windows_hide_window = TRUE,
    cleanup = FALSE # it ends by itself with R, and a fork must not end it
  )
  running$lines <- running$pieces <- character()
  running$id <- 0L
  hello <- tryCatch(receive(), error = function(cause) list(said = conditionMessage(cause)))
  if (!identical(hello$protocol, protocol)) {
    running$process$kill()
    text <- paste0(program, " does not speak this package's protocol (", hello$said, ")")
    refuse("protocol", text, "install the package and the program from the same release")
  }
  running$options <- hello$options
  running$headings <- hello$headings
  running$birth <- paste(running$process$get_pid(), as.double(Sys.time()))
  running$kept <- integer()
  running$owner <- Sys.getpid()
  running
}

crashed <- function() {
  running$process$wait(1000)
  said <- readLines(running$process$get_error_file(), n = 3, warn = FALSE)
  status <- paste(c(paste("status", running$process$get_exit_status()), said[nzchar(said)]), collapse = "; ")
  refuse("crash", paste0("the netsway program stopped: ", status), NULL)
}

# Sends an order under a new id, unless it has one, and returns the id. Its numbers() follow it as bytes.
send <- function(order) {
  if (is.null(order$id)) order$id <- running$id <- running$id + 1L
  parts <- list()
  pack <- function(x) {
    if (inherits(x, "netsway_numbers")) {
      parts[[length(parts) + 1]] <<- writeBin(as.vector(unclass(x)), raw(), endian = "little")
      type <- if (is.integer(x)) "int32" else "float64"
      return(list(type = type, part = length(parts) - 1, texts = I(as.character(attr(x, "texts")))))
    }
    if (is.list(x)) lapply(x, pack) else x
  }
  json <- jsonlite::toJSON(pack(order), auto_unbox = TRUE, null = "null", digits = I(17))
  line <- paste(c(sprintf("%.0f", lengths(parts)), paste0(json, "\n")), collapse = " ")
  for (bytes in c(list(charToRaw(enc2utf8(line))), parts)) write_all(bytes)
  order$id
}

# With texts, each number is a place among them.
numbers <- function(x, texts = NULL) structure(x, texts = texts, class = "netsway_numbers")

write_all <- function(bytes) {
  sent <- 0
  while (sent < length(bytes)) {
    piece <- bytes[(sent + 1):min(length(bytes), sent + 65536)]
    left <- length(tryCatch(running$process$write_input(piece), error = function(cause) crashed()))
    sent <- sent + length(piece) - left
    if (left > 0) Sys.sleep(0.001)
  }
}

# Returns the next message. Whole lines wait in running$lines, and the start of the next in running$pieces.
receive <- function() {
  while (length(running$lines) == 0) {
    if (!running$process$is_incomplete_output()) crashed()
    processx::poll(list(running$process$get_output_connection()), 200)
    piece <- running$process$read_output()
    running$pieces[length(running$pieces) + 1] <- piece
    if (grepl("\n", piece, fixed = TRUE)) {
      lines <- strsplit(paste(c(running$pieces, " "), collapse = ""), "\n", fixed = TRUE)[[1]]
      rest <- lines[length(lines)]
      running$lines <- lines[-length(lines)]
      running$pieces <- substr(rest, 1, nchar(rest) - 1)
    }
  }
  line <- running$lines[1]
  running$lines <- running$lines[-1]
  jsonlite::parse_json(line)
}

# Waits for the last message about an id.
await <- function(id) {
  force(id)
  shown <- FALSE
  on.exit(if (shown) message("\r", strrep(" ", 60), "\r", appendLF = FALSE))
  repeat {
    reply <- receive()
    if (reply$id == id && is.null(reply$progress)) {
      return(reply)
    }
    if (reply$id == id && interactive()) {
      count <- if (reply$progress$total > 0) sprintf(": %d of %d", reply$progress$done, reply$progress$total)
      message("\r", formatC(paste0(reply$progress$stage, count), width = -60), appendLF = FALSE)
      shown <- TRUE
    }
  }
}

# Sends orders and returns the reply to the last, with its notes and its error raised. An interrupt ends the program.
exchange <- function(order, opening = NULL, tell = TRUE) {
  finished <- FALSE
  on.exit(if (!finished) running$process$kill())
  opened <- if (!is.null(opening)) order$of <- send(opening)
  reply <- await(send(order))
  keeps <- order$op == "ask" && is.null(reply$error)
  running$kept <- c(if (keeps) reply$id, running$kept)
  for (id in c(opened, if (!keeps) reply$id, running$kept[-seq_len(answers_kept)])) send(list(op = "close", id = id))
  running$kept <- running$kept[seq_along(running$kept) <= answers_kept]
  finished <- TRUE
  for (note in if (tell) reply$notes) warning(condition(note, "warning"))
  if (!is.null(reply$error)) stop(condition(reply$error, "error"))
  reply
}

# The program keeps so many answers, each with its network. An older one is worked out again if it is needed.
answers_kept <- 3

# Puts the question of an origin, which holds the network's order and the question, and notes where the answer is.
pose <- function(origin, question = origin$question, tell = TRUE) {
  opening <- c(list(op = "open", once = TRUE), question[c("options", "folder")], origin$network$order)
  reply <- exchange(c(list(op = "ask"), question), opening, tell)
  origin$answer <- list(birth = running$birth, id = reply$id)
  reply
}

# Asks for more of an answer, such as its report.
fetch <- function(origin, order) {
  if (!identical(origin$answer$birth, connect()$birth) || !origin$answer$id %in% running$kept) {
    inputs <- pose(origin, c(origin$again, again = TRUE), tell = FALSE)$result$request$inputs
    if (!identical(inputs, origin$inputs)) {
      origin$answer <- NULL
      refuse("input-changed", "a file has changed since this result was made", "ask the question again")
    }
  }
  exchange(c(order, list(of = origin$answer$id, caption = origin$caption)))$result
}

unpack_table <- function(columns) {
  list2DF(structure(lapply(columns, function(x) unpack(x$values)), names = vapply(columns, `[[`, "", "name")))
}

unpack <- function(array) {
  bytes <- jsonlite::base64_dec(c(array$data, "")[1])
  switch(array$type,
    text = as.character(unlist(array$texts)),
    category = unlist(array$texts)[as.integer(bytes) + 1],
    bool = as.logical(bytes),
    int32 = readBin(bytes, "integer", length(bytes) / 4, endian = "little"),
    float64 = readBin(bytes, "double", length(bytes) / 8, endian = "little")
  )
}
