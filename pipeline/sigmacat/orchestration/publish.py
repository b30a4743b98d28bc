"""The last steps of a refresh: the stages' tables are checked, and become a release."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import pyarrow as pa

from sigmacat.catalog.contracts.tables import TABLE_STAGES, tables
from sigmacat.catalog.contracts.validation import violations
from sigmacat.catalog.gate.checks import Verdict, judge
from sigmacat.catalog.gate.losses import withdrawal_test
from sigmacat.catalog.manifest import changed_inputs, read_manifest
from sigmacat.catalog.parquet import from_parquet
from sigmacat.catalog.releases import RELEASES, damage, latest_version
from sigmacat.catalog.write import Draft
from sigmacat.files import replacing
from sigmacat.orchestration.run import Run
from sigmacat.orchestration.settings import save_settings
from sigmacat.orchestration.stored import StaleStageError
from sigmacat.workspace import Workspace

_CHANGES_SHOWN = 5


def table_file(workspace: Workspace, name: str) -> Path:
    """Where a table is as it was last materialised, whether or not it reached a release."""
    return workspace.state / "tables" / f"{name}.parquet"


def write_table(run: Run, name: str) -> tuple[bytes, pa.Table]:
    """Put one table of a stage's stored result in place. Gives its Parquet file and its data."""
    parquet = _parquet(run, name)
    with replacing(table_file(run.workspace, name)) as draft:
        draft.write_bytes(parquet)
    return parquet, _data(run, name)


def contract_faults(run: Run, name: str) -> list[str]:
    if name not in run.contract_faults:
        run.contract_faults[name] = violations(tables()[name], _data(run, name))
    return run.contract_faults[name]


def _parquet(run: Run, name: str) -> bytes:
    return bytes(run.stored.load(f"{tables()[name].stage}_tables").parts[name])


def _data(run: Run, name: str) -> pa.Table:
    if name not in run.tables:
        run.tables[name] = from_parquet(_parquet(run, name))
    return run.tables[name]


def add_to_draft(run: Run, parquet: Mapping[str, bytes]) -> Draft:
    """The release's files are written as its tables come, in the background and out of sight."""
    run.draft = run.draft or Draft(run.workspace.catalog)
    run.draft.add(parquet)
    return run.draft


def take_early(run: Run, name: str, parquet: bytes) -> None:
    """Writes and checks a table while the second process lays out the next."""
    add_to_draft(run, {name: parquet})
    run.tables[name] = from_parquet(parquet)
    contract_faults(run, name)


def release(run: Run, on_verdict: Callable[[Verdict], None] = lambda _: None) -> Path | None:
    """A new folder in catalog/releases/, if the inputs have changed and the gate's checks pass."""
    plan = run.plan
    files = current_files(run, TABLE_STAGES)  # a stale stage is an error, changed inputs or not
    if not plan.reasons:
        on_verdict(_verdict(run))
        return None
    draft = add_to_draft(run, files)
    try:
        on_verdict(verdict := _verdict(run))
        plan.require_unchanged_files()
        overridden = verdict.enforce(run.force)
        run.progress.say("Publishing")
        save_settings(run.workspace, plan.settings)
        return draft.publish({**plan.provenance, "overridden_checks": overridden})
    finally:
        run.close_draft()


def current_files(run: Run, stages: Iterable[str]) -> dict[str, bytes]:
    """The stages' tables, which must be of the inputs as they are now."""
    files: dict[str, bytes] = {}
    for stage in stages:
        provenance, parts = run.stored.load(f"{stage}_tables")
        if changes := changed_inputs(provenance, run.plan.provenance):
            raise StaleStageError(
                f"nothing was published, because the stage {stage} is stale: "
                f"{'; '.join(changes[:_CHANGES_SHOWN])}. "
                "Materialise the stale stages in order, or run the whole job."
            )
        files |= parts
    return files


def _verdict(run: Run) -> Verdict:
    data = {name: _data(run, name) for name in tables()}
    if broken := [fault for name in data for fault in contract_faults(run, name)]:
        return Verdict({"contracts": broken})
    version = latest_version(run.workspace.catalog)
    latest = run.workspace.catalog / RELEASES / version if version else None
    if latest and damage(latest):
        run.progress.say(f"Release {version} is damaged, so nothing is compared with it.")
        latest = None
    before, now = read_manifest(latest) if latest else {}, run.plan.provenance
    is_upgrade = before.get("code_sha256") != now["code_sha256"]
    return judge(data, latest, withdrawal_test(before, now, data["rejections"]), is_upgrade)
