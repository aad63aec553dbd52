"""Store a whole season that was read from files."""

import msgspec
from django.db import transaction

from escapement_site.accounts.models import Program, User
from surveys.format.columns import REACHES
from surveys.format.data import SeasonData, frame_rows
from surveys.format.findings import FormatError
from surveys.format.plan import Plan, SeasonInfo
from surveys.ledger import editing
from surveys.models import RECORD_MODELS, Change, ImportBatch, Season
from surveys.models.season import info_as_fields, plan_as_json
from surveys.populations.filing import store_settings
from surveys.reaches import set_reaches
from surveys.writing.storing import store_writing

ROWS_AT_ONCE = 200_000


@transaction.atomic
def create_season(program: Program, info: SeasonInfo, plan: Plan, user: User | None) -> Season:
    if program.seasons.filter(name=info.name).exists():
        raise FormatError.because(f"{program} already has a season named “{info.name}”.", code="duplicate")
    season = Season.objects.create(program=program, plan_settings=plan_as_json(plan), **info_as_fields(info))
    with editing(season, user) as edit:
        edit.log("season", Change.Action.ADDED, None, msgspec.to_builtins(info))
    return season


@transaction.atomic
def import_season(data: SeasonData, program: Program, user: User | None = None, source: str = "") -> Season:
    """All or nothing. `source` names the file in the history."""
    season = create_season(program, data.info, data.plan, user)
    with editing(season, user) as edit:
        set_reaches(edit, frame_rows(REACHES, data.reaches))
        batch = ImportBatch.objects.create(season=season, name=(source or data.info.name)[:255], user=user)
        for model in RECORD_MODELS.values():
            frame = data.frame(model.file)
            for start in range(0, len(frame), ROWS_AT_ONCE):
                edit.add_batch(model, frame_rows(model.file, frame.iloc[start : start + ROWS_AT_ONCE]), batch)
        store_settings(edit, data.populations)
        store_writing(edit, data.writing)
    return season
