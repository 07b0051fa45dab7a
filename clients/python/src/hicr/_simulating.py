"""hicr.simulate."""

import pandas as pd

from ._options import Folder, as_options
from ._running import run
from ._tables import parse_csv


def simulate(
    design: Folder = "table1-b",
    rows: int | None = None,
    seed: int = 1,
    with_class: bool = False,
    separation: float | None = None,
) -> pd.DataFrame:
    """Draws a cohort with `time`, `event` (0 is censored) and the covariates `z1`, `z2` and so on.

    Args:
        design: The paper's "table1-a", "table1-b", "table1-c" or "three-classes", another of the program's designs
            such as "intervals" or "strata", or the path of a JSON file that describes one.
        rows: How many people. By default it is the design's own number.
        seed: The same seed gives the same cohort.
        with_class: Whether to add each person's true `class`.
        separation: For "three-classes", how far apart they are.
    """
    options = {"design": design, "rows": rows, "seed": seed, "with_class": with_class, "separation": separation}
    return parse_csv(run(["simulate", *as_options(options)], quiet=False))
