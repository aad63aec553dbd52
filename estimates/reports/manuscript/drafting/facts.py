"""What every subject of the draft draws on: the season's figures, its live values and its exhibits."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import Any

import pandas as pd
from msgspec.structs import replace

from estimates.analysis.core import Analysis
from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.fieldwork.progress import areas_not_over
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.strata.results import Escapement, Stratum
from estimates.reports.document import Chapter, Chart, Notice, Passage, Table
from estimates.reports.manuscript.drafting.live_values import Live, LiveValues
from estimates.reports.manuscript.drafting.names import names_of, part_of_the_run
from estimates.reports.manuscript.drafting.rendering import Markdown, in_brackets
from estimates.reports.manuscript.model import APPENDIX
from estimates.reports.manuscript.outline import APPENDICES
from estimates.reports.plan_words import keeps_early_deaths, plan_as_applied

_REFERENCE = re.compile(r"(?<!\\)\{\{(table|figure|appendix):([^{}]+)\}\}")
# A season may have 100,000 carcasses, so only the columns that a draft reads are copied.
_OF_THE_SAMPLE = ["date", "sex", "count", "mark", "marked", "matched", "days_out"]
# Appendices of the annex that a manuscript shows only where a sentence refers to them.
_ONLY_IF_CITED = ("marks-recovered", "daily-sequence", "ages-by-period", "daily-scars")


class Facts:
    def __init__(self, analysis: Analysis, annex: Iterable[Chapter]) -> None:
        self.analysis, self.plan, self.names = analysis, analysis.plan, names_of(analysis.data)
        blocks = [block for chapter in annex for block in chapter.blocks]
        self._warnings = [b for b in blocks if isinstance(b, Notice) and b.level != "info"]
        self.annex = {
            block.key: block for block in blocks if isinstance(block, Table | Chart) and block.label
        }
        self.printed_ages = analysis.data.info.printed_ages
        self.own_tables: dict[str, Table] = {}
        self._shown: dict[str, str] = {}  # the kind of each exhibit, in the order of first mention
        self.live = LiveValues(dates_need_years=_spans_new_year(analysis))
        self.live.words("river", self.names.place, "The river")
        self.live.words("species", self.names.species, "The species")
        self.live.words("year", str(self.names.year), "The year")
        self.live.words("years", str(self.names.year), "The years that the manuscript covers")

    def template_context(self) -> dict[str, Any]:
        return self.live.by_name | {
            "run": self.names,
            "plan": plan_as_applied(self.analysis),
            "see": self.see,
            "has": lambda *keys: any(self._existing(keys)),
            "appendices_not_cited": self._appendices_not_cited,
        }

    @property
    def escapement(self) -> Escapement:
        return self.analysis.part(adopted_escapement)

    @property
    def is_over(self) -> bool:
        return not self.analysis.part(areas_not_over)

    @cached_property
    def _figures(self) -> dict[tuple[str, str, str, str], float]:
        return {(f.quantity, f.area, f.sex, f.group): f.value for f in self.analysis.part(all_figures)}

    def figure(self, quantity: str, sex: str = "") -> float | None:
        return self._figures.get((quantity, "", sex, ""))

    def by_group(self, quantity: str, sex: str) -> dict[str, float]:
        return {key[3]: value for key, value in self._figures.items() if key[:3] == (quantity, "", sex)}

    def part(self, name: str, covered: Collection[Stratum], among: Collection[Stratum]) -> Live:
        """Return live words for the fish that a share is of, such as "in Mill Creek"; none if of all."""
        return self.live.optional_words(name, *part_of_the_run(covered, among))

    @cached_property
    def tags(self) -> pd.DataFrame:
        """The releases that the estimate does not exclude."""
        releases = self.analysis.fish.releases
        return releases[~releases["excluded"] | self._kept_after_all(releases)]

    @cached_property
    def carcasses(self) -> pd.DataFrame:
        """The recovery sample."""
        carcasses = self.analysis.fish.carcasses
        kept = carcasses["counted"] | (self._kept_after_all(carcasses) & carcasses["mark_recapture"])
        return carcasses[_OF_THE_SAMPLE][kept]

    def _kept_after_all(self, fish: pd.DataFrame) -> pd.Series:
        by_days_out = (fish["rule"] == len(self.plan.exclude)) & (fish["days_out"] >= 0)
        return by_days_out & keeps_early_deaths(self.analysis)

    @property
    def is_mark_recapture(self) -> bool:
        return bool(self.analysis.counts.areas) and len(self.tags) > 0 and len(self.carcasses) > 0

    def add_table(self, table: Table | None) -> None:
        """Keep a table that only the manuscript has, or that takes the place of the annex's."""
        if table:
            self.own_tables[table.key] = table

    def warnings_about(self, table: str) -> list[str]:
        """Return what the annex warns of with that table as its evidence, less any advice."""
        return [notice.text for notice in self._warnings if notice.evidence == table]

    def see(self, *keys: str, appended: Collection[str] = ()) -> Markdown:
        """Return references to those exhibits that the season has. `appended` go among the appendices."""
        references = []
        for exhibit in self._existing([*keys, *appended]):
            kind = "figure" if isinstance(exhibit, Chart) else "table"
            if exhibit.key in appended or exhibit.label.startswith(APPENDIX):
                kind = "appendix"
            references.append(f"{{{{{kind}:{exhibit.key}}}}}")
        return in_brackets(references)

    def _existing(self, keys: Iterable[str]) -> Iterator[Table | Chart]:
        """A key that ends in * stands for all that begin so."""
        exhibits = self.annex | self.own_tables
        for key in keys:
            if key.endswith("*"):
                yield from (each for name, each in exhibits.items() if name.startswith(key[:-1]))
            elif key in exhibits:
                yield exhibits[key]

    def _appendices_not_cited(self) -> list[str]:
        appendices = (key for key, exhibit in self.annex.items() if exhibit.label.startswith(APPENDIX))
        return [key for key in appendices if key not in self._shown and not key.startswith(_ONLY_IF_CITED)]

    def with_exhibits(self, passage: Passage) -> Passage:
        """Return the passage, followed by the tables and figures that it is the first to refer to."""
        exhibits = []
        for kind, key in _REFERENCE.findall(" ".join(paragraph.text for paragraph in passage.paragraphs)):
            if key not in self._shown and kind != "appendix":
                exhibits.append(key)
            self._shown.setdefault(key, kind)
        return replace(passage, exhibits=tuple(exhibits))

    def appendices(self) -> Passage:
        keys = (key for key, kind in self._shown.items() if kind == "appendix")
        return Passage(APPENDICES, exhibits=tuple(keys))


def _spans_new_year(analysis: Analysis) -> bool:
    data = analysis.data
    dated = (data.tagging, data.recoveries, data.walks, data.passage)
    ends = [day for rows in dated if len(rows) for day in (rows["date"].min(), rows["date"].max())]
    return any(day.year != data.info.year for day in ends)


def fish_in(rows: pd.DataFrame, where: pd.Series | None = None) -> int:
    return int((rows["count"] if where is None else rows["count"][where]).sum())


def mean_of(rows: pd.DataFrame, column: str, where: pd.Series) -> float | None:
    """Return the mean over the fish that have a value."""
    values, fish = rows[column].to_numpy(float), rows["count"].to_numpy()
    known = where.to_numpy() & pd.notna(values)
    return float(values[known] @ fish[known] / fish[known].sum()) if fish[known].any() else None
