"""Where and when the crews worked, and what they tagged, examined and counted."""

from collections.abc import Iterator

import pandas as pd

from estimates.analysis.bias.profile import bias_profile
from estimates.analysis.biology.index_counts import index_days
from estimates.analysis.fieldwork.effort import outings
from estimates.analysis.strata.groups import CENSUS
from estimates.reports.document import Passage
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.facts import Facts, fish_in, mean_of
from estimates.reports.manuscript.drafting.phrases import listed_apart, long_day, on_days, percent, spelled
from estimates.reports.manuscript.model import APPENDIX
from estimates.reports.printable import literal
from estimates.reports.words import counted, listed

_MOST_MARKS_LISTED = 120
_MOST_AREAS_SIZED = 3
# Annex appendices that a manuscript shows only where a sentence refers to them.
_ONLY_IF_CITED = ("marks-recovered", "daily-sequence", "ages-by-period", "daily-scars")


def setting(facts: Facts) -> Iterator[Passage]:
    yield facts.passage("introduction", "", {"scope": _scope(facts)})
    yield facts.passage("study-area", "", {"reaches": _reaches(facts)})
    yield facts.passage("field-methods", "", {"schedule": _schedule(facts)})


def results(facts: Facts) -> Iterator[Passage]:
    tagging = {
        "tagging": _tagging(facts),
        "recovery": _recovery(facts),
        "marks": [*_marks(facts), *_as_corrected(facts)],
    }
    heading = "Tagging and recovery" if len(facts.analysis.fish.releases) else "Fish examined"
    yield facts.passage("results", heading, tagging)
    yield facts.passage("results", "Counts", {"counts": _counts(facts)})


def further_records(facts: Facts) -> Iterator[Passage]:
    """Any daily appendix that no other sentence has referred to."""
    appendices = (key for key, exhibit in facts.annex.items() if exhibit.label.startswith(APPENDIX))
    others = [key for key in appendices if key not in facts.shown and not key.startswith(_ONLY_IF_CITED)]
    sentences = [f"The remaining field records are appended{facts.see(*others)}."] if others else []
    yield facts.passage("results", "", {"records": sentences})


def tag_loss_pct(facts: Facts) -> float | None:
    """Without secondary marks a lost tag leaves no trace, so there is no rate, and not one of zero."""
    return facts.figure("tag_loss_pct") if facts.carcasses["mark"].isin(("both", "secondary")).any() else None


def _scope(facts: Facts) -> Iterator[str]:
    subject = literal(facts.names.subject)
    yield (
        f"This report describes how the {{{{year}}}} escapement of {subject} was assessed, and what was "
        "found."
    )
    profile = facts.analysis.part(bias_profile)
    topics = {
        "tests of the samples for bias": bool(profile and profile.sample_tests()),
        "the ages of the spawners": facts.series("age-composition"),
        "their spawning success": facts.figure("spawning_success_pct", "female") is not None,
        "the contribution of hatchery fish": facts.of_adults("hatchery_a_pct") or facts.figure("phos"),
        "a comparison with earlier years": (facts.analysis.data.history["year"] < facts.names.year).any(),
    }
    if covered := listed(topic for topic, is_covered in topics.items() if is_covered):
        yield f"It also gives {covered}."


def _reaches(facts: Facts) -> Iterator[str]:
    reaches = facts.analysis.data.reaches
    areas, sections = list(dict.fromkeys(reaches["area"])), set(reaches["section"]) - {""}
    if len(reaches) > 1:
        described = reaches["description"].any() or len(sections) > 1
        see = facts.see(appended=["reaches"]) if described else ""
        yield f"The study area was divided into {spelled(len(reaches))} reaches{see}."
    if 1 < len(areas) < len(reaches):
        sizes = (f"{literal(area)} ({_in_reaches((reaches['area'] == area).sum())})" for area in areas)
        named = sizes if len(areas) <= _MOST_AREAS_SIZED else map(literal, areas)
        yield f"They made up {spelled(len(areas))} areas: {listed_apart(named)}."
    if 1 < len(sections) < (reaches["section"] != "").sum() and facts.is_mark_recapture:
        yield f"For the tests of bias, reaches were grouped into {spelled(len(sections))} sections."


def _in_reaches(count: int) -> str:
    return "one reach" if count == 1 else f"{spelled(count)} reaches"


def _schedule(facts: Facts) -> Iterator[str]:
    data, worked = facts.analysis.data, facts.analysis.part(outings)
    tagged = "Carcasses were tagged" if facts.plan.tagging == "carcass" else "Tagging took place"
    for activity, what in (
        ("tagging", tagged),
        ("recovery", "Carcasses were examined" if facts.analysis.counts.areas else "Fish were examined"),
        ("resurvey", "Carcasses were examined again, for tags that had been missed,"),
    ):
        if worked.get(activity):
            yield f"{what} {on_days(outing.day for outing in worked[activity])}."
    for rows, what in (
        (data.walks.dropna(how="all", subset=["live", "dead", "new_redds"]), "Stream counts were made"),
        (_usable(data.passage), "Passing fish were counted"),
        (data.index_counts, "Index counts were made"),
    ):
        if len(rows):
            yield f"{what} {on_days(rows['date'].dt.date)}."


def _usable(passage: pd.DataFrame) -> pd.DataFrame:
    return passage[passage["usable"] != "no"]


def _tagging(facts: Facts) -> Iterator[str]:
    releases = facts.analysis.fish.releases
    if not len(releases):
        return
    one, many = ("carcass", "carcasses") if facts.plan.tagging == "carcass" else ("fish", "fish")
    see = facts.see("effort", *facts.series("daily-tagging"))
    yield f"Crews tagged {{{{tags_applied}}}} {one if fish_in(releases) == 1 else many}{see}."
    if excluded := fish_in(releases) - fish_in(facts.tags):
        yield f"The estimate left out {format_number(excluded)} of them."
    by_day = releases.groupby("date")["count"].sum()
    if len(by_day) > 2 and (by_day == by_day.max()).sum() == 1:
        yield f"Tagging peaked on {long_day(by_day.idxmax())}, at {counted(by_day.max(), one, many)}."
    if facts.table("scars"):
        yield f"Scars and lesions were noted as the fish were tagged{facts.see('scars')}."


def _recovery(facts: Facts) -> Iterator[str]:
    everything, sample, reaches = facts.analysis.fish.carcasses, facts.carcasses, facts.analysis.data.reaches
    in_census = everything["reach"].isin(reaches.loc[reaches["method"] == CENSUS, "reach"])
    outside = fish_in(everything, ~in_census) - (fish_in(sample) if facts.is_mark_recapture else 0)
    daily = facts.series("daily-carcasses")
    if facts.is_mark_recapture:
        see = facts.see("tags-and-carcasses", *daily)
        yield (
            f"The recovery sample held {{{{carcasses}}}} carcasses{see}. Crews saw a mark on "
            "{{marks_recovered}} of them, or {{mark_incidence_pct}}%."
        )
        by_day = sample.groupby("date")["count"].sum()
        if len(by_day) > 2 and (by_day == by_day.max()).sum() == 1:
            peak = f"{long_day(by_day.idxmax())}, at {counted(by_day.max(), 'carcass', 'carcasses')}"
            yield f"Recovery peaked on {peak}{facts.see('cumulative-run-timing')}."
        if outside:
            yield f"Crews also examined {counted(outside, 'carcass', 'carcasses')} outside that sample."
    elif outside:
        yield f"Crews examined {counted(outside, 'fish', 'fish')}{facts.see(*daily)}."
    census = everything[["area", "count"]][in_census].groupby("area", sort=False)["count"].sum()
    if len(census):
        counts = listed_apart(
            f"{format_number(fish)} fish in {literal(area)}" for area, fish in census.items()
        )
        yield f"A complete count found {counts}{facts.see(*daily) if in_census.all() else ''}."


def _marks(facts: Facts) -> Iterator[str]:
    if not facts.is_mark_recapture:
        return
    sample, counts = facts.carcasses, facts.analysis.counts
    matched = sample[sample["matched"]]
    if (days := mean_of(sample, "days_out", sample["matched"])) is not None:
        listing = ["marks-recovered"] if len(matched) <= _MOST_MARKS_LISTED else []
        yield (
            f"Tags were recovered a mean of {format_number(days, 1)} days after they were "
            f"applied{facts.see(*listing)}."
        )
    if tag_loss_pct(facts) is not None:
        yield "Secondary marks showed that {{tag_loss_pct}}% of the marked carcasses had lost their tag."
    elif sample["marked"].any() and not facts.tags["second_tag"].any():
        yield "No secondary mark was recorded, so tag loss was not measured."
    if examined := counts.resurveyed.sum():
        found = counted(counts.resurvey_tags.sum(), "tag")
        yield (
            f"Resurveys of {counted(examined, 'carcass', 'carcasses')} found "
            f"{found}{facts.see('daily-resurveys')}."
        )
        if round(facts.figure("missed_tags") or 0):
            yield "At that rate, the missed tags added {{missed_tags}} to the marks recovered."
    checked, misjudged = counts.sex_checked.sum(), counts.sex_misjudged.sum()
    if misjudged:
        in_sample = fish_in(matched, matched["sex"].isin(("male", "female")))
        where = ", within that sample or outside it," if checked > in_sample else ","
        yield (
            f"Of the {format_number(checked)} adults recovered with their tag{where} "
            f"{format_number(misjudged)} ({percent(100 * misjudged / checked)}) had been given the wrong sex "
            "at tagging."
        )


def _as_corrected(facts: Facts) -> Iterator[str]:
    """Ties the escapement table's counts to those of the abstract, where they differ."""
    used = [facts.figure(name) for name in ("marked", "examined", "recaptured")]
    seen = [fish_in(facts.tags), fish_in(facts.carcasses), facts.marks_seen]
    if facts.is_mark_recapture and all(used) and [round(count or 0) for count in used] != seen:
        yield (
            "After all exclusions and corrections, there were {{marked}} marks at large, {{examined}} "
            f"carcasses examined and {{{{recaptured}}}} marks recovered{facts.see('escapement')}."
        )


def _counts(facts: Facts) -> Iterator[str]:
    data = facts.analysis.data
    peaks, redds, passed = [], [], []
    for name, reaches in data.reaches.groupby("area", sort=False)["reach"]:
        area, walks = literal(str(name)), data.walks[data.walks["reach"].isin(reaches)]
        live = walks.dropna(subset="live").groupby("date")["live"].sum()
        if live.any():
            peaks.append(f"{format_number(live.max())} in {area} ({long_day(live.idxmax())})")
        if new := walks["new_redds"].sum():
            redds.append(f"{format_number(new)} in {area}")
        passage = _usable(data.passage[data.passage["reach"].isin(reaches)])
        if len(passage):
            passed.append(f"{format_number(passage['upstream'].sum())} in {area}")
    for counts, what in (
        (peaks, "Counts of live fish peaked at"),
        (redds, "New redds numbered"),
        (passed, "The fish seen passing upstream, before any expansion, numbered"),
    ):
        if counts:
            yield f"{what} {listed_apart(counts)}."
    if daily := facts.see(*facts.series("daily-walks"), *facts.series("daily-passage")):
        yield f"The counts of each day are appended{daily}."
    if days := facts.analysis.part(index_days):
        highest = max(days, key=lambda day: day.mean)
        see = facts.see("index-counts", *facts.series("daily-index"))
        yield (
            f"The index counts peaked on {long_day(highest.day)}, at a mean of "
            f"{format_number(highest.mean)} fish in 15 minutes{see}."
        )
