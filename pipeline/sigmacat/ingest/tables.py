"""Joins converted documents into the four tables, the same whatever their order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

import pandas as pd
import pyarrow as pa

from sigmacat.catalog.contracts.arrow import arrow_columns, arrow_table
from sigmacat.catalog.contracts.frames import from_rows, from_tuples
from sigmacat.compounds.compound import Compound
from sigmacat.compounds.registry import merge_compounds
from sigmacat.ingest.overlap import without_overlap
from sigmacat.ingest.records import Batch, Converted, MeasurementRow
from sigmacat.sources.records import Rejection

if TYPE_CHECKING:
    from sigmacat.sources.published.load import Published

_FEWEST_IN_A_COPY = 3


def assemble(
    batches: Sequence[Batch[Converted]],
    *,
    include_synthetic: bool,
    published: "Published | None" = None,
) -> dict[str, pd.DataFrame | pa.Table]:
    """A user's file that has a paper's DOI joins that paper's source, as further data sets.

    `published` adds the compounds and papers that only printed parameters name. The one large
    table, `measurements`, comes as Arrow, and the others as data frames.
    """

    def documents_of(chosen: Iterable[Batch[Converted]]) -> list[Converted]:
        in_order = sorted((d for batch in chosen for d in batch.documents()), key=_file_order)
        leave_out = not include_synthetic
        return [_left_out(d) if leave_out and d.source["is_synthetic"] else d for d in in_order]

    literature = [documents_of([batch]) for batch in batches if batch.is_literature]
    own = documents_of(batch for batch in batches if not batch.is_literature)
    documents = [*without_overlap(literature), *own]
    measured = {_source_key(d.source) for d in documents if not d.source["is_synthetic"]}
    by_source: dict[str, list[Converted]] = {}
    for document in documents:
        if document.source["is_synthetic"] and _source_key(document.source) in measured:
            source_id = f"{document.source['source_id']} (synthetic)"
            document = replace(document, source={**document.source, "source_id": source_id})
        by_source.setdefault(_source_key(document.source), []).append(document)

    sources, rejections = [], []
    measurements: dict[str, list[MeasurementRow]] = {}
    for _, members in sorted(by_source.items()):
        members = _without_copies(members)
        source = _merged_source([member.source for member in members])
        sources.append(source)
        source_id = source["source_id"]
        rows = [row for member in members for row in member.measurements]
        measurements[source_id] = sorted(rows, key=lambda row: row.order)
        rejections += [(source_id, *row) for member in members for row in member.rejections]
    compounds = _merged_compounds(documents)
    if published:
        compounds = _joined("compound_id", compounds, list(map(_compound_row, published.compounds)))
        papers = [{**row, "dataset": None, "terms": None} for row in published.sources]
        sources = _joined("source_id", sources, papers)
    return {
        "compounds": from_rows("compounds", compounds),
        "sources": from_rows("sources", sources),
        "measurements": _measurements(measurements),
        "rejections": from_tuples("rejections", ["source_id", *Rejection._fields], rejections),
    }


def _measurements(by_source: dict[str, list[MeasurementRow]]) -> pa.Table:
    rows = [row for own in by_source.values() for row in own]
    added = {
        "measurement_id": [name for entry in by_source.items() for name in _ids(*entry)],
        "source_id": [source_id for source_id, own in by_source.items() for _ in own],
        "flags": [[]] * len(rows),
    }
    stated = arrow_columns("measurements", rows, MeasurementRow._fields)
    return arrow_table("measurements", stated | added)


def _ids(source_id: str, rows: Sequence[MeasurementRow]) -> list[str]:
    names = [f"{source_id}#{row.dataset}.{row.point}" for row in rows]
    if len(set(names)) < len(names):  # as where one row of a sheet holds several points
        repeats: Counter[str] = Counter()
        for k, name in enumerate(names):
            repeats[name] += 1
            names[k] += f"~{repeats[name]}" if repeats[name] > 1 else ""
    return names


def _joined(
    key: str, rows: list[dict[str, Any]], others: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """The rows with those of the others that they lack, in order of the key."""
    merged = {row[key]: row for row in (*others, *rows)}
    return [merged[name] for name in sorted(merged)]


def _source_key(source: dict[str, Any]) -> str:
    """A DOI has no case; a file's name may."""
    source_id: str = source["source_id"]
    return source_id.casefold() if source["doi"] else source_id


def _file_order(document: Converted) -> tuple[list[str], int]:
    """An archive may hold one name twice."""
    return document.source["files"], -document.source["n_points_read"]


def _left_out(document: Converted) -> Converted:
    message = f"{document.source['files'][0]} is labelled synthetic, and was left out."
    source = {**document.source, "notes": [*document.source["notes"], message]}
    rejection = Rejection(source["files"][0], "synthetic", message, source["n_points_read"])
    return Converted(source, rejections=[rejection])


def _merged_source(parts: Sequence[dict[str, Any]]) -> dict[str, Any]:
    merged = {name: next((p[name] for p in parts if p[name]), parts[0][name]) for name in parts[0]}
    merged["files"] = sorted({file for part in parts for file in part["files"]})
    merged["terms"] = " ".join(dict.fromkeys(filter(None, (p["terms"] for p in parts)))) or None
    merged["n_points_read"] = sum(part["n_points_read"] for part in parts)
    merged["notes"] = list(dict.fromkeys(note for part in parts for note in part["notes"]))
    return merged


def _merged_compounds(documents: Sequence[Converted]) -> list[dict[str, Any]]:
    merged = merge_compounds(compound for document in documents for compound in document.compounds)
    return list(map(_compound_row, merged))


def _compound_row(compound: Compound) -> dict[str, Any]:
    row = {field.name: getattr(compound, field.name) for field in fields(compound)}
    return {**row, "synonyms": list(compound.synonyms)}


def _without_copies(files: Sequence[Converted]) -> list[Converted]:
    """Rejects what an earlier file has, where that is most of one of the two files.

    A few equal points are left alone: replicates, and pure water's tension, recur by chance.
    """
    result = list(files[:1])
    for file in files[1:]:
        for earlier in result:
            file = _less(file, earlier)
        result.append(file)
    return result


def _less(file: Converted, earlier: Converted) -> Converted:
    known = {_fingerprint(row) for row in earlier.measurements}
    rows = file.measurements
    copies = [row for row in rows if _fingerprint(row) in known]
    if len(copies) < max(_FEWEST_IN_A_COPY, min(len(rows), len(known)) / 2):
        return file
    message = f"The same point was read from {earlier.source['files'][0]}."
    return replace(
        file,
        measurements=[row for row in rows if _fingerprint(row) not in known],
        rejections=[
            *file.rejections,
            *(Rejection(row.location, "repeated_point", message, 1) for row in copies),
        ],
    )


def _fingerprint(row: MeasurementRow) -> tuple[object, ...]:
    fractions = (f"{x:.4g}" for x in row.mole_fractions)
    return (round(row.temperature_k, 2), round(row.sigma_mn_m, 6), *row.compound_ids, *fractions)
