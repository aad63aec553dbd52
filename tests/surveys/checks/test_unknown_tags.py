from tests.seasons import day
from tests.surveys.checks.found import carcass, fish, found


def test_an_unknown_tag_suggests_near_tags_that_are_still_out():
    tagging = [
        fish("1235"),
        fish("1243"),
        fish("1236", "female"),
        fish("1237"),
        fish("1238", date=day(9)),
        fish("9999"),
    ]
    assert found("tag_never_applied", tagging=tagging, recoveries=[carcass("1234"), carcass("1237")]) == [
        ("recoveries", 0, "tag 1234 was never applied; similar tags still out: 1243, 1235, 1236")
    ]


def test_a_recapture_is_checked_too():
    assert found("tag_never_applied", tagging=[fish("500"), fish("77", fate="recaptured")]) == [
        ("tagging", 1, "tag 77 was never applied")
    ]


def test_a_mark_with_an_unreadable_number_is_valid():
    assert found("tag_never_applied", tagging=[fish("1")], recoveries=[carcass("")]) == []


def test_releases_kept_as_tallies_give_no_numbers_to_check():
    assert found("tag_never_applied", tagging=[fish("", count=40)], recoveries=[carcass("12")]) == []
