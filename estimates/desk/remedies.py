"""Changes to the plan that a report suggests, and that can be tried in one step."""

from typing import Any

from estimates.reports.document import Notice, Report
from estimates.reports.notice_keys import remedy_key
from surveys.format.plan import Plan
from surveys.format.recommended_plan import RECOMMENDED
from surveys.format.season_toml import convert_settings
from surveys.models.season import plan_as_json


def remedies(report: Report) -> dict[str, Notice]:
    """By their keys, with the first notice that suggests each."""
    found: dict[str, Notice] = {}
    for block in report.blocks():
        if isinstance(block, Notice) and block.trial:
            found.setdefault(remedy_key(block), block)
    return found


def other_than_recommended(report: Report) -> list[Notice]:
    """The recommended estimate is offered in a place of its own."""
    return [notice for notice in remedies(report).values() if not _adopts_recommended(notice)]


def _adopts_recommended(notice: Notice) -> bool:
    return any(adoption["estimator"] == RECOMMENDED for adoption in notice.trial.get("adopt") or ())


def with_remedy(plan: Plan, notice: Notice) -> Plan:
    """Raises FormatError if the two do not make a plan."""
    return convert_settings(_merged(plan_as_json(plan), notice.trial), Plan)


def _merged(settings: Any, patch: Any) -> Any:
    """A JSON merge patch (RFC 7396): tables merge, None removes a key, and anything else replaces."""
    if not isinstance(patch, dict):
        return patch
    merged = dict(settings) if isinstance(settings, dict) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = _merged(merged.get(key), value)
    return merged
