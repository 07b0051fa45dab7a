import os
import re
import signal
from pathlib import Path

import pandas as pd
import pytest

import hicr
from hicr._messages import in_python_words


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Makes a script that answers --version as the program would, and otherwise runs a body."""
    if os.name == "nt":
        pytest.skip("The stand-in is a shell script.")

    def install(version, body=""):
        path = tmp_path / "hicr"
        path.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo {version} && exit\n{body}\n')
        path.chmod(0o700)
        monkeypatch.setenv("HICR_PROGRAM", str(path))

    return install


def test_both_packages_have_the_programs_version():
    root = Path(__file__).parents[3]
    program = re.search("<Version>(.*)</Version>", (root / "Directory.Build.props").read_text())[1]
    r_package = re.search("^Version: (.*)", (root / "clients/r/DESCRIPTION").read_text(), re.MULTILINE)[1]
    assert hicr.__version__ == r_package == program


def test_a_missing_program_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("HICR_PROGRAM", str(tmp_path))
    with pytest.raises(hicr.HicrError, match="is not a file"):
        hicr.program()

    monkeypatch.delenv("HICR_PROGRAM")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(hicr.HicrError, match="was not found. Install"):
        hicr.program()


@pytest.mark.parametrize("version, cause", [("0.4.0", "is version 0.4.0"), ("hello", "does not start as the hicr")])
def test_another_program_is_refused(stand_in, version, cause):
    stand_in(version)
    with pytest.raises(hicr.HicrError, match=cause):
        hicr.program()


def test_an_interrupt_stops_the_program_and_removes_the_data(stand_in, cohort, tmp_path, temporary):
    stopped = tmp_path / "stopped"
    wait = "for i in $(seq 600); do sleep 0.1; done"
    stand_in("9.0.0", f"trap 'touch {stopped}; exit 130' TERM; sleep 0.5; kill -INT $PPID; {wait}")

    # A shell starts a job in the background with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    with pytest.raises(KeyboardInterrupt):
        hicr.fit(cohort, time="years", event="status")

    assert stopped.exists()
    assert not list(temporary.iterdir())


def test_errors_speak_of_the_frames_rows_and_of_arguments(exponential, cohort):
    with pytest.raises(hicr.HicrError, match="^`classes` takes"):
        exponential(cohort, classes=30)
    with pytest.raises(hicr.HicrError, match="no column 'weight'"):
        exponential(cohort, weights="weight")

    cohort.loc["person7", "years"] = -1
    with pytest.raises(hicr.HicrError, match=r"on row person7 \(-1\). Correct it, or replace it with NaN"):
        exponential(cohort)


def test_what_would_be_misread_is_refused(exponential, cohort):
    with pytest.raises(hicr.HicrError, match="'stage' holds numbers as text"):
        exponential(cohort.assign(stage=["1", "2", "3"] * 100))
    with pytest.raises(hicr.HicrError, match="'years' holds durations"):
        exponential(cohort.assign(years=pd.to_timedelta(cohort.years, "D")))
    with pytest.raises(hicr.HicrError, match="`weights` takes the name of one column"):
        exponential(cohort, weights=cohort.age)


@pytest.mark.parametrize(
    "said, meant",
    [
        ("Check with --knots 1-3,6, or less.", "Check with knots=[1, 2, 3, 6], or less."),
        ("If so, add --missing age=999.", "If so, replace age=999 with NaN."),
        ("Unless it is, add --exclude dead. Or not.", "Unless it is, add exclude='dead'. Or not."),
        ("Fit without --censoring-as-risk.", "Fit without `censoring_as_risk`."),
        ("on line 3 and line 4", "on row a and row b"),
    ],
)
def test_advice_is_put_in_pythons_terms(said, meant):
    assert in_python_words(said, ["a", "b"]) == meant
