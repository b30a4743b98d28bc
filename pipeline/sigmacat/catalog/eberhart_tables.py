"""The three tables that most users read: the Eberhart model's σ_i, S_ij, and A_ij and B_ij."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

import pyarrow as pa

from sigmacat.catalog.contracts.arrow import arrow_columns, arrow_table
from sigmacat.models.forms import PAPER_FORMS
from sigmacat.models.temperature import SLOPE
from sigmacat.parameters.fit import WORST_FIRST, Fit, ParameterValue
from sigmacat.parameters.renumbering import FROM_TERNARY
from sigmacat.parameters.temperature import values_at

Row = dict[str, Any]

NO_INTERACTION = ParameterValue(0.0, "assumed")


def _context(fit: Fit, estimate: ParameterValue) -> Row:
    notes = dict.fromkeys(filter(None, (estimate.note, fit.note)))
    return {
        "fit_id": fit.fit_id,
        "n_sources": len(fit.source_ids) or int(fit.source_id is not None),
        "origin": estimate.origin,
        "status": estimate.status,
        "method": estimate.method,
        "note": "; ".join(notes) or None,
        "is_recommended": fit.scope == "pooled" and fit.is_selected,
    }


def _interval(name: str, estimate: ParameterValue, unit: str = "") -> Row:
    return {
        name + unit: estimate.value,
        f"{name}_ci95{unit}": estimate.ci95,
        f"{name}_low{unit}": estimate.low,
        f"{name}_high{unit}": estimate.high,
    }


def _slope(fit: Fit, name: str) -> float:
    return fit.parameters[name + SLOPE].value if name + SLOPE in fit.parameters else 0.0


def _tension_mn_m(fit: Fit, k: int) -> float:
    """Component k's σ_i at the fit's temperature. A gas above its critical point has 0."""
    row, at_k = fit.parameters[f"sigma_{k}"], fit.temperature_k
    if row.linear_until_k and at_k > row.linear_until_k:
        return float(values_at(fit.parameters, fit.compound_ids[0], at_k, at_k)[f"sigma_{k}"])
    return max(row.value, 0.0)


def _pair(fit: Fit, i: int, j: int, names: Mapping[str, str]) -> Row:
    row: Row = {}
    for letter, k in (("i", i - 1), ("j", j - 1)):
        row[f"compound_{letter}"], row[f"name_{letter}"] = (
            fit.compound_ids[k],
            names[fit.compound_ids[k]],
        )
        row[f"x_{letter}_min"] = fit.x_min[k] if fit.x_min else None
        row[f"x_{letter}_max"] = fit.x_max[k] if fit.x_max else None
    return row


def _pure_rows(fit: Fit, names: Mapping[str, str]) -> Iterator[Row]:
    """A mixture gives a row for each σ_i that it found itself; a pooled one has its own fit."""
    for k, compound_id in enumerate(fit.compound_ids, 1):
        name = f"sigma_{k}"
        estimate = fit.parameters.get(name)
        is_printed = fit.origin == "published" and len(fit.compound_ids) == 2 and k == 2
        is_own = fit.scope != "pooled" and fit.is_selected and (name in fit.fitted or is_printed)
        if estimate and (len(fit.compound_ids) == 1 or is_own):
            yield {
                **_context(fit, estimate),
                **_interval("sigma", estimate, "_mn_m"),
                "compound_id": compound_id,
                "name": names[compound_id],
                "linear_until_k": estimate.linear_until_k,
                "critical_temperature_k": estimate.critical_temperature_k,
                "is_liquid": fit.is_liquid,
                "sigma_slope_mn_m_k": _slope(fit, name),
            }


def _separation_rows(fit: Fit, names: Mapping[str, str]) -> Iterator[Row]:
    size = len(fit.compound_ids)
    for i, j in combinations(range(1, size + 1), 2):
        name = f"s_{i}{j}"
        is_own = size == 2 or (fit.scope != "pooled" and fit.is_selected and name in fit.fitted)
        if is_own and {name, f"sigma_{i}", f"sigma_{j}"} <= fit.parameters.keys():
            yield {
                **_context(fit, fit.parameters[name]),
                **_pair(fit, i, j, names),
                **_interval("s_ij", fit.parameters[name]),
                "ln_s_ij_slope_per_k": _slope(fit, name),
                "sigma_i_mn_m": _tension_mn_m(fit, i),
                "sigma_j_mn_m": _tension_mn_m(fit, j),
                "is_from_ternary": size > 2 or fit.variant == FROM_TERNARY,
            }


def _interaction_rows(fit: Fit, names: Mapping[str, str]) -> Iterator[Row]:
    if len(fit.compound_ids) != 3 or fit.form not in ("ideal", *PAPER_FORMS):
        return
    default = NO_INTERACTION if fit.form == "ideal" else None
    a, b = fit.parameters.get("a_23", default), fit.parameters.get("b_23", default)
    if a and b:
        worst = min((b, a), key=lambda estimate: WORST_FIRST.index(estimate.status))
        yield {
            **_context(fit, b._replace(status=worst.status)),
            **_pair(fit, 2, 3, names),
            **_interval("a_ij", a),
            **_interval("b_ij", b),
            "s_ij": fit.parameters["s_23"].value if "s_23" in fit.parameters else 1.0,
            "is_selected": fit.is_selected or fit.is_best_paper_form,
            "solvent_id": fit.compound_ids[0],
            "solvent_name": names[fit.compound_ids[0]],
        }


def summary_tables(fits: Sequence[Fit], names: Mapping[str, str]) -> Iterator[tuple[str, pa.Table]]:
    eberhart = [fit for fit in fits if fit.model == "eberhart"]
    layouts = {
        "pure_tensions": _pure_rows,
        "separation_factors": _separation_rows,
        "interactions": _interaction_rows,
    }
    for table, rows in layouts.items():
        pairs = [(vars(fit), row) for fit in eberhart for row in rows(fit, names)]
        # A column that a row does not give is its fit's.
        of_fits, of_rows = (arrow_columns(table, [pair[k] for pair in pairs]) for k in (0, 1))
        yield table, arrow_table(table, of_fits | of_rows)
