"""A finished fit, and what can be done with it."""

import dataclasses
import json
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ._folders import EVIDENCE_FILES, FIT_FILES, RESULT, folder_or_temporary, holds_fit, read_files, write_files
from ._messages import HicrError, HicrWarning, in_python_words
from ._options import Folder, Names, as_items, as_list, as_names, as_settings
from ._tables import level_items, parse_csv, pick_columns, run_on_table, temporary_csv


@dataclasses.dataclass(frozen=True)
class Presentation:
    """How a fit's report is drawn."""

    call: str
    by: list[str]
    tau: list[object]
    labels: Mapping[Any, str] | None
    time_unit: str | None

    def changed(self, by: Names | None, tau: object, **words: Any) -> "Presentation":
        """With those settings that are given in place of its own."""
        changes = {"by": as_names(by) or None, "tau": as_list(tau) or None, **words}
        return dataclasses.replace(self, **{name: value for name, value in changes.items() if value is not None})


@dataclasses.dataclass(frozen=True)
class Figure:
    """One of the report's figures, which a notebook shows."""

    svg: str = dataclasses.field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


class Fit:
    """The result of hicr.fit. It can be pickled, and holds the columns that were used.

    Its tables have the columns of the program's CSV files, in which `row` counts the data's rows from 1.
    """

    def __init__(
        self, files: dict[str, bytes], printed: str, table: pd.DataFrame, presentation: Presentation, dir: Path | None
    ) -> None:
        self._files = files
        self._printed = {RESULT: printed}
        self._table = table
        self._presentation = presentation
        self._dir = dir

    def __repr__(self) -> str:
        best = self.result["best"]
        return f"<hicr.Fit: {best['model']}, classes={best['classes']}, knots={best['knots']}, verdict={self.verdict}>"

    def __str__(self) -> str:
        """The verdict, the data, the grid, the hazard ratios, any bootstrap or validation, and the warnings."""
        doubts = [f"Warning ({doubt['code']}): {doubt['message']}" for doubt in self.result["warnings"]]
        return "\n".join([*self._printed.values(), *map(in_python_words, doubts)])

    @property
    def result(self) -> dict[str, Any]:
        """All of the program's result.json."""
        return self._json(RESULT)

    @property
    def verdict(self) -> str | None:
        """On hidden classes: "supported", "unsettled", "explained" or "none". None unless the grid had both sides."""
        verdict = self.result["verdict"]
        return None if verdict is None else str(verdict["classes"])

    @property
    def coefficients(self) -> pd.DataFrame:
        """The chosen model's. `beta` is for one standard deviation, and `hazard_ratio` for one unit."""
        return self._csv("coefficients")

    @property
    def covariance(self) -> pd.DataFrame:
        """That of `beta_per_unit`, with class, risk and term on both axes."""
        table = self._csv("covariance").set_index(["class", "risk", "term"])
        return table.set_axis(table.index, axis="columns")

    @property
    def grid(self) -> pd.DataFrame:
        """Every model without shape terms, and the winner."""
        return self._csv("grid")

    @property
    def shaped(self) -> pd.DataFrame:
        """The models with shape terms."""
        return self._csv("shaped")

    @property
    def shapes(self) -> pd.DataFrame:
        """The winner's shape terms, as hazard ratios."""
        return self._csv("shapes")

    @property
    def curves(self) -> pd.DataFrame:
        """Every curve with its 95% band, for the cohort, each class and each group."""
        return self._csv("curves")

    @property
    def classical(self) -> pd.DataFrame:
        """Cox and Fine–Gray regression, for comparison."""
        return self._csv("classical")

    @property
    def classes(self) -> pd.DataFrame:
        """Each person's class, under the index of their first row. See classify for what it may be used for."""
        return self._as_classes(self._files["classes.csv"].decode(), self._table)

    def predict(
        self, data: pd.DataFrame, times: float | Iterable[float], intervals: bool = True, threads: int | None = None
    ) -> pd.DataFrame:
        """Survival, incidence and hazards from covariates alone, for each person, risk and time.

        `row` is a person's position in `data` from 1, whatever its index.
        After a fit with intervals, rows that share its `id` and have its `entry` are one person's path.
        """
        options = {"times": times, "no_intervals": not intervals, "threads": threads}
        return parse_csv(self._apply("predict", self._new_people(data, with_outcome=False), options))

    def classify(self, data: pd.DataFrame) -> pd.DataFrame:
        """Class probabilities from covariates and outcome. To predict that outcome from them would be circular."""
        return self._as_classes(self._apply("classify", self._new_people(data, with_outcome=True), {}), data)

    def curves_by(self, by: Names, data: pd.DataFrame | None = None) -> pd.DataFrame:
        """The curves for other groups. The fit's data are needed only for a column that it did not use."""
        return parse_csv(self._redrawn("curves.csv", self._presentation.changed(by, None), data))

    def sensitivity(
        self, tau: float | Iterable[float] | None = None, by: Names | None = None, data: pd.DataFrame | None = None
    ) -> pd.DataFrame:
        """The decontaminated survival if the risks are tied, by Kendall's τ, in a way that the model cannot see."""
        if tau is None and by is None:
            return self._csv("sensitivity")
        return parse_csv(self._redrawn("sensitivity.csv", self._presentation.changed(by, tau), data))

    def plot(self, name: str = "survival", by: Names | None = None, data: pd.DataFrame | None = None) -> Figure:
        """A figure of the report: "survival", "incidence", "hazard-ratios", "sensitivity", "grid" and others."""
        return Figure(self._redrawn(f"figures/{name}.svg", self._presentation.changed(by, None), data))

    def report(
        self,
        dir: Folder | None = None,
        formats: Names = (),
        *,
        labels: Mapping[Any, str] | None = None,
        time_unit: str | None = None,
        by: Names | None = None,
        tau: float | Iterable[float] | None = None,
        data: pd.DataFrame | None = None,
        overwrite: bool = False,
    ) -> Path:
        """Writes report.html, its figures and the CSV files into a folder, by default the fit's own. Gives its path.

        The formats are "pdf" and "png" for the figures, and "docx" for the tables and methods. The other settings are
        those of the fit unless they are given. Another fit in the folder is replaced only with `overwrite`.
        """
        folder = self._dir if dir is None else Path(dir).expanduser().resolve()
        if folder is None:
            raise HicrError("`dir` must name a folder for the report.")

        presentation = self._presentation.changed(by, tau, labels=labels, time_unit=time_unit)
        if not holds_fit(folder, self._files):
            if (folder / RESULT).exists():
                if not overwrite:
                    raise HicrError(f"'{folder}' holds another fit. Use overwrite=True, or choose another `dir`.")

                # Settings that the program refuses must not leave one fit's tables beside another's report.
                with folder_or_temporary(None, self._files) as copy, warnings.catch_warnings():
                    warnings.simplefilter("ignore", HicrWarning)
                    self._redraw(copy, presentation, formats, data)
            write_files(folder, self._files, FIT_FILES)
        write_files(folder, self._files, EVIDENCE_FILES)
        self._redraw(folder, presentation, formats, data)
        return folder / "report.html"

    def bootstrap(
        self,
        resamples: int = 199,
        *,
        server: str | None = None,
        ca: Folder | None = None,
        threads: int | None = None,
        quiet: bool = False,
    ) -> dict[str, Any]:
        """Percentile intervals, and a test of the number of classes. The fit's report has them from now on."""
        options = {"resamples": resamples, "server": server, "ca": ca, "threads": threads}
        return self._add_evidence("bootstrap", "bootstrap.json", options, quiet)

    def validate(
        self,
        times: float | Iterable[float] | None = None,
        folds: int = 10,
        data: pd.DataFrame | None = None,
        *,
        server: str | None = None,
        ca: Folder | None = None,
        threads: int | None = None,
        quiet: bool = False,
    ) -> dict[str, Any]:
        """Scores the predictions by cross-validation, or on the cohort in `data`.

        The fit's report has the scores from now on. Leave out the times with delayed entry or intervals.
        """
        options: dict[str, object] = {"times": times, "server": server, "ca": ca, "threads": threads}
        if data is None:
            return self._add_evidence("validate", "validation.json", {**options, "folds": folds}, quiet)
        with temporary_csv(self._new_people(data, with_outcome=True)) as path:
            external: dict[str, object] = {**options, "external": path}
            return self._add_evidence("validate", "validation-external.json", external, quiet, data.index.tolist())

    def _csv(self, name: str) -> pd.DataFrame:
        return parse_csv(self._files[f"{name}.csv"].decode())

    def _json(self, name: str) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self._files[name])
        return content

    def _as_classes(self, text: str, data: pd.DataFrame) -> pd.DataFrame:
        """The index says whose row it is, so any column of identifiers is left off."""
        classes = parse_csv(text, width=2 + self.result["best"]["classes"])
        return classes.astype({"class": "Int64"}).set_index(data.index[classes["row"] - 1])

    def _new_people(self, data: pd.DataFrame, with_outcome: bool) -> pd.DataFrame:
        """The program says which of the fit's columns it cannot do without."""
        summary = self.result["data"]
        covariates = [column["name"] for column in summary["columns"]]
        outcome = [] if with_outcome else summary.get("event_columns", [summary["event_column"]])
        return pick_columns(data, [], [*covariates, *(name for name in self._table.columns if name not in outcome)])

    def _apply(self, command: str, table: pd.DataFrame, options: Mapping[str, object]) -> str:
        with folder_or_temporary(None, {RESULT: self._files[RESULT]}) as folder:
            return run_on_table([command, str(folder)], table, options, quiet=False)

    def _add_evidence(
        self, command: str, file: str, options: Mapping[str, object], quiet: bool, index: list[object] | None = None
    ) -> dict[str, Any]:
        """In the fit's own folder while that still holds it, so that long work can resume."""
        own = self._dir if self._dir is not None and holds_fit(self._dir, self._files) else None
        with folder_or_temporary(own, self._files) as folder:
            printed = run_on_table([command, str(folder)], self._table, options, quiet, index)
            self._files.update(read_files(folder, [file]))
        self._printed[file] = in_python_words(printed)
        return self._json(file)

    def _redrawn(self, file: str, presentation: Presentation, data: pd.DataFrame | None) -> str:
        with folder_or_temporary(None, self._files) as folder:
            self._redraw(folder, presentation, (), data)
            if not (folder / file).is_file():
                names = ", ".join(sorted(path.stem for path in folder.glob("figures/*.svg")))
                raise HicrError(f"This fit has no figure '{Path(file).stem}'. It has {names}.")
            return (folder / file).read_text(encoding="utf-8")

    def _redraw(self, folder: Path, presentation: Presentation, formats: Names, data: pd.DataFrame | None) -> None:
        """Every option is given, so that nothing lingers from an earlier report in the folder."""
        table = self._table if data is None else pick_columns(data, [*self._table.columns, *presentation.by])
        for name in presentation.by:
            if name not in table:
                raise HicrError(f"`by` names '{name}', which the fit did not use. Give its `data` too.")

        options = {
            "format": as_names(formats) or "none",
            "label": ["none", *as_settings("labels", presentation.labels)],
            "time_unit": presentation.time_unit or "none",
            "by": as_items(presentation.by) or "none",
            "levels": level_items(table, presentation.by),
            "tau": presentation.tau or "default",
            "call": presentation.call,
        }
        run_on_table(["report", str(folder)], table, options, quiet=True)
