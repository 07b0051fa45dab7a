"""Tables cross to the program and back as CSV, with every digit of their numbers."""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

import pandas as pd

from ._messages import HicrError
from ._options import as_items, as_options
from ._running import run

# The program skips a row that is empty, so each starts with its number, under this name.
ROW_COLUMN = "(row)"

# The columns that hold names, even where those look like numbers.
TEXT_COLUMNS = "risk term by group model baseline stop_reason shapes method flag kind covariate partner".split()

LOOKS_MISSING = re.compile(r"NA|(?i:NaN|NULL|#N/A|#NULL!|\.[a-z]?)")


def pick_columns(data: pd.DataFrame, needed: Iterable[str], optional: Iterable[str] = ()) -> pd.DataFrame:
    """A copy of just these columns, under names that are text."""
    if not isinstance(data, pd.DataFrame):
        raise HicrError("`data` must be a pandas DataFrame.")

    names = [str(name) for name in data.columns]
    wanted = list(dict.fromkeys([*needed, *(name for name in optional if name in names)]))
    for name in wanted:
        if name not in names:
            raise HicrError(f"`data` has no column '{name}'. Its columns are {', '.join(names)}.")
        if names.count(name) > 1:
            raise HicrError(f"`data` has more than one column called '{name}'.")
    return data.iloc[:, [names.index(name) for name in wanted]].set_axis(wanted, axis="columns").copy()


def refuse_numbers_as_text(table: pd.DataFrame, names: Iterable[str]) -> None:
    """The program would read such a column as one number, where pandas' users expect categories."""
    for name in names:
        column = table[name].dropna()
        is_text = pd.api.types.infer_dtype(column) == "string"
        if is_text and len(column) > 0 and pd.to_numeric(column, errors="coerce").notna().all():
            raise HicrError(
                f"'{name}' holds numbers as text. Convert it with pd.to_numeric, or name it in `categorical`."
            )


def level_items(table: pd.DataFrame, names: Iterable[str]) -> list[str]:
    """The categories that occur in those of the columns that are categorical, in their order, as column=level."""
    settings: list[str] = []
    for name in dict.fromkeys(names):
        if isinstance(table[name].dtype, pd.CategoricalDtype):
            settings += [f"{name}={level}" for level in table[name].cat.remove_unused_categories().cat.categories]
    return as_items(settings)


def run_on_table(
    command: Sequence[str],
    table: pd.DataFrame,
    options: Mapping[str, object],
    quiet: bool,
    index: Sequence[object] | None = None,
) -> str:
    """Runs a command whose last argument is a table."""
    reading = {"decimal": "point", "not_missing": as_items(list(_words_that_look_missing(table)))}
    with temporary_csv(table) as path:
        arguments = [*command, str(path), *as_options({**reading, **options})]
        return run(arguments, quiet, table.index.tolist() if index is None else index)


@contextlib.contextmanager
def temporary_csv(table: pd.DataFrame) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="hicr-") as folder:
        cells = pd.DataFrame({name: _as_cells(table[name]) for name in table.columns}, index=range(len(table)))
        cells.insert(0, ROW_COLUMN, range(1, len(table) + 1))
        path = Path(folder, "data.csv")
        with path.open("w", encoding="utf-8", newline="") as file:
            file.write("sep=,\n")
            cells.to_csv(file, index=False, lineterminator="\n")
        yield path


def parse_csv(text: str, width: int | None = None) -> pd.DataFrame:
    """A CSV file that the program wrote, or its first columns."""
    table: pd.DataFrame = pd.read_csv(
        io.StringIO(text),
        usecols=None if width is None else range(width),
        dtype={name: str for name in TEXT_COLUMNS},
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    for name in table.columns.intersection(TEXT_COLUMNS):
        # The program guards spreadsheets with an apostrophe before text that starts like a formula.
        table[name] = table[name].map(lambda cell: re.sub(r"^'(?=[-=+@])", "", cell), na_action="ignore")
    return table


def _as_cells(column: pd.Series) -> pd.Series:
    column = column.reset_index(drop=True)
    if pd.api.types.is_timedelta64_dtype(column):
        raise HicrError(f"'{column.name}' holds durations. Divide it by your unit, such as pd.Timedelta(days=365.25).")
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        return column.dt.tz_convert(None)

    # pandas would write a 4-byte float as a shorter decimal, which is another number.
    return column.astype("float64") if pd.api.types.is_float_dtype(column) else column


def _words_that_look_missing(table: pd.DataFrame) -> Iterator[str]:
    """A text such as "NA" is a value, since pandas' missing values are written as empty cells."""
    for name in table.columns:
        if not pd.api.types.is_numeric_dtype(table[name]):
            words = (value for value in table[name].unique() if isinstance(value, str))
            yield from (f"{name}={word}" for word in words if LOOKS_MISSING.fullmatch(word))
