import math

import pytest
from django.core.management import CommandError

from tests.seasons import shared_path

# The counts expected when capture and survival are both a half.
COUNTS = {"1,2,0": 16, "1,0,2": 4, "1,0,0": 44, "0,1,2": 16, "0,1,0": 48}
ROWS = [history for history, count in COUNTS.items() for _ in range(count)]
SINGLY = "tag,sex,s1,s2,s3\n" + "".join(f"{tag},F,{row}\n" for tag, row in enumerate(ROWS))
TALLIED = "Survey 1,Survey 2,Survey 3,Count\n" + "".join(f"{row},{n}\n" for row, n in COUNTS.items())
CHOPS = ("--chops", "7,20,30")


@pytest.mark.parametrize(
    "content",
    [SINGLY, TALLIED, "\n".join(ROWS), "Test River\n\n" + SINGLY, SINGLY.replace(",", "\t").encode("utf-16")],
)
def test_each_way_of_writing_histories_gives_the_same_estimate(run, content):
    result = run("open_population", content, *CHOPS)
    assert result["escapement"] == pytest.approx(100 / 0.5 * math.log(0.5) / (0.5 - 1))
    assert result["lower"] < result["escapement"] < result["upper"]
    assert result["model"] == "constant"


def test_butte_creek_with_unequal_intervals_matches_mra_and_names_its_impossible_histories(run):
    content = shared_path("peer-cases/open/butte-2022.csv").read_bytes()
    result = run("open_population", content, "--chops", "10,42,95,61,13", "--intervals", "1,1,1,2")
    assert result["escapement"] == pytest.approx(1634.12, abs=0.01)
    assert "2 carcasses" in result["warnings"][0]


def test_the_text_leads_with_the_estimate_and_notices_missing_chops(run):
    assert run("open_population", SINGLY, *CHOPS, text=True).startswith("Escapement: 277 (95% limits")
    assert "add --chops" in run("open_population", SINGLY, text=True)


def test_the_best_model_has_the_lowest_aicc(run):
    result = run("open_population", SINGLY, *CHOPS, "--model", "best")
    assert result["aicc"] == min(model["aicc"] for model in result["models"] if model["aicc"])


def test_histories_without_a_recapture_say_so(run):
    result = run("open_population", "s1,s2,s3\n1,0,0\n", *CHOPS)
    assert (result["escapement"], result["lower"], result["upper"]) == (None, None, None)
    assert result["problem"] == "No tagged carcass was seen again."


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("tag,sex\n1,F\n", (), "no headings name 3 or more occasions"),
        ("s1,s2,s3\n", (), "no histories"),
        ("s1,s2,s4\n1,0,2\n", (), "missing or repeated"),
        ("s1,s2,s3\n1,0,2\n1,3,0\n", (), "row 3, column 2: “3”"),
        ("s1,s2,s3\n1,,2\n", (), "row 2, column 2: a blank"),
        (SINGLY, ("--chops", "1,2"), "chops must have 3 values, not 2"),
        (SINGLY, ("--chops", "1,x,2"), "must be numbers"),
        (SINGLY, ("--chops", "1,1e30,2"), "chops must be numbers from 0 to"),
        (SINGLY, ("--intervals", "1,0"), "greater than zero"),
    ],
)
def test_a_mistake_is_named(run, content, options, message):
    with pytest.raises(CommandError, match=message):
        run("open_population", content, *options)
