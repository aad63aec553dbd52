"""Files that would change the estimate if they were taken at their word."""

from io import StringIO

import pytest
from django.core.management import call_command

from surveys.format.findings import FormatError
from tests.surveys.format.reading.saving import read_with

TAGGING = "date,reach,sex,tag\n2026-09-03,1,m,M0012\n2026-09-03,1,m,0345\n"


def carcasses(folder, heading, *cells, **files):
    rows = "".join(f"2026-10-03,1,m,{cell}\n" for cell in cells)
    return read_with(folder, {"recoveries.csv": f"date,reach,sex,{heading}\n{rows}", **files}).recoveries


def test_a_recovered_tag_takes_the_spelling_of_its_release(tmp_path):
    found = carcasses(tmp_path, "tag", "m-12", "345", "346", "0", "No tag", **{"tagging.csv": TAGGING})
    assert found["tag"].tolist() == ["M0012", "0345", "346", "", ""]
    assert found["mark"].tolist() == ["tag"] * 3 + ["none"] * 2


def test_an_area_is_one_area_in_any_case(tmp_path):
    reaches = "reach,stream,area\n1,Creek,Upper creek\n2,Creek,upper creek\n"
    assert read_with(tmp_path, {"reaches.csv": reaches}).reaches["area"].tolist() == ["Upper creek"] * 2


def test_a_column_under_another_name_is_known_by_its_heading_or_its_words(tmp_path):
    assert carcasses(tmp_path, "Carcasses", 12, 30)["count"].tolist() == [12, 30]
    assert carcasses(tmp_path, "Seen", "none", "Secondary")["mark"].tolist() == ["none", "secondary"]
    assert carcasses(tmp_path, "Colour", "red", "white")["flesh"].tolist() == ["", ""]


@pytest.mark.parametrize(
    ("heading", "cells", "message"),
    [("No.", (12, 30, 4), "if this is count"), ("count", (12, "-"), "could be no fish or one fish")],
)
def test_a_doubtful_count_is_refused(tmp_path, heading, cells, message):
    with pytest.raises(FormatError, match=message):
        carcasses(tmp_path, heading, *cells)


def test_a_record_that_says_average_is_not_a_total(tmp_path):
    rows = "High,2026-10-03,1,m,5\nAverage,2026-10-04,1,m,7\n,Male total,,,12\n,Total 2026,,,12\n"
    data = read_with(tmp_path, {"recoveries.csv": f"Water,date,reach,sex,count\n{rows}"})
    assert data.recoveries["count"].tolist() == [5, 7]


def test_dates_that_a_spreadsheet_half_converted_are_refused(tmp_path):
    with pytest.raises(FormatError, match=r"row 3.*swapped its day and month"):
        read_with(tmp_path, {"recoveries.csv": "date,reach,sex\n25/09/2026,1,m\n2026-03-10,1,m\n"})


def test_the_other_files_settle_the_order_of_a_date(tmp_path):
    files = {
        "recoveries.csv": "date,reach,sex\n25/08/2026,1,m\n25/09,1,m\n",
        "fecundity.csv": "sample,date\nF1,08/09/2026\n",
    }
    assert str(read_with(tmp_path, files).fecundity["date"].iloc[0].date()) == "2026-09-08"


def test_a_command_tells_of_the_records_warnings(tmp_path):
    carcasses(tmp_path, "tag", "998", "999", **{"tagging.csv": TAGGING})
    call_command("estimate", tmp_path, stdout=StringIO(), stderr=(told := StringIO()))
    assert "row 2, column tag: tag 998 was never applied (and 1 more)" in told.getvalue()
