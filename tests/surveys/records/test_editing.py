import pytest

from surveys.ledger import editing
from surveys.models import RECORD_MODELS, CarcassRecovery, ScaleAge, Season, Status, TaggedFish
from tests.forms import form_values, submit, text_of
from tests.surveys.records.pages import add_carcass, address, change

PLACE = {"date": "2026-09-20", "reach": "1"}
EXAMPLES = {
    "visits": PLACE | {"activity": "recovery", "water_level_m": "-0.25"},
    "sets": PLACE | {"set": "3"},
    "tagging": PLACE | {"sex": "jack", "scars": ["net", "hook"], "fork_length_mm": "402"},
    "recoveries": PLACE | {"sex": "female", "spawned": "0", "notes": "two\r\nlines"},
    "resurveys": PLACE | {"sex": "male", "examined": "40", "tags_found": "0"},
    "removals": PLACE | {"purpose": "broodstock", "count": "3"},
    "index_counts": PLACE | {"species": "sockeye", "start": "08:30", "minutes": "15", "count": "0"},
    "fecundity": {"sample": "F1"},
    "ages": {"sample": "S1", "age": "4.2"},
    "cwt_decodes": {"head": "H1", "result": "decoded", "code": "023456"},
    "cwt_releases": {"code": "023456", "brood_year": "2022", "stock": "Test"},
    "walks": PLACE | {"live": "0", "share_surveyed": "0.5", "how": "boat"},
    "passage": PLACE | {"upstream": "40"},
    "origins": {"sample": "S1", "method": "otolith", "result": "hatchery", "group": "H3,2"},
    "origin_groups": {"group": "H3,2", "method": "otolith", "marked_share": "0.95"},
    "history": {"year": "2025", "total": "1234567.891234"},
    "history_ages": {"year": "2025", "age": "4", "spawners": "10.5"},
    "history_daily": {"date": "2025-07-01", "count": "-3"},
}


@pytest.fixture
def carcass(season):
    return CarcassRecovery.of(season).get(tag="101")


def test_a_record_of_any_file_can_be_added_and_survives_its_own_form(season, cast, signed_in):
    client = signed_in(cast.analyst)
    for file, model in RECORD_MODELS.items():
        page = submit(client, f"/seasons/{season.pk}/records/{file}/add/", EXAMPLES[file]).url
        submit(client, page, {}, "Save")
        record = model.of(season).latest("pk")
        assert (address(record), record.revision, record.added_by) == (page, 1, cast.analyst)
    assert TaggedFish.of(season).latest("pk").scars == "net;hook"
    assert CarcassRecovery.of(season).latest("pk").spawned == 0


def test_a_form_sent_twice_adds_one_fish(season, cast, signed_in):
    client, url = signed_in(cast.crew), f"/seasons/{season.pk}/records/recoveries/add/"
    values = form_values(client.get(url)) | PLACE | {"sex": "jack"}
    assert client.post(url, values).url == client.post(url, values).url
    assert CarcassRecovery.of(season).filter(sex="jack").count() == 1


def test_a_doubtful_correction_is_saved_with_its_warning_and_history(carcass, cast, signed_in):
    client = signed_in(cast.crew)
    text = text_of(client.get(submit(client, address(carcass), {"tag": "7777"}, "Save").url))
    assert "Tag 7777 was never applied" in text
    assert "Tag: 101 →changed to 7777" in text


def test_an_impossible_correction_is_refused_and_kept_in_the_form(carcass, cast, signed_in):
    response = submit(signed_in(cast.crew), address(carcass), {"count": "2", "notes": "kept"}, "Save")
    assert "A row with a tag number is one fish" in text_of(response)
    assert form_values(response, "Save")["notes"] == ["kept"]
    carcass.refresh_from_db()
    assert carcass.revision == 1


def test_a_conflict_is_shown_and_saving_again_keeps_both_peoples_work(carcass, cast, signed_in):
    client = signed_in(cast.crew)
    opened = form_values(client.get(address(carcass)), "Save")
    change(carcass, cast.analyst, sex="jack", eyes=2)
    conflict = client.post(address(carcass), opened | {"sex": "female"})
    carcass.refresh_from_db()
    assert (conflict.status_code, carcass.sex) == (409, "jack")
    assert "Stored nowYours Sexjackfemale" in text_of(conflict)
    client.post(address(carcass), form_values(conflict, "Save"))
    carcass.refresh_from_db()
    assert (carcass.sex, carcass.eyes) == ("female", 2)


def test_a_deleted_record_can_be_restored(season, carcass, cast, signed_in):
    client = signed_in(cast.crew)
    client.post(address(carcass, "record-delete"), {"revision": 1})
    assert not CarcassRecovery.of(season).filter(tag="101").exists()
    client.post(address(carcass, "record-restore"), {"revision": 2})
    assert CarcassRecovery.of(season).filter(tag="101").exists()


def test_a_record_that_changed_meanwhile_is_not_deleted(carcass, cast, signed_in):
    change(carcass, eyes=1)
    response = signed_in(cast.crew).post(address(carcass, "record-delete"), {"revision": 1}, follow=True)
    carcass.refresh_from_db()
    assert not carcass.deleted
    assert "Someone else has changed this record" in text_of(response)


def test_a_restore_that_would_double_a_label_says_so(season, cast, signed_in):
    with editing(season, None) as edit:
        old = edit.delete(edit.add(ScaleAge, {"sample": "S1"}))
        edit.add(ScaleAge, {"sample": "S1"})
    response = signed_in(cast.analyst).post(address(old, "record-restore"), {"revision": 2}, follow=True)
    assert "It cannot be restored: sample S1 already has a record" in text_of(response)


def test_a_locked_season_refuses_a_correction_and_keeps_what_was_typed(season, carcass, cast, signed_in):
    client = signed_in(cast.crew)
    opened = form_values(client.get(address(carcass)), "Save")
    Season.objects.filter(pk=season.pk).update(status=Status.APPROVED)
    response = client.post(address(carcass), opened | {"notes": "late"})
    assert "approved and locked" in text_of(response)
    assert form_values(response, "Save")["notes"] == ["late"]


def test_each_role_changes_only_its_own_kinds_of_record(season, cast, signed_in):
    fish = add_carcass(season)
    with editing(season, None) as edit:
        age = edit.add(ScaleAge, {"sample": "S1"})
    for user, record, status in (
        (cast.crew, age, 403),
        (cast.manager, fish, 403),
        (cast.outsider, fish, 404),
    ):
        add = f"/seasons/{season.pk}/records/{record.file.name}/add/"
        for url in (add, *(address(record, name) for name in ("record", "record-delete", "record-restore"))):
            assert signed_in(user).post(url, {"revision": 1}).status_code == status
    assert "Save" not in text_of(signed_in(cast.manager).get(address(fish)))
