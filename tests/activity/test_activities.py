"""UNIFAC against `thermo`'s own evaluation, and Pitzer's equation against measured values."""

import numpy as np
import pytest
from thermo.unifac import UNIFAC

from sigmacat.activity import pitzer
from sigmacat.activity.binary import activity_columns
from sigmacat.activity.salts import SALTS
from sigmacat.activity.unifac import unifac_groups
from sigmacat.models import butler
from sigmacat.models.registry import BINARY_MODELS
from sigmacat.parameters.pair_inputs import NotApplicable
from support.pairs import compound, in_water

RT = 8.314462618 * 298.15


def activities(solute, x_2, solvent="water", temperature_k=298.15):
    x_2 = np.asarray(x_2, float)
    pair = compound(solvent), compound(solute)
    return activity_columns(*pair, x_2, np.full(len(x_2), temperature_k))


def by_thermo(solute, x_2, solvent="water", temperature_k=298.15):
    """ln a of both components, as (component, point)."""
    groups = [dict(unifac_groups(compound(name))) for name in (solvent, solute)]
    states = (UNIFAC.from_subgroups(temperature_k, [1 - x, x], groups) for x in x_2)
    return np.log([np.multiply(state.gammas(), state.xs) for state in states]).T


@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("water", {16: 1}),
        ("methanol", {15: 1}),
        ("ethanol", {1: 1, 2: 1, 14: 1}),
        ("acetone", {1: 1, 18: 1}),
        ("glutaric acid", {2: 3, 42: 2}),
        ("sucrose", {2: 3, 3: 5, 4: 1, 14: 8, 26: 3}),
    ],
)
def test_groups_from_the_structure(name, groups):
    assert dict(unifac_groups(compound(name))) == groups


@pytest.mark.parametrize(
    ("solvent", "solute", "temperature_k"),
    [("water", "ethanol", 298.1), ("water", "sucrose", 320.0), ("toluene", "acetone", 280.0)],
)
def test_unifac_as_a_series_is_thermos_unifac(solvent, solute, temperature_k):
    x = [1e-8, 1e-3, 0.1, 0.5, 0.99]
    found = activities(solute, x, solvent, temperature_k)
    expected = by_thermo(solute, x, solvent, temperature_k)
    assert np.array([found["ln_activity_1"], found["ln_activity_2"]]) == pytest.approx(expected)


def test_two_liquids_have_the_activities_of_the_solute_rich_one():
    found = activities("nonanoic acid", [1e-6, 1e-3, 0.1, 0.5, 0.9], temperature_k=295.0)
    edges = 1 / (1 + np.exp(-np.array([found["gap_low"][0], found["gap_high"][0]])))
    lean, rich = by_thermo("nonanoic acid", edges, temperature_k=295.0).T
    assert lean == pytest.approx(rich, abs=1e-8)
    assert found["activity_2"][1:4] == pytest.approx(np.exp(rich[1]))
    assert found["activity_2"][0] < found["activity_2"][1] < found["activity_2"][4]


def test_sodium_chloride_as_hamer_and_wu_measured_it():
    """J. Phys. Chem. Ref. Data 1 (1972), 1047."""
    molality = np.array([0.1, 1, 3, 6])
    measured = np.array([0.779, 0.657, 0.714, 0.986])
    assert np.exp(pitzer.coefficients(SALTS["NaCl"], molality)[1]) == pytest.approx(measured, 0.005)
    activity = activities("NaCl", molality / (molality + 55.508))["activity_2"]
    assert activity / activity[1] == pytest.approx(molality * measured / 0.657, rel=0.01)


@pytest.mark.parametrize("formula", SALTS)
def test_each_salt_obeys_gibbs_duhem_and_is_stable_up_to_the_melt(formula):
    logit = np.linspace(-12, 12, 24_001)
    water, salt = pitzer.ln_activities(SALTS[formula], logit)
    assert (np.diff(water) < 0).all()
    integral = np.cumsum(-np.diff(water) * np.exp(-(logit[1:] + logit[:-1]) / 2))
    np.testing.assert_allclose(salt[1:] - salt[0], integral, rtol=0, atol=2e-3, equal_nan=False)
    assert salt[-1] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("name", ["NaCl", "ammonium sulfate", "CaCl2"])
def test_the_series_that_butler_takes_follows_pitzer(name):
    salt = pitzer.find_salt(compound(name))
    molality = np.geomspace(0.05, salt.max_molality, 9)
    found = activities(name, molality / (molality + 55.508))
    osmotic = -found["ln_activity_1"] * 55.508 / (found["ions_2"] * molality)
    assert osmotic == pytest.approx(pitzer.coefficients(salt, molality)[0], rel=0.03)


@pytest.mark.parametrize("solute", ["ethanol", "1-hexanol"])
@pytest.mark.parametrize("area", [3e4, 4e5])
def test_butler_with_activities_gives_one_tension_for_both_components(solute, area):
    x = np.array([1e-6, 1e-4, 0.8, 0.95])
    known = in_water(butler.BUTLER_ACTIVITY, solute, x, area_2=area, temperature_k=298.1)
    surface = butler.activity_surface_fraction(known)
    ratios = by_thermo(solute, surface, "water", 298.1) - by_thermo(solute, x, "water", 298.1)
    thermal = 1e3 * RT * 298.1 / 298.15
    sigma = butler.activity_tension(known)
    assert sigma == pytest.approx(72.37 + thermal / 7225 * ratios[0], abs=1e-3)
    assert sigma == pytest.approx(22.14 + thermal / area * ratios[1], abs=1e-3)


@pytest.mark.parametrize(
    ("solute", "temperature_k", "cause"),
    [("SDS", 298.15, "UNIFAC has no groups for"), ("NaCl", 400.0, "not at 400 K")],
)
def test_ideality_never_stands_in_for_a_missing_activity_model(solute, temperature_k, cause):
    for name in (name for name in BINARY_MODELS if name.endswith("_activity")):
        with pytest.raises(NotApplicable, match=cause) as refusal:
            in_water(BINARY_MODELS[name], solute, [0.01], temperature_k=temperature_k)
        assert refusal.value.reason == "no_activity_model"
