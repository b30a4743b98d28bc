"""From the table `measurements` to the series that are fitted."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sigmacat.catalog.contracts.arrow import to_arrow
from sigmacat.catalog.contracts.tables import tables
from sigmacat.compounds.compound import Compound
from sigmacat.parameters.series import Series

Points: TypeAlias = pd.DataFrame | pa.Table

_BETWEEN = "\0"  # joined by this, lists of names sort as the lists do


def source_series(measurements: Points, compounds: Mapping[str, Compound]) -> list[Series]:
    """One series for each source and set of components, in an order that the data alone decide."""
    numbers = ("mole_fractions", "temperature_k", "sigma_mn_m")
    points = _columns(measurements, "measurement_id", "source_id", "compound_ids", *numbers)
    points = points.sort_by("measurement_id")
    groups = defaultdict(list)
    systems, source_ids = _joined(points["compound_ids"]), points["source_id"].to_numpy().tolist()
    for row, key in enumerate(zip(systems, source_ids, strict=True)):
        groups[key].append(row)

    ids, temperature_k, sigma = (points[n].to_numpy() for n in ("measurement_id", *numbers[1:]))
    fractions = pc.list_flatten(points["mole_fractions"]).to_numpy()
    sizes = pc.list_value_length(points["mole_fractions"]).to_numpy()
    starts = sizes.cumsum() - sizes
    all_series = []
    for (system, source_id), members in sorted(groups.items()):
        parts, rows = tuple(compounds[key] for key in system.split(_BETWEEN)), np.array(members)
        x = fractions[starts[rows, None] + np.arange(len(parts))]
        sources = np.array([source_id] * len(rows), object)
        series = Series(parts, x, temperature_k[rows], sigma[rows], ids[rows], sources)
        # By temperature, then by the fractions from the last, the tension and the id.
        all_series.append(series.take(np.lexsort((series.sigma_mn_m, *x.T, series.temperature_k))))
    return all_series


def stated_bases(measurements: Points) -> dict[str, str | None]:
    """How each measurement states its composition, if it does so in one way."""
    points = _columns(measurements, "measurement_id", "reported_bases")
    stated = _joined(points["reported_bases"])
    distinct = {text: set(text.split(_BETWEEN)) - {""} for text in set(stated)}
    sole = {text: min(bases) for text, bases in distinct.items() if len(bases) == 1}
    return dict(zip(points["measurement_id"].to_numpy(), map(sole.get, stated), strict=True))


def _columns(measurements: Points, *names: str) -> pa.Table:
    if isinstance(measurements, pa.Table):
        return measurements.select(names)
    contract = tables()["measurements"]
    wanted = tuple(column for column in contract.columns if column.name in names)
    return to_arrow(replace(contract, columns=wanted), measurements[list(names)])


def _joined(lists: pa.ChunkedArray) -> list[str]:
    return list(pc.binary_join(lists, _BETWEEN).fill_null("").to_numpy())
