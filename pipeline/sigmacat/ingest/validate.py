"""The stage `validated_points`: pandera checks the points, and those that fail are rejected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pandera.pandas as pandera
import pyarrow as pa

from sigmacat.catalog.contracts import tables as contracts
from sigmacat.catalog.contracts.frames import from_tuples
from sigmacat.catalog.contracts.validation import failing_rows, violations
from sigmacat.ingest.records import Batch, Reported, by_key, pack
from sigmacat.ingest.rules import COLUMNS, RULES, columns_of, first_problems, with_rejections
from sigmacat.sources.records import Rejection


@cache
def points_schema() -> pandera.DataFrameSchema:
    return pandera.DataFrameSchema(
        {name: pandera.Column(nullable=kind is float) for name, kind in COLUMNS.items()},
        checks=[pandera.Check(rule.holds, error=rule.reason, ignore_na=False) for rule in RULES],
        strict=True,
        name="reported points",
    )


def validate_points(
    reported: Sequence[Batch[Reported]], earlier: Sequence[Batch[Reported]] = ()
) -> list[Batch[Reported]]:
    """`earlier` is the result of the last call, from which unchanged batches are taken."""
    unchanged = by_key(earlier)
    return [unchanged.get(batch.key) or _validate_batch(batch) for batch in reported]


def _validate_batch(batch: Batch[Reported]) -> Batch[Reported]:
    documents = list(batch.documents())
    columns = columns_of(documents)
    problems = first_problems(columns, _rows_breaking(columns))
    if not problems:
        return batch
    packed, first_row = list(batch.packed), 0
    for k, document in enumerate(documents):
        if not problems.keys().isdisjoint(range(first_row, first_row + document.n_points)):
            documents[k] = with_rejections(document, problems, first_row)
            packed[k] = pack(documents[k])
        first_row += document.n_points
    still_breaking = _rows_breaking(columns_of(documents))
    faults = [f"{len(rows)} points still break {rule}" for rule, rows in still_breaking.items()]
    return replace(batch, packed=packed, n_points=batch.n_points - len(problems), faults=faults)


def _rows_breaking(columns: Mapping[str, np.ndarray]) -> dict[str, list[int]]:
    """The rows that break each rule, by its reason."""
    try:
        points_schema().validate(pd.DataFrame(columns), lazy=True, inplace=True)
    except pandera.errors.SchemaErrors as errors:
        return {
            error.check.error: np.flatnonzero(~error.check_output).tolist()
            for error in errors.schema_errors
        }
    return {}


def without_contract_breaches(
    tables: dict[str, pd.DataFrame | pa.Table],
) -> tuple[dict[str, pd.DataFrame | pa.Table], list[str]]:
    """Moves the converted points whose numbers break their contract to the rejections.

    Also gives the faults that remain, which the data cannot be blamed for.
    """
    points, contract = tables["measurements"], contracts.tables()["measurements"]
    if not violations(contract, points):
        return tables, []
    faults = dict(sorted(failing_rows(contract, points).items()))
    places = points.select(["source_id", "location"]).to_pylist()
    rows = [(*places[row].values(), "impossible_value", text, 1) for row, text in faults.items()]
    added = from_tuples("rejections", ["source_id", *Rejection._fields], rows)
    kept = points.filter([row not in faults for row in range(len(points))])
    rejections = pd.concat([tables["rejections"], added], ignore_index=True)
    return {**tables, "measurements": kept, "rejections": rejections}, violations(contract, kept)
