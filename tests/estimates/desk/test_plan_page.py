from dataclasses import replace
from datetime import date

import pandas as pd
import pytest
from lxml import html

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.season import Analysis
from estimates.desk.remedies import remedies, with_remedy
from estimates.desk.sections import arrange
from estimates.desk.settings_form import SettingsForm, form_values
from estimates.desk.trials import run_trial
from estimates.models import PlanTrial, computation_of
from estimates.recompute import recompute
from estimates.reports.chapters.escapement import escapement_notices
from estimates.reports.document import Notice
from surveys.format.plan import CountPlan, Plan
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.models import TaggedFish
from tests.forms import submit, text_of
from tests.seasons import day, example, make_season, small_season


@pytest.fixture
def analyst(cast, signed_in):
    return signed_in(cast.analyst)


def counted(streams, plan=None):
    reaches = [
        {"reach": name, "stream": name, "area": name, "method": method} for name, method in streams.items()
    ]
    return make_season(plan, reaches=reaches)


def tried(client, season, changes, query=""):
    response = submit(client, f"/seasons/{season.pk}/plan/{query}", changes)
    assert response.status_code == 302, text_of(response)
    return PlanTrial.objects.latest("pk").plan


def test_every_key_of_the_plan_has_a_control_in_some_section():
    form = SettingsForm(initial=form_values(Plan()))
    placed = [field.name for section in arrange(form, set()) for field in section.fields]
    assert sorted(placed) == sorted(form.fields)
    with_forms_of_their_own = {"exclude", "adopt", "counts", "sex_error_rates"}
    assert set(Plan.__struct_fields__) - {name.split("__")[0] for name in placed} == with_forms_of_their_own


def test_what_does_not_apply_is_put_away_unless_it_is_in_use(program, analyst):
    season = import_season(small_season({"index_expansion": 48}), program)
    page = html.fromstring(analyst.get(f"/seasons/{season.pk}/plan/").text)
    unused = set(page.xpath("//details[@id='unused']//@name"))
    assert {"open_population__model", "jacks", "correct_strays", "tag_target_pct"} <= unused
    assert not {"index_expansion", "interval", "correct_sex"} & unused


def test_the_newer_keys_are_set_from_the_page(season, analyst):
    changes = {"stratify_by": ["sex", "size"], "size_classes_mm": "800 mm, 660.5", "interval": "full"}
    plan = tried(analyst, season, changes | {"assumed_drop_back_pct": "10", "type-Test River": "2"})
    assert (plan.size_classes_mm, plan.interval, plan.assumed_drop_back_pct) == ((660.5, 800), "full", 10)
    assert plan.counts == (CountPlan("Test River", nuseds_type=2),)


def test_an_adoption_is_withdrawn_by_choosing_the_usual_method(program, analyst):
    season = import_season(
        small_season({"adopt": [{"estimator": "darroch_temporal", "reason": "Bias"}]}), program
    )
    assert tried(analyst, season, {"adopt-0-estimator": ""}) == Plan()


def test_a_counted_area_has_the_settings_of_its_survey(program, analyst):
    season = import_season(counted({"Creek": "walks", "Fence": "passage"}), program)
    assert tried(analyst, season, {}) == Plan()
    changes = {"counts-0-estimator": "peak", "counts-0-peak_factor": "1.8", "counts-1-removed_above": "120"}
    assert tried(analyst, season, changes).counts == (
        CountPlan("Creek", "peak", peak_factor=1.8),
        CountPlan("Fence", removed_above=120),
    )
    refused = submit(analyst, f"/seasons/{season.pk}/plan/", {"counts-0-stated": "450"})
    assert "For Creek, a stated figure needs a reason" in text_of(refused)


def test_many_areas_are_edited_at_once_and_keep_their_other_settings(program, analyst):
    plan = {"counts": [{"area": "A", "survey_life_days": 9}, {"area": "D", "nuseds_type": 4}]}
    season = import_season(counted(dict.fromkeys("ABCD", "walks"), plan), program)
    changes = {
        "counts-0-shares_factors": "on",
        "counts-0-first_zero": "2026-09-01",
        "counts-3-fish_per_redd": "2",
    }
    assert tried(analyst, season, changes).counts == (
        CountPlan("A", survey_life_days=9, shares_factors=True, first_zero=date(2026, 9, 1)),
        CountPlan("D", fish_per_redd=2, nuseds_type=4),
    )


def test_a_plan_that_loses_an_estimate_is_adopted_only_knowingly(program, analyst):
    season = import_season(small_season({"jacks": "none"}), program)
    with editing(season, None) as edit:
        edit.add(TaggedFish, {"date": day(1), "reach": "1", "sex": "jack", "tag": "900"})
    url = submit(analyst, f"/seasons/{season.pk}/plan/", {"jacks": "separate"}).url
    assert "not known yet" in text_of(analyst.post(url, {"knowingly": "on"}))
    run_trial(PlanTrial.objects.get().pk)
    assert "part of the run has no estimate" in text_of(analyst.post(url))
    season.refresh_from_db()
    assert season.plan.jacks == "none"
    analyst.post(url, {"knowingly": "on"})
    season.refresh_from_db()
    assert season.plan.jacks == "separate"


def test_a_suggested_pooling_is_tried_in_one_step(program, analyst):
    season = import_season(example("birkenhead-1994"), program)
    recompute(season.pk)
    key, _ = next(
        pair for pair in remedies(computation_of(season).result.report).items() if "strata" in pair[1].trial
    )
    assert f'value="{key}"' in analyst.get(f"/seasons/{season.pk}/plan/").text
    analyst.post(f"/seasons/{season.pk}/plan/try/", {"remedy": key})
    plan = PlanTrial.objects.get().plan
    assert plan.strata != season.plan.strata
    assert plan.exclude == season.plan.exclude
    assert "no longer applies" in text_of(
        analyst.post(f"/seasons/{season.pk}/plan/try/", {"remedy": "x"}, follow=True)
    )


def test_a_remedy_merges_into_the_plan():
    plan = small_season({"min_days_out": 5, "open_population": {"model": "constant"}}).plan
    patch = {"min_days_out": None, "open_population": {"occasions": ["2026-09-01"]}}
    patched = with_remedy(plan, Notice("info", "", trial=patch))
    assert (patched.min_days_out, patched.open_population.model) == (0, "constant")
    assert patched.open_population.occasions == (day(1),)


def test_the_recommended_estimate_is_adopted_in_one_step_and_is_then_the_seasons(season, analyst):
    recompute(season.pk)
    offered = computation_of(season).result.headline.recommended
    assert not offered.adopted
    analyst.post(f"/seasons/{season.pk}/plan/try/", {"recommended": "adopt"})
    recompute(season.pk)
    headline = computation_of(season).result.headline
    assert (headline.total.estimate, headline.total.limits) == (offered.total.estimate, offered.total.limits)
    assert headline.recommended.adopted
    season.refresh_from_db()
    assert tried(analyst, season, {}) == season.plan


def test_it_is_tried_first_if_the_plan_has_changed_since_it_was_shown(season, analyst):
    recompute(season.pk)
    with editing(season, None) as edit:
        edit.set_plan(Plan(jacks="none"))
    analyst.post(f"/seasons/{season.pk}/plan/try/", {"recommended": "adopt"})
    season.refresh_from_db()
    assert (season.plan.adopt, PlanTrial.objects.get().plan.jacks) == ((), "none")


@pytest.mark.parametrize(
    ("plan", "jacks"), [({}, 3), ({"adopt": [{"estimator": "darroch_temporal", "reason": "Bias"}]}, 0)]
)
def test_the_remedy_offered_for_a_stratum_with_no_estimate_gives_it_one(plan, jacks):
    data = small_season(plan)
    jack = make_season(recoveries=[{"sex": "jack", "date": day(15)}] * jacks).recoveries
    data = replace(data, recoveries=pd.concat([data.recoveries, jack], ignore_index=True)) if jacks else data
    problem = next(notice for notice in escapement_notices(Analysis(data)) if notice.level == "problem")
    mended = Analysis(replace(data, plan=with_remedy(data.plan, problem))).part(adopted_escapement).total()
    assert not mended.missing
    assert mended.estimate == pytest.approx(500 + 10 * jacks / 3)
