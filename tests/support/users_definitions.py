"""A user's own Dagster project, in a module that the processes of its steps can import."""

from pathlib import Path

import dagster as dg
import pandas as pd

import sigmacat
from support.forked import PRELOADED


@dg.asset
def measured_solutes(separation_factors: pd.DataFrame) -> set:
    return set(separation_factors.name_j[separation_factors.origin == "fitted"])


def users_job(folder):
    workspace, forked = Path(folder), {"forkserver": {"preload_modules": PRELOADED}}
    own = dg.Definitions(
        [measured_solutes],
        jobs=[
            dg.define_asset_job("mine", ["ternary_fits", "separation_factors", "measured_solutes"])
        ],
        resources={"io_manager": dg.FilesystemIOManager(base_dir=str(workspace / "users_storage"))},
        executor=dg.multiprocess_executor.configured({"start_method": forked}),
    )
    return dg.Definitions.merge(sigmacat.definitions(workspace), own).resolve_job_def("mine")
