"""The stored rows that the checks need to see."""

import numpy as np
import pandas as pd
from django.db.models import Min, Q, Sum
from django.utils import timezone

from surveys.checks.dates import season_span
from surveys.checks.repeated_rows import PASTED_AGAIN
from surveys.checks.subject import ENTERED_ON, STANDS_FOR
from surveys.format.columns import CLIPPED, FISH_LABELS, LENGTH_NAMES
from surveys.format.data import EXTRA, frame_from_columns
from surveys.models import CarcassRecovery, Record, Season


def frame_to_check(season: Season, model: type[Record]) -> pd.DataFrame:
    """A file's frame, with each row's `uuid`.

    Nearly all of a large season is plain single carcasses, so each sheet's first stands for the rest.
    """
    records, stands_for = model.of(season), {}
    if model is CarcassRecovery:
        plain = _plain_carcass(season)
        sheets = (
            CarcassRecovery.of(season).filter(plain).values("date", "reach", "crew").annotate(first=Min("pk"))
        )
        stands_for = dict(sheets.annotate(fish=Sum("count")).values_list("first", "fish"))
        records = records.filter(~plain | Q(pk__in=list(stands_for)))
    names = [*model.file.by_name, "pk", "uuid", "added_at"]
    if season.info.fields_of(model.file.name):
        names.append(EXTRA)
    rows = records.order_by("pk").values_list(*("reach__name" if name == "reach" else name for name in names))
    columns = dict.fromkeys(names, ()) | dict(zip(names, zip(*rows, strict=True), strict=False))
    frame = frame_from_columns(model.file, columns, columns["pk"])
    days = {moment: timezone.localdate(moment) for moment in set(columns["added_at"])}
    frame[ENTERED_ON] = np.array([days[moment] for moment in columns["added_at"]], dtype="datetime64[s]")
    frame["uuid"] = np.array(columns["uuid"], dtype=object)
    if stands_for:
        frame[STANDS_FOR] = [stands_for.get(pk, count) for pk, count in frame["count"].items()]
    return frame


def _plain_carcass(season: Season) -> Q:
    blank = dict.fromkeys(FISH_LABELS, "") | dict.fromkeys(LENGTH_NAMES)
    is_doubtful = Q(adipose__in=CLIPPED) | Q(notes__endswith=PASTED_AGAIN)
    return Q(count__lte=1, date__range=season_span(season.info), **blank) & ~is_doubtful
