from datetime import UTC, date, datetime

import pytest

from surveys.checks import season_warnings
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Resurvey, Season, Status
from surveys.records.quality import fingerprint, open_warning_count, record_warnings
from tests.forms import text_of
from tests.seasons import day
from tests.surveys.records.pages import add_carcass, change


@pytest.fixture
def decide(season, cast, signed_in):
    def post(kind="tag_never_applied", user=cast.analyst, **button):
        return signed_in(user).post(f"/seasons/{season.pk}/quality/?kind={kind}", button, follow=True)

    return post


def unknown_tag(season, tag):
    return add_carcass(season, tag=tag, mark="tag")


def test_an_acceptance_outlasts_other_edits_but_not_a_new_value(season, decide):
    carcass = unknown_tag(season, "7777")
    assert open_warning_count(season) == 1
    decide(accept=record_warnings(season)[0].key, note="From another study")
    change(carcass, eyes=2)
    assert open_warning_count(season) == 0
    change(carcass, tag="8888")
    assert open_warning_count(season) == 1


def test_an_acceptance_is_for_one_record_only(season, decide):
    add_carcass(season, adipose="clipped")
    decide("clipped_without_head", accept=record_warnings(season)[0].key)
    add_carcass(season, adipose="clipped")
    assert open_warning_count(season) == 1


def test_fixing_the_record_clears_its_warning(season):
    change(unknown_tag(season, "7777"), tag="119")
    assert open_warning_count(season) == 0


def test_one_kind_can_be_accepted_at_once_and_reopened_singly(season, decide):
    unknown_tag(season, "7777"), unknown_tag(season, "8888"), add_carcass(season, adipose="clipped")
    assert "Accepted 2 warnings" in text_of(decide(accept_all=fingerprint(record_warnings(season)[:2])))
    assert open_warning_count(season) == 1
    decide(reopen=record_warnings(season)[0].key)
    assert open_warning_count(season) == 2


def test_accepting_all_does_not_take_in_a_warning_that_came_since(season, decide):
    unknown_tag(season, "7777")
    seen = fingerprint(record_warnings(season))
    unknown_tag(season, "8888")
    assert "The warnings changed" in text_of(decide(accept_all=seen))
    assert open_warning_count(season) == 2


def test_only_an_analyst_accepts_and_only_before_approval(season, cast, decide):
    unknown_tag(season, "7777")
    assert decide(user=cast.crew, accept=record_warnings(season)[0].key).status_code == 403
    Season.objects.filter(pk=season.pk).update(status=Status.APPROVED)
    assert "approved and locked" in text_of(decide(accept=record_warnings(season)[0].key))
    assert open_warning_count(season) == 1


def test_counting_again_does_not_read_the_records_again(season, django_assert_num_queries):
    open_warning_count(season)
    with django_assert_num_queries(2):
        open_warning_count(season)


def test_skipping_plain_carcasses_hides_no_warning(season):
    for doubtful in (
        {"date": date(2020, 9, 1)},
        {"adipose": "partial"},
        {"poh_length_mm": 48},
        {"standard_length_mm": 5000},
        {"fork_length_mm": 0},
        *[{"sample": "S"}, {"head": "H"}] * 2,
    ):
        add_carcass(season, **doubtful)
    expected = [warning.message for warning in season_warnings(load_season(season))]
    assert [doubt.message for doubt in record_warnings(season)] == expected
    assert len(expected) == 7


def test_slips_of_the_hand_reach_the_page_with_a_way_to_their_sheet(season, cast, signed_in):
    for count in (54, 90, 54054, 204):
        add_carcass(season, count=count, crew="A&B", date=day(16))
    for count in (31, 17, 31, 17):
        add_carcass(season, count=count, date=day(17))
    with editing(season, None) as edit:
        edit.add(Resurvey, {"date": day(15), "reach": "1", "sex": "male", "examined": 5000, "tags_found": 1})
    assert [doubt.code for doubt in record_warnings(season)] == [
        "tag_as_count",
        "count_implausible",
        "rows_repeated",
        "resurvey_above_pitched",
    ]
    page = signed_in(cast.analyst).get(f"/seasons/{season.pk}/quality/?kind=tag_as_count").text
    assert "#sheet=pitch&amp;date=2026-09-16&amp;reach=1&amp;crew=A%26B" in page


def test_tapped_carcasses_count_as_pitched_though_they_are_not_read_one_by_one(season):
    for _ in range(3):
        add_carcass(season)
    with editing(season, None) as edit:
        found = {"date": day(15), "reach": "1", "sex": "male", "examined": 161, "tags_found": 0}
        resurvey = edit.add(Resurvey, found)
    assert record_warnings(season) == ()
    change(resurvey, examined=162)
    assert record_warnings(season)[0].message.endswith("only 161 had been pitched there")


def test_a_sheet_dated_ahead_is_still_doubted_when_its_day_has_come(season):
    for _ in range(2):
        add_carcass(season, date=day(27))
    CarcassRecovery.objects.filter(date=day(27)).update(added_at=datetime(2026, 9, 20, 20, tzinfo=UTC))
    assert [doubt.code for doubt in record_warnings(season)] == ["date_in_future"]
