"""Trains the estimator on the literature, once for each state of it, and lays out its tables."""

from collections.abc import Mapping, Sequence

import pandas as pd

from sigmacat.cache import digest
from sigmacat.compounds.compound import Compound
from sigmacat.estimation import tables
from sigmacat.estimation.training import Training, train
from sigmacat.fitting.findings import Findings
from sigmacat.fitting.printed import best_printed, printed_curve
from sigmacat.fitting.runner import Runner
from sigmacat.parameters.fit import Fit
from sigmacat.parameters.series import Series


def learn_from_literature(
    findings: Findings, series: Sequence[Series], runner: Runner, published: Sequence[Fit] = ()
) -> Training:
    """`series` are the literature's credible pure liquids and pairs: none of a user's files.

    The estimator's tables go into `findings.learnt`.
    """
    lessons = [_in_fixed_order(part) for part in series if len(part) and len(part.compounds) <= 2]
    lessons += _printed_curves(published, findings.compounds, lessons)
    lessons.sort(key=lambda part: (part.compound_ids, part.source_id))
    (training,) = runner.map("Estimates from structure", train_each, [tuple(lessons)])
    estimator = training.estimator
    findings.learnt[tables.WEIGHTS] = pd.DataFrame(tables.weight_columns(estimator.weights))
    if training.lessons:
        findings.learnt[tables.HANDBOOK] = pd.DataFrame(tables.handbook_columns(estimator.handbook))
    if training.unmeasured:
        findings.learnt[tables.PAIRS] = pd.DataFrame(tables.pair_rows(training.unmeasured))
    return training


def _in_fixed_order(series: Series) -> Series:
    """Which liquid of a pair is the solvent can depend on a user's files, and must not count."""
    return series if series.is_aqueous else series.ordered_as(sorted(series.compound_ids))


def _printed_curves(
    published: Sequence[Fit], compounds: Mapping[str, Compound], measured: Sequence[Series]
) -> list[Series]:
    """Only of pairs without measurements, since a printed curve may rest on those very data."""
    systems = {frozenset(series.compound_ids) for series in measured}
    return [
        _in_fixed_order(printed_curve(fits, compounds))
        for pair, fits in best_printed(published).items()
        if pair not in systems and pair <= compounds.keys()
    ]


def train_each(tasks: list[tuple[Series, ...]]) -> list[Training]:
    trainings = [train(series) for series in tasks]
    for training, series in zip(trainings, tasks, strict=True):
        training.fingerprint = digest(series)
    return trainings
