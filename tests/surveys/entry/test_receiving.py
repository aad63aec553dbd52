import pytest
from django.test import Client

from surveys.entry.held import waiting, waiting_count
from surveys.entry.owners import owner_key
from surveys.importing import import_season
from surveys.models import CarcassRecovery, IndexCount, Visit
from tests.seasons import small_season
from tests.surveys.entry.entries import DAY, changed, new, post, send, set_locked


def carcasses(season):
    return list(CarcassRecovery.of(season).filter(date=DAY).order_by("pk").values_list("sex", flat=True))


def test_a_batch_is_one_revision_by_its_sender(crew, season, cast):
    before = season.revision
    assert send(crew, season, new(), new(sex="female")) == ["saved", "saved"]
    season.refresh_from_db()
    assert (carcasses(season), season.revision) == (["male", "female"], before + 1)
    assert season.changes.last().user == cast.crew


def test_resending_a_whole_history_changes_nothing(crew, season):
    added = new()
    history = [added, corrected := changed(added, sex="jack"), changed(corrected, sex="female")]
    assert send(crew, season, *history, added) == ["saved"] * 4
    lines = season.changes.count()
    assert send(crew, season, *history) == ["saved"] * 3
    assert (carcasses(season), season.changes.count()) == (["female"], lines)


def test_a_late_copy_does_not_bring_back_a_deleted_fish(crew, season):
    added = new()
    send(crew, season, added, removed := changed(added, deleted=True))
    assert post(crew, season, added).json()["outcomes"][0]["stored"]["deleted"]
    assert carcasses(season) == []
    assert send(crew, season, changed(removed)) == ["saved"]
    assert carcasses(season) == ["male"]


def test_one_id_with_other_content_is_one_conflict(crew, season):
    added = new()
    other = added | {"values": added["values"] | {"sex": "female"}}
    assert send(crew, season, added, other) == ["saved", "conflict"]
    assert send(crew, season, other) == ["conflict"]
    assert (carcasses(season), waiting_count(season)) == (["male"], 1)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"reach": "99"}, "no reach “99”"),
        ({"date": "20 Sept"}, "is not a date"),
        ({"count": 1.5}, "is not a whole number"),
        ({"count": True}, "is not a whole number"),
        ({"count": 10**30}, "is not between"),
        ({"poh_length_mm": 10**400}, "is not a number"),
        ({"notes": "a\x00b"}, "is not plain text"),
        ({"notes": "\ud83d"}, "is not plain text"),
        ({"tag": ["1"]}, "is not plain text"),
        ({"colour\x00": "red"}, "no column"),
        ({"disposition": "left"}, "needs a tag number"),
    ],
)
def test_a_bad_entry_is_kept_and_holds_up_no_other(crew, season, values, cause):
    assert send(crew, season, new(), new(**values), new()) == ["saved", "refused", "saved"]
    kept = waiting(season).get()
    assert cause in kept.problem
    assert kept.entry.wanted.values.items() >= values.items()


def test_what_is_not_an_entry_gets_an_outcome_too(crew, season):
    sent = [7, {"id": "x", "kind": "recoveries", "values": {}}, new() | {"values": []}, new("ages"), new()]
    assert send(crew, season, *sent) == ["malformed"] * 3 + ["refused", "saved"]


@pytest.mark.parametrize("body", ["[]", "{", '{"entries": 3}'])
def test_a_request_without_entries_is_refused(crew, season, body):
    assert crew.post(f"/seasons/{season.pk}/sync/", body, "application/json").status_code == 400


def test_the_second_of_two_changes_waits(crew, season):
    added = new()
    second = changed(added, notes="second")
    assert send(crew, season, added, changed(added, sex="jack"), second) == ["saved", "saved", "conflict"]
    assert send(crew, season, changed(second, notes="third")) == ["conflict"]
    assert carcasses(season) == ["jack"]
    assert waiting(season).get().entry.wanted.values["notes"] == "third"


def test_a_deletion_and_a_change_conflict_in_either_order(crew, season):
    one, two = new(), new()
    send(crew, season, one, two, changed(one, deleted=True), changed(two, sex="jack"))
    assert send(crew, season, changed(one, sex="jack"), changed(two, deleted=True)) == ["conflict"] * 2


def test_two_people_who_agree_are_not_in_conflict(crew, season):
    added = new("index_counts", species="sockeye", start="08:30", minutes=15, count=3)
    assert send(crew, season, added, changed(added, count=4), changed(added, count=4)) == ["saved"] * 3
    assert IndexCount.of(season).get().count == 4


def test_correcting_a_refused_entry_settles_it(crew, season):
    send(crew, season, wrong := new(reach="99"))
    assert send(crew, season, changed(wrong, reach="1")) == ["saved"]
    assert (carcasses(season), waiting_count(season)) == (["male"], 0)


def test_a_locked_season_holds_what_it_does_not_have(crew, season):
    send(crew, season, early := new())
    set_locked(season)
    undone = new()
    outcomes = send(crew, season, early, new(), undone, changed(undone, deleted=True))
    assert outcomes == ["saved", "locked", "replaced", "saved"]
    assert (carcasses(season), waiting_count(season)) == (["male"], 1)


def test_a_record_of_another_season_is_neither_changed_nor_shown(crew, season, program):
    other = import_season(small_season(name="Other"), program)
    send(crew, other, added := new())
    [reply] = post(crew, season, changed(added, sex="jack")).json()["outcomes"]
    assert (reply["outcome"], reply["stored"], carcasses(other)) == ("refused", None, ["male"])


def test_a_visit_counts_its_sets(crew, season):
    visit, sets = new("visits", activity="tagging"), [new("sets", set=label) for label in "1223"]
    send(crew, season, visit, *sets, new("sets", set="9", crew="B"))
    assert Visit.of(season).get().sets == 3
    assert send(crew, season, changed(visit, people=4), changed(sets[3], deleted=True)) == ["saved"] * 2
    assert Visit.of(season).values_list("sets", "people").get() == (2, 4)


def test_a_typed_number_of_sets_stands(crew, season):
    send(crew, season, new("visits", activity="tagging", sets=8), new("sets", set="1"))
    assert Visit.of(season).get().sets == 8


def test_only_those_who_enter_may_sync(signed_in, cast, season):
    assert post(Client(), season, new()).status_code == 401
    assert post(signed_in(cast.manager), season, new()).status_code == 403
    assert post(signed_in(cast.outsider), season, new()).status_code == 404
    assert carcasses(season) == []


def test_a_stale_token_or_another_person_is_asked_to_sign_in(crew, cast, season):
    assert post(crew, season, new(), headers={"X-Entries-Of": owner_key(cast.analyst)}).status_code == 401
    crew.handler.enforce_csrf_checks = True
    assert post(crew, season, new()).status_code == 401
    assert carcasses(season) == []


def test_one_fish_takes_few_queries(crew, season, django_assert_max_num_queries):
    with django_assert_max_num_queries(14):
        send(crew, season, new())
