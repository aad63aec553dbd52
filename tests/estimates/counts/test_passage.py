import pytest

from tests.estimates.counts.seasons import codes, daily, passed, total
from tests.seasons import day, figures_of

RUN = (0, 10, 40, 100, 120, 100, 40, 10, 0)


def tower(days, minutes=10, skip=lambda number, hour: False):
    """Three fish in each count from midnight to 06:00, and one in each of the rest: 36 a day."""
    return [
        {"date": day(number), "start": f"{hour:02}:00", "minutes": minutes, "upstream": 3 if hour < 6 else 1}
        for number in range(1, days + 1)
        for hour in range(24)
        if not skip(number, hour)
    ]


def test_a_complete_fence_count_is_exact_less_the_fish_that_went_down_or_were_removed():
    counts = [*daily(RUN), {"date": day(5), "upstream": 0, "downstream": 15}]
    found = total(passed(counts, removed_above=100))
    assert (found.estimate, found.lower, found.upper) == (305, 305, 305)
    assert found.is_constant and codes(passed(counts)) == []


@pytest.mark.parametrize("lost", [[], [{"date": day(3), "upstream": 4, "usable": "no"}]])
def test_a_lost_day_is_filled_from_its_neighbours_and_widens_the_limits(lost):
    data = passed(daily((0, 10, None, 100, 120, 100, 40, 10, 0)) + lost)
    found = total(data)
    assert found.estimate == pytest.approx(380 + 55)
    assert 380 <= found.lower < found.estimate < found.upper
    assert figures_of(data)["passage_filled", "Creek", "", ""] == pytest.approx(55)


def test_fish_removed_above_lower_both_limits_as_they_do_the_estimate():
    counts = daily((0, 10, None, 100, 120, 100, 40, 10, 0))
    every, left = total(passed(counts)), total(passed(counts, removed_above=100))
    assert (left.lower, left.upper) == pytest.approx((every.lower - 100, every.upper - 100))


def test_a_gap_in_a_steady_run_still_has_an_error():
    assert total(passed(daily((50, 50, 50, None, 50, 50, 50)))).variance > 0


def test_no_day_is_filled_below_the_fish_seen_on_it():
    counts = [*daily((0, 10, None, 100, 0)), {"date": day(3), "upstream": 90, "usable": "no"}]
    assert total(passed(counts)).estimate == pytest.approx(200)


def test_nothing_is_filled_after_the_last_usable_count():
    washed_out = [{"date": day(number), "upstream": 0, "usable": "no"} for number in range(5, 20)]
    data = passed(daily((0, 10, 40, 100)) + washed_out)
    assert (total(data).estimate, codes(data)) == (150, ["passage_ends_high"])


def test_part_of_each_hour_is_expanded():
    found = total(passed(tower(5)))
    assert found.estimate == pytest.approx(5 * 36 * 6)
    assert found.variance > 0 == total(passed(tower(5, minutes=60))).variance


def test_missing_hours_follow_the_daily_pattern_and_widen_the_limits():
    whole = total(passed(tower(6)))
    lost_night = total(passed(tower(6, skip=lambda number, hour: number == 3 and hour < 6)))
    assert lost_night.estimate == pytest.approx(whole.estimate)
    assert lost_night.upper > whole.upper


def test_every_other_hour_is_a_design_but_a_night_never_watched_is_warned_of():
    alternate = passed(tower(6, skip=lambda number, hour: hour % 2))
    assert total(alternate).estimate == pytest.approx(6 * 36 * 6, rel=0.01)
    assert "hours_never_counted" not in codes(alternate)
    assert "hours_never_counted" in codes(passed(tower(6, skip=lambda number, hour: hour < 6)))


def test_rows_for_each_sex_are_one_count_and_divide_the_estimate():
    counts = [row | {"sex": "female"} for row in tower(3)] + [
        row | {"sex": "male", "upstream": 1} for row in tower(3)
    ]
    figures = figures_of(passed(counts))
    assert [figures["escapement", "", sex, ""] for sex in ("female", "male")] == pytest.approx([648, 432])


def test_a_fence_that_tells_only_jacks_from_adults_does_not_make_them_all_jacks():
    carcasses = [{"sex": "male", "count": 10}, {"sex": "female", "count": 30}]
    figures = figures_of(passed(daily(RUN) + daily((0, 80), sex="jack"), carcasses=carcasses))
    found = [figures["escapement", "", sex, ""] for sex in ("male", "female", "jack")]
    assert found == pytest.approx([105, 315, 80])


def test_two_banks_add():
    assert total(passed(daily(RUN) + daily(RUN, reach="2"), "12")).estimate == 840


def test_a_count_may_run_past_midnight():
    shifts = [
        {"date": day(n), "start": start, "minutes": 720, "upstream": 24}
        for n in (1, 2)
        for start in ("06:00", "18:00")
    ]
    found = total(passed(shifts))
    assert (found.estimate, found.variance) == pytest.approx((96, 0))


@pytest.mark.parametrize(
    ("counts", "settings", "code"),
    [
        (daily(RUN[2:]), {}, "passage_starts_late"),
        (daily((0, 10, 40, None, None, None, 40, 10, 0)), {}, "much_filled"),
        (daily((0, 0, 0, *RUN, 0, 0), minutes=720), {}, "counts_without_start"),
        (daily(RUN) + tower(1), {}, "timed_counts_left_out"),
        (daily((0, 0)) + tower(1), {}, "timed_counts_left_out"),  # though they were the only fish
        (daily(RUN), {"removed_above": 421}, "more_removed_than_passed"),
        (daily(RUN, downstream=50), {}, "net_downstream"),
        (daily(RUN, usable="no"), {}, "no_passage_counts"),
        ([*daily(RUN), {"date": day(40_000), "upstream": 1}], {}, "counts_span_years"),
    ],
)
def test_what_spoils_an_estimate_is_named(counts, settings, code):
    assert codes(passed(counts, **settings)) == [code]


def test_jacks_that_were_counted_take_no_error_from_the_carcass_sample():
    carcasses = [{"sex": sex, "count": 20} for sex in ("male", "female")]
    figures = figures_of(passed(daily(RUN) + daily((0, 80), sex="jack"), carcasses=carcasses))
    for limit in ("lower", "upper", "full_lower", "full_upper"):
        assert figures.get((f"escapement_{limit}", "", "jack", ""), 80) == pytest.approx(80)
    assert figures["escapement_se", "", "adult", ""] == pytest.approx(0)
    assert figures["escapement_se", "", "male", ""] == pytest.approx(
        420 * (0.25 / 40 * (1 - 40 / 420)) ** 0.5
    )


@pytest.mark.parametrize("gear, warnings", [("shore", ["below_carcasses"]), ("rack", [])])
def test_more_carcasses_than_fish_passed_are_warned_of(gear, warnings):
    carcasses = [{"sex": "unknown", "count": 500, "gear": gear}]
    assert codes(passed(daily(RUN), carcasses=carcasses)) == warnings


def test_a_gap_between_two_pulses_could_have_held_a_third():
    data = passed(daily((0, 1, 10, 300, 40, 10, 10, 10, None, None, 10, 10, 10, 350, 30, 5, 0)))
    found = total(data)
    # The busiest two days held 380 fish, where 20 were filled in. The limit allows twice the difference.
    assert (found.estimate, found.upper) == pytest.approx((816, 816 + 2 * 360))
    assert codes(data) == ["gap_could_hide_a_pulse"]


def test_a_gap_long_after_the_run_is_judged_by_the_days_around_it():
    data = passed(daily((*RUN, *[1] * 20, None, 1, 0)))
    assert (codes(data), total(data).upper) == ([], pytest.approx(442, abs=5))


SHIFT = {"date": day(10), "start": "00:00", "minutes": 480, "upstream": 150}


@pytest.mark.parametrize(
    ("later", "fish", "warnings"),
    [
        ([{"upstream": 1}] * 7, 157, []),
        ([{"upstream": 1}] * 200, 350, []),
        ([{"upstream": 40}], 190, []),
        ([{"upstream": 200, "start": "08:00", "minutes": 960}], 350, []),
        ([{"upstream": 200, "start": "08:00"}], 350, ["start_without_length"]),
        ([{"upstream": 200}], 200, ["timed_counts_left_out"]),
        ([{"upstream": 200, "start": "07:00", "minutes": 1020}], 350, ["shifts_overlap"]),
    ],
    ids=["taps", "many taps", "a clicker", "a shift", "no length", "perhaps the total", "overlapping"],
)
def test_what_follows_a_shift_adds_to_it_unless_it_may_be_the_days_total(later, fish, warnings):
    others = daily((*RUN, None, 0, 0, 0))
    data = passed([*others, SHIFT, *({"date": day(10)} | row for row in later)])
    assert (total(data).estimate, codes(data)) == (pytest.approx(420 + fish), warnings)


@pytest.mark.parametrize("blanks", [slice(30, 31), slice(24, 48)], ids=["one count", "a whole day"])
def test_a_tower_count_with_no_minutes_takes_the_usual_length_and_is_warned_of(blanks):
    counts = tower(5)
    for row in counts[blanks]:
        del row["minutes"]
    assert total(passed(counts)).estimate == pytest.approx(5 * 36 * 6)
    assert "usual_length_assumed" in codes(passed(counts))


def test_a_start_in_every_hour_with_no_minutes_is_warned_of_but_two_trap_checks_are_not():
    assert "start_without_length" in codes(passed(tower(3, minutes=None)))
    checks = passed(daily(RUN, start="08:00") + daily(RUN, start="16:00"))
    assert (total(checks).estimate, codes(checks)) == (pytest.approx(840), [])


def test_rows_for_each_fin_are_one_count_even_with_no_start():
    half_days = daily(RUN, minutes=720, adipose="clipped") + daily(RUN, minutes=720, adipose="present")
    assert total(passed(half_days)).estimate == pytest.approx(4 * 420)


def test_taps_and_a_typed_school_add_to_a_shift_even_when_they_outnumber_it():
    shift = {"start": "00:00", "minutes": 480, "upstream": 15}
    assert total(passed([shift, *[{"upstream": 1}] * 3, {"upstream": 20}])).estimate == 38
