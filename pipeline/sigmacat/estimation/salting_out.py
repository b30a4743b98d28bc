"""How strongly a salt drives a solute out of water, for pairs that were never measured together.

Setschenow's rule: log10 γ = K_s c, with γ the factor on the solute's activity and c the salt's
concentration in mol/L. K_s starts from a physical rule, as the product of a number for the solute
and one for the salt. The data then correct ln K_s by a few weighted terms.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sigmacat.compounds.compound import Compound
from sigmacat.models.interface import Array
from sigmacat.parameters.fit import NORMAL_95, Method, ParameterValue

if TYPE_CHECKING:
    from sigmacat.compounds.descriptors import Ion

# Each ion's part of K_s for gases, in L/mol: Weisenberger and Schumpe 1996,
# doi:10.1002/aic.690420130. The values are second-hand, from programs that quote that paper.
ION_CONSTANTS_L_MOL = {
    **{"H": 0.0, "Li": 0.0754, "Na": 0.1143, "K": 0.0922, "Rb": 0.0839, "Cs": 0.0759},
    **{"NH4": 0.0556, "Mg": 0.1694, "Ca": 0.1762, "Sr": 0.1881, "Ba": 0.2168, "Mn": 0.1463},
    **{"Co": 0.1680, "Ni": 0.1654, "Cu": 0.1675, "Zn": 0.1537, "Cd": 0.1869, "Al": 0.2174},
    **{"OH": 0.0839, "F": 0.0920, "Cl": 0.0318, "Br": 0.0269, "I": 0.0039, "NO2": 0.0795},
    **{"NO3": 0.0128, "ClO4": 0.0492, "SCN": 0.0627, "HCO3": 0.0967, "H2PO4": 0.0906},
    **{"CO3": 0.1423, "HPO4": 0.1499, "SO3": 0.1270, "SO4": 0.1117, "S2O3": 0.1149, "PO4": 0.2119},
}
NACL_L_MOL = ION_CONSTANTS_L_MOL["Na"] + ION_CONSTANTS_L_MOL["Cl"]
PER_CHARGE_L_MOL = 0.07  # for an ion that the table lacks: about the table's mean
PER_CARBON_L_MOL = -0.02  # chosen so that tetraethylammonium halides no longer salt out

# The rule for the solute is this project's own, and the data correct it. A molecule with the
# log P of a small gas gets the gases' K_s in NaCl, and one with that of a sugar next to none.
GAS_LOG_P, PER_LOG_P_L_MOL = 0.8, 0.04
LOG_P_RANGE = (-2.5, 5.0)  # beyond it, more hydroxyl groups or carbon atoms change little
SURFACTANT_LOG_P = 4.0  # for one without a structure
SALTED_CLASSES = ("organic", "surfactant", "ionic_liquid")

# Each term's weight is expected to be 0, with this standard deviation.
PRIOR_DEVIATIONS = {"constant": 0.4, "log_p": 0.1, "ln_salt_strength": 0.3}
SYSTEM_DEVIATION = 0.35  # of one system's ln K_s about the rule: the three published B give 0.3
PER_MOLE_FRACTION = 55.5 * math.log(10)  # from K_s to k in γ = exp(k x_salt), in dilute solution
# The paper's 1 + B x meets exp(k x) at this x. It is 1.7 mol/kg, the middle of a typical series.
MATCHED_FRACTION = 0.03
LN_RATIOS = np.linspace(-3.0, 2.0, 26)  # the values of ln(K_s / rule) that evidence is given for


class Rule(NamedTuple):
    """The physical rule for one solute and one salt."""

    setschenow_l_mol: float
    terms: tuple[float, ...]  # in the order of PRIOR_DEVIATIONS


class Evidence(NamedTuple):
    """What one system says: the log-likelihood of each of LN_RATIOS."""

    terms: tuple[float, ...]
    log_likelihood: Array


class Traits(NamedTuple):
    """What the rule takes from a structure: a row of `salting_out_compounds`."""

    log_p: float
    salt_strength: float  # how strongly a mole of it salts out, beside one of NaCl


def _ion_constant_l_mol(ion: "Ion") -> float:
    general = PER_CHARGE_L_MOL * abs(ion.charge) + PER_CARBON_L_MOL * ion.hydrophobic_carbons
    return ION_CONSTANTS_L_MOL.get(ion.formula, general)


def traits_of(compound: Compound, stored: Sequence[Mapping[str, Any]] = ()) -> Traits:
    for row in stored:
        if row["compound_id"] == compound.compound_id:
            return Traits(row["log_p"], row["salt_strength"])
    return _traits_of_structure(compound)


@lru_cache(maxsize=8192)
def _traits_of_structure(compound: Compound) -> Traits:
    from sigmacat.compounds.descriptors import describe  # RDKit is slow to import

    if (shape := describe(compound)) is None:
        return Traits(SURFACTANT_LOG_P if compound.compound_class == "surfactant" else 0.0, 0.0)
    # The atom increments make any ion very hydrophilic, whatever chains it has.
    lowest = 0.0 if shape.ions else LOG_P_RANGE[0]
    ions = shape.ions if compound.compound_class == "salt" else ()
    strength = sum(ion.count * _ion_constant_l_mol(ion) for ion in ions) / NACL_L_MOL
    return Traits(min(max(shape.log_p, lowest), LOG_P_RANGE[1]), max(strength, 0.0))


def rule_for(
    solute: Compound, salt: Compound, stored: Sequence[Mapping[str, Any]] = ()
) -> Rule | None:
    """None unless the first is a solute that can be salted out, and the second does so.

    `stored` has the traits of a release's compounds, which spares reading their structures.
    """
    if solute.compound_class not in SALTED_CLASSES or salt.compound_class != "salt":
        return None
    if not (strength := traits_of(salt, stored).salt_strength):
        return None
    excess = traits_of(solute, stored).log_p - GAS_LOG_P
    in_nacl = NACL_L_MOL + PER_LOG_P_L_MOL * excess
    return Rule(in_nacl * strength, (1.0, excess, math.log(strength)))


def per_mole_fraction(constant: ParameterValue) -> ParameterValue:
    """k in γ = exp(k x_salt), from K_s."""
    value, low, high = (
        PER_MOLE_FRACTION * n for n in (constant.value, constant.low, constant.high)
    )
    return constant._replace(value=value, low=low, high=high, unit=None)


def paper_b(setschenow_l_mol: Any) -> Any:
    """The B of Kleinheins et al. 2024 that stands for a Setschenow constant.

    >>> round(float(paper_b(0.15)), 1)
    25.9
    """
    return np.expm1(PER_MOLE_FRACTION * setschenow_l_mol * MATCHED_FRACTION) / MATCHED_FRACTION


def setschenow_l_mol(b: float) -> float:
    return math.log1p(b * MATCHED_FRACTION) / (MATCHED_FRACTION * PER_MOLE_FRACTION)


@dataclass(frozen=True)
class SaltingOutModel:
    weights: tuple[float, ...] = (0.0,) * len(PRIOR_DEVIATIONS)
    deviations: tuple[float, ...] = tuple(PRIOR_DEVIATIONS.values())
    n_systems: int = 0

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> "SaltingOutModel":
        """From the table `salting_out_weights`. Without rows, the rule stands alone."""
        if not (by_term := {row["term"]: row for row in rows}):
            return cls()
        ordered = [by_term[term] for term in PRIOR_DEVIATIONS]
        weights, deviations = (
            tuple(row[name] for row in ordered) for name in ("weight", "weight_deviation")
        )
        return cls(weights, deviations, ordered[0]["n_systems"])

    def rows(self) -> list[dict[str, Any]]:
        columns = zip(PRIOR_DEVIATIONS, self.weights, self.deviations, strict=True)
        return [
            dict(term=term, weight=weight, weight_deviation=deviation, n_systems=self.n_systems)
            for term, weight, deviation in columns
        ]

    def estimate(self, rule: Rule) -> ParameterValue:
        """K_s in L/mol, with its 95% interval."""
        terms = rule.terms
        value = rule.setschenow_l_mol * math.exp(
            sum(term * weight for term, weight in zip(terms, self.weights, strict=True))
        )
        spreads = (term * spread for term, spread in zip(terms, self.deviations, strict=True))
        factor = math.exp(NORMAL_95 * math.hypot(SYSTEM_DEVIATION, *spreads))
        return ParameterValue(
            value,
            "estimated",
            low=value / factor,
            high=value * factor,
            scale="log",
            unit="L/mol",
            method=Method.STRUCTURE,
        )


def learn(evidence: Sequence[Evidence]) -> SaltingOutModel:
    """The posterior mean of the weights, on a grid. Data that cannot show K_s change nothing."""
    if not evidence:
        return SaltingOutModel()
    steps = np.array(list(product(np.linspace(-3, 3, 13), repeat=len(PRIOR_DEVIATIONS))))
    weights = steps * list(PRIOR_DEVIATIONS.values())
    log_posterior = -0.5 * (steps**2).sum(axis=1)
    for system in evidence:
        expected = (weights * system.terms).sum(axis=1)
        nearness = np.exp(-0.5 * ((LN_RATIOS - expected[:, None]) / SYSTEM_DEVIATION) ** 2)
        likelihood = np.exp(system.log_likelihood - system.log_likelihood.max())
        # One system in twenty may be wrong altogether, so none decides alone.
        likelihood = 0.95 * likelihood + 0.05 * likelihood.mean()
        log_posterior += np.log((nearness * likelihood).sum(axis=1) / nearness.sum(axis=1))
    posterior = np.exp(log_posterior - log_posterior.max())[:, None]
    mean = (posterior * weights).sum(axis=0) / posterior.sum()
    deviation = np.sqrt((posterior * (weights - mean) ** 2).sum(axis=0) / posterior.sum())
    # Rounded, so that a small change in one pair's curve does not move every estimate.
    return SaltingOutModel(
        tuple(mean.round(2).tolist()), tuple(deviation.round(2).tolist()), len(evidence)
    )
