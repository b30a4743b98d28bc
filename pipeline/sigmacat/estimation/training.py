"""Learns the weights from the literature, and says what to expect with some of it left out."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from sigmacat.cache import Fingerprinted
from sigmacat.compounds.compound import WATER_ID, Compound
from sigmacat.compounds.descriptors import describe
from sigmacat.estimation import liquid_rules, pair_rules
from sigmacat.estimation.curves import curve_of, estimate_pair
from sigmacat.estimation.estimates import (
    LABORATORY_MN_M,
    LiquidEstimate,
    PairEstimate,
    tension_mn_m,
)
from sigmacat.estimation.estimator import Estimator, rule_weights
from sigmacat.estimation.handbook import installed_handbook
from sigmacat.estimation.kinship import family, pair_family
from sigmacat.estimation.liquids import PURE
from sigmacat.estimation.observations import (
    MeasuredCurve,
    curve_observations,
    handbook_liquids,
    liquid_observations,
    measured_component,
    measured_curves,
    measured_liquids,
)
from sigmacat.estimation.regression import Key, Observations, Weights
from sigmacat.models.constants import ROOM_TEMPERATURE_K
from sigmacat.models.interface import Array
from sigmacat.parameters.fit import NORMAL_95, Fit
from sigmacat.parameters.series import Series

System = frozenset[str]

FEWEST_SYSTEMS = 8  # of a kind; with fewer, its rule stands as it is
FEWEST_FAMILIES = 4  # to calibrate a band on
COVERAGE = 0.95
# The rules' scatters already fit a large archive. A small one must not narrow the band, nor
# a few wrong sources widen it without end.
BAND_SCALES = np.round(np.arange(1.0, 2.21, 0.05), 2)


@dataclass
class Lesson:
    """All that one regression learns from, with the system, papers and family of each part."""

    rule: Weights
    observations: Observations
    systems: list[System]
    source_ids: list[frozenset[str]]
    families: list[str]
    _posteriors: dict[bytes, Weights] = field(default_factory=dict)

    def weights_without(self, systems: Collection[System], source_ids: Collection[str]) -> Weights:
        papers = frozenset(source_ids)
        parts = zip(self.systems, self.source_ids, strict=True)
        kept = np.array([s not in systems and papers.isdisjoint(ids) for s, ids in parts], bool)
        if (key := kept.tobytes()) not in self._posteriors:
            weights = self.observations.posterior(self.rule, kept)
            self._posteriors[key] = replace(weights, n_systems=len({*compress(self.systems, kept)}))
        return self._posteriors[key]

    def by_left_out_family(self) -> Iterator[tuple[list[int], Weights]]:
        """Each family's members, and the weights without them and without their papers."""
        for members in _positions(self.families).values():
            papers = frozenset[str]().union(*(self.source_ids[k] for k in members))
            yield members, self.weights_without({self.systems[k] for k in members}, papers)

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_posteriors": {}}


@dataclass
class Training(Fingerprinted):
    """The estimator, and what it would expect had it never seen a system or its papers."""

    estimator: Estimator
    lessons: dict[Key, Lesson] = field(default_factory=dict)
    papers: dict[System, frozenset[str]] = field(default_factory=dict)
    # Each compound of the literature that was never measured in water, with its estimate there.
    unmeasured: list[tuple[Compound, PairEstimate]] = field(default_factory=list)

    def without(self, systems: Collection[System], keys: Iterable[Key]) -> Estimator:
        """Some regressions anew. Their bands are not rescaled, since the scale has seen all."""
        papers = frozenset[str]().union(*(self.papers.get(system, ()) for system in systems))
        anew = {
            k: self.lessons[k].weights_without(systems, papers) for k in keys if k in self.lessons
        }
        return self.estimator.with_weights(anew)

    def expected_pair(
        self,
        first: Compound,
        second: Compound,
        temperature_k: float = ROOM_TEMPERATURE_K,
        held: Iterable[Fit] = (),
    ) -> PairEstimate:
        """Of `held`, give only fits of pure liquids: a pair's own would tell on its data."""
        solvent, solute = self.estimator.components(first, second, temperature_k, held)
        design = pair_rules.design_of(solvent, solute)
        keys = [key for key in self.lessons if key[0] == design.kind]
        system = frozenset((first.compound_id, second.compound_id))
        return estimate_pair(solvent, solute, design, self.without({system}, keys).weights)

    def expected_liquid(
        self, compound: Compound, temperature_k: float = ROOM_TEMPERATURE_K
    ) -> LiquidEstimate:
        shape = self.estimator.shape(compound)
        is_ionic = bool(shape and shape.ions)
        keys = [(kind, PURE) for kind in liquid_rules.KINDS if (kind == "ionic_liquid") == is_ionic]
        estimator = self.without({frozenset([compound.compound_id])}, keys)
        return estimator.liquid(compound, temperature_k)


def _positions(labels: Sequence[Hashable]) -> dict[Hashable, list[int]]:
    positions = defaultdict(list)
    for k, label in enumerate(labels):
        positions[label].append(k)
    return positions


def train(all_series: Sequence[Series]) -> Training:
    """From credible series of one and two components, one for each source and system."""
    papers: dict[System, frozenset[str]] = defaultdict(frozenset)
    for series in all_series:
        papers[frozenset(series.compound_ids)] |= {series.source_id}
    if len(papers) < FEWEST_SYSTEMS:
        return Training(Estimator.from_rules())
    handbook, rules = installed_handbook(), rule_weights()
    shapes = {part: describe(part) for series in all_series for part in series.compounds}
    training = Training(Estimator(rules, handbook, shapes), papers=dict(papers))
    measured = measured_liquids(all_series)
    if len(measured) >= FEWEST_SYSTEMS:
        # Both may list a liquid. The handbook's is kept, so its own papers can be left out.
        liquids = list((measured | handbook_liquids(handbook)).values())
        for kind in liquid_rules.KINDS:
            members, observations = liquid_observations(kind, liquids, handbook)
            systems = [frozenset([liquid.compound.compound_id]) for liquid in members]
            sources = [liquid.source_ids for liquid in members]
            families = [family(liquid.compound) for liquid in members]
            lesson = Lesson(rules[kind, PURE], observations, systems, sources, families)
            _learn(training, (kind, PURE), lesson, _liquid_coverage(lesson))
    all_curves = measured_curves(all_series, measured, training.estimator)
    for (kind, model), rule in rules.items():
        if model != PURE and (curves := [c for c in all_curves if c.design.kind == kind]):
            lesson = curve_lesson(curves, model, rule)
            _learn(training, (kind, model), lesson, curve_coverage(lesson, curves, model))
    compounds = {compound.compound_id: compound for compound in shapes}
    if water := compounds.pop(WATER_ID, None):
        estimator, at_k = training.estimator, ROOM_TEMPERATURE_K
        solvent = measured_component(estimator, water, at_k, None)
        for compound_id, compound in sorted(compounds.items()):
            if (
                frozenset((WATER_ID, compound_id)) not in papers
                and compound.compound_class != "metal"
            ):
                solute = measured_component(estimator, compound, at_k, measured.get(compound_id))
                training.unmeasured.append(
                    (compound, estimator.between(solvent, solute).as_eberhart())
                )
    return training


def curve_lesson(curves: Sequence[MeasuredCurve], model: str, rule: Weights) -> Lesson:
    return Lesson(
        rule,
        curve_observations(curves, model, rule),
        [curve.system for curve in curves],
        [frozenset([curve.source_id]) for curve in curves],
        [pair_family(curve.solvent.compound, curve.solute.compound) for curve in curves],
    )


def _learn(training: Training, key: Key, lesson: Lesson, coverage: Array) -> None:
    if len(set(lesson.systems)) < FEWEST_SYSTEMS:
        return
    weights = lesson.weights_without((), ())
    if len(set(lesson.families)) >= FEWEST_FAMILIES:
        weights = replace(weights, band_scale=band_scale(coverage, lesson.observations.share))
    training.lessons[key] = lesson
    training.estimator = training.estimator.with_weights({key: weights})


def band_scale(coverage: Array, share: Array) -> float:
    """The least of BAND_SCALES that covers enough. `coverage` is by (observation, scale).

    What lies mostly outside even the widest band is a wrong source, and no reason to widen it.
    """
    vote = share * (coverage[:, -1] >= 0.5)
    is_enough = vote @ coverage >= COVERAGE * vote.sum()
    return float(BAND_SCALES[is_enough.argmax() if is_enough.any() and vote.any() else -1])


def _liquid_coverage(lesson: Lesson) -> Array:
    coverage = np.zeros((len(lesson.systems), len(BAND_SCALES)))
    for members, weights in lesson.by_left_out_family():
        design = lesson.observations.design[members, 0]
        miss = np.abs(lesson.observations.target[members, 0] - design @ weights.mean)
        deviation = np.sqrt(1 + ((design @ weights.covariance) * design).sum(axis=1))
        coverage[members] = (miss / deviation)[:, None] <= NORMAL_95 * BAND_SCALES
    return coverage


def curve_coverage(lesson: Lesson, curves: Sequence[MeasuredCurve], model: str) -> Array:
    """The share of each curve's points inside its band at each scale, with its family left out."""
    coverage = np.zeros((len(curves), len(BAND_SCALES)))
    # The deviation is smooth in the scale, so a parabola through three scales gives the others.
    knots = np.linspace(BAND_SCALES[0], BAND_SCALES[-1], 3)
    between = np.vander(BAND_SCALES, 3) @ np.linalg.inv(np.vander(knots, 3))
    for members, weights in lesson.by_left_out_family():
        for k in members:
            solvent, _, design, _, x_2, sigma_mn_m, _ = curves[k]
            curve = curve_of(design, model, solvent, weights)
            miss = np.abs(sigma_mn_m - tension_mn_m(model, curve.mean, x_2))
            is_learnt = design.kind in pair_rules.WITHOUT_LIQUID
            deviation = between @ [curve.widened(f, is_learnt).deviation_mn_m(x_2) for f in knots]
            coverage[k] = (miss <= NORMAL_95 * np.hypot(deviation, LABORATORY_MN_M)).mean(axis=1)
    return coverage
