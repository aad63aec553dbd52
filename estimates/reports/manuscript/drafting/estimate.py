"""The facts of the escapement: its total and parts, its warnings, and how it was estimated."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from estimates.analysis.escapement.adoption import adoption_for, methods_in_use, planned_escapement
from estimates.analysis.fieldwork.sex_samples import sex_samples
from estimates.analysis.matching.fish import describe_exclusion
from estimates.analysis.matching.sexes import KNOWN_SEXES
from estimates.analysis.replicates import REPLICATES
from estimates.analysis.strata.groups import MARK_RECAPTURE
from estimates.analysis.strata.results import ADULT, Stratum, add_up
from estimates.analysis.totals.of_season import season_total
from estimates.analysis.verdict.stress import most_stressed
from estimates.reports.brief import without_notes
from estimates.reports.chapters.escapement import adoption_notes
from estimates.reports.chapters.whole_return import whole_return_sentence
from estimates.reports.document import Table
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.methods import method_phrase, method_uses
from estimates.reports.manuscript.drafting.names import area_name, fish_of, listed_apart, part_of_the_run
from estimates.reports.manuscript.drafting.other_estimators import OtherEstimators
from estimates.reports.manuscript.drafting.rendering import Markdown
from estimates.reports.methods.registry import reporter
from estimates.reports.plan_words import plan_as_applied
from estimates.reports.totals.words import Language, long_form, qualifications, statement
from estimates.reports.wording import sentence
from surveys.format.plan import Adoption
from surveys.format.recommended_plan import REASON

_NAMES = {"escapement": "", "adults": ADULT, "males": "male", "females": "female", "jacks": "jack"}
_OTHER_FIGURES = {
    "escapement_full_lower": "Escapement, lower full limit",
    "escapement_full_upper": "Escapement, upper full limit",
    "natural_spawners": "Natural spawners",
    "removals": "Fish removed",
    "return_to_river": "The return to the river",
    "recommended": "The recommended estimate",
    "recommended_lower": "The recommended estimate, lower 95% limit",
    "recommended_upper": "The recommended estimate, upper 95% limit",
}
_SAME_LIMITS = 0.005  # of the estimate


@dataclass(frozen=True)
class AreaEscapement:
    name: str
    fish: Live


@dataclass(frozen=True)
class StratumWarning:
    code: str
    has_estimate: bool
    fish: str
    is_of_several: bool  # strata, each with an estimate of its own
    sex: str  # if it concerns one sex in every area
    sentence: Live | str
    also_of: str  # other fish, with the same warning and other numbers


@dataclass(frozen=True)
class Adopted:
    phrase: str
    replaced: str
    sex: str | None
    reason: Live | str  # "" for the stock reason of the recommended estimate


@dataclass(frozen=True)
class SexesDivided:
    area: str
    sexed: Live
    source: str  # "carcasses" or "passage"
    jacks_were_counted: bool


class Estimate:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live, self._strata = facts, facts.live, facts.escapement.strata
        self._total = season_total(facts.analysis)
        self._add_totals()
        self._add_sex_ratio()
        self._add_bias()
        self._add_table()
        self.size_measure = self._add_sizes()
        self.has_several_strata = len(self._strata) > 1
        self.sexes = self._sexes()
        self.areas = list(self._areas())
        self.warnings = list(self._warnings())
        self.biased_parts = list(self._biased_parts())
        self.adoptions = list(self._adoptions())
        self.sex_samples = list(self._sex_samples())
        self.methods_in_use = list(method_uses(facts))
        self.methods = [method for method in self.methods_in_use if method.estimate is not None]
        self.methods_by_size = sorted(self.methods, key=lambda method: -(method.estimate or 0))
        self.others = OtherEstimators(facts)
        self.notes_on_replicates = dict.fromkeys(reporter(m.key).replicates_note for m in self.methods)
        self.stratified_by = [
            n for n in ("area", "sex", "size") if n in plan_as_applied(facts.analysis).stratify_by
        ]
        has_jacks = any((rows["sex"] == "jack").any() for rows in (facts.tags, facts.analysis.fish.carcasses))
        self.males_include_jacks = has_jacks and facts.plan.jacks == "with_males" and "male" in self.sexes
        self.leaves_out_jacks = has_jacks and facts.plan.jacks == "none" and facts.is_mark_recapture
        # Both are usual in Alaska's reports, as European ages and size classes are.
        self.gives_standard_errors = facts.printed_ages == "european" or bool(self.size_measure)
        self.limits_are_bootstrapped = facts.plan.interval == "full" and bool(
            facts.figure("escapement_full_upper")
        )

    def statement(self, language: Language, see: str = "") -> Markdown:
        """Return the first sentence of the total's long form, with its numbers live."""
        assert self._total
        numbers = ("{{escapement}}", "{{escapement_lower}}", "{{escapement_upper}}")
        return Markdown(statement(self._total, language, see, numbers))

    @property
    def has_other_limits(self) -> bool:
        """Whether the bootstrap's limits are worth giving beside those of the table."""
        total, figure = self._total, self._facts.figure
        lower, upper = figure("escapement_full_lower"), figure("escapement_full_upper")
        # Only the limits of a mark-recapture estimate leave out the error of corrections.
        if not (total and self._facts.is_mark_recapture) or lower is None or upper is None:
            return False
        return max(abs(lower - total.limits[0]), abs(upper - total.limits[1])) > _SAME_LIMITS * total.estimate

    def _add_totals(self) -> None:
        live, total, analysis = self._live, self._total, self._facts.analysis
        for name, sex in _NAMES.items():
            what = f"Escapement of {name}" if sex else "Escapement"
            summed = self._facts.escapement.total(sex=sex)
            live.number(name, summed.estimate if summed else None, what)
            uncertain = summed if summed and not summed.is_constant else None
            live.number(f"{name}_lower", uncertain.lower if uncertain else None, f"{what}, lower 95% limit")
            live.number(f"{name}_upper", uncertain.upper if uncertain else None, f"{what}, upper 95% limit")
            live.number(
                f"{name}_se", uncertain.variance**0.5 if uncertain else None, f"{what}, standard error"
            )
        live.percent(
            "precision_pct", total.precision_pct if total else None, "Half the limits' width, % of the total"
        )
        for name, description in _OTHER_FIGURES.items():
            live.number(name, self._facts.figure(name), description)
        live.number("replicates", REPLICATES)
        english = french = ""
        if total:
            total = replace(total, removals_included=0)  # the sentence on the whole return has them
            english, french = " ".join(qualifications(total, "en")), " ".join(qualifications(total, "fr"))
        live.optional_words("escapement_qualifications", english, french, "What must be said of the total")
        english, french = whole_return_sentence(analysis, "en"), whole_return_sentence(analysis, "fr")
        live.optional_words("whole_return", english, french, "The sentence on spawners and removals")

    def _add_sex_ratio(self) -> None:
        males, females = self._facts.figure("escapement", "male"), self._facts.figure("escapement", "female")
        male_pct = female_pct = None
        if males and females:
            male_pct, female_pct = 100 * males / (males + females), 100 * females / (males + females)
        self._live.percent("male_pct", male_pct, "Males, % of the males and females")
        self._live.percent("female_pct", female_pct, "Females, % of the males and females")
        adults = self._facts.escapement.select(sex=ADULT)
        others = [stratum for stratum in self._strata if stratum.sex != "jack"]
        self._facts.part("sexed_part", adults, others)
        english, french = part_of_the_run(adults, others)
        if english:  # an author's "{{adults}} adults" must not pass for the whole run
            old = self._live.stored["adults"]
            english, french = (
                f"{old.english} (only those {english})",
                f"{old.french} (seulement ceux {french})",
            )
            self._live.stored["adults"] = replace(old, english=english, french=french)

    def _add_bias(self) -> None:
        live = self._live
        verdict = self._total.verdict if self._total else None
        better = verdict if verdict and verdict.reason in ("recommended", "inconclusive") else None
        self.is_inconclusive = bool(better and better.reason == "inconclusive")
        live.number("better_figure", better.better if better else None)
        live.number("better_figure_lower", better.better_lower if better else None)
        live.number("better_figure_upper", better.better_upper if better else None)
        stressed = self._facts.analysis.part(most_stressed)
        live.number("stress_bias_pct", 100 * stressed.excess if stressed else None)
        live.percent("stressed_recovered_pct", 100 * stressed.recovered if stressed else None)
        live.percent("unstressed_recovered_pct", 100 * stressed.others_recovered if stressed else None)
        live.words("stressed_fish", describe_exclusion(stressed.rule) if stressed else "")

    def _add_sizes(self) -> str:
        """Add the values of an estimate by size classes. Return the kind of length, or "" without one."""
        analysis, live = self._facts.analysis, self._live
        found = (reporter(method.key).by_size(analysis) for method in analysis.part(methods_in_use))
        sizes = next(filter(None, found), None)
        live.number("large_fish", sizes.large_fish if sizes else None, "Escapement in the largest size class")
        live.number("large_fish_se", sizes.large_fish_se if sizes else None, "That class's standard error")
        live.number("large_fish_mm", sizes.large_from_mm if sizes else None, "That class's least length, mm")
        live.number(
            "males_by_size", sizes.males if sizes else None, "Males, from the carcasses of each size class"
        )
        live.number("females_by_size", sizes.females if sizes else None, "Females, likewise")
        marked = [stratum for stratum in self._strata if stratum.group.survey == MARK_RECAPTURE]
        self._facts.part("large_fish_part", marked, self._strata)
        return sizes.measure if sizes else ""

    def _add_table(self) -> None:
        table = self._facts.annex.get("escapement")
        if not isinstance(table, Table):
            return
        table = without_notes(table, adoption_notes(self._facts.analysis))
        if self._total and sum(round(s.estimate or 0) for s in self._strata) != round(self._total.estimate):
            table = replace(table, notes=(*table.notes, "Totals are of the unrounded estimates."))
        self._facts.add_table(table)

    def _sexes(self) -> dict[str, Live]:
        sexes = {sex: self._live.by_name[f"{sex}s"] for sex in KNOWN_SEXES}
        unknown = self._facts.escapement.total(sex="unknown")
        sexes["unknown"] = self._live.number(
            "unsexed", unknown.estimate if unknown else None, "Fish of unknown sex"
        )
        present = {
            sex: fish for sex, fish in sexes.items() if isinstance(fish.value, float) and fish.value >= 0.5
        }
        return {} if list(present) == ["unknown"] else present

    def _areas(self) -> Iterator[AreaEscapement]:
        for area in self._facts.escapement.areas:
            if total := add_up([stratum for stratum in self._strata if stratum.area == area]):
                name = self._live.name("escapement", area or "marked areas")
                fish = self._live.number(name, total.estimate, f"Escapement to {area_name(area)}")
                yield AreaEscapement(area_name(area), fish)

    def _biased_parts(self) -> Iterator[Live]:
        """Yield the long form of each biased area or sex, unless the total's own has said as much."""
        if not self._total or self._total.is_biased:
            return
        marked = dict.fromkeys(s.area for s in self._strata if s.group.survey == MARK_RECAPTURE and s.area)
        parts = (
            [(area, "") for area in marked] + [("", sex) for sex in KNOWN_SEXES]
            if self._facts.is_mark_recapture
            else []
        )
        for area, sex in parts:
            total = season_total(self._facts.analysis, area, sex)
            if total and total.is_biased:
                yield self._live.words(self._live.name("in full", area, sex), long_form(total))

    def _warnings(self) -> Iterator[StratumWarning]:
        """A warning that recurs with other numbers is told once; the table's notes have each."""
        kinds: dict[tuple[str, bool], dict[str, list[Stratum]]] = {}
        for stratum in self._strata:
            for finding in stratum.findings:
                wordings = kinds.setdefault((finding.code, stratum.estimate is not None), {})
                wordings.setdefault(sentence(finding), []).append(stratum)
        for (code, has_estimate), wordings in kinds.items():
            (said, members), *others = wordings.items()
            fish = fish_of(members, self._strata)
            sex = members[0].sex
            is_one_sex = members == [stratum for stratum in self._strata if stratum.sex == sex]
            words = self._live.if_numeric(self._live.name("warning", code, fish), said)
            is_of_several = len({stratum.part_of or stratum.group for stratum in members}) > 1
            also_of = fish_of([stratum for _, alike in others for stratum in alike], self._strata)
            yield StratumWarning(
                code, has_estimate, fish, is_of_several, sex if is_one_sex else "", words, also_of
            )

    def _adoptions(self) -> Iterator[Adopted]:
        planned = {s.group: s.method for s in self._facts.analysis.part(planned_escapement).strata}
        replaced: dict[tuple[Adoption, str], dict[str, None]] = {}
        for stratum in self._strata:
            adoption = adoption_for(stratum.group, self._facts.plan)
            if adoption and stratum.method != planned[stratum.group]:
                replaced.setdefault((adoption, stratum.method), {})[planned[stratum.group]] = None
        for (adoption, method), earlier in replaced.items():
            reason = "" if adoption.reason == REASON else adoption.reason.rstrip(". ")
            words = self._live.if_numeric(self._live.name("reason", adoption.sex or "all"), reason)
            phrase = re.sub("^an? ", "the ", method_phrase(method))
            yield Adopted(phrase, listed_apart(map(method_phrase, earlier)), adoption.sex, words)

    def _sex_samples(self) -> Iterator[SexesDivided]:
        for area, sample in self._facts.analysis.part(sex_samples).items():
            if sample.source and self._facts.escapement.total(area):
                sexed = self._live.number(self._live.name("sexed", area), sample.sexed)
                yield SexesDivided(area_name(area), sexed, sample.source, any(sample.counted.values()))
