"""The totals of the real samples are counted again here, with other libraries and no help from the reader."""

import csv
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pytest

from surveys.format.columns import RECOVERIES, TAGGING
from surveys.format.plan import SeasonInfo
from surveys.format.reading.known import Known
from surveys.format.reading.lab_files import recognise
from surveys.format.reading.reader import read_lab, read_table
from surveys.format.reading.recipe import BLANK, LEAVE_OUT, RUN_YEAR, Filter, Recipe
from surveys.format.reading.sheets import read_sheets
from tests.seasons import shared_path
from tests.surveys.format.reading.saving import as_csv, as_xlsx

CHINOOK = SeasonInfo("A", "chinook", 2022, "Nicola")
EVERY_YEAR = Recipe(filters={RUN_YEAR: Filter()})


def lab(content, choices=None, **known):
    context = Known(CHINOOK, **{"reaches": ("1",)} | known)
    found = read_lab(
        recognise(read_sheets(content, "file")), context, EVERY_YEAR.updated(choices or Recipe())
    )
    readings = {reading.file.name: reading for reading in found}
    assert [str(error) for reading in readings.values() for error in reading.errors] == []
    return {name: reading.frame for name, reading in readings.items()}


def sample(name):
    return shared_path(f"formats/samples/{name}")


def rows_of(name, sheet=0, top=0):
    if name.endswith(".csv"):
        return list(csv.DictReader(sample(name).read_text(encoding="utf-8-sig").splitlines()))
    titles, *rows = list(openpyxl.load_workbook(sample(name)).worksheets[sheet].values)[top:]
    return [dict(zip(titles, row, strict=True)) for row in rows if any(row)]


def mapped(name, file, choices, species="chinook"):
    (sheet,) = read_sheets(sample(name).read_bytes(), name)
    known = Known(SeasonInfo("A", species, 2020), ("1",))
    assert read_table(sheet, file, known, Recipe()).errors, "what the file lacks must be asked for"
    reading = read_table(sheet, file, known, EVERY_YEAR.updated(choices))
    assert [str(error) for error in reading.errors] == []
    return reading.frame


def test_an_age_batch_finds_the_crews_book_and_keeps_part_ages_apart():
    workbook = as_xlsx(
        Containers=[["CONTAINER ID", "FIELD CONTAINER ID"], [900001, "00123"]],
        Read=[
            ["CONTAINER ID", "SPECIMEN NUMBER", "EU AGE", "GR AGE", "SCALE CONDITION DESCRIPTION"],
            [900001, 1, "03", "41", ""],
            [900001, 2, "", "3M", "Regenerate Scale"],
            [900002, 1, "11", "", ""],
        ],
    )
    assert lab(workbook, samples={"123/1"})["ages"].to_numpy().tolist() == [
        ["123/1", "4.1", ""],
        ["00123-2", "", "part age 3M; Regenerate Scale"],
        ["900002-1", "3.2", ""],
    ]


def test_head_lab_statuses():
    rows = [["LabelId", "StatusCode", "TagCode"], [1, 1, 55881], [2, 2, ""], [3, 3, ""], [4, 0, ""]]
    decodes = lab(as_csv(rows))["cwt_decodes"]
    assert decodes["result"].tolist() == ["decoded", "no_pin", "lost_pin", "no_data"]
    assert decodes["code"].iloc[0] == "055881"


def test_the_hatchery_databases_placeholders_are_not_codes():
    titles = [
        "Start Date",
        "Location Name",
        "Observation Method",
        "Maturity Class",
        "Label No",
        "CWT Tag Code",
    ]
    rows = [
        ["2022-10-07", "1", "Dead Pitch Survey", "Jimmy", n, code]
        for n, code in enumerate((800000, 900000, 700000, 183679), 1)
    ]
    frames = lab(as_csv([titles, *rows, ["2022-10-07", "Pond", "Broodstock", "Male", 9, 183679]]))
    assert frames["cwt_decodes"]["code"].tolist() == ["", "", "", "183679"]
    assert frames["recoveries"]["sex"].tolist() == ["jack"] * 4


def test_rmis_counts_go_by_their_mark_and_tag_loss_is_not_applied_again():
    groups = [
        f"{kind}_{order}_mark{part}"
        for kind in ("cwt", "non_cwt")
        for order in ("1st", "2nd")
        for part in ("", "_count")
    ]
    rows = [
        ["tag_code_or_release_id", "brood_year", "stock_location_name", "tag_loss_rate", *groups],
        ["26345", 2018, "S-Nicola R", 0.1, "5000", 900, "0", 50, "0000", 7000, "5000", 100],
        ["!03NOCN", 2018, "S-Nicola R", "", "", "", "", "", "0000", 5620, "", ""],
    ]
    (release,) = lab(as_csv(rows))["cwt_releases"].to_dict("records")
    wanted = ("code", "stock", "tagged", "untagged", "clipped", "unclipped")
    assert [release[name] for name in wanted] == ["026345", "Nicola", 950, 7100, 1000, 7050]


def test_dfos_release_table():
    counts = ["Num WithCWT Adclip", "Num WithCWT NoAdclip", "Num NoCWT Adclip", "Num NoCWT NoAdclip"]
    rows = [
        ["Tagcode", "Brood Year", "Stock Site Name", *counts],
        [185295, 2018, "Robertson Cr", "22,713", 0, 287, 72730],
    ]
    (release,) = lab(as_csv(rows))["cwt_releases"].to_dict("records")
    assert [release[name] for name in ("tagged", "untagged", "clipped", "unclipped")] == [
        22713,
        73017,
        23000,
        72730,
    ]


def test_the_san_juan_age_batch():
    name = "dfo_age_batch_san_juan_2022.xlsx"
    ages = lab(sample(name).read_bytes())["ages"]
    printed = Counter(str(row["GR AGE"]) for row in rows_of(name, sheet=2))
    assert Counter(ages["age"]) == {"3.1": printed["31"], "4.1": printed["41"], "5.1": printed["51"], "": 22}
    assert (len(ages), ages["sample"].str.startswith("05322-").sum()) == (118, 10)


def test_the_robertson_heads():
    name = "dfo_head_lab_robertson_2021.xlsx"
    decodes = lab(sample(name).read_bytes(), Recipe(filters={"Species": Filter()}))["cwt_decodes"]
    assert Counter(decodes["result"]) == {"decoded": 81, "no_pin": 8, "no_data": 6, "lost_pin": 4}
    assert Counter(decodes["code"]) == Counter(
        str(row["TagCode"]) * (row["StatusCode"] == 1) for row in rows_of(name, top=1)
    )


def test_the_robertson_dead_pitch():
    name = "dfo_epro_deadpitch_robertson_2020.xlsx"
    rows = rows_of(name)
    frames = lab(
        sample(name).read_bytes(),
        Recipe(values={"reach": {str(r["Location Name"]).strip(): "1" for r in rows}}),
    )
    assert Counter(frames["recoveries"]["sex"]) == {"male": 61, "female": 59, "jack": 21}
    assert frames["recoveries"]["poh_length_mm"].sum() == sum(row["POH Length (mm)"] or 0 for row in rows)
    assert Counter(frames["cwt_decodes"]["result"]) == {"decoded": 29, "no_pin": 4, "lost_pin": 2}
    assert (frames["ages"]["age"] != "").sum() == sum(bool(row["Scale Total Age (yrs)"]) for row in rows)


def test_the_nicola_releases_agree_with_rmiss_own_sums():
    name = "rmis_releases_nicola_chinook.csv"
    rows = [row for row in rows_of(name) if not row["tag_code_or_release_id"].startswith("!")]
    releases = lab(sample(name).read_bytes())["cwt_releases"]
    assert releases["tagged"].tolist() == [
        int(r["tagged_adclipped"]) + int(r["tagged_unclipped"]) for r in rows
    ]
    assert releases["clipped"].tolist() == [
        int(r["tagged_adclipped"]) + int(r["untagged_adclipped"]) for r in rows
    ]


def test_the_damaged_sacramento_releases_get_their_zeros_back():
    name = "rmis_releases_sacramento_spreadsheet_damaged.csv"
    releases, rows = lab(sample(name).read_bytes())["cwt_releases"], rows_of(name)
    assert releases["code"].tolist() == [
        f"0{row['tag_code_or_release_id']}"[-2 * ((len(row["tag_code_or_release_id"]) + 1) // 2) :]
        for row in rows
    ]
    released = sum(
        int(value or 0) for row in rows for key, value in row.items() if key.endswith("mark_count")
    )
    assert (releases["clipped"] + releases["unclipped"]).sum() == released


def test_the_chena_carcasses_need_a_date_a_reach_and_a_choice_of_species():
    name = "adfg_carcasses_chena_salcha.csv"
    values = {"species": {"Chum": LEAVE_OUT, "chum": LEAVE_OUT}, "sex": {"": "unknown"}}
    choices = Recipe({"Length": "fork_length_mm"}, values, {"date": "2025-08-01", "reach": "1"})
    carcasses, rows = (
        mapped(name, RECOVERIES, choices),
        [r for r in rows_of(name) if r["species"] == "Chinook"],
    )
    assert (len(carcasses), (carcasses["sex"] == "female").sum()) == (
        81,
        sum(r["Sex "] == "female" for r in rows),
    )
    assert carcasses["fork_length_mm"].sum() == sum(
        float(r["Length "]) for r in rows if r["Length "].isdigit()
    )


def test_the_okanagan_dead_pitch():
    name = "okanagan_deadpitch_shingle_creek.csv"
    choices = Recipe({"fish": "species"}, {"species": {"Kokanee": LEAVE_OUT}, "reach": {"NA": "1", "4": "1"}})
    carcasses = mapped(name, RECOVERIES, choices, "sockeye")
    rows = [row for row in rows_of(name) if row["fish"] == "Sockeye"]
    assert (len(carcasses), (carcasses["mark"] == "tag").sum()) == (
        97,
        sum(r["tagged_yn"] == "Y" for r in rows),
    )
    assert carcasses["poh_length_mm"].sum() == pytest.approx(
        10 * sum(float(r["poh_cm"]) for r in rows if r["poh_cm"] != "NA")
    )
    assert carcasses["date"].dt.day_of_year.tolist() == [int(row["doy"]) for row in rows]


def test_the_san_juan_tallies():
    name = "dfo_daily_tallies_san_juan.xlsx"
    values = {
        "species": dict.fromkeys(("Chum", "Coho", "Pink"), LEAVE_OUT),
        "fate": {"estimate": LEAVE_OUT, "dead at fence": "killed", "kept - food": BLANK},
    }
    fish = mapped(name, TAGGING, Recipe({}, values, {"reach": "1", "date": "2022-10-01"}))
    rows = [row for row in rows_of(name) if row["Species"] == "Chinook" and row["Fate"] != "estimate"]
    assert fish["count"].sum() == sum(row["Count"] for row in rows)
    assert fish.loc[fish["fate"] == "released", "count"].sum() == sum(
        r["Count"] for r in rows if r["Fate"] == "released"
    )


@pytest.mark.parametrize(
    ("species", "code"),
    [("chinook", "CN"), ("coho", "CO"), ("sockeye", "SK"), ("chum", "CM"), ("pink", "PK")],
)
def test_dfos_inspections_of_the_nitinat(species, code):
    folder = shared_path("peer-cases/stream-inspections")
    expected = pd.read_csv(folder / "expected-inspections.csv").query("species == @code")
    known = Known(SeasonInfo("A", species, 2025), ("1",), streams={"1": "Nitinat River"})
    export = recognise(read_sheets((folder / "inspection-export.csv").read_bytes(), "export.csv"))
    reading, conditions = read_lab(export, known, Recipe(), is_reviewed=True)
    walks = reading.frame.sort_values("date")
    assert [str(day.date()) for day in walks["date"]] == expected["date"].tolist(), reading.errors
    temperatures = conditions.frame.sort_values("date")["water_temperature_c"]
    assert temperatures.dropna().tolist() == expected["water_temp_c"].dropna().tolist()
    columns = ["live_adults_sum_of_segments", "dead_adults_sum_of_segments", "live_jacks"]
    assert np.array_equal(walks[["live", "dead", "live_jacks"]], expected[columns], equal_nan=True)
