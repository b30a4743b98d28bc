"""The tables that hold every fit in full."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sigmacat.catalog.contracts.arrow import arrow_columns, arrow_table, to_arrow
from sigmacat.catalog.contracts.tables import tables
from sigmacat.parameters.fit import Fit, ParameterValue, Skip

FlagsByPoint = Mapping[str, Mapping[str, str]]  # measurement, flag, message


def _fits(fits: Sequence[Fit], ids: pa.Array) -> pa.Table:
    columns = arrow_columns("fits", list(map(vars, fits)))
    n_parameters = [len(fit.fitted) for fit in fits]
    return arrow_table("fits", {**columns, "fit_id": ids, "n_parameters": n_parameters})


def _repeated(ids: pa.Array, counts: Sequence[int]) -> pa.Array:
    return ids.take(np.arange(len(ids)).repeat(np.array(counts, np.intp)))


def _parameters(fits: Sequence[Fit], ids: pa.Array) -> pa.Table:
    estimates = [estimate for fit in fits for estimate in fit.parameters.values()]
    columns = arrow_columns("parameters", estimates, ParameterValue._fields)
    names = [name for fit in fits for name in fit.parameters]
    owners = _repeated(ids, [len(fit.parameters) for fit in fits])
    return arrow_table("parameters", {**columns, "fit_id": owners, "parameter": names})


@cache
def _upper_triangle(names: tuple[str, ...]) -> tuple[Any, Any]:
    """The cells' positions in the flattened matrix, and their pairs of names."""
    cells = np.array(np.triu_indices(len(names)))
    return cells[0] * len(names) + cells[1], np.array(names, object)[cells]


def _covariances(fits: Sequence[Fit], ids: pa.Array) -> pa.Table:
    triangles = [_upper_triangle(fit.covariance_names) for fit in fits]
    cells = [fit.covariance.take(at) for fit, (at, _) in zip(fits, triangles, strict=True)]
    values = np.concatenate([[], *cells])
    kept = values != 0
    names = np.concatenate([np.empty((2, 0), object), *(pairs for _, pairs in triangles)], 1)
    columns = {
        "fit_id": _repeated(ids, list(map(len, cells))).filter(kept),
        "parameter_a": names[0, kept],
        "parameter_b": names[1, kept],
        "covariance": values[kept],
    }
    return arrow_table("covariances", columns)


def _residuals(fits: Sequence[Fit], ids: pa.Array) -> pa.Table:
    selected = [fit for fit in fits if fit.is_selected]
    columns = {
        "fit_id": _repeated(ids, [len(fit.measurement_ids) * fit.is_selected for fit in fits]),
        "measurement_id": list(chain.from_iterable(fit.measurement_ids for fit in selected)),
        "residual_mn_m": np.concatenate([[], *(fit.residuals_mn_m for fit in selected)]),
    }
    return arrow_table("residuals", columns)


def _with_flags(measurements: pa.Table, flags: FlagsByPoint) -> pa.Table:
    """Each point gets the names of its flags."""
    place = pc.index_in(measurements["measurement_id"], pa.array(list(flags), pa.string()))
    names = pa.array([*map(sorted, flags.values()), []], pa.list_(pa.string()))
    at = measurements.schema.get_field_index("flags")
    per_point = names.take(place.fill_null(len(flags)))
    return measurements.set_column(at, measurements.field(at), per_point)


def _flags(measurements: pa.Table, flags: FlagsByPoint) -> pa.Table:
    points = measurements.select(["measurement_id", "source_id", "compound_ids"])
    flagged = points.filter(pc.greater(pc.list_value_length(measurements["flags"]), 0))
    rows = [
        {**point, "flag": flag, "message": message}
        for point in flagged.to_pylist()
        for flag, message in sorted(flags[point["measurement_id"]].items())
    ]
    return arrow_table("flags", arrow_columns("flags", rows))


def detail_tables(
    fits: Sequence[Fit],
    skips: Sequence[Skip],
    flags: FlagsByPoint,
    measurements: pd.DataFrame | pa.Table,
) -> Iterator[tuple[str, pa.Table]]:
    points = _with_flags(to_arrow(tables()["measurements"], measurements), flags)
    yield "measurements", points
    flagged = flags.keys()
    for fit in fits:
        doubted = map(flags.__getitem__, flagged & fit.measurement_ids)
        fit.flags = tuple(sorted(set(chain.from_iterable(doubted))))
    ids = pa.array([fit.fit_id for fit in fits], pa.string())
    yield "parameters", _parameters(fits, ids)
    yield "fits", _fits(fits, ids)
    yield "covariances", _covariances(fits, ids)
    yield "residuals", _residuals(fits, ids)
    yield "flags", _flags(points, flags)
    yield "skipped", arrow_table("skipped", arrow_columns("skipped", skips, Skip._fields))
