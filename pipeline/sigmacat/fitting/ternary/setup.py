"""What a ternary fit holds, and what it has to find because a binary is missing."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sigmacat.fitting.binary import tension_parameter
from sigmacat.fitting.solver.problem import Held
from sigmacat.fitting.tension import Tension
from sigmacat.fitting.ternary.thresholds import SHOWS_SHAPE
from sigmacat.fitting.thresholds import SPARE_POINTS
from sigmacat.models.interface import Array, Parameter
from sigmacat.models.mixture import MIXING_MODELS, PAPER_MODEL, mixing_of, pairs_of, ternary
from sigmacat.models.temperature import SLOPE
from sigmacat.parameters.fit import Fit, ParameterValue
from sigmacat.parameters.recommended import Assembly
from sigmacat.parameters.renumbering import joint_covariance
from sigmacat.parameters.series import Labels, Series
from sigmacat.parameters.temperature import values_at

NO_DATA = "no data constrain it"
# A pair shows its S only where S·x is not far from 1. The search starts at these values of S·x.
COVERAGE_STARTS = np.geomspace(1 / 300, 100, 6)


@dataclass
class TernaryTask:
    series: Series  # the solvent first
    scope: str
    temperature_k: float
    binaries: tuple[Fit, ...]  # of any core model and any of the three pairs
    tensions: dict[str, Tension]  # by compound; a source's own value overrides its binary's
    weights: Array | None = None
    solvent_offsets_mn_m: Any = 0.0
    keeps_unity: bool = False  # another system has already settled the solutes' S at 1
    # How far each point's laboratory is from the held binaries, as its own binaries show.
    offsets_mn_m: Any = 0.0
    # Numbers the laboratories whose offset no binary of their own shows; −1 for the others.
    unchecked_sources: Labels | None = None

    @property
    def batch_kind(self) -> tuple[int, int]:
        """Tasks that lack the same things pose problems of the same shapes.

        So they are solved faster in one process than spread over several.
        """
        solvent, *solutes = self.series.compound_ids
        n_pairs = sum(not self.binary(PAPER_MODEL, solvent, solute) for solute in solutes)
        return n_pairs, sum(solute not in self.tensions for solute in solutes) if n_pairs else 0

    @property
    def cost(self) -> float:
        """In rough proportion to the time that it takes."""
        n_points = len(self.series)
        # Few pooled tasks lack a pair, so their batches are small and dear.
        lacking = 1 if not self.batch_kind[0] else 6 if self.scope == "pooled" else 2.2
        return (n_points + 20.0 * (n_points > SPARE_POINTS + 2)) * lacking

    def binary(self, model: str, first: str, second: str) -> Fit | None:
        pair = {first, second}
        return next(
            (f for f in self.binaries if f.model == model and set(f.compound_ids) == pair), None
        )


@dataclass
class TernarySetup:
    """One model on a ternary, with the solutes in one of their two orders."""

    series: Series
    held: dict[str, ParameterValue]
    blocks: list[tuple[tuple[str, ...], Array]]  # the covariances of what is held
    missing: list[Parameter] = field(default_factory=list)  # of pairs with the solvent
    columns: dict[str, Any] = field(default_factory=dict)
    lacks_solute_pair: bool = False
    _uncertainties: dict[tuple[str, ...], Held] = field(default_factory=dict)

    @cached_property
    def highest_solutes(self) -> list[float]:
        return list(self.series.x[:, 1:].max(axis=0).tolist())

    def uncertainty(self, free: tuple[Parameter, ...]) -> Held:
        fitted = {parameter.name for parameter in free}
        names = tuple(sorted(n for n in self.held if n not in fitted and not n.endswith(SLOPE)))
        if names not in self._uncertainties:
            scales = tuple(self.held[name].scale for name in names)
            self._uncertainties[names] = Held(names, scales, joint_covariance(self.blocks, names))
        return self._uncertainties[names]

    def lack_pair(self, model: str, k: int) -> None:
        """Solute k has no binary with the solvent, so the ternary has to give its parameters."""
        x, mixing = self.series.x, mixing_of(model)
        first, *shapes = (
            replace(parameter, name=parameter.name[:-1] + str(k))
            for parameter in MIXING_MODELS[model].parameters
        )
        typical_ratio = np.exp(np.log(x[:, k - 1] / x[:, 0]).mean())
        starts = mixing.from_affinity(np.clip(COVERAGE_STARTS / typical_ratio, 1e-8, 1e8))
        self.missing.append(replace(first, starts=tuple(starts.tolist())))
        is_surfactant = self.series.compounds[k - 1].compound_class == "surfactant"
        shows_shape = is_surfactant or np.ptp(x[:, k - 1]) > SHOWS_SHAPE
        for shape in shapes:
            assert shape.neutral is not None
            if mixing.fits_shape_in_ternary and shows_shape:
                self.missing.append(replace(shape, starts=(shape.neutral,)))
            else:
                self.held[shape.name] = ParameterValue(
                    shape.neutral, "assumed", scale=shape.scale, note=NO_DATA
                )


def _hold_binary(assembly: Assembly, binary: Fit) -> None:
    known, fit_id = set(assembly.parameters), binary.fit_id
    assembly.add_fit(binary)
    origin = {"note": f"from the binary fit {fit_id}", "from_fit_id": fit_id}
    for name, row in assembly.parameters.items():
        if name not in known and not row.note:
            assembly.parameters[name] = row._replace(**origin)  # type: ignore[arg-type]


def set_up(task: TernaryTask, model: str, series: Series) -> TernarySetup:
    """`series` is the task's, with its solutes in either order."""
    ids, at_k = series.compound_ids, task.temperature_k
    assembly = Assembly(ids, at_k, ternary(model, "ideal"))
    setup = TernarySetup(series, assembly.parameters, assembly.blocks)
    for i, j in pairs_of(model, 3):
        if binary := task.binary(model, ids[i - 1], ids[j - 1]):
            _hold_binary(assembly, binary)
        elif i == 1:
            setup.lack_pair(model, j)
        else:
            setup.lacks_solute_pair = True
            assembly.assume_neutral(i, j, NO_DATA)
    for k, compound_id in enumerate(ids, 1):
        name, tension = f"sigma_{k}", task.tensions.get(compound_id)
        if tension is not None and (tension.kind == "own" or name not in setup.held):
            setup.held.pop(name + SLOPE, None)
            setup.held |= tension.held_as(name, at_k)
            setup.blocks.append(((name,), np.array([[tension.deviation_mn_m**2]])))
        elif name not in setup.held:
            setup.missing.append(tension_parameter(name, series.sigma_mn_m))
    values = values_at(setup.held, ids[0], at_k, series.temperature_k)
    setup.columns = {name: value for name, value in values.items() if not name.endswith(SLOPE)}
    setup.columns |= series.columns()
    if "sigma_1" in values:
        setup.columns["sigma_1"] = values["sigma_1"] + task.solvent_offsets_mn_m
    return setup
