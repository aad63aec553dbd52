from datetime import time

import pytest
from django.db import IntegrityError, transaction

from surveys.format.columns import RECORD_FILES
from surveys.ledger import RecordRefused, RevisionConflict, SeasonLocked, editing
from surveys.loading import load_season
from surveys.models import RECORD_MODELS, CarcassRecovery, IndexCount, ScaleAge, Season, Status
from tests.seasons import day

CARCASS = {"date": day(20), "reach": "1", "sex": "male"}


def add(season, model=CarcassRecovery, values=CARCASS, user=None):
    with editing(season, user) as edit:
        return edit.add(model, values)


def test_every_column_of_the_format_has_a_field():
    for file in RECORD_FILES:
        assert set(file.by_name) <= {field.name for field in RECORD_MODELS[file.name]._meta.fields}


def test_a_change_is_logged_with_who_and_what_and_raises_both_revisions(season, cast):
    record, before = add(season), season.revision
    with editing(season, cast.crew) as edit:
        record = edit.change(record, {"sex": "female"})
    change = season.changes.last()
    assert (record.revision, Season.objects.get().revision) == (2, before + 1)
    assert (change.user, change.record, change.differences) == (
        cast.crew,
        record.uuid,
        [("sex", "male", "female")],
    )


def test_saving_the_same_values_changes_nothing(season):
    values = {
        "date": day(2),
        "reach": "1",
        "species": "sockeye",
        "start": time(8, 30),
        "minutes": 15,
        "count": 0,
    }
    record, before = add(season, IndexCount, values), season.revision
    with editing(season, None) as edit:
        edit.change(record, values)
        edit.set_plan(season.plan)
        edit.set_info(season.info)
    assert Season.objects.get().revision == before


def test_a_deleted_record_leaves_the_analysis_and_comes_back_on_restore(season):
    record = add(season, values=CARCASS | {"count": 1000})
    with editing(season, None) as edit:
        edit.delete(record)
    assert load_season(season).recoveries["count"].sum() == 158
    with editing(season, None) as edit:
        edit.restore(record)
    assert load_season(season).recoveries["count"].sum() == 1158


def test_a_change_based_on_an_old_revision_is_a_conflict(season):
    record = add(season)
    with editing(season, None) as edit:
        edit.change(record, {"count": 2}, based_on=1)
        with pytest.raises(RevisionConflict) as conflict:
            edit.change(record, {"count": 3}, based_on=1)
    assert conflict.value.current.count == 2


@pytest.mark.parametrize(
    ("values", "column"),
    [
        ({"reach": "9"}, "reach"),
        ({"sex": "both"}, "sex"),
        ({"count": -1}, "count"),
        ({"count": 2, "sample": "S1"}, "count"),
        ({"tag": "101"}, "mark"),
        ({"disposition": "left"}, "disposition"),
        ({"tagged_in": "Elsewhere"}, "tagged_in"),
        ({"poh_length_mm": float("nan")}, "poh_length_mm"),
        ({"notes": "a\x00b"}, "notes"),
    ],
)
def test_an_impossible_record_is_refused_without_ending_the_edit(season, values, column):
    with editing(season, None) as edit:
        with pytest.raises(RecordRefused) as refusal:
            edit.add(CarcassRecovery, CARCASS | values)
        edit.add(CarcassRecovery, CARCASS)
    assert [finding.column for finding in refusal.value.findings] == [column]
    assert CarcassRecovery.of(season).filter(date=day(20)).count() == 1


def test_a_sample_has_one_age_even_through_a_restore(season):
    first = add(season, ScaleAge, {"sample": "S1", "age": "4.2"})
    with editing(season, None) as edit:
        edit.delete(first)
        edit.add(ScaleAge, {"sample": "S1", "age": "5.2"})
        with pytest.raises(RecordRefused, match="S1 already has a record"):
            edit.restore(first)


@pytest.mark.parametrize("values", [{"sex": "both"}, {"count": 2}, {"mark": "none"}, {"spawned": 75}])
def test_the_database_itself_refuses_the_impossible(season, values):
    with pytest.raises(IntegrityError), transaction.atomic():
        CarcassRecovery.objects.filter(tag="101").update(**values)


def test_a_season_approved_since_it_was_read_is_locked(season):
    Season.objects.update(status=Status.APPROVED)
    with pytest.raises(SeasonLocked):
        add(season)


def test_the_database_merges_only_unlabelled_fish(season):
    for values in (CARCASS, CARCASS, *[CARCASS | {"tag": "110", "mark": "tag"}] * 2):
        add(season, values=values)
    merged = load_season(season, merge_alike=True).recoveries.tail(3)
    assert merged[["tag", "count"]].to_numpy().tolist() == [["", 2], ["110", 1], ["110", 1]]
