"""The stages of fitting, in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd
import pyarrow as pa

from sigmacat.catalog.eberhart_tables import summary_tables
from sigmacat.catalog.fit_tables import detail_tables
from sigmacat.estimation.micelles import Lesson
from sigmacat.estimation.training import Training
from sigmacat.fitting.expectations import learn_from_literature
from sigmacat.fitting.findings import Findings
from sigmacat.fitting.micelles.stage import (
    fit_surfactant_sources,
    lessons_of,
    recommend_surfactants,
)
from sigmacat.fitting.printed import melt_tensions
from sigmacat.fitting.pure import fit_pure_liquids, pure_tasks
from sigmacat.fitting.recommend import Recommendation, recommend_pairs
from sigmacat.fitting.runner import Runner
from sigmacat.fitting.screening.agreement import repeated_data
from sigmacat.fitting.screening.mixtures import SourceCurves, screen_by_chemistry, screen_mixtures
from sigmacat.fitting.source_binaries import SourceTask, fit_source_binaries
from sigmacat.models.registry import BINARY_MODELS, CORE_MODELS
from sigmacat.parameters.fit import Fit, Outcome


def laid_out(
    findings: Findings, measurements: pa.Table
) -> Iterator[tuple[str, pa.Table | pd.DataFrame]]:
    """The release's tables, one at a time, so that each can be converted and let go."""
    yield from detail_tables(findings.fits, findings.skips, findings.flags, measurements)
    yield from summary_tables(findings.fits, findings.names)
    yield from findings.learnt.items()


def fit_binaries(
    findings: Findings,
    published: Sequence[Fit],
    models: Sequence[str],
    runner: Runner,
    training: Training | None = None,
) -> Recommendation:
    """Pure liquids, each source's pairs, the doubts about them, and the recommended pairs.

    The core models run whatever `models` says.
    Without a `training`, the estimator is trained here. It learns from the literature as that
    would be screened without the user's files, so that adding one moves no unrelated row.
    """
    models = [name for name in BINARY_MODELS if name in CORE_MODELS or name in models]
    literature = findings.literature()
    credible = _fit_and_screen(findings, published, runner)
    if training is None:
        flagged, micelles = _screened_alone(literature, findings, published, runner)
        lessons = [series.without(flagged) for series in literature.series]
        training = learn_from_literature(findings, lessons, runner, published)
    else:
        micelles = tuple(lessons_of(findings))
    if further := tuple(name for name in models if name not in CORE_MODELS):
        tasks = [replace(task, models=further) for task in source_tasks(findings, CORE_MODELS)]
        findings.record(runner.map("Further models", fit_source_binaries, tasks))
    screened = screen_by_chemistry(findings, credible, published, training, runner)
    state = Recommendation.from_pure_liquids(findings, training)
    recommend_pairs(state, screened, published, models, runner)
    recommend_surfactants(state, screened.sources, micelles, runner)
    return state


def source_tasks(findings: Findings, models: tuple[str, ...]) -> list[SourceTask]:
    """One task for each source's series of a pair."""
    references = {compound_id: pure.as_reference() for compound_id, pure in findings.pure.items()}
    return [
        SourceTask(
            series,
            (findings.own_pure(series, 0), findings.own_pure(series, 1)),
            tuple(references[compound_id] for compound_id in series.compound_ids),
            models,
        )
        for series in findings.of_size(2)
    ]


def _screened_alone(
    literature: Findings, screened: Findings, published: Sequence[Fit], runner: Runner
) -> tuple[set[str], tuple[Lesson, ...]]:
    """The literature's flagged points, and what its surfactants teach.

    `literature` has nothing fitted yet. `screened` has, and also holds the user's files, if any.
    """

    def screen() -> tuple[set[str], tuple[Lesson, ...]]:
        alone = literature if screened.own_sources else screened
        if screened.own_sources:
            _fit_and_screen(literature, published, runner)
        return set(alone.flags), tuple(lessons_of(alone))

    bases = list(map(literature.bases_of, literature.series))
    return runner.remembered((literature.series, literature.years, bases, published), screen)


def _fit_and_screen(findings: Findings, published: Sequence[Fit], runner: Runner) -> SourceCurves:
    """Fits each source alone, flags what contradicts the others, and returns what is left."""
    findings.record([Outcome(flags=repeated_data(findings.series, findings.years))])
    tasks = pure_tasks(
        findings.series, findings.compounds, frozenset(findings.flags), melt_tensions(published)
    )
    results = runner.map("Pure liquids", fit_pure_liquids, tasks)
    findings.record(results)
    findings.pure = {t.compound.compound_id: r for t, r in zip(tasks, results, strict=True)}
    findings.series = [findings.solvent_first(series) for series in findings.series]

    core = source_tasks(findings, CORE_MODELS)
    findings.record(runner.map("Binary series", fit_source_binaries, core))
    fit_surfactant_sources(findings, core, runner)
    return screen_mixtures(findings, published)
