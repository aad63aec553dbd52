"""A season's overview, and the reviews that are made on it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from estimates.bulletin.entries import leading_entries
from estimates.models import Result
from estimates.reports.charts.at_a_glance import report_panels, timing_chart, years_chart
from estimates.reports.headline import Headline
from estimates.reports.years.comparison import among_years, goal_standing
from estimates.views.area_rows import area_rows
from estimates.views.miscounts import miscounts
from estimates.views.readiness import readiness
from estimates.views.results import result_context
from estimates.warning_reviews import ReviewRefused, mark_reviewed, reopen, result_warnings
from surveys.access import season_view
from surveys.entry.held import waiting_count
from surveys.format.columns import NOTES_LENGTH
from surveys.models import Season
from surveys.records.quality import open_warnings
from surveys.setup.checklist import first_steps
from surveys.setup.stored_plan import plan_fault

MOST_CHARTS_OF_COUNTS = 2


class ReviewForm(forms.Form):
    concern = forms.CharField(max_length=32)  # the warning's key, under the name that release 0.2.0 posts
    note = forms.CharField(max_length=NOTES_LENGTH, required=False)


def judged_result(season: Season) -> dict[str, Any]:
    """The result with its warnings and readiness, as the overview and the sign-off both show them."""
    context = result_context(season)
    result: Result | None = context["result"]
    headline = result.whole_headline if result else Headline()
    warnings, waiting = result_warnings(season, result), waiting_count(season)
    fault = plan_fault(season)
    about_records = [] if fault else open_warnings(season)
    wrong_counts = miscounts(about_records)
    return context | {
        "headline": headline,
        "plan_fault": fault,
        "readiness": readiness(headline, warnings, waiting, wrong_counts),
        "miscounts": wrong_counts,
        "unreviewed_warnings": [each for each in warnings if each.is_open],
        "reviewed_warnings": [each for each in warnings if each.review],
        "result_notes": [each for each in warnings if not (each.is_open or each.review)],
        "precision": next(
            (each.notice for each in warnings if each.notice.code.startswith("precision_")), None
        ),
        "waiting_entries": waiting,
        "open_record_warnings": len(about_records) - sum(each.records for each in wrong_counts),
        "among": among_years(headline, season.year, season.species),
        "goal": goal_standing(headline),
        "running": headline.total is not None and not headline.total.is_over,
    }


@season_view(Ability.READ)
def overview(request: UserRequest, season: Season) -> HttpResponse:
    context = judged_result(season)
    result, headline = context["result"], context["headline"]
    panels = report_panels(result.report) if result else []
    rows = area_rows(season, headline, panels)
    # The counts of many areas are the small curves of their table.
    charts = [timing_chart(headline), *(panels if len(panels) <= MOST_CHARTS_OF_COUNTS else ())]
    runs = leading_entries(context["computation"])
    starting = not headline.total and Ability.ADMINISTER in request.abilities
    context |= {
        "newer_total": context["computation"].newer_total if headline.total else None,
        "surveys": set(season.reaches.values_list("method", flat=True)),
        "steps": first_steps(season.program) if starting else [],
        "leading_runs": runs,
        "runs_lead": any(entry.run.goal or entry.run.projection for entry in runs),
        "area_rows": rows if any(row.area.total or row.curve for row in rows) else [],
        "columns": {name for row in rows for name, value in vars(row).items() if value},
        "years_chart": years_chart(headline, season.year),
        "charts": [chart for chart in charts if chart],
        "may_decide": Ability.ANALYSE in request.abilities and not season.is_closed,
    }
    return render(request, "estimates/overview.html", context)


@season_view(Ability.ANALYSE)
@require_POST
def review_warning(request: UserRequest, season: Season) -> HttpResponse:
    form = ReviewForm(request.POST)
    if not form.is_valid():
        messages.error(
            request, f"A review names its warning, and its note has at most {NOTES_LENGTH:,} characters."
        )
    elif "reopen" in request.POST:
        reopen(season, request.user, form.cleaned_data["concern"])
    elif not (note := form.cleaned_data["note"]):
        messages.error(request, "Write a note that says why the estimate can stand.")
    else:
        try:
            mark_reviewed(season, request.user, form.cleaned_data["concern"], note)
        except ReviewRefused as refusal:
            messages.error(request, f"{refusal} Your note was: {note}")
        else:
            return redirect(f"{season.get_absolute_url()}#decisions")
    return redirect(season)
