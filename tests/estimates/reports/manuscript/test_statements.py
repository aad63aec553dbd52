"""Drafted statements that would be untrue or misleading in some seasons."""

import re
from dataclasses import replace

import msgspec
import pandas as pd

from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.manuscript.model import Equation, plain
from surveys.format.populations import Goal
from tests.estimates.reports.manuscript.reading import cells, drafted, findings, prose, table, written
from tests.seasons import ONE_REACH, day, example_report, make_season, small_season, table_rows, tags

FENCE = {"reach": "F", "stream": "Fir Creek", "area": "Fir Creek", "method": "passage"}
PASSAGE = [{"reach": "F", "date": day(n), "upstream": fish} for n, fish in enumerate((0, 600, 400, 0), 1)]


def test_shares_of_one_area_name_it_in_both_languages():
    sampled = [{"sex": sex, "sample": sex, "adipose": "clipped"} for sex in ("male", "female")]
    ages = [{"sample": sex, "age": "4.1"} for sex in ("male", "female")]
    season = small_season(reaches=[*ONE_REACH, FENCE], passage=PASSAGE, sampled=sampled, ages=ages)
    manuscript = written("# Discussion\n\nOf {{adults}}.", report=build_report(Analysis(season)))
    assert "among the adults in the Test River was 4₁" in prose(manuscript, "abstract")
    assert "chez les adultes dans la rivière Test était 4₁" in prose(manuscript, "resume")
    assert "500 adults in the Test River were adipose-clipped" in prose(manuscript, "results")
    assert "No fish was checked for a clip in Fir Creek." in prose(manuscript, "results")
    assert prose(manuscript, "discussion") == "Of 500 (only those in the Test River)."


def test_a_hatchery_share_is_not_diluted_by_an_area_where_no_fish_was_checked():
    """All 500 fish of the river are of a fully clipped release; the fence's 1,000 were only sexed."""
    heads = [{"sex": sex, "adipose": "clipped", "head": sex} for sex in ("male", "female")]
    season = small_season(
        reaches=[*ONE_REACH, FENCE],
        passage=[row | {"sex": sex} for row, sex in zip(PASSAGE, ("male", "female") * 2, strict=True)],
        sampled=heads,
        cwt_decodes=[{"head": sex, "result": "decoded", "code": "010203"} for sex in ("male", "female")],
        cwt_releases=[{"code": "010203", "brood_year": 2022, "stock": "Test", "clipped": 90, "unclipped": 0}],
    )
    assert "made up 100.0% of the adults in the Test River" in prose(drafted(season), "abstract")


def test_the_methods_say_how_counted_fish_got_a_sex():
    found = [{"reach": "F", "sex": "male", "count": 9}, {"reach": "F", "sex": "female", "count": 21}]
    manuscript = drafted(make_season(reaches=[FENCE], passage=PASSAGE, recoveries=found))
    assert "300 males and 700 females" in prose(manuscript, "abstract")
    assert "in proportion to the 30 carcasses whose sex" in prose(manuscript, "analytic-procedures")


def test_jacks_that_were_never_found_do_not_deny_the_other_carcasses():
    season = small_season()
    jacks = make_season(tagging=tags(301, 309, "jack")).tagging
    results = prose(drafted(replace(season, tagging=pd.concat([season.tagging, jacks], ignore_index=True))))
    assert "There was no estimate for jacks. No jack carcass was found." in results


def test_harrison_gives_its_exclusions_beside_its_tests_of_stress_and_has_eight_reaches():
    text = prose(written("", report=example_report("harrison-1997")))
    assert re.search(r"No test detected a sign of handling stress.*nevertheless left out 3 .* and 220 ", text)
    assert "divided into eight reaches" in text and "high in Upper" not in text


def test_a_run_that_is_not_over_has_no_peak_and_no_verdict_on_its_samples():
    analysis = Analysis(small_season(history=[{"year": 2025, "total": 400}]), today=day(16))
    text = prose(written("", report=build_report(analysis)))
    assert "The run is not over" in text and not re.search("peaked|biased by|detected|2025", text)


def test_ways_of_dividing_the_period_that_agree_are_one_test():
    tagged = [*tags(1, 20, "male"), *tags(21, 40, "male", date=day(2))]
    found = [*tags(15, 24, "male", mark="tag", date=day(9)), {"sex": "male", "count": 50, "date": day(9)}]
    manuscript = drafted(make_season(tagging=tagged, recoveries=found))
    assert [row[0] for row in cells(manuscript, "period-tests")] == ["1 Sep", "2 Sep", "Test"]


def test_an_alaskan_report_has_european_ages_standard_errors_large_fish_and_no_resume():
    """Small fish: 10 × 30 / 5 = 60, all male. Large fish: 20 × 40 / 10 = 80, of which 1/3 are male."""
    small, large = {"fork_length_mm": 500}, {"fork_length_mm": 800}
    found = [
        *tags(1, 4, "male", mark="tag", **small),
        *tags(11, 19, "female", mark="tag", **large),
        {"sex": "male", "count": 25, **small},
        {"sex": "male", "count": 13, **large},
        {"sex": "female", "count": 16, **large},
        {"sex": "female", "sample": "S", **large},
    ]
    season = make_season(
        {"stratify_by": ["size"], "size_classes_mm": [660]},
        tagging=[*tags(1, 9, "male", **small), *tags(11, 29, "female", **large)],
        recoveries=[row | {"date": day(9)} for row in found],
        ages=[{"sample": "S", "age": "5.2"}],
    )
    report = build_report(
        Analysis(replace(season, info=msgspec.structs.replace(season.info, printed_ages="european")))
    )
    manuscript = written("{{drop:resume}}", report=report)
    abstract = prose(manuscript, "abstract")
    assert [section.key for section in manuscript.front] == ["abstract"] and findings(manuscript) == []
    # The large fish's variance is 80² × 30 / (40 × 11), and the small fish's 60² × 25 / (30 × 6).
    assert (
        "total was 31." in abstract
        and "660 mm fork length or more, numbered 80 (standard error 21)" in abstract
    )
    assert "held 87 males and 53 females" in abstract and "age was 1.3 (" in abstract
    assert (
        cells(manuscript, "escapement-by-age")[0][0] == table_rows(report, "escapement-by-age")[0][0] == "1.3"
    )
    assert not re.search(r"5\.2|₂", prose(manuscript))


def test_affiliations_are_raised_on_the_title_page_and_left_out_of_the_citation():
    page = written(
        "# Title page\nAuthors: A.B. First,^1,2^ and C. Second²\n"
        "Address: ^1^Lab; Town\nISBN: 978-1\nCat. No.: Fs97"
    ).title_page
    assert [(span.text, span.script) for span in page.authors] == [
        *(("A.B. First", ""), ("1,2", "sup"), (" and ", ""), ("C. Second", ""), ("2", "sup"))
    ]
    assert plain(page.citation).startswith("First, A.B., and C. Second. Estimation")
    assert [span.script for span in page.address[0]] == ["sup", ""]
    assert page.imprint == ("Cat. No. Fs97", "ISBN 978-1")


def test_key_words_end_the_abstract_wherever_they_were_typed():
    for text in ("# Title page\nKeywords: chum", "# Abstract\n\nKey words: chum"):
        assert prose(written(text), "abstract").endswith("\nKey words: chum")


def test_two_works_of_one_author_and_year_get_letters():
    manuscript = written(
        "# Discussion\n\n{{cite:dfo-2019}}; {{by:dfo-2019b}}\n\n"
        "# References\n\n"
        "DFO. 2019. North.\n\nDFO. 2019. South."
    )
    assert prose(manuscript, "discussion") == "DFO 2019a; DFO (2019b)"
    assert "DFO. 2019a. North.\nDFO. 2019b. South." in prose(manuscript, "references")


def test_tildes_notes_footnotes_equations_and_letters_without_a_font():
    manuscript = written(
        "# Discussion\n\nWe saw ~500-~600 at ᗸ.[^a] <!-- so? -->[^b]\n\n[^a]: Of\n{{escapement}}.\n\n$$ x $$"
    )
    assert prose(manuscript, "discussion") == "We saw ~500-~600 at ᗸ.1[^b]"
    assert [(note.text, note.target) for note in manuscript.footnotes()] == [("1", "Of 500.")]
    assert [part.number for part in manuscript.parts() if isinstance(part, Equation)] == [1, 2, 3]
    assert findings(manuscript) == [("no_note", "b"), ("no_font", "ᗸ (U+15F8)")]


def with_goal(season, lower, upper=None):
    goals = msgspec.structs.replace(season.populations, goal=(Goal(2000, lower, upper),))
    return replace(season, populations=goals)


def test_a_count_cut_short_gives_only_minimums_and_does_not_claim_to_be_within_its_goal():
    passage = [{"reach": "F", "date": day(n), "upstream": 100 * n} for n in (1, 2, 3, 6, 7)]
    removals = [{"reach": "F", "purpose": "broodstock", "count": 50, "counted": "yes"}]
    season = with_goal(make_season(reaches=[FENCE], passage=passage, removals=removals), 1000, 5000)
    analysis = Analysis(season, today=day(200))
    manuscript = written("", report=build_report(analysis))
    abstract = prose(manuscript, "abstract")
    assert re.search("return to the river was at least .* and at least .* were left to spawn", abstract)
    assert "cannot show whether they stayed under its upper one" in abstract and "met it" not in abstract
    assert "sa borne inférieure a probablement été atteinte" in prose(manuscript, "resume")
    assert prose(manuscript, "results").count("needs care") == 1
    assert "Lower bound probably reached" in table_rows(build_report(analysis), "earlier-years")[-1]


def test_a_goal_is_not_yet_met_by_an_early_estimate():
    analysis = Analysis(with_goal(small_season(), 100), today=day(16))
    assert "seem likely to meet it" in prose(written("", report=build_report(analysis)), "abstract")


def test_natural_spawners_are_not_called_the_escapement_and_no_table_denies_the_removals():
    removals = [{"reach": "F", "purpose": "broodstock", "count": 50, "counted": "yes"}]
    history = [{"year": year, "total": 975} for year in range(2018, 2026)]
    manuscript = drafted(make_season(reaches=[FENCE], passage=PASSAGE, removals=removals, history=history))
    assert "In eight of those years, the number of natural spawners was larger" in prose(manuscript)
    assert table(manuscript, "earlier-years").caption.startswith("Natural spawners by year")
    assert "Removed above" not in [each.heading for each in table(manuscript, "passage-estimates").columns]
    assert "Natural spawners were the escapement, less" in prose(manuscript, "analytic-procedures")


def test_the_years_of_an_area_that_bears_the_stocks_name_are_not_captioned_as_the_whole_run():
    history = [{"year": 2025, "area": "Test River", "total": 400}]
    manuscript = drafted(small_season(reaches=[*ONE_REACH, FENCE], passage=PASSAGE, history=history))
    assert table(manuscript, "earlier-years-1").caption.startswith("Escapement by year in Test River, ")


def test_a_creek_with_no_estimate_is_not_said_to_have_a_figure():
    creeks = [{"reach": name, "stream": name, "area": name, "method": "walks"} for name in ("Alder", "Dry")]
    walks = [{"reach": name, "date": day(n), "live": 9} for name in ("Alder", "Dry") for n in (1, 8, 15)]
    plan = {"counts": [{"area": "Alder", "estimator": "trapezoid", "survey_life_days": 10}]}
    text = prose(drafted(small_season(plan, reaches=[*ONE_REACH, *creeks], walks=walks)))
    assert "that for Alder on the trapezoidal" in text and "For Alder, the escapement was based" in text


def test_kitsumkalum_is_not_said_to_pool_its_areas():
    """Its report gives 22,321 with the areas pooled, and 24,508 with them apart."""
    manuscript = written("", report=example_report("kitsumkalum-1987"))
    assert "estimator, applied to each area separately." in prose(manuscript, "abstract")
    assert "secteur par secteur." in prose(manuscript, "resume")
    assert "moved to the area where they were found (Table 2)." in prose(manuscript, "results")


def test_a_comparison_with_other_years_recalls_the_bias():
    results = prose(written("", report=example_report("chilko-1994")), "results")
    assert "the one reported for 1994, which is probably too low." in results


def test_campbells_hatchery_share_says_which_natural_spawners_it_leaves_out():
    manuscript = written("", report=example_report("campbell-quinsam-1991"))
    assert "The 612 left to spawn there count among the 5,346 natural" in prose(manuscript, "results")
    assert ["All areas but Quinsam Hatchery"] in cells(manuscript, "origin")
