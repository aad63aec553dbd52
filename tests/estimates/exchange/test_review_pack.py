"""The review pack's R scripts follow the method's page. They must arrive where the Python does."""

import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
from django.core.management import CommandError, call_command

from benchmarks import record_keeping as ways
from escapement_site.demo.rivers.season import simulate
from estimates.analysis.escapement.recommendation import recommended_escapement
from estimates.analysis.methods.recommended.live import live_fit
from estimates.analysis.season import Analysis
from estimates.exchange.review import review_zip
from estimates.recompute import recompute
from surveys.format.write import season_zip
from tests.estimates.analysis.uneven_seasons import by_size, exact_season
from tests.seasons import example_analysis, make_season, tags

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs Rscript, from r-base-core")
# Python stops Newton's method at a step of 0.01 in log odds, and R goes on to 1e-8.
CLOSE = 2e-4


def kept(river, way):
    return Analysis(way(simulate(river, 1).data, np.random.default_rng(1)))


def unpack(analysis, folder):
    ZipFile(io.BytesIO(review_zip(analysis, "for a test"))).extractall(folder)
    return folder


def run_r(folder):
    run = subprocess.run(["Rscript", "reproduce.R"], cwd=folder, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout.splitlines()


def numbers(line):
    return [float(number) for number in re.findall(r"\d[\d.]*(?:e-?\d+)?", line)]


@needs_r
@pytest.mark.parametrize(
    "season",
    [
        lambda: kept("road_and_wheel", ways.clips_and_a_sample_measured),  # some marks name no tag
        lambda: kept("jacks_and_rack", ways.tallies_by_period),
        lambda: kept("two_areas", ways.unnumbered_marks),
    ],
)
def test_r_recomputes_the_estimate_its_weights_its_limits_and_the_effect_of_the_priors(season, tmp_path):
    analysis = season()
    *_, weights, limits, halved, doubled, estimate = map(numbers, run_r(unpack(analysis, tmp_path)))
    fit = analysis.part(live_fit)
    assert estimate[0] == pytest.approx(analysis.part(recommended_escapement).total().estimate, rel=CLOSE)
    assert limits == pytest.approx([fit.result.estimate, *fit.errors.quantiles()], rel=CLOSE)
    assert weights[0] < 5 * CLOSE
    with (tmp_path / "sensitivity.csv").open() as file:
        in_pack = [float(row["estimate"]) for row in csv.DictReader(file)]
    assert in_pack == pytest.approx([*halved, *estimate, *doubled], rel=CLOSE)


@needs_r
def test_r_works_from_the_records_and_not_from_the_packs_results(tmp_path):
    """The records are those of a run of 20,000, and every result in the pack is replaced by 1."""
    unpack(Analysis(exact_season(by_size())), tmp_path)
    for name, column in (("strata", "estimate"), ("carcasses", "weight"), ("tags", "weight")):
        path = tmp_path / f"{name}.csv"
        pd.read_csv(path).assign(**{column: 1}).to_csv(path, index=False)
    assert numbers(run_r(tmp_path)[-1]) == pytest.approx([20_000], rel=0.025)


@needs_r
def test_r_recomputes_a_season_of_carcass_tagging(tmp_path):
    printed = run_r(unpack(example_analysis("campbell-quinsam-1991"), tmp_path))
    assert numbers(printed[-1]) == pytest.approx([6327.9], rel=CLOSE)
    assert any(line.endswith("FALSE") for line in printed)  # some stratum is not just taken as given


@needs_r
@pytest.mark.parametrize(("recaptured", "estimate"), [(0, 1070), (1, 534.5)])
def test_r_copes_with_hardly_any_records(recaptured, estimate, tmp_path):
    recoveries = [*tags(1, recaptured, "male", mark="tag"), {"sex": "male", "count": 50 - recaptured}]
    analysis = Analysis(make_season(tagging=tags(1, 20, "male"), recoveries=recoveries))
    (printed,) = numbers(run_r(unpack(analysis, tmp_path))[-1])
    assert printed == pytest.approx(analysis.part(recommended_escapement).total().estimate, rel=CLOSE)
    assert printed == pytest.approx(estimate, rel=0.1)  # 21 x 51 / (R + 1) - 1


def test_the_command_writes_it_or_says_why_not(tmp_path):
    data = exact_season(by_size())
    season, output = tmp_path / "season.zip", tmp_path / "pack.zip"
    season.write_bytes(season_zip(data))
    call_command("report", str(season), format="review", output=output)
    assert "by version 2 of the method" in ZipFile(output).read("README.md").decode()

    season.write_bytes(season_zip(replace(data, tagging=data.tagging[:0])))
    with pytest.raises(CommandError, match="no estimate from marks"):
        call_command("report", str(season), format="review", output=output)


def test_the_downloads_page_offers_it(season, cast, signed_in):
    recompute(season.pk)
    client, address = signed_in(cast.manager), f"/seasons/{season.pk}/review-pack.zip"
    assert address in client.get(f"/seasons/{season.pk}/downloads/").text
    pack = ZipFile(io.BytesIO(client.get(address).content))
    assert {"reproduce.R", "tags.csv", "carcasses.csv", "priors.csv"} < set(pack.namelist())
    assert f"data revision {season.revision}" in pack.read("README.md").decode()
