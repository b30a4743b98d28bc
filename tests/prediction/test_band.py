"""The band: its shape on made-up parameters, its factors in a release, and its calibration."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from sigmacat import Catalog, SigmacatError
from sigmacat.fitting.band.calibrate import run_trials
from sigmacat.fitting.band.factors import FITTED_LEVEL, TrialErrors, calibrated
from sigmacat.parameters.fit import ParameterValue
from sigmacat.prediction.band import FIRST_GUESS, TERMS
from sigmacat.prediction.calibration import FILE_NAME, calibration_rows, packaged_factors
from sigmacat.workspace import Workspace
from support.commands import refresh_here
from support.made_up_sets import made_up_fit, measured, predicted, pure_liquid

LIQUIDS = [pure_liquid("water", 72.0), pure_liquid("alc", 22.0)]
VALUES = {"sigma_1": 72.0, "sigma_2": 22.0, "s_12": 20.0}
PAIR = made_up_fit(["water", "alc"], VALUES, **measured(0.01, 0.9))


def sides(fit):
    """Below, above, and the uncertainty, where half of the surface is covered."""
    row = predicted([*LIQUIDS, fit], {"alc": 1 / 21})
    sigma = row.sigma_mn_m[0]
    return sigma - row.low_mn_m[0], row.high_mn_m[0] - sigma, row.uncertainty_mn_m[0]


def test_sources_that_agree_narrow_the_band_and_those_that_do_not_widen_it():
    agreeing = replace(PAIR, source_ids=tuple("abcd"), disagreement_mn_m=0.2)
    discordant = replace(agreeing, disagreement_mn_m=6.0)
    assert np.less(sides(agreeing), sides(PAIR)).all()
    assert np.greater(sides(discordant), sides(agreeing)).all()
    assert sides(discordant)[0] > sides(PAIR)[0]


def test_the_band_of_a_doubtful_lone_source_reaches_to_what_was_expected():
    expected = {"expected_s_12": 80.0, "expected_sigma_2": 22.0}
    rows = {name: ParameterValue(value, "estimated") for name, value in expected.items()}
    doubtful = replace(PAIR, parameters=PAIR.parameters | rows, distance_from_expected=4.0)
    below, above, _ = sides(doubtful)
    assert below > 50 * (0.8 - 0.5)  # the expected coverage is 80 / (20 + 80)
    assert above == pytest.approx(sides(PAIR)[1])


def test_the_value_is_surer_than_a_new_measurement():
    below, above, uncertainty = sides(PAIR)
    assert 0 < 1.96 * uncertainty < min(below, above)


def test_water_is_as_sure_as_iapws_says(synthetic_release):
    water = synthetic_release.predict({"water": 1.0}).iloc[0]
    assert 1.96 * water.uncertainty_mn_m == pytest.approx(0.36, abs=0.01)  # IAPWS R1-76, at 25 °C
    assert water.high_mn_m - water.low_mn_m < 2.2 and water.evidence == "measured"


def test_the_package_has_a_factor_for_each_term_and_a_release_has_them_all(synthetic_release):
    stored = synthetic_release.table("band_calibration")
    assert dict(zip(stored.term, stored.factor, strict=True)) == packaged_factors()
    assert sorted(packaged_factors()) == sorted(TERMS)


def write_factors(workspace, text):
    (workspace / "raw_data").mkdir(exist_ok=True)
    head = "calibrated_on: 2000-01-01\ndata_sha256: none\n"
    (workspace / "raw_data" / FILE_NAME).write_text(f"{head}factors: {text}\n")


@pytest.mark.slow
def test_new_factors_change_the_next_release_and_not_a_pinned_one(own_workspace):
    pinned = Catalog.open(own_workspace).version
    before = Catalog.open(own_workspace).predict({"water": 1.0})
    write_factors(own_workspace, "{laboratory_water: 3}")
    refresh_here(own_workspace)
    assert Catalog.open(own_workspace, pinned).predict({"water": 1.0}).equals(before)
    water = Catalog.open(own_workspace).predict({"water": 1.0}).iloc[0]
    assert water.sigma_mn_m - water.low_mn_m == pytest.approx(np.hypot(3, 0.36), abs=0.01)


@pytest.mark.slow
def test_a_refresh_can_redo_the_trials(own_workspace):
    refresh_here(own_workspace, calibrate=True)
    stored = Catalog.open(own_workspace).table("band_calibration")
    factors = dict(zip(stored.term, stored.factor, strict=True))
    # The synthetic laboratories are far better than real ones, and their model is exact.
    assert factors["beyond_composition"] < FIRST_GUESS[2]["beyond_composition"]
    assert factors != packaged_factors() and stored.data_sha256.nunique() == 1
    # The refresh's trials took what they could from the cache. These fit everything anew.
    assert factors == calibrated(run_trials(Workspace(own_workspace)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{misfit: 0}", "misfit must be above 0"),
        ("{mist: 1}", "mist is no term"),
        ("{misfit: x}", "misfit"),
    ],
)
def test_a_faulty_file_of_factors_is_refused(tmp_path, text, message):
    write_factors(tmp_path, text)
    with pytest.raises(SigmacatError, match=f"{FILE_NAME}.*{message}"):
        calibration_rows(Workspace(tmp_path))


def test_calibration_recovers_the_quantile_of_normal_errors():
    random, size = np.random.default_rng(0), 6000
    misfit_mn_m = random.uniform(1, 3, size)
    squares = np.zeros((size, 2, len(TERMS) + 1))
    squares[:, :, TERMS.index("misfit")] = misfit_mn_m[:, None] ** 2
    points = pd.DataFrame(
        {"left_out": "a source", "system": "a", "kind": "organic", "source_id": range(size)}
    ).assign(n_components=2, is_flagged=False, is_new_laboratory=True, sigma_mn_m=50.0)
    points["measured_mn_m"] = 50 + 1.5 * misfit_mn_m * random.normal(size=size)
    factors = calibrated(TrialErrors(points, squares, np.zeros(len(TERMS) + 1, bool)))
    assert factors["misfit"] == pytest.approx(1.5 * norm.ppf((1 + FITTED_LEVEL) / 2), rel=0.05)
