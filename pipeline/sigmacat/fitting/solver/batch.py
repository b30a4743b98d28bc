"""Problems of one shape, laid end to end so that one array operation serves them all.

Nothing here mixes numbers of different rows, so a result does not depend on its batch. Most
batches are small, so the time goes with the number of NumPy calls, not with their size.
"""

import math
from collections.abc import Sequence
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from sigmacat.fitting.solver.problem import Indices, Problem
from sigmacat.models.interface import Array
from sigmacat.models.scales import from_scale, to_scale

STEP = 1e-8  # for finite differences, on positions that run from 0 to 1
CHUNK_POINTS = 5_000  # a few arrays of this length stay in the processor's cache
NO_FOLD = -1


class Quadratic(NamedTuple):
    """Each row's squared error near its position: error − 2 gradient·d + dᵀ curvature d.

    With the Jacobian J, weights W and residuals r, these are rᵀWr, JᵀWr and JᵀWJ.
    """

    error: Array
    gradient: Array
    curvature: Array


def _joined(values: Sequence[Any], sizes: Indices) -> Array:
    """One column of all problems; a number is repeated for each of its problem's points."""
    kinds = set(map(type, values))
    if kinds <= {float, np.float64}:
        return np.array(values).repeat(sizes)
    if kinds == {np.ndarray} and all(map(attrgetter("ndim"), values)):
        return np.concatenate(values, dtype=float)
    column, start = np.empty(sizes.sum()), 0
    for value, end in zip(values, sizes.cumsum().tolist(), strict=True):
        column[start:end], start = value, end
    return column


class Batch:
    """A *position* is a parameter's place between its bounds, from 0 to 1 on its scale.

    `owners` says for each row of an array of positions which problem it belongs to.
    """

    def __init__(self, problems: Sequence[Problem]) -> None:
        first = problems[0]
        self.problems = problems
        self.equation = first.equation
        self.names = [parameter.name for parameter in first.free]
        self.scales = [parameter.scale for parameter in first.free]
        self.every = tuple(range(len(first.free)))
        self.linear = tuple(k for k in self.every if len(first.free[k].starts) == 1)
        self._curved = [(k, scale) for k, scale in enumerate(self.scales) if scale != "linear"]
        self.sizes = np.array([len(problem.observed) for problem in problems])
        self.offsets = self.sizes.cumsum() - self.sizes
        self.column_names = [name for name in first.columns if name not in self.names]
        columns: list[list[Any]] = [
            [problem.observed for problem in problems],
            [1.0 if problem.weights is None else problem.weights for problem in problems],
            [0.0 if problem.folds is None else problem.folds for problem in problems],
            *([problem.columns[name] for problem in problems] for name in self.column_names),
        ]
        self.table = np.array([_joined(column, self.sizes) for column in columns])
        self.observed, self.weights, self.folds = self.table[:3]
        self.origin = self._scaled(np.array([[f.low for f in p.free] for p in problems]))
        self.span = self._scaled(np.array([[f.high for f in p.free] for p in problems]))
        self.span -= self.origin
        self.has_priors = any(problem.prior for problem in problems)
        self.prior_centre, self.prior_curvature = self._priors()

    def _priors(self) -> tuple[Array, Array]:
        """In positions. A parameter without a prior has zeros, which change no sum."""
        centre = np.zeros(self.span.shape)
        curvature = np.zeros((*self.span.shape, len(self.names)))
        for k, problem in enumerate(self.problems if self.has_priors else ()):
            if prior := problem.prior:
                kept = [n for n, name in enumerate(prior.names) if name in self.names]
                at = np.array([self.names.index(prior.names[n]) for n in kept])
                span = self.span[k, at]
                centre[k, at] = (prior.mean[kept] - self.origin[k, at]) / span
                precision = prior.noise**2 * np.linalg.inv(prior.covariance[kept][:, kept])
                curvature[k, at[:, None], at] = precision * span * span[:, None]
        return centre, curvature

    def prior_terms(self, owners: Indices, positions: Array) -> Quadratic:
        """The priors' part of the squared error."""
        curvature = self.prior_curvature.take(owners, 0)
        distance = self.prior_centre.take(owners, 0) - positions
        gradient = np.add.reduce(curvature * distance[:, None], 2)
        return Quadratic(np.add.reduce(gradient * distance, 1), gradient, curvature)

    def _scaled(self, values: Array) -> Array:
        scaled = values.astype(float)
        for k, scale in self._curved:
            scaled[:, k] = to_scale(values[:, k], scale)
        return scaled

    def positions(self, owners: Indices, values: Array) -> Array:
        return np.clip((self._scaled(values) - self.origin[owners]) / self.span[owners], 0, 1)

    def values(self, owners: Indices, positions: Array) -> Array:
        return self.unscaled(self.origin[owners] + positions * self.span[owners])

    def unscaled(self, values: Array) -> Array:
        """In place, from each parameter's scale. The last axis runs over the parameters."""
        for k, scale in self._curved:
            values[..., k] = from_scale(values[..., k], scale)
        return values

    def chunks(self, owners: Indices) -> list[slice]:
        """Stretches of rows that each fit into the processor's cache."""
        ends = self.sizes[owners].cumsum()
        if ends[-1] <= CHUNK_POINTS:
            return [slice(None)]
        edges = [0, *(np.flatnonzero(np.diff(ends // CHUNK_POINTS)) + 1).tolist(), len(owners)]
        return list(map(slice, edges[:-1], edges[1:]))


@cache
def _cells(size: int) -> tuple[Indices, Indices, Indices]:
    """The rows and columns of a symmetric matrix's triangle, and each cell's place among them."""
    first, second = np.triu_indices(size)
    place = np.empty((size, size), np.intp)
    place[first, second] = place[second, first] = np.arange(len(first))
    return first, second, place


@cache
def _moved_in_turn(which: tuple[int, ...], size: int) -> tuple[Indices, slice, Indices]:
    """Picks (parameter, trial, row) from values here and moved. Trial 0 moves no parameter."""
    is_moved = np.zeros((size, len(which) + 1), np.intp)
    is_moved[which, range(1, len(which) + 1)] = 1
    return is_moved, slice(None), np.arange(size)[:, None]


class Rows:
    """Trials of a batch's problems: a row is one problem, perhaps with one fold left out."""

    def __init__(self, batch: Batch, owners: Indices, left_out: Indices | None = None) -> None:
        self.batch, self.owners, self._left_out = batch, owners, left_out
        self.sizes = sizes = batch.sizes[owners]
        ends = sizes.cumsum()
        self.starts = ends - sizes
        self.points = np.arange(ends[-1]) + (batch.offsets[owners] - self.starts).repeat(sizes)
        self.observed, self.weights, folds, *columns = batch.table.take(self.points, axis=1)
        if left_out is not None:
            self.weights = self.weights * (folds != left_out.repeat(sizes))
        self.columns = dict(zip(batch.column_names, columns, strict=True))
        self._origin, self._span = batch.origin.take(owners, 0), batch.span.take(owners, 0)

    def only(self, which: Indices) -> "Rows":
        left_out = None if self._left_out is None else self._left_out[which]
        return Rows(self.batch, self.owners[which], left_out)

    def total(self, terms: Array) -> Array:
        """The sum over each row's points, along the last axis."""
        return np.add.reduceat(terms, self.starts, axis=-1)

    def _values(self, positions: Array) -> Array:
        return self.batch.unscaled(self._origin + positions * self._span)

    def columns_at(self, positions: Array) -> dict[str, Array]:
        values = self._values(positions).T.repeat(self.sizes, axis=1)
        return self.columns | dict(zip(self.batch.names, values, strict=True))

    def modelled(self, positions: Array) -> Array:
        return self.batch.equation(self.columns_at(positions))

    def squared_error(self, positions: Array) -> Array:
        residuals = self.observed - self.modelled(positions)
        errors = self.total(self.weights * residuals * residuals)
        if self.batch.has_priors:
            errors += self.batch.prior_terms(self.owners, positions).error
        return np.fmin(errors, np.inf)  # NaN counts as infinite

    def differences(self, positions: Array, which: tuple[int, ...]) -> tuple[Array, Array]:
        """The residuals, and below them the model's change for a small step in each of `which`.

        Also the steps, which point towards the inside. The equation is called only once.
        """
        batch, steps = self.batch, np.where(positions > 0.5, -STEP, STEP)
        here_and_moved = self._values(np.array([positions, positions + steps]))
        trials = here_and_moved[_moved_in_turn(which, len(batch.every))].repeat(self.sizes, axis=-1)
        columns = self.columns.copy()
        for k, name in enumerate(batch.names):
            columns[name] = trials[k] if k in which else trials[k, 0]
        modelled = batch.equation(columns)
        if modelled.ndim == 1:  # it depends on none of them
            modelled = np.tile(modelled, (len(which) + 1, 1))
        changes = modelled - modelled[0]
        np.subtract(self.observed, modelled[0], out=changes[0])
        return changes, steps if which == batch.every else steps.take(which, 1)

    def normal_equations(self, changes: Array, steps: Array) -> Quadratic:
        """From `differences`, for the data alone. Flat where the model is not finite."""
        first, second, place = _cells(len(changes))
        products = (self.weights * changes).take(first, axis=0)
        products *= changes.take(second, axis=0)
        sums = self.total(products)
        errors = np.fmin(sums[0], np.inf)
        if not math.isfinite(np.add.reduce(sums, None)):
            sums[:, ~np.isfinite(sums.sum(axis=0))] = 0.0
        matrix = sums.T.take(place, axis=1)
        curvature = matrix[:, 1:, 1:] / (steps[:, :, None] * steps[:, None])
        return Quadratic(errors, matrix[:, 0, 1:] / steps, curvature)

    def quadratic(self, positions: Array, which: tuple[int, ...]) -> Quadratic:
        """The squared error around the positions, prior included, along the parameters `which`."""
        data = self.normal_equations(*self.differences(positions, which))
        if not self.batch.has_priors:
            return data
        error, gradient, curvature = self.batch.prior_terms(self.owners, positions)
        if which != self.batch.every:
            gradient, curvature = gradient.take(which, 1), curvature.take(which, 1).take(which, 2)
        return Quadratic(data.error + error, data.gradient + gradient, data.curvature + curvature)
