"""A liquid's tension falls with temperature, and vanishes at its critical point."""

import importlib.util
from pathlib import Path

import numpy as np
import pytest
from chemicals.interface import REFPROP_sigma

from fitting.invented import SPIRIT, Laboratory, the
from sigmacat import Catalog, SigmacatError
from sigmacat.catalog.eberhart_tables import summary_tables
from sigmacat.compounds.registry import Registry
from sigmacat.fitting.pure import PureTask, fit_pure_liquids
from sigmacat.parameters.fit import Fit, ParameterValue
from sigmacat.parameters.temperature import parameters_at, values_at
from support.made_up_tables import made_up_tables
from support.releases import write_release


def recommended(name, needed_k=()):
    compound = Registry.load(None).resolve(name).compound
    (result,) = fit_pure_liquids([PureTask(compound, (), needed_k)])
    return result.recommended, result.fits[-1]


def test_hexane_follows_its_correlation_to_the_critical_point():
    tension, _ = recommended("hexane")
    for at_k in (350.0, 400.0, 450.0, 500.0):
        # Mulero et al. 2012, as the chemicals package tabulates it.
        expected = 1e3 * REFPROP_sigma(at_k, 507.82, 0.210952, 1.0962, -0.158485, 1.05893)
        assert tension.at(at_k) == pytest.approx(expected, abs=0.3)
    assert tension.at(500.0) > 0 == tension.at(510.0)


def test_carbon_dioxide_has_no_tension_above_304_k():
    tension, _ = recommended("carbon dioxide")
    assert tension.at(280.0) > tension.at(300.0) > 0 == tension.at(310.0)


def test_a_gas_in_a_mixture_above_its_critical_point_is_tabulated_with_0():
    tension, _ = recommended("carbon dioxide")
    rows = {"sigma_1": ParameterValue(60.0, "measured"), "s_12": ParameterValue(2.0, "fitted")}
    rows |= tension.held_as("sigma_2", 330.0)
    fit = Fit("eberhart", "ideal", "isotherm", "one", ("A", "B"), 330.0, rows)
    tables = dict(summary_tables([fit], {"A": "solvent", "B": "gas"}))
    assert tables["separation_factors"]["sigma_j_mn_m"].to_pylist() == [0.0]


def test_the_straight_line_holds_as_far_as_the_mixtures_go():
    tension, fit = recommended("hexane", (300.0, 370.0))
    assert tension.at(374.0) == tension.on_line(374.0)
    moved = parameters_at(fit, 480.0)
    at_k = np.array([280.0, 400.0, 500.0])
    assert values_at(moved, "", 480.0, at_k)["sigma_1"] == pytest.approx(tension.at(at_k))


@pytest.mark.parametrize("readings", [{298.15: 25.0}, {288.15: 25.0, 308.15: 25.2}])
def test_a_slope_that_is_missing_or_rises_gives_way_to_a_typical_one(readings):
    lab = Laboratory(noise_mn_m=0)
    for at_k, sigma in readings.items():
        lab.pure("one", SPIRIT, sigma, at_k)
    row = the(lab.fit()["pure_tensions"], "is_recommended and name == 'spirit'")
    assert -0.15 < row.sigma_slope_mn_m_k < -0.05


def test_sql_and_the_parquet_recipe_bend_alike(tmp_path):
    tables = made_up_tables()
    pure = tables["pure_tensions"]
    pure.loc[pure.name == "Alc", ["linear_until_k", "critical_temperature_k"]] = 348.15, 548.15
    catalog = Catalog.open(write_release(tmp_path, tables))
    path = Path(__file__).parents[2] / "examples" / "predict_from_parquet.py"
    spec = importlib.util.spec_from_file_location("recipe", path)
    spec.loader.exec_module(recipe := importlib.util.module_from_spec(spec))
    # By hand: the line gives 17 at the bend, b = 1.26 - 0.1 * 200 / 17, and τ is a half.
    halfway = 17 * 0.5**1.26 * (1 + (1.26 - 20 / 17) / 2)
    query = "SELECT eberhart_sigma(['alc'], [1], ?)"
    for at_k, expected in ((320.15, 19.8), (448.15, halfway)):
        assert catalog.sql(query, [at_k]).iloc[0, 0] == pytest.approx(expected)
        by_recipe = recipe.eberhart_tension_mn_m(catalog.path, {"Alc": 1.0}, at_k)
        assert by_recipe == pytest.approx(expected)
    with pytest.raises(SigmacatError, match="critical point"):
        catalog.sql(query, [550.0])
