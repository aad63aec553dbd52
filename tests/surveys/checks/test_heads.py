from tests.surveys.checks.found import carcass, fish, found


def test_only_a_dead_clipped_fish_needs_a_head_label():
    tagging = [fish("1", adipose="clipped"), fish("", adipose="clipped", fate="killed")]
    recoveries = [
        fish("", adipose="partial", count=3),
        fish("", adipose="clipped", head="H1"),
        fish("", adipose="questionable"),
        carcass("1", adipose="clipped", disposition="left"),
    ]
    assert found("clipped_without_head", tagging=tagging, recoveries=recoveries) == [
        ("tagging", 1, "a clipped carcass has no head label"),
        ("recoveries", 0, "3 clipped carcasses have no head label"),
    ]
