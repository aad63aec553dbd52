"""Counted areas among others: their sums, samples, types and report."""

from dataclasses import replace
from math import hypot

import numpy as np
import pytest

from escapement_site.demo.counted_streams import BROODSTOCK, STREAMS, counted_season
from estimates.analysis.figures.listing import all_figures
from estimates.analysis.season import Analysis
from estimates.reports.build import build_report
from estimates.reports.document import Notice
from surveys.format.columns import AGES, RECOVERIES
from surveys.format.data import frame_rows, make_frame
from surveys.format.findings import FormatError
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.reaches import set_reaches
from tests.estimates.counts.seasons import BELL, CURVE, daily, passed, reach, total, walked, weekly
from tests.seasons import ONE_REACH, day, figures_of, make_season, notice_texts, small_season, table_rows

RUN = (0, 100, 200, 100, 0)
SEXED = [{"sex": "male", "count": 10}, {"sex": "female", "count": 30}]


def mixed(**settings):
    """500 by mark-recapture, 385 by walks and 400 at a fence."""
    data = small_season(
        {"counts": [{"area": "Creek"} | CURVE | settings]},
        reaches=[*ONE_REACH, reach("2"), reach("3", "Fence", "passage")],
        walks=weekly(BELL, reach="2"),
        passage=daily(RUN, reach="3"),
    )
    sample = [{"date": day(30), "reach": "2"} | row for row in SEXED]
    return replace(data, recoveries=make_frame(RECOVERIES, frame_rows(RECOVERIES, data.recoveries) + sample))


def test_areas_of_every_kind_add_and_a_creeks_carcasses_stay_out_of_the_mark_recapture():
    figures = figures_of(mixed())
    areas = ("Test River", "Creek", "Fence")
    assert [figures["escapement", area, "", ""] for area in (*areas, "")] == pytest.approx(
        [500, 385, 400, 1285]
    )
    assert figures["escapement_se", "", "", ""] == pytest.approx(
        hypot(*(figures["escapement_se", area, "", ""] for area in areas))
    )


def test_dividing_by_sex_adds_error_to_each_sex_but_none_to_their_sum():
    data = passed(daily(RUN), carcasses=SEXED)
    females = total(data, sex="female")
    assert (females.estimate, females.variance) == pytest.approx(
        (300, 400**2 * 0.75 * 0.25 / 40 * (1 - 40 / 400))
    )
    assert total(data).is_constant and not females.is_constant
    whole, divided = (total(walked(weekly(BELL), carcasses=rows, **CURVE)) for rows in ([], SEXED))
    assert (divided.lower, divided.upper, divided.variance) == pytest.approx(
        (whole.lower, whole.upper, whole.variance)
    )


def test_carcasses_give_ages_and_hatchery_fish():
    carcasses = [
        *({"sex": "male", "sample": f"m{n}", "adipose": "present"} for n in range(10)),
        *({"sex": "female", "sample": f"f{n}", "adipose": "present" if n else "clipped"} for n in range(10)),
    ]
    ages = [{"sample": row["sample"], "age": "4.2" if row["sample"] < "f5" else "5.2"} for row in carcasses]
    figures = figures_of(
        make_season(reaches=[reach(method="passage")], passage=daily(RUN), recoveries=carcasses, ages=ages)
    )
    assert figures["escapement_at_age", "", "", "4.2"] == pytest.approx(100)
    assert figures["clips_estimated", "", "", ""] == pytest.approx(20)


def test_the_full_limits_of_a_counted_area_are_its_own():
    figures = figures_of(walked(weekly(BELL), carcasses=SEXED, survey_life_se=2, **CURVE))
    for side in ("lower", "upper"):
        assert figures[f"escapement_full_{side}", "", "", ""] == pytest.approx(
            figures[f"escapement_{side}", "", "", ""], rel=0.005
        )


def test_a_stated_figure_is_used_and_the_computed_one_stays_beside_it():
    data = mixed(stated=450, reason="Flood in the peak week")
    figures = figures_of(data)
    assert [
        figures[name, "Creek", "", ""] for name in ("escapement", "escapement_computed", "nuseds_type")
    ] == pytest.approx([450, 385, 5])
    (row,) = table_rows(build_report(Analysis(data)), "stated-figures")
    assert (*row[:3], row[-1]) == ("Creek", "450", "385", "Flood in the peak week")


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"stated": 450}, "needs a reason"), ({"observer_efficiency": 1.2}, "only for redds")],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(FormatError, match=message):
        walked([], **settings)


def test_settings_and_counts_that_change_nothing_are_pointed_out():
    data = small_season(
        {"counts": [{"area": "Test River", "stated": 9, "reason": "Why"}]}, passage=daily(RUN)
    )
    assert "does not use its passage counts and stated figure" in notice_texts(build_report(Analysis(data)))


def hourly(lost_days):
    return [
        {"date": day(n), "start": f"{hour:02}:00", "minutes": 10, "upstream": 1}
        for n in range(1, 9)
        if n not in lost_days
        for hour in range(24)
    ]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (passed(daily(RUN)), 1),
        (passed(daily((0, 100, None, 100, 0))), 2),
        (passed(daily(RUN[2:])), 2),
        (passed(hourly(())), 2),
        (passed(hourly((3, 4))), 3),
        (walked(weekly(BELL), **CURVE), 2),
        (walked(weekly(BELL[:5]), **CURVE), 3),
        (walked(weekly(BELL), survey_life_days=10), 3),
        (walked(weekly(BELL, share_surveyed=0.7), **CURVE), 3),
        (walked(weekly(BELL, share_surveyed=0.4), **CURVE), 4),
        (walked(weekly(BELL, how="aerial"), **CURVE), 3),
        (walked(weekly(BELL), peak_factor=1.8), 3),
        (walked(weekly((9, 5)), peak_factor=1.8), 4),
        (walked(weekly(BELL, "new_redds"), fish_per_redd=2, fish_per_redd_se=0.1), 2),
        (walked(weekly(BELL, "new_redds"), fish_per_redd=2), 3),
        (walked(weekly(BELL)), 6),
        (walked(weekly(BELL), nuseds_type=4, **CURVE), 4),
    ],
)
def test_the_nuseds_type(data, expected):
    assert figures_of(data)["nuseds_type", "Creek", "", ""] == expected


def test_mark_recapture_is_type_2_only_if_tag_loss_is_allowed_for():
    plans = ({}, {"assumed_tag_loss_pct": 2})
    assert [figures_of(small_season(plan))["nuseds_type", "Test River", "", ""] for plan in plans] == [3, 2]


def test_the_demos_limits_hold_its_true_size_and_its_report_speaks_of_no_tags():
    data = counted_season()
    assert total(data).lower < sum(stream.fish for stream in STREAMS) - BROODSTOCK < total(data).upper
    report = build_report(Analysis(data))
    assert "Simulated" in report.notes
    assert [
        block.subject for block in report.blocks() if isinstance(block, Notice) and block.level != "info"
    ] == ["Willow Creek"]
    text = repr((report.plan, report.chapters, report.draft.passages)).lower()
    assert [
        word for word in ("petersen", "tagging", "recapture", "marked", "census", "bias") if word in text
    ] == []


@pytest.mark.parametrize("seed", range(25))
def test_any_counts_give_sound_figures_and_a_report(seed):
    random = np.random.default_rng(seed)

    def one_of(*choices):
        return choices[random.integers(len(choices))]

    def rows(**columns):
        place = {"date": [day(n) for n in range(1, one_of(2, 9, 60))], "reach": "1123"}
        return [
            {name: one_of(*values) for name, values in (place | columns).items()}
            for _ in range(one_of(0, 1, 5, 40))
        ]

    fish, shares = (None, 0, 0, 1, 7, 300, 10**6), (None, None, 0, 0.01, 0.5, 1)
    settings = {
        "survey_life_days": 9,
        "survey_life_se": 30,
        "peak_factor": 2,
        "fish_per_redd": 2,
        "removed_above": 5,
    }
    estimator = {"area": "A", "estimator": one_of("trapezoid", "gaussian", "peak", "redds")}
    first, second = one_of("walks", "passage"), one_of("walks", "passage", "census", "mark_recapture")
    data = make_season(
        {"counts": [estimator | settings], "jacks": one_of("separate", "with_males", "none")},
        reaches=[reach("1", "A", first), reach("2", "A", first), reach("3", "B", second)],
        walks=rows(
            live=fish,
            dead=fish,
            new_redds=fish,
            observer_efficiency=shares,
            share_surveyed=shares,
            how=("", "aerial"),
        ),
        passage=rows(
            start=("", "00:00", "08:30", "23:50"),
            minutes=(None, 0.1, 10, 60, 700, 1440),
            upstream=fish[1:],
            downstream=fish[:5],
            sex=("", "male", "female", "jack"),
            usable=("yes", "yes", "no"),
        ),
        recoveries=rows(sex=("male", "female", "jack", "unknown"), count=(1, 9)),
    )
    analysis = Analysis(data)
    assert build_report(analysis).failures == ()
    figures = {figure[:4]: figure.value for figure in analysis.part(all_figures)}
    assert np.isfinite(list(figures.values())).all()
    for (quantity, *cell), value in figures.items():
        if quantity == "escapement":
            assert (
                0
                <= figures["escapement_lower", *cell]
                <= value * (1 + 1e-9)
                <= figures["escapement_upper", *cell] * (1 + 1e-8)
            )


def test_one_age_has_the_error_of_its_whole_area_however_the_sexes_divide_it():
    carcasses = [{"sex": sex, "sample": f"{sex}{n}"} for sex in ("male", "female") for n in range(10)]
    ages = make_frame(AGES, [{"sample": row["sample"], "age": "4.2"} for row in carcasses])
    data = replace(walked(weekly(BELL), carcasses=carcasses, survey_life_se=2, **CURVE), ages=ages)
    rows = table_rows(build_report(Analysis(data)), "escapement-by-age")
    assert [row[-2] for row in rows] == [f"{total(data).variance ** 0.5:.0f}"] * 2


def test_an_areas_settings_follow_it_when_it_is_renamed(program):
    season = import_season(walked(weekly(BELL), **CURVE), program)
    with editing(season, None) as edit:
        set_reaches(edit, [reach("1", "Cedar Creek") | {"id": season.reaches.get().pk}])
    assert total(load_season(season), "Cedar Creek").estimate == pytest.approx(385)


def test_a_stream_that_sexed_nothing_has_clip_figures_beside_a_census():
    fins = [{"sex": "unknown", "adipose": fin, "count": 20} for fin in ("clipped", "present")]
    data = make_season(
        {"counts": [{"area": "Creek"} | CURVE]},
        reaches=[reach(), reach("2", "Channel", "census")],
        walks=weekly(BELL),
        recoveries=[*fins, {"reach": "2", "sex": "male", "adipose": "clipped", "count": 5}],
    )
    assert figures_of(data)["clips_estimated", "", "", ""] == pytest.approx(385 / 2 + 5)
    assert build_report(Analysis(data)).failures == ()
