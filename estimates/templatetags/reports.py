from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from estimates.analysis.totals.total import Total
from estimates.reports.document import Block, Table
from estimates.reports.html import table_html
from estimates.reports.layout import NO_VALUE, format_number
from estimates.reports.notice_keys import remedy_key, topic_key
from estimates.reports.totals.words import comparison_words, long_form, marks, qualifications, short_form
from estimates.reports.warning_titles import preview_words, warning_title
from estimates.views.fixes import fix_link
from estimates.views.sketches import spans

register = template.Library()


@register.simple_tag
def manuscript_table(table: Table, link_base: str = "") -> SafeString:
    return mark_safe(table_html(table, link_base))


@register.filter
def block_kind(block: Block) -> str:
    return type(block).__name__.lower()


@register.filter
def number(value: float | str | None, decimals: int = 0) -> str:
    return format_number(value, decimals) if isinstance(value, int | float) else NO_VALUE


@register.filter
def change(change_pct: float | None) -> str:
    """ "−84%" or "+12%"."""
    if change_pct is None:
        return NO_VALUE
    return f"{'+' if change_pct >= 0.5 else ''}{format_number(change_pct)}%"


@register.filter
def fish_apart(recommended: Total, planned: Total | None) -> str:
    """In fish, since a percentage would depend on which of the two is taken as right."""
    if planned is None:
        return "This plan gives no estimate."
    gap = round(recommended.estimate) - round(planned.estimate)
    if not gap:
        return "That is the same."
    return f"That is {abs(gap):,} {'more' if gap > 0 else 'fewer'}."


@register.inclusion_tag("estimates/spans.html")
def limits_side_by_side(name: str, total: Total, other_name: str, other: Total) -> dict[str, Any]:
    return {"rows": zip((name, other_name), spans(total, other), strict=True)}


@register.filter
def marks_beyond(part: Total, whole: Total) -> tuple[str, ...]:
    return marks(part, beside=whole)


register.filter(short_form)
register.filter(marks)
register.filter(long_form)
register.filter(qualifications)
register.filter(fix_link)
register.filter(comparison_words)
register.filter(preview_words)
register.filter(warning_title)
register.filter(remedy_key)
register.filter(topic_key)
