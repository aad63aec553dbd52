"""The decisions that come back from the page. What a person left as it was shown stays a proposal."""

from typing import Any, get_args

from django.http import QueryDict
from msgspec.structs import replace

from surveys.format.reading.recipe import BLANK, OTHERS, Filter, FilterMode, Recipe
from surveys.imports.models import Decisions
from surveys.imports.page import Control, FilterControl, Page


def decisions_from(posted: QueryDict, page: Page, before: Decisions) -> Decisions:
    """Return the earlier decisions with the form's. Only another sheet starts afresh."""
    form = _Form(posted)
    if page.sheet and form.changes(page.sheet):
        return Decisions(form.answer(page.sheet))
    recipe = before.choices.updated(Recipe())
    decisions = replace(before, sheet=page.sheet_name, choices=recipe, corrections=dict(before.corrections))
    for control in page.controls:
        typed = form.text(f"correct:{control.name}", control.correction or "").strip()
        if form.changes(control) or typed != (control.correction or ""):
            _take(decisions, control, form.answer(control) if form.changes(control) else typed)
    for control in page.open_columns if "divisions" in posted else ():
        recipe.columns.setdefault(control.label, "")
    for group in page.divisions:
        # To change one value of a column is to have looked at them all.
        if "divisions" in posted or any(map(form.changes, group.controls)):
            answered = {
                control.label: form.answer(control) for control in group.controls if form.answer(control)
            }
            recipe.meanings.setdefault(group.label, {}).update(answered)
    _take_filters(form, page, recipe.filters)
    if "kind" in posted:  # only in a whole form does a box that is not sent mean one that is not ticked
        decisions.every_year = "every_year" in posted
        if page.lab_parts:
            decisions.parts = tuple(name for name, *_ in page.lab_parts if name in posted.getlist("parts"))
    return decisions


def _take(decisions: Decisions, control: Control, answer: Any) -> None:
    recipe = decisions.choices
    role, _, subject = control.name.partition(":")
    if role == "kind":
        decisions.kind, _, recipe.row_is = answer.partition(":")
    elif role == "which":
        recipe.columns[answer] = subject
    elif role == "column":
        recipe.columns[subject] = answer
        if recipe.count_column == subject:
            recipe.count_column = ""
    elif role in ("value", "others"):
        text = control.label if role == "value" else OTHERS
        recipe.values.setdefault(subject.partition(":")[0], {})[text] = answer
    elif subject:
        (recipe.constants if role == "constant" else decisions.corrections)[subject] = answer
    else:
        setattr(decisions if hasattr(decisions, role) else recipe, role, answer)


class _Form:
    def __init__(self, posted: QueryDict) -> None:
        self.lists = {
            _cleaned(name): [_cleaned(str(text)) for text in texts] for name, texts in posted.lists()
        }

    def text(self, name: str, shown: str) -> str:
        return self.lists.get(_cleaned(name), [shown])[-1]

    def answer(self, control: Control) -> str:
        text = self.text(control.name, control.value)
        if control.options is None:
            return text.strip()
        return text if text in dict(control.options) else control.value

    def changes(self, control: Control) -> bool:
        return self.answer(control) != control.value


def _cleaned(text: str) -> str:
    """A browser sends a line break in a name or a value as CR LF."""
    return text.replace("\x00", "").replace("\r\n", "\n")


def _take_filters(form: _Form, page: Page, filters: dict[str, Filter]) -> None:
    for control in page.filters:
        if f"filter:{_cleaned(control.title)}" in form.lists and (rule := _changed_filter(form, control)):
            filters[control.title] = rule
    if (title := form.text("add_filter", "")) in page.more_filters:
        filters[title] = Filter()


def _changed_filter(form: _Form, control: FilterControl) -> Filter | None:
    title, shown = control.title, control.rule
    mode: Any = form.text(f"filter:{title}", shown.mode)
    low, high = form.text(f"from:{title}", shown.low).strip(), form.text(f"to:{title}", shown.high).strip()
    before = shown.values
    values = tuple(filter(None, map(str.strip, form.text(f"typed:{title}", "").splitlines())))
    if control.boxes:
        sent = form.lists.get(f"keep:{_cleaned(title)}", ())
        before = tuple(text for text, _, is_ticked in control.boxes if is_ticked)
        values = tuple(text for text, *_ in control.boxes if _cleaned(text or BLANK) in sent)
    # Ticking a value, or typing an end, is enough to say what is meant.
    if mode != shown.mode:
        return Filter(mode, values, low, high) if mode in get_args(FilterMode) else None
    if (low, high) != (shown.low, shown.high):
        return Filter("range", values, low, high)
    if set(values) - {""} != set(before) - {""} or (control.boxes and values != before):
        return Filter("except" if mode == "except" else "only", values)
    return None
