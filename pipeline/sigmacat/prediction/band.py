"""The 95% band for a new measurement, and the uncertainty of the predicted value itself.

Each cause of error is a term. Its size follows from the system and the composition, and its
factor, which trials on data left out have set, turns that size into a half-width in mN/m. The
terms add in quadrature, below and above the value separately.

A laboratory's error counts twice: the new measurement has one, and the recommended curve has
inherited that of its n sources, divided by √n.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sigmacat.models.interface import Array, Columns
from sigmacat.models.micellar import MICELLAR
from sigmacat.models.mixture import PAPER_MODEL
from sigmacat.models.scales import shifted
from sigmacat.models.temperature import SLOPE
from sigmacat.parameters.fit import NORMAL_95, Fit
from sigmacat.parameters.renumbering import joint_covariance
from sigmacat.prediction.calibration import Factors, packaged_factors
from sigmacat.prediction.data_ranges import (
    DataRanges,
    DistanceFromData,
    PairRange,
    TernaryRange,
    surface_share,
    temperature_span,
)

AMPHIPHILES = {"surfactant", "ionic_liquid"}
IONIC = {"salt", *AMPHIPHILES}
_CARBOXYLATE = re.compile(r"C\(=O\)\[O-\]|O=C\(\[O-\]\)")  # as RDKit writes it
# Sizes need only be in proportion to the error, since the trials set their factors.
ONSET = 0.25  # a curve's misfit is whole from this share of its measured effect on
AMOUNT_RATIOS = (1.5, 1 / 1.5)  # a wrong amount is probed this far, which reaches round a CMC
IMPURITY_POWER = 0.25  # of the coverage: a low power reaches decades below the solute's own fall
SURPRISING_SD = 2.0  # nearer to the expected curve than this, a gap may be the estimate's own error
POOLING_POWER = 0.25  # of the number of sources: midway between all misfit (0) and all scatter
STEEPEST = 100.0  # times its S, which salt or a sharp CMC may make a surfactant as active as
PUBLISHED_MISFIT = 0.05  # of |σ_i − σ_j|, for a paper that prints no error
UNTESTED_MISFIT = 0.15  # likewise, for a model that fits nothing
PUBLISHED_INTERACTION = 0.5  # of the error of an interaction that was never measured
SURFACTANT_DROP_MN_M = 40.0  # from water to a typical plateau
IAPWS_UNCERTAINTY = 0.005  # of water's σ, near room temperature
DERIVATIVE_STEP = 1e-6

# The terms by the number of components that first shows them, with factors of a plausible size.
# The trials start from these.
FIRST_GUESS = {
    1: {
        "laboratory_water": 0.9,
        "laboratory_liquid": 0.02,
        "laboratory_ionic_liquid": 0.08,
        "laboratory_pure_scatter": 1.5,
    },
    2: {
        "misfit": 2.0,
        "disagreement": 0.7,
        "unconfirmed": 1.0,
        "impurity_surfactant": 0.5,
        "impurity_ionic_liquid": 0.3,
        "carboxylate": 0.2,
        "amount_organic": 0.4,
        "amount_salt": 0.7,
        "amount_ionic_liquid": 1.0,
        "amount_surfactant": 1.0,
        "amount_without_water": 0.3,
        "amount_ions_without_water": 0.7,
        "effect_organic": 0.25,
        "effect_salt": 0.4,
        "effect_ionic_liquid": 1.0,
        "effect_surfactant": 1.0,
        "effect_without_water": 0.15,
        "effect_ions_without_water": 0.5,
        "beyond_composition": 0.66,
        "beyond_temperature": 0.05,
    },
    3: {
        "ternary_misfit": 1.5,
        "unmeasured_pair": 0.2,
        "unmeasured_counterion": 0.5,
        "unmeasured_micelle": 0.2,
    },
}
TERMS = [term for terms in FIRST_GUESS.values() for term in terms]

# An estimate's standard deviation in mN/m, at a mole fraction of the last of its compounds, with
# or without a new laboratory's scatter.
Deviation = Callable[[Any, bool], Any]


class Term(NamedTuple):
    """`above` is None where the error is as likely to either side."""

    name: str
    below: Any
    above: Any = None
    is_new_laboratory: bool = False  # an error of the new measurement, not of the predicted value


class Widths(NamedTuple):
    below_mn_m: Array
    above_mn_m: Array
    uncertainty_mn_m: Array


def _misfit_mn_m(fit: Fit, contrast_mn_m: float) -> float:
    known = [error for error in (fit.cv_rmse_mn_m, fit.rmse_mn_m) if math.isfinite(error)]
    untested = PUBLISHED_MISFIT if fit.source_ids or fit.covariance_names else UNTESTED_MISFIT
    return max(known, default=untested * contrast_mn_m)


def _laboratory(name: str, fit: Fit, below: Any, above: Any = None) -> Iterator[Term]:
    inherited = max(len(fit.source_ids), 1) ** -0.5
    yield Term(name, below, above, is_new_laboratory=True)
    yield Term(name, below * inherited, None if above is None else above * inherited)


def _towards(name: str, shift: Any) -> Term:
    return Term(name, np.maximum(-shift, 0.0), np.maximum(shift, 0.0))


class Band:
    def __init__(
        self, ranges: DataRanges, factors: Factors, deviations: Mapping[str, Deviation]
    ) -> None:
        self.ranges, self.formula = ranges, ranges.formula
        if any(term not in factors for term in TERMS):  # a release from before that term
            factors = {**packaged_factors(), **factors}
        self.factors, self.deviations = {**factors, "standard_error": NORMAL_95}, deviations
        self.classes = [compound.compound_class for compound in self.formula.compounds]
        blocks = self.formula.blocks
        named = dict.fromkeys(name for names, _ in blocks for name in names)
        names = [name for name in named if name in self.formula.parameters]
        # An equation takes its parameters at the temperature, so moving a slope would do nothing.
        kept = [k for k, name in enumerate(names) if not name.endswith(SLOPE)]
        self.names = [names[k] for k in kept]
        self.covariance = joint_covariance(blocks, names).take(kept, 0).take(kept, 1)

    def widths(self, columns: Columns, sigma: Array, distance: DistanceFromData) -> Widths:
        # By side (both, below, above) and by whether the error is the new laboratory's.
        squares: list[list[Any]] = [[0.0, 0.0], [0.0, 0.0], [0.0, 0.0]]
        for name, below, above, is_new in self.terms(columns, sigma, distance):
            for side, size in ((0, below),) if above is None else ((1, below), (2, above)):
                squares[side][is_new] = squares[side][is_new] + (self.factors[name] * size) ** 2
        both, lower, upper = squares
        own = both[0] + (lower[0] + upper[0]) / 2
        return Widths(
            np.sqrt(sum(both) + sum(lower)),
            np.sqrt(sum(both) + sum(upper)),
            np.sqrt(own) / NORMAL_95,
        )

    def terms(self, columns: Columns, sigma: Array, distance: DistanceFromData) -> Iterator[Term]:
        x = [columns[f"x_{k + 1}"] for k in range(len(self.classes))]
        yield Term("standard_error", self._parameter_deviation(columns, sigma))
        yield from self._pure_terms(x, sigma, columns)
        effects = {}  # in mN/m, of the second component alone on the first
        for k, weight in self._pair_weights(x).items():
            pair = self.ranges.pairs[k]
            coverage = surface_share(pair.separation, distance.shares[k])
            if deviation := self.deviations.get(pair.fit.fit_id):
                terms = _estimate_terms(deviation, distance.shares[k])
            else:
                if pair.has_no_data or pair.fit.model == MICELLAR.name:  # S does not describe it
                    drop = np.abs(sigma - columns["sigma_1"]) / pair.contrast_mn_m
                    most = surface_share(STEEPEST * pair.separation, distance.shares[k])
                    coverage = np.minimum(drop, most)
                terms = self._pair_terms(pair, coverage, distance, k)
                if pair.fit.model == MICELLAR.name:
                    shifts = [self._with_amount(pair, columns, r) - sigma for r in AMOUNT_RATIOS]
                    yield from self._amount_terms(pair, shifts)
            effects[pair.i, pair.j] = pair.contrast_mn_m * coverage
            effects[pair.j, pair.i] = pair.contrast_mn_m - effects[pair.i, pair.j]
            for name, below, above, is_new in terms:
                if len(x) > 2:
                    below, above = weight * below, None if above is None else weight * above
                yield Term(name, below, above, is_new)
        for k, ternary in enumerate(self.ranges.ternaries):
            solvent, *solutes = ternary.members
            own = [effects.get((solvent, solute), 0.0) for solute in solutes]
            yield from self._ternary_terms(ternary, own, distance, k)

    def _parameter_deviation(self, columns: Columns, sigma: Array) -> Any:
        """By the delta method."""
        slopes = np.empty((len(self.names), len(sigma)))
        for name, slope in zip(self.names, slopes, strict=True):
            moved = shifted(columns[name], DERIVATIVE_STEP, self.formula.parameters[name].scale)
            np.subtract(self.formula.equation({**columns, name: moved}), sigma, out=slope)
        variance = np.einsum("ij,ij->j", self.covariance @ slopes, slopes)
        return np.sqrt(np.maximum(variance, 0.0)) / DERIVATIVE_STEP

    def _pure_terms(self, x: Sequence[Array], sigma: Array, columns: Columns) -> Iterator[Term]:
        for k, (kind, pure) in enumerate(zip(self.classes, self.ranges.pure, strict=True)):
            if kind == "water":
                yield Term("laboratory_water", x[k], is_new_laboratory=True)
                yield Term("standard_error", x[k] * sigma * (IAPWS_UNCERTAINTY / NORMAL_95))
            elif pure and self.ranges.is_liquid[k] and pure.fit_id not in self.deviations:
                name = "laboratory_ionic_liquid" if kind in IONIC else "laboratory_liquid"
                yield from _laboratory(name, pure, x[k] * sigma)
                if math.isfinite(pure.rmse_mn_m):
                    yield from _laboratory("laboratory_pure_scatter", pure, pure.rmse_mn_m * x[k])
        if len(x) == 1:
            (fit,) = self.formula.fits
            yield Term("beyond_temperature", temperature_span(fit).beyond(columns["temperature_k"]))
            if deviation := self.deviations.get(fit.fit_id):
                yield from _estimate_terms(deviation, x[0])
            elif not self.ranges.is_liquid[0] or fit.model != PAPER_MODEL:
                yield Term("standard_error", UNTESTED_MISFIT * sigma)

    def _pair_weights(self, x: Sequence[Array]) -> dict[int, Any]:
        """Each pair's part of the mixture: at the surface of water, else in the bulk."""
        pairs = {k: pair for k, pair in enumerate(self.ranges.pairs) if not pair.is_minor}
        if self.classes[0] != "water":
            return {k: x[pair.i] + x[pair.j] for k, pair in pairs.items()}
        adsorbed = {k: pair.separation * x[pair.j] for k, pair in pairs.items()}
        total = x[0] + sum(adsorbed.values())
        return {k: (x[0] + amount) / total for k, amount in adsorbed.items()}

    def _kind(self, pair: PairRange) -> str:
        if self.classes[pair.i] != "water":
            has_ions = not IONIC.isdisjoint((self.classes[pair.i], self.classes[pair.j]))
            return "ions_without_water" if has_ions else "without_water"
        solute = self.classes[pair.j]
        return solute if solute in IONIC else "salt" if solute == "inorganic" else "organic"

    def _amount_terms(self, pair: PairRange, shifts_mn_m: Sequence[Array]) -> Iterator[Term]:
        """Laboratories differ as if their samples were more or less concentrated."""
        below = -np.minimum(np.minimum(*shifts_mn_m), 0.0)
        above = np.maximum(np.maximum(*shifts_mn_m), 0.0)
        yield from _laboratory(f"amount_{self._kind(pair)}", pair.fit, below, above)

    def _with_amount(self, pair: PairRange, columns: Columns, ratio: float) -> Array:
        """σ of the whole mixture with so many times the amount of a dilute solute."""
        name = f"x_{pair.j + 1}"
        return self.formula.equation({**columns, name: columns[name] * ratio})

    def _pair_terms(
        self, pair: PairRange, coverage: Array, distance: DistanceFromData, k: int
    ) -> Iterator[Term]:
        """These vanish towards the solvent, and towards a solute that is a known liquid."""
        fit, share, contrast = pair.fit, distance.shares[k], pair.contrast_mn_m
        high = pair.measured.high
        progress = np.maximum(coverage / surface_share(pair.separation, high), share / high)
        fading: Any = 1.0
        if pair.liquid_ends[1]:
            fading = np.minimum((1 - np.minimum(share, coverage)) / ONSET, 1.0)
        mixed = np.minimum(progress / ONSET, 1.0) * fading
        root = np.sqrt(mixed)
        kind = self._kind(pair)
        # Part of a pooled curve's error is scatter between sources, which other terms hold.
        own_mn_m = _misfit_mn_m(fit, contrast) / max(len(fit.source_ids), 1) ** POOLING_POWER
        yield Term("misfit", own_mn_m * root)
        if fit.model != MICELLAR.name:
            probed = (surface_share(pair.separation * ratio, share) for ratio in AMOUNT_RATIOS)
            own = surface_share(pair.separation, share)
            yield from self._amount_terms(
                pair, [pair.rise_mn_m * (moved - own) for moved in probed]
            )
        effect = np.sqrt(contrast * coverage) * fading
        yield from _laboratory(f"effect_{kind}", fit, effect)
        if math.isfinite(fit.disagreement_mn_m):
            yield from _laboratory("disagreement", fit, fit.disagreement_mn_m * root)
        if kind in AMPHIPHILES:
            # A trace of something more active lowers σ long before the solute itself does.
            reach = contrast * surface_share(pair.separation, share) ** IMPURITY_POWER
            early_fall = reach * (1 - coverage)
            yield Term(f"impurity_{kind}", early_fall, 0.0, is_new_laboratory=True)
            if _CARBOXYLATE.search(self.formula.compounds[pair.j].smiles or ""):
                # It takes up protons, so its curve moves with the pH and with the air's CO2.
                yield from _laboratory("carboxylate", fit, reach * fading)
        if pair.expected:
            separation, rise_mn_m, distance_sd = pair.expected
            doubt = min(distance_sd / SURPRISING_SD, 1.0) / max(len(fit.source_ids), 1)
            expected = rise_mn_m * surface_share(separation, share)
            yield _towards("unconfirmed", doubt * (expected - pair.rise_mn_m * coverage))
        if np.any(is_beyond := distance.pair_beyond_x[k]):
            edge = 0.0 if pair.is_from_ternary else np.clip(share, *pair.covered)
            moved = np.abs(coverage - surface_share(pair.separation, edge))
            yield Term("beyond_composition", contrast * moved * mixed * is_beyond)
        yield Term("beyond_temperature", distance.pair_beyond_k[k] * np.maximum(mixed, ONSET))

    def _ternary_terms(
        self, ternary: TernaryRange, effects: list[Any], distance: DistanceFromData, k: int
    ) -> Iterator[Term]:
        """These vanish where either solute does. Far from its data, a pair is as if unmeasured."""
        _, first, second = distance.ternary_x[k]
        fit = ternary.fit
        unknown: Any = PUBLISHED_INTERACTION if fit and fit.origin == "published" else 1.0
        if fit and fit.x_max and fit.n_points:
            loads = first / fit.x_max[1], second / fit.x_max[2]
            both = np.sqrt(np.minimum(np.minimum(*loads) / ONSET**2, 1.0))
            yield Term("ternary_misfit", _misfit_mn_m(fit, 0.0) * both)
            yield Term("beyond_temperature", distance.ternary_beyond_k[k] * both * ONSET)
            if not np.any(distance.ternary_beyond_x[k]):
                return
            unknown = (1 - 1 / np.maximum(*loads)) * distance.ternary_beyond_x[k]
        yield Term("unmeasured_pair", unknown * np.sqrt(effects[0] * effects[1]))
        classes = [self.classes[member] for member in ternary.members[1:]]
        ratios = second / first, first / second
        for kind, effect, ratio in zip(classes, effects, ratios, strict=True):
            if kind == "surfactant" and IONIC.issuperset(classes):
                # Counter-ions raise a surfactant's activity by the root of their excess.
                gain = effect * (np.sqrt(1 + ratio) - 1)
                room = np.maximum(SURFACTANT_DROP_MN_M - effect, 1.0)
                size = unknown * room * gain / (SURFACTANT_DROP_MN_M + gain)
                yield Term("unmeasured_counterion", size)
                yield Term("unmeasured_micelle", unknown * effect * ratio / (1 + ratio))


def _estimate_terms(deviation: Deviation, share: Any) -> Iterator[Term]:
    own, whole = deviation(share, False), deviation(share, True)
    yield Term("standard_error", own)
    yield Term("standard_error", np.sqrt(np.maximum(whole**2 - own**2, 0.0)), None, True)
