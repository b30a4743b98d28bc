"""The stage `converted_points`: from amounts as they were stated to mole fractions."""

import math
import pickle
from collections.abc import Iterator, Sequence
from typing import TypeVar

import numpy as np

from sigmacat.composition.amounts import AmountColumn
from sigmacat.composition.convert import Conversions, convert_columns
from sigmacat.composition.measured import MeasuredDensities
from sigmacat.compounds.compound import WATER_ID, Compound
from sigmacat.ingest.records import Batch, Converted, MeasurementRow, Reported, by_key, pack
from sigmacat.ingest.rules import check_tension
from sigmacat.sources.records import (
    DataSet,
    DensityPoint,
    DensitySet,
    Rejection,
    ReportedPoint,
)
from sigmacat.workers import Meanwhile, in_parts, when_asked

P = TypeVar("P", ReportedPoint, DensityPoint)


def convert_points(
    validated: Sequence[Batch[Reported]],
    earlier: Sequence[Batch[Converted]] = (),
    meanwhile: Meanwhile = when_asked,
) -> list[Batch[Converted]]:
    """`earlier` is the result of the last call, from which unchanged batches are taken."""
    unchanged = by_key(earlier)
    return [unchanged.get(batch.key) or _convert_batch(batch, meanwhile) for batch in validated]


def _convert_batch(batch: Batch[Reported], meanwhile: Meanwhile) -> Batch[Converted]:
    results = list(in_parts(_convert_packed, batch.packed, meanwhile))
    packed = [document for documents, _ in results for document in documents]
    return Batch(batch.key, batch.is_literature, packed, sum(count for _, count in results))


def _convert_packed(reported: list[bytes]) -> tuple[list[bytes], int]:
    """The converted documents, and how many measurements they hold."""
    packed, n_points = [], 0
    for document in map(convert_document, map(pickle.loads, reported)):
        packed.append(pack(document))
        n_points += len(document.measurements)
    return packed, n_points


def convert_document(document: Reported) -> Converted:
    """Each point of a validated document becomes a measurement or a rejection."""
    result = Converted(document.source, [], list(document.rejections))
    used: set[Compound] = set()
    for part in document.sets:
        result.rejections += part.rejections
        used |= _convert_dataset(part.dataset, part.correction, document, result)
    result.compounds = sorted(used, key=repr)
    return result


def _convert_dataset(
    dataset: DataSet, correction: str | None, document: Reported, result: Converted
) -> set[Compound]:
    """Adds the rows to `result`, and gives the compounds that they refer to."""
    series_highest = max((point.sigma_mn_m for point in dataset.points), default=0.0)
    measured = _measured_densities(dataset.components, document.densities)
    used: set[Compound] = set()
    for points, converted in _converted_alike(dataset.components, dataset.points, measured):
        brought_water = len(converted.components) > len(dataset.components)
        extra = [document.water] if brought_water else []
        components = [*dataset.components, *extra]
        distinct, all_x = _in_catalogue_order(components, converted.mole_fractions)
        reported = [components[amount.component] for amount in points[0].amounts]
        bases = [f"{'solvent_' * a.of_solvent}{a.basis.value}" for a in points[0].amounts]
        reported_ids = [compound.compound_id for compound in reported]
        shared: dict[tuple[str, ...], list[str]] = {}  # one list for many rows saves memory
        accepted = []
        for row, (point, x) in enumerate(zip(points, all_x.tolist(), strict=True)):
            present = [compound for compound, share in zip(distinct, x, strict=True) if share > 0]
            x = [min(share, 1.0) for share in x if share > 0]
            if problem := converted.problems.get(row) or check_tension(
                point, present, x, series_highest
            ):
                result.rejections.append(Rejection(point.location, *problem, 1))
                continue
            accepted.append(row)
            ids = [compound.compound_id for compound in present]
            density, uncertainty = float(converted.density_kg_m3[row]), point.uncertainty_mn_m
            result.measurements.append(
                MeasurementRow(
                    dataset.dataset,
                    point.point,
                    point.location,
                    point.temperature_k or math.nan,
                    point.pressure_kpa,
                    shared.setdefault(tuple(ids), ids),
                    x,
                    point.sigma_mn_m,
                    None if uncertainty is None else abs(uncertainty),
                    dataset.method,
                    converted.density_methods[row],
                    None if math.isnan(density) else density,
                    reported_ids,
                    bases,
                    [amount.value for amount in point.amounts],
                    correction,
                )
            )
        if accepted:
            is_present = all_x[accepted].any(axis=0)
            used.update(reported, (distinct[i] for i in np.flatnonzero(is_present)))
    return used


def _converted_alike(
    components: Sequence[Compound], points: Sequence[P], measured: MeasuredDensities | None
) -> Iterator[tuple[list[P], Conversions]]:
    """Points that state their compositions alike are converted together."""
    groups: dict[tuple, list[P]] = {}
    for point in points:
        shape = tuple((a.component, a.basis, a.of_solvent, a.hydrate_water) for a in point.amounts)
        groups.setdefault(shape, []).append(point)
    for shape, group in groups.items():
        columns = [
            AmountColumn(component, basis, [p.amounts[i].value for p in group], of_solvent, water)
            for i, (component, basis, of_solvent, water) in enumerate(shape)
        ]
        temperature_k = np.array([point.temperature_k for point in group], dtype=float)
        kg_m3 = np.array([point.density_kg_m3 for point in group], dtype=float)
        yield (
            group,
            convert_columns(
                components, columns, temperature_k, density_kg_m3=kg_m3, measured=measured
            ),
        )


def _in_catalogue_order(
    components: Sequence[Compound], x: np.ndarray
) -> tuple[list[Compound], np.ndarray]:
    """Water first, then by id. Components that have one identity become one."""
    by_id = {compound.compound_id: compound for compound in components}
    ids = sorted(by_id, key=lambda compound_id: (compound_id != WATER_ID, compound_id))
    merge = np.array([[compound.compound_id == i for i in ids] for compound in components])
    return [by_id[i] for i in ids], x @ merge


def _measured_densities(
    components: Sequence[Compound], densities: Sequence[DensitySet]
) -> MeasuredDensities | None:
    """The document's densities of these components, and of any subset of them."""
    ids = [compound.compound_id for compound in components]
    xs, temperatures, values = [], [], []
    for measured in densities:
        own_ids = [compound.compound_id for compound in measured.components]
        if not set(own_ids) <= set(ids):
            continue
        place = np.eye(len(ids))[[ids.index(compound_id) for compound_id in own_ids]]
        for points, converted in _converted_alike(measured.components, measured.points, None):
            for row, point in enumerate(points):
                if row not in converted.problems:
                    xs.append(converted.mole_fractions[row, : len(own_ids)] @ place)
                    temperatures.append(point.temperature_k)
                    values.append(point.density_kg_m3)
    # The pure liquids alone say nothing about the volume of mixing.
    if not any(np.count_nonzero(x) > 1 for x in xs):
        return None
    return MeasuredDensities(components, np.array(xs), np.array(temperatures), np.array(values))
