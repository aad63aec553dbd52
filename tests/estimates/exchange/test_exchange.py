import csv

import pytest

from estimates.analysis.figures.listing import all_figures
from estimates.exchange.psc import recovery_rows
from estimates.recompute import recompute
from surveys.importing import import_season
from tests.estimates.analysis.test_hatchery import hatchery_season
from tests.seasons import example, example_analysis
from tests.surveys.format.reading.saving import read_with


def rows_of(response):
    return list(csv.DictReader(response.text.splitlines()))


def test_the_nuseds_row_has_the_estimate_and_says_that_it_is_preliminary(season, cast, signed_in):
    client, url = signed_in(cast.manager), f"/seasons/{season.pk}/nuseds.csv"
    assert client.get(url).status_code == 302
    recompute(season.pk)
    (row,) = rows_of(response := client.get(url))
    wanted = ("NATURAL_ADULT_SPAWNERS", "NATURAL_JACK_SPAWNERS", "ESTIMATE_STAGE", "START_DTT", "END_DTT")
    assert [row[name] for name in wanted] == ["500", "", "PRELIMINARY", "2026-09-01", "2026-09-15"]
    assert "preliminary" in response["Content-Disposition"]


def test_each_head_has_its_status_and_a_decoded_one_its_expansion(program, cast, signed_in):
    season = import_season(hatchery_season(), program)
    recompute(season.pk)
    rows = rows_of(signed_in(cast.manager).get(f"/seasons/{season.pk}/cwt-recoveries.csv"))
    assert [row["tag_status"] for row in rows] == list("1111732288")
    assert [(row["tag_code"], row["estimated_number"]) for row in rows[3:6]] == [
        ("000002", "6"),
        ("000003", ""),
        ("", ""),
    ]


def test_campbells_expansions_add_up_to_its_tagged_escapement():
    """Report 2199, Table 16: code 025526 stands for 8.2 males."""
    figures = example_analysis("campbell-quinsam-1991").part(all_figures)
    rows = recovery_rows(example("campbell-quinsam-1991"), figures)
    assert sum(row["estimated_number"] for row in rows if row["tag_code"] == "025526") == pytest.approx(
        8.2, abs=0.06
    )


@pytest.mark.parametrize("species", ["Chinook salmon", "CN", "Fall chinook"])
def test_every_status_of_the_head_lab_goes_out_as_it_came_in(tmp_path, species):
    statuses = [2, 3, 4, 7, 8, 9]
    files = {
        "season.toml": f'name = "A"\nspecies = "{species}"\nyear = 2026',
        "recoveries.csv": "date,reach,sex,head\n" + "".join(f"2026-10-03,1,m,H{n}\n" for n in statuses),
        "cwt_decodes.csv": "LabelId,StatusCode,TagCode\n" + "".join(f"H{n},{n},\n" for n in statuses),
    }
    rows = list(recovery_rows(read_with(tmp_path, files), []))
    assert [row["tag_status"] for row in rows] == statuses
    assert (rows[-1]["tag_code"], {row["species"] for row in rows}) == ("BLANK", {1})
