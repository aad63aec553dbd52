"""What the report says of a season and its method is true of them."""

import re
from dataclasses import replace

import pytest
from msgspec import structs

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.document import Notice, Table
from estimates.reports.headline import build_headline
from estimates.reports.totals.words import marks
from surveys.format.plan import Adoption
from tests.estimates.faults.records import TWO_AREAS, estimates, found, notices, prose, unmarked
from tests.seasons import (
    EXAMPLES,
    day,
    example,
    example_report,
    make_season,
    notice_texts,
    table_rows,
    tags,
)

CAMPBELL, HARRISON = "campbell-quinsam-1991", "harrison-1997"


def strays(recovered_in_b):
    """10,000 enter each area, tagged at 10% and 2%. Then 30% of A's move to B, and A recovers 40%."""
    strayed, own = round(300 * recovered_in_b), round(200 * recovered_in_b)
    return make_season(
        {"stratify_by": ["sex", "area"]},
        reaches=TWO_AREAS,
        tagging=[*tags(1, 1000, "female", reach="A"), *tags(2001, 2200, "female", reach="B")],
        recoveries=[
            *found(1, 280, "female", reach="A"),
            *found(701, 700 + strayed, "female", reach="B"),
            *found(2001, 2000 + own, "female", reach="B"),
            unmarked("female", 2520, reach="A"),
            unmarked("female", round(13_000 * recovered_in_b) - strayed - own, reach="B"),
        ],
    )


def test_the_stray_correction_warns_when_recovery_rates_differ():
    said = {n.code: n for n in notices(strays(0.1)) if n.overview and n.level == "warning"}
    # 8,891 for 7,000, and 7,910 for 13,000.
    assert said["strays_run_high"].subject == "A, females"
    assert said["strays_run_high"].numbers["percent"] == pytest.approx(27, abs=1)
    assert said["strays_run_low"].numbers["percent"] == pytest.approx(39, abs=1)
    assert not any("removes this bias" in n.text + n.remedy for n in notices(strays(0.1)))
    assert [n.code for n in notices(strays(0.4)) if "strays" in n.code] == ["strays_assume_one_rate"]


def early_deaths(plan=None):
    recoveries = [*found(1, 170, "female"), *found(171, 200, "female", date=day(3)), unmarked("female", 1800)]
    return make_season(plan, tagging=tags(1, 1000, "female"), recoveries=recoveries)


def test_the_rule_on_days_out_is_not_advised_and_says_which_way_it_errs():
    assert not any("days out" in notice.remedy for notice in notices(early_deaths()))
    (notice,) = [n for n in notices(early_deaths({"min_days_out": 5})) if n.code == "days_out_runs_high"]
    # 30 found stand for 150, so M is 970 where it should be 850.
    assert (notice.level, notice.numbers["percent"]) == ("warning", pytest.approx(100 * (970 / 850 - 1)))


def test_a_handful_of_marks_gives_no_size_of_bias():
    recoveries = [*found(1, 3, "female"), *found(4, 4, "female", date=day(3)), unmarked("female", 50)]
    season = make_season({"min_days_out": 5}, tagging=tags(1, 40, "female"), recoveries=recoveries)
    (notice,) = [n for n in notices(season) if n.code.startswith("days_out")]
    assert "runs high" in notice.text and "%" not in notice.text


def test_counting_tagged_carcasses_as_examined_says_that_it_runs_high():
    assert "So the estimate runs high" in notice_texts(example_report(CAMPBELL))
    data = example(CAMPBELL)
    apart = structs.replace(data.plan.open_population, recoveries_include_tagged=False)
    strata = Analysis(replace(data, plan=structs.replace(data.plan, open_population=apart))).pooled.strata
    assert not any(stratum.warnings for stratum in strata)


def test_carcasses_with_no_tags_give_no_estimate_and_the_reason():
    season = make_season(recoveries=[unmarked("female", 50)])
    assert estimates(season) == {}
    assert "There is no estimate of the escapement. No marks were at large" in prose(
        build_report(Analysis(season))
    )


def test_a_census_describes_only_itself():
    reaches = [{"reach": "1", "stream": "S", "area": "Fence", "method": "census"}]
    report = build_report(Analysis(make_season(reaches=reaches, recoveries=[unmarked("female", 50)])))
    said = " ".join([report.plan, prose(report), *(table.caption for table in report.tables())])
    assert "Every fish in Fence was counted" in said
    assert not re.search("Petersen|mark|tag", said, re.IGNORECASE)


def test_campbells_rack_and_fence_fish_were_not_examined_for_marks():
    report = example_report(CAMPBELL)
    assert "examined 2,831 carcasses for marks" in prose(report)
    assert table_rows(report, "carcasses-by-reach")[-1][-3:] == ["2,831", "501", "17.70%"]


def test_a_doubt_is_labelled_for_what_it_is():
    data = example(CAMPBELL)
    analysis = Analysis(
        replace(data, plan=structs.replace(data.plan, adopt=(Adoption("open_population", "Why"),)))
    )
    caveats = " ".join(marks(build_headline(analysis, []).total))
    assert "poor fit" in caveats
    assert "few marks" not in caveats


def test_harrisons_report_agrees_with_itself():
    report = example_report(HARRISON)
    totals = {
        tuple(next(row for row in table_rows(report, key) if row[0] == "Total")[1:3])
        for key in ("recovery-by-condition", "recovery-by-recaptures")
    }
    assert len(totals) == 1
    assert "missed tags" not in report.plan
    assert not any("(published)" in table.caption for table in report.tables())
    assert "could not read" in next(t for t in report.tables() if t.key == "length-by-ageing").notes[0]


def test_the_highest_and_the_lowest_rates_are_among_those_named():
    profile = " ".join(map(" ".join, table_rows(example_report(CAMPBELL), "bias-profile")))
    assert re.search(r"high for [^.]*\(30\.00%\) and 8–14 Nov \(22\.60%\)", profile)


def test_an_adopted_estimator_is_not_called_petersen():
    data = example("birkenhead-1994")
    adopt = (
        Adoption("darroch_temporal", "Uneven", "female"),
        Adoption("schaefer_temporal", "Uneven", "male"),
    )
    report = build_report(Analysis(replace(data, plan=structs.replace(data.plan, adopt=adopt))))
    tables = {table.key: table for table in report.tables()}
    assert not any("Published method" in column.groups for column in tables["full-limits"].columns)
    assert not any("The plan's choice." in column.notes for column in tables["stratifications"].columns)
    advice = " ".join(block.remedy for block in report.blocks() if isinstance(block, Notice))
    assert not re.search("keep", prose(report) + advice, re.IGNORECASE)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_notice_has_a_code(name):
    assert [b.text for b in example_report(name).blocks() if isinstance(b, Notice) and not b.code] == []


def test_no_caption_divides_by_a_sex_that_nobody_recorded():
    recoveries = [*found(1, 20, "unknown"), unmarked("unknown", 180)]
    report = build_report(Analysis(make_season(tagging=tags(1, 100, "unknown"), recoveries=recoveries)))
    tables = {block.key: block.caption for block in report.blocks() if isinstance(block, Table)}
    assert tables["tags-and-carcasses"] == "Tags applied, carcasses examined and marks recovered."
    assert tables["daily-carcasses-1"] == "Daily carcass recoveries, by mark status."
