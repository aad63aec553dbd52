import pytest

from estimates.desk.trials import run_trial
from estimates.models import PlanTrial
from surveys.format.plan import Adoption, Exclusion, Plan
from surveys.importing import create_season
from surveys.ledger import editing
from surveys.reaches import set_reaches
from tests.forms import submit, text_of
from tests.seasons import EXAMPLES, example


@pytest.fixture
def analyst(cast, signed_in):
    return signed_in(cast.analyst)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_untouched_form_gives_back_the_same_plan(program, analyst, name):
    data = example(name)
    season = create_season(program, data.info, data.plan, None)
    with editing(season, None) as edit:
        set_reaches(edit, data.reaches.to_dict("records"))
    submit(analyst, f"/seasons/{season.pk}/plan/", {})
    assert PlanTrial.objects.get().plan == data.plan


def test_a_trial_shows_its_effect_and_changes_nothing_until_adopted(season, analyst):
    url = submit(analyst, f"/seasons/{season.pk}/plan/", {"stratify_by": None}).url
    assert "Computing the effect" in text_of(analyst.get(url))
    run_trial(PlanTrial.objects.get().pk)

    page = analyst.get(url)
    total = page.context["trial"].report.tables()[0].rows[-1].cells
    assert (total[1].value, total[4].value) == (500, pytest.approx(49 * 159 / 15))
    season.refresh_from_db()
    assert season.plan == Plan()

    analyst.post(url)
    season.refresh_from_db()
    assert season.plan == Plan(stratify_by=())


def test_rules_are_added_with_their_reasons(season, analyst):
    changes = {"exclude-0-condition": "ventilated", "exclude-0-reason": "Stress"}
    changes |= {"adopt-0-estimator": "darroch_temporal", "adopt-0-sex": "female", "adopt-0-reason": "Bias"}
    submit(analyst, f"/seasons/{season.pk}/plan/", changes)
    plan = PlanTrial.objects.get().plan
    assert plan.exclude == (Exclusion(condition="ventilated", reason="Stress"),)
    assert plan.adopt == (Adoption("darroch_temporal", "Bias", "female"),)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"strata__temporal__tagging": "7/9/2026"}, "is not a date"),
        ({"periods__tagging": "2026-09-07"}, "a name of its own"),
        ({"females_as_males": "0.1"}, "Give both shares"),
        ({"strata__spatial__tagging": "1, 7"}, "no such reach"),
        ({"strata__temporal__row_groups": "1, 1"}, "one number for each"),
        ({"exclude-0-reason": "Why"}, "Say which fish"),
        ({"adopt-0-estimator": "darroch_temporal"}, "Say why this method"),
    ],
)
def test_a_bad_plan_says_why(season, analyst, changes, message):
    assert message in text_of(submit(analyst, f"/seasons/{season.pk}/plan/", changes))
    assert not PlanTrial.objects.exists()


def test_a_trial_never_overwrites_a_plan_adopted_after_it(season, analyst):
    url = submit(analyst, f"/seasons/{season.pk}/plan/", {"formula": "seber"}).url
    with editing(season, None) as edit:
        edit.set_plan(Plan(jacks="none"))
    assert "has changed since this preview" in text_of(analyst.post(url))
    season.refresh_from_db()
    assert season.plan == Plan(jacks="none")


def test_another_programs_trial_cannot_be_reached_through_ones_own_season(season, cast, signed_in):
    trial = PlanTrial.objects.create(season=season, user=cast.analyst, plan_settings={}, replaces={})
    own = create_season(cast.outsider.memberships.get().program, season.info, Plan(), None)
    client = signed_in(cast.outsider)
    for page in ("", "edit/", "state/"):
        assert client.get(f"/seasons/{own.pk}/plan/{trial.pk}/{page}").status_code == 404
