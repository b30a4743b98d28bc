"""Dagster's assets: the inputs, one for each stage and each table, and the release.

An asset only calls the plain function of its name, and tells Dagster what came of it.
"""

import hashlib
import inspect
import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import dagster as dg

from sigmacat.catalog.contracts.tables import TABLE_STAGES, tables, tables_of
from sigmacat.catalog.gate.checks import CHECKS, Verdict
from sigmacat.catalog.manifest import Manifest
from sigmacat.catalog.releases import lag, latest_version
from sigmacat.code_digest import code_digest
from sigmacat.errors import SigmacatError
from sigmacat.orchestration import publish
from sigmacat.orchestration.metadata import check_result, column_schema, figures
from sigmacat.orchestration.run import Run
from sigmacat.orchestration.stages import STAGES, StageReport

Events = Iterator[dg.MaterializeResult | dg.AssetCheckResult]

# The resources' keys, which are apart from those of any definitions that these are merged with.
RUN = "sigmacat_run"
LOADER = "sigmacat_loader"

_GROUP = "sigmacat"  # only one, since the UI folds several away
_VERSION_DIGITS = 16
_CODE_VERSION = code_digest()[:_VERSION_DIGITS]
_CHECKS_BEFORE_FITTING = {
    "validated_points": "pandera finds no point that breaks a rule. Those that did are rejected.",
    "converted_points": "pandera finds no point that breaks schemas/measurements.yaml.",
}


def _data_version(provenance: Manifest) -> dg.DataVersion:
    """The same inputs and code give the same results, so they are the version of every stage."""
    return _version_of(json.dumps(provenance, sort_keys=True).encode())


def _version_of(content: bytes) -> dg.DataVersion:
    return dg.DataVersion(hashlib.sha256(content).hexdigest()[:_VERSION_DIGITS])


@dg.asset(group_name=_GROUP, code_version=_CODE_VERSION)
def inputs(sigmacat_run: dg.ResourceParam[Run]) -> dg.MaterializeResult:
    """The literature, the files in raw_data/ and the settings, and how they differ from those of
    the last release.
    """
    plan = sigmacat_run.plan
    return dg.MaterializeResult(
        data_version=_data_version(plan.provenance),
        metadata={
            "literature": plan.provenance["literature"]["kind"],
            "files": len(plan.provenance["inputs"]),
            "settings": plan.provenance["settings"],
            "changes": "; ".join(plan.reasons) or "none",
        },
    )


def _stage_asset(stage: Callable[[Run], StageReport], before: str) -> dg.AssetsDefinition:
    name = stage.__name__
    about_check = _CHECKS_BEFORE_FITTING.get(name)
    check = dg.AssetCheckSpec("contract", asset=name, description=about_check, blocking=True)

    @dg.asset(
        name=name,
        description=inspect.getdoc(stage),
        deps=[before],
        group_name=_GROUP,
        code_version=_CODE_VERSION,
        check_specs=[check] if about_check else None,
    )
    def asset(sigmacat_run: dg.ResourceParam[Run]) -> Events:
        run = sigmacat_run
        provenance, counts, faults = run.result_of(stage, partial(publish.take_early, run))
        if about_check:
            yield check_result(name, "contract", list(faults))
            Verdict({name: list(faults)}).enforce(force=False)
        if name in TABLE_STAGES and run.is_whole_job:
            publish.add_to_draft(run, publish.current_files(run, [name]))
        yield dg.MaterializeResult(data_version=_data_version(provenance), metadata=counts)

    return asset


def _table_assets(stage: str) -> dg.AssetsDefinition:
    """The tables that the stage completes. They share a step, yet each can be run alone."""
    specs = [
        dg.AssetSpec(
            name,
            description=table.description,
            deps=table.stages,
            group_name=_GROUP,
            code_version=_CODE_VERSION,
            metadata=column_schema(table),
            skippable=True,
        ).with_io_manager_key(LOADER)
        for name, table in tables_of(stage).items()
    ]
    about = "Types, nulls, ranges, codes and the key, as in schemas/{}.yaml."

    @dg.multi_asset(
        name=f"{stage}_tables",
        specs=specs,
        check_specs=[
            dg.AssetCheckSpec("contract", asset=name, description=about.format(name))
            for name in tables_of(stage)
        ],
        can_subset=True,
    )
    def assets(context: dg.AssetExecutionContext, sigmacat_run: dg.ResourceParam[Run]) -> Events:
        for name in tables_of(stage):
            key = dg.AssetKey(name)
            is_checked = dg.AssetCheckKey(key, "contract") in context.selected_asset_check_keys
            if key in context.selected_asset_keys:
                parquet, data = publish.write_table(sigmacat_run, name)
                yield dg.MaterializeResult(
                    asset_key=key, data_version=_version_of(parquet), metadata=figures(data)
                )
            if is_checked:
                yield check_result(name, "contract", publish.contract_faults(sigmacat_run, name))

    return assets


@dg.asset(
    deps=[STAGES[-1].__name__, *tables()],
    description=inspect.getdoc(publish.release),
    group_name=_GROUP,
    code_version=_CODE_VERSION,
    io_manager_key=LOADER,
    check_specs=[
        dg.AssetCheckSpec(name, asset="release", description=text) for name, text in CHECKS.items()
    ],
)
def release(sigmacat_run: dg.ResourceParam[Run]) -> Events:
    results: list[Any] = []

    def note(verdict: Verdict) -> None:
        unchecked = ["not checked: a contract is broken"]
        results.extend(check_result("release", c, verdict.faults.get(c, unchecked)) for c in CHECKS)

    try:
        folder = publish.release(sigmacat_run, note)
    except SigmacatError:
        yield from results
        raise
    version = latest_version(sigmacat_run.workspace.catalog)
    if folder:
        sigmacat_run.progress.log(f"Published release {folder.name}")
    for warning in lag(sigmacat_run.workspace.catalog):
        sigmacat_run.progress.log(warning)
    yield dg.MaterializeResult(
        data_version=dg.DataVersion(str(version)),
        metadata={"latest": version, "is_new": folder is not None},
        check_results=results,
    )


ASSETS = [
    inputs,
    *map(_stage_asset, STAGES, ["inputs", *(stage.__name__ for stage in STAGES)]),
    *map(_table_assets, TABLE_STAGES),
    release,
]
refresh_job = dg.define_asset_job(
    "refresh",
    selection=ASSETS,
    description="From the literature and raw_data/ to a release.",
    config={"loggers": {"console": {"config": {"log_level": "WARNING"}}}},  # the UI has it all
    executor_def=dg.in_process_executor,  # the stages have workers of their own
)
