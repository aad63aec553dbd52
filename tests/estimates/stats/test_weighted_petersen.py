import numpy as np
import pytest

from estimates.stats.weighted_petersen.estimate import sort_study, weighted_petersen
from estimates.stats.weighted_petersen.recording import make_alike
from estimates.stats.weighted_petersen.replicates import Errors
from estimates.stats.weighted_petersen.study import UNKNOWN, Carcasses, Places, Sample, Study

TWO_AREAS = Places(np.array([0, 0, 1]), np.arange(3))


def odd_study(random):
    """Any mix of tallies, blanks, nameless marks and impossible counts."""

    def columns(rows, largest):
        lengths = random.normal(700, random.choice([0, 80]), rows)
        return (
            np.where(random.random(rows) < 0.2, largest, 1.0),
            random.choice(random.choice(4, random.integers(1, 5)), rows),
            np.where(random.random(rows) < random.choice([0, 0.5, 1]), np.nan, lengths),
            random.integers(random.choice([1, 30]), size=rows).astype(float),
            random.integers(3, size=rows),
        )

    tags, found = random.choice([1, 2, 5, 30, 100], 2)
    marked = random.random(found) < random.choice([0, 0.1, 0.5, 1])
    release = np.where(marked & (random.random(found) < 0.7), random.integers(tags, size=found), UNKNOWN)
    carcasses = Carcasses(
        *columns(found, random.choice([5, 1e5])), marked, release, random.integers(-1, 2, found)
    )
    return Study(
        Sample(*columns(tags, random.choice([5, 5000]))), carcasses, TWO_AREAS, random.choice([0, 7])
    )


@pytest.mark.filterwarnings("error")
def test_any_study_gives_a_possible_estimate_whose_parts_add_up():
    random = np.random.default_rng(0)
    for _ in range(60):
        study = odd_study(random)
        fit = weighted_petersen(sort_study(study))
        (lower, upper), sizes = Errors(fit).quantiles(), Errors(fit).draw(40, random).sizes
        assert study.handled <= min(lower, fit.estimate) <= max(lower, fit.estimate) < upper < np.inf
        assert fit.by_area_and_sex(fit.weights).sum() == pytest.approx(fit.estimate)
        assert (sizes >= 0).all() and (sizes.sum((1, 2)) >= study.examined - 1e-6).all()


@pytest.mark.filterwarnings("error")
def test_making_any_study_alike_keeps_every_fish_in_its_area():
    random = np.random.default_rng(0)
    for _ in range(100):
        study = odd_study(random)
        rows = len(study.carcasses.count)
        alike = make_alike(study, random.random(rows) < 0.2, random.choice([0, 1, np.nan], rows)).study
        for before, after in ((study.tags, alike.tags), (study.carcasses, alike.carcasses)):
            assert (after.count == before.count).all()
            assert (TWO_AREAS.area[after.reach] == TWO_AREAS.area[before.reach]).all()
        assert study.handled <= weighted_petersen(sort_study(alike)).estimate < np.inf


def test_the_limits_are_the_central_95_percent():
    errors = Errors(weighted_petersen(sort_study(odd_study(np.random.default_rng(2)))))
    assert errors.quantiles() == pytest.approx(errors.quantiles(np.array([0.025, 0.975])))


def test_a_study_needs_tags():
    study = odd_study(np.random.default_rng(1))
    study.tags.count[:] = 0
    with pytest.raises(ValueError, match="marks at large"):
        sort_study(study)
