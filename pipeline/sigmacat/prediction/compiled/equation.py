"""What `predict` does to one composition, as a trace."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sigmacat.compounds.compound import Compound
from sigmacat.errors import SigmacatError
from sigmacat.models.constants import ROOM_TEMPERATURE_K
from sigmacat.prediction.compiled.tracing import Term, Trace
from sigmacat.prediction.inputs import ROUNDING, SUM_TOLERANCE, GivenAmount, compositions
from sigmacat.prediction.mixture import MixturePredictor
from sigmacat.prediction.service import ReleasePredictor

NO_ANSWER = -1.0  # in place of a tension, where `predict` would refuse


class TracedMixture(NamedTuple):
    x: list[Term]
    temperature_k: Term
    sigma_mn_m: Term


def component_names(names: Sequence[str]) -> list[str]:
    if isinstance(names, str) or not hasattr(names, "__iter__") or not (listed := list(names)):
        raise SigmacatError(f"name the components in a list, as ['water', 'ethanol']: {names!r}")
    return listed


def is_one_equation(release: ReleasePredictor, labels: Sequence[str]) -> bool:
    """Whether `predict` takes these as they are. Beside other solutes, it splits sea salt up."""
    stated = [GivenAmount(label, 1 / len(labels)) for label in labels]
    try:
        given = compositions(release.stored.compounds, stated, ROOM_TEMPERATURE_K)
    except SigmacatError:
        return False
    return len(given.compounds) == len(labels)


def traced(
    trace: Trace,
    system: MixturePredictor,
    compounds: Sequence[Compound],
    x_names: Sequence[str],
    zero: bool,
) -> TracedMixture:
    """σ from mole fractions in the order of `compounds`. With `zero`, one of them may be 0.

    Raises `Untraceable` for a model that does more than the trace can record.
    """
    given, temperature_k = [trace.symbol(name) for name in x_names], trace.symbol("temperature_k")
    total: Any = sum(given)
    is_sound = (total >= 1 - SUM_TOLERANCE) & (total <= 1 + SUM_TOLERANCE)
    x = {}
    for compound, fraction in zip(compounds, given, strict=True):
        is_sound = is_sound & (fraction >= -ROUNDING if zero else fraction > 0)
        x[compound.compound_id] = (np.maximum(fraction, 0.0) if zero else fraction) / total
    in_order = [x[compound.compound_id] for compound in system.formula.compounds]
    held = system.held(in_order, temperature_k)
    for name, value in held.columns.items():
        if isinstance(value, Term) and not value.name and name.isidentifier():
            value.name = name
    result: Any = np.where(is_sound & held.is_liquid, held.sigma_mn_m, NO_ANSWER)
    return TracedMixture(given, temperature_k, result)
