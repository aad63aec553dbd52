"""A program as a user of release 0.1.0 would have written it. Never edit it: later releases must run it.

It needs a server with the Birkenhead example as season 1. ESCAPEMENT_URL and ESCAPEMENT_TOKEN say where.
"""

import csv
import io
import json
import os
import subprocess
import sys
import tempfile
import uuid
from pathlib import Path
from urllib.request import Request, urlopen

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from surveys.format.read import read_season

NAME = "Birkenhead River sockeye 1994"
TABLES = """
doubtful-records effort reaches tags-and-carcasses fish-handled carcasses-by-reach exclusions sex-errors
resurvey scars days-out-and-spawning spawning-scores effective-females fecundity bias-profile
incidence-by-period-1 incidence-by-period-2 incidence-by-period-3 recovery-by-period-1 recovery-by-period-2
recovery-by-period-3 marked-on-unmarked incidence-by-section destinations-by-period recovery-by-length
length-by-ageing sex-composition quick-recoveries recovery-by-condition recovery-by-recaptures
spawning-by-mark incidence-at-site spawning-at-site escapement working-1 working-2 working-3 stratifications
full-limits estimators darroch-fits matrix-1 assumed-tag-loss escapement-by-age jacks-by-age
age-composition-1 ages-by-section age-length mean-lengths full-limits-by-age earlier-years daily-tagging-1
daily-carcasses-1 daily-resurveys marks-recovered daily-scars-male daily-scars-female daily-scars-jack
fecundity-samples ages-by-period
""".split()  # noqa: SIM905


def command(*arguments):
    program = [sys.executable, "-m", "escapement_site", *map(str, arguments)]
    return subprocess.run(program, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def call(path, method="GET", body=None):
    headers = {
        "Authorization": f"Bearer {os.environ['ESCAPEMENT_TOKEN']}",
        "Content-Type": "application/json",
    }
    content = body and json.dumps(body).encode()
    request = Request(
        f"{os.environ['ESCAPEMENT_URL']}/api/v1/seasons/{path}", content, headers, method=method
    )
    with urlopen(request, timeout=60) as response:
        return json.loads(response.read().decode("utf-8") or "null")


def read_results():
    assert call("")["results"][0]["name"] == NAME
    result = call("1/result/")
    total = result["headline"]["total"]
    assert result["freshness"]["state"] == "current"
    assert (round(total["estimate"]), total["partial"]) == (39446, False)
    assert total["lower"] < total["estimate"] < total["upper"]
    assert isinstance(total["unreliable"], bool)
    (figure,) = call("1/figures/?quantity=escapement&area=&sex=")["figures"]
    assert figure["value"] == total["estimate"]
    assert set(TABLES) <= {table["key"] for table in call("1/tables/")["tables"]}
    for key in TABLES:
        assert call(f"1/tables/{key}/")["rows"], key


def read_files(folder):
    command("export", NAME, "--output", folder)
    with (folder / "tagging.csv").open(encoding="utf-8", newline="") as file:
        assert all(row["date"].startswith("1994-") for row in csv.DictReader(file))
    figures = csv.DictReader(io.StringIO(command("estimate", folder, "--format", "csv")))
    totals = [row for row in figures if (row["quantity"], row["area"], row["sex"]) == ("escapement", "", "")]
    assert round(float(totals[0]["value"])) == 39446

    analysis = Analysis(read_season(folder))
    assert round(analysis.pooled.total().estimate) == 39446
    assert all(stratum.problem == "" for stratum in analysis.pooled.strata)
    assert "sex" in analysis.stratifications
    assert "escapement" in {table.key for table in build_report(analysis).tables()}


def change_records():
    reach = call("1/reaches/")["results"][0]["reach"]
    fish = {"id": str(uuid.uuid4()), "date": "1994-10-01", "reach": reach, "sex": "male"}
    assert call("1/records/recoveries/", "POST", fish)["count"] == 1
    address = f"1/records/recoveries/{fish['id']}/"
    assert call(address, "PATCH", {"revision": 1, "sex": "jack"})["sex"] == "jack"
    call(f"{address}?revision=2", "DELETE")
    year = call("1/records/history/", "POST", {"id": str(uuid.uuid4()), "year": 1901, "total": 400})
    assert call(f"1/records/history/{year['id']}/")["total"] == 400


if __name__ == "__main__":
    read_results()
    with tempfile.TemporaryDirectory() as scratch:
        read_files(Path(scratch) / "season")
    change_records()
