"""A number matches in either of a fish's columns, and in a resurvey's list."""

from surveys.checks import season_warnings
from tests.seasons import day, make_season
from tests.surveys.checks.found import carcass, fish

RELEASES = [fish("11", second_tag="51"), fish("12", second_tag="52"), fish("13", second_tag="13")]


def doubts(tagging=(), **files):
    warnings = season_warnings(make_season(tagging=[*RELEASES, *tagging], **files))
    return [(each.code, each.row, each.column) for each in warnings]


def test_either_tag_in_either_column_finds_its_release():
    assert (
        doubts(recoveries=[carcass("51"), carcass("", second_tag="12"), carcass("13", second_tag="13")]) == []
    )
    assert doubts(recoveries=[carcass("51", "female", second_tag="11")]) == [("sex_differs", 0, "sex")]


def test_a_fish_recovered_once_by_each_tag_is_recovered_twice():
    assert doubts(recoveries=[carcass("11"), carcass("", second_tag="51")]) == [
        ("tag_already_recovered", 1, "second_tag")
    ]


def test_a_second_tag_applied_before_misread_or_from_another_fish():
    assert doubts([fish("14", second_tag="11")]) == [("tag_already_applied", 3, "second_tag")]
    assert doubts(recoveries=[carcass("99", second_tag="51"), carcass("11")]) == [
        ("tag_never_applied", 0, "tag"),
        ("tag_already_recovered", 1, "tag"),
    ]
    assert doubts(recoveries=[carcass("11", second_tag="52")]) == [("tags_disagree", 0, "second_tag")]


def test_a_sample_number_may_follow_its_fish_by_the_second_tag():
    sampled = [fish("14", second_tag="54", sample="S")]
    assert doubts(sampled, recoveries=[carcass("54", sample="S")]) == []


def test_the_tags_that_a_resurvey_lists_are_checked_like_any_other():
    resurvey = {"sex": "male", "examined": 5, "tags_found": 3, "tag_numbers": "12; 51,77", "date": day(3)}
    assert doubts(recoveries=[carcass("11"), {"sex": "male", "count": 9}], resurveys=[resurvey]) == [
        ("tag_never_applied", 0, "tag_numbers"),
        ("tag_already_recovered", 0, "tag_numbers"),
    ]


def test_a_run_of_pairs_with_one_number_is_questioned_only_after_unlike_pairs():
    alike = [fish(tag, second_tag=tag) for tag in ("03", "04")]
    assert [code for code, *_ in doubts(alike)] == ["tags_alike"] * 3
    assert season_warnings(make_season(tagging=alike)) == []
