"""Finds the hicr program, and checks its version."""

import functools
import os
import re
import shutil
import subprocess
from pathlib import Path

from ._messages import HicrError

VERSION = "0.6.0"

HOW_TO_INSTALL = (
    "Install the hicr wheel that was built for your system, which has the program inside; "
    "or unpack the release's archive, and name the program in it in the environment variable HICR_PROGRAM."
)


def program() -> Path:
    """The hicr program: the one that HICR_PROGRAM names, or the one inside this package, or the one on the PATH."""
    path = _find()
    _check_version(path)
    return path


def _find() -> Path:
    if named := os.environ.get("HICR_PROGRAM"):
        path = Path(named).expanduser()
        if not path.is_file():
            raise HicrError(f"HICR_PROGRAM is '{named}', which is not a file. It must name the hicr program itself.")
        return path.resolve()

    inside = Path(__file__).parent / "program" / ("hicr.exe" if os.name == "nt" else "hicr")
    if inside.is_file():
        return inside
    if on_path := shutil.which("hicr"):
        return Path(on_path)
    raise HicrError(f"The hicr program was not found. {HOW_TO_INSTALL}")


@functools.cache
def _check_version(path: Path) -> None:
    try:
        answer = subprocess.run([path, "--version"], capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        raise HicrError(f"'{path}' does not start: {error.strerror}. {HOW_TO_INSTALL}") from error

    version = answer.stdout.strip()
    if not re.fullmatch(r"\d+\.\d+\.\d+", version):
        raise HicrError(f"'{path}' does not start as the hicr program. {HOW_TO_INSTALL}\n{answer.stderr}")
    if _major_and_minor(version) < _major_and_minor(VERSION):
        raise HicrError(f"'{path}' is version {version}, and this package needs {VERSION} or later. {HOW_TO_INSTALL}")


def _major_and_minor(version: str) -> list[int]:
    """Versions that differ only in their last number take the same options."""
    return [int(number) for number in version.split(".")[:2]]
