"""The tables that hold every fit in full."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from sigmacat.catalog.contracts.frames import from_columns, from_rows, transposed
from sigmacat.parameters.fit import Fit, ParameterValue, Skip

FlagsByPoint = Mapping[str, Mapping[str, str]]  # measurement, flag, message


def _fits(fits: Sequence[Fit], ids: Sequence[str]) -> pd.DataFrame:
    rows = []
    for fit, fit_id in zip(fits, ids, strict=True):
        row = {**vars(fit), "fit_id": fit_id, "n_parameters": len(fit.fitted)}
        for name in ("compound_ids", "x_min", "x_max", "source_ids", "flags", "doubts"):
            row[name] = None if row[name] is None else list(row[name])
        rows.append(row)
    return from_rows("fits", rows)


def _repeated(ids: Sequence[str], counts: Sequence[int]) -> pd.Series:
    return pd.Series(ids, dtype="str").repeat(counts).reset_index(drop=True)


def _parameters(fits: Sequence[Fit], ids: Sequence[str]) -> pd.DataFrame:
    estimates = [estimate for fit in fits for estimate in fit.parameters.values()]
    columns = transposed(ParameterValue._fields, estimates)
    names = [name for fit in fits for name in fit.parameters]
    owners = _repeated(ids, [len(fit.parameters) for fit in fits])
    return from_columns("parameters", {**columns, "fit_id": owners, "parameter": names})


@cache
def _upper_triangle(names: tuple[str, ...]) -> tuple[Any, Any]:
    """The cells' positions in the flattened matrix, and their pairs of names."""
    cells = np.array(np.triu_indices(len(names)))
    return cells[0] * len(names) + cells[1], np.array(names, object)[cells]


def _covariances(fits: Sequence[Fit], ids: Sequence[str]) -> pd.DataFrame:
    triangles = [_upper_triangle(fit.covariance_names) for fit in fits]
    cells = [fit.covariance.take(at) for fit, (at, _) in zip(fits, triangles, strict=True)]
    values = np.concatenate([[], *cells])
    kept = values != 0
    names = np.hstack([np.empty((2, 0), object), *(pairs for _, pairs in triangles)])[:, kept]
    owners = _repeated(ids, list(map(len, cells)))[kept].reset_index(drop=True)
    columns = {"parameter_a": names[0], "parameter_b": names[1], "covariance": values[kept]}
    return from_columns("covariances", {"fit_id": owners, **columns})


def _residuals(fits: Sequence[Fit], ids: Sequence[str]) -> pd.DataFrame:
    selected = [fit for fit in fits if fit.is_selected]
    columns = {
        "fit_id": _repeated(ids, [len(fit.measurement_ids) * fit.is_selected for fit in fits]),
        "measurement_id": list(chain.from_iterable(fit.measurement_ids for fit in selected)),
        "residual_mn_m": np.concatenate([[], *(fit.residuals_mn_m for fit in selected)]),
    }
    return from_columns("residuals", columns)


def _flags(flags: FlagsByPoint, measurements: pd.DataFrame) -> pd.DataFrame:
    flagged = measurements[measurements["measurement_id"].isin(list(flags))]
    rows = [
        {**point, "flag": flag, "message": message}
        for point in flagged[["measurement_id", "source_id", "compound_ids"]].to_dict("records")
        for flag, message in sorted(flags[point["measurement_id"]].items())
    ]
    return from_rows("flags", rows)


def detail_tables(
    fits: Sequence[Fit], skips: Sequence[Skip], flags: FlagsByPoint, measurements: pd.DataFrame
) -> Iterator[tuple[str, pd.DataFrame]]:
    for fit in fits:
        doubted = filter(None, map(flags.get, fit.measurement_ids))
        fit.flags = tuple(sorted(set(chain.from_iterable(doubted))))
    ids = [fit.fit_id for fit in fits]
    points = measurements["measurement_id"].tolist()
    per_point = [sorted(flags[point]) if point in flags else [] for point in points]
    skipped = [{**skip._asdict(), "compound_ids": list(skip.compound_ids)} for skip in skips]
    yield (
        "measurements",
        measurements.assign(flags=pd.Series(per_point, measurements.index, object)),
    )
    yield "flags", _flags(flags, measurements)
    yield "fits", _fits(fits, ids)
    yield "parameters", _parameters(fits, ids)
    yield "covariances", _covariances(fits, ids)
    yield "residuals", _residuals(fits, ids)
    yield "skipped", from_rows("skipped", skipped)
