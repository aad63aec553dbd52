"""A season's description and its plan: every choice that an analyst makes."""

from datetime import date
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from surveys.format.columns import FIRST_YEAR, LABEL_LENGTH, LAST_YEAR
from surveys.format.own_fields import OwnField
from surveys.format.rules import age_problem

NAME_LENGTH = 200

Share = Annotated[float, Meta(ge=0, le=1)]
Factor = Annotated[float, Meta(gt=0, le=1e6)]
Amount = Annotated[float, Meta(ge=0, le=1e9)]
StatedPct = Annotated[float, Meta(ge=0, lt=100)]
Dates = tuple[date, ...]
Device = Literal["fence", "tower", "sonar", "sonar_aris", "sonar_didson", "video", "resistivity"]
# These names belong to the released format, so the reader knows them by itself. A new method needs no line
# here: the registry of methods admits it.
NAMED_ESTIMATORS = (
    "recommended",
    "schaefer_temporal",
    "schaefer_spatial",
    "darroch_temporal",
    "darroch_spatial",
    "open_population",
    "size_classes",
    "length",
    "double_tag",
)
ESTIMATORS = set(NAMED_ESTIMATORS)  # all that a plan may adopt


def admit_estimator(name: str) -> None:
    ESTIMATORS.add(name)


def _require_rising(starts: Dates) -> None:
    if list(starts) != sorted(set(starts)):
        raise ValueError("start dates must be in order, with none repeated")


def _require_group_per_row(row_groups: tuple[int, ...], rows: int) -> None:
    if row_groups and len(row_groups) != rows:
        raise ValueError(f"row_groups needs one number for each of the {rows} tagging strata")


class _Settings(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A misspelt key would silently change an estimate, so unknown keys are refused."""


class SeasonInfo(_Settings, frozen=True):
    name: Annotated[str, Meta(min_length=1, max_length=NAME_LENGTH)]
    species: Annotated[str, Meta(min_length=1, max_length=LABEL_LENGTH)]
    year: Annotated[int, Meta(ge=FIRST_YEAR, le=LAST_YEAR)]
    stock: Annotated[str, Meta(max_length=LABEL_LENGTH)] = ""
    source: str = ""
    notes: str = ""
    starts_on: date | None = None
    ends_on: date | None = None
    entry_fields: tuple[str, ...] | None = None  # "recoveries.eyes"; None leaves the choice to the sheets
    own_fields: tuple[OwnField, ...] = ()
    fish_per_card: Annotated[int, Meta(ge=1, le=99)] | None = None  # of scales
    printed_ages: Literal["gilbert_rich", "european"] = "gilbert_rich"  # in reports: 5.2, or 1.3

    def __post_init__(self) -> None:
        if self.starts_on and self.ends_on and self.ends_on < self.starts_on:
            raise ValueError("ends_on is before starts_on")
        if len({(own.file, own.name.casefold()) for own in self.own_fields}) < len(self.own_fields):
            raise ValueError("one sheet has two fields named alike")

    def fields_of(self, file_name: str) -> list[OwnField]:
        return [own for own in self.own_fields if own.file == file_name]


class Exclusion(_Settings, frozen=True):
    """Tagged fish that match every key given leave M, C and R."""

    min_recaptures: Annotated[int, Meta(ge=1, le=1000)] | None = None
    condition: Literal["vigorous", "sluggish", "ventilated"] | None = None
    sex: Literal["male", "female", "jack", "unknown"] | None = None
    reason: str = ""

    def __post_init__(self) -> None:
        if self.min_recaptures is None and self.condition is None and self.sex is None:
            raise ValueError("an exclusion needs min_recaptures, condition or sex")


class Adoption(_Settings, frozen=True):
    """Another estimator takes the pooled Petersen's place, for one sex or for all."""

    estimator: str
    reason: Annotated[str, Meta(min_length=1)]
    sex: Literal["male", "female", "jack"] | None = None

    def __post_init__(self) -> None:
        if self.estimator not in ESTIMATORS:
            raise ValueError(f"estimator is {self.estimator!r}, not one of {', '.join(sorted(ESTIMATORS))}")


class Periods(_Settings, frozen=True):
    """Named sets of start dates for the bias tests."""

    tagging: dict[str, Dates] = field(default_factory=dict)
    recovery: dict[str, Dates] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for starts in (*self.tagging.values(), *self.recovery.values()):
            _require_rising(starts)


class TemporalStrata(_Settings, frozen=True):
    tagging: Dates = ()
    recovery: Dates = ()
    row_groups: tuple[int, ...] = ()  # logical pooling: rows with one number share a tagging rate

    def __post_init__(self) -> None:
        _require_rising(self.tagging)
        _require_rising(self.recovery)
        _require_group_per_row(self.row_groups, len(self.tagging))


class SpatialStrata(_Settings, frozen=True):
    tagging: tuple[tuple[str, ...], ...] = ()  # groups of reaches
    recovery: tuple[tuple[str, ...], ...] = ()  # groups of sections
    row_groups: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        _require_group_per_row(self.row_groups, len(self.tagging))
        for groups in (self.tagging, self.recovery):
            names = [name for group in groups for name in group]
            if len(names) != len(set(names)):
                raise ValueError("a reach or section is in more than one group")


class Strata(_Settings, frozen=True):
    temporal: TemporalStrata = TemporalStrata()
    spatial: SpatialStrata = SpatialStrata()


class OpenPopulation(_Settings, frozen=True):
    occasions: Dates = ()  # start dates; chosen from the survey days when empty
    model: Literal["best", "constant", "capture_varies", "survival_varies", "both_vary"] = "best"
    # A carcass is also among the unmarked recoveries of the day on which it is tagged.
    recoveries_include_tagged: bool = True

    def __post_init__(self) -> None:
        _require_rising(self.occasions)


class CountPlan(_Settings, frozen=True):
    """How the walks or the passage counts of one area become its escapement."""

    area: Annotated[str, Meta(min_length=1, max_length=LABEL_LENGTH)]
    estimator: Literal["trapezoid", "gaussian", "peak", "redds"] | None = None
    survey_life_days: Annotated[float, Meta(gt=0, le=366)] | None = None
    survey_life_se: Amount | None = None
    observer_efficiency: Annotated[float, Meta(gt=0, le=10)] | None = None
    observer_efficiency_se: Amount | None = None
    peak_factor: Factor | None = None
    peak_factor_sd: Amount | None = None
    fish_per_redd: Factor | None = None
    fish_per_redd_se: Amount | None = None
    device: Device | None = None  # what counts the passing fish
    # Areas that say so, and that state the same value of a factor, have that factor's error in common.
    shares_factors: bool = False
    first_zero: date | None = None  # the analyst takes there to have been no live fish on these dates
    last_zero: date | None = None
    removed_above: Amount = 0
    stated: Amount | None = None
    reason: str = ""
    nuseds_type: Annotated[int, Meta(ge=1, le=6)] | None = None  # as the analyst confirmed it

    def __post_init__(self) -> None:
        if self.stated is not None and not self.reason.strip():
            raise ValueError("a stated figure needs a reason")
        if (self.observer_efficiency or 0) > 1 and self.estimator != "redds":
            raise ValueError("observer_efficiency is from 0 to 1; only for redds may it exceed 1")
        if self.first_zero and self.last_zero and self.last_zero <= self.first_zero:
            raise ValueError("last_zero must be after first_zero")

    @property
    def estimator_in_use(self) -> str:
        """For walks: the estimator that is named, or else the first for which the plan has the number."""
        if self.estimator:
            return self.estimator
        if self.peak_factor and not self.survey_life_days:
            return "peak"
        if self.fish_per_redd and not self.survey_life_days:
            return "redds"
        return "trapezoid"


class Plan(_Settings, frozen=True):
    tagging: Literal["live", "carcass"] = "live"
    stratify_by: tuple[Literal["sex", "area", "size"], ...] = ("sex",)
    size_classes_mm: tuple[Factor, ...] = ()  # each class starts at its bound
    formula: Literal["ricker", "seber"] = "ricker"
    interval: Literal["normal", "poisson", "full"] = "normal"
    correct_sex: bool = True
    correct_missed_tags: bool = True
    correct_strays: bool = True
    round_counts: bool = False
    jacks: Literal["separate", "with_males", "none"] = "separate"
    composition: Literal["by_area", "pooled"] = "by_area"
    escapement_by_age: bool = True
    clip_sample: Literal["recovery", "weighted"] = "recovery"
    min_days_out: Annotated[int, Meta(ge=0, le=366)] = 0
    sex_error_rates: tuple[Share, Share] | None = None
    jack_expansion: Factor | None = None
    jack_ages: tuple[str, ...] = ()
    index_expansion: Factor | None = None
    tag_target_pct: Annotated[float, Meta(gt=0, le=100)] | None = None
    target_cv_pct: Annotated[float, Meta(gt=0, le=100)] = 15
    unsexed_carcasses: Literal["auto", "share", "leave_out"] = "auto"
    assumed_tag_loss_pct: StatedPct = 0
    assumed_tag_loss_se_pct: StatedPct = 0
    assumed_drop_back_pct: StatedPct = 0
    assumed_drop_back_se_pct: StatedPct = 0
    exclude: tuple[Exclusion, ...] = ()
    adopt: tuple[Adoption, ...] = ()
    periods: Periods = field(default_factory=Periods)
    strata: Strata = Strata()
    open_population: OpenPopulation = OpenPopulation()
    counts: tuple[CountPlan, ...] = ()
    natural_broodstock_share: Share | None = None

    def __post_init__(self) -> None:
        for age in self.jack_ages:
            if problem := age_problem(age):
                raise ValueError(f"in jack_ages, {problem}")
        if list(self.size_classes_mm) != sorted(set(self.size_classes_mm)):
            raise ValueError("size_classes_mm must be in order, with none repeated")
        if "size" in self.stratify_by and not self.size_classes_mm:
            raise ValueError("to stratify by size, give the bounds of the classes in size_classes_mm")
        if len({count.area for count in self.counts}) != len(self.counts):
            raise ValueError("counts names an area more than once")
        sexes = [adoption.sex for adoption in self.adopt]
        if len(sexes) != len(set(sexes)) or (None in sexes and len(sexes) > 1):
            raise ValueError("more than one estimator is adopted for the same sex")
