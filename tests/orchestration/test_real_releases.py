"""The main job on the published literature."""

import pytest

from sigmacat.compounds.compound import WATER_ID
from support.releases import assert_all_verify

pytestmark = pytest.mark.slow


@pytest.fixture(params=["archive_release", "extract_release"])
def release(request):
    return request.getfixturevalue(request.param)


def test_it_passed_the_gate_unforced_and_says_what_it_was_made_from(release):
    assert_all_verify(release.path.parents[2])
    assert release.manifest["overridden_checks"] == []
    kinds = set(release.table("sources").kind) - {"published"}
    recorded = release.manifest["literature"]
    assert (recorded["kind"], *kinds) in [("local", "thermoml"), ("extract", "extract")]
    assert len(recorded["sha256"]) == 64


def test_the_macro_reproduces_the_residuals_of_every_recommended_aqueous_system(release):
    """The residuals come from the fitting code, which shares nothing with the macro."""
    compared = release.sql(
        """
        SELECT len(m.compound_ids) AS size, count(*) AS points, max(abs(
            m.sigma_mn_m - r.residual_mn_m
            - eberhart_sigma(m.compound_ids, m.mole_fractions, m.temperature_k))) AS gap
        FROM residuals r JOIN measurements m USING (measurement_id)
        WHERE m.compound_ids[1] = ? AND len(m.compound_ids) > 1 AND r.fit_id IN (
            SELECT fit_id FROM recommended_separation_factors
            UNION SELECT fit_id FROM recommended_interactions)
        GROUP BY size ORDER BY size""",
        [WATER_ID],
    )
    assert list(compared["size"]) == [2, 3]
    assert compared.points.min() > 1000
    assert compared.gap.max() < 1e-6
