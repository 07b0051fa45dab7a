poll_milliseconds <- 200

# An interrupted program stores its finished work, and is given so long for that.
wind_up_milliseconds <- 10000

# Warnings are raised in the end, and the folder may be a temporary one.
not_shown <- "^(warning|The results are in|The report is)"

# Runs the program, and gives the lines that it printed. Its warnings and errors become R's.
# `row_names` are what the user calls the rows of the table that the program reads.
run_program <- function(arguments, quiet, row_names = NULL) {
  output <- tempfile("hicr-output-")
  process <- processx::process$new(
    hicr_program(), as_utf8(arguments),
    stdout = output, stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE
  )
  on.exit({
    stop_process(process)
    unlink(output)
  })

  notices <- follow_process(process, quiet, row_names)
  raise_notices(notices, process$get_exit_status())
  readLines(output, encoding = "UTF-8", warn = FALSE)
}

stop_process <- function(process) {
  if (process$is_alive()) {
    process$interrupt()
    process$wait(wind_up_milliseconds)
    process$kill()
  }
}

# Shows progress as it comes, and gives all else that the program said. Esc ends the wait with an interrupt.
follow_process <- function(process, quiet, row_names) {
  progress <- progress_line(quiet)
  on.exit(progress$clear())

  notices <- character()
  while (process$is_incomplete_error()) {
    process$poll_io(poll_milliseconds)
    for (line in sub("\r$", "", process$read_error_lines())) {
      if (grepl("^ *[0-9]+%  ", line)) {
        progress$show(line)
      } else {
        notices <- c(notices, in_r_words(line, row_names))
        show_last_notice(notices, progress, quiet)
      }
    }
  }
  process$wait()
  notices
}

show_last_notice <- function(notices, progress, quiet) {
  line <- notices[length(notices)]
  has_failed <- any(startsWith(notices, "error: "))
  if (!quiet && !has_failed && !grepl(not_shown, line)) {
    progress$clear()
    message(sub("^note: ", "", line))
  }
}

# At the console, one line is redrawn. A log gets a line each time.
progress_line <- function(quiet) {
  width <- 0
  list(
    show = function(line) {
      if (quiet) {
        return()
      }
      if (!interactive()) {
        return(message(line))
      }
      width <<- max(width, nchar(line))
      message("\r", formatC(line, width = -width), appendLF = FALSE)
    },
    clear = function() {
      if (width > 0) {
        message("\r", strrep(" ", width), "\r", appendLF = FALSE)
      }
      width <<- 0
    }
  )
}
