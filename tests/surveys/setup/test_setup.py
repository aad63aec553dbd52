import pytest

from surveys.format.plan import CountPlan, Plan
from surveys.importing import import_season
from surveys.loading import load_season
from surveys.models import Season, Status, Stream
from surveys.setup.checklist import first_steps
from surveys.setup.starting import plan_for_another_year
from tests.forms import submit, text_of
from tests.seasons import day, example, small_season

NEW = {"name": "Next", "species": "coho", "year": "2027"}


def test_a_season_starts_from_a_streams_reaches(program, cast, signed_in):
    client = signed_in(cast.analyst)
    submit(client, f"/programs/{program.pk}/streams/", {"name": "Bear Creek", "reaches": "1, 2,3a"})
    submit(client, f"/programs/{program.pk}/seasons/new/", NEW | {"streams": Stream.objects.get().pk})
    reaches = Season.objects.get().reaches.values_list("name", "area")
    assert list(reaches) == [("1", "Bear Creek"), ("2", "Bear Creek"), ("3a", "Bear Creek")]


def test_a_copy_keeps_methods_and_reference_data_but_nothing_of_that_years_run(program, cast, signed_in):
    earlier = import_season(example("harrison-1997"), program)
    submit(
        signed_in(cast.analyst), f"/programs/{program.pk}/seasons/new/?copy={earlier.pk}", {"year": "1998"}
    )
    copy, original = load_season(Season.objects.get(year=1998)), example("harrison-1997")
    assert (len(copy.reaches), len(copy.cwt_releases), len(copy.history), len(copy.tagging)) == (9, 6, 13, 0)
    assert (copy.plan.exclude, copy.plan.jacks) == (original.plan.exclude, "with_males")
    assert (copy.plan.sex_error_rates, copy.plan.periods.tagging, copy.info.notes) == (None, {}, "")
    assert Stream.objects.count() == 1


def test_a_taken_name_is_refused_and_the_form_keeps_its_values(season, cast, signed_in):
    url = f"/programs/{season.program_id}/seasons/new/"
    response = submit(signed_in(cast.analyst), url, NEW | {"name": season.name})
    assert "already has a season of that name" in text_of(response)
    assert 'value="coho"' in response.text


def test_renaming_a_reach_keeps_its_records(season, cast, signed_in):
    changes = {"form-0-reach": "1a", "form-1-reach": "2", "form-1-stream": "Side Creek"}
    submit(signed_in(cast.analyst), f"/seasons/{season.pk}/setup/reaches/", changes)
    data = load_season(season)
    assert set(data.tagging["reach"]) == {"1a"}
    assert data.reaches["area"].tolist() == ["Test River", "Side Creek"]


def test_reaches_that_cannot_be_saved_say_why(season, cast, signed_in):
    client, url = signed_in(cast.analyst), f"/seasons/{season.pk}/setup/reaches/"
    rack = {"form-1-reach": "Rack", "form-1-stream": "Test River", "form-1-method": "census"}
    assert "has records" in text_of(submit(client, url, {"form-0-DELETE": "on"}))
    in_one_area = rack | {"form-0-area": "Lower", "form-1-area": "Lower"}
    assert "both census and mark-recapture" in text_of(submit(client, url, in_one_area))
    assert "Two reaches are named" in text_of(submit(client, url, rack | {"form-1-reach": "1"}))
    assert season.reaches.count() == 1


def test_a_reach_that_the_plan_names_cannot_be_renamed(program, cast, signed_in):
    season = import_season(small_season({"strata": {"spatial": {"tagging": [["1"]]}}}), program)
    response = submit(signed_in(cast.analyst), f"/seasons/{season.pk}/setup/reaches/", {"form-0-reach": "x"})
    assert "Change the plan first" in text_of(response)


def test_a_renamed_stream_changes_open_seasons_but_not_approved_ones(season, cast, signed_in):
    approved = import_season(small_season(name="Approved"), season.program)
    Season.objects.filter(pk=approved.pk).update(status=Status.APPROVED)
    url = f"/programs/{season.program_id}/streams/{Stream.objects.get().pk}/"
    submit(signed_in(cast.analyst), url, {"name": "Renamed River"})
    assert [s.reaches.get().stream_name for s in (season, approved)] == ["Renamed River", "Test River"]


def test_details_set_the_dates_and_the_fields_of_the_sheets(season, cast, signed_in):
    changes = {"starts_on": "2026-09-01", "choose_fields": "on", "recovery_fields": ["recoveries.eyes"]}
    submit(signed_in(cast.analyst), f"/seasons/{season.pk}/setup/", changes)
    season.refresh_from_db()
    assert (season.starts_on, season.entry_fields) == (day(1), ["recoveries.eyes"])


@pytest.mark.parametrize(
    ("answer", "tagging", "adopted"),
    [("live", "live", ["recommended"]), ("carcass", "carcass", ["recommended"]), ("nothing", "live", [])],
)
def test_a_new_season_starts_with_the_recommended_estimate_for_what_is_tagged(
    program, cast, signed_in, answer, tagging, adopted
):
    submit(signed_in(cast.analyst), f"/programs/{program.pk}/seasons/new/", NEW | {"tagging": answer})
    plan = Season.objects.get().plan
    assert (plan.tagging, [each.estimator for each in plan.adopt], plan.interval) == (
        tagging,
        adopted,
        "full",
    )


def test_a_copy_keeps_an_areas_factors_but_not_last_years_figures():
    last_year = CountPlan(
        "Creek", "peak", peak_factor=1.8, removed_above=9, stated=450, reason="Ice", nuseds_type=5
    )
    assert plan_for_another_year(Plan(counts=(last_year,))).counts == (
        CountPlan("Creek", "peak", peak_factor=1.8),
    )


def test_a_season_with_no_tagging_leads_to_walks_and_to_their_expansion(program, cast, signed_in):
    client = signed_in(cast.administrator)
    url = submit(client, f"/programs/{program.pk}/seasons/new/", NEW | {"tagging": "nothing"}).url
    assert submit(client, url, {"form-0-reach": "1", "form-0-stream": "Creek"}).status_code == 302
    season = Season.objects.get()
    assert [reach.method for reach in season.reaches.all()] == ["walks"]

    def expanded():
        return next(step.done for step in first_steps(program) if "expand the walks" in step.title)

    assert not expanded()
    Season.objects.update(plan_settings={"counts": [{"area": "Creek", "peak_factor": 1.8}]})
    assert expanded()
