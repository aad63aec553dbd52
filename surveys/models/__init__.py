from surveys.format.columns import RECORD_FILES
from surveys.models.changes import Change, ImportBatch
from surveys.models.field import (
    CarcassRecovery,
    IndexCount,
    PassageCount,
    Resurvey,
    TaggedFish,
    TaggingSet,
    Visit,
    Walk,
)
from surveys.models.lab import (
    CwtDecode,
    CwtRelease,
    EarlierYear,
    Fecundity,
    OriginGroup,
    OriginResult,
    ScaleAge,
)
from surveys.models.record import MODEL_OF_FILE, Record
from surveys.models.season import Reach, Season, SeasonReach, Status, Stream

RECORD_MODELS = {file.name: MODEL_OF_FILE[file.name] for file in RECORD_FILES}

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
    "OriginGroup",
    "OriginResult",
    "PassageCount",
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
    "Walk",
]
