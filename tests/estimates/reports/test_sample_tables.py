"""Rows of the tables on ages and hatchery fish, against the same rows of the published reports."""

import pytest

from tests.seasons import example_report, table_rows


@pytest.mark.parametrize(
    ("season", "key", "row"),
    [
        # 2074, Tables 10, 18 and 22. The print has 9.31, from rounded percentages.
        (
            "kitsumkalum-1987",
            "age-composition-1",
            ["6.2", "66", "0", "66", "74.2%", "66", "933", "38", "924"],
        ),
        ("kitsumkalum-1987", "weighted-clips", ["Male", "98", "30", "62", "46%"]),
        ("kitsumkalum-1987", "weighted-clips", ["Fish checked", "1,595", "1,818"]),
        ("kitsumkalum-1987", "clips-killed", ["Lower river", "Female", "6.65%", "13.30%", "1", "2.00"]),
        # 2199, Tables 5 and 10.
        ("campbell-quinsam-1991", "age-composition-1", ["5.1", "49", "3", "52", "52.5%", "52", "843", "47"]),
        ("campbell-quinsam-1991", "clipped-escapement", ["Quinsam River", "Female", "1,328", "61"]),
        # 2399, Table 4, the French abstract and Appendix 6. The print has 32.0 cm at age 3.2; the two
        # reconstructed fish measure 310 and 327 mm.
        (
            "birkenhead-1994",
            "ages-by-section",
            ["All", "Male", "296", "0.7%", "61.1%", "36.8%", "1.4%", "319", "491"],
        ),
        (
            "birkenhead-1994",
            "jacks-by-age",
            ["Birkenhead River", "16,867", "218", "114", "7", "16,760", "325"],
        ),
        (
            "birkenhead-1994",
            "fecundity-samples",
            ["F01", "4.2", "557", "487.5", "182.5", "1,604", "4,285", "–", "1", "4,286"],
        ),
        # 2399, Appendix 3a.
        ("birkenhead-1994", "daily-scars-male", ["9 Sep", "8", "1", "12.5%", "0", "0.0%"]),
    ],
)
def test_a_row_begins_as_the_published_one_does(season, key, row):
    assert row in [cells[: len(row)] for cells in table_rows(example_report(season), key)]


def test_the_length_regression_of_harrison_females_is_the_published_one():
    """Report 2505, Appendix 2: POH = 0.69 NF + 10.18 cm, with r² = 0.84."""
    table = next(
        table for table in example_report("harrison-1997").tables() if table.key == "length-regressions"
    )
    _, _, slope, intercept, _, _, r_squared = table.rows[1].cells
    assert (round(slope, 2), round(intercept, 1), round(r_squared, 2)) == (0.69, 101.8, 0.84)
