import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from sigmacat import Catalog
from sigmacat.workspace import bundled
from support.commands import run_sigmacat

CHECKOUT = Path(__file__).resolve().parents[2]


def test_an_editable_install_reads_the_checkout():
    assert bundled("schemas") == CHECKOUT / "schemas"


@pytest.mark.slow
def test_an_installed_wheel_refreshes_an_empty_folder(tmp_path):
    pip, site, empty = [sys.executable, "-m", "pip", "-q"], tmp_path / "site", tmp_path / "empty"
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, CHECKOUT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if "/datasets/" in name]
    subprocess.run(
        [*pip, "install", "--no-deps", "--no-compile", "--target", site, wheel], check=True
    )

    empty.mkdir()
    there = {"cwd": empty, "env": {**os.environ, "PYTHONPATH": str(site)}}
    probe = "from sigmacat.workspace import bundled; print(bundled('schemas'))"
    found = subprocess.check_output([sys.executable, "-c", probe], text=True, **there)
    assert Path(found.strip()) == site.resolve() / "sigmacat" / "_bundled" / "schemas"
    summary = run_sigmacat("refresh", "--literature", "none", **there).stdout
    assert "There are no measurements" in summary
    suggested = summary.splitlines()[-1].split('"')[1]
    assert len(run_sigmacat("sql", suggested, **there).stdout.splitlines()) == 12
    assert "defaults/sources.yaml" in Catalog.open(empty).manifest["inputs"]
