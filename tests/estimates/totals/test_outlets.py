"""Every outlet gives the same number for an awkward season, and says the same of it."""

import csv
import html
import re
from dataclasses import replace
from datetime import date, timedelta
from io import StringIO
from typing import NamedTuple

import pytest
from django.core.management import call_command
from django.utils.html import strip_tags
from msgspec import structs

from estimates.models import computation_of
from estimates.recompute import recompute, stale_seasons
from estimates.reports.manuscript.compose import compose
from estimates.signoff import take_step
from surveys.format.columns import HISTORY
from surveys.format.data import make_frame
from surveys.format.writing import Writing
from surveys.importing import import_season
from tests.estimates.analysis.uneven_seasons import early_and_late
from tests.estimates.counts.seasons import BELL, CURVE, daily, passed, reach, walked, weekly
from tests.estimates.reports.manuscript.reading import prose
from tests.seasons import ONE_REACH, day, make_season, small_season, tags
from tests.surveys.api.calls import Caller

RUN = (0, 100, 200, 100, 0)


class Case(NamedTuple):
    """An outlet must have `number`, with the short form's `mark` or the long form's `sentence`."""

    data: object
    number: str
    mark: str
    sentence: str
    french: str


def in_mid_run(data):
    return replace(data, info=structs.replace(data.info, ends_on=date.today() + timedelta(30)))


def three_marks():
    recoveries = [
        *tags(1, 3, "female", mark="tag", date=day(9)),
        {"sex": "female", "count": 36, "date": day(9)},
    ]
    return make_season(tagging=tags(1, 24, "female"), recoveries=recoveries)


def with_a_rack():
    return make_season(
        reaches=[reach(method="passage"), reach("R", "Hatchery", "census") | {"stream": "Creek"}],
        passage=daily(RUN),
        recoveries=[{"reach": "R", "sex": "male", "gear": "rack", "count": 77}],
    )


CASES = {
    "biased": Case(
        early_and_late(), "14,278", "probably 28% too low", "28% too low", "trop faible d'environ 28"
    ),
    "cannot be judged": Case(
        three_marks(), "250", "bias cannot be judged", "Its bias cannot be judged", "ne peut pas être évalué"
    ),
    "cut short": Case(passed(daily((0, 100, 350))), "450", "minimum", "This is a minimum", "d'un minimum"),
    "mid-run at a fence": Case(
        in_mid_run(passed(daily((0, 100, 350)))), "450", "so far", "have come so far", "déjà arrivés"
    ),
    "mid-run with tags": Case(
        in_mid_run(small_season()), "500", "early estimate", "early estimate of the whole run", "provisoire"
    ),
    "an error left out": Case(
        walked(weekly(BELL), **CURVE),
        "385",
        "limits too narrow",
        "error of the survey life",
        "temps de séjour",
    ),
    "stated": Case(
        passed(daily(RUN), stated=640, reason="High water"),
        "640",
        "stated by the analyst",
        "The analyst stated this figure",
        "fixé par l'analyste",
    ),
    "with a rack": Case(
        with_a_rack(), "477", "includes 77 removed", "77 (fish|were) removed", "77 ont été prélevés"
    ),
}
# These speak of the natural spawners, so they leave out a rack's fish and need say nothing of them.
OF_SPAWNERS = ("year's table", "stock's page", "NuSEDS")


def plain_text(text):
    return " ".join(html.unescape(strip_tags(text.replace("<", " <"))).split())


def outlets(data, program, cast, signed_in):
    """What each outlet says of the season, beside five larger years."""
    history = make_frame(HISTORY, [{"year": year, "total": 90_000} for year in range(2021, 2026)])
    season = import_season(replace(data, history=history), program)
    recompute(season.pk)
    client, address = signed_in(cast.manager), season.get_absolute_url()
    pages = {
        "overview": address,
        "list": "/",
        "year's table": "/years/2026/",
        "stock's page": f"{address}stock/",
        "sign-off": f"{address}sign-off/",
        "annex's summary": f"{address}report/summary/",
        "annex's table": f"{address}report/escapement/",
    }
    said = {name: plain_text(client.get(page).text) for name, page in pages.items()}
    manuscript = compose(computation_of(season).result.report, Writing())
    said |= {"abstract": prose(manuscript, "abstract"), "résumé": prose(manuscript, "resume")}
    said["manuscript"] = prose(manuscript).removeprefix(said["abstract"]).replace(said["résumé"], "")
    call_command("estimate", season=season.name, stdout=(printed := StringIO()))
    said["command"] = " ".join(printed.getvalue().split())
    total = Caller(cast.manager, season).get("result/").json()["headline"]["total"]
    said |= {"API's short form": total["short_form"], "API's long form": total["long_form"]}
    rows = csv.DictReader(client.get(f"{address}nuseds.csv").text.splitlines())
    said["NuSEDS"] = " ".join(f"{int(row['NATURAL_SPAWNERS_TOTAL']):,} {row['COMMENTS']}" for row in rows)
    return said


@pytest.mark.parametrize("name", CASES)
def test_every_outlet_has_the_same_number_and_says_the_same_of_it(name, program, cast, signed_in):
    case, silent = CASES[name], []
    for outlet, text in outlets(case.data, program, cast, signed_in).items():
        if outlet == "résumé":
            is_right = case.number.replace(",", " ") in text and case.french in text
        elif name == "with a rack" and outlet in OF_SPAWNERS:
            is_right = "400" in text
        else:
            is_right = case.number in text and (
                case.mark in text.casefold() or re.search(case.sentence, text)
            )
        if name.startswith(("cut short", "mid-run")) and re.search(r"\d% below|−\d+%|the lowest of", text):
            is_right = False
        if not is_right:
            silent.append(outlet)
    assert not silent, " ".join(silent)


def test_every_outlet_says_that_the_sexes_of_a_partly_sexed_run_are_of_part_of_it(program, cast, signed_in):
    reaches = [*ONE_REACH, reach("F", "Fence Creek", "passage")]
    said = outlets(small_season(reaches=reaches, passage=daily(RUN, reach="F")), program, cast, signed_in)
    assert [outlet for outlet, text in said.items() if "900" not in text] == ["NuSEDS"]  # a row a stream
    for outlet in ("overview", "sign-off", "annex's summary", "annex's table", "abstract", "command"):
        assert re.search(r"400 (fish )?of unknown sex|Sex unknown\D+400", said[outlet]), outlet
    assert "400 poissons de sexe inconnu" in said["résumé"]


def test_a_total_so_far_is_recomputed_when_the_season_is_sent_for_review(program, cast):
    season = import_season(CASES["mid-run at a fence"].data, program)
    recompute(season.pk)
    assert stale_seasons() == []
    take_step(season, cast.analyst, "submit")
    assert (stale_seasons(), computation_of(season).state) == ([season.pk], "stale")
    recompute(season.pk)
    assert (stale_seasons(), computation_of(season).result.headline.total.completeness) == ([], "minimum")
