from datetime import timedelta

import msgspec
from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability, User
from estimates.desk.count_forms import TYPES
from estimates.desk.differences import plan_differences
from estimates.desk.forms import PlanForms
from estimates.desk.remedies import other_than_recommended, remedies, with_remedy
from estimates.desk.trials import job
from estimates.models import PlanTrial, computation_of
from estimates.reports.headline import Headline
from surveys.access import season_view
from surveys.format.findings import FormatError
from surveys.format.plan import Plan
from surveys.format.recommended_plan import with_recommended
from surveys.ledger import editing
from surveys.models import Season
from surveys.models.season import plan_as_json
from surveys.setup.stored_plan import mend_plan

TRIALS_KEPT = timedelta(days=30)


@season_view(Ability.ANALYSE)
def edit_plan(request: UserRequest, season: Season, trial_id: int | None = None) -> HttpResponse:
    """With a trial, the form starts from that trial's plan."""
    start = season.plan if trial_id is None else _trial(season, trial_id).plan
    forms = PlanForms(request.POST or None, season, start)
    if plan := forms.plan():
        return _start_trial(season, request.user, plan)
    result = computation_of(season).result
    headline = result.whole_headline if result else Headline()
    suggested = other_than_recommended(result.report) if result else []
    proposed = {area.name: area.proposed_type for area in headline.areas}
    context = {
        "season": season,
        "forms": forms,
        "result": result,
        "headline": headline,
        "remedies": suggested,
        "offers": suggested or (headline.recommended and not headline.recommended.adopted),
        "types": [(field, proposed.get(field.name)) for field in forms.types],
        "type_numbers": TYPES,
        "may_decide": not season.is_locked,
        "for_pickers": {"timing": msgspec.to_builtins(headline.timing), "places": forms.places},
    }
    return render(request, "desk/plan.html", context)


@season_view(Ability.ANALYSE)
@require_POST
def try_plan(request: UserRequest, season: Season) -> HttpResponse:
    """Try the recommended estimate, or a remedy that the report suggests. A mended plan needs no trial."""
    if "mend" in request.POST:
        mend_plan(season, request.user)
        messages.success(request, "The plan can be read again. Check its settings.")
        return redirect("plan", season.pk)
    if "recommended" in request.POST:
        if request.POST["recommended"] == "adopt" and _adopt_recommended(season, request.user):
            messages.success(request, "The recommended estimate is adopted.")
            return redirect(season)
        return _start_trial(season, request.user, with_recommended(season.plan))
    result = computation_of(season).result
    notice = remedies(result.report).get(request.POST.get("remedy", "")) if result else None
    if notice is None:
        messages.error(request, "The results have changed, and that warning no longer applies.")
        return redirect(season)
    try:
        return _start_trial(season, request.user, with_remedy(season.plan, notice))
    except FormatError as error:
        messages.error(request, f"That change cannot be previewed with the plan as it is now: {error}")
        return redirect("plan", season.pk)


def _adopt_recommended(season: Season, user: User) -> bool:
    """Without a trial only if the stored result, made under this very plan, shows that it is complete."""
    with editing(season, user) as edit:
        result = computation_of(season).result
        recommended = result.headline.recommended if result else None
        if (
            not (result and recommended)
            or recommended.total.partial
            or result.plan_settings != season.plan_settings
        ):
            return False
        edit.set_plan(with_recommended(season.plan))
    return True


def _start_trial(season: Season, user: User, plan: Plan) -> HttpResponse:
    PlanTrial.objects.filter(season=season, retry_at__lt=timezone.now() - TRIALS_KEPT).delete()
    trial = PlanTrial.objects.create(
        season=season, user=user, plan_settings=plan_as_json(plan), replaces=plan_as_json(season.plan)
    )
    job.trigger(trial.pk)
    return redirect("trial", season.pk, trial.pk)


@season_view(Ability.ANALYSE)
def show_trial(request: UserRequest, season: Season, trial_id: int) -> HttpResponse:
    trial, errors = _trial(season, trial_id), []
    if request.method == "POST":
        with editing(season, request.user) as edit:
            if trial.report is None:
                errors = ["Its effect is not known yet, so the plan was not adopted."]
            elif trial.loses_an_estimate and "knowingly" not in request.POST:
                errors = ["The plan was not adopted. Tick the box below if you mean to."]
            elif plan_as_json(season.plan) == trial.replaces:
                edit.set_plan(trial.plan)
                messages.success(request, "The plan is adopted.")
                return redirect(season)
    differences = list(plan_differences(season.plan, trial.plan))
    overtaken = plan_as_json(season.plan) != trial.replaces
    context = {
        "season": season,
        "trial": trial,
        "stamp": trial.revision,
        "errors": errors,
        "differences": differences,
        "overtaken": overtaken,
        "adoptable": trial.report and differences and not overtaken and not season.is_locked,
    }
    return render(request, "desk/trial.html", context)


@season_view(Ability.ANALYSE)
@never_cache
def trial_state(request: UserRequest, season: Season, trial_id: int) -> HttpResponse:
    return JsonResponse({"stamp": str(_trial(season, trial_id).revision)})


def _trial(season: Season, trial_id: int) -> PlanTrial:
    return get_object_or_404(PlanTrial, season=season, pk=trial_id)
