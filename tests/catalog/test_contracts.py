import math
from pathlib import Path

import pytest

from sigmacat.catalog.contracts.arrow import ContractError, arrow_columns, arrow_table, to_arrow
from sigmacat.catalog.contracts.manual import tables_page
from sigmacat.catalog.contracts.references import broken_references
from sigmacat.catalog.contracts.tables import tables
from sigmacat.catalog.contracts.validation import violations
from support.made_up_tables import as_arrow, frame, made_up_tables


def faults(name, *rows):
    return violations(tables()[name], to_arrow(tables()[name], frame(name, rows)))


def test_the_manual_is_current():
    page = Path(__file__).parents[2] / "docs" / "tables.md"
    assert page.read_text(encoding="utf-8") == tables_page(), "run `make docs`"


@pytest.mark.parametrize("name", tables())
def test_valid_and_empty_tables_pass(name):
    assert faults(name, {}) == []
    assert faults(name) == []


@pytest.mark.parametrize(
    ("column", "value", "rule"),
    [
        ("sigma_mn_m", -1.0, "above 0"),
        ("sigma_mn_m", math.nan, "not null"),
        ("sigma_mn_m", math.inf, "finite"),
        ("pressure_kpa", 201.0, "at most 200"),
        ("point", 0, "at least 1"),
        ("mole_fractions", [0.5, 1.5], "at most 1"),
        ("mole_fractions", [0.5, math.nan], "no missing element"),
        ("compound_ids", None, "not null"),
    ],
)
def test_a_fault_names_its_column_rule_and_row(column, value, rule):
    good = {"measurement_id": "good", "mole_fractions": [0.2, 0.8]}
    (fault,) = faults("measurements", good, {"measurement_id": "bad", column: value})
    assert fault.startswith(f"measurements.{column}: 1 rows break the rule '{rule}'")
    assert fault.endswith("at bad")


def test_unknown_codes_and_repeated_keys_are_faults():
    assert "'one of water, " in faults("compounds", {"compound_class": "gas"})[0]
    assert "1 rows repeat a key" in faults("residuals", {}, {})[0]


@pytest.mark.parametrize(
    ("column", "value"),
    [("point", 1.9), ("sigma_mn_m", "72"), ("dataset", 3), ("compound_ids", "water")],
)
def test_nothing_is_coerced(column, value):
    with pytest.raises(ContractError, match=f"measurements.{column} must be"):
        faults("measurements", {column: value})


def test_a_missing_or_unknown_column_is_named():
    data = frame("residuals", [{}]).rename(columns={"fit_id": "fit"})
    with pytest.raises(ContractError, match=r"\['fit_id'\].*\['fit'\]"):
        to_arrow(tables()["residuals"], data)


def test_nan_is_stored_as_null_and_infinity_stays():
    data = frame("parameters", [{"high": math.nan}, {"high": math.inf}])
    assert to_arrow(tables()["parameters"], data)["high"].to_pylist() == [None, math.inf]


def test_references_are_followed_into_lists():
    frames = made_up_tables()
    assert broken_references(as_arrow(frames)) == []
    frames["fits"] = frame("fits", [{"compound_ids": ["ALC", "GHOST"]}])
    assert broken_references(as_arrow(frames)) == [
        "fits.compound_ids: 1 values are not in compounds.compound_id, such as 'GHOST'"
    ]


def test_rows_become_the_table_that_their_frame_does_and_may_lack_no_column():
    points = frame("skipped", [{"temperature_k": math.nan}, {"source_id": None}])
    rows = points.astype(object).to_dict("records")
    table = arrow_table("skipped", arrow_columns("skipped", rows))
    assert table.equals(to_arrow(tables()["skipped"], points), check_metadata=True)
    assert table["temperature_k"].null_count == 1
    del rows[0]["source_id"]
    with pytest.raises(KeyError, match="source_id"):
        arrow_table("skipped", arrow_columns("skipped", rows))
