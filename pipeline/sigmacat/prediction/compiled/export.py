"""A mixture's recommended Eberhart model as C or Fortran source with no dependency."""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence

from sigmacat.compounds.compound import Compound
from sigmacat.errors import SigmacatError
from sigmacat.parameters.formula import REFERENCE_K, label
from sigmacat.prediction.citations import source_ids
from sigmacat.prediction.compiled.equation import is_one_equation, traced
from sigmacat.prediction.compiled.languages import FORTRAN, Assignment, C, assignments
from sigmacat.prediction.compiled.tracing import Trace
from sigmacat.prediction.data_ranges import temperature_span
from sigmacat.prediction.mixture import MixturePredictor
from sigmacat.prediction.service import ReleasePredictor

DEFAULT_NAME = "sigmacat_sigma"
COMMENT_WIDTH = 92
FORTRAN_WIDTH = 100  # the standard allows 132

# With "_module", at most the 63 characters of a Fortran name.
_FUNCTION_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,55}")
_SPELT_OUT = str.maketrans(
    {"σ": "sigma", "α": "alpha", "β": "beta", "γ": "gamma", "–": "-", "−": "-", "×": "x"}
)
# Not *, ? or \: with those, a name could end a comment or carry it on to the next line.
_UNSAFE_IN_COMMENT = re.compile(r"[^A-Za-z0-9 ,.;:()\[\]{}+=_'%<>/-]")


def exported(
    release: ReleasePredictor,
    version: str,
    names: Sequence[str],
    language: str,
    function_name: str = DEFAULT_NAME,
    *,
    estimate: bool = False,
) -> str:
    """`language` is c or fortran. The function takes mole fractions in the order of `names`."""
    if not _FUNCTION_NAME.fullmatch(function_name) or "sigma" not in function_name.lower():
        # Asking for "sigma" rules out every keyword and library function of both languages.
        raise SigmacatError(
            f"{function_name!r} cannot name the function. Use up to 56 letters, digits and _, "
            "with 'sigma' among them, as in sigma_brine"
        )
    compounds, system = release.system(names, "eberhart", estimate=estimate)
    if not is_one_equation(release, names):
        raise SigmacatError(
            "seawater cannot be exported as such. Name 'sea salt' if it is alone in water, and "
            "beside other solutes the salts that it is made of"
        )
    is_c = language == "c"
    x_names = [f"x[{k}]" if is_c else f"x({k + 1})" for k in range(len(compounds))]
    result = traced(Trace(), system, compounds, x_names, zero=True).sigma_mn_m
    lines = assignments(result, C if is_c else FORTRAN)
    if function_name.lower() in {line.variable for line in lines}:
        raise SigmacatError(f"{function_name!r} is a variable of the function. Choose another name")
    comment = as_comment(_description(system, compounds, x_names, version))
    if is_c:
        return "\n".join([*_c_source(comment, function_name, lines), ""])
    return "\n".join([*_fortran_source(comment, function_name, lines, len(compounds)), ""])


def _description(
    system: MixturePredictor, compounds: Sequence[Compound], x_names: Sequence[str], version: str
) -> Iterator[str]:
    formula = system.formula
    yield f"The surface tension in mN/m of {label(compounds)}."
    yield f"Written by sigmacat from release {version}, with the multi-component Eberhart model"
    yield "of Kleinheins et al. 2024, doi:10.1039/d4cp00678j."
    yield ""
    yield "Arguments:"
    for x_name, compound in zip(x_names, compounds, strict=True):
        yield f"  {x_name}: the mole fraction of {compound.name} ({compound.compound_id})"
    yield "  temperature_k: in kelvin"
    yield "A salt counts as one undissociated unit. The result is NaN if a mole fraction is"
    yield "negative, if they do not add up to 1, or if there is no liquid at that temperature."
    yield ""
    yield "The function does not check that it stays within the data:"
    by_id = {compound.compound_id: compound for compound in compounds}
    for fit in formula.fits:
        members = [by_id[compound_id] for compound_id in fit.compound_ids]
        ranges = zip(members[1:], (fit.x_min or ())[1:], (fit.x_max or ())[1:], strict=False)
        extent = [f"x({solute.name}) {low:.3g} to {high:.3g}" for solute, low, high in ranges]
        extent.append("{:.0f} to {:.0f} K".format(*temperature_span(fit)))
        sources = f" From {', '.join(ids)}" if (ids := source_ids([fit])) else ""
        yield f"  {label(members)}: {'; '.join(extent)}.{sources}"
    yield from (f"  Note: {assumption}." for assumption in system.assumptions)
    yield ""
    numbering = ", ".join(f"{k} is {one.name}" for k, one in enumerate(formula.compounds, 1))
    yield f"The parameters at {REFERENCE_K} K, where {numbering}:"
    for name, parameter in formula.parameters.items():
        if not parameter.is_derived:
            yield f"  {name} = {parameter.value:.6g} ({parameter.origin})"


def as_comment(paragraphs: Iterator[str]) -> list[str]:
    """Lines of ASCII that neither language, nor a preprocessor, takes for anything but text."""
    lines = []
    for text in paragraphs:
        letters = unicodedata.normalize("NFKD", text.translate(_SPELT_OUT))
        plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
        plain = _UNSAFE_IN_COMMENT.sub("_", plain)
        lines += textwrap.wrap(
            plain, COMMENT_WIDTH, subsequent_indent="    ", break_on_hyphens=False
        ) or [""]
    return lines


def _c_source(comment: list[str], name: str, lines: list[Assignment]) -> Iterator[str]:
    yield "/*"
    yield from (f" * {line}".rstrip() for line in comment)
    yield " */"
    yield "#include <math.h>"
    yield ""
    yield f"double {name}(const double *x, double temperature_k)"
    yield "{"
    for term, variable, expression in lines:
        yield f"    const {'int' if term.is_condition else 'double'} {variable} = {expression};"
    yield f"    return {lines[-1].variable} > 0 ? {lines[-1].variable} : NAN;"
    yield "}"


def _fortran_source(
    comment: list[str], name: str, lines: list[Assignment], n_components: int
) -> Iterator[str]:
    body = [
        f"real(dp), intent(in) :: x({n_components}), temperature_k",
        "real(dp) :: tension",
    ]
    for kind, is_condition in (("real(dp)", False), ("logical", True)):
        if variables := [line.variable for line in lines if line.term.is_condition == is_condition]:
            body += (
                f"{kind} :: {names.rstrip(',')}"
                for names in textwrap.wrap(", ".join(variables), COMMENT_WIDTH - 12)
            )
    body += [f"{variable} = {expression}" for _, variable, expression in lines]
    body.append(f"tension = {lines[-1].variable}")
    body.append("if (.not. tension > 0) tension = ieee_value(1.0_dp, ieee_quiet_nan)")
    yield from (f"! {line}".rstrip() for line in comment)
    yield f"module {name}_module"
    yield "  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan"
    yield "  implicit none"
    yield "  private"
    yield f"  public :: {name}"
    yield "  integer, parameter :: dp = kind(1.0d0)"
    yield "contains"
    yield f"  pure function {name}(x, temperature_k) result(tension)"
    for statement in body:
        parts = textwrap.wrap(
            statement, FORTRAN_WIDTH - 8, break_long_words=False, break_on_hyphens=False
        )
        yield "    " + " &\n      ".join(parts)
    yield f"  end function {name}"
    yield f"end module {name}_module"
