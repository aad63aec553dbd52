from tests.surveys.checks.found import carcass, fish, found


def test_only_two_known_sexes_can_differ():
    tagging = [fish("1"), fish("2"), fish("3", "unknown"), fish("4")]
    recoveries = [carcass("1", "female"), carcass("2", "unknown"), carcass("3"), carcass("4"), carcass("5")]
    assert found("sex_differs", tagging=tagging, recoveries=recoveries) == [
        ("recoveries", 0, "tag 1 is on a female, but was applied to a male")
    ]
