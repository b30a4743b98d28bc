"""ThermoML's many ways to state an uncertainty, as one expanded to 95%."""

from collections.abc import Mapping
from statistics import NormalDist
from typing import NamedTuple

from sigmacat.sources.thermoml.elements import Element, positive_number, text, to_number

COVERAGE_FACTOR = 2.0  # which gives about 95%


class _Assessment(NamedTuple):
    """The tags of one kind of uncertainty."""

    element: str
    number: str
    coverage_factor: str
    level: str


_COMBINED = _Assessment(
    "CombinedUncertainty", "nCombUncertAssessNum", "nCombCoverageFactor", "nCombUncertLevOfConfid"
)
_PROPERTY = _Assessment(
    "PropUncertainty", "nUncertAssessNum", "nCoverageFactor", "nUncertLevOfConfid"
)
# In order of preference: a combined uncertainty includes those of temperature and composition.
# A standard uncertainty needs no assessment to be understood.
VALUE_TAGS = {
    "nCombExpandUncertValue": _COMBINED,
    "AsymCombExpandUncert": _COMBINED,
    "nCombStdUncertValue": None,
    "AsymCombStdUncert": None,
    "nExpandUncertValue": _PROPERTY,
    "AsymExpandUncert": _PROPERTY,
    "nStdUncertValue": None,
    "AsymStdUncert": None,
}


class Uncertainties:
    """Knows how each assessment of one property was expanded."""

    def __init__(self, prop: Element) -> None:
        self._factors = {
            kind: {
                text(element, kind.number): _factor_to_95(element, kind)
                for element in prop.iterchildren("{*}" + kind.element)
            }
            for kind in (_COMBINED, _PROPERTY)
        }

    def expanded(self, stated: Mapping[str, Element]) -> float | None:
        """From a point's elements by tag. Of an asymmetric uncertainty, the larger side."""
        for tag, kind in VALUE_TAGS.items():
            if (element := stated.get(tag)) is not None:
                if len(element):
                    value = max(abs(to_number(side.text)) for side in element)
                else:
                    value = to_number(element.text)
                return value * self._factor(element, kind)
        return None

    def _factor(self, element: Element, kind: _Assessment | None) -> float:
        if kind is None:
            return COVERAGE_FACTOR
        factors = self._factors[kind]
        if len(factors) > 1:
            return factors.get(text(element.getparent(), kind.number), 1.0)
        return next(iter(factors.values()), 1.0)


def _factor_to_95(assessment: Element, kind: _Assessment) -> float:
    """A stated level of 95% holds whatever the coverage factor, which may be Student's."""
    level = positive_number(assessment, kind.level) or 0.0
    level = level / 100 if level > 1 else level
    if 0.95 <= level < 0.96:
        return 1.0
    if stated_factor := positive_number(assessment, kind.coverage_factor):
        return COVERAGE_FACTOR / stated_factor
    return COVERAGE_FACTOR / NormalDist().inv_cdf((1 + level) / 2) if 0.5 <= level < 1 else 1.0
