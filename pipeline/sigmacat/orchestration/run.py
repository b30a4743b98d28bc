"""What the stages of one run share: the workspace, its stored results, and the workers."""

import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from sigmacat.cache import Cache
from sigmacat.orchestration.ahead import Ahead
from sigmacat.orchestration.cluster import DaskCluster
from sigmacat.orchestration.plan import Plan, make_plan
from sigmacat.orchestration.progress import Progress
from sigmacat.orchestration.settings import load_settings
from sigmacat.orchestration.stored import StageStore
from sigmacat.processes import load_for_forks
from sigmacat.workers import Backend, LocalProcesses, available_cores
from sigmacat.workspace import Workspace

if TYPE_CHECKING:
    from sigmacat.catalog.write import Draft
    from sigmacat.orchestration.stages import FittedPairs, StageReport

TakeTable = Callable[[str, bytes], None]  # by its name, as Parquet

# About four times the archive's. With more, the fits must be gone before the release is written.
_FITS_THAT_FILL_MEMORY = 50_000


class _EarlyTable(NamedTuple):
    name: str
    parquet: bytes


class Run:
    """Hold the catalogue's lock for as long as it is in use, and close it before letting go."""

    def __init__(
        self,
        workspace: Workspace,
        progress: Progress,
        plan: Plan | None = None,
        *,
        scheduler: str | None = None,
        force: bool = False,
    ) -> None:
        self.workspace, self.progress, self.force = workspace, progress, force
        self.stored = StageStore(workspace)
        self.tables: dict[str, Any] = {}  # as Arrow, once they have been read
        self.contract_faults: dict[str, list[str]] = {}  # by table, once it has been checked
        self.is_whole_job = False  # as opposed to some assets that were chosen in Dagster
        self.draft: Draft | None = None  # the release, once it is being written
        self.pairs: FittedPairs | None = None  # from binary_fits, for ternary_fits to take
        self.hand_over: TakeTable = lambda name, parquet: None  # to the first process, if any
        if plan:
            self.plan = plan
        settings = plan.settings if plan else load_settings(workspace)
        self._workers = settings.workers or available_cores()
        self._scheduler = scheduler
        self._ahead: Ahead | None = None
        self._reports: dict[object, StageReport] = {}  # by stage, of those started ahead
        self.backend: Backend = (
            DaskCluster(scheduler) if scheduler else LocalProcesses(self._workers)
        )
        _remove_first_caches(workspace)

    @cached_property
    def plan(self) -> Plan:
        """The inputs as they are now. Only the first and the last stage look at them."""
        plan = make_plan(self.workspace, self.progress)
        self.progress.say(plan.announcement)
        return plan

    def cache(self, name: str) -> closing[Cache]:
        return closing(Cache(self.workspace.state / "cache" / f"{name}.sqlite"))

    def start_ahead(self) -> None:
        """Set a second process to the stages, so that they go on while Dagster loads and logs."""
        # A few files alone are done before another process has loaded its libraries.
        if self.plan.data_sets and self._workers > 1:
            load_for_forks("sigmacat.orchestration.stages")
            self._ahead = Ahead(partial(_all_stages, self.plan, self._scheduler))

    def result_of(self, stage: "Callable[[Run], StageReport]", take: TakeTable) -> "StageReport":
        """Runs the stage. If it was started ahead, waits for it and takes its tables meanwhile."""
        if self._ahead is None:
            return stage(self)
        while stage not in self._reports:  # a job whose history fails is run a second time
            if isinstance(item := self._ahead.next(), _EarlyTable):
                take(*item)
            else:
                self._reports[stage] = item
        return self._reports[stage]

    def close_draft(self) -> None:
        draft, self.draft = self.draft, None
        if draft:
            draft.close()

    def close(self) -> None:
        try:
            if self._ahead:
                self._ahead.close()
            self.backend.close()
        finally:
            self.close_draft()  # or its writer would wait for ever for the missing tables


def _all_stages(plan: Plan, scheduler: str | None, send: Callable[[object], None]) -> object:
    """Sends every stage's report, up to the first that has faults."""
    with closing(Run(plan.workspace, Progress(), plan, scheduler=scheduler)) as run:
        from sigmacat.orchestration.stages import STAGES

        for stage in STAGES:
            # Only the last stage hands tables over: the others would wait for Dagster to load.
            if (pairs := run.pairs) and len(pairs.state.evidence.fits) < _FITS_THAT_FILL_MEMORY:
                run.hand_over = lambda name, parquet: send(_EarlyTable(name, parquet))
            send(report := stage(run))
            if report.faults:
                break
        return pairs  # so that they end with the process, and are not freed one by one


def _remove_first_caches(workspace: Workspace) -> None:
    """The code that wrote format 1 kept them here, and nothing reads them."""
    shutil.rmtree(workspace.state / "ingest", ignore_errors=True)
    with suppress(OSError):
        (workspace.state / "fits.sqlite").unlink()
