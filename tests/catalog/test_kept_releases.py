"""Releases that earlier code wrote. Expected values are those that their data were made from."""

import tarfile

import pytest

from sigmacat import Catalog
from sigmacat.catalog.manifest import FORMAT_VERSION, row_counts
from sigmacat.catalog.releases import damage
from support.commands import sigmacat_here
from support.kept_releases import kept_release
from support.synthetic_data import PROPANOL, TRUTH, true_tension_mn_m, write_lab_files


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def kept(request, tmp_path):
    with tarfile.open(kept_release(request.param)) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(tmp_path)
    with Catalog.open(tmp_path) as catalog:
        assert catalog.manifest["format_version"] == request.param
        yield catalog


def test_it_verifies_and_answers_queries(kept):
    assert damage(kept.path) == []
    assert all(len(kept.table(name)) == n for name, n in row_counts(kept.manifest).items())
    found = kept.sql(
        "SELECT s_ij FROM recommended_separation_factors WHERE name_i = 'water' "
        "AND compound_j = find_compound('ethanol')"
    )
    assert found.s_ij.item() == pytest.approx(TRUTH["ethanol"][1], rel=0.02)


def test_it_predicts_in_python_and_in_sql(kept):
    solutes = {"ethanol": 0.03, "NaCl": 0.02}
    truth = pytest.approx(true_tension_mn_m(solutes, 298.15), abs=0.3)
    row = kept.predict({"water": 0.95, **solutes}, temperature_k=298.15).iloc[0]
    assert row.low_mn_m < row.sigma_mn_m < row.high_mn_m
    assert row.sigma_mn_m == truth
    query = "SELECT eberhart_sigma(['water', 'ethanol', 'NaCl'], [0.95, 0.03, 0.02], 298.15)"
    assert kept.sql(query).iloc[0, 0] == truth


@pytest.mark.slow
def test_a_refresh_follows_it_and_can_be_compared_with_it(kept, tmp_path):
    write_lab_files(tmp_path, {"propanol": PROPANOL})
    sigmacat_here("refresh", "--workspace", tmp_path, "--literature=none", "--include-synthetic")
    assert "water + 1-propanol" in sigmacat_here("diff", "--workspace", tmp_path)
