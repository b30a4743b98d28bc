"""Hands the tables and the release to assets that are not sigmacat's own."""

from pathlib import Path

import dagster as dg
import pandas as pd

from sigmacat.catalog.catalog import Catalog
from sigmacat.catalog.parquet import from_parquet
from sigmacat.orchestration.publish import table_file
from sigmacat.workspace import Workspace


class TableLoader(dg.IOManager):
    def __init__(self, root: Path | None) -> None:
        self._root = root

    def handle_output(self, context: dg.OutputContext, obj: object) -> None:
        """Nothing is left to do, since each asset has put its result in the workspace."""

    def load_input(self, context: dg.InputContext) -> pd.DataFrame | Catalog:
        workspace, name = Workspace.locate(self._root), context.asset_key.path[-1]
        if name == "release":
            return Catalog.open(workspace.catalog)
        if (path := table_file(workspace, name)).is_file():
            return from_parquet(path.read_bytes()).to_pandas()
        # A workspace whose .sigmacat/ was deleted still has its releases.
        return Catalog.open(workspace.catalog).table(name)
