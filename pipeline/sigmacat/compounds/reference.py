"""The identifier tables that ship with `chemicals`: CAS numbers, structures and names.

They are read directly, because the library's own search takes seconds to load them and answers
an ambiguous name with its first hit.
"""

import mmap
import re
from collections.abc import Callable, Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

# The curated tables come first: where two hold one structure, theirs is the usual CAS number.
_TABLES = (
    "Inorganic db.tsv",
    "chemical identifiers example user db.tsv",
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers pubchem large.tsv",
)
_CAS = re.compile(r"(\d{2,7})-(\d\d)-(\d)")
# An index of all structures costs as much as about ten searches, which a small file never needs.
_SEARCHES_BEFORE_INDEXING = 4


class Record(NamedTuple):
    cas: str
    inchi: str
    inchi_key: str
    iupac_name: str
    common_name: str
    synonyms: tuple[str, ...]


def is_cas_number(text: str) -> bool:
    """Whether the text has the form of a CAS number and the right check digit."""
    if not (match := _CAS.fullmatch(text)):
        return False
    digits = reversed(match[1] + match[2])
    return sum(i * int(digit) for i, digit in enumerate(digits, 1)) % 10 == int(match[3])


@cache
def chemicals_folder() -> Path:
    """Where the package keeps its tables. Importing it would take longer than reading them."""
    spec = find_spec("chemicals")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent


def _paths() -> list[Path]:
    return [chemicals_folder() / "Identifiers" / table for table in _TABLES]


def identifier_lines() -> Iterator[bytes]:
    """Every line of every table, for those who read them whole."""
    for path in _paths():
        with path.open("rb") as lines:
            yield from lines


@cache
def _lower_case_text(path: Path) -> bytes:
    return path.read_bytes().lower()


@cache
def _mapped(path: Path) -> mmap.mmap:
    """The text as it is, without the time and memory of a copy."""
    with path.open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _lines_with(text: str, read: Callable[[Path], bytes | mmap.mmap]) -> list[tuple[Path, int]]:
    """The file and offset of each line that has `text` as a whole field."""
    field, lines = f"\t{text}".encode(errors="replace"), []
    for path in _paths():
        content = read(path)
        start = content.find(field, 0)
        while start >= 0:
            end = start + len(field)
            if content[end : end + 1] in b"\t\r\n":
                lines.append((path, content.rfind(b"\n", 0, start) + 1))
            start = content.find(field, end)
    return list(dict.fromkeys(lines))


@cache
def _lines_by_structure() -> dict[bytes, list[tuple[Path, int]]]:
    index: dict[bytes, list[tuple[Path, int]]] = {}
    for path in _paths():
        offset = 0
        with path.open("rb") as lines:
            for line in lines:
                index.setdefault(line.split(b"\t", 7)[6], []).append((path, offset))
                offset += len(line)
    return index


def _record_at(path: Path, offset: int) -> Record:
    with path.open("rb") as file:
        file.seek(offset)
        fields = file.readline().decode().rstrip("\r\n").split("\t")
    _, cas, _, _, _, inchi, key, iupac_name, common_name, *synonyms = fields
    if inchi and not inchi.startswith("InChI="):
        inchi = f"InChI=1S/{inchi}"
    return Record(cas, inchi, key, iupac_name, common_name, tuple(synonyms))


@cache
def records_with(text: str) -> tuple[Record, ...]:
    """The records in which a CAS number, InChIKey or name is `text`, in any letter case."""
    records = (_record_at(*line) for line in _lines_with(text.lower(), _lower_case_text))
    return tuple(record for record in records if record.inchi)


@cache
def records_of(inchi_key: str) -> tuple[Record, ...]:
    """The records of one structure, the usual one first."""
    if records_of.cache_info().currsize < _SEARCHES_BEFORE_INDEXING:
        lines = _lines_with(inchi_key, _mapped)
    else:
        lines = _lines_by_structure().get(inchi_key.encode(), [])
    records = (_record_at(*line) for line in lines)
    return tuple(record for record in records if record.inchi_key == inchi_key)


def cas_numbers(inchi_key: str) -> list[str]:
    """The CAS numbers listed for a structure, the usual one first."""
    listed = dict.fromkeys(record.cas for record in records_of(inchi_key))
    return [cas for cas in listed if is_cas_number(cas)]
