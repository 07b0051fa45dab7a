"""What the program says, as Python's warnings and errors and in terms of Python's arguments."""

import inspect
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

# The line that names the separator, and the columns' names.
HEADER_LINES = 2

# The options whose arguments are not simply named like them.
ARGUMENTS = {"out": "dir", "label": "labels", "format": "formats", "from": "start", "external": "data"}

# An option's value: in quotes, or else a word less the stop that may follow it.
VALUE = r"""'[^']*'|"[^"]*"|\S*[^\s.,]"""

# What the program mends with an option, pandas' users mend in the data.
ADVICE = {
    rf"(?:name them as missing with|add) --missing ({VALUE})": r"replace \1 with NaN",
    r"name it with --missing": "replace it with NaN",
    r"--censored VALUE": "censored=...",
    r"Use --overwrite": "Use overwrite=True",
    r"add --external": "give `data`",
    r"hicr predict": "predict()",
    r"the same command": "the same call",
    r" \(--levels\)": "",
}


class HicrError(Exception):
    """The data or the arguments were refused, or the program failed."""


class HicrWarning(UserWarning):
    """A reason to doubt a result. Those that stay with a fit have a code, which scripts can rely on."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.code = code


def in_python_words(text: str, index: Sequence[object] | None = None) -> str:
    """The index holds what the user calls the rows of the table that the program read."""
    for pattern, advice in ADVICE.items():
        text = re.sub(pattern, advice, text)
    text = re.sub(r"--([a-z]+) (\d+(?:[.,-]\d+)*)", _numbers_as_argument, text)
    text = re.sub(rf"(?<=add |say )--([a-z-]+) (?!if |or )({VALUE})", _words_as_argument, text)
    text = re.sub(r"--(model|prior|baseline) (gaussian[a-z-]*|quantile)", _words_as_argument, text)
    text = re.sub(r"(?<![\w-])--(?!insecure)([a-z][a-z-]*[a-z])", lambda match: f"`{_argument(match[1])}`", text)
    if index is None:
        return text
    rows = index
    return re.sub(r"\bline (\d+)", lambda match: f"row {rows[int(match[1]) - HEADER_LINES - 1]}", text)


def raise_notices(notices: list[str], status: int) -> None:
    """Gives the warnings among the program's lines, and raises its error if it failed."""
    # A doubt about the table comes twice: at once with its rows, and at the end with its code.
    plain = [line.removeprefix("warning: ") for line in notices if line.startswith("warning: ")]
    for line in notices:
        if coded := re.fullmatch(r"warning \(([a-z-]+)\): (.*)", line):
            fuller = [message for message in plain if message.startswith(coded[2])]
            plain = [message for message in plain if message not in fuller]
            _warn(HicrWarning(fuller[0] if fuller else coded[2], code=coded[1]))
    for message in plain:
        _warn(HicrWarning(message))

    if status != 0:
        text = "\n".join(notices)
        error = re.search(r"^error: (.*)", text, re.MULTILINE | re.DOTALL)
        raise HicrError(error[1] if error else f"The hicr program ended with status {status}.\n{text}")


def _warn(warning: HicrWarning) -> None:
    """The warning points at the user's own line, however deep in the package it arises."""
    frames = inspect.stack(context=0)
    is_outside = [Path(frame.filename).parent != Path(__file__).parent for frame in frames]
    warnings.warn(warning, stacklevel=is_outside.index(True) + 1)


def _argument(option: str) -> str:
    return ARGUMENTS.get(option, option.replace("-", "_"))


def _numbers_as_argument(match: re.Match[str]) -> str:
    """'--knots 1-3,6' becomes 'knots=[1, 2, 3, 6]'."""
    numbers: list[str] = []
    for part in match[2].split(","):
        first, _, last = part.partition("-")
        numbers += map(str, range(int(first), int(last) + 1)) if last else [first]
    value = numbers[0] if len(numbers) == 1 else f"[{', '.join(numbers)}]"
    return f"{_argument(match[1])}={value}"


def _words_as_argument(match: re.Match[str]) -> str:
    words = match[2].strip("'\"").split(",")
    return f"{_argument(match[1])}={words[0] if len(words) == 1 else words!r}"
