"""What a binary model is. Fitting, intervals, tables and plots all work from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Columns = Mapping[str, Any]  # arrays of one length, or scalars
Equation = Callable[[Columns], Array]
Matrix = Sequence[Sequence[Any]]  # a value or an array for each ordered pair of components
Scale = Literal["linear", "log", "log1p"]


class Symbol:
    """In place of a number, while an equation is turned into code by `prediction/compiled/`."""

    trace: Any


def trace_of(*values: Any) -> Any:
    """What records the steps taken with the symbols among the values; None if there are none."""
    return next((value.trace for value in values if isinstance(value, Symbol)), None)


@dataclass(frozen=True)
class Parameter:
    """A number to fit, between `low` and `high`.

    The search tries every combination of the parameters' `starts`. Give a single start to a
    parameter in which σ is about linear: it is solved for at each combination of the others.
    """

    name: str
    low: float
    high: float
    starts: tuple[float, ...]
    scale: Scale = "linear"
    neutral: float | None = None  # assumed where the data cannot support fitting it
    unit: str | None = None


@dataclass(frozen=True)
class Derived:
    """A quantity that follows from a fit's parameters, such as a CMC."""

    name: str
    equation: Equation
    scale: Scale = "linear"
    unit: str | None = None


@dataclass(frozen=True)
class Mixing:
    """How a binary model extends to any number of components, which are indexed from 0 here.

    `tension(x, sigma, pairs, gains)` takes lists by component. `pairs` has one mapping for each
    of the model's parameters, from (i, j) with i < j to its value. `gains` maps a solute to the
    factor by which the other solutes raise its affinity for the surface.
    """

    tension: Callable[..., Array]
    to_affinity: Callable[[Any], Any]  # from the model's first parameter to about Eberhart's S
    from_affinity: Callable[[Any], Any]
    is_for_water_only: bool = False  # solutes in water, whose pairs with each other play no part
    surface_fractions: Callable[..., list[Array]] | None = None  # of x, pairs and gains
    fits_shape_in_ternary: bool = False  # its further parameters, for a pair with no binary data


@dataclass(frozen=True)
class BinaryModel:
    """σ in mN/m of a solvent (1) and a solute (2).

    `equation` is a module-level function that works point by point on the columns `x_1`, `x_2`,
    `temperature_k`, `sigma_1`, `sigma_2`, one for each parameter, and those named in `needs`.
    """

    name: str
    equation: Equation
    parameters: tuple[Parameter, ...]
    needs: tuple[str, ...] = ()  # properties of the pair, such as an activity
    surface_fraction: Equation | None = None  # of the solute
    derived: tuple[Derived, ...] = ()
    uses_sigma_2: bool = True
    fits_plateau: bool = False  # fits a surfactant's σ_2, in place of its lowest measured value
    is_for_dilute: bool = False  # cannot reach a salt's melt, and so fits its σ_2
    drifts_with_temperature: str | None = None  # the parameter that may get a slope in T
    mixing: Mixing | None = None  # without one, the model is for two components only

    @property
    def symbols(self) -> tuple[str, ...]:
        """The parameters' names without the pair's numbers: `s` for `s_12`."""
        return tuple(parameter.name.removesuffix("_12") for parameter in self.parameters)


def log_grid(low: float, high: float, count: int) -> tuple[float, ...]:
    return tuple(np.geomspace(low, high, count).tolist())
