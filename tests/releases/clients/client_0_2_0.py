"""What a user of release 0.2.0 could add to the first client. Never edit it: later releases must run it."""

import csv
import io
import tempfile
import uuid
import zipfile
from pathlib import Path

from client_0_1_0 import NAME, call, command

TABLES = """
reconciliation recommended recommended-steps recommended-weights recommended-working length-models
estimate-types
""".split()  # noqa: SIM905


def read_results():
    headline = call("1/result/")["headline"]
    assert isinstance(headline["total"]["caveats"], list)
    assert headline["recommended"]["total"]["estimate"] > 0
    assert headline["areas"][0]["total"]["estimate"] == headline["total"]["estimate"]
    assert call("1/figures/?quantity=escapement_full_lower")["figures"]
    assert set(TABLES) <= {table["key"] for table in call("1/tables/")["tables"]}


def read_files(archive):
    command("export", NAME, "--output", archive)
    with zipfile.ZipFile(archive) as files:
        rows = csv.DictReader(io.StringIO(files.read("history.csv").decode("utf-8-sig")))
        assert 1990 in [int(row["year"]) for row in rows]
    assert "Total" in command("estimate", archive, "--date-order", "day", "--blank-count", "one")


def change_records():
    reach = call("1/reaches/")["results"][0]["reach"]
    for file, counts in (("walks", {"live": 12, "dead": 0}), ("passage", {"upstream": 40})):
        record = {"id": str(uuid.uuid4()), "date": "1994-10-01", "reach": reach} | counts
        assert record.items() <= call(f"1/records/{file}/", "POST", record).items()
        call(f"1/records/{file}/{record['id']}/?revision=1", "DELETE")


if __name__ == "__main__":
    read_results()
    with tempfile.TemporaryDirectory() as scratch:
        read_files(Path(scratch) / "season.zip")
    change_records()
