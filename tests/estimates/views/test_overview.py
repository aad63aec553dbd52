import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from lxml import html

from estimates.analysis.totals.total import Total
from estimates.analysis.verdict.result import Verdict
from estimates.models import Result, WarningReview, computation_of
from estimates.recompute import recompute
from estimates.reports.document import Chapter, Notice
from estimates.reports.headline import Headline
from estimates.reports.notice_keys import warning_key
from estimates.signoff import take_step
from estimates.views.fixes import fix_link
from estimates.views.readiness import readiness
from estimates.warning_reviews import ResultWarning, result_warnings
from surveys.ledger import editing
from surveys.models import CarcassRecovery, CwtDecode, Season, Status, TaggedFish
from surveys.records.quality import accept, open_warnings
from surveys.writing.storing import save_text
from tests.forms import submit, text_of
from tests.seasons import day, small_season

CODES = "Tag codes with no release record"
RELEASED_KEYS = (
    "total males females jacks sex_unknown tags_applied carcasses marks_recovered "
    "spawning_success_pct effective_females outlook"
)


def unreviewed_warnings(season):
    return [each for each in result_warnings(season, computation_of(season).result) if each.is_open]


def review(client, season, key, note="The hatchery is sending them"):
    return client.post(f"/seasons/{season.pk}/concerns/", {"concern": key, "note": note}, follow=True)


def add(season, model, **values):
    with editing(season, None) as edit:
        edit.add(model, values)
    recompute(season.pk)


def about_codes(season):
    return [each for each in unreviewed_warnings(season) if CODES in each.notice.text]


def test_a_reviewed_concern_stays_quiet_until_its_own_data_changes(with_a_concern, analyst):
    season, url = with_a_concern, with_a_concern.get_absolute_url()
    assert "Use with care" in text_of(analyst.get(url))
    for concern in unreviewed_warnings(season):
        page = review(analyst, season, concern.key)
    assert page.context["readiness"].title == "Reviewed"
    assert "to review" not in text_of(analyst.get("/"))

    add(season, CarcassRecovery, date=day(15), reach="1", sex="male", adipose="clipped", head="H2")
    assert about_codes(season) == []
    add(season, CwtDecode, head="H2", result="decoded", code="654321")
    assert len(about_codes(season)) == 1
    assert "to review" in text_of(analyst.get("/"))


def test_a_review_lapses_with_a_findings_numbers_and_not_with_its_words():
    def key(text, marks):
        return warning_key(
            Notice("warning", text, code="few_marks", subject="Males", numbers={"marks": marks})
        )

    assert key("Few marks.", 4) == key("Too few marks.", 4.0001) != key("Few marks.", 5)


def test_a_review_needs_a_note_and_the_concern_as_it_now_stands(with_a_concern, analyst):
    key = about_codes(with_a_concern)[0].key
    assert "Write a note" in text_of(review(analyst, with_a_concern, key, " "))
    assert "Your note was: Kept" in text_of(review(analyst, with_a_concern, "gone", "Kept"))
    Season.objects.update(status=Status.APPROVED)
    assert "approved and locked" in text_of(review(analyst, with_a_concern, key))
    assert not WarningReview.objects.exists()


def test_a_review_can_be_taken_back(with_a_concern, analyst):
    key = about_codes(with_a_concern)[0].key
    review(analyst, with_a_concern, key)
    analyst.post(f"/seasons/{with_a_concern.pk}/concerns/", {"concern": key, "reopen": ""})
    assert len(about_codes(with_a_concern)) == 1


def test_a_problem_cannot_be_reviewed_away(stored, analyst):
    season = stored()
    add(season, TaggedFish, date=day(1), reach="1", sex="jack", tag="900")
    for concern in result_warnings(season, computation_of(season).result):
        page = review(analyst, season, concern.key)
    assert page.context["readiness"].title == "Not ready to use"


def test_a_concerns_evidence_is_on_the_page_that_it_links_to(with_a_concern, analyst):
    for concern in result_warnings(with_a_concern, computation_of(with_a_concern).result):
        chapter, anchor = concern.evidence
        assert f'id="{anchor}"' in analyst.get(f"/seasons/{with_a_concern.pk}/report/{chapter}/").text


def test_the_manager_sees_the_method_its_reason_the_reviews_and_what_changed(with_a_concern, cast, signed_in):
    season, url = with_a_concern, f"/seasons/{with_a_concern.pk}/sign-off/"
    take_step(season, cast.analyst, "submit")
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)
    take_step(season, cast.manager, "reopen", "A flood was overlooked")
    with editing(season, None) as edit:
        for sex, tags in (("male", range(301, 311)), ("female", range(401, 411))):
            for tag in tags:
                edit.add(TaggedFish, {"date": day(20), "reach": "1", "sex": sex, "tag": str(tag)})
            for tag in tags[:6]:
                edit.add(
                    CarcassRecovery,
                    {"date": day(30), "reach": "1", "sex": sex, "mark": "tag", "tag": str(tag)},
                )
            edit.add(CarcassRecovery, {"date": day(30), "reach": "1", "sex": sex, "count": 40})
        edit.set_plan(
            small_season({"adopt": [{"estimator": "darroch_temporal", "reason": "The flood"}]}).plan
        )
    recompute(season.pk)
    review(signed_in(cast.analyst), season, about_codes(season)[0].key)

    text = text_of(signed_in(cast.manager).get(url))
    assert "The plan adopts Darroch, by period for all fish. The reason that it gives: “The flood”" in text
    assert "The hatchery is sending them — analyst" in text
    assert "What changed since version 1" in text
    assert "Only the draft, with no author's text." in text
    assert "MethodPooled PetersenDarroch" in text


@pytest.mark.parametrize(("days_left", "shown"), [(10, True), (-1, False)])
def test_the_outlook_shows_only_while_the_season_runs(stored, analyst, days_left, shown):
    season = stored(ends_on=timezone.localdate() + timedelta(days_left))
    Result.objects.update(
        headline_values=Result.objects.get().headline_values | {"outlook": "Heading for 600"}
    )
    assert ("Heading for 600" in text_of(analyst.get(season.get_absolute_url()))) == shown


def test_a_result_of_the_first_release_is_compared_with_its_earlier_years(stored, analyst):
    season = stored(
        small_season(history=[{"year": 2025, "total": 2000}, {"year": 2022, "total": 400}]),
        ends_on=day(20) - timedelta(3650),
    )
    result = Result.objects.get()
    whole = result.headline
    Result.objects.update(headline_values={key: result.headline_values[key] for key in RELEASED_KEYS.split()})
    older = Result.objects.get().whole_headline
    assert (older.other_years, older.timing, older.plan) == (whole.other_years, whole.timing, whole.plan)
    assert "The run is 75% below the year before." in text_of(analyst.get(season.get_absolute_url()))
    for page in ("stock/", "sign-off/", "report/bias/", "plan/", "pictures/years.svg"):
        assert analyst.get(f"/seasons/{season.pk}/{page}").status_code == 200


def test_the_verdict_says_why():
    def judged(verdict, *texts):
        headline = Headline(Total(1000, 900, 1100, verdict=verdict))
        concerns = [ResultWarning(Notice("warning", text), None, ("", "")) for text in texts]
        found = readiness(headline, concerns, 0)
        return " ".join([f"{found.title}.", *found.reasons])

    assert judged(Verdict("no_sign")).startswith("No warnings found. The records show nothing wrong")
    assert judged(Verdict("cannot_judge", "few_marks")) == (
        "Use with care. Its bias cannot be judged, because too few marks were recovered."
    )
    assert judged(None, "Only 1.5 marks came back. More follows.", "Another.") == (
        "Use with care. Only 1.5 marks came back. 2 warnings need review."
    )


def test_a_warning_has_a_title_its_effect_in_fish_and_an_action_that_says_what_it_does(stored, analyst):
    season = stored()
    add(season, TaggedFish, date=day(1), reach="1", sex="jack", tag="900")
    add(season, CarcassRecovery, date=day(15), reach="1", sex="jack", mark="tag", tag="900")
    add(season, CarcassRecovery, date=day(15), reach="1", sex="jack", count=8)
    page = html.fromstring(analyst.get(season.get_absolute_url()).text)
    (card,) = page.xpath("//li[.//h3='Too few tags came back']")
    # M = 1, C = 9 and R = 1 give 2 x 10 / 2 jacks, beside the season's 500 adults.
    assert card.xpath(".//*[@class='effect']/text()") == ["Affects 10 of the 510 fish."]
    assert card.xpath(".//button/text()")[0] == "Preview with jacks counted as males"


def test_a_count_too_large_to_believe_leads_the_verdict_until_it_is_accepted(stored, analyst, cast):
    season = stored()
    add(season, CarcassRecovery, date=day(15), reach="1", sex="male", count=54054)
    for page in ("", "sign-off/"):
        response = analyst.get(f"/seasons/{season.pk}/{page}")
        assert response.context["readiness"].title == "Not ready to use"
        assert "54,054" in response.context["readiness"].reasons[0]
        assert "?kind=count_implausible" in response.text
    accept(season, cast.analyst, open_warnings(season))
    assert analyst.get(season.get_absolute_url()).context["readiness"].title != "Not ready to use"


def test_the_manager_is_told_what_is_unfinished_in_the_manuscript(stored, cast, signed_in):
    season = stored()
    with editing(season, cast.analyst) as edit:
        save_text(edit, "# Discussion\n\nThe run was {{no_such_figure}}.", 0)
    text = text_of(signed_in(cast.manager).get(f"/seasons/{season.pk}/sign-off/"))
    assert re.search(r"Version 1 of its text, with \d+ things? to check", text)


def test_an_approval_over_what_is_unsettled_is_acknowledged_and_the_history_says_so(
    with_a_concern, cast, signed_in
):
    season, url = with_a_concern, f"/seasons/{with_a_concern.pk}/sign-off/"
    Season.objects.update(ends_on=timezone.localdate() + timedelta(3))
    take_step(season, cast.analyst, "submit")
    manager = signed_in(cast.manager)
    page = html.fromstring(manager.get(url).text)
    assert page.xpath("//input[@name='knowingly']/@required")
    assert page.xpath("//button[@name='step'][not(@formnovalidate)]/@value") == ["approve"]
    submit(manager, url, {"step": "approve", "text": "Close enough.", "knowingly": "on"})
    assert re.fullmatch(
        r"Close enough.\nAcknowledged: \d warnings? needs? review. The season runs until .* may come.",
        season.review_notes.last().text,
    )


def test_a_script_approves_as_it_did_in_the_first_release(with_a_concern, cast, signed_in):
    season = with_a_concern
    take_step(season, cast.analyst, "submit")
    values = {"step": "approve", "result": computation_of(season).result_id}
    signed_in(cast.manager).post(f"/seasons/{season.pk}/sign-off/", values)
    assert (Season.objects.get().status, season.review_notes.last().text) == (Status.APPROVED, "")


@pytest.mark.parametrize(
    ("stored_plan", "kept"), [({"jacks": "none", "formula": "x"}, {"jacks": "none"}), ([1], {})]
)
def test_a_plan_that_cannot_be_read_is_explained_and_mended(stored, analyst, stored_plan, kept):
    url = stored().get_absolute_url()
    Season.objects.update(plan_settings=stored_plan)
    for page in ("", "plan/", "quality/", "day/"):
        assert "stored plan cannot be read" in text_of(analyst.get(url + page, follow=True))
    assert analyst.get(f"{url}sign-off/").status_code == 200
    assert "can be read again" in text_of(analyst.post(f"{url}plan/try/", {"mend": ""}, follow=True))
    assert Season.objects.get().plan_settings == kept
    assert analyst.get(reverse("changes", args=[Season.objects.get().pk])).status_code == 200


@pytest.mark.parametrize(
    ("code", "address"),
    [
        ("no_peak_factor", "plan/#counts"),
        ("reach_never_walked", "entry/"),
        ("tag_loss_unknown", "plan/#id_assumed_tag_loss_pct"),
        ("curve_misfits", None),
    ],
)
def test_a_fix_leads_to_where_the_remedy_is_carried_out(code, address):
    notice = Notice("warning", "", "A remedy.", code=code, subject="Bear Creek; Elk Creek")
    link = fix_link(ResultWarning(notice, Chapter("escapement", "", ()), ("", "")), Season(pk=1))
    assert (link and link.address.removeprefix("/seasons/1/")) == address
