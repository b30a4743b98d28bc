"""Reads a data set of ThermoML files, folders or tar archives."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pyarrow as pa

from sigmacat.cache import Cache, digest
from sigmacat.files import sha256_of
from sigmacat.sources.literature import Literature
from sigmacat.sources.readers import Context
from sigmacat.sources.records import Document
from sigmacat.sources.thermoml import members
from sigmacat.sources.thermoml.document import read_member

_CODEC = "zstd"  # several times as quick as the standard library's


def read_data_set(data_set: Literature, context: Context) -> Iterator[Document]:
    for member in _relevant_members(data_set, context.workspace.state):
        yield read_member(member, context.registry)


def _relevant_members(data_set: Literature, state: Path) -> Iterator[members.Member]:
    paths = data_set.files.values()
    relevant = (member for path in paths for member in members.relevant_members(path))
    if not any(map(members.is_archive, paths)):
        return relevant

    def compressed() -> list[tuple[members.Member, int]]:
        """Each with its full size."""
        return [
            (m._replace(content=pa.compress(m.content, _CODEC, asbytes=True)), len(m.content))
            for m in relevant
        ]

    # Finding them in gigabytes takes long, so they outlast changes to the rest of the code.
    finder = sha256_of(Path(members.__file__))
    name = "archive" if data_set.kind in ("nist", "local") else f"archive-{data_set.kind}"
    with closing(Cache(state / f"{name}.sqlite")) as cache:
        kept = cache.remembered(digest((data_set.sha256, finder, _CODEC)), compressed)
        cache.prune()
    return (
        member._replace(content=pa.decompress(member.content, size, _CODEC, asbytes=True))
        for member, size in kept
    )
