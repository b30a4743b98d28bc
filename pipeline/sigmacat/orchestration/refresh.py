"""`sigmacat refresh`. Dagster is imported only once there is something to do."""

import os
from contextlib import closing
from typing import Any

from sigmacat.catalog.catalog import Catalog
from sigmacat.catalog.lock import writing
from sigmacat.catalog.releases import lag, latest_version, versions
from sigmacat.orchestration.plan import InputsChangedError, Plan, make_plan
from sigmacat.orchestration.progress import BarsOnly, Progress
from sigmacat.orchestration.run import Run
from sigmacat.orchestration.summary import summary
from sigmacat.processes import collect_garbage_seldom, library_hidden, use_one_thread_for_algebra
from sigmacat.workspace import Workspace

_RESTARTS = 2


def refresh(
    workspace: Workspace,
    *,
    scheduler: str | None = None,
    force: bool = False,
    calibrate: bool = False,
    **options: Any,
) -> list[str]:
    """Bring the catalogue up to date, and return the lines of the summary."""
    use_one_thread_for_algebra()
    collect_garbage_seldom()
    # Arrow's own allocator keeps its memory apart, and fresh memory costs time.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    workspace.create()
    progress = Progress()
    with writing(workspace.catalog, progress.say):
        lines = _bring_up_to_date(workspace, progress, scheduler, force, options)
        if calibrate:
            _calibrate(workspace, progress, scheduler)
            lines = _bring_up_to_date(workspace, progress, scheduler, force, options)
        for warning in lag(workspace.catalog):
            progress.say(warning)
    return lines


def _bring_up_to_date(
    workspace: Workspace,
    progress: Progress,
    scheduler: str | None,
    force: bool,
    options: dict[str, Any],
) -> list[str]:
    restarts = 0
    while (plan := make_plan(workspace, progress, **options)).reasons:
        try:
            return _refit(Run(workspace, progress, plan, scheduler=scheduler, force=force))
        except InputsChangedError:
            if (restarts := restarts + 1) > _RESTARTS:
                raise
            progress.say("raw_data/ changed meanwhile; starting again.")
    return _unchanged(plan)


def _calibrate(workspace: Workspace, progress: Progress, scheduler: str | None) -> None:
    """The trials take the release's fits wherever they leave nothing out."""
    from sigmacat.fitting.band.calibrate import calibrate
    from sigmacat.orchestration.runner import CachingRunner

    with (
        closing(Run(workspace, progress, scheduler=scheduler)) as run,
        run.cache("binary_fits") as cache,
    ):
        calibrate(workspace, progress.say, CachingRunner(cache, run.backend, BarsOnly()))


def _unchanged(plan: Plan) -> list[str]:
    newest, latest = versions(plan.workspace.catalog)[-1], latest_version(plan.workspace.catalog)
    rolled_back = f" Latest stays rolled back to {latest}." if latest != newest else ""
    return [f"Nothing has changed since release {newest}.{rolled_back}"]


def _refit(run: Run) -> list[str]:
    run.progress.say(run.plan.announcement)
    try:
        # Where Hypothesis is installed, pandera loads it to make up test data.
        with closing(run), library_hidden("hypothesis"):
            run.start_ahead()

            from sigmacat.orchestration.job import run_refresh

            run_refresh(run)
    except KeyboardInterrupt:
        run.progress.say("Stopped. Finished fits are kept for the next refresh.")
        raise
    with Catalog.open(run.workspace.catalog) as release:
        return summary(release, run.workspace)
