"""Keep the demo's simulated season in mid-run, however long ago it was loaded."""

from datetime import date, timedelta
from typing import Any

import msgspec
from django.db.models import F

from escapement_site.demo.simulated import DAYS_GONE
from surveys.ledger import Edit, editing
from surveys.models import RECORD_MODELS, CwtRelease, EarlierDay, Season


def bring_up_to(today: date, season: Season) -> None:
    """Every date moves by the same number of days, a visitor's too, so the estimate stays as it was."""
    if season.starts_on is None:
        return
    opening = today - timedelta(days=DAYS_GONE)
    shift, years = opening - season.starts_on, opening.year - season.starts_on.year
    name = season.name.replace(str(season.year), str(season.year + years))
    if shift.days <= 0 or season.program.seasons.exclude(pk=season.pk).filter(name=name).exists():
        return
    with editing(season, None) as edit:
        _move_records(edit, shift, years)
        edit.set_plan(_later(season.plan, shift))
        edit.set_info(
            msgspec.structs.replace(_later(season.info, shift), name=name, year=season.year + years)
        )


def _move_records(edit: Edit, shift: timedelta, years: int) -> None:
    """In bulk, under the one line of history that the season's new dates get. Devices fetch them again.

    When each was entered moves too, or the checks would find it dated after its own entry.
    """
    changed = {"revision": F("revision") + 1, "season_revision": edit.revision}
    dated: list[Any] = [model for model in RECORD_MODELS.values() if "date" in model.file.by_name]
    dated.remove(EarlierDay)
    for model in dated:
        records = model.objects.filter(season=edit.season).exclude(date=None)
        # The latest first, so that no day lands on another that has yet to move.
        for day in list(records.values_list("date", flat=True).distinct().order_by("-date")):
            records.filter(date=day).update(date=day + shift, added_at=F("added_at") + shift, **changed)
    # The fence's earlier years move too, or its run would look later each day.
    EarlierDay.objects.filter(season=edit.season).update(date=F("date") + shift, **changed)
    if years:
        CwtRelease.objects.filter(season=edit.season).update(brood_year=F("brood_year") + years, **changed)


def _later(settings: Any, shift: timedelta) -> Any:
    """The same settings, with each date in them moved."""
    match settings:
        case date():
            return settings + shift
        case tuple():
            return tuple(_later(each, shift) for each in settings)
        case dict():
            return {key: _later(each, shift) for key, each in settings.items()}
        case msgspec.Struct():
            return type(settings)(**_later(msgspec.structs.asdict(settings), shift))
    return settings
