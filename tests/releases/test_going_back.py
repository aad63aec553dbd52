"""The operator's way back from an upgrade, with the code of the release before this one."""

import gzip
import io
import subprocess
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from testbed.commands import ROOT, Installation
from testbed.services import Postgres

pytestmark = pytest.mark.slow

EARLIER, EARLIER_COMMIT = "0.2.0", "0aaf32f"
HERE = Path(__file__).parent


@pytest.fixture
def earlier_code(tmp_path):
    archive = subprocess.run(["git", "archive", EARLIER_COMMIT], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip(f"this clone lacks the commit of release {EARLIER}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path / "code", filter="data")
    return {"PYTHONPATH": str(tmp_path / "code")}


def go_back(upgraded, earlier):
    """Upgrade the one installation, then restore its backup into the other, which is empty."""
    upgraded.run("export", "Open", "--output", "upgraded.zip")
    (backup,) = upgraded.data.glob("backups/before-upgrade-*.zip")
    assert earlier.run("--version").strip() == EARLIER
    earlier.run("restore", backup)
    assert "498" in earlier.run("estimate", "--season", "Approved")


def test_a_laptop_goes_back(tmp_path, earlier_code):
    upgraded = Installation(tmp_path / "upgraded")
    upgraded.data.mkdir()
    stored = gzip.decompress((HERE / f"{EARLIER}.sqlite3.gz").read_bytes())
    (upgraded.data / "escapement.sqlite3").write_bytes(stored)
    go_back(upgraded, Installation(tmp_path / "earlier", **earlier_code))


@pytest.mark.services
def test_a_region_goes_back(tmp_path, earlier_code):
    with closing(Postgres()) as postgres:
        first, empty = ({"DATABASE_URL": postgres.new_database()} for _ in range(2))
        Installation(tmp_path / "before", **first, **earlier_code).run(
            "restore", HERE / f"{EARLIER}-backup.zip"
        )
        go_back(
            Installation(tmp_path / "upgraded", **first),
            Installation(tmp_path / "after", **empty, **earlier_code),
        )
