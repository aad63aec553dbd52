from dataclasses import replace
from itertools import count

import pytest
from msgspec import structs

from estimates.analysis.escapement.adoption import adopted_escapement
from estimates.analysis.figures import ages, hatchery
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.methods.stratified.fits import stratified_estimates
from estimates.analysis.methods.stratified.method import METHODS as STRATIFIED
from estimates.analysis.season import Analysis
from estimates.reports.chapters import escapement, estimators
from estimates.reports.document import Chart, Notice, Table
from estimates.reports.methods.stratified import tables
from surveys.format.plan import Adoption, Strata, TemporalStrata
from tests.seasons import EXAMPLES, day, example, example_analysis, figures_of, make_season, small_season

PERIODS = {"temporal": {"tagging": [day(1), day(5)], "recovery": [day(10), day(20)]}}
TWO_SECTIONS = [
    {"reach": "1", "stream": "Test River", "area": "Test River", "section": "Lower"},
    {"reach": "2", "stream": "Test River", "area": "Test River", "section": "Upper"},
]


ONE_SECTION = [reach | {"section": "Lower"} for reach in TWO_SECTIONS]


def two_runs(plan=None, sexes=("male",), extra=(), reaches=TWO_SECTIONS):
    """Of each sex, 100 x 160 / 80 fish early in reach 1, and, late in reach 2, 400 x 1,000 / 40."""
    numbers, tagging, recoveries = count(1), [], list(extra)
    for sex in sexes:
        for reach, out, back, marked, examined, found in (
            ("1", 1, 10, 100, 160, 80),
            ("2", 5, 20, 400, 1000, 40),
        ):
            fish = [{"sex": sex, "reach": reach, "tag": str(next(numbers))} for _ in range(marked)]
            tagging += [one | {"date": day(out)} for one in fish]
            recoveries += [one | {"date": day(back), "mark": "tag"} for one in fish[:found]]
            recoveries.append({"sex": sex, "reach": reach, "date": day(back), "count": examined - found})
    return make_season(plan, reaches=reaches, tagging=tagging, recoveries=recoveries)


def adopting(estimator, sex=None, **plan):
    return plan | {"adopt": [{"estimator": estimator, "reason": "The runs did not mix", "sex": sex}]}


def estimates(analysis, estimator):
    return {stratum.sex: stratum.estimate for stratum in METHODS[estimator].strata(analysis)}


def notices(analysis):
    blocks = [*escapement.blocks(analysis), *estimators.blocks(analysis), *tables.blocks(analysis)]
    return [block for block in blocks if isinstance(block, Notice)]


def test_birkenheads_temporal_schaefer_counts_lost_and_missed_tags():
    found = estimates(example_analysis("birkenhead-1994"), "schaefer_temporal")
    # These rest on the unrounded R; the plan rounds it, which moves them by under 0.02%.
    assert (found["male"], found["female"]) == pytest.approx((16_716, 22_136), rel=2e-4)


def test_chilkos_spatial_schaefer_is_the_published_one():
    found = estimates(example_analysis("chilko-1994"), "schaefer_spatial")
    assert (found["male"], found["female"]) == pytest.approx((188_034, 263_463), rel=2e-5)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_matrix_adds_up_to_its_petersen_counts(name):
    fits = [fit for part in example_analysis(name).part(stratified_estimates) for fit in part.fits]
    assert fits
    for fit in fits:
        table, working = (
            fit.matrix.table,
            example_analysis(name).part(planned_fit).workings[fit.matrix.stratum.group],
        )
        totals = (table.released.sum(), table.examined.sum(), table.recovered.sum())
        assert totals == pytest.approx((working.marked, working.examined, working.recaptured))


@pytest.mark.parametrize("estimator", [method.key for method in STRATIFIED])
@pytest.mark.parametrize("plan", [{}, {"strata": PERIODS}])
def test_runs_that_do_not_mix_are_estimated_apart(estimator, plan):
    assert estimates(Analysis(two_runs(plan)), estimator) == {"male": pytest.approx(200 + 10_000)}


def test_lost_tags_scale_the_matrix_up():
    lost = [{"sex": "male", "mark": "secondary", "date": day(20), "reach": "2", "count": 30}]
    found = estimates(Analysis(two_runs(extra=lost)), "darroch_temporal")
    assert found["male"] == pytest.approx((100 * 160 / 80 + 400 * 1030 / 40) * 120 / 150)


def test_carcasses_in_no_section_are_shared_out():
    reaches = [*TWO_SECTIONS, {"reach": "3", "stream": "Test River", "area": "Test River"}]
    data = two_runs(extra=[{"sex": "male", "reach": "3", "date": day(20), "count": 116}], reaches=reaches)
    assert estimates(Analysis(data), "schaefer_spatial")["male"] == pytest.approx(10_200 * 1.1)


def test_rows_that_share_a_rate_give_the_plain_petersen_estimate():
    plan = {"strata": {"temporal": PERIODS["temporal"] | {"row_groups": [1, 1]}}}
    assert estimates(Analysis(two_runs(plan)), "darroch_temporal")["male"] == pytest.approx(500 * 1160 / 120)


def test_the_proposed_pooling_is_admissible_once_it_is_in_the_plan():
    analysis = example_analysis("birkenhead-1994")
    assert estimates(analysis, "darroch_temporal")["male"] is None
    proposal = analysis.part(stratified_estimates)[0].wider_strata
    strata = Strata(
        TemporalStrata(proposal.scheme.tagging.periods.starts, proposal.scheme.recovery.periods.starts)
    )
    replanned = Analysis(replace(analysis.data, plan=structs.replace(analysis.plan, strata=strata)))
    assert estimates(replanned, "darroch_temporal")["male"] == pytest.approx(
        proposal.fits[0].darroch.estimate
    )
    assert any("starting 7 Sep and 22 Sep" in notice.remedy for notice in notices(analysis))


def test_an_inadmissible_fit_has_no_figure_and_is_in_no_sum():
    figures = {f[:4] for f in METHODS["darroch_temporal"].figures(example_analysis("birkenhead-1994"))}
    assert {sex for quantity, area, sex, _ in figures if (quantity, area) == ("darroch", "")} == {"female"}


def test_petersen_stays_in_use_but_limits_that_do_not_overlap_are_raised():
    analysis = Analysis(two_runs())
    assert analysis.part(adopted_escapement).total().estimate == pytest.approx(501 * 1161 / 121)
    assert any("do not overlap" in notice.text for notice in notices(analysis))
    assert not any("do not overlap" in notice.text for notice in notices(example_analysis("chilko-1994")))


def test_an_adoption_replaces_only_its_own_sex():
    data = two_runs(adopting("darroch_temporal", "female"), sexes=("male", "female"))
    figures = figures_of(data)
    assert figures["escapement", "", "female", ""] == pytest.approx(10_200)
    assert figures["escapement", "", "male", ""] == pytest.approx(501 * 1161 / 121)
    error = (100 * 160 * 20 * 80 / 80**3 + 400 * 1000 * 360 * 960 / 40**3) ** 0.5
    assert figures["escapement_upper", "", "female", ""] == pytest.approx(10_200 + 1.96 * error)


def test_ages_and_hatchery_figures_follow_the_adopted_estimate():
    pooled, cell = example_analysis("campbell-quinsam-1991"), ("Campbell River", "female")
    plan = structs.replace(
        pooled.plan, adopt=(Adoption("schaefer_temporal", "Tagging was uneven", "female"),)
    )
    adopted = Analysis(replace(pooled.data, plan=plan))
    scale = adopted.part(adopted_escapement).total(*cell).estimate / pooled.pooled.total(*cell).estimate
    before, after = (
        {f[:4]: f.value for f in (*ages.figures(a), *hatchery.figures(a))} for a in (pooled, adopted)
    )
    assert scale < 0.96
    for quantity in ("escapement_at_age", "hatchery_a", "hatchery_b"):
        keys = [key for key in before if key[:3] == (quantity, *cell)]
        assert keys
        assert [after[key] for key in keys] == pytest.approx([before[key] * scale for key in keys])


def test_an_adoption_for_all_replaces_pooled_sexes():
    analysis = Analysis(two_runs(adopting("schaefer_spatial", stratify_by=[]), sexes=("male", "female")))
    (stratum,) = analysis.part(adopted_escapement).strata
    assert (stratum.method, stratum.estimate) == ("schaefer_spatial", pytest.approx(20_400))


def test_an_adoption_applies_within_each_area_and_leaves_the_census():
    data = example("campbell-quinsam-1991")
    plan = structs.replace(data.plan, adopt=(Adoption("schaefer_spatial", "Reaches differ"),))
    analysis = Analysis(replace(data, plan=plan))
    methods = {(stratum.area, stratum.method) for stratum in analysis.part(adopted_escapement).strata}
    rivers = {(river, "schaefer_spatial") for river in ("Campbell River", "Quinsam River")}
    assert methods == rivers | {("Quinsam Hatchery", "census")}


@pytest.mark.parametrize(
    ("season", "reason"),
    [
        (lambda: small_season(adopting("darroch_temporal")), "Under 10 tags"),
        (lambda: small_season(adopting("open_population")), "this season tags live fish"),
        (
            lambda: two_runs(adopting("darroch_temporal", "male", stratify_by=[])),
            "estimates the sexes together",
        ),
        (
            lambda: two_runs(adopting("darroch_spatial", stratify_by=["sex"]), reaches=ONE_SECTION),
            "one place",
        ),
    ],
)
def test_an_adopted_estimator_that_cannot_be_computed_is_a_problem_and_no_estimate(season, reason):
    analysis = Analysis(season())
    assert analysis.part(adopted_escapement).total() is None
    assert any(notice.level == "problem" and reason in notice.text for notice in notices(analysis))


def test_an_adoption_for_all_leaves_jacks_that_it_cannot_estimate():
    data = example("birkenhead-1994")
    analysis = Analysis(
        replace(data, plan=structs.replace(data.plan, adopt=(Adoption("schaefer_temporal", "Why"),)))
    )
    methods = [stratum.method for stratum in analysis.part(adopted_escapement).strata]
    assert methods == ["schaefer_temporal", "schaefer_temporal", "jack_expansion"]
    assert any("cannot be computed for jacks" in notice.text for notice in notices(analysis))


def test_an_adoption_that_concerns_no_stratum_is_raised():
    analysis = Analysis(two_runs(adopting("darroch_temporal", "jack", jacks="none")))
    assert any("no estimate of their own" in notice.text for notice in notices(analysis))


def test_the_table_and_the_chart_set_the_estimators_side_by_side():
    blocks = estimators.blocks(Analysis(two_runs(adopting("darroch_spatial"))))
    keyed = {block.key: block for block in blocks if isinstance(block, Table | Chart)}
    recommended = figures_of(two_runs())["recommended", "", "", ""]
    expected = pytest.approx([501 * 1161 / 121, recommended, *[10_200] * 4])
    rows = [row for row in keyed["estimators"].rows if row.style == "data"]
    assert [row.cells[1].value for row in rows] == expected
    assert [row.cells[-1] for row in rows] == ["", "", "", "", "", "Yes"]
    assert list(keyed["estimators-chart"].panels[0].series[0].y) == expected


def test_a_season_with_nothing_to_stratify_shows_nothing():
    assert list(tables.blocks(Analysis(small_season()))) == []
    assert list(estimators.blocks(Analysis(make_season()))) == []
