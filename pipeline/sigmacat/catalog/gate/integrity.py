"""Rules that span several rows or tables."""

from collections import Counter
from collections.abc import Collection, Mapping

import pyarrow as pa

# What a table has one recommended row for. A pair counts as the same in either order.
RECOMMENDED_FOR = {
    "pure_tensions": ("compound_id",),
    "separation_factors": ("compound_i", "compound_j"),
    "interactions": ("compound_i", "compound_j", "solvent_id"),
}
_NAMES = ("solvent_name", "name", "name_i", "name_j")


def recommended(table: pa.Table, columns: Collection[str] | None = None) -> list[dict]:
    """Whole rows, or else these columns with those that `subject` and `label` read."""
    rows = table.filter(table["is_recommended"])
    if columns is not None:
        wanted = {*columns, *_NAMES}.union(*RECOMMENDED_FOR.values())
        rows = rows.select([name for name in rows.column_names if name in wanted])
    return list(rows.to_pylist())


def subject(name: str, row: dict) -> tuple[str, ...]:
    """The compound, the pair, or the pair and its solvent, that a row is about."""
    ids = [row[column] for column in RECOMMENDED_FOR[name]]
    return (*sorted(ids[:2]), *ids[2:])


def label(row: dict) -> str:
    return " + ".join(row[column] for column in _NAMES if column in row)


def unaccounted_points(tables: Mapping[str, pa.Table]) -> list[str]:
    """Sources whose accepted and rejected points do not add up to those read."""
    counted = Counter(tables["measurements"]["source_id"].to_pylist())
    for row in tables["rejections"].select(["source_id", "n_points"]).to_pylist():
        counted[row["source_id"]] += row["n_points"]
    return [
        f"{row['source_id']}: {row['n_points_read']} points were read, "
        f"but {counted[row['source_id']]} are accepted or rejected"
        for row in tables["sources"].select(["source_id", "n_points_read"]).to_pylist()
        if counted[row["source_id"]] != row["n_points_read"]
    ]


def repeated_recommendations(tables: Mapping[str, pa.Table]) -> list[str]:
    faults = []
    for name in RECOMMENDED_FOR:
        rows = recommended(tables[name], ())
        counts = Counter(subject(name, row) for row in rows)
        repeated = {label(row) for row in rows if counts[subject(name, row)] > 1}
        faults += [f"{name} recommends several rows for {text}" for text in sorted(repeated)]
    return faults
