"""The name under which a compound is shown, chosen from those that sources and tables give."""

import re
from collections.abc import Iterable
from functools import lru_cache

_GREEK = "alpha|beta|gamma|delta|epsilon|omega|mu|eta|kappa"
_REPAIRS = (
    (rf"\.?\b({_GREEK})\.", r"\1"),  # an index writes α as .alpha.
    (r"\(\.?\+/?-\.?\)", "(±)"),
    (r",? \(cis ?[+/] ?trans\)$", ""),
    (r"(?<=[a-z]) \(1:1\)$", ""),
    (r"(?<=[a-z])- (?=[a-z(])", "-"),
    (r"(?<=[a-z]) -(?=\w)", " "),
    (r"\b(bis|tris|tetrakis) (?=[(\[])", r"\1"),
    (r"(?<=N-)[A-Z](?=[a-z]{3})", lambda match: match[0].lower()),
    (r"(?<=et)(?=yl)(?<!acet)(?<!cet)", "h"),
    (r"fl(?:ur|our)o", "fluoro"),
)
_INVERTED_SALT = re.compile(r"(.+?)(ic|ous) acid,? ([a-z()+\dIV]+) salt(?: \([\d:]+\))?")
_ANION_STEMS = {"sulfur": "sulf", "phosphor": "phosph", "tartar": "tartr"}
# The reference tables are in lower case, in which locants and descriptors cannot be read.
_CAPITALS = re.compile(
    r"(?<![a-z])(?:n\d?'*(?=[,-])|dl(?=-)|[dl](?=-)|(?<=\d)h(?=[,-])|(?<=[(,\d])[rsez](?=[,)])"
    r"|(?<=\()(?:i{2,3}|iv|vi?)(?=\)))"
)


@lru_cache(4096)  # a name comes up again in every paper on its compound
def repaired(name: str) -> str:
    """Without the markup of a chemical index, stray spaces and the commonest misprints.

    >>> repaired("decyl beta.-D-glucopyranoside"), repaired("nitric acid, zinc salt")
    ('decyl beta-D-glucopyranoside', 'zinc nitrate')
    """
    for pattern, replacement in _REPAIRS:
        name = re.sub(pattern, replacement, name)  # type: ignore[call-overload]
    salt = _INVERTED_SALT.fullmatch(name)
    if salt and ", " not in salt[1] and not re.match("hydro(chlor|brom|fluor)|hydriod", salt[1]):
        stem = re.sub("|".join(f"{s}$" for s in _ANION_STEMS), _anion_stem, salt[1])
        return f"{salt[3]} {stem}{'ate' if salt[2] == 'ic' else 'ite'}"
    return name


def _anion_stem(match: re.Match[str]) -> str:
    return _ANION_STEMS[match[0]]


def with_capitals(name: str) -> str:
    """A name from the reference tables, as it is printed.

    >>> with_capitals("n,n-diethyl-1h-indole"), with_capitals("(2s)-butan-2-yl l-lactate")
    ('N,N-diethyl-1H-indole', '(2S)-butan-2-yl L-lactate')
    """
    if re.fullmatch(r"n-[a-z]+(?:ane|anol|yl [a-z]+|ylamine|ylbenzene|ic acid)", name):
        return name  # here n means normal, not nitrogen
    return _CAPITALS.sub(lambda match: match[0].upper(), name)


def reads_well(name: str) -> bool:
    """False for a code, and for an index's inverted form, such as "1-butanaminium, chloride"."""
    return bool(re.search("[a-z]{3}", name)) and ", " not in name


def best_name(names: Iterable[str]) -> str | None:
    """The first that reads well once it is repaired."""
    return next(filter(reads_well, map(repaired, names)), None)
