"""Data frames that have their contract's columns and types, even when empty."""

from collections.abc import Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from sigmacat.catalog.contracts.tables import ColumnContract, tables

DTYPES = {"string": "str", "float": "float64", "int": "int64", "bool": "bool"}


def _typed(values: np.ndarray, column: ColumnContract) -> pd.Series:
    dtype = DTYPES.get(column.type, "object")
    if column.type == "int" and column.nullable:
        return pd.Series(values, dtype="Int64")
    if column.type == "string":  # Arrow takes long lists several times faster than pandas does
        return pd.Series(pa.array(values, pa.large_string()), dtype=dtype)
    return pd.Series(values, dtype=dtype, copy=False)


def from_rows(table: str, rows: Sequence[Mapping[str, Any]]) -> pd.DataFrame:
    names = tables()[table].column_names
    return from_tuples(table, names, list(map(itemgetter(*names), rows)))


def from_tuples(table: str, names: Sequence[str], rows: Sequence[Sequence[Any]]) -> pd.DataFrame:
    # In one pass, since each pass over rows that lie all over the memory is slow.
    cells = np.fromiter(chain.from_iterable(rows), object).reshape(len(rows), len(names))
    columns = dict(zip(names, cells.T, strict=True))
    return pd.DataFrame(
        {column.name: _typed(columns[column.name], column) for column in tables()[table].columns}
    )


def as_frames(data: Mapping[str, pd.DataFrame | pa.Table]) -> dict[str, pd.DataFrame]:
    return {
        name: from_rows(name, table.to_pylist()) if isinstance(table, pa.Table) else table
        for name, table in data.items()
    }
