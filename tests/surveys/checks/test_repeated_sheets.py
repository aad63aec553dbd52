from tests.surveys.checks.found import found


def test_another_crew_or_activity_is_another_sheet():
    sheets = (("recovery", "A"), ("recovery", "B"), ("resurvey", "A"), ("recovery", "A"))
    visits = [{"activity": activity, "crew": crew} for activity, crew in sheets]
    assert found("second_sheet", visits=visits, sets=[{"set": "1"}, {"set": "2"}, {"set": "1"}]) == [
        ("visits", 3, "crew A already has a recovery sheet on 1 Sep 2026 in reach 1"),
        ("sets", 2, "there is already a set 1 on 1 Sep 2026 in reach 1"),
    ]
