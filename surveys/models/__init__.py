from surveys.format.columns import RECORD_FILES
from surveys.models.changes import Change, ImportBatch
from surveys.models.field import (
    CarcassRecovery,
    IndexCount,
    PassageCount,
    Removal,
    Resurvey,
    TaggedFish,
    TaggingSet,
    Visit,
    Walk,
)
from surveys.models.lab import (
    CwtDecode,
    CwtRelease,
    Fecundity,
    OriginGroup,
    OriginResult,
    ScaleAge,
)
from surveys.models.population import ApprovedYear, Population, PopulationGoal
from surveys.models.record import MODEL_OF_FILE, Record
from surveys.models.season import Reach, Season, SeasonReach, Status, Stream
from surveys.models.years import EarlierAge, EarlierDay, EarlierYear

RECORD_MODELS = {file.name: MODEL_OF_FILE[file.name] for file in RECORD_FILES}

__all__ = [
    "RECORD_MODELS",
    "ApprovedYear",
    "CarcassRecovery",
    "Change",
    "CwtDecode",
    "CwtRelease",
    "EarlierAge",
    "EarlierDay",
    "EarlierYear",
    "Fecundity",
    "ImportBatch",
    "IndexCount",
    "OriginGroup",
    "OriginResult",
    "PassageCount",
    "Population",
    "PopulationGoal",
    "Reach",
    "Record",
    "Removal",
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
