"""What each stage leaves in the workspace for the next, with the inputs that it was made from."""

import hashlib
import json
import pickle
import shutil
from pathlib import Path
from typing import IO, Any, NamedTuple

from sigmacat.catalog.manifest import Manifest
from sigmacat.code_digest import code_digest
from sigmacat.errors import SigmacatError
from sigmacat.files import replacing
from sigmacat.workspace import Workspace

_CHECKSUM_BYTES = 32


class StaleStageError(SigmacatError):
    """A stage's stored result is missing, or is not of the inputs at hand."""


class Stored(NamedTuple):
    provenance: Manifest
    parts: dict[str, Any]


class StageStore:
    """One file for each result, in .sigmacat/stages/. Hold the catalogue's lock.

    A result is also kept in memory, so a stage in the same process need not read it back.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._folder = workspace.state / "stages"
        self._in_memory: dict[str, Stored] = {}
        for abandoned in self._folder.glob("*.partial"):
            abandoned.unlink()

    def save(self, stage: str, provenance: Manifest, /, **parts: Any) -> None:
        with replacing(self._folder / stage, flush=False) as draft, draft.open("wb") as file:
            file.write(bytes(_CHECKSUM_BYTES))
            content = _Hashing(file)
            content.write(json.dumps(provenance).encode() + b"\n")
            pickle.dump(parts, content, 5)
            file.seek(0)
            file.write(content.checksum.digest())
        self._in_memory[stage] = Stored(provenance, parts)

    def copy(self, stage: str, to_stage: str) -> None:
        with replacing(self._folder / to_stage, flush=False) as draft:
            shutil.copyfile(self._folder / stage, draft)

    def load(self, stage: str) -> Stored:
        if stage not in self._in_memory:
            self._in_memory[stage] = _read(self._folder / stage, stage.removesuffix("_tables"))
        return self._in_memory[stage]

    def take(self, stage: str) -> Stored:
        """Load a result that the caller may change, and that is let go with the caller."""
        self.load(stage)
        return self._in_memory.pop(stage)

    def earlier(self, stage: str) -> list[Any]:
        """The batches of points that the stage last made, if they can still be used."""
        try:
            return list(self.take(stage).parts["batches"])
        except StaleStageError:
            return []


class _Hashing:
    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.checksum = file, hashlib.sha256()

    def write(self, content: bytes) -> None:
        self.checksum.update(content)
        self._file.write(content)


def _read(path: Path, stage: str) -> Stored:
    def unusable(cause: str) -> StaleStageError:
        return StaleStageError(
            f"the result of the stage {stage} {cause}. Materialise that stage first, "
            "or run the whole job."
        )

    if not path.is_file():
        raise unusable(f"is not in {path.parent}")
    with path.open("rb") as file:
        if file.read(_CHECKSUM_BYTES) != hashlib.file_digest(file, "sha256").digest():
            raise unusable("is damaged")
        file.seek(_CHECKSUM_BYTES)
        provenance = json.loads(file.readline())
        if provenance["code_sha256"] != code_digest():
            raise unusable("was made by other code")
        return Stored(provenance, pickle.load(file))
