from tests.seasons import day
from tests.surveys.checks.found import fish, found


def test_the_later_use_of_a_number_is_doubted_whatever_the_row_order():
    assert found("tag_already_applied", tagging=[fish("7", date=day(3)), fish("7"), fish("8")]) == [
        ("tagging", 0, "tag 7 was already applied on 1 Sep 2026 in reach 1")
    ]


def test_recaptures_and_unnumbered_fish_are_not_repeats():
    tagging = [fish("7"), fish("7", fate="recaptured"), fish(""), fish("")]
    assert found("tag_already_applied", tagging=tagging) == []
