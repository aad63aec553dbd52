from django import template
from django.utils.safestring import SafeString, mark_safe

from estimates.manuscript.comments import Thread
from estimates.reports.manuscript.formulas import Node
from estimates.reports.manuscript.html import formula_html, spans_html
from estimates.reports.manuscript.model import Prose, Spans

register = template.Library()


@register.filter
def spans(runs: Spans) -> SafeString:
    return mark_safe(spans_html(runs))


@register.filter
def formula(node: Node) -> SafeString:
    return mark_safe(formula_html(node))


@register.filter
def kind_of(part: object) -> str:
    return type(part).__name__.lower()


@register.filter
def address_in(key: str, addresses: dict[str, str]) -> str:
    return addresses[key]


@register.filter
def thread_in(paragraph: Prose, threads: dict[int, Thread]) -> Thread:
    return threads[id(paragraph)]
