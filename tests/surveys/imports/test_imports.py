import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from surveys.format.write import season_zip
from surveys.importing import import_season
from surveys.imports.models import ImportedFile
from surveys.ledger import editing
from surveys.models import CarcassRecovery, ScaleAge, Season, Status
from tests.browsing import assert_accessible
from tests.forms import submit, text_of
from tests.seasons import ONE_REACH, day, make_season, small_season
from tests.surveys.format.reading.saving import as_csv, as_xlsx

pytestmark = pytest.mark.slow

SHEET = [["Date", "Reach", "Sex"], *[["2026-09-20", "1", "M"]] * 2]


def upload(client, season, rows):
    file = SimpleUploadedFile("sheet.csv", as_csv(rows))
    url = client.post(f"/seasons/{season.pk}/import/", {"file": file}).url
    if client.get(url).context["page"].kind.needed:
        submit(client, url, {"kind": "recoveries"})
    return url


def commit(client, url, **changes):
    return submit(client, url, {"commit": "", **changes})


def carcasses(season):
    return sum(CarcassRecovery.of(season).values_list("count", flat=True)) - 158


def test_the_preview_shows_the_effect_and_stores_nothing(season, analyst):
    page = analyst.get(upload(analyst, season, [[*SHEET[0], "Tag"], [*SHEET[1], "999"], [*SHEET[1], ""]]))
    preview = page.context["preview"]
    assert (preview.totals[0].label, preview.totals[0].after) == ("Carcasses", 160)
    assert [(warning.row, warning.code) for warning in preview.warnings] == [(2, "tag_never_applied")]
    assert carcasses(season) == 0


def test_one_bad_row_stops_the_whole_file(season, analyst):
    url = upload(analyst, season, [*SHEET, ["2026-09-20", "1", "X"]])
    assert [error.row for error in analyst.get(url).context["errors"]] == [4]
    commit(analyst, url)
    assert carcasses(season) == 0


def test_the_same_file_twice_doubles_nothing_even_after_a_correction(season, analyst):
    commit(analyst, upload(analyst, season, SHEET))
    with editing(season, None) as edit:
        edit.change(CarcassRecovery.objects.last(), {"sex": "female"})
    commit(analyst, upload(analyst, season, SHEET))
    assert carcasses(season) == 2


def test_a_sheet_that_has_grown_adds_only_its_new_rows_unless_they_are_other_fish(season, analyst):
    commit(analyst, upload(analyst, season, SHEET))
    commit(analyst, upload(analyst, season, [*SHEET, SHEET[1]]))
    assert carcasses(season) == 3
    url = upload(analyst, season, SHEET[:2])
    submit(analyst, url, {"version": "add"})
    commit(analyst, url)
    assert carcasses(season) == 4


def test_a_changed_choice_is_previewed_before_it_is_imported(season, analyst):
    url = upload(analyst, season, SHEET)
    assert commit(analyst, url, **{"value:sex:M": "female"}).url == url
    assert carcasses(season) == 0


def test_the_mapping_is_remembered_but_not_a_date_given_for_one_file(season, analyst):
    url = upload(analyst, season, [["Reach", "Kind", "Fish"], ["1", "1", 4]])
    submit(analyst, url, {"column:Kind": "sex", "constant:date": "2026-09-20"})
    submit(analyst, url, {"value:sex:1": "female"})
    commit(analyst, url)
    assert CarcassRecovery.of(season).get(date=day(20)).sex == "female"

    page = analyst.get(upload(analyst, season, [["Reach", "Kind", "Fish"], ["1", "1", 9]]))
    assert [(error.code, error.column) for error in page.context["errors"]] == [("missing_column", "date")]


def test_a_remembered_reach_that_this_season_lacks_is_asked_again(season, analyst, program):
    sheet = [SHEET[0], ["2026-09-20", "Slough", "M"]]
    submit(analyst, url := upload(analyst, season, sheet), {"value:reach:Slough": "1"})
    commit(analyst, url)
    other = import_season(make_season(name="Other", reaches=[ONE_REACH[0] | {"reach": "A"}]), program)
    page = analyst.get(upload(analyst, other, sheet))
    assert (carcasses(season), [error.row for error in page.context["errors"]]) == (1, [2])


def test_a_hatchery_export_that_has_grown_adds_its_new_carcasses_unless_crews_entered_them(season, analyst):
    headings = ["Observation Method", "Start Date", "Location Name", "Maturity Class", "Label No", "Book No"]
    first, second, third = (["Dead Pitch", "2026-09-20", "1", "Male", label, ""] for label in "789")
    for rows in ([first], [first, second]):
        commit(analyst, upload(analyst, season, [[*headings, "CWT Tag Code"], *rows]))
    assert carcasses(season) == 2
    with editing(season, None) as edit:
        edit.add(CarcassRecovery, {"date": day(20), "reach": "1", "sex": "male", "head": "9", "eyes": 2})
    page = analyst.get(upload(analyst, season, [[*headings, "CWT Tag Code"], first, second, third]))
    assert "Its carcasses are left out" in text_of(page)


def test_a_grown_hatchery_export_is_recognised_through_its_remembered_reach(season, analyst):
    headings = ["Observation Method", "Start Date", "Location Name", "Maturity Class", "Label No", "Book No"]
    first, second = (["Dead Pitch", "2026-09-20", "Slough", "Male", label, ""] for label in "78")
    submit(analyst, url := upload(analyst, season, [headings, first]), {"value:reach:Slough": "1"})
    commit(analyst, url)
    commit(analyst, upload(analyst, season, [headings, first, second]))
    assert carcasses(season) == 2


def test_undo_removes_the_records_and_lets_the_file_in_again(season, analyst):
    commit(analyst, upload(analyst, season, SHEET))
    analyst.post(f"/seasons/{season.pk}/import/undo/{ImportedFile.objects.get().pk}/")
    assert carcasses(season) == 0
    assert "sheet.csv" in text_of(analyst.get(f"/seasons/{season.pk}/records/changes/"))
    commit(analyst, upload(analyst, season, SHEET))
    assert carcasses(season) == 2


def test_a_locked_season_takes_nothing(season, analyst):
    url = upload(analyst, season, SHEET)
    Season.objects.update(status=Status.APPROVED)
    commit(analyst, url)
    assert carcasses(season) == 0


def test_a_lab_return_shows_what_matched_what_did_not_and_what_is_still_out(season, analyst):
    with editing(season, None) as edit:
        for sample in ("7-1", "7-2", "=7-3"):
            edit.add(CarcassRecovery, {"date": day(20), "reach": "1", "sex": "male", "sample": sample})
    titles = ["CONTAINER ID", "SPECIMEN NUMBER", "GR AGE"]
    commit(analyst, upload(analyst, season, [titles, [7, 1, 42], [7, 2, 52], [8, 1, 42]]))
    page = text_of(analyst.get(f"/seasons/{season.pk}/import/"))
    assert "2 with a result, 1 still out" in page
    assert "No fish has the label of 1 result: 8-1" in page
    assert (
        analyst.get(f"/seasons/{season.pk}/import/for-lab/scales.csv").text.splitlines()[1]
        == "'=7-3,2026-09-20,1,male,,,,sockeye"
    )

    second = analyst.get(upload(analyst, season, [["sample", "age"], ["7-1", 6.2]]))
    assert "stored with other values" in text_of(second)
    assert ScaleAge.of(season).get(sample="7-1").age == "4.2"


def test_a_whole_season_comes_in_as_a_zip_and_goes_out_as_one(program, analyst):
    def send(content):
        return analyst.post(
            f"/programs/{program.pk}/seasons/import/", {"file": SimpleUploadedFile("s.zip", content)}
        )

    assert "a zip of one, or a workbook" in text_of(send(b"date,reach\n"))
    url = send(season_zip(small_season())).url
    assert carcasses(Season.objects.get()) == 0
    assert "already has a season" in text_of(send(analyst.get(f"{url}export.zip").content))


def test_a_messy_workbook_is_imported_and_undone_in_the_browser(new_page, cast, season):
    pitch = [
        ["Dead pitch, lower river"],
        [],
        ["Survey Date", "Site", "MALES", "Females ", "Total"],
        ["20/09/2026", "Reach 1", 20, "n/a", 20],
        [46286, "Bridge", 10, 50, 60],
        ["Total", "", 30, 50, 80],
    ]
    workbook = as_xlsx(Notes=[[f"Note {n}"] for n in range(9)], Pitch=pitch)
    page = new_page(cast.analyst)
    page.goto(f"/seasons/{season.pk}/import/")
    page.get_by_label("CSV, TSV").set_input_files(
        {"name": "pitch.xlsx", "mimeType": "application/zip", "buffer": workbook}
    )
    page.get_by_role("button", name="Look it over").click()
    page.locator("select[name=sheet]").select_option("Pitch")
    page.get_by_role("button", name="Update preview").click()
    page.get_by_label("What is each row?").select_option(label="A tally of dead fish")
    page.get_by_role("button", name="Update preview").click()
    expect(page.get_by_text("“Bridge” is not one of the season's reaches")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("combobox", name="Bridge 1 row").select_option("1")
    page.get_by_role("button", name="Update preview").click()
    expect(page.get_by_text("a total or an average")).to_be_visible()
    page.get_by_label("I have checked these").check()
    page.get_by_role("button", name="Update preview").click()
    page.get_by_role("button", name="Import 80 carcasses").click()
    expect(page.get_by_text("Imported pitch.xlsx: 80 carcasses")).to_be_visible()
    assert carcasses(season) == 80

    page.get_by_text("Undo…").click()
    assert_accessible(page)
    page.get_by_role("button", name="Remove its records").click()
    expect(page.get_by_text("Undone", exact=True)).to_be_visible()
    assert carcasses(season) == 0
