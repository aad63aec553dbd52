import pytest

from tests.forms import text_of

pytestmark = pytest.mark.slow


def values(frame, *names):
    return frame[list(names)].astype(object).where(frame[list(names)].notna(), None).to_numpy().tolist()


def test_a_weir_table_gives_its_own_species_days_with_zeros_and_without_gaps(at_fence):
    sheet = "Date,Chinook,Coho,Total\n2025-09-01,12,5,17\n2025-09-02,0,1,1\n2025-09-03,,,\nTotal,12,6,18\n"
    data = at_fence(sheet, kind="passage").choose(divisions="on").commit()
    assert (values(data.passage, "reach", "upstream"), len(data.recoveries)) == (
        [["Fence", 12], ["Fence", 0]],
        0,
    )


def test_a_weir_table_by_sex(at_fence):
    found = (
        at_fence("Date,Males,Females,Total\n2025-09-01,12,0,12\n", kind="passage")
        .choose(divisions="on")
        .commit()
        .passage
    )
    assert values(found, "sex", "upstream") == [["male", 12], ["female", 0]]


@pytest.mark.parametrize(
    "sheet",
    [
        "Date,0:00,1:00,2:00,3:00,Total\n2025-07-01,4,,0,-1,3\n",
        "Day,X0000,X0100,X0200,X0300\n1-Jul,4,NA,0,-1\n",
        "Hour,2025-07-01,2025-07-02,2025-07-03\n0,4,,\n1,,,\n2,0,,\n3,-1,,\n",
    ],
)
def test_a_towers_grid_gives_a_count_for_each_hour_that_was_watched(at_fence, sheet):
    upload = at_fence(sheet, kind="passage").choose(divisions="on")
    assert upload.asks == ["counted_minutes"]
    found = upload.choose(counted_minutes="10").commit().passage
    assert values(found, "start", "minutes", "upstream", "downstream") == [
        ["00:00", 10, 4, None],
        ["02:00", 10, 0, None],
        ["03:00", 10, 0, 1],
    ]


def test_a_video_log_is_added_up_by_day(at_fence):
    rows = "2025-07-01,08:12,1,up\n2025-07-01,09:40,3,up\n2025-07-01,09:55,1,down\n"
    upload = at_fence(f"date,time,count,direction\n{rows}", kind="passage").choose(counted_minutes="all-day")
    assert upload.page.preview.account == [(3, "to be imported"), (1, "of headings")]
    assert values(upload.commit().passage, "start", "upstream", "downstream") == [["", 4, 1]]


def test_a_list_of_walks_keeps_not_counted_apart_from_zero(send):
    sheet = "Survey date,Section,Live chinook,Live coho,Dead chinook,Redds,OE (%),Method\n"
    sheet += "1-Oct-25,Upper,120,7,0,,80,Snorkel\n"
    found = send(sheet, kind="walks").choose(divisions="on").commit().walks
    assert values(found, "live", "dead", "new_redds", "observer_efficiency", "how") == [
        [120, 0, None, 0.8, "snorkel"]
    ]


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        (
            "Stream,2023,2024\nAlder Cr,10,20\nTotal,15,\n",
            [[2023, "Alder Creek", None, 10], [2024, "Alder Creek", None, 20], [2023, "", None, 15]],
        ),
        ("Year,Alder Creek,Total\n2023,10,15\n", [[2023, "Alder Creek", None, 10], [2023, "", None, 15]]),
        (",2023,2024\nFemales,6,11\nTotal,10,20\n", [[2023, "", 6, 10], [2024, "", 11, 20]]),
    ],
)
def test_earlier_years_laid_out_wide(send, sheet, expected):
    assert values(send(sheet).commit().history, "year", "area", "females", "total") == expected


def test_otolith_results_find_their_fish_and_leave_the_rest_listed(send, analyst, creek):
    rows = "".join(f"2025-10-13,Upper,F,12-{cell},Y\n" for cell in (1, 2, 3, 4))
    send(f"date,reach,sex,sample,Otolith\n{rows}", kind="recoveries").commit()
    results = (
        'Box Code,Cell No,Read Status,Hatch Code\n012,1,Marked,"3,2H"\n012,2,Not Marked,\n012,3,Destroyed,\n'
    )
    assert values(send(results).commit().origins, "sample", "method", "result", "group") == [
        ["12-1", "otolith", "hatchery", "3,2H"],
        ["12-2", "otolith", "no_mark", ""],
        ["12-3", "otolith", "unreadable", ""],
    ]
    assert "Otoliths 3 with a result, 1 still out" in text_of(analyst.get(f"/seasons/{creek.pk}/import/"))
    assert (
        analyst.get(f"/seasons/{creek.pk}/import/for-lab/otoliths.csv")
        .text.splitlines()[1]
        .startswith("12-4,")
    )


def test_marked_groups_take_their_share_as_a_percentage(send):
    found = send("PBT group,Brood year,Tag rate\nALD21,2021,97.5\n").commit().origin_groups
    assert values(found, "group", "method", "marked_share") == [["ALD21", "parentage", 0.975]]


def test_a_grid_by_shift_has_the_periods_of_each_and_other_repeated_days_are_refused(at_fence):
    rows = "23-Jun,1,1,,,,,,,\n23-Jun,3,,,,,,,,2\n23-Jun,2,4,,,,,,,\n"
    by_bank = at_fence(f"Day,Bank,Period 1,2,3,4,5,6,7,8\n{rows}", kind="passage").choose(
        counted_minutes="20"
    )
    assert by_bank.asks == ["same_day", "divisions"]
    found = (
        at_fence(f"Day,Shift,Period 1,2,3,4,5,6,7,8\n{rows}", kind="passage")
        .choose(counted_minutes="20")
        .commit()
        .passage
    )
    assert values(found, "start", "upstream") == [["00:00", 1], ["23:00", 2], ["08:00", 4]]
