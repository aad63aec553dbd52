from dataclasses import replace

import numpy as np
import pytest

from estimates.reports.layout import lay_out
from estimates.reports.planning import bias_table
from estimates.stats.study_design import Study, effort_splits, uneven_bias

STUDY = Study(20_000, 1000, 5000, overlooked=0.1, resurveyed=0.2)
# Report 2428, Table 14: the bias when the lake holds half of the run, and a tenth.
HALF = [0, 0, 0, 0, 0, -2.1, -4.7, -8.0, 0, -4.7, -10.1, -16.8, 0, -8.0, -16.8, -26.6]
TENTH = [0, 0, 0, 0, 0, -0.7, -1.3, -1.9, 0, -1.3, -2.5, -3.8, 0, -1.9, -3.8, -5.7]


def simulated_precision(study, random, seasons=20_000):
    marks = random.hypergeometric(int(study.tags), int(study.run - study.tags), int(study.carcasses), seasons)
    overlooked = random.binomial(marks, study.overlooked)
    recaptured = marks - overlooked + random.binomial(overlooked, study.resurveyed) / study.resurveyed
    return 1.96 * np.std((study.tags + 1) * (study.carcasses + 1) / (recaptured + 1)) / study.run


def test_it_reproduces_the_published_table_of_bias():
    rows = lay_out(bias_table(Study(500_000, 5000, 100_000), 0.5)).body
    shown = [[float(cell.text.replace("−", "-").rstrip("%")) for cell in row.cells[4:]] for row in rows]
    assert shown == [list(pair) for pair in zip(HALF, TENTH, strict=True)]


def test_a_part_tagged_less_but_recovered_more_makes_the_estimate_too_high():
    # M = 3,750, C = 150,000 and R = 1,000.
    assert uneven_bias(Study(500_000, 5000, 100_000), 0.5, 0.5, 2) == pytest.approx(
        3751 * 150_001 / 1001 / 500_000 - 1
    )


def test_the_precision_is_that_of_simulated_studies():
    # The formula is a first-order approximation; at 250 recaptures it is good to a few percent.
    assert STUDY.precision == pytest.approx(simulated_precision(STUDY, np.random.default_rng(1)), rel=0.03)


def test_the_numbers_needed_give_the_target():
    assert replace(STUDY, tags=STUDY.tags_needed(0.08)).precision == pytest.approx(0.08)
    assert replace(STUDY, carcasses=STUDY.carcasses_needed(0.08)).precision == pytest.approx(0.08)
    assert STUDY.carcasses_needed(0.01) is None


def test_the_best_split_beats_its_neighbours_in_simulation():
    splits, random = effort_splits(STUDY, 1), np.random.default_rng(1)
    best = min(splits, key=lambda split: split.precision)
    assert best.carcasses * (1 + best.resurveyed) == pytest.approx(6000)
    assert simulated_precision(best, random) < min(simulated_precision(splits[at], random) for at in (9, 99))
