import csv

import pytest
from django.core.management import call_command

from surveys.format.findings import FormatError
from surveys.loading import load_season
from surveys.models import EarlierYear, Population
from surveys.populations.importing import prefer_import, undo_import
from tests.estimates.populations.creeks import (
    EARLIER,
    among,
    by_creek,
    creeks,
    import_sheet,
    read_sheet,
    store,
)
from tests.seasons import shared_path
from tests.surveys.imports.uploading import Import

NUSEDS = """POP_ID,GFE_ID,AREA,WATERBODY,SPECIES,RUN_TYPE,ANALYSIS_YR,\
NATURAL_ADULT_SPAWNERS,NATURAL_JACK_SPAWNERS,\
NATURAL_SPAWNERS_TOTAL,ADULT_BROODSTOCK_REMOVALS,UNSPECIFIED_RETURN,TOTAL_RETURN_TO_RIVER,ADULT_PRESENCE,\
ESTIMATE_CLASSIFICATION,MAX_ESTIMATE
1,10,20,BEAR CREEK,Coho,FALL,2025,90,10,,5,,120,PRESENT,TRUE ABUNDANCE (TYPE-2),90
1,10,20,BEAR CREEK,Coho,FALL,2024,,,,,,,NOT INSPECTED,UNKNOWN,
1,10,20,BEAR CREEK,Coho,FALL,1980,,,,,750,,PRESENT,UNKNOWN,750
2,11,13,BEAR CREEK,Coho,FALL,2025,7,,,,,,PRESENT,,7
3,10,20,BEAR CREEK,Chinook,SUMMER,2025,30,,,,,,PRESENT,,30
4,10,20,BEAR CREEK,Chinook,FALL,2025,40,,,,,,PRESENT,,40
"""


def totals(text, species=""):
    populations = read_sheet(text, species).populations
    return {
        (it.stream, it.species): [row["total"] for row in found.rows] for it, found in populations.items()
    }


@pytest.mark.parametrize(
    "text",
    [
        'Ours\nYear,Creek,Coho,Chum,Total\n2024,Alder,"1,400",,1400\n2025,Alder,500,9,509\nMean,,950,9,\n',
        "Stream;Species;Year;Escapement\nAlder;coho;2024;1 400\nAlder;coho;2025;500,0\nAlder;chum;2025;9\n",
        "Creek,Species,2024,2025\nAlder,coho,1400,500\nAlder,chum,,9\nTotal,,1400,509\n",
    ],
)
def test_the_layouts_of_a_plain_sheet(text):
    assert totals(text) == {("Alder", "coho"): [1400, 500], ("Alder", "chum"): [9]}
    assert totals(text, "Coho salmon") == {("Alder", "coho"): [1400, 500]}


def test_a_total_is_made_only_of_parts_that_are_all_there():
    text = "Year,Creek,Males,Females,Jacks\n2024,Alder,5,6,1\n2025,Alder,5,,1\n"
    assert totals(text, "coho") == {("Alder", "coho"): [12, None]}


def test_words_in_place_of_a_count_are_no_zeros():
    (found,) = read_sheet("Creek,2023,2024,2025\nAlder,N/I,none seen,0\n", "coho").populations.values()
    assert [(row["total"], row["presence"]) for row in found.rows] == [
        (None, "not_inspected"),
        (None, "none_observed"),
        (0, ""),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Year,Coho\n2025,5\n", "no row of headings has both a stream"),
        ("Year,Creek,Total\n2025,Alder,5\n", "no column names the species"),
        ("Year,Creek,Coho\n2025,Alder,lots\n", "row 2, column total: “lots” is not a number"),
        ("Year,Creek,Coho\n2025,,5\n", "row 2, column stream: a value is required"),
        ("Year,Creek,Coho\n2025,Alder,-5\n", "is not between 0"),
        ("Year,Creek,Species,Total,Escapement\n2025,Alder,coho,5,6\n", "Total and Escapement mean the same"),
        ("Year,Creek,Species,Age,Spawners\n2025,Alder,coho,1.2,6\n", "not a Gilbert-Rich age"),
    ],
)
def test_a_sheet_that_cannot_be_read_says_why(text, message):
    with pytest.raises(FormatError, match=message):
        read_sheet(text)


def test_nuseds_rows_become_populations_that_seasons_join(program):
    notes = [note.message for note in read_sheet(NUSEDS).notes]
    assert "the parts of BEAR CREEK Coho 2025 add up to 105, but its total return is 120" in notes
    import_sheet(program, NUSEDS)
    assert sorted(map(str, Population.objects.all())) == [
        "Bear Creek (11) coho",
        "Bear Creek chinook (Fall)",
        "Bear Creek chinook (Summer)",
        "Bear Creek coho",
    ]
    coho = store(program, creeks({"Bear Creek": 50}, stock="Bear"))
    assert {year: total.estimate for year, total in among(coho).years.items()} == {2025: 100}
    assert load_season(coho).identifiers_of("Bear Creek").pop_id == "1"
    summer = store(program, creeks({"Bear Creek": 50}, species="Chinook", stock="Bear summer"))
    assert among(summer).last_year.then.estimate == 30
    assert among(store(program, creeks({"Bear Creek": 50}, species="chinook"))) is None
    again = import_sheet(program, NUSEDS)
    assert (again.added, again.known, again.new_streams, Population.objects.count()) == (0, 6, [], 4)


def test_an_import_reaches_a_season_that_is_already_there_and_can_be_undone(program, cast):
    season = store(program, creeks({"Alder Creek": 50}, stock="Ours"))
    import_sheet(program, "Year,Creek,Coho\n2025,Alder Cr.,100\n")
    assert among(season).last_year.change == "−50%"
    assert import_sheet(program, "Year,Creek,Coho\n2025,Alder,25\n").disputed == 1
    assert among(season) is None
    first, second = EarlierYear.objects.order_by("pk").values_list("added_at", flat=True)
    prefer_import(program, second, cast.analyst)
    assert among(season).last_year.change == "+100%"
    undo_import(program, second, cast.analyst)
    assert among(season).last_year.change == "−50%"
    undo_import(program, first, cast.analyst)
    assert among(season) is None


def test_the_san_juan_extract(program):
    text = shared_path("peer-cases/nuseds/nuseds-extract.csv").read_text()
    (odd,) = (note.message for note in read_sheet(text).notes if "add up" in note.message)
    assert "Chinook 2023 add up to 3,029, but its total return is 3,074" in odd
    assert import_sheet(program, text).added == 323
    stored = {(row.population.identifiers[0]["pop_id"], row.year): row for row in EarlierYear.objects.all()}
    names = {name: name for name in ("adults", "jacks", "broodstock", "other_removals", "unspecified_return")}
    with shared_path("peer-cases/nuseds/expected-history.csv").open() as file:
        for expected in csv.DictReader(file):
            row = stored.pop((expected["pop_id"], int(expected["year"])))
            for theirs, ours in (
                names | {"natural_spawners": "total", "estimate_type": "nuseds_type"}
            ).items():
                assert getattr(row, ours) == (float(expected[theirs]) if expected[theirs] else None)
            assert row.presence == expected["presence"].lower().replace(" ", "_")
    assert not stored
    pink = store(program, creeks({"San Juan River": 5}, species="pink"))
    assert load_season(pink).identifiers_of("San Juan River").years == "even"


def test_a_seasons_own_import_page_reads_the_creeks_as_areas(program, cast, signed_in):
    season = store(program, creeks({"Alder": 300, "Bear": 200, "Cedar": 46}))
    rows = "".join(f"{row['year']},{row['area']},{row['total']}\n" for row in by_creek(EARLIER))
    sheet = Import(signed_in(cast.analyst), season, f"Year,Creek,Coho\n{rows}", kind="history")
    sheet.commit()
    assert among(season).last_year.then.estimate == 910
    sheet.undo()
    assert among(season) is None


def test_the_command(program, tmp_path, capsys):
    (tmp_path / "years.csv").write_text("Creek,2024,2025\nAlder,5,6\n")
    call_command("import_years", tmp_path / "years.csv", species="coho")
    assert "Rows added: 2." in capsys.readouterr().out
