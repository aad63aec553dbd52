import pytest

from estimates.models import computation_of
from estimates.recompute import recompute
from surveys.importing import import_season
from tests.seasons import EXAMPLES, example, figures_of


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_database_gives_the_same_figures_as_the_folder(program, name):
    season = import_season(example(name), program)
    recompute(season.pk)
    result = computation_of(season).result
    assert {figure[:4]: figure.value for figure in result.figures} == pytest.approx(figures_of(example(name)))
    assert result.report.failures == ()
