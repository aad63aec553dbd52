import pytest

from surveys.loading import load_season
from tests.forms import submit, text_of


@pytest.fixture
def paste(season, cast, signed_in):
    def send(text, stream="Bear Creek"):
        changes = {"pasted-reaches": text, "pasted-stream": stream}
        return submit(signed_in(cast.analyst), f"/seasons/{season.pk}/setup/reaches/", changes)

    return send


def added(season, *columns):
    return load_season(season).reaches[list(columns)].to_numpy().tolist()[1:]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2, 3,3a", [["2", ""], ["3", ""], ["3a", ""]]),
        ("2\r\n\r\n 3 \r\n", [["2", ""], ["3", ""]]),
        ("2; Lower\n3; Upper", [["2", "Lower"], ["3", "Upper"]]),
        ("2\tLower\tBridge, to the falls\n3\t\t", [["2", "Lower"], ["3", ""]]),
        ("\ufeffSection\tReach name\n\t2\nUpper\t3", [["2", ""], ["3", "Upper"]]),
    ],
)
def test_a_pasted_list_joins_the_reaches(season, paste, text, expected):
    paste(text)
    assert added(season, "reach", "section") == expected
    assert set(map(tuple, added(season, "stream", "area"))) == {("Bear Creek", "Bear Creek")}


def test_headings_can_give_each_reach_its_stream_and_method(season, paste):
    paste("reach,stream,method\n2,Side Creek,Mark-recapture\nRack,Hatchery,Census", stream="")
    assert added(season, "area", "method") == [["Side Creek", "mark_recapture"], ["Hatchery", "census"]]


@pytest.mark.parametrize(
    ("text", "stream", "message"),
    [
        ("2\n3", "", "Name the stream"),
        ("1\n2", "Bear Creek", "Two reaches are named “1”"),
        ("2,a,b,c\n3", "Bear Creek", "has more than these"),
        ("2\n,Lower", "Bear Creek", "does not name its reach"),
        ("reach,km\n2,5", "Bear Creek", "“km” is not a column"),
        ("reach,method\n2,guess", "Bear Creek", "the method must be one of"),
        ("2\n" + "x" * 101, "Bear Creek", "100 characters"),
    ],
)
def test_a_list_that_cannot_be_read_says_why_and_is_kept(season, paste, text, stream, message):
    response = paste(text, stream)
    assert message in text_of(response)
    assert text in response.text
    assert season.reaches.count() == 1


def test_creeks_pasted_with_no_stream_become_streams_of_their_own(season, paste):
    paste("Alder Creek\nBirch Creek", stream="")
    assert added(season, "reach", "stream", "area") == [["Alder Creek"] * 3, ["Birch Creek"] * 3]


def test_walks_below_a_fence_get_an_area_of_their_own(season, paste):
    paste("reach,method\nFence,passage\nCanyon,walks\nFlats,walks", stream="Kettle River")
    assert added(season, "stream", "area") == [
        ["Kettle River", "Kettle River"],
        ["Kettle River", "Kettle River walks"],
        ["Kettle River", "Kettle River walks"],
    ]
