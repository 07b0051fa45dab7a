"""The program works in folders. A fit holds its folder's data files, and so needs no folder of its own."""

import contextlib
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

RESULT = "result.json"
TABLES = "coefficients covariance grid shaped shapes accounts curves sensitivity classical classes".split()
FIT_FILES = [RESULT, *(f"{name}.csv" for name in TABLES)]
EVIDENCE_FILES = ["bootstrap.json", "validation.json", "validation-external.json"]


def read_files(folder: Path, names: Iterable[str]) -> dict[str, bytes]:
    """Those of the files that exist."""
    return {name: (folder / name).read_bytes() for name in names if (folder / name).is_file()}


def write_files(folder: Path, files: Mapping[str, bytes], names: Iterable[str]) -> None:
    """Those of the files that there are."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in names:
        if name in files:
            (folder / name).write_bytes(files[name])


def holds_fit(folder: Path, files: Mapping[str, bytes]) -> bool:
    return read_files(folder, [RESULT]).get(RESULT) == files[RESULT]


@contextlib.contextmanager
def folder_or_temporary(folder: Path | None, files: Mapping[str, bytes] | None = None) -> Iterator[Path]:
    """The folder as it is, or without one a temporary folder that holds the files."""
    if folder is not None:
        yield folder
        return
    with tempfile.TemporaryDirectory(prefix="hicr-") as name:
        write_files(Path(name), files or {}, FIT_FILES + EVIDENCE_FILES)
        yield Path(name)
