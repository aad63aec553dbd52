from surveys.models.changes import Change, ImportBatch
from surveys.models.field import CarcassRecovery, IndexCount, Resurvey, TaggedFish, TaggingSet, Visit
from surveys.models.lab import CwtDecode, CwtRelease, EarlierYear, Fecundity, ScaleAge
from surveys.models.record import Record
from surveys.models.season import Reach, Season, SeasonReach, Status, Stream

RECORD_MODELS: dict[str, type[Record]] = {
    model.file.name: model
    for model in (
        Visit,
        TaggingSet,
        TaggedFish,
        CarcassRecovery,
        Resurvey,
        ScaleAge,
        CwtDecode,
        CwtRelease,
        Fecundity,
        IndexCount,
        EarlierYear,
    )
}

__all__ = [
    "RECORD_MODELS",
    "CarcassRecovery",
    "Change",
    "CwtDecode",
    "CwtRelease",
    "EarlierYear",
    "Fecundity",
    "ImportBatch",
    "IndexCount",
    "Reach",
    "Record",
    "Resurvey",
    "ScaleAge",
    "Season",
    "SeasonReach",
    "Status",
    "Stream",
    "TaggedFish",
    "TaggingSet",
    "Visit",
]
