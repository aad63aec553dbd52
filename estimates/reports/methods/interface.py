"""What the report needs to know of a method."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from estimates.analysis.core import Analysis
from estimates.analysis.strata.groups import Group
from estimates.analysis.strata.results import Stratum
from estimates.reports.document import Block
from estimates.reports.plan_changes import PlanChange
from estimates.reports.printable import literal
from surveys.format.plan import Plan


@dataclass(frozen=True)
class Wording:
    """Whole sentences for a finding. Their placeholders are its numbers, its `subject` and its `cause`."""

    sentence: str
    remedy: str = ""
    label: str = ""  # two or three words to stand beside a number
    effect: str = ""  # in fish, where its numbers give that
    passing: bool = False  # more field work will end it, so it is no fault yet
    left_to_verdict: bool = False  # the verdict says if it matters, so by itself it asks for no decision
    change: PlanChange | None = None  # carries the remedy out, so that a page can offer to try it


@dataclass(frozen=True)
class CountColumn:
    """A count that estimates rest on, shown beside them in the escapement table."""

    heading: str
    meaning: str
    values: Mapping[Group, float]


@dataclass(frozen=True)
class BySize:
    """What an estimate by size classes gives beyond its strata."""

    measure: str  # "fork length"
    large_from_mm: float
    large_fish: float  # those of the largest class
    large_fish_se: float
    males: float | None  # from each class's carcasses; None if the strata are by sex, or none was sexed
    females: float | None


class MethodReport:
    key: str
    name: str
    citations: tuple[
        str, ...
    ] = ()  # such as "Ricker 1975"; a manuscript cites those that it has a reference for
    references: tuple[str, ...] = ()  # in full, and as in `literature.py`, of any that are not there
    phrase = ""  # to end "The estimate came from …", as "the pooled Petersen estimator" does
    french_phrase = ""  # and to end "L'estimation a été obtenue par …"
    when_compared = ""  # Markdown, for a manuscript that only compares it and has no work to cite for it
    wordings: Mapping[str, Wording] = {}  # by the code of a finding or an assumption
    note = ""  # a footnote on each of its estimates
    limits_note = ""  # and on its limits, beside other methods'
    limits_heading = "The estimator's own"  # above its limits, beside the full ones
    replicates_note = ""  # how its full limits were drawn, if not by resampling its counts
    nuseds_method = ""  # its ESTIMATE_METHOD in DFO's database

    def sentences(self, analysis: Analysis) -> list[str]:
        """How it made this season's estimate, in the past tense. Asked only of a method in use."""
        return []

    def procedure(self, analysis: Analysis) -> list[str]:
        """Its paragraphs in a manuscript's analytic procedures, in Markdown; by default `sentences`.

        An equation is a paragraph of its own between $$ signs (see `manuscript/formulas.py`). Pass any
        name that someone typed through `literal`. A number from the data or the plan must be in one of
        `sentences`, or else a placeholder from `procedure_values`, so that it stays live when rewritten.
        """
        return [literal(" ".join(self.sentences(analysis)))]

    def procedure_values(self, analysis: Analysis) -> Mapping[str, str]:
        """What each placeholder of its own in `procedure` prints."""
        return {}

    def notes_on_estimate(self, analysis: Analysis) -> list[str]:
        """Return what must be printed with the escapement in use, though it is no warning."""
        return []

    def by_size(self, analysis: Analysis) -> BySize | None:
        return None

    def manuscript_exhibits(self, analysis: Analysis) -> tuple[str, ...]:
        """The keys of the tables and charts among `blocks` that a manuscript shows when it is in use."""
        return ()

    def plan_as_applied(self, analysis: Analysis, plan: Plan) -> Plan:
        """The plan without the corrections that it does not make, for when it serves every stratum."""
        return plan

    def nuseds_method_under(self, plan: Plan) -> str:
        return self.nuseds_method

    def comparison(self, analysis: Analysis) -> list[str]:
        """Why its estimate differs from the pooled Petersen's, if it can say."""
        return []

    def blocks(self, analysis: Analysis) -> Iterable[Block]:
        """Its working, tables and notices in the escapement chapter. Asked whether or not it applies."""
        return ()

    def appendices(self, analysis: Analysis) -> Iterable[Block]:
        """The daily records that only it uses."""
        return ()

    def review_files(self, analysis: Analysis) -> dict[str, str]:
        """Return the text of each file of the review pack by its name, with a README.md; or none."""
        return {}

    def count_columns(self, analysis: Analysis) -> Iterable[CountColumn]:
        return ()

    def link(self, analysis: Analysis, stratum: Stratum) -> str:
        """Where the arithmetic behind one of its strata is."""
        return "#estimators"
