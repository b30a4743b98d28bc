"""The columns that a model needs beyond compositions, tensions and its own parameters."""

import numpy as np

from sigmacat.compounds.compound import WATER_ID, Compound
from sigmacat.errors import SigmacatError
from sigmacat.models.butler import WATER_AREA_M2_MOL, sphere_area_m2_mol
from sigmacat.models.interface import Array, trace_of
from sigmacat.parameters.fit import ParameterValue

INPUT_UNITS = {"volume_1": "cm3/mol", "volume_2": "cm3/mol", "area_1": "m2/mol"}
_INPUT_NOTES = {
    "cm3/mol": "at 25 °C, from the tabulated density or by Girolami's method",
    "m2/mol": "Suarez's value for water, else that of a sphere",
}


class NotApplicable(SigmacatError):
    """A model cannot be used for a pair. `reason` is a code, as in the `skipped` table."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason = reason
        self.message = message

    def __str__(self) -> str:
        return self.message


def molar_volume(compound: Compound) -> float:
    # Imported here, because most predictions need no property tables, and they are slow to load.
    from sigmacat.compounds.molar_volume import molar_volume_cm3_mol

    volume_cm3_mol = molar_volume_cm3_mol(compound)
    if volume_cm3_mol is None:
        message = f"No density of {compound.name} is tabulated, and none can be estimated."
        raise NotApplicable("no_molar_volume", message)
    return volume_cm3_mol


def solvent_area(solvent: Compound) -> float:
    if solvent.compound_id == WATER_ID:
        return WATER_AREA_M2_MOL
    return float(sphere_area_m2_mol(molar_volume(solvent)))


def pair_inputs(
    needs: tuple[str, ...], solvent: Compound, solute: Compound, x_2: Array, temperature_k: Array
) -> dict[str, Array]:
    """One array for each name in a model's `needs`. A point's values depend on that point alone."""
    if not trace_of(x_2):
        x_2, temperature_k = np.broadcast_arrays(np.asarray(x_2, float), temperature_k)
    constants = {
        "volume_1": lambda: molar_volume(solvent),
        "volume_2": lambda: molar_volume(solute),
        "area_1": lambda: solvent_area(solvent),
    }
    columns: dict[str, Array] = {}
    if set(needs) - set(constants):
        from sigmacat.activity.binary import NoActivityModel, activity_columns

        try:
            columns = activity_columns(solvent, solute, x_2, temperature_k)
        except NoActivityModel as error:
            raise NotApplicable("no_activity_model", str(error)) from None
    return {
        name: np.full(x_2.shape, constants[name]()) if name in constants else columns[name]
        for name in needs
    }


def constant_inputs(inputs: dict[str, Array]) -> dict[str, ParameterValue]:
    """The inputs that are the same at every point, as rows of a fit's parameters."""
    return {
        name: ParameterValue(
            float(inputs[name][0]), "estimated", unit=unit, note=_INPUT_NOTES[unit]
        )
        for name, unit in INPUT_UNITS.items()
        if name in inputs
    }
