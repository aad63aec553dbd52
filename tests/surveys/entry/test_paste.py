"""Rows pasted from a spreadsheet into the grid."""

from playwright.sync_api import expect

from surveys.importing import import_season
from surveys.models import TaggedFish
from tests.browsing import assert_accessible
from tests.seasons import make_season
from tests.surveys.entry.device import expect_sent, open_sheet, paste, press, stored, type_keys
from tests.surveys.entry.paste_cases import ONLY_PASTED, UNLISTED
from tests.surveys.format.reading import test_cell_cases as importer
from tests.surveys.format.reading.cell_cases import APPLIED, CASES, DATE, REFUSED, as_expected, pasted_text

# Of the importer's cases, those that it settles by a guess.
ASKED = [
    ["Sex|FL", "M|61,5"],
    ["Sex|Length", "M|612"],
    ["Sex|Weight", "M|2.5"],
    ["Sex|POH", "|cm", "M|48"],
    ["Males|Marked males|Total", "54|2|54"],
    ["Males|Marked males|Total", "54|2|56"],
]
READ_IN_BROWSER = """async ([url, date, texts]) => {
    const load = (name) => import(`/static/entry/${name}.js`);
    const [{ readCells }, { pastedRows }, { Records }, { SHEETS, Sheet }] =
        await Promise.all(["pasted_cells", "pasted_rows", "records", "sheet"].map(load));
    const { setup, records: { tagging } } = await (await fetch(url)).json();
    const season = { setup, records: new Records(), reachNamed() {}, reachWithId() {} };
    for (const [id, order, , ...cells] of tagging.rows) {
        const values = Object.fromEntries(tagging.columns.map((name, at) => [name, cells[at]]));
        season.records.put({ id, kind: "tagging", order, values });
    }
    return texts.map(([kind, text]) => {
        const name = Object.keys(SHEETS).find((each) => SHEETS[each].kind === kind);
        const sheet = new Sheet(season, name, { date, reach: "1", crew: "" }, {});
        const { rows, problems } = pastedRows(sheet, readCells(sheet, text));
        return problems.length ? null : rows.map(({ values }) => values);
    });
}"""


def test_pasted_rows_go_in_together_once_they_are_sound(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    text = 'Sex\tCount\tTag\tNotes\r\nM\t1,200\t\t"two\nlines"\r\nfemale\t\t210\t<b>bear</b>\r\nx\t\t\t\r\n'
    paste(page, text)
    expect(page.get_by_role("dialog")).to_contain_text("Row 3: Sex is one of")
    expect(page.get_by_role("button", name="Add 3 rows")).to_be_disabled()
    assert_accessible(page)
    page.get_by_label("Pasted text").fill(text.replace("\nx", "\nj"))
    press(page, "Add 3 rows")
    expect_sent(page, "All carcasses", 1202)
    expect(page.get_by_role("cell", name="<b>bear</b>")).to_be_visible()
    assert stored(season, "sex", "count", "mark", "notes") == [
        ("male", 1200, "none", "two\nlines"),
        ("female", 1, "tag", "<b>bear</b>"),
        ("jack", 1, "none", ""),
    ]


def test_a_paste_takes_the_headings_and_units_that_people_use(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season, "Tagging")
    rows = (
        "Day 3",
        "No.|Set|Tag #|Gender|FL (cm)",
        "1|2|301|M|61,5",
        "2||301|F|58",
        "3|3|N/A|J|-",
        "Total||||3",
    )
    paste(page, "\n".join(rows).replace("|", "\t"))
    expect(page.get_by_role("dialog")).to_contain_text("Column 1, “No.”, needs an answer")
    page.get_by_label("Column 1").select_option(label="Leave out")
    for words in (
        "2 rows of titles or totals",
        "Column 1, “No.”, is left out",
        "Row 2: tag 301 is also in row 1",
        "Row 3: This fish has no tag number",
        "Counted as tagged, though with no number: 1 row",
        "In all, 3 fish",
    ):
        expect(page.get_by_role("dialog")).to_contain_text(words)
    press(page, "Add 3 rows")
    expect(page.get_by_role("dialog")).to_have_count(0)
    type_keys(page, "m600\n")
    expect_sent(page, "All fish", 4)
    assert stored(season, "set", "tag", "fork_length_mm", model=TaggedFish) == [
        ("2", "301", 615),
        ("2", "301", 580),
        ("3", "", None),
        ("3", "302", 600),
    ]


def test_a_paste_asks_what_yes_means_under_a_heading_that_is_not_listed(new_page, cast, season):
    page = open_sheet(new_page(cast.crew), season)
    paste(page, "Sex\tCount\tNot tagged\nM\t48\tY\nF\t50\tY\nF\t2\tN\n")
    expect(page.get_by_role("dialog")).to_contain_text("it has “Y” for 98 fish, “N” for 2 fish")
    expect(page.get_by_role("button", name="Add 3 rows")).to_be_disabled()
    page.get_by_label("Column 3").select_option(label="Yes means Mark: none")
    press(page, "Add 3 rows")
    expect_sent(page, "All carcasses", 100)
    assert stored(season, "count", "mark") == [(48, "none"), (50, "none"), (2, "tag")]


def test_the_importer_reads_the_cases_of_unknown_headings():
    for case in UNLISTED:
        importer.test_the_importer_reads_each_case(*case)


def test_a_paste_reads_each_case_as_the_importer_does_or_asks(new_page, cast, program):
    season = import_season(make_season(tagging=[{"tag": tag, "sex": "male"} for tag in APPLIED]), program)
    cases = [(kind, lines, REFUSED if lines in ASKED else expected) for kind, lines, expected in CASES]
    cases += [(kind, lines, REFUSED) for kind, lines, _ in UNLISTED] + ONLY_PASTED
    texts = [(kind, pasted_text(lines)) for kind, lines, _ in cases]
    (page := new_page(cast.crew)).goto("/entry/")
    read = page.evaluate(READ_IN_BROWSER, [f"/seasons/{season.pk}/sync/", DATE, texts])
    found = [
        (lines, as_expected(rows, expected)) for (_, lines, expected), rows in zip(cases, read, strict=True)
    ]
    assert [each for each, case in zip(found, cases, strict=True) if each != case[1:]] == []
