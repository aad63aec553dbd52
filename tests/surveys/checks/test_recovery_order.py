from tests.seasons import day
from tests.surveys.checks.found import carcass, fish, found


def test_a_chopped_carcass_cannot_be_found_again():
    recoveries = [carcass("7", date=day(9)), carcass("7", date=day(5))]
    assert found("tag_already_recovered", tagging=[fish("7")], recoveries=recoveries) == [
        ("recoveries", 0, "tag 7 was already recovered on 5 Sep 2026 in reach 1")
    ]


def test_a_carcass_left_in_place_may_be_seen_until_it_is_chopped():
    left = [carcass("7", date=day(number), disposition="left") for number in (3, 5, 8)]
    warnings = found(
        "tag_already_recovered", tagging=[fish("7")], recoveries=[carcass("7", date=day(5)), *left]
    )
    assert [row for _, row, _ in warnings] == [3]


def test_a_number_used_again_may_be_recovered_again():
    tagging = [fish("7"), fish("7", date=day(6))]
    recoveries = [carcass("7", date=day(5)), carcass("7", date=day(9))]
    assert found("tag_already_recovered", tagging=tagging, recoveries=recoveries) == []


def test_a_recovery_cannot_come_before_its_release():
    tagging = [fish("7", date=day(4)), fish("8", date=day(4))]
    recoveries = [carcass("7", date=day(3)), carcass("8", date=day(4))]
    assert found("recovered_before_release", tagging=tagging, recoveries=recoveries) == [
        ("recoveries", 0, "tag 7 was seen on 3 Sep 2026, but not applied until 4 Sep 2026")
    ]
