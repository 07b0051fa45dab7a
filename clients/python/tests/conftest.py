import tempfile

import numpy as np
import pandas as pd
import pytest

import hicr

# One class with a constant hazard and no prior. With one factor, a hazard is then events over time at risk.
EXPONENTIAL = dict(classes=1, knots=0, baseline="even", shapes="none", prior="none", quiet=True)


def make_cohort(people=300):
    """Two risks. The categories are in no alphabet's order, and "NA" is North America."""
    random = np.random.default_rng(1)
    times = random.exponential([3, 1, 1], size=(people, 3))
    return pd.DataFrame(
        {
            "years": times.min(axis=1),
            "status": pd.Categorical.from_codes(times.argmin(axis=1), ["alive", "relapse", "death"]),
            "region": pd.Categorical.from_codes(random.integers(3, size=people), ["south", "NA", "east", "unused"]),
            "age": random.normal(60, 10, people),
        },
        index=[f"person{number}" for number in range(people)],
    )


@pytest.fixture
def cohort():
    return make_cohort()


@pytest.fixture(scope="session")
def exponential():
    def fit(data, **arguments):
        return hicr.fit(data, **{"time": "years", "event": "status", **EXPONENTIAL, **arguments})

    return fit


@pytest.fixture(scope="session")
def fitted(exponential):
    return exponential(make_cohort(), covariates="region")


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """The folder in which temporary files are made."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder
