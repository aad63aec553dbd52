import csv

import pytest

from tests.seasons import EXAMPLES, example, figures_of


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_figure_of_the_published_report_holds(name):
    figures = figures_of(example(name))
    with (EXAMPLES[name] / "expected.csv").open(encoding="utf-8", newline="") as file:
        expected = {(r["quantity"], r["area"], r["sex"], r["group"]): r for r in csv.DictReader(file)}
    off = {
        key: (figures.get(key), row["expected"])
        for key, row in expected.items()
        if key not in figures or abs(figures[key] - float(row["expected"])) > float(row["tolerance"]) + 1e-9
    }
    assert expected
    assert off == {}
