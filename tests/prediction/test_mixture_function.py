"""`Catalog.mixture` against `predict`, which evaluates the same models through NumPy."""

import pickle

import numpy as np
import pandas as pd
import pytest

from sigmacat import SigmacatError
from sigmacat.models.registry import PAIR_MODELS
from sigmacat.prediction.compiled.function import MixtureFunction

MIXTURES = [
    ["ethanol"],
    ["ethanol", "water"],
    ["water", "SDS"],
    ["NaCl", "water", "ethanol"],
    ["water", "SDS", "DTAB", "NaCl", "glycerol"],
]


def compositions(names, count=40):
    """From traces to concentrated, with water as the balance."""
    x = 10 ** np.random.default_rng(0).uniform(-7, -0.7, (count, len(names)))
    solvent = names.index("water") if "water" in names else 0
    x[:, solvent] = 0
    x[:, solvent] = 1 - x.sum(axis=1)
    return x


def predicted(release, names, x, temperature_k, **options):
    amounts = dict(zip(names, np.transpose(x), strict=True))
    return release.predict(amounts, temperature_k, band=False, **options).sigma_mn_m.to_numpy()


@pytest.fixture
def without_numpy(monkeypatch):
    """The fall-back gives the same numbers a hundred times as slowly, so a test must bar it."""
    monkeypatch.setattr(MixtureFunction, "_by_predict", lambda *_: pytest.fail("not compiled"))


@pytest.mark.parametrize("model", [None, "eberhart", "connors_wright", "sigmoid"])
@pytest.mark.parametrize("names", MIXTURES, ids="+".join)
def test_one_composition_equals_predict(synthetic_release, without_numpy, names, model):
    x, at_k = compositions(names), np.repeat([280.0, 298.15, 330.0, 298.15], 10)
    if len(names) > 1:
        x[::7, -1 if names[-1] != "water" else 0] = 0  # takes the equation of the others
        x /= x.sum(axis=1, keepdims=True)
    sigma = synthetic_release.mixture(names, model=model)
    values = [sigma(row, float(t)) for row, t in zip(x.tolist(), at_k, strict=True)]
    assert {type(value) for value in values} == {float}
    assert values == pytest.approx(predicted(synthetic_release, names, x, at_k, model=model), 1e-9)
    assert sigma(x[1], at_k[1]) == sigma(tuple(x[1]), 280) == values[1]


@pytest.mark.parametrize("model", ["li_lu_competition", "butler", "fainerman_miller", "additive"])
def test_the_mixing_rules_equal_predict_too(all_models_release, without_numpy, model):
    names = ["water", "ethanol", "glycerol"]
    x, sigma = compositions(names, 4), all_models_release.mixture(names, model=model)
    expected = predicted(all_models_release, names, x, 298.15, model=model)
    assert [sigma(row, 298.15) for row in x.tolist()] == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("model", PAIR_MODELS)
def test_so_does_every_model_of_a_pair(all_models_release, without_numpy, model):
    x, at_k = [1e-12, 1e-7, 1e-4, 0.01, 0.08, 0.4, 0.999], [298.15, 283.25, 310.0] * 2 + [298.15]
    rows = [[1 - x_2, x_2] for x_2 in x]
    query = "SELECT compound_ids FROM fits WHERE model = ? AND scope = 'pooled' AND is_selected"
    pairs = [ids for ids in all_models_release.sql(query, [model]).compound_ids if len(ids) == 2]
    assert pairs
    for names in map(list, pairs[:4]):
        sigma = all_models_release.mixture(names, model=model)
        expected = predicted(all_models_release, names, rows, at_k, model=model)
        assert list(map(sigma, rows, at_k)) == pytest.approx(expected, 1e-9)


def test_a_temperature_beyond_the_activity_model_is_refused_as_by_predict(all_models_release):
    sigma = all_models_release.mixture(["water", "NaCl"], model="butler_activity")
    with pytest.raises(SigmacatError, match=r"Pitzer parameters of sodium chloride .* not at 400"):
        sigma([0.98, 0.02], 400.0)


def test_arrays(synthetic_release):
    names = ["water", "ethanol", "NaCl"]
    sigma, x = synthetic_release.mixture(names), compositions(names, 6)
    at_k = np.linspace(290, 300, 6)
    expected = predicted(synthetic_release, names, x, at_k)
    for given in (x, x.tolist(), list(x.T), pd.DataFrame(x, columns=names)[names[::-1]]):
        np.testing.assert_allclose(sigma(given, at_k), expected)
    for square in (x[:3], x[:3].T):
        np.testing.assert_allclose(sigma(square, at_k[:3]), expected[:3])
    assert sigma(x.reshape(2, 3, 3), at_k.reshape(2, 3)).shape == (2, 3)
    assert sigma(x[:1], 290.0).shape == (1,)
    np.testing.assert_allclose(sigma(x[0], at_k), [sigma(x[0], t) for t in at_k])
    np.testing.assert_allclose(
        sigma([1 - x[:, 1], x[:, 1], 0.0]), sigma(x * [0, 1, 0] + np.outer(1 - x[:, 1], [1, 0, 0]))
    )


@pytest.mark.parametrize(
    ("x", "temperature_k", "cause"),
    [
        ([0.9], 298.15, "give 2 mole fractions, of water, ethanol in that order"),
        ([0.8, 0.1, 0.1], 298.15, "give 2 mole fractions"),
        ([0.5, 0.1], 298.15, "add up to 0.6"),
        ([90, 10], 298.15, "Is it a percentage"),
        ([1.0005, -0.0005], 298.15, "from 0 up"),
        ([0.9, np.nan], 298.15, "is nan"),
        (["0.9", "0.1"], 298.15, "array of numbers"),
        ({"water": 0.9, "ethanol": 0.1}, 298.15, "array of numbers"),
        ([0.9, 0.1], 25, "Is it in °C"),
        ([0.9, 0.1], 700.0, "too hot|critical"),
        ([0.9, 0.1], np.nan, "the temperature is nan"),
        ([0.9, 0.1], None, "not a number"),
        ([[0.9, 0.1], [0.8, 0.2], [0.5, 0.4]], 298.15, "row 2: the mole fractions add up"),
        ([[0.9, 0.1]] * 3, [290, 300], "one for all, or one for each"),
    ],
)
def test_bad_input_is_refused_with_the_cause(synthetic_release, x, temperature_k, cause):
    sigma = synthetic_release.mixture(["water", "ethanol"], model="eberhart")
    sigma([0.9, 0.1], 298.15)
    with pytest.raises(SigmacatError, match=cause):
        sigma(x, temperature_k)


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        ("ethanol", "in a list"),
        ([], "in a list"),
        (["water", "H2O"], "twice"),
        (["SDS", "NaCl"], "no"),
    ],
)
def test_bad_names_are_refused_at_once(synthetic_release, names, cause):
    with pytest.raises(SigmacatError, match=cause):
        synthetic_release.mixture(names)


def test_it_takes_an_estimate_and_can_be_sent_to_another_process(synthetic_release):
    names = ["water", "1-butanol"]
    sigma = pickle.loads(pickle.dumps(synthetic_release.mixture(names, estimate=True)))
    expected = predicted(synthetic_release, names, [[0.99, 0.01]], 298.15, estimate=True)
    assert sigma([0.99, 0.01]) == pytest.approx(expected[0], 1e-9)
    assert any("estimated" in text for text in sigma.assumptions)


@pytest.mark.parametrize("others", [[], ["ethanol"]])
def test_sea_salt_is_split_where_predict_splits_it(archive_release, others):
    names = ["water", "sea salt", *others]
    x = [0.99 - 0.02 * len(others), 0.01, *[0.02] * len(others)]
    expected = predicted(archive_release, names, [x], 298.15)
    assert archive_release.mixture(names)(x, 298.15) == pytest.approx(expected[0], 1e-9)
