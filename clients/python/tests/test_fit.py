import os
import pickle

import numpy as np
import pandas as pd
import pytest

import hicr


def relapses(cohort, region):
    return ((cohort.region == region) & (cohort.status == "relapse")).sum()


def rate(cohort, region):
    return relapses(cohort, region) / cohort.years[cohort.region == region].sum()


def test_estimates_and_their_covariance_are_those_of_algebra(fitted, cohort):
    coefficients = fitted.coefficients.set_index(["risk", "term"])
    assert list(coefficients.index[1:3]) == [("relapse", "region=NA"), ("relapse", "region=east")]
    ratio = coefficients.hazard_ratio["relapse", "region=NA"]
    assert ratio == pytest.approx(rate(cohort, "NA") / rate(cohort, "south"), rel=1e-4)

    # Two log ratios share the variance of their reference, which is one over its events.
    covariance = fitted.covariance[1, "relapse", "region=NA"][1, "relapse", "region=east"]
    assert covariance == pytest.approx(1 / relapses(cohort, "south"), rel=1e-4)


def test_a_pickled_fit_predicts_and_keeps_the_place_of_an_incomplete_row(fitted, cohort, temporary):
    restored = pickle.loads(pickle.dumps(fitted))
    with pytest.warns(hicr.HicrWarning, match="1 of 3 rows") as caught:
        predicted = restored.predict(pd.DataFrame({"region": ["east", None, "NA"]}), times=[0.5])

    expected = np.exp(-0.5 * np.array([rate(cohort, "east"), np.nan, rate(cohort, "NA")]))
    survival = predicted.decontaminated_survival[predicted.risk == "relapse"]
    assert list(survival) == pytest.approx(expected, rel=1e-4, nan_ok=True)
    assert caught[0].filename == __file__
    assert not list(temporary.iterdir())


def test_evidence_and_labels_go_into_the_report_which_replaces_no_other_fit_unasked(fitted, cohort, tmp_path):
    fit = pickle.loads(pickle.dumps(fitted))
    assert fit.validate(times=0.5, folds=2, quiet=True)["rows"] == len(cohort)

    path = fit.report(tmp_path, "docx", labels={"region": "Region, of birth"}, by="age", data=cohort)
    report = path.read_text(encoding="utf-8")
    for text in ["Cross-validation", "Region, of birth: NA", "age: upper quartile", "hicr.fit(data, time="]:
        assert text in report
    assert (tmp_path / "report.docx").exists()

    (tmp_path / "result.json").write_text("{}")
    with pytest.raises(hicr.HicrError, match="holds another fit"):
        fit.report(tmp_path)


def test_other_ties_and_figures_come_from_the_saved_fit(fitted):
    assert set(fitted.sensitivity().tau) == {-0.25, 0, 0.25, 0.5}
    assert set(fitted.sensitivity(tau=-0.1).tau) == {-0.1, 0}
    assert "hicr figure incidence" in fitted.plot("incidence").svg


def test_numbers_cross_without_losing_a_digit_and_default_covariates_leave_out_no_more(exponential, cohort):
    last = 9 + 2.0**-49
    cohort.loc["person0", "years"] = last
    cohort["age"] = cohort.age.astype("float32")

    data = exponential(cohort, exclude="region").result["data"]

    assert data["last_time"] == last
    assert [covariate["name"] for covariate in data["covariates"]] == ["age"]
    assert data["covariates"][0]["mean"] == pytest.approx(cohort.age.astype(float).mean(), rel=1e-14)


def test_imputations_and_dates_are_pooled_as_algebra_has_it(exponential, cohort):
    days = np.ceil(365.25 * cohort.years)
    cohort["years"] = days / 365.25
    cohort["born"] = pd.Timestamp("1990-01-01") + pd.to_timedelta(np.arange(len(cohort)), "D")
    cohort["left"] = cohort.born + pd.to_timedelta(days, "D")
    other = cohort.assign(region=cohort.region.where(cohort.age < 70, "east"))

    fit = exponential([cohort, other], time="left", origin="born", covariates=["region"])

    each = [np.log(rate(data, "east") / rate(data, "south")) for data in [cohort, other]]
    assert fit.coefficients.beta_per_unit[2] == pytest.approx(np.mean(each), abs=1e-4)
    assert fit.classes.index.equals(cohort.index)


def test_two_classes_are_found_and_a_folder_resumes(tmp_path, capsys):
    simulated = hicr.simulate("table1-b", rows=400, with_class=True)
    arguments = dict(time="time", event="event", covariates="z1", knots=0, shapes="none", restarts=3, dir=tmp_path)

    with pytest.warns(hicr.HicrWarning, match="Widen `classes`") as caught:
        fit = hicr.fit(simulated, classes=range(1, 3), **arguments)
        hicr.fit(simulated, classes=np.array([1, 2]), **arguments)

    assert caught[0].message.code == "grid-edge"
    assert fit.verdict == "supported"
    assert abs(fit.classes.p1.corr(simulated["class"])) > 0.5
    assert "Resuming" in capsys.readouterr().err


@pytest.mark.skipif("HICR_TEST_POOL" not in os.environ, reason="HICR_TEST_POOL names no pool.")
def test_a_pool_gives_the_result_of_this_machine(exponential, fitted, cohort):
    there = exponential(cohort, covariates="region", server=os.environ["HICR_TEST_POOL"])
    assert there.result == fitted.result
    assert there.bootstrap(39, server=os.environ["HICR_TEST_POOL"], quiet=True)["resamples"] == 39
