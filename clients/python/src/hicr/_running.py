"""Runs the program."""

import queue
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator, Sequence
from typing import IO

from ._messages import in_python_words, raise_notices
from ._program import program

POLL_SECONDS = 0.2

# An interrupted program stores its finished work, and is given so long for that.
WIND_UP_SECONDS = 10

PROGRESS = re.compile(r" *\d+%  ")

# Warnings and errors are raised in the end, and the folder may be a temporary one.
NOT_SHOWN = ("warning", "error: ", "The results are in", "The report is")


def run(arguments: Sequence[str], quiet: bool, index: Sequence[object] | None = None) -> str:
    """Gives what the program printed. The index holds what the user calls the rows of the table that it reads."""
    with tempfile.TemporaryFile() as output:
        # In a session of its own, the program hears of Ctrl-C only from here. Twice would end it at once.
        process = subprocess.Popen(
            [str(program()), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
        try:
            notices = _follow(process, quiet, index)
        finally:
            _stop(process)

        raise_notices(notices, process.returncode)
        output.seek(0)
        return output.read().decode("utf-8")


def _follow(process: "subprocess.Popen[str]", quiet: bool, index: Sequence[object] | None) -> list[str]:
    """Shows progress and notes as they come, and gives all that the program said but its progress."""
    assert process.stderr is not None
    notices: list[str] = []
    has_failed = False
    for line in _lines(process.stderr):
        if not PROGRESS.match(line):
            line = in_python_words(line, index)
            notices.append(line)
        has_failed = has_failed or line.startswith("error: ")
        if not (quiet or has_failed or line.startswith(NOT_SHOWN)):
            print(line, file=sys.stderr, flush=True)
    process.wait()
    return notices


def _lines(stream: IO[str]) -> Iterator[str]:
    """Another thread reads, because on Windows nothing interrupts a wait for a pipe."""
    lines: queue.SimpleQueue[str | None] = queue.SimpleQueue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line.rstrip("\n"))
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            line = lines.get(timeout=POLL_SECONDS)
        except queue.Empty:
            continue
        if line is None:
            return
        yield line


def _stop(process: "subprocess.Popen[str]") -> None:
    if process.poll() is not None:
        return
    process.terminate()
    try:
        process.wait(WIND_UP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
