from surveys.checks.lengths import length_range
from tests.surveys.checks.found import fish, found

TAGGING = [fish("", fork_length_mm=length) for length in (58.5, 23, 250, 850, 851, None)]


def test_a_length_that_fits_in_another_unit_names_it():
    assert found("length_in_wrong_unit", tagging=TAGGING) == [
        ("tagging", 0, "a fork length of 58.5 mm looks like centimetres, which would be 585 mm"),
        ("tagging", 1, "a fork length of 23 mm looks like inches, which would be 584 mm"),
    ]


def test_the_limits_themselves_are_in_range():
    assert [row for _, row, _ in found("length_out_of_range", tagging=TAGGING)] == [4]


def test_the_range_follows_the_species_and_the_measure():
    assert length_range("Fall Chinook", "poh_length_mm") == (160, 1200)
    assert length_range("Arctic char", "fork_length_mm") == (150, 1600)
