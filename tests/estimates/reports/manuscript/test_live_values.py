"""Every number that a draft prints follows the data, whether or not its paragraph was rewritten."""

import re
from dataclasses import replace

import msgspec
import pandas as pd
import pytest

from escapement_site.demo.counted_streams import counted_season
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.manuscript.drafting.rendering import _printed
from estimates.reports.manuscript.edits import Request, rewrite
from estimates.reports.manuscript.model import Prose, plain
from tests.estimates.reports.manuscript.reading import written
from tests.seasons import EXAMPLES, day, example, example_report, small_season

# What may stand in a paragraph as typed: the level of the limits and tests, a unit, and the names of ages.
CONSTANTS = re.compile(r"95\s?%|5% level|± 1\.96|15 minutes|\d[₁₂₃₄]|\b(1[89]|20)\d\d\b[a-z]?(?=[);])")


def all_rewritten(report):
    text = ""
    for passage in report.draft.passages:
        for paragraph in passage.paragraphs:
            text = rewrite(Request(text, paragraph.key, report.draft, None)).text
    return text


def paragraphs(manuscript):
    parts = (part for section in manuscript.sections for part in section.parts if isinstance(part, Prose))
    return [part for part in parts if part.style == "body"]


def typed_numbers(manuscript):
    words = (
        "".join(s.text for s in part.spans if s.kind == "text" and not s.script)
        for part in paragraphs(manuscript)
    )
    return re.findall(r".{0,25}\d.{0,10}", CONSTANTS.sub("", "\n".join(words)))


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_paragraph_of_an_example_holds_a_number_that_is_not_live(name):
    assert typed_numbers(written("", report=example_report(name))) == []


def a_year_later_with_other_fish(data):
    """Every date, and every count of fish, is different."""
    frames = {}
    for name in ("tagging", "recoveries", "resurveys", "visits", "walks", "passage"):
        rows = getattr(data, name)
        frames[name] = rows.assign(date=rows["date"] + pd.Timedelta(days=368))
    found, walks, passage = frames["recoveries"], frames["walks"], frames["passage"]
    frames["recoveries"] = found.assign(count=found["count"].where(found["count"] == 1, 2 * found["count"]))
    frames["tagging"] = frames["tagging"].drop(index=frames["tagging"].index[::17]).reset_index(drop=True)
    frames["walks"] = walks.assign(live=3 * walks["live"], new_redds=3 * walks["new_redds"])
    frames["passage"] = passage.assign(upstream=3 * passage["upstream"])
    return replace(data, info=msgspec.structs.replace(data.info, year=data.info.year + 1), **frames)


@pytest.mark.parametrize("name", ["birkenhead-1994", "counts"])
def test_with_other_data_under_every_rewritten_paragraph_no_number_is_stale(name):
    data = counted_season() if name == "counts" else example(name)
    before = build_report(Analysis(data)) if name == "counts" else example_report(name)
    after = build_report(Analysis(a_year_later_with_other_fish(data)))
    text = all_rewritten(before)
    old, rewritten, fresh = (
        written(text, report=before),
        written(text, report=after),
        written("", report=after),
    )
    assert not any(part.drafted for part in paragraphs(old)) and typed_numbers(rewritten) == []

    def numbers(manuscript):
        return {s.target: s.text for part in paragraphs(manuscript) for s in part.spans if s.kind == "value"}

    was, now, right = numbers(old), numbers(rewritten), numbers(fresh)
    shared = now.keys() & right.keys()
    assert sum(was.get(key) != now[key] for key in shared) > 20
    assert {key: now[key] for key in shared} == {key: right[key] for key in shared}
    assert was["escapement"] not in " ".join(plain(part.spans) for part in paragraphs(rewritten))
    flagged = {finding.subject for finding in rewritten.findings if finding.code == "changed"}
    assert {"abstract-escapement", "results-escapement", "field-schedule"} <= flagged


@pytest.mark.parametrize("number", [3, 2.5, day(1)])
def test_a_template_cannot_print_a_number_that_is_not_live(number):
    with pytest.raises(TypeError, match="only as a live value"):
        _printed(number)


def test_every_number_that_the_editor_offers_has_its_value():
    """Males: 20 × 60 / 6 = 200, with variance 200² × 54 / (60 × 7). Females: 30 × 100 / 10 = 300, with
    variance 300² × 90 / (100 × 11). So the standard errors are 71.7 and 85.8, and that of the total 111.8.
    """
    aged = [
        {"sex": "female", "sample": f"S{n}", "spawned": spawned, "adipose": fin, "date": day(12)}
        for n, (spawned, fin) in enumerate(
            [(100, "clipped"), (100, "present"), (100, "present"), (0, "present")]
        )
    ]
    aged += [{"sex": "male", "sample": f"S{n}", "adipose": "present", "date": day(16)} for n in (4, 5)]
    ages = ["4.2", "4.2", "4.2", "5.2", "4.2", ""]
    season = small_season(
        sampled=aged,
        ages=[{"sample": f"S{n}", "age": age} for n, age in enumerate(ages)],
        fecundity=[{"sample": "F1", "counted_eggs": 3000}, {"sample": "F2", "counted_eggs": 3500}],
        history=[{"year": 2022, "total": 1250}],
        removals=[{"purpose": "broodstock", "count": 40}],
    )
    values = build_report(Analysis(season)).draft.values
    offered = {v.name: v.english.replace("\u00a0", " ") for v in values if v.description and v.english}
    simulated = {
        name for name in offered if name.startswith(("recommended", "escapement_full", "phos_l", "phos_u"))
    }
    assert {name: text for name, text in offered.items() if name not in simulated} == EXPECTED
    for name in ("escapement_full", "recommended"):
        assert float(offered[f"{name}_lower"]) < 500 < float(offered[f"{name}_upper"].replace(",", ""))


EXPECTED = {
    **{"river": "Test River", "species": "sockeye salmon", "year": "2026", "years": "2026", "reaches": "one"},
    **{"escapement": "500", "escapement_lower": "281", "escapement_upper": "719", "escapement_se": "112"},
    **{"adults": "500", "adults_lower": "281", "adults_upper": "719", "adults_se": "112"},
    # 200 − 1.96 × 71.7 is 59, but crews handled 19 + 59 − 5 = 73 males.
    **{"males": "200", "males_lower": "73", "males_upper": "341", "males_se": "72", "male_pct": "40.0"},
    **{
        "females": "300",
        "females_lower": "132",
        "females_upper": "468",
        "females_se": "86",
        "female_pct": "60.0",
    },
    "precision_pct": "43.8",  # 1.96 × 111.8 / 500
    "escapement_qualifications": "Its bias cannot be judged, because too few marks were recovered.",
    "escapement.test-river": "500",
    **{"natural_spawners": "500", "removals": "40", "return_to_river": "540"},
    "whole_return": "The return to the river was 540, of which 40 were removed and 500 were left to spawn "
    "naturally.",
    **{"missed_tags": "0", "tests_made": "6"},
    **{
        "tags_applied": "48",
        "tags_excluded": "0",
        "tags_used": "48",
        "carcasses": "158",
        "marks_recovered": "14",
    },
    **{"marked": "48", "examined": "158", "recaptured": "14", "mean_days_out": "14.0"},
    **{"mark_incidence_pct": "8.9", "recovery_rate_pct": "29.2"},  # 14 / 158 and 14 / 48
    **{"tagging_start": "1 September", "tagging_end": "1 September"},
    **{"recovery_start": "12 September", "recovery_end": "16 September"},
    **{"recovery_peak_day": "15 September", "recovery_peak": "152"},
    **{"fish_aged": "5", "samples_unread_pct": "16.7", "commonest_age": "4₂"},
    **{"commonest_age_pct": "85.0", "age-pct.4-2": "85.0", "age-pct.5-2": "15.0"},  # (200 + 300 × 3/4) / 500
    **{"brood_year": "2022", "brood_escapement": "1,250"},
    **{
        "females_scored": "4",
        "spawning_success_pct": "75.0",
        "effective_females": "225",
        "fecundity": "3,250",
    },
    "clipped_fish": "75",  # 300 × 1/4
}
