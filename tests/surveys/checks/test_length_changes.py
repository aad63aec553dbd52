import pytest

from tests.surveys.checks.found import carcass, fish, found


@pytest.mark.parametrize(
    ("lengths", "warnings"),
    [
        ({"fork_length_mm": 680}, 0),
        ({"fork_length_mm": 700}, 1),
        ({"poh_length_mm": 480}, 0),
        ({"poh_length_mm": 600}, 1),
        ({"fork_length_mm": 400, "poh_length_mm": 300}, 1),
        ({}, 0),
    ],
)
def test_a_carcass_is_held_against_its_600_mm_release(lengths, warnings):
    files = {"tagging": [fish("1", fork_length_mm=600)], "recoveries": [carcass("1", **lengths)]}
    assert len(found("length_differs", **files)) == warnings
