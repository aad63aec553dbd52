"""Applying a recipe guesses nothing, and the commands can save one and follow it."""

from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import structs

from surveys.format.columns import FILES
from surveys.format.findings import FormatError
from surveys.format.own_fields import OwnField
from surveys.format.read import read_season
from surveys.format.reading.applying import apply
from surveys.format.reading.reader import read_table
from surveys.format.reading.recipe import Filter, Recipe
from surveys.format.reading.sheets import read_sheets
from surveys.format.write import write_season
from tests.seasons import make_season
from tests.surveys.format.reading.saving import as_csv, contents, read_with
from tests.surveys.format.reading.test_other_words import KNOWN, days, fish, read

FENCE = "reach,stream,area,method\n1,Creek,Creek,passage\n"
WEIR = days("count_type,count", "Counted live,10", "Downstream migration,100", "Counted live,50")
WORDS = st.one_of(
    st.text("abcXYZ 019-é", min_size=1, max_size=8).map(str.strip).filter(bool),
    st.sampled_from(["Y", "N", "1", "0", "Adult", "Jack", "live", "dead", "up", "Coho", "2025", "Status"]),
)


@settings(max_examples=60)
@given(
    WORDS,
    st.lists(WORDS, min_size=2, max_size=12, unique=True),
    st.sampled_from(["passage", "recoveries", "walks"]),
)
def test_an_unused_column_of_a_few_values_is_shown_whatever_its_words(heading, values, kind):
    rows = [
        [f"2026-10-{day + 1:02}", "1", "F", 10 + 7 * day % 11, values[day % len(values)]] for day in range(24)
    ]
    titles = ["date", "reach", "sex", {"walks": "live", "passage": "upstream"}.get(kind, "count"), heading]
    (sheet,) = read_sheets(as_csv([titles, *rows]), "sheet.csv")
    reading = read_table(sheet, FILES[kind], KNOWN, Recipe(), is_reviewed=True)
    if not reading.recipe.columns[heading] and heading not in reading.recipe.filters:
        expected = {value: sum(row[3] for row in rows if row[4] == value) for value in values}
        assert reading.fish_by_value[heading] == expected


def test_applying_takes_no_heading_at_its_word_and_stops_at_what_is_not_covered():
    (sheet,) = read_sheets(b"A,reach,B,count,Type\n3/10/2026,1,F,9,x\n", "sheet.csv")
    recipe = Recipe({"A": "date", "reach": "reach", "B": "sex"}, kind="recoveries", meanings={"Type": {}})
    assert [error.code for error in apply(sheet, recipe, KNOWN).errors] == ["meaning", "date_order"]
    recipe.date_order, recipe.meanings = "day", {"Type": {"x": "adipose=clipped"}}
    assert apply(sheet, recipe, KNOWN).frame[["count", "adipose"]].to_numpy().tolist() == [[1, "clipped"]]


def test_the_sum_of_an_unused_column_is_of_the_rows_that_are_kept():
    sheet = days("count,Gate,Other", "10,A,4", "20,B,300", "30,A,5")
    reading = read(sheet, "passage", is_reviewed=True, meanings={"Gate": {"B": "(leave out)"}})
    assert reading.unused_sums == {"Other": 9}


def test_all_but_these_keeps_the_other_rows():
    rule = Filter("except", ("b",))
    assert read(fish("Boat,count", "A,40", "B,3"), filters={"Boat": rule}).frame["count"].tolist() == [40]


@pytest.mark.parametrize(("heading", "live", "dead"), [("Live/Dead", "L", "D"), ("Alive", "Y", "N")])
def test_live_fish_are_left_out_of_the_carcasses(heading, live, dead):
    assert read(fish(f"{heading},count", f"{live},40", f"{dead},3")).frame["count"].tolist() == [3]


@pytest.mark.parametrize(
    ("heading", "own", "other"),
    [("Year", 2026, 2025), ("Species", "King", "Coho"), ("Creek", "Alder", "Birch Cr")],
)
def test_a_row_that_gives_no_year_species_or_stream_is_kept(heading, own, other):
    sheet = fish(f"{heading},count", f"{own},1", ",20", f"{other},300", day="")
    reading = read(
        sheet.replace("\n,", "\n2026-10-03,").replace("2026-10-03,1,m,2025", "2025-10-03,1,m,2025"),
        is_reviewed=True,
    )
    assert reading.frame["count"].tolist() == [1, 20]


def test_a_row_with_neither_date_nor_year_is_kept_to_be_given_a_date():
    sheet = "date,reach,sex,count\n2026-10-03,1,m,1\n,1,m,20\n2025-10-03,1,m,300\n"
    assert read(sheet, is_reviewed=True, constants={"date": "2026-10-04"}).frame["count"].tolist() == [1, 20]


@pytest.mark.parametrize(
    "heading",
    [
        "Not spawned",
        "Did not spawn",
        "Failed to spawn",
        "Without clip",
        "No otolith",
        "Not punched",
        "Non-jack",
        "No operculum punch (yes/no)",
        "Partially spawned",
        "Otolith missing",
        "Clip absent",
    ],
)
def test_yes_under_a_heading_that_is_not_known_in_full_is_asked_about(heading):
    assert {error.column for error in read(fish(heading, "Y", "N", "N")).errors} == {heading}


@pytest.mark.parametrize(
    ("heading", "column", "expected"),
    [
        ("Operculum punch", "mark", ["secondary", "none"]),
        ("Left opercle punch observed", "mark", ["secondary", "none"]),
        ("Hatchery clip", "adipose", ["clipped", "present"]),
        ("Adipose fin missing", "adipose", ["clipped", "present"]),
        ("Female spawned (yes/no)", "spawned", [100, 0]),
        ("DNA punch", "dna_taken", ["yes", "no"]),
        ("Jack male", "sex", ["jack", "male"]),
    ],
)
def test_yes_under_a_heading_whose_every_word_is_known_is_read(heading, column, expected):
    assert read(fish(heading, "Y", "N")).frame[column].tolist() == expected


def test_an_unknown_question_about_tags_does_not_leave_every_carcass_unmarked(tmp_path):
    files = {"tagging.csv": fish("tag", "410"), "recoveries.csv": fish("Without tag", "Y", "N")}
    with pytest.raises(FormatError, match="column Without tag: say what"):
        read_with(tmp_path, files)


@pytest.mark.parametrize("tally", ["Jacks", "Females"])
def test_a_count_beside_one_sex_is_asked_about_if_it_has_more_fish(tmp_path, tally):
    files = {"passage.csv": days(f"Count,{tally}", "10,2", "20,3")}
    with pytest.raises(FormatError, match=f"column Count: this may or may not include .*{tally}"):
        read_with(tmp_path, files)
    for columns, total in (({"Count": "tally unknown"}, 35), ({tally: ""}, 30)):
        assert read_with(tmp_path, files, Recipe(columns)).passage["upstream"].sum() == total
    assert read(days(f"Count,{tally}", "2,2", ",3"), "passage").frame["upstream"].tolist() == [2, 3]


def test_the_answer_says_what_yes_means():
    reading = read(fish("Not spawned", "Y", "N"), values={"spawned": {"Y": "0", "N": "100"}})
    assert reading.frame["spawned"].tolist() == [0, 100]
    assert read(fish("Spawned out?", "Y", "N")).frame["spawned"].tolist() == [100, 0]


def test_a_book_is_joined_to_its_cell_and_not_to_the_fishs_number():
    sheet = fish("Fish No.,Scale Book No.,Scale", "1,701,1", "2,701,2", "3,702,1", "4,702,2")
    assert read(sheet).frame["sample"].tolist() == ["701-1", "701-2", "702-1", "702-2"]


def test_a_count_that_starts_again_each_day_is_asked_about_in_a_folder_too():
    assert (
        read(fish("Count,FL", "1,700", "2,710", "1,720", "2,730", "3,740")).errors[0].code == "count_column"
    )


def test_ages_with_a_plus_are_european(tmp_path):
    data = read_with(tmp_path, {"recoveries.csv": fish("Age", "2.1+", "2.2+", "1.1+")})
    assert data.ages["age"].tolist() == ["4.3", "5.3", "3.2"]


def test_one_count_with_no_duration_is_refused_at_its_row(tmp_path):
    counts = "date,reach,start,minutes,upstream\n2026-07-10,1,00:00,20,5\n2026-07-10,1,06:00,,7\n"
    with pytest.raises(FormatError, match=r"row 3, column start: .*how long"):
        read_with(tmp_path, {"passage.csv": counts})


def test_a_stored_count_with_no_duration_reads_back_from_its_export(tmp_path):
    timed = {"start": "00:00", "minutes": 20, "upstream": 5}
    data = make_season(passage=[timed, {"start": "06:00", "upstream": 7}, {"upstream": 9}])
    write_season(data, tmp_path)
    assert contents(read_season(tmp_path)) == contents(data)

    as_in_0_2 = (tmp_path / "passage.csv").read_text().replace("whole day", "")
    (tmp_path / "passage.csv").write_text(as_in_0_2)
    with pytest.raises(CommandError, match=r"row 3, .*--counted-minutes"):
        estimate(tmp_path)


def test_a_heading_that_only_mentions_a_stream_chooses_no_rows():
    assert read(days("Live,Stream state", "4,HIGH", "5,LOW"), "walks", is_reviewed=True).errors == []


def estimate(folder, *flags):
    call_command(
        "estimate",
        folder,
        "--format",
        "csv",
        *flags,
        stdout=(figures := StringIO()),
        stderr=(told := StringIO()),
    )
    return figures.getvalue(), told.getvalue()


def test_a_saved_recipe_is_edited_and_followed_until_a_file_has_something_new(tmp_path):
    folder, recipe = tmp_path / "season", tmp_path / "recipe.toml"
    read_with(folder, {"reaches.csv": FENCE, "passage.csv": WEIR})
    assert "Counted live 60, Downstream migration 100" in estimate(folder, "--save-recipe", recipe)[1]
    recipe.write_text(recipe.read_text().replace('migration" = "(counts)"', 'migration" = "usable=maybe"'))
    with pytest.raises(CommandError, match="“usable=maybe” is not one of"):
        estimate(folder, "--recipe", recipe)
    recipe.write_text(recipe.read_text().replace("usable=maybe", "direction=up"))
    assert "escapement,,,,160" in estimate(folder, "--recipe", recipe)[0]
    for later, message in (
        (f"{WEIR}2026-10-04,1,Sonar,9\n", "say what “Sonar” means"),
        (WEIR.replace("\n", ",Bank\n", 1).replace("0\n", "0,L\n"), "does not have this column"),
    ):
        (folder / "passage.csv").write_text(later)
        with pytest.raises(CommandError, match=message):
            estimate(folder, "--recipe", recipe)


def test_a_folders_own_column_stays_its_own_under_a_name_that_we_have_since_taken():
    walk = read(days("live,holding", "40,in the pool"), "walks").frame.iloc[0]
    assert (walk["live"], walk["extra"]) == (40, {"holding": "in the pool"})
    assert read(fish("weight_g,weight_g", ",2500")).frame["weight_g"].tolist() == [2500]


def test_a_field_of_the_programs_own_is_kept_and_never_guessed_at():
    info = structs.replace(KNOWN.info, own_fields=(OwnField("recoveries", "Not spawned", "yes_no"),))
    (sheet,) = read_sheets(fish("not spawned", "Y", "N").encode(), "sheet.csv")
    reading = read_table(sheet, FILES["recoveries"], replace(KNOWN, info=info), Recipe(), is_reviewed=True)
    assert reading.frame["extra"].tolist() == [{"not spawned": "Y"}, {"not spawned": "N"}]


def test_a_species_adults_stand_beside_its_jacks_and_either_may_be_net_downstream():
    found = read(days("ChinookAdult,ChinookJack", "100,10", "200,-1"), "passage").frame
    assert (found["upstream"].tolist(), found["downstream"].sum()) == ([100, 10, 200, 0], 1)


def test_a_heading_about_otoliths_over_their_results_gives_origins():
    reading = read(fish("Otolith mark", "Marked", "Not marked"), is_reviewed=True)
    assert reading.related[FILES["origins"]]["result"].tolist() == ["hatchery", "no_mark"]


def test_a_folder_with_its_areas_opens_though_two_rows_give_one_year():
    assert len(read("year,area,total,Book\n2020,,10,A\n2020,,12,B\n", "history").frame) == 2
