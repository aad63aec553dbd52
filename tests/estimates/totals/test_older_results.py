"""The totals of results that earlier releases stored. The values are as those releases wrote them."""

from estimates.reports.older_results import read_headline
from estimates.reports.totals.words import short_form


def stored(estimate, lower=None, upper=None, **more):
    return {
        "estimate": estimate,
        "lower": lower,
        "upper": upper,
        "unreliable": False,
        "partial": False,
    } | more


def area(name, total, method):
    return {"name": name, "total": total, "method": method, "proposed_type": 2, "confirmed_type": None}


def test_chilko_as_approved_under_0_2_0_keeps_its_verdict():
    chilko = {
        "total": stored(452238.64, 421410.28, 483067.01),
        "recommended": {
            "total": stored(494696.96, 446947.86, 555643.68),
            "explanation": "",
            "adopted": False,
        },
        "areas": [
            area("Chilko River and Lake", stored(450291.64, 419463.28, 481120.01), "Pooled Petersen"),
            area("Spawning channel", stored(1947), "Census"),
        ],
    }
    headline = read_headline(chilko | {"concerns": ["3f6ea2daa3c7c005"]})
    assert short_form(headline.spawners) == "452,239 (probably 9% too low)"
    assert [short_form(each.spawners) for each in headline.areas] == [
        "450,292 (probably 9% too low)",
        "1,947",
    ]
    assert short_form(read_headline(chilko).total) == "452,239"  # had that release not warned of it


def test_a_weir_that_was_cut_short_under_0_2_0_is_a_minimum():
    total = stored(3322, unreliable=True, caveats=["ends high"])
    headline = read_headline({"total": total, "areas": [area("Weir Creek", total, "Passage count")]})
    assert short_form(headline.total) == "3,322 (minimum; ends high)"


def test_a_warning_of_0_1_0_has_no_label():
    assert (
        short_form(read_headline({"total": stored(91, 60, 190, unreliable=True)}).total)
        == "91 (has a warning)"
    )
