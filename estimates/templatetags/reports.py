from django import template
from django.utils.safestring import SafeString, mark_safe

from estimates.reports.document import Block, Table
from estimates.reports.html import table_html
from estimates.reports.layout import NO_VALUE, format_number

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
