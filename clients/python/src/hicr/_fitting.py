"""hicr.fit."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._folders import EVIDENCE_FILES, FIT_FILES, folder_or_temporary, read_files
from ._messages import HicrError, in_python_words
from ._options import Folder, Names, as_items, as_list, as_names, as_settings
from ._result import Fit, Presentation
from ._tables import ROW_COLUMN, level_items, pick_columns, refuse_numbers_as_text, run_on_table

IMPUTATION_COLUMN = ".imp"
SINGLE_COLUMNS = ["entry", "origin", "id", "strata", "weights", "frequency", "imputation"]

# The arguments that say where and how the work runs. They change no result, and may be private.
NOT_IN_CALL = {"data", "dir", "overwrite", "server", "ca", "threads", "quiet"}


def fit(
    data: pd.DataFrame | Sequence[pd.DataFrame],
    *,
    time: Names,
    event: Names,
    covariates: Names | None = None,
    exclude: Names | None = None,
    categorical: Names | None = None,
    reference: Mapping[Any, object] | None = None,
    censored: object = None,
    primary: object = None,
    entry: str | None = None,
    origin: str | None = None,
    unit: str | None = None,
    start: float | None = None,
    id: str | None = None,
    strata: str | None = None,
    weights: str | None = None,
    frequency: str | None = None,
    imputation: str | None = None,
    classes: int | Iterable[int] | None = None,
    knots: int | Iterable[int] | None = None,
    model: Names | None = None,
    baseline: Names | None = None,
    shapes: Names | None = None,
    restarts: int | None = None,
    seed: int | None = None,
    criterion: str | None = None,
    optimizer: str | None = None,
    errors: str | None = None,
    prior: str | None = None,
    ties: str | None = None,
    censoring_as_risk: bool = False,
    by: Names | None = None,
    tau: float | Iterable[float] | None = None,
    labels: Mapping[Any, str] | None = None,
    time_unit: str | None = None,
    dir: Folder | None = None,
    overwrite: bool = False,
    server: str | None = None,
    ca: Folder | None = None,
    threads: int | None = None,
    quiet: bool = False,
) -> Fit:
    """Fits the latent class model to all risks at once, over a grid of classes and knots, and chooses one.

    Rows with a missing value are left out, and counted. Text and categorical columns are factors, which are compared
    with their first category. The program reads the data from a temporary file, which is removed afterwards. Its
    warnings are HicrWarning and its errors HicrError, and Ctrl-C stops it.

    Args:
        data: A row for each person or interval; or a list of such frames, one for each imputation.
        time: The column with the time of the event or of censoring. Of several, the first with a value counts.
        event: The column with the outcome; or a column of 0 and 1 for each risk.
        covariates: The columns to adjust for. By default all others, less identifiers, dates and `exclude`.
        categorical: Columns whose numbers are codes for categories.
        reference: For each factor, the level that the others are compared with, if it is not the first.
        censored: The outcomes that mean censored; by default 0 or a plain word for it. "none" says that there are none.
        primary: The risk of interest, if it is not the first.
        entry: The column with the time of delayed entry, or with `id` the start of each of a person's intervals.
        origin: The column with the date from which time runs, in `unit`: "days", "months" or by default "years".
        start: With delayed entry, the time before which nobody counts as at risk.
        id, strata, weights, frequency, imputation: The columns of the study's design. Weights are sampling weights.
        classes, knots: The grid. By default it starts as 1 to 4 and 1 to 4, 6, 8, and widens while it gains.
        model: "latent-class" by default, or "frailty-classes", "class-baselines", "class-covariates", "gaussian",
            "gaussian-bound", "gaussian-frailty" and "gamma-frailty".
        baseline: Where the knots go: "even", "quantile", or by default both.
        shapes: "auto" by default, "none", or terms such as ["curve(age)", "fade(sex)", "pair(age,sex)"].
        restarts: Random starts for every model. By default 20, and one for models that are far behind.
        seed: The same data, arguments and seed give the same result; 1 by default.
        criterion: What picks the winner: "psi" by default, "aic" or "bic".
        optimizer: "gradient" by default, or "nelder-mead".
        errors: How error bars are probed: "gradient" by default, "psi" or "none".
        prior: "gaussian" by default, or "none" for maximum likelihood.
        ties: For the Cox regression that is shown for comparison: "efron" by default, or "breslow".
        censoring_as_risk: Whether to test censoring as one more risk.
        by: Columns to draw curves by. By default it is the covariate with the strongest effect.
        tau: The ties between the risks that the sensitivity analysis assumes, as Kendall's τ.
        labels: The report's words for risks, columns and levels: {1: "progression", "age": "Age", "sex=F": "women"}.
        time_unit: What the report calls the unit of time, such as "months".
        dir: A folder for the results and the finished work. After an interruption, or with a wider grid, the same call
            goes on from there. By default nothing is kept on disk.
        overwrite: Whether to discard another analysis that is in `dir`.
        server: The address of a pool to run on, with the token in HICR_TOKEN, and its ca.crt in `ca` or HICR_CA.
        threads: How many cores to use; all by default. It never changes a result.
        quiet: Whether to hide progress and notes. Warnings are given regardless.
    """
    # Each argument is read more than once, which a generator would not survive.
    given = {name: _settled(value) for name, value in locals().items() if name not in NOT_IN_CALL}
    call = _call_text(given)
    if isinstance(data, (list, tuple)):
        data = _stack(data)
        given["imputation"] = IMPUTATION_COLUMN

    table = _used_columns(data, given)
    presentation = Presentation(call, as_names(given["by"]), as_list(given["tau"]), labels, time_unit)
    folder = None if dir is None else Path(dir).expanduser().resolve()
    running = {"overwrite": overwrite, "server": server, "ca": ca, "threads": threads, "call": call}
    with folder_or_temporary(folder) as out:
        printed = run_on_table(["fit"], table, {**_as_program_takes(given, table), **running, "out": out}, quiet)
        files = read_files(out, FIT_FILES + EVIDENCE_FILES)
    return Fit(files, in_python_words(printed), table, presentation, folder)


def _settled(value: object) -> object:
    is_several = isinstance(value, Iterable) and not isinstance(value, (str, Mapping))
    return [getattr(item, "item", lambda: item)() for item in as_list(value)] if is_several else value


def _call_text(given: Mapping[str, object]) -> str:
    arguments = [f"{name}={value!r}" for name, value in given.items() if value is not None and value is not False]
    return f"hicr.fit(data, {', '.join(arguments)})"


def _stack(imputations: Sequence[pd.DataFrame]) -> pd.DataFrame:
    if not imputations or not all(isinstance(frame, pd.DataFrame) for frame in imputations):
        raise HicrError("`data` must be a pandas DataFrame, or a list of them with one for each imputation.")
    if not all(frame.index.equals(imputations[0].index) for frame in imputations):
        raise HicrError("The imputations in `data` must have the same index, so that their rows are the same people.")
    return pd.concat([frame.assign(**{IMPUTATION_COLUMN: number}) for number, frame in enumerate(imputations, 1)])


def _used_columns(data: Any, given: Mapping[str, Any]) -> pd.DataFrame:
    """No column is written to disk that the fit cannot use."""
    for role in SINGLE_COLUMNS:
        if isinstance(given[role], list):
            raise HicrError(f"`{role}` takes the name of one column.")

    with_role = [name for role in [*SINGLE_COLUMNS, "time", "event"] for name in as_names(given[role])]
    excluded = pick_columns(data, as_names(given["exclude"])).columns
    covariates = as_names(data.columns if given["covariates"] is None else given["covariates"])
    covariates = [name for name in covariates if name not in excluded]

    # These tell whose row is whose in the imputations of mice and of Stata.
    identifiers = [".id", "_mi_id"] if given["imputation"] else []
    table = pick_columns(data, [*with_role, *as_names(given["by"]), *covariates], identifiers)
    known = {*with_role, *identifiers, *as_names(given["categorical"])}
    refuse_numbers_as_text(table, [name for name in covariates if name not in known])
    return table


def _as_program_takes(given: Mapping[str, Any], table: pd.DataFrame) -> dict[str, object]:
    options = dict(given)
    for name in ["categorical", "by", "censored"]:
        options[name] = as_items(given[name])
    for name in ["time", "event"]:
        options[name] = given[name] if isinstance(given[name], str) else as_items(given[name])
    if given["covariates"] is not None:
        options["covariates"] = as_items(given["covariates"]) or "none"

    options["exclude"] = as_items([ROW_COLUMN, *(name for name in as_names(given["exclude"]) if name in table)])
    options["reference"] = as_settings("reference", given["reference"])
    options["label"] = as_settings("labels", options.pop("labels"))
    options["from"] = options.pop("start")
    options["primary"] = as_names(given["primary"])

    no_factors = "time entry origin id weights frequency imputation".split()
    not_factors = {".id", "_mi_id", *(name for role in no_factors for name in as_names(given[role]))}
    options["levels"] = level_items(table, [name for name in table.columns if name not in not_factors])
    return options
