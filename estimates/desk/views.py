from datetime import timedelta

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.desk.differences import plan_differences
from estimates.desk.forms import PlanForms
from estimates.desk.trials import job
from estimates.models import PlanTrial
from estimates.reports.plan_words import plan_sentence
from surveys.access import season_view
from surveys.ledger import editing
from surveys.models import Season
from surveys.models.season import plan_as_json

TRIALS_KEPT = timedelta(days=30)


@season_view(Ability.ANALYSE)
def edit_plan(request: UserRequest, season: Season, trial_id: int | None = None) -> HttpResponse:
    """With a trial, the form starts from that trial's plan."""
    start = season.plan if trial_id is None else _trial(season, trial_id).plan
    forms = PlanForms(request.POST or None, season, start)
    plan = forms.plan() if request.method == "POST" else None
    if plan is None:
        context = {"season": season, "forms": forms, "sentence": plan_sentence(season.plan)}
        return render(request, "desk/plan.html", context)
    PlanTrial.objects.filter(season=season, retry_at__lt=timezone.now() - TRIALS_KEPT).delete()
    trial = PlanTrial.objects.create(
        season=season, user=request.user, plan_settings=plan_as_json(plan), replaces=plan_as_json(season.plan)
    )
    job.trigger(trial.pk)
    return redirect("trial", season.pk, trial.pk)


@season_view(Ability.ANALYSE)
def show_trial(request: UserRequest, season: Season, trial_id: int) -> HttpResponse:
    trial = _trial(season, trial_id)
    if request.method == "POST":
        with editing(season, request.user) as edit:
            if plan_as_json(season.plan) == trial.replaces:
                edit.set_plan(trial.plan)
                messages.success(request, "The plan is adopted.")
                return redirect(season)
    context = {
        "season": season,
        "trial": trial,
        "stamp": trial.revision,
        "differences": list(plan_differences(season.plan, trial.plan)),
        "overtaken": plan_as_json(season.plan) != trial.replaces,
    }
    return render(request, "desk/trial.html", context)


@season_view(Ability.ANALYSE)
@never_cache
def trial_state(request: UserRequest, season: Season, trial_id: int) -> HttpResponse:
    return JsonResponse({"stamp": str(_trial(season, trial_id).revision)})


def _trial(season: Season, trial_id: int) -> PlanTrial:
    return get_object_or_404(PlanTrial, season=season, pk=trial_id)
