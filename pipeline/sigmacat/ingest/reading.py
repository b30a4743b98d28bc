"""The stage `reported_points`: the literature and the user's files, read and corrected."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from sigmacat.cache import digest
from sigmacat.code_digest import code_digest
from sigmacat.compounds.compound import Compound
from sigmacat.compounds.registry import Registry
from sigmacat.errors import SigmacatError
from sigmacat.files import sha256_of
from sigmacat.ingest.corrections import apply_corrections, check_all_match, load_corrections
from sigmacat.ingest.one_file import read_own_file
from sigmacat.ingest.records import Batch, Reported, by_key, pack
from sigmacat.sources import lab
from sigmacat.sources.literature import Literature
from sigmacat.sources.readers import Context, read_data_set
from sigmacat.sources.records import Document
from sigmacat.workers import Meanwhile, when_asked
from sigmacat.workspace import Workspace, bundled


def read_points(
    workspace: Workspace,
    registry: Registry,
    literature: Sequence[Literature],
    earlier: Sequence[Batch[Reported]] = (),
    meanwhile: Meanwhile = when_asked,
) -> list[Batch[Reported]]:
    """A batch for each data set of the literature, and for each of the user's files.

    `earlier` is the result of the last call, from which unchanged batches are taken.
    """
    reading = _Reading(workspace, registry, earlier)
    files = lab.data_files(workspace.datasets) if workspace.datasets.is_dir() else []
    batches: list[Batch[Reported]] = []
    for data_set in literature:
        if data_set.path:
            batches.append(reading.data_set(data_set, tuple(batches), meanwhile))
    batches += map(reading.own_file, files)
    check_all_match(reading.corrections, (batch.corrected for batch in batches))
    return batches


class _Reading:
    def __init__(
        self, workspace: Workspace, registry: Registry, earlier: Sequence[Batch[Reported]]
    ) -> None:
        self._workspace, self._registry = workspace, registry
        self._unchanged = by_key(earlier)
        self.corrections = load_corrections(workspace)

    @cached_property
    def _setting(self) -> bytes:
        """All that decides the result of reading a file, apart from the file."""
        folders = (bundled("raw_data"), self._workspace.raw_data)
        registry = [file for folder in folders for file in sorted(folder.glob("compounds.*"))]
        return digest((code_digest(), repr(self.corrections), *map(sha256_of, registry)))

    def data_set(
        self, data_set: Literature, before: Sequence[Batch[Reported]], meanwhile: Meanwhile
    ) -> Batch[Reported]:
        """`before` are the data sets read so far, whose compounds a bare structure may be."""
        key = digest((self._setting, repr(data_set.record()), [batch.key for batch in before]))
        if key in self._unchanged:
            return self._unchanged[key]
        data_set.require_unchanged()
        context = Context(self._registry, self._workspace, lambda: _compounds_in(before), meanwhile)
        return self._corrected(key, _documents_of(data_set, context), is_literature=True)

    def own_file(self, path: Path) -> Batch[Reported]:
        key = self._file_key(path)
        if key in self._unchanged:
            return self._unchanged[key]
        document = read_own_file(path, self._workspace.datasets, self._registry)
        batch = self._corrected(key, [document], is_literature=False)
        # If it was saved again meanwhile, the batch may be of either version.
        return batch if self._file_key(path) == key else replace(batch, key=None)

    def _file_key(self, path: Path) -> bytes | None:
        try:
            files = [path, *sorted(lab.files_read_with(path))]
            hashes = [(file.name, sha256_of(file)) for file in files]
        except (OSError, SigmacatError):
            return None
        return digest((self._setting, path.relative_to(self._workspace.datasets).parts, hashes))

    def _corrected(
        self, key: bytes | None, documents: Iterable[Document], *, is_literature: bool
    ) -> Batch[Reported]:
        packed, n_points, matched = [], 0, Counter[str]()
        for document in documents:
            reported = apply_corrections(document, self.corrections, self._registry)
            packed.append(pack(reported))
            n_points += reported.n_points
            matched.update(reported.corrected)
        return Batch(key, is_literature, packed, n_points, dict(matched))


def _documents_of(data_set: Literature, context: Context) -> Iterator[Document]:
    """Each with its data set and terms. A data set that gives no point at all is an error."""
    entry, n_points, cause = data_set.entry, 0, ""
    for document in read_data_set(data_set, context):
        document.data_set, document.terms = entry.name, entry.terms
        n_points += sum(len(dataset.points) for dataset in document.datasets)
        for rejection in document.rejections[:1]:
            cause = f" {rejection.location}: {rejection.message}"
        yield document
    if not n_points:
        what = "ThermoML surface tensions" if entry.reader == "thermoml" else "surface tensions"
        raise SigmacatError(f"{data_set.path} holds no {what} that can be read.{cause}")


def _compounds_in(batches: Iterable[Batch[Reported]]) -> list[Compound]:
    sets = (part for batch in batches for document in batch.documents() for part in document.sets)
    return list({c.compound_id: c for part in sets for c in part.dataset.components}.values())
