# Programs whose version has been found to suit, so that each is asked only once.
checked_programs <- new.env()

#' Find the hicr program
#'
#' All statistics are computed by the program `hicr`. The package looks for it in the environment variable
#' `HICR_PROGRAM`, then inside itself, and then on the `PATH`. The program must be at least as new as the package.
#'
#' @return The program's path. If there is none, an error says what to do.
#' @examples
#' try(hicr_program())
#' @export
hicr_program <- function() {
  path <- find_program()
  if (is.null(checked_programs[[path]])) {
    check_version(path)
    checked_programs[[path]] <- TRUE
  }
  path
}

how_to_install <- paste(
  "Install the hicr package that was built for your system, which has the program inside;",
  "or unpack the release's archive, and name the program in it with Sys.setenv(HICR_PROGRAM = \"...\")."
)

find_program <- function() {
  named <- path.expand(Sys.getenv("HICR_PROGRAM"))
  if (nzchar(named)) {
    if (!utils::file_test("-f", named)) {
      refuse("HICR_PROGRAM is '", named, "', which is not a file. It must name the hicr program itself.")
    }
    return(normalizePath(named))
  }

  file_name <- if (.Platform$OS.type == "windows") "hicr.exe" else "hicr"
  places <- c(system.file("program", file_name, package = "hicr"), Sys.which("hicr"))
  if (!any(nzchar(places))) {
    refuse("The hicr program was not found. ", how_to_install)
  }
  unname(places[nzchar(places)][1])
}

check_version <- function(path) {
  answer <- tryCatch(
    processx::run(path, "--version", error_on_status = FALSE),
    error = function(error) list(stdout = "", stderr = conditionMessage(error))
  )
  version <- numeric_version(trimws(answer$stdout), strict = FALSE)
  if (is.na(version)) {
    refuse("'", path, "' does not start as the hicr program. ", how_to_install, "\n", answer$stderr)
  }

  # Versions that differ only in their last number take the same options.
  needed <- utils::packageVersion("hicr")[1, 1:2]
  if (version < needed) {
    refuse(
      "'", path, "' is version ", format(version), ", and this package needs ", format(needed), " or later. ",
      how_to_install
    )
  }
}
