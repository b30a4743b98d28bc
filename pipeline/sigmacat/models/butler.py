"""The Butler equation (eq. 10 of Kleinheins et al. 2023, doi:10.1039/d3cp00322a).

σ = σ_k + RT/A_k ln(a_k^surf / a_k) for every component k, and the surface mole fractions add up
to 1. Molar areas A are in m²/mol. The solvent's is given, and the solute's is fitted.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Any

import numpy as np

from sigmacat.models.constants import AVOGADRO_PER_MOL, thermal_energy_mj_mol
from sigmacat.models.excess_gibbs import SERIES_COLUMNS, mixing
from sigmacat.models.interface import Array, BinaryModel, Columns, Parameter, log_grid, trace_of
from sigmacat.models.roots import TINY, iterate

WATER_AREA_M2_MOL = 7225.0  # fitted by Suarez et al.; the paper's solute areas go with it
LOGIT_REACH = 60.0  # a surface this far from even is pure to within rounding


def sphere_area_m2_mol(volume_cm3_mol: Any) -> Any:
    """A = V^⅔ N_A^⅓ (Sprow and Prausnitz). For ethanol:

    >>> round(float(sphere_area_m2_mol(58.7)), -2)
    127500.0
    """
    return 1e-4 * np.cbrt(volume_cm3_mol**2 * AVOGADRO_PER_MOL)


def cross_section_m2_mol(volume_cm3_mol: Any, critical_volume_cm3_mol: Any) -> Any:
    """A = 1.021e8 V_c^(6/15) V^(4/15) cm²/mol (Goldsack and White)."""
    return 1.021e4 * critical_volume_cm3_mol ** (6 / 15) * volume_cm3_mol ** (4 / 15)


def _ideal_step(state: list[Array], constants: list[Array]) -> tuple[list[Array], Any]:
    """Newton's method on ln Σ x^surf = 0. It is convex in σ, so the steps only go down."""
    (tension,), rates, limits = state, constants[0::2], constants[1::2]
    shares = [np.exp(rate * (tension - limit)) for rate, limit in zip(rates, limits, strict=True)]
    total = sum(shares)
    slope = sum(rate * share for rate, share in zip(rates, shares, strict=True))
    change = np.log(total) * total / slope
    return [tension - change], change > 1e-9


def ideal_mixture(
    x: Sequence[Any], sigma: Sequence[Any], area: Sequence[Any], temperature_k: Any
) -> tuple[Array, list[Array]]:
    """σ and the surface mole fractions of any number of components that mix ideally.

    The arguments list the mole fractions, pure tensions and molar areas by component. With equal
    tensions, nothing is enriched at the surface:

    >>> tension, surface = ideal_mixture([0.9, 0.1], [50.0, 50.0], [7225.0, 38938.0], 298.15)
    >>> round(float(tension), 3), round(float(surface[1]), 3)
    (50.0, 0.1)
    """
    rates = [value / thermal_energy_mj_mol(temperature_k) for value in area]
    # The σ at which each component would fill the surface alone; far off for an absent one.
    limits = [
        pure - np.where(x_k > 0, np.log(x_k + TINY), -1e30) / rate
        for x_k, pure, rate in zip(x, sigma, rates, strict=True)
    ]
    pairs = list(zip(rates, limits, strict=True))
    constants = [value for pair in pairs for value in pair]
    (tension,) = iterate(_ideal_step, [reduce(np.minimum, limits)], constants)
    return tension, [np.exp(rate * (tension - limit)) for rate, limit in pairs]


def _ideal_binary(columns: Columns) -> tuple[Array, list[Array]]:
    x, sigma, area = ([columns[f"{name}_{k}"] for k in (1, 2)] for name in ("x", "sigma", "area"))
    return ideal_mixture(x, sigma, area, columns["temperature_k"])


def ideal_tension(columns: Columns) -> Array:
    """σ = σ_k + RT/A_k ln(x_k^surf / x_k) for both components k, solved for σ in mN/m.

    A_k (`area_k`) is a molar surface area in m²/mol. Bulk and surface mix ideally, so the fitted
    A_2 absorbs what is not ideal and is no molecule's true area. There is no plateau for
    surfactants. Methanol in water at 295.58 K, with the paper's area:

    >>> methanol = dict(x_1=0.9, x_2=0.1, sigma_1=72.37, sigma_2=22.14, temperature_k=295.58)
    >>> round(float(ideal_tension(methanol | dict(area_1=7225.0, area_2=38938.0))), 1)
    50.4
    """
    return _ideal_binary(columns)[0]


def ideal_surface_fraction(columns: Columns) -> Array:
    """The solute's mole fraction at the surface."""
    return _ideal_binary(columns)[1][1]


def _activity_step(state: list[Array], constants: list[Array]) -> tuple[list[Array], Any]:
    """Newton's method inside a bracket, on the logit of the surface's composition."""
    logit, low, high = state[:3]
    scale_1, scale_2, base_1, base_2, gap_low, gap_high, *series = constants
    surface = mixing(logit, series)
    by_solvent = base_1 + scale_1 * surface.ln_activity_1
    excess = base_2 + scale_2 * surface.ln_activity_2 - by_solvent
    weight_1, weight_2 = surface.x_1 * scale_2, surface.x_2 * scale_1
    # The area-weighted mean of the two equations is least at the root, so its error is squared.
    tension = by_solvent + excess * weight_2 / (weight_1 + weight_2)
    change = -excess / (np.maximum(surface.stability, 1e-9) * (weight_1 + weight_2))
    # Both edges of a miscibility gap have the same activities: the first step may jump it.
    here = np.where((excess < 0) & (logit == gap_low), gap_high, logit)
    low, high = np.where(excess < 0, here, low), np.where(excess < 0, high, here)
    trial = np.clip(here + change, gap_low - LOGIT_REACH, gap_high + LOGIT_REACH)
    is_settled = np.abs(trial - here) < 1e-7
    is_inside = is_settled | ((trial > low) & (trial < high))
    following = np.where(is_inside, trial, 0.5 * (low + high))
    return [following, low, high, tension, surface.x_2], np.abs(following - here) >= 1e-7


def _activity_binary(columns: Columns) -> tuple[Array, Array]:
    """σ and the surface's solute fraction. A salt counts as its ions, sharing its area."""
    thermal, ions = thermal_energy_mj_mol(columns["temperature_k"]), columns["ions_2"]
    scale_1, scale_2 = thermal / columns["area_1"], thermal * ions / columns["area_2"]
    base_1 = columns["sigma_1"] - scale_1 * columns["ln_activity_1"]
    base_2 = columns["sigma_2"] - scale_2 * columns["ln_activity_2"]
    gap_low, gap_high = columns["gap_low"], columns["gap_high"]
    series = [columns[name] for name in SERIES_COLUMNS]
    while series and not trace_of(series[-1]) and np.all(series[-1] == 1):  # unused terms
        del series[-3:]
    state = [gap_low, gap_low - LOGIT_REACH - 1, gap_high + LOGIT_REACH + 1, 0.0, 0.0]
    constants = [scale_1, scale_2, base_1, base_2, gap_low, gap_high, *series]
    *_, tension, of_ions = iterate(_activity_step, state, constants)
    fraction = of_ions / (of_ions + ions * (1 - of_ions))
    is_solvent, is_solute = columns["x_2"] == 0, columns["x_1"] == 0
    return (
        np.where(is_solvent, columns["sigma_1"], np.where(is_solute, columns["sigma_2"], tension)),
        np.where(is_solvent, 0.0, np.where(is_solute, 1.0, fraction)),
    )


def activity_tension(columns: Columns) -> Array:
    """σ = σ_k + RT/A_k ln(a_k^surf / a_k), with one activity model for bulk and surface.

    The `ACTIVITY_COLUMNS` give the bulk's activities, the excess Gibbs energy and the edges of a
    miscibility gap, inside which neither bulk nor surface may lie. With no excess Gibbs energy it
    is the ideal equation, as for methanol above:

    >>> methanol = dict(x_1=0.9, x_2=0.1, sigma_1=72.37, sigma_2=22.14, temperature_k=295.58)
    >>> methanol |= dict(area_1=7225.0, area_2=38938.0, ions_2=1, gap_low=0.0, gap_high=0.0)
    >>> methanol |= dict(ln_activity_1=np.log(0.9), ln_activity_2=np.log(0.1))
    >>> round(float(activity_tension(methanol | dict.fromkeys(SERIES_COLUMNS, 1.0))), 1)
    50.4
    """
    return _activity_binary(columns)[0]


def activity_surface_fraction(columns: Columns) -> Array:
    """The solute's mole fraction at the surface, with a salt as undissociated."""
    return _activity_binary(columns)[1]


ACTIVITY_COLUMNS = ("ln_activity_1", "ln_activity_2", "gap_low", "gap_high", *SERIES_COLUMNS)

BUTLER = BinaryModel(
    "butler",
    ideal_tension,
    (Parameter("area_2", 1e2, 1e9, log_grid(1e3, 3e7, 16), "log", unit="m2/mol"),),
    needs=("area_1",),
    surface_fraction=ideal_surface_fraction,
    drifts_with_temperature="area_2",
)
BUTLER_ACTIVITY = replace(
    BUTLER,
    name="butler_activity",
    equation=activity_tension,
    needs=("area_1", "ions_2", *ACTIVITY_COLUMNS),
    surface_fraction=activity_surface_fraction,
)
