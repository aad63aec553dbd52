"""One report for several years of a stock, made from the years' own reports.

The last year's live values and exhibits keep their names, so its author's text holds as it is. Any year's
value is also named as "escapement@1987", and an earlier year's own exhibit as "daily-tagging-1-of-1987".
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile

from msgspec.structs import replace

from estimates.reports.document import Chapter, Chart, Draft, Drafted, LiveValue, Passage, Report, Table
from estimates.reports.manuscript.compose import NoDraft
from estimates.reports.manuscript.exhibits import brief_blocks
from estimates.reports.manuscript.joined_tables import joined_series, joined_table, merged_order
from estimates.reports.manuscript.model import TABLE
from estimates.reports.manuscript.outline import ABSTRACT, APPENDICES, RESUME
from estimates.reports.words import listed

_PLACEHOLDER = re.compile(r"(?<!\\)\{\{(?:(table|figure|appendix):)?([^{}:]+)\}\}")


class UnlikeYears(ValueError):
    """The reports cannot share a manuscript. The message says why."""


def join_years(reports: Sequence[Report]) -> Report:
    """Return a report that holds only what a manuscript of all these years needs."""
    by_year = {report.draft.year: report for report in reports if report.draft}
    if not all(report.draft for report in reports):
        raise NoDraft
    if len(by_year) < len(reports):
        raise UnlikeYears("Two of the seasons are of the same year. A manuscript takes one for each year.")
    return _Years(dict(sorted(by_year.items()))).report()


def year_of_exhibit(key: str) -> tuple[str, int | None]:
    """Return an exhibit's key in its own report, and its year unless that is the last."""
    parts = re.fullmatch(r"(.*)-of-(\d{4})", key)
    return (parts[1], int(parts[2])) if parts else (key, None)


class _Years:
    def __init__(self, reports: Mapping[int, Report]) -> None:
        self.reports, self.last = reports, max(reports)
        self.drafts = {year: report.draft for year, report in reports.items() if report.draft}
        if len({draft.printed_ages for draft in self.drafts.values()}) > 1:
            raise UnlikeYears(
                "The seasons print their ages in different notations. Give them one printed_ages."
            )
        self.english = listed(map(str, reports))
        self.french = self.english.replace(" and ", " et ")
        self.keys: dict[tuple[int, str], str] = {}  # each year's exhibits, as the joined report names them
        self.exhibits = list(self._exhibits())
        self.values = {value.name: value for value in self._values()}

    def report(self) -> Report:
        last, drafts = self.drafts[self.last], self.drafts.values()
        draft = Draft(
            title=last.title.replace(str(self.last), self.english, 1) + "s",
            french_title=last.french_title.removesuffix(str(self.last)) + self.french,
            subject=last.subject,
            year=self.last,
            passages=tuple(self._passages()),
            tables=(),
            values=tuple(self.values.values()),
            references=tuple(dict.fromkeys(work for each in drafts for work in each.references)),
            failures=tuple(failure for each in drafts for failure in each.failures),
            has_roles=True,
            printed_ages=last.printed_ages,
            earlier_years=tuple(self.drafts)[:-1],
        )
        return Report(
            title=f"{last.subject} {self.english}",
            chapters=(Chapter("exhibits", "", tuple(self.exhibits)),),
            source=" ".join(dict.fromkeys(report.source for report in self.reports.values())).strip(),
            notes=" ".join(
                f"{year}: {report.notes}" for year, report in self.reports.items() if report.notes
            ),
            failures=tuple(failure for report in self.reports.values() for failure in report.failures),
            draft=draft,
        )

    def _exhibits(self) -> Iterator[Table | Chart]:
        """Yield one table for those that the years share. Figures and appendices stay each year's own."""
        blocks = {year: brief_blocks(report) for year, report in self.reports.items()}
        for key in merged_order(blocks.values()):
            found = {year: by_key[key] for year, by_key in blocks.items() if key in by_key}
            tables = {year: b for year, b in found.items() if isinstance(b, Table) and b.label == TABLE}
            *_, latest = found.values()
            if latest.years:  # a series of years, which the latest has in full
                self.keys |= {(year, key): key for year in found}
                yield joined_series(tables) if tables else latest
            elif len(found) > 1 and len(set(found.values())) == 1:  # such as the list of reaches
                self.keys |= {(year, key): key for year in found}
                yield replace(latest, years=listed(map(str, found)))
            elif len(tables) == len(found) > 1 and len({table.caption for table in tables.values()}) == 1:
                self.keys |= {(year, key): key for year in found}
                yield replace(joined_table(tables), years=listed(map(str, tables)))
            else:
                for year, block in found.items():
                    self.keys[year, key] = key if year == self.last else f"{key}-of-{year}"
                    yield replace(block, key=self.keys[year, key], years=str(year))

    def _values(self) -> Iterator[LiveValue]:
        for year, draft in self.drafts.items():
            for value in draft.values:
                description = value.description and f"{value.description}, {year}"
                yield replace(value, name=f"{value.name}@{year}", description=description)
        for value in self.drafts[self.last].values:
            yield replace(value, description="")
        yield LiveValue("years", "The years that the manuscript covers", self.english, self.french)

    def _passages(self) -> Iterator[Passage]:
        passages = {year: {(p.section, p.heading): p for p in d.passages} for year, d in self.drafts.items()}
        for place in merged_order(passages.values()):
            found = {year: by_place[place] for year, by_place in passages.items() if place in by_place}
            texts = {year: {p.key: p.text for p in each.paragraphs} for year, each in found.items()}
            paragraphs = []
            for key in merged_order(texts.values()):
                by_year = {
                    year: self._renamed(year, each[key]) for year, each in texts.items() if key in each
                }
                paragraphs.append(Drafted(key, self._paragraph(place[0], by_year)))
            keys = [self.keys[year, key] for year, each in found.items() for key in each.exhibits]
            if place[0] != APPENDICES:  # which go year by year
                order = merged_order(each.exhibits for each in found.values())
                keys.sort(key=lambda key: order.index(year_of_exhibit(key)[0]))
            yield Passage(*place, tuple(paragraphs), tuple(dict.fromkeys(keys)))

    def _renamed(self, year: int, text: str) -> str:
        def renamed(placeholder: re.Match[str]) -> str:
            kind, name = placeholder.groups()
            if kind:
                return f"{{{{{kind}:{self.keys[year, name]}}}}}"
            return placeholder[0] if name == "years" else f"{{{{{name}@{year}}}}}"

        return _PLACEHOLDER.sub(renamed, text)

    def _reading(self, text: str) -> str:
        """Return the text with its values filled in, so that two years' sentences can be compared."""
        return _PLACEHOLDER.sub(lambda found: found[0] if found[1] else self.values[found[2]].english, text)

    def _paragraph(self, section: str, texts: Mapping[int, str]) -> str:
        """Return what the years have in common once, and then the rest for each year."""
        *_, latest = texts.values()
        in_every_year = len(texts) == len(self.drafts)
        is_alike = in_every_year and len(set(map(self._reading, texts.values()))) == 1
        if is_alike and section == "results":
            return _opened_with("In each year", latest)
        if is_alike or section == "introduction":
            return latest
        shared = self._shared_sentences(texts.values()) if in_every_year and section != "results" else 0
        paragraphs = ["\n".join(latest.split("\n")[:shared])]
        rests = {year: text.split("\n")[shared:] for year, text in texts.items()}
        ending = []
        if in_every_year and section == "analytic-procedures":
            ending = self._shared_ending(list(rests.values()))
        for year, lines in rests.items():
            if rest := "\n".join(lines[: len(lines) - len(ending)]).strip():
                paragraphs.append(_opened_with(f"{'En' if section == RESUME else 'In'} {year}", rest))
        paragraphs.append("\n".join(ending))
        return ("\n" if section in (ABSTRACT, RESUME) else "\n\n").join(filter(None, paragraphs))

    def _shared_sentences(self, texts: Iterable[str]) -> int:
        """Return how many lines at the start are the same in each text, up to the end of a sentence."""
        lines = zip(*(self._reading(text).split("\n") for text in texts), strict=False)
        same = [alike[0] for alike in takewhile(lambda alike: len(set(alike)) == 1, lines)]
        return max((number for number, line in enumerate(same, 1) if line.endswith(".")), default=0)

    def _shared_ending(self, texts: Sequence[list[str]]) -> list[str]:
        """Return the lines of the whole sentences with which every text ends, after one of its own."""
        for count in range(min(map(len, texts)) - 1, 0, -1):
            endings = {self._reading("\n".join(lines[-count:])) for lines in texts}
            if len(endings) == 1 and all(lines[-count - 1].endswith(".") for lines in texts):
                return texts[-1][-count:]
        return []


def _opened_with(when: str, text: str) -> str:
    """Return "In 1987, the escapement…". The templates begin no paragraph with a name."""
    return f"{when}, {text[0].lower()}{text[1:]}" if text[0].isalpha() else f"{when}: {text}"
