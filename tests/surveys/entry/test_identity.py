"""Nothing that is restored, renamed or renumbered misplaces a fish."""

from uuid import uuid4

import pytest

from surveys.entry.held import waiting, waiting_count
from surveys.entry.owners import owner_key
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.models import CarcassRecovery, SeasonReach
from tests.seasons import make_season
from tests.surveys.entry.entries import DAY, changed, new, send, set_locked
from tests.surveys.entry.rig import Backup, rename_reaches

RENUMBERING = {"10": "11", "9": "10"}


@pytest.fixture
def river(program):
    reaches = [{"reach": name, "stream": "Test River", "area": "Test River"} for name in ("9", "10")]
    return import_season(make_season(name="Two reaches", reaches=reaches), program)


def in_reach(season, name):
    return new(reach=name) | {"reach_id": str(season.reaches.get(name=name).uuid)}


def reaches_of_fish(season):
    return list(CarcassRecovery.of(season).filter(date=DAY).values_list("reach__name", flat=True))


def post(client, season, *entries, mark=""):
    address = f"/entry/{season.uuid}/sync/"
    return client.post(address, {"entries": entries}, "application/json", headers={"X-Mark": mark})


def check(client, host="testserver", **asked):
    return client.post("/entry/check/", asked, "application/json", headers={"Host": host}).json()


def standing(client, season_uuid, **asked):
    return check(client, seasons=[{"id": season_uuid} | asked])["seasons"][0]


def test_a_fish_stays_in_its_reach_through_a_renumbering_even_while_it_waits(crew, cast, river, signed_in):
    sent_late, held = in_reach(river, "10"), new(reach="10")
    set_locked(river)
    send(crew, river, held)
    set_locked(river, False)
    rename_reaches(river, RENUMBERING)
    send(crew, river, sent_late)
    signed_in(cast.analyst).post(f"/seasons/{river.pk}/entry/held/", {"action": "accept-locked"})
    assert reaches_of_fish(river) == ["11", "11"]


def test_a_name_that_two_reaches_have_had_lately_is_put_to_a_person(crew, river):
    send(crew, river, early := new(reach="10"))
    rename_reaches(river, RENUMBERING)
    outcomes = send(crew, river, new(reach="10"), new(reach="10"), changed(early, count=2), new(reach="9"))
    assert outcomes == ["refused", "refused", "saved", "saved"]
    receipt = waiting(river).first()
    assert "“10” may mean what is now “10” or “11”" in receipt.problem
    address = f"/seasons/{river.pk}/entry/held/{receipt.pk}/"
    assert crew.get(address).context["form"]["reach"].value() is None
    crew.post(address, {"date": DAY, "reach": "11", "sex": "male", "move_alike": "on"})
    assert (sorted(reaches_of_fish(river)), waiting_count(river)) == (["10", "11", "11", "11"], 0)


def test_a_desk_form_left_open_through_a_renumbering_asks_about_the_reach(crew, river):
    address = f"/seasons/{river.pk}/records/recoveries/add/"
    hidden = {field.name: field.value() for field in crew.get(address).context["form"].hidden_fields()}
    rename_reaches(river, RENUMBERING)
    typed = {"date": DAY, "reach": "10", "sex": "male", "mark": "none", "disposition": "chopped"}
    asked = crew.post(address, hidden | typed)
    assert ("Check the reach" in asked.text, reaches_of_fish(river)) == (True, [])
    hidden = {field.name: field.value() for field in asked.context["form"].hidden_fields()}
    crew.post(address, hidden | typed | {"reach": "11"})
    assert reaches_of_fish(river) == ["11"]


def test_a_name_given_up_long_ago_is_in_no_doubt(crew, river):
    SeasonReach.objects.filter(name="9").update(former_names={"10": "2020-01-01"})
    assert (send(crew, river, new(reach="10")), reaches_of_fish(river)) == (["saved"], ["10"])


def test_a_reach_that_a_restore_took_away_is_not_mistaken_for_its_namesake(crew, river):
    assert send(crew, river, new(reach="10") | {"reach_id": str(uuid4())}) == ["refused"]
    assert "is no longer in this season" in waiting(river).get().problem


def test_a_season_with_the_row_number_of_a_lost_one_takes_none_of_its_fish(crew, cast, program):
    backup = Backup()
    sockeye = import_season(make_season(name="Sockeye"), program)
    cursor = crew.get(f"/seasons/{sockeye.pk}/sync/").json()["cursor"]
    numbered = {"number": sockeye.pk, "name": "Sockeye", "owner": owner_key(cast.crew), "cursor": cursor}
    before = check(crew, numbered=[numbered])
    assert before["numbered"] == [str(sockeye.uuid)]
    backup.restore()
    import_season(make_season(name="Coho"), program)
    assert post(crew, sockeye, new()).status_code == 404
    assert check(crew, numbered=[numbered])["numbered"] == [None]
    assert standing(crew, sockeye.uuid, installation=before["installation"]) == {"state": "gone"}
    assert standing(crew, sockeye.uuid, installation=uuid4()) == {"state": "elsewhere"}


def test_an_outsider_cannot_learn_a_seasons_uuid_from_its_name(cast, season, signed_in):
    guess = {"number": season.pk, "name": season.name, "owner": owner_key(cast.outsider), "cursor": "1:0"}
    assert check(signed_in(cast.outsider), numbered=[guess])["numbered"] == [None]


@pytest.mark.parametrize("lost", ["a fish", "an entry that waits", "a change at a desk"])
def test_a_mark_shows_up_any_restore_even_once_the_row_numbers_have_caught_up(crew, season, lost):
    def work():
        if lost == "a change at a desk":
            with editing(season, None) as edit:
                edit.delete(CarcassRecovery.of(season).first())
        else:
            send(crew, season, new(reach="1" if lost == "a fish" else "99"))

    early = post(crew, season, kept := new()).json()["mark"]
    backup = Backup()
    work()
    late = crew.get(f"/entry/{season.uuid}/sync/").json()["mark"]
    backup.restore()
    work()
    assert [standing(crew, season.uuid, mark=mark)["state"] for mark in (early, late)] == ["same", "rewound"]
    assert post(crew, season, unsent := new(), mark=late).status_code == 409
    assert standing(crew, season.uuid, entries=[kept["id"], unsent["id"]])["lacks"] == [unsent["id"]]


def test_a_voucher_keeps_the_author_of_its_own_entry_and_no_other(crew, cast, season, signed_in):
    check(crew)
    backup = Backup()
    voucher = {"voucher": post(crew, season, added := new()).json()["outcomes"][0]["voucher"]}
    backup.restore()
    post(signed_in(cast.analyst), season, added | voucher, new() | voucher, new() | {"voucher": "²"})
    authors = CarcassRecovery.of(season).filter(date=DAY).order_by("pk").values_list("added_by", flat=True)
    assert list(authors) == [cast.crew.pk, cast.analyst.pk, cast.analyst.pk]


def test_a_new_address_hears_of_the_old_one_until_that_has_reported_an_empty_queue(crew, settings):
    def others(host, unsent=0):
        return [each["address"] for each in check(crew, host, unsent=unsent, keeps_sheets=True)["addresses"]]

    settings.ALLOWED_HOSTS = ["old", "new"]
    assert (others("old"), others("new"), others("new")) == ([], ["http://old"], ["http://old"])
    assert (others("old", unsent=3), others("new")) == ([], ["http://old"])
    assert (others("old"), others("new")) == ([], [])


def test_every_one_of_many_ids_is_looked_up(crew, season):
    """They are looked up 900 at a time."""
    first, last = new(), new()
    send(crew, season, first, last)
    lost = [str(uuid4()) for _ in range(1900)]
    asked = {"seasons": [{"id": str(season.uuid), "entries": [first["id"], *lost, last["id"]]}]}
    [answer] = crew.post("/entry/check/", asked, "application/json").json()["seasons"]
    assert answer["lacks"] == lost
