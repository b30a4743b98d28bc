"""Writing a release, so that it appears whole or not at all."""

import json
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

import sigmacat
from sigmacat.catalog.contracts import tables as contracts
from sigmacat.catalog.contracts.tables import table_schema
from sigmacat.catalog.database import build_database
from sigmacat.catalog.latest import (
    announce_move,
    clear_scratch,
    fresh_scratch,
    make_read_only,
    move_latest,
)
from sigmacat.catalog.manifest import DATABASE, FORMAT_VERSION, MANIFEST, Manifest
from sigmacat.catalog.releases import RELEASES, next_version
from sigmacat.files import flush_to_disk, move, sha256_of
from sigmacat.processes import give_way


class Draft:
    """A release's files, written in the background and out of sight. Hold the catalogue's lock."""

    def __init__(self, catalog: Path) -> None:
        self._catalog = catalog
        self._folder = fresh_scratch(catalog) / "draft"
        self._lacking = set(contracts.tables())
        self._arrivals: SimpleQueue[tuple[str, bytes] | None] = SimpleQueue()
        # The tables still to come are more urgent, and it catches up while Dagster records them.
        self._writer = ThreadPoolExecutor(1, initializer=give_way)
        self._resources = self._writer.submit(_write_files, self._folder, self._arrivals.get)

    def add(self, parquet: Mapping[str, bytes]) -> None:
        """Takes the tables that it does not have yet, so it can start before the last is made."""
        for name, content in parquet.items():
            if name in self._lacking:
                self._lacking.remove(name)
                self._arrivals.put((name, content))

    def publish(self, provenance: Mapping[str, Any]) -> Path:
        """Make it the latest release, and return its folder. `provenance` joins the manifest."""
        assert not self._lacking, self._lacking
        catalog, draft, resources = self._catalog, self._folder, self._resources.result()
        version = next_version(catalog)
        manifest = _manifest(version, provenance, resources)
        text = json.dumps(manifest, indent=1, ensure_ascii=False, allow_nan=False)
        (draft / MANIFEST).write_text(text + "\n", encoding="utf-8", errors="backslashreplace")
        _seal(draft / MANIFEST)
        flush_to_disk(draft)
        release = catalog / RELEASES / version
        release.parent.mkdir(exist_ok=True)
        announce_move(catalog, version)
        move(draft, release)
        flush_to_disk(release.parent)
        move_latest(catalog, version)
        return release

    def close(self) -> None:
        """Remove whatever was not published."""
        self._arrivals.put(None)
        self._writer.shutdown()
        clear_scratch(self._catalog)


def _write_files(
    folder: Path, next_table: Callable[[], tuple[str, bytes] | None]
) -> list[dict[str, Any]]:
    tables, written = contracts.tables(), {}

    def each_written() -> Iterator[str]:
        for _ in tables:
            if (arrival := next_table()) is None:
                raise CancelledError
            name, parquet = arrival
            written[name] = _write_table(folder, tables[name], parquet)
            yield name

    folder.mkdir()
    build_database(folder, each_written())
    resources = [written[name] for name in tables]
    resources.append(_resource(folder / DATABASE, "The same tables, with views and macros."))
    for path in folder.iterdir():
        _seal(path)
    return resources


def _seal(path: Path) -> None:
    flush_to_disk(path)
    make_read_only(path)


def _write_table(folder: Path, table: contracts.TableContract, parquet: bytes) -> dict[str, Any]:
    path = folder / f"{table.name}.parquet"
    path.write_bytes(parquet)
    return {
        **_resource(path, table.description),
        "type": "table",
        "rows": pq.read_metadata(pa.BufferReader(parquet)).num_rows,
        "schema": table_schema(table),
    }


def _resource(path: Path, description: str) -> dict[str, Any]:
    return {
        "name": path.stem,
        "path": path.name,
        "description": description,
        "format": path.suffix[1:],
        "bytes": path.stat().st_size,
        "hash": f"sha256:{sha256_of(path)}",
    }


def _manifest(
    version: str, provenance: Mapping[str, Any], resources: list[dict[str, Any]]
) -> Manifest:
    return {
        "name": "sigmacat",
        "title": "Surface tension parameters for liquid mixtures",
        "version": version,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "format_version": FORMAT_VERSION,
        "code_version": sigmacat.__version__,
        **provenance,
        "resources": resources,
    }
