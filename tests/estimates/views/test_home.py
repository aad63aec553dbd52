from django.urls import reverse

from estimates.signoff import take_step
from surveys.ledger import editing
from surveys.models import TaggedFish
from tests.forms import submit, text_of
from tests.seasons import day, make_season, small_season


def tasks(client):
    return [(task.row.name, task.button) for task in client.get("/").context["tasks"]]


def listed(client, query):
    return [row.name for row in client.get(f"/?{query}").context["programs"][0]["rows"]]


def test_each_role_starts_with_its_own_work(with_a_concern, stored, cast, signed_in):
    in_field = stored(make_season(), name="Empty")
    take_step(with_a_concern, cast.analyst, "submit")
    assert tasks(signed_in(cast.crew)) == [(in_field.name, "Enter data")]
    assert tasks(signed_in(cast.analyst)) == [(with_a_concern.name, "Review")]
    assert tasks(signed_in(cast.manager)) == [(with_a_concern.name, "Review and approve")]
    assert listed(signed_in(cast.manager), "state=mine") == [with_a_concern.name]


def test_the_list_is_narrowed_by_words_year_species_and_state(stored, analyst):
    stored(make_season(), name="Bear Creek coho 2025", species="Coho", year=2025)
    stored(make_season(), name="Bear River chum 2026", species="chum")
    assert listed(analyst, "q=BEAR") == ["Bear River chum 2026", "Bear Creek coho 2025"]
    for query in ("q=creek+bear", "year=2025", "species=coho", "year=2025&state=in_season"):
        assert listed(analyst, query) == ["Bear Creek coho 2025"]
    for query in ("state=approved", "year=soon", "q=%00"):
        assert "None of its seasons matches" in text_of(analyst.get(f"/?{query}"))


def test_a_row_has_its_trend_and_links_that_are_the_seasons_routes(stored, analyst):
    season = stored(small_season(history=[{"year": 2025, "total": 1000}, {"year": 1990, "total": 9000}]))
    page = analyst.get("/")
    trend = page.context["programs"][0]["rows"][0].trend
    assert (trend.earlier, trend.latest) == ("M84 28v-28", "M92 28v-14")
    for route in ("season", "stock", "entry", "downloads"):
        assert f'href="{reverse(route, args=[season.pk])}"' in page.text


def test_the_checklist_leads_an_administrator_to_the_first_entry(program, cast, signed_in):
    client = signed_in(cast.administrator)

    def done():
        return [step.done for step in client.get("/").context["programs"][0]["steps"]]

    assert done() == [False, False, True, False]
    new = {"name": "First", "species": "coho"}
    reaches = submit(client, f"/programs/{program.pk}/seasons/new/", new).url
    assert done() == [True, False, True, False]
    submit(client, reaches, {"pasted-reaches": "1, 2", "pasted-stream": "Bear Creek"})
    assert done() == [True, True, True, False]
    with editing(program.seasons.get(), cast.crew) as edit:
        edit.add(TaggedFish, {"date": day(1), "reach": "1", "sex": "male"})
    assert done() == []
