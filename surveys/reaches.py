"""Change the reaches of a season."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from django.utils import timezone
from msgspec.structs import replace

from surveys.format.columns import REACHES
from surveys.format.data import EXTRA
from surveys.format.findings import Finding
from surveys.format.plan import Plan
from surveys.format.plan_places import mixed_methods, unknown_areas, unknown_places
from surveys.format.rules import row_errors
from surveys.ledger import Edit, RecordRefused, complete_values
from surveys.models import RECORD_MODELS, CarcassRecovery, Change, Reach, SeasonReach, Stream

_ALIKE = 0.85  # "Adler Creek" is this like "Alder Creek", and "Bear Creek" is not


def set_reaches(edit: Edit, rows: Sequence[Mapping[str, Any]]) -> None:
    """Make the season's reaches these rows of reaches.csv, in order.

    A row with an `id` changes that reach; streams and reaches that the program lacks are created.
    """
    complete = [complete_values(REACHES, row) for row in rows]
    if errors := [error for row in complete for error in row_errors(REACHES, row)] or _conflicts(complete):
        raise RecordRefused(errors)
    if edit.reaches:
        plan = _with_areas_renamed(edit, rows)
        _keep_what_is_named(edit, plan, complete)
        edit.set_plan(plan)
        _rename_streams(edit, rows)
    existing = {reach.pk: reach for reach in edit.reaches.values()}
    for dropped in existing.keys() - {row.get("id") for row in rows}:
        _remove(edit, existing[dropped])
    # Two reaches may swap names, which would collide half way.
    for row, values in zip(rows, complete, strict=True):
        if row.get("id") in existing and existing[row["id"]].name != values["reach"]:
            SeasonReach.objects.filter(pk=row["id"]).update(name=f"\n{row['id']}")
    for position, (row, values) in enumerate(zip(rows, complete, strict=True)):
        reach = existing.get(row.get("id", 0)) or SeasonReach(
            season=edit.season, extra=row.get(EXTRA) or None
        )
        _save(edit, reach, values, position)
    del edit.reaches


def _conflicts(rows: Sequence[Mapping[str, Any]]) -> list[Finding]:
    names: set[str] = set()
    methods: dict[str, str] = {}
    messages = []
    for row in rows:
        if row["reach"] in names:
            messages.append(f"Two reaches are named “{row['reach']}”.")
        if methods.setdefault(row["area"], row["method"]) != row["method"]:
            messages.append(f"Area “{row['area']}” {mixed_methods(methods[row['area']], row['method'])}.")
        names.add(row["reach"])
    return [Finding("error", "reach_conflict", message) for message in dict.fromkeys(messages)]


def _with_areas_renamed(edit: Edit, rows: Sequence[Mapping[str, Any]]) -> Plan:
    """An area's count settings follow it when all of its reaches take one name that is new."""
    now = {row.get("id"): row["area"] for row in rows}
    becomes: dict[str, set[str]] = {}
    for reach in edit.reaches.values():
        becomes.setdefault(reach.area, set()).update([now[reach.pk]] if reach.pk in now else [])
    renamed = {
        area: min(names) for area, names in becomes.items() if len(names) == 1 and not names & {*becomes}
    }
    if len({*renamed.values()}) < len(renamed):  # areas were merged, and nobody has said whose settings hold
        return edit.season.plan
    counts = (replace(count, area=renamed.get(count.area, count.area)) for count in edit.season.plan.counts)
    return replace(edit.season.plan, counts=tuple(counts))


def _keep_what_is_named(edit: Edit, plan: Plan, rows: Sequence[Mapping[str, Any]]) -> None:
    """The plan and the carcasses refer to reaches, sections and areas by name."""
    names, sections, areas = ({row[column] for row in rows} for column in ("reach", "section", "area"))
    lacking = (*unknown_places(plan, names, sections), *unknown_areas(plan, areas))
    messages = [f"{place} Change the plan first." for place in lacking]
    gone = {reach.area for reach in edit.reaches.values()} - areas
    named = CarcassRecovery.of(edit.season).filter(tagged_in__in=gone).values_list("tagged_in", flat=True)
    messages += [
        f"Carcasses are recorded as tagged in “{area}”, so that area must stay." for area in set(named)
    ]
    if messages:
        raise RecordRefused([Finding("error", "name_in_use", message) for message in messages])


def _remove(edit: Edit, reach: SeasonReach) -> None:
    placed = (model for model in RECORD_MODELS.values() if "reach" in model.file.by_name)
    if any(model.objects.filter(**{"reach": reach}).exists() for model in placed):
        message = f"Reach “{reach.name}” has records, deleted ones included, so it cannot be removed."
        raise RecordRefused([Finding("error", "reach_in_use", message)])
    edit.log(REACHES.name, Change.Action.DELETED, reach.values(), None)
    reach.delete()


def _stream_named(program_id: int, name: str) -> Stream:
    """Return the program's stream of that name in any case, since its populations hold its earlier years."""
    streams = Stream.objects.filter(program=program_id)
    found = streams.filter(name=name).first() or streams.filter(name__iexact=name).first()
    return found or Stream.objects.get_or_create(program_id=program_id, name=name)[0]


def _rename_streams(edit: Edit, rows: Sequence[Mapping[str, Any]]) -> None:
    """Rename a stream that only this season uses, if its reaches correct its spelling. It keeps its years."""
    names = {row.get("id"): row["stream"] for row in rows}
    becomes: dict[int, set[str]] = {}
    for reach in SeasonReach.objects.filter(season=edit.season, pk__in=names).select_related("reach"):
        becomes.setdefault(reach.reach.stream_id, set()).add(names[reach.pk])
    streams = Stream.objects.filter(program=edit.season.program_id)
    for stream_id, (name, *others) in becomes.items():
        uses = SeasonReach.objects.filter(reach__stream=stream_id).exclude(season=edit.season)
        is_respelt = get_close_matches(name, [streams.get(pk=stream_id).name], cutoff=_ALIKE)
        if is_respelt and not (others or streams.filter(name__iexact=name).exists() or uses.exists()):
            streams.filter(pk=stream_id).update(name=name)


def _save(edit: Edit, reach: SeasonReach, values: Mapping[str, Any], position: int) -> None:
    before = reach.values() if reach.pk else None
    if before == values and reach.position == position:
        return
    if before is None or (before["stream"], before["reach"]) != (values["stream"], values["reach"]):
        stream = _stream_named(edit.season.program_id, values["stream"])
        reach.reach, _ = Reach.objects.get_or_create(stream=stream, name=values["reach"])
    if before and before["reach"] != values["reach"]:
        reach.former_names[before["reach"]] = timezone.localdate().isoformat()
    reach.name, reach.stream_name, reach.position = values["reach"], values["stream"], position
    for name in ("area", "section", "method", "description"):
        setattr(reach, name, values[name])
    reach.save()
    edit.log(REACHES.name, Change.Action.CHANGED if before else Change.Action.ADDED, before, values)
