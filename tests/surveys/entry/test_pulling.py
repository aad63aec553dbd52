from datetime import timedelta

from django.db.models import F

from surveys.entry.sheet_setup import hidden_fields
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.reaches import set_reaches
from tests.seasons import small_season
from tests.surveys.entry.entries import DAY, changed, new, send, set_locked


def pull(client, season, **query):
    return client.get(f"/seasons/{season.pk}/sync/", query).json()


def column(reply, kind, name):
    table = reply["records"][kind]
    return sorted(row[["id", "order", "deleted", *table["columns"]].index(name)] for row in table["rows"])


def test_a_device_gets_numbered_fish_and_only_the_tallies_of_its_days(crew, season):
    send(crew, season, new(count=7))
    assert column(pull(crew, season), "recoveries", "count") == [1] * 14
    assert column(pull(crew, season, day=DAY), "recoveries", "count") == [1] * 14 + [7]
    assert len(column(pull(crew, season), "tagging", "tag")) == 19 + 29


def test_a_cursor_brings_only_what_changed(crew, season):
    send(crew, season, first := new())
    cursor = pull(crew, season)["cursor"]
    assert pull(crew, season, cursor=cursor)["records"] == {}
    send(crew, season, changed(first, deleted=True), new(), new(reach="99"))
    set_locked(season)
    reply = pull(crew, season, cursor=cursor)
    assert (column(reply, "recoveries", "deleted"), column(reply, "tagging", "id")) == ([False, True], [])
    assert (reply["full"], reply["rewound"], reply["waiting"], reply["locked"]) == (False, False, 1, True)


def test_renaming_a_reach_brings_everything_again(crew, season):
    cursor = pull(crew, season)["cursor"]
    with editing(season, None) as edit:
        set_reaches(
            edit, [reach.values() | {"id": reach.pk, "reach": "One"} for reach in season.reaches.all()]
        )
    reply = pull(crew, season, cursor=cursor)
    assert (reply["full"], set(column(reply, "tagging", "reach"))) == (True, {"One"})


def test_a_restore_is_noticed_even_once_the_revision_has_caught_up(crew, season):
    cursor = pull(crew, season)["cursor"]
    assert pull(crew, season, cursor=f"9{cursor}")["rewound"]
    season.changes.update(at=F("at") + timedelta(hours=1))
    send(crew, season, new())
    reply = pull(crew, season, cursor=cursor)
    assert (reply["rewound"], reply["full"]) == (True, True)


def test_a_cursor_of_another_release_or_of_nothing_starts_afresh(crew, season):
    for cursor in (pull(crew, season)["cursor"] + "b", "²", "nonsense"):
        reply = pull(crew, season, cursor=cursor)
        assert (reply["full"], reply["rewound"]) == (True, False)
    assert crew.get(f"/seasons/{season.pk}/sync/?day=soon").status_code == 400


def test_the_sheets_show_the_imported_fields_until_the_program_chooses(crew, season):
    assert {"recoveries.eyes", "recoveries.disposition", "recoveries.head"} <= hidden_fields(season, False)
    send(crew, season, new(eyes=0))
    assert "recoveries.eyes" in hidden_fields(season, False)
    imported = import_season(
        small_season(name="Imported", sampled=[{"sex": "male", "eyes": 0}]), season.program
    )
    assert not {"recoveries.eyes", "recoveries.spawned"} & hidden_fields(imported, False)
    season.plan_settings = {"tagging": "carcass"}
    assert "recoveries.disposition" not in hidden_fields(season, False)
    season.entry_fields = ["recoveries.flesh"]
    assert hidden_fields(season, False) & {"recoveries.eyes", "recoveries.flesh", "recoveries.tag"} == {
        "recoveries.eyes"
    }
