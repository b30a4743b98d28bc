"""The best minimum: a scan over the whole range, then Levenberg–Marquardt within the bounds."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sigmacat.fitting.solver.batch import Batch, Quadratic, Rows
from sigmacat.fitting.solver.problem import Indices
from sigmacat.models.interface import Array

Mask = NDArray[np.bool_]

MAX_STEP = 0.2  # of a parameter's range: a longer step can leap over its valley
ROUNDING = 1e-13  # relative; squared errors that differ by less are the same
NEGLIGIBLE_ERROR = 1e-20
FEW_ROWS = 8  # among so few, it is quicker to carry the finished ones along than to take them out


class Effort(NamedTuple):
    """How hard to look for a minimum."""

    tolerance: float  # the relative gain in squared error that is no longer worth a step
    max_iterations: int
    n_valleys: int  # the scan's deepest valleys, each of which is descended into


EXACT = Effort(1e-10, 60, 3)
PRELIMINARY = Effort(1e-6, 20, 3)  # enough to weigh the points and to test a slope
ROUGH = Effort(1e-4, 12, 2)  # enough to compare models


def _inside(positions: Array) -> Array:
    return np.minimum(np.maximum(positions, 0.0), 1.0)  # several times quicker than np.clip


def _damped_step(local: Quadratic, positions: Array, movable: Any, damping: Any) -> Array:
    """Marquardt's step. A parameter that presses on its bound, or has no effect, stays put."""
    _, gradient, curvature = local
    diagonal = curvature.diagonal(axis1=1, axis2=2)
    has_room = np.where(gradient < 0, positions > 0, positions < 1) | (gradient == 0)
    moves = has_room & (diagonal > 1e-12) & movable
    norms = moves / np.sqrt(np.maximum(diagonal, 1e-12))
    pull, size = gradient * norms, gradient.shape[1]
    ridge = 1 + damping  # the diagonal, once the matrix is scaled to ones there
    if size == 1:
        return pull * norms / ridge
    if size == 2:
        coupling = curvature[:, 0, 1:] * norms[:, :1] * norms[:, 1:]
        return (ridge * pull - coupling * pull[:, ::-1]) * norms / (ridge**2 - coupling**2)
    matrix = curvature * norms[:, :, None] * norms[:, None, :]
    matrix.reshape(len(matrix), -1)[:, :: size + 1] = ridge
    return np.linalg.solve(matrix, pull[:, :, None])[:, :, 0] * norms


def _with_linear_solved(rows: Rows, positions: Array, movable: Any) -> tuple[Array, Array]:
    """Solves for the linear parameters, which keeps a search on the floor of a curved valley.

    Gives the new positions, and the squared errors at the old ones.
    """
    linear = rows.batch.linear
    local, before = rows.quadratic(positions, linear), positions.take(linear, 1)
    step = _damped_step(local, before, movable, 1e-9)
    solved = positions.copy()
    solved[:, linear] = _inside(before + step)
    return solved, local.error


def _arrive(rows: Rows, positions: Array, movable: Mask) -> tuple[Array, Quadratic]:
    """Where a step ends once the linear parameters have followed, and the error around there."""
    batch = rows.batch
    follows = movable.take(batch.linear, 1)
    if not np.count_nonzero(follows):
        return positions, rows.quadratic(positions, batch.every)
    solved, errors = _with_linear_solved(rows, positions, follows)
    local = rows.quadratic(solved, batch.every)
    # Only roughly linear parameters can overshoot.
    (worse,) = (local.error > errors * (1 + ROUNDING)).nonzero()
    if worse.size:
        solved[worse] = positions[worse]
        before = rows.only(worse).quadratic(solved[worse], batch.every)
        for whole, part in zip(local, before, strict=True):
            whole[worse] = part
    return solved, local


def _joined(parts: Sequence[Quadratic]) -> Quadratic:
    if len(parts) == 1:
        return parts[0]
    return Quadratic(*map(np.concatenate, zip(*parts, strict=True)))


def _arrive_in_chunks(
    chunks: list[tuple[slice, Rows]], positions: Array, movable: Mask
) -> tuple[Array, Quadratic]:
    if len(chunks) == 1:
        return _arrive(chunks[0][1], positions, movable)
    arrivals = [_arrive(rows, positions[chunk], movable[chunk]) for chunk, rows in chunks]
    there, around = zip(*arrivals, strict=True)
    return np.concatenate(there), _joined(around)


def descend(
    batch: Batch,
    owners: Indices,
    positions: Array,
    *,
    left_out: Indices | None = None,
    movable: Mask | None = None,
    effort: Effort,
) -> tuple[Array, Array]:
    """The nearest minimum from each row's position, and its squared error."""

    def chunked(active: Indices) -> list[tuple[slice, Rows]]:
        owned, folds = owners[active], None if left_out is None else left_out[active]
        return [
            (chunk, Rows(batch, owned[chunk], None if folds is None else folds[chunk]))
            for chunk in batch.chunks(owned)
        ]

    active = np.arange(len(owners))
    chunks = chunked(active)
    movable = np.ones(positions.shape, bool) if movable is None else movable
    if not movable.any():
        return positions, np.concatenate([rows.squared_error(positions[c]) for c, rows in chunks])
    local = _joined([rows.quadratic(positions[chunk], batch.every) for chunk, rows in chunks])
    # These shrink with `active`; a row's result is written back when it leaves.
    here, damping, is_moving = positions, np.full(len(owners), 1e-6), np.ones(len(owners), bool)
    positions, errors = positions.copy(), local.error.copy()
    for _ in range(effort.max_iterations):
        step = _damped_step(local, here, movable, damping[:, None])
        enough = effort.tolerance * local.error + NEGLIGIBLE_ERROR
        is_moving &= np.add.reduce(step * local.gradient, 1) > enough
        if not (n_moving := np.count_nonzero(is_moving)):
            break
        if n_moving < len(active) and len(active) > FEW_ROWS:
            positions[active], errors[active] = here, local.error
            kept = is_moving.nonzero()[0]
            active, here, damping = active[kept], here.take(kept, 0), damping[kept]
            movable, step, enough = movable.take(kept, 0), step.take(kept, 0), enough[kept]
            local, chunks = Quadratic(*(part.take(kept, 0) for part in local)), chunked(active)
            is_moving = is_moving[kept]
        step /= np.maximum(np.maximum.reduce(np.abs(step), 1, keepdims=True) / MAX_STEP, 1)
        there, after = _arrive_in_chunks(chunks, _inside(here + step), movable)
        gain = local.error - after.error
        # A step that gains far less than it promised has overshot.
        is_sound = gain > 0.25 * np.add.reduce(step * local.gradient, 1)
        damping = np.where(is_sound, np.maximum(damping / 5, 1e-12), np.maximum(damping * 8, 1e-2))
        is_better = is_moving & (gain > 0)
        is_moving &= ~(is_better & is_sound & (gain <= enough))
        (stays,) = (~is_better).nonzero()
        if stays.size:
            for new, old in zip((there, *after), (here, *local), strict=True):
                new[stays] = old.take(stays, 0)
        here, local = there, after
    positions[active], errors[active] = here, local.error
    return positions, errors


def scan(batch: Batch, owners: Indices, left_out: Indices) -> tuple[Array, Array]:
    """Positions (row, node, parameter) and errors (row, node) on the grid of starts."""
    shape = [len(parameter.starts) for parameter in batch.problems[0].free]
    nodes = np.array(list(product(*map(range, shape))))
    values = np.empty((len(batch.problems), len(nodes), len(shape)))
    for k in range(len(shape)):
        values[:, :, k] = np.array([p.free[k].starts for p in batch.problems])[:, nodes[:, k]]
    node_owners, node_left_out = owners.repeat(len(nodes)), left_out.repeat(len(nodes))
    positions = batch.positions(node_owners, values[owners].reshape(-1, len(shape)))
    errors = np.empty(len(node_owners))
    for chunk in batch.chunks(node_owners):
        rows = Rows(batch, node_owners[chunk], node_left_out[chunk])
        if not batch.linear:
            errors[chunk] = rows.squared_error(positions[chunk])
            continue
        solved, unsolved_errors = _with_linear_solved(rows, positions[chunk], True)
        solved_errors = rows.squared_error(solved)
        is_better = solved_errors < unsolved_errors
        positions[chunk] = np.where(is_better[:, None], solved, positions[chunk])
        errors[chunk] = np.minimum(solved_errors, unsolved_errors)
    return positions.reshape(len(owners), len(nodes), -1), errors.reshape(len(owners), -1)


def _valleys(batch: Batch, errors: Array) -> Array:
    """The errors of the grid's local minima; infinite elsewhere."""
    grid = errors.reshape(-1, *(len(parameter.starts) for parameter in batch.problems[0].free))
    lowest = np.ones(grid.shape, bool)
    for axis in range(1, grid.ndim):
        along, keep = np.moveaxis(grid, axis, 0), np.moveaxis(lowest, axis, 0)
        keep[1:] &= along[1:] < along[:-1]
        keep[:-1] &= along[:-1] <= along[1:]
    return np.where(lowest, grid, np.inf).reshape(errors.shape)


def search(batch: Batch, owners: Indices, left_out: Indices, effort: Effort) -> tuple[Array, Array]:
    """Descends into each row's deepest valleys: positions and errors, the best first."""
    nodes, node_errors = scan(batch, owners, left_out)
    depths = _valleys(batch, node_errors)
    ranked = np.argsort(depths, axis=1, kind="stable")[:, : effort.n_valleys]
    wanted = np.isfinite(np.take_along_axis(depths, ranked, axis=1))
    wanted[:, 0] = True
    row, rank = np.nonzero(wanted)
    positions = np.zeros((*ranked.shape, nodes.shape[2]))
    errors = np.full(ranked.shape, np.inf)
    positions[row, rank], errors[row, rank] = descend(
        batch,
        owners[row],
        nodes[row, ranked[row, rank]],
        left_out=left_out[row],
        effort=effort,
    )
    order = np.argsort(errors, axis=1, kind="stable")
    return np.take_along_axis(positions, order[:, :, None], 1), np.take_along_axis(errors, order, 1)
