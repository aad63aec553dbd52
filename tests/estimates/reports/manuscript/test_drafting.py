import re
from dataclasses import replace

import msgspec
import pytest

from escapement_site.demo.counted_streams import counted_season
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.document import AGE_COLUMN, Chapter, Column, Row, Table
from estimates.reports.layout import as_cell, lay_out
from estimates.reports.manuscript.compose import compose
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.model import Equation, Prose
from surveys.format.plan import Adoption
from surveys.format.writing import Writing
from tests.estimates.odd_seasons import odd_season
from tests.estimates.reports.manuscript.reading import (
    cells,
    drafted,
    findings,
    prose,
    small_report,
    table,
    written,
)
from tests.estimates.test_registry import ADOPTING, made_up  # noqa: F401
from tests.seasons import EXAMPLES, day, example, example_report, make_season, small_season, tags

OF_MARKS = re.compile("Petersen|mark|marqu|tagg|bias", re.IGNORECASE)


def of_example(name):
    return compose(example_report(name), example(name).writing)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_has_the_tables_of_a_report_and_refers_to_each(name):
    manuscript, subject = of_example(name), example_report(name).draft.subject
    assert findings(manuscript) == []
    assert 12 <= len(manuscript.exhibits("Table")) <= 22
    assert manuscript.exhibits("Table")[0].key == "escapement"
    cited = " ".join(p.text for passage in example_report(name).draft.passages for p in passage.paragraphs)
    for exhibit in manuscript.exhibits():
        assert f":{exhibit.key}}}}}" in cited
        assert subject in exhibit.body.caption and name[-4:] in exhibit.body.caption
    for exhibit in (*manuscript.exhibits("Table"), *manuscript.exhibits("Appendix")):
        layout = lay_out(exhibit.body)
        texts = [cell.text for row in layout.body for cell in row.cells] + [n for _, n in layout.footnotes]
        assert not re.search("No test|Survey more", " ".join(texts))
        ages = [at for at, column in enumerate(exhibit.body.columns) if column.heading == "Age"]
        lines = [row.cells for row in exhibit.body.rows if row.style != "heading"]
        assert not any("." in str(as_cell(line[at]).value) for at in ages for line in lines)


def test_birkenhead_says_what_its_report_does():
    manuscript = of_example("birkenhead-1994")
    assert [finding.text for finding in manuscript.findings] == []
    assert "This is an example" in manuscript.title_page.notes[0]
    abstract, resume, results = (prose(manuscript, key) for key in ("abstract", "resume", "results"))
    assert (
        "1,808 tagged live fish and a recovery sample of 9,668" in abstract and "was 4₂ (58.0%)" in abstract
    )
    assert "22 360 femelles" in resume and "99,8 %" in resume and "dans la rivière Birkenhead" in resume
    assert "77% below the 170,262 of its main brood year, 1990" in results
    assert "16,760 males and 325 jacks" in results and "tag loss was not measured" in results
    assert (
        sum(row[0].startswith(("Mark inc", "Recovery rate")) for row in cells(manuscript, "period-tests"))
        == 6
    )
    assert cells(manuscript, "bias-profile")[0] == [
        "Period",
        "8",
        "3",
        "In females",
        "6",
        "5",
        "In males and females",
    ]


def test_chilkos_names_stay_apart_and_its_numbers_are_tied_to_its_tables():
    manuscript = of_example("chilko-1994")
    text = prose(manuscript)
    assert "two areas: the Chilko River and Lake (26 reaches), and the spawning channel (one reach)" in text
    assert "dans la rivière Chilko et le lac Chilko" in text
    assert cells(manuscript, "spawning-scores")[-1][-1] == "96.0%"
    assert "96.0% among the 60,968 females" in text and "Weighted to the escapement, it was 96.8%" in text
    assert "3,638 marks at large, 102,030 carcasses examined and 819 marks recovered (Table 1)" in text
    assert sum(row[0].startswith("Test") for row in cells(manuscript, "stress-tests")) == 2


def test_phos_says_what_it_leaves_out_and_keeps_its_digits_when_small():
    campbell = prose(of_example("campbell-quinsam-1991"))
    assert "54.8% of the spawners (pHOS), not counting Quinsam Hatchery" in campbell
    assert (
        "54,8 % des géniteurs (pHOS), sans compter" in campbell
        and "That leaves out Quinsam Hatchery" in campbell
    )
    assert "0.9% of the spawners (pHOS; 95% limits 0.6% to" in prose(of_example("kitsumkalum-1987"))


def test_two_scattered_years_get_no_mean_and_no_column_repeats_another():
    manuscript = of_example("campbell-quinsam-1991")
    assert [row[0] for row in cells(manuscript, "earlier-years-1")] == ["1986", "1990", "1991"]
    assert table(manuscript, "earlier-years-1").caption == (
        "Escapement by year in Quinsam Hatchery, Campbell and Quinsam rivers chinook salmon, 1986–1991."
    )
    assert "mean of the" not in prose(manuscript, "results")
    rack = table(manuscript, "daily-carcasses-3")
    assert len({column.groups for column in rack.columns} & {("Unmarked",), ("All carcasses",)}) == 1


def test_a_bias_reaches_the_abstract_with_its_direction_and_the_better_figure():
    campbell = of_example("campbell-quinsam-1991")
    assert re.search(r"8,012.*27% too high.*6,328", prose(campbell, "abstract"))
    assert re.search(r"8 012.*trop élevé.*6 328", prose(campbell, "resume"))
    assert "too high" not in prose(written(""), "abstract")
    assert prose(campbell, "results").count("needs care") == 1


def test_an_adopted_estimator_is_named_with_its_reason_its_equation_and_its_source():
    data = example("birkenhead-1994")
    adoption = Adoption("darroch_temporal", "Late *females* were {{escapement}} scarce", "female")
    manuscript = drafted(replace(data, plan=msgspec.structs.replace(data.plan, adopt=(adoption,))))
    results = prose(manuscript, "results")
    assert "20,862 females" in results and "kept to the method" not in results
    assert "that for females on Darroch's estimator stratified by period" in results
    assert (
        "In place of the pooled Petersen estimator, the study adopted Darroch's estimator stratified by "
        "period for females. The reason recorded was: “Late *females* were {{escapement}} scarce”." in results
    )
    assert "Adopted" not in str(lay_out(table(manuscript, "escapement")).footnotes)
    assert "l'estimateur de Darroch" in prose(manuscript, "resume")
    assert "Darroch, J.N. 1961" in prose(manuscript, "references")


def test_sexes_that_happen_to_be_alike_keep_their_columns():
    columns = (AGE_COLUMN, *(Column(n, groups=(s,)) for s in ("Male", "Female") for n in "AB"))
    alike = Table("alike", "Alike.", columns, (Row(("4.2", 1, 2, 1, 2)),) * 6, label="Table 1")
    report = msgspec.structs.replace(small_report(), chapters=(Chapter("a", "A", (alike,)),))
    assert cells(written("{{place:alike}}", report=report), "alike")[0] == ["4₂", "1", "2", "1", "2"]


def test_a_made_up_method_is_drafted_through_the_registry(made_up):  # noqa: F811
    manuscript = drafted(small_season(ADOPTING))
    assert "2,000" in prose(manuscript, "abstract") and "“A thousand each”" in prose(manuscript, "abstract")
    assert "Each sex was put at a thousand. Runs were taken" in prose(manuscript, "analytic-procedures")
    assert not any(isinstance(part, Equation) for part in manuscript.parts())


def test_a_census_says_nothing_of_marks_or_limits():
    reaches = [{"reach": "1", "stream": "Test Creek", "area": "Fence", "method": "census"}]
    fish = [{"sex": "male", "count": 1200}, {"sex": "female", "count": 1}]
    manuscript = drafted(make_season(reaches=reaches, recoveries=fish))
    assert re.search(r"was 1,201\D+ comprised 1,200 males and 1 female\.", prose(manuscript))
    assert "dans le ruisseau Test" in prose(manuscript, "resume")
    assert not OF_MARKS.search(prose(manuscript)) and "limits" not in prose(manuscript)


def test_a_season_of_counts_says_nothing_of_marks():
    manuscript = drafted(counted_season())
    assert not OF_MARKS.search(prose(manuscript)) and findings(manuscript) == []
    assert "complete count" not in prose(manuscript)  # its fish were only sampled
    assert "Stream counts were made on" in prose(manuscript, "field-methods")
    assert "Passing fish were counted on 52 days" in prose(manuscript)  # a flood took two
    assert "daily-walks" in [exhibit.key for exhibit in manuscript.exhibits("Appendix")]


def test_a_season_that_sexed_nothing_says_nothing_of_sexes():
    found = [*tags(1, 9, "unknown", mark="tag", date=day(9)), {"sex": "unknown", "count": 90, "date": day(9)}]
    manuscript = drafted(make_season(tagging=tags(1, 29, "unknown"), recoveries=found))
    assert re.search(r"escapement was\D+300", prose(manuscript, "abstract"))
    assert not re.search("male|mâle|jack|by sex|each sex", prose(manuscript))
    assert "tests" not in prose(manuscript) and "stress" not in prose(manuscript)  # none could be made


def test_a_season_without_an_estimate_says_so():
    manuscript = drafted(make_season(tagging=tags(1, 29, "male")))
    assert "The records gave no estimate" in prose(manuscript, "abstract") and findings(manuscript) == []


@pytest.mark.parametrize("seed", range(8))
def test_odd_seasons_are_drafted_whole(seed):
    manuscript = drafted(odd_season(seed))
    assert findings(manuscript) == []
    assert not re.search(r"\bnan\b|\bNone\b(?! of)|\{\{|  | \.", prose(manuscript))
    keys = [part.drafted for part in manuscript.parts() if isinstance(part, Prose) and part.drafted]
    assert len(keys) == len(set(keys))


def test_a_fault_in_one_draft_withholds_nothing_else(monkeypatch):
    monkeypatch.setattr(Facts, "_appendices_not_cited", None)
    report = build_report(Analysis(small_season()))
    manuscript = compose(report, Writing())
    assert (report.failures, findings(manuscript)) == ((), [("failure", "results-records")])
    assert "200 males" in prose(manuscript, "results")
