# The one program that answers every call. internal/front/stdio describes the messages.

protocol <- 2L
running <- new.env(parent = emptyenv())

condition <- function(note, kind) {
  text <- paste(c(note$text, note$remedy), collapse = "; ")
  structure(list(message = text, call = NULL, code = note$code), class = c(paste0("netsway_", kind), kind, "condition"))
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
      return(list(type = if (is.integer(x)) "int32" else "float64", part = length(parts) - 1))
    }
    if (is.list(x)) lapply(x, pack) else x
  }
  json <- jsonlite::toJSON(pack(order), auto_unbox = TRUE, null = "null", digits = I(17))
  line <- paste(c(sprintf("%.0f", lengths(parts)), paste0(json, "\n")), collapse = " ")
  for (bytes in c(list(charToRaw(enc2utf8(line))), parts)) write_all(bytes)
  order$id
}

numbers <- function(x) structure(x, class = "netsway_numbers")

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

# Opens a network, asks about it and closes it. Returns the answer, with any table of its nodes.
# An interrupt ends the program, which keeps nothing between calls.
exchange <- function(network, question, with_nodes) {
  finished <- FALSE
  on.exit(if (!finished) running$process$kill())
  opened <- send(c(list(op = "open", once = TRUE), network))
  asked <- send(c(list(op = "ask", of = opened, folder = getwd()), question))
  reply <- await(asked)
  if (with_nodes && is.null(reply$error)) {
    listed <- send(list(op = "nodes", of = asked))
    reply$columns <- await(listed)$result
    send(list(op = "close", id = listed))
  }
  for (id in c(opened, asked)) send(list(op = "close", id = id))
  finished <- TRUE
  for (note in reply$notes) warning(condition(note, "warning"))
  if (!is.null(reply$error)) stop(condition(reply$error, "error"))
  reply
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
