from dataclasses import dataclass

from django import template
from django.urls import reverse
from django.utils.text import capfirst

from surveys.models import RECORD_MODELS, Change
from surveys.records import words

register = template.Library()

_OTHER_SUBJECTS = {"reaches": "Reach", "season": "Season details", "series": "Series of years"}


@dataclass(frozen=True)
class ChangeWords:
    subject: str
    summary: str
    address: str
    differences: list[tuple[str, str, str]]


@register.filter
def in_words(change: Change) -> ChangeWords:
    """Needs no query, whatever the change points at."""
    model = RECORD_MODELS.get(change.subject)
    if model and change.record:
        subject = capfirst(words.record_name(model))
        address = reverse("record", args=[change.season_id, change.subject, change.record])
    else:
        subject = (words.FILE_TITLES | _OTHER_SUBJECTS).get(change.subject, capfirst(change.subject))
        address = ""
    differences = [
        (words.column_label(change.subject, name), words.value_words(old), words.value_words(new))
        for name, old, new in change.differences
        if name != "rows"
    ]
    values = change.after or change.before or {}
    summary = (
        f"{values['rows']:,} row{'' if values['rows'] == 1 else 's'}"
        if "rows" in values
        else words.summary(values)
    )
    return ChangeWords(subject, summary, address, differences)
