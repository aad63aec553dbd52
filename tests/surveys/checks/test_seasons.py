from surveys.checks import season_warnings
from tests.seasons import make_season, small_season


def test_an_empty_season_and_a_clean_one_raise_no_doubt():
    assert season_warnings(make_season()) == []
    assert season_warnings(small_season()) == []
