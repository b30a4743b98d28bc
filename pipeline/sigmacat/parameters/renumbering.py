"""A pair's parameters, renumbered for a larger mixture or taken out of one."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sigmacat.models.interface import Array
from sigmacat.models.mixture import MIXING_MODELS, pair_name
from sigmacat.models.temperature import SLOPE
from sigmacat.parameters.fit import Fit, ParameterValue
from sigmacat.parameters.temperature import parameters_at

FROM_TERNARY = "from_ternary"


def without_points(fit: Fit) -> Fit:
    return replace(fit, measurement_ids=(), residuals_mn_m=np.zeros(0))


def inverted(estimate: ParameterValue) -> ParameterValue:
    """S_ji from S_ij."""
    value, low, high = (
        math.inf if end == 0 else 1 / end for end in (estimate.value, estimate.high, estimate.low)
    )
    return estimate._replace(value=value, low=low, high=high, ci95=estimate.ci95 * value**2)


def renumbered(
    fit: Fit, old: tuple[int, int], new: tuple[int, int], temperature_k: float
) -> tuple[dict[str, ParameterValue], tuple[str, ...], Array]:
    """The parameters and covariance of the components numbered `old`, under the numbers `new`."""
    is_reversed = (old[0] < old[1]) != (new[0] < new[1])
    names = {f"sigma_{before}": f"sigma_{after}" for before, after in zip(old, new, strict=True)}
    for symbol in MIXING_MODELS[fit.model].symbols:
        names[pair_name(symbol, *sorted(old))] = pair_name(symbol, *sorted(new))
    rows, signs = {}, {}
    for name, row in parameters_at(fit, temperature_k).items():
        if (base := name.removesuffix(SLOPE)) not in names:
            continue
        signs[name] = -1.0 if is_reversed and base.startswith("s_") else 1.0
        if signs[name] < 0 and name == base:
            row = inverted(row)
        elif signs[name] < 0:
            row = row._replace(value=-row.value, low=-row.high, high=-row.low)
        rows[names[base] + name[len(base) :]] = row
    kept = [k for k, name in enumerate(fit.covariance_names) if name in names]
    sign = np.array([signs[fit.covariance_names[k]] for k in kept])
    covariance = fit.covariance[np.ix_(kept, kept)] * np.outer(sign, sign)
    return rows, tuple(names[fit.covariance_names[k]] for k in kept), covariance


def renamed_covariance(fit: Fit, names: Mapping[str, str]) -> tuple[tuple[str, ...], Array]:
    """The covariance of the parameters that `names` gives a new name, with those names."""
    kept = [k for k, name in enumerate(fit.covariance_names) if name in names]
    return tuple(names[fit.covariance_names[k]] for k in kept), fit.covariance[kept][:, kept]


def joint_covariance(blocks: Iterable[tuple[Sequence[str], Array]], names: Sequence[str]) -> Array:
    """One covariance from those of several fits that share some σ_i.

    The first fit to name a σ_i gives its variance. Later ones keep their regression on it.
    """
    joint = np.zeros((len(names), len(names)))
    seen: set[str] = set()
    for block_names, block in blocks:
        shared = [k for k, name in enumerate(block_names) if name in seen]
        new = [k for k, name in enumerate(block_names) if name in names and name not in seen]
        if not new:
            continue
        at_shared, at_new = ([names.index(block_names[k]) for k in ks] for ks in (shared, new))
        own = block.take(new, 0).take(new, 1)
        if shared:
            cross = block.take(shared, 0).take(new, 1)
            padded = block.take(shared, 0).take(shared, 1) + 1e-12 * np.eye(len(shared))
            regression = np.linalg.solve(padded, cross).T
            carried = regression @ joint[at_shared]
            joint[at_new], joint[:, at_new] = carried, carried.T
            own = own - regression @ cross + carried[:, at_shared] @ regression.T
        joint[np.array(at_new)[:, None], at_new] = own
        seen.update(block_names[k] for k in new)
    return joint


def edge_of(ternary: Fit, i: int, j: int) -> Fit:
    """A pair that has no binary data, as a ternary's fit found it."""
    rows, names, covariance = renumbered(ternary, (i, j), (1, 2), ternary.temperature_k)
    x_min, x_max = ternary.x_min, ternary.x_max
    return replace(
        without_points(ternary),
        form="ideal",
        variant=FROM_TERNARY,
        is_selected=True,
        compound_ids=(ternary.compound_ids[i - 1], ternary.compound_ids[j - 1]),
        parameters=rows,
        origin=rows[pair_name(MIXING_MODELS[ternary.model].symbols[0], 1, 2)].origin,
        x_min=x_min and (x_min[i - 1], x_min[j - 1]),
        x_max=x_max and (x_max[i - 1], x_max[j - 1]),
        covariance_names=names,
        covariance=covariance,
        note=f"no binary data; from the ternary fit {ternary.fit_id}",
        fitted=(),
        is_empirical=False,
    )
