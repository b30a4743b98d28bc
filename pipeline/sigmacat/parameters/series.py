"""Measurements as arrays, grouped into the series that are fitted."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sigmacat.cache import DigestedOnce
from sigmacat.compounds.compound import WATER_ID, Compound
from sigmacat.models.interface import Array

Labels = NDArray[np.intp]

SAME_TEMPERATURE_K = 0.6
WIDEST_ISOTHERM_K = 3.0  # room temperature drifts this much during a day's work
SAME_COMPOSITION = 0.004  # on ln x; molarities shift about this much from one isotherm to the next


@dataclass(frozen=True)
class Series(DigestedOnce):
    """Points in which the same components are all present."""

    compounds: tuple[Compound, ...]
    x: Array  # (point, component)
    temperature_k: Array
    sigma_mn_m: Array
    measurement_ids: NDArray[Any]  # of text, best as objects, which all series and fits can share
    source_ids: NDArray[Any]

    def __len__(self) -> int:
        return len(self.sigma_mn_m)

    @property
    def compound_ids(self) -> tuple[str, ...]:
        return tuple([compound.compound_id for compound in self.compounds])

    @property
    def is_aqueous(self) -> bool:
        return self.compounds[0].compound_id == WATER_ID

    @property
    def source_id(self) -> str:
        return str(self.source_ids.item(0))

    @property
    def mean_temperature_k(self) -> float:
        return round(float(self.temperature_k.sum()) / len(self), 3)

    @property
    def label(self) -> str:
        return " + ".join(compound.name for compound in self.compounds)

    def columns(self) -> dict[str, Any]:
        fractions = {f"x_{k + 1}": self.x[:, k] for k in range(len(self.compounds))}
        return {**fractions, "temperature_k": self.temperature_k}

    def take(self, which: Any) -> "Series":
        return Series(
            self.compounds,
            self.x[which],
            self.temperature_k[which],
            self.sigma_mn_m[which],
            self.measurement_ids[which],
            self.source_ids[which],
        )

    def where(self, is_kept: Collection[bool]) -> "Series":
        """Itself if no point is dropped, so that its fingerprint is not worked out again."""
        return self if all(is_kept) else self.take(np.array(is_kept))

    def without(self, measurement_ids: Collection[str]) -> "Series":
        return self.where([point not in measurement_ids for point in self.measurement_ids.tolist()])

    def ordered_as(self, compound_ids: Sequence[str]) -> "Series":
        order = list(map(self.compound_ids.index, compound_ids))
        if order == list(range(len(self.compounds))):
            return self
        return replace(self, compounds=tuple(self.compounds[k] for k in order), x=self.x[:, order])

    def isotherms(self) -> list["Series"]:
        return [self.take(points) for points in temperature_groups(self.temperature_k)]

    def compositions(self) -> Labels:
        """Numbers the distinct compositions from 0, in ascending order of the last component."""
        labels = np.zeros(len(self), np.intp)
        for k in reversed(range(1, len(self.compounds))):
            levels = level_numbers(np.log(self.x[:, k] / self.x[:, 0]), SAME_COMPOSITION)
            labels = labels * (levels.max() + 1) + levels
        return labels if len(self.compounds) == 2 else np.unique(labels, return_inverse=True)[1]


def joined(parts: Sequence[Series]) -> Series:
    arrays = ("x", "temperature_k", "sigma_mn_m", "measurement_ids", "source_ids")
    if len(parts) == 1:
        return parts[0]
    return Series(
        parts[0].compounds, *(np.concatenate([getattr(p, name) for p in parts]) for name in arrays)
    )


def level_numbers(values: Array, tolerance: float) -> Labels:
    """Numbers the values in ascending order; those near a level's first value share it."""
    numbers = np.empty(len(values), np.intp)
    order = np.argsort(values, kind="stable")
    level, first, levels = -1, -np.inf, []
    for value in values[order].tolist():
        if value - first > tolerance:
            level, first = level + 1, value
        levels.append(level)
    numbers[order] = levels
    return numbers


def temperature_groups(temperature_k: Array) -> list[Labels]:
    """Splits at every real gap, and then at the widest gaps until no group is too wide."""
    if temperature_k.max() - temperature_k.min() <= SAME_TEMPERATURE_K:
        return [np.arange(len(temperature_k))]
    order = np.argsort(temperature_k, kind="stable")
    pending = np.split(
        order, np.flatnonzero(np.diff(temperature_k[order]) > SAME_TEMPERATURE_K) + 1
    )
    groups = []
    while pending:
        group = pending.pop(0)
        values = temperature_k[group]
        if values[-1] - values[0] <= WIDEST_ISOTHERM_K:
            groups.append(np.sort(group))
        else:
            pending[:0] = np.split(group, [int(np.diff(values).argmax()) + 1])
    return groups
