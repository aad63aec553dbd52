import pytest
from django.core.management import call_command

from estimates.downloads.year_summary import summarise
from surveys.format.write import write_season
from surveys.importing import import_season
from surveys.loading import load_season
from surveys.models import CarcassRecovery, Season
from tests.estimates.populations.creeks import approve, store
from tests.forms import form_values, submit, text_of
from tests.seasons import make_season, small_season
from tests.surveys.entry.entries import new, post


@pytest.fixture
def analyst(cast, signed_in):
    return signed_in(cast.analyst)


def shelve(client, season, shelf):
    client.post(f"/seasons/{season.pk}/archive/", {"shelf": shelf})
    season.refresh_from_db()


def test_an_archived_season_leaves_the_lists_and_comes_back_whole(program, analyst):
    season = store(program, small_season())
    shelve(analyst, season, "deleted")
    assert season.shelf == "archived"  # it has records
    (entry,) = analyst.get("/").context["programs"]
    assert (entry["rows"], entry["shelved"]) == ([], [(season, 0)])
    assert summarise([program], 2026)[0].tables() == []
    shelve(analyst, season, "")
    assert load_season(season).recoveries["count"].sum() == 158
    assert len(analyst.get("/").context["programs"][0]["rows"]) == 1


def test_an_approved_season_cannot_be_archived(program, cast, analyst):
    season = approve(store(program, small_season()), cast)
    shelve(analyst, season, "archived")
    assert season.shelf == ""


def test_an_entry_for_a_deleted_season_is_held_and_can_be_added(program, analyst):
    season = import_season(make_season(), program)
    shelve(analyst, season, "deleted")
    assert analyst.get(season.get_absolute_url()).status_code == 404
    assert analyst.get("/").context["programs"][0]["shelved"] == []
    import_season(make_season(), program)  # its name is free

    post(analyst, season, new())
    assert "1 field entry held" in analyst.get("/").text
    shelve(analyst, season, "")
    analyst.post(f"/seasons/{season.pk}/entry/held/", {"action": "accept-locked"})
    assert CarcassRecovery.of(season).count() == 1


def test_reaches_on_the_stream_of_another_season_of_the_year_ask_first(program, analyst):
    import_season(make_season(name="First"), program)
    second = import_season(make_season(name="Second", reaches=[]), program)
    address = f"/seasons/{second.pk}/setup/reaches/"
    sent = form_values(analyst.get(address)) | {"pasted-reaches": "1", "pasted-stream": "test river"}
    question = analyst.post(address, sent)
    assert "First already covers" in text_of(question)
    assert not second.reaches.exists()
    analyst.post(address, form_values(question) | {"is_second": ""})
    assert second.reaches.get().reach.stream.name == "Test River"


def test_a_copy_for_the_same_year_asks_first_and_one_for_other_fish_takes_only_the_reaches(program, analyst):
    plan = {"counts": [{"area": "Test River", "survey_life_days": 11}]}
    first = import_season(make_season(plan, history=[{"year": 2025, "total": 9}]), program)
    address = f"/programs/{program.pk}/seasons/new/?copy={first.pk}"
    assert "already covers" in text_of(submit(analyst, address, {"name": "Again", "year": 2026}))
    submit(analyst, address, {"name": "Chum", "year": 2026, "species": "chum"})
    chum = load_season(Season.objects.exclude(pk=first.pk).get())
    assert (len(chum.reaches), len(chum.history), chum.plan.counts) == (1, 0, ())


def test_a_stream_keeps_its_years_when_its_spelling_is_corrected(program, analyst):
    season = import_season(make_season(history=[{"year": 2025, "total": 9}]), program)
    submit(analyst, f"/seasons/{season.pk}/setup/reaches/", {"form-0-stream": "Tests River"})
    assert load_season(season).history["total"].tolist() == [9]
    submit(analyst, f"/seasons/{season.pk}/setup/reaches/", {"form-0-stream": "Other River"})
    assert load_season(season).history.empty


def test_an_imported_season_that_doubles_another_says_so(program, tmp_path, capsys):
    import_season(make_season(name="First"), program)
    write_season(make_season(name="Second"), tmp_path)
    call_command("import", tmp_path)
    assert "“First” covers the same fish in 2026" in capsys.readouterr().err
