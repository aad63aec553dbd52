import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from surveys.importing import import_season
from surveys.ledger import editing
from surveys.models import RECORD_MODELS, CarcassRecovery, Resurvey, ScaleAge, TaggedFish
from tests.forms import text_of
from tests.seasons import day, make_season
from tests.surveys.records.pages import add_carcass, change


@pytest.fixture
def read(season, cast, signed_in):
    client = signed_in(cast.manager)
    return lambda path: text_of(client.get(f"/seasons/{season.pk}/{path}"))


@pytest.mark.parametrize(
    ("query", "matched"),
    [
        ("", "158 fish in 16 records"),
        ("area=Test+River&sex=male", "59 fish in 6 records"),
        ("sex=male&sex=female&mark=tag&mark=secondary&mark=both", "14 fish in 14 records"),
        ("q=20&sort=-tag", "9 fish in 9 records"),
        ("q=%25", "0 fish in 0 records"),
        ("date_to=2026-09-14&page=99&sort=nothing", "0 fish in 0 records"),
    ],
)
def test_a_list_totals_the_fish_that_its_filters_match(read, query, matched):
    assert matched in read(f"records/recoveries/?{query}")


@pytest.mark.parametrize("query", ["sex=mail", "area=Elsewhere", "date=soon", "q=%00"])
def test_a_filter_that_cannot_be_read_gives_no_total(read, query):
    text = read(f"records/recoveries/?{query}")
    assert "A filter cannot be read" in text
    assert "fish in" not in text


def test_deleted_records_are_listed_only_when_asked_for(season, read):
    with editing(season, None) as edit:
        edit.delete(CarcassRecovery.of(season).get(count=54))
    assert "104 fish in 15 records" in read("records/recoveries/")
    assert "54 fish in 1 record" in read("records/recoveries/?deleted=only")


def test_one_search_covers_every_file(read):
    text = read("records/?q=101")
    assert "Tagging 1 1 Dead pitch 1 1" in text
    assert "See the life of tag 101" in text


def test_the_life_of_a_tag_runs_from_release_to_the_lab(season, read):
    change(CarcassRecovery.of(season).get(tag="101"), sample="S1", sex="female")
    with editing(season, None) as edit:
        edit.add(
            TaggedFish, {"date": day(3), "reach": "1", "sex": "male", "tag": "101", "fate": "recaptured"}
        )
        edit.add(ScaleAge, {"sample": "S1", "age": "4.2"})
    text = read("records/tag/?tag=101")
    told = [
        "Tag 101 is on a female",
        "Tagged on 1 Sep 2026",
        "Recaptured on 3 Sep 2026 in reach 1, 2 days after release",
        "Carcass recovered on 15 Sep 2026 in reach 1, 14 days after release",
        "Age: 4.2",
    ]
    assert sorted(told, key=text.index) == told


def test_the_history_tells_who_changed_what(season, cast, read):
    change(add_carcass(season, notes="<b>torn</b>"), cast.crew, poh_length_mm=480.0)
    text = read("records/changes/")
    assert "POH length (mm): blank →changed to 480" in text
    assert f", crew, revision {season.revision}" in text
    assert "Notes: <b>torn</b>" in text
    assert "Tagging imported: 48 rows" in text
    assert "Tagging imported" not in read("records/changes/?subject=recoveries")


def test_every_page_of_an_empty_season_says_what_to_do(program, cast, signed_in):
    season, client = import_season(make_season(reaches=[]), program), signed_in(cast.analyst)
    for path in (
        "records/",
        "records/tag/",
        "quality/",
        "day/",
        *(f"records/{file}/" for file in RECORD_MODELS),
    ):
        assert b'class="empty"' in client.get(f"/seasons/{season.pk}/{path}").content, path


def test_no_page_asks_more_of_the_database_as_it_grows(season, read):
    def queries(number):
        for _ in range(number):
            add_carcass(season, tag="101", mark="tag", crew=f"crew {season.revision}")
            with editing(season, None) as edit:
                place = {"date": day(15 + season.revision), "reach": "1", "sex": "male"}
                edit.add(Resurvey, place | {"examined": 5, "tags_found": 0})
        with CaptureQueriesContext(connection) as captured:
            for path in ("", "recoveries/", "changes/", "tag/?tag=101", "../quality/", "../day/"):
                assert season.name in read(f"records/{path}".replace("records/../", ""))
        return len(captured)

    assert queries(1) == queries(8)
