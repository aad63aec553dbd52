from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from msgspec.structs import replace

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.calibration.pairs import Pair, calibration_of, calibration_warning, pairs_in
from estimates.desk.trials import job
from estimates.models import Computation, PlanTrial
from estimates.stats.expansion_factor import Calibration
from surveys.access import season_view
from surveys.format.plan import CountPlan, Plan
from surveys.models import Season, Walk
from surveys.models.season import plan_as_json


@season_view(Ability.ANALYSE)
def calibration(request: UserRequest, season: Season) -> HttpResponse:
    """Nothing changes here: the factor goes into a trial plan, which the analyst then adopts."""
    sent, pairs = request.POST or request.GET, _pairs(season)
    usual = [key for key, pair in pairs.items() if not pair.why_left_out]
    chosen = [key for key in pairs if key in (sent.getlist("pair") if "chosen" in sent else usual)]
    result = calibration_of([pairs[key] for key in chosen]) if chosen else None
    areas = list(dict.fromkeys(season.reaches.filter(method="walks").values_list("area", flat=True)))
    wanted = [area for area in areas if area in request.POST.getlist("area")]
    if result and result.factor and wanted:
        plan = plan_as_json(_with_factor(season.plan, wanted, result))
        trial = PlanTrial.objects.create(
            season=season, user=request.user, plan_settings=plan, replaces=plan_as_json(season.plan)
        )
        job.trigger(trial.pk)
        return redirect("trial", season.pk, trial.pk)
    by_peak = {count.area for count in season.plan.counts if count.estimator == "peak"}
    context = {
        "season": season,
        "pairs": [(key, pair, key in chosen) for key, pair in pairs.items()],
        "chosen": chosen,
        "result": result,
        "calibration_warning": calibration_warning(result) if result else "",
        "areas": [(area, area in by_peak) for area in areas],
        "lacks_area": request.method == "POST",
    }
    return render(request, "calibration/calibration.html", context)


def _pairs(season: Season) -> dict[str, Pair]:
    """Of the program's seasons of this species, by a key that a form can send back."""
    return {
        f"{state.season_id}:{pair.area}": pair
        for state in _walked_beside_another_survey(season)
        if state.result
        for pair in pairs_in(state.season.name, state.result.figures)
    }


def _walked_beside_another_survey(season: Season) -> QuerySet[Computation]:
    alike = Season.objects.filter(program=season.program_id, species__iexact=season.species)
    walked = Walk.objects.filter(season__in=alike, deleted=False).exclude(reach__method="walks")
    states = Computation.objects.filter(season__in=walked.values("season")).select_related("season", "result")
    return states.defer("result__packed_report").order_by("-season__year", "season__name")


def _with_factor(plan: Plan, areas: list[str], result: Calibration) -> Plan:
    """An area keeps the estimator that it has; the peak count then stands beside it."""
    counts = {count.area: count for count in plan.counts}
    factor, sd = round(result.factor, 3), None if result.sd is None else round(result.sd, 3)
    for area in areas:
        counts[area] = replace(counts.get(area, CountPlan(area)), peak_factor=factor, peak_factor_sd=sd)
    return replace(plan, counts=tuple(counts.values()))
