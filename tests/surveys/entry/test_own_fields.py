"""A program's own fields, from the set-up page through the sheets to the export and the bias tests."""

from dataclasses import replace

import pytest
from msgspec.structs import replace as with_info
from playwright.sync_api import expect

from estimates.analysis.bias.profile import bias_profile
from estimates.analysis.season import Analysis
from estimates.reports.chapters import appendices
from surveys.checks import season_warnings
from surveys.format.own_fields import OwnField
from surveys.format.read import read_season
from surveys.format.write import season_files
from surveys.importing import import_season
from surveys.loading import load_season
from surveys.models import TaggedFish
from tests.seasons import day, make_season, tags
from tests.surveys.entry.device import expect_all_sent, expect_sent, phone, press, scan, stored
from tests.surveys.entry.entries import changed, new, send
from tests.surveys.imports.uploading import Import

HOLDING = OwnField("tagging", "Holding time", "number")
GENTLE = OwnField("tagging", "Low stress", "yes_no", repeats=True)
NET = OwnField("tagging", "Net", "choice", ("Seine", "Set net"))
WHERE = OwnField("tagging", "Where", "position")


def with_fields(data, *fields):
    return replace(data, info=with_info(data.info, own_fields=fields))


def held_fish(*fields):
    """Sixty males held for 1 to 60 minutes, going north. Only those held for up to 20 were recovered."""
    tagging = [
        {
            "tag": str(n),
            "sex": "male",
            "extra": {"holding TIME": str(n), "Low stress": "YN"[n > 30], "Where": f"49.{n:02}, -122"},
        }
        for n in range(1, 61)
    ]
    recoveries = [
        *tags(1, 20, "male", mark="tag", date=day(15)),
        {"sex": "male", "count": 99, "date": day(15)},
    ]
    return with_fields(make_season(tagging=tagging, recoveries=recoveries), *fields)


def set_up(client, season, *rows):
    sent = {f"form-{at}-{name}": text for at, row in enumerate(rows) for name, text in row.items()}
    counts = {"form-TOTAL_FORMS": len(rows) + 1, "form-INITIAL_FORMS": len(season.own_fields)}
    response = client.post(f"/seasons/{season.pk}/setup/fields/", sent | counts)
    season.refresh_from_db()
    return response


def test_an_analyst_adds_and_deletes_fields(signed_in, cast, season):
    analyst, net = signed_in(cast.analyst), {"name": "Net", "file": "tagging", "kind": "choice"}
    for rows, cause in (
        ([net], "needs two or more choices"),
        ([net | {"name": "Sex", "kind": "text"}], "already has a field “Sex”"),
        ([net | {"kind": "text"}, net | {"name": "NET", "kind": "number"}], "two fields named"),
    ):
        assert cause in set_up(analyst, season, *rows).text
    set_up(analyst, season, net | {"choices": "Seine, Set net,"})
    analyst.post(f"/seasons/{season.pk}/setup/", {"name": "Renamed", "species": "sockeye", "year": 2026})
    season.refresh_from_db()
    assert (season.name, season.info.own_fields) == ("Renamed", (NET,))
    set_up(analyst, season, net | {"choices": "Seine, Set net", "DELETE": "on"})
    assert season.info.own_fields == ()


def test_recovery_rates_are_compared_by_each_field(program):
    season = import_season(held_fish(HOLDING, GENTLE, NET, WHERE), program)
    analysis = Analysis(load_season(season, merge_alike=True))
    by = {comparison.by: comparison for comparison in bias_profile(analysis).stress}
    holding, gentle = by["Holding time"], by["Low stress"].counts
    assert holding.counts.labels == ("1 to 20", "21 to 40", "41 to 60")
    assert (holding.counts.hits[:, 0].tolist(), holding.counts.totals[:, 0].tolist()) == (
        [20, 0, 0],
        [20, 20, 20],
    )
    assert holding.tests[0].biases
    assert (gentle.hits[:2, 0].tolist(), gentle.totals[:2, 0].tolist()) == ([20, 0], [30, 30])
    assert by["Where"].counts.labels[0] == "Latitude 49.01 to 49.2"
    assert "Net" not in by
    marks = {table.key: table for table in appendices.blocks(analysis)}["marks-recovered"]
    assert marks.rows[0].cells[-3:] == ("1", "yes", "49.01, -122")


def test_fields_and_conditions_are_exported_read_back_and_listed(program, crew, tmp_path):
    season = import_season(held_fish(GENTLE, OwnField("visits", "Bears", "number")), program)
    conditions = {
        "start": "08:30",
        "end": "15:00",
        "water_temperature_c": 8.5,
        "clarity": "muddy",
        "own:Bears": 2,
    }
    send(crew, season, new("visits", activity="walk", **conditions), new("visits", activity="tagging"))
    for name, text in season_files(load_season(season)).items():
        (tmp_path / name).write_text(text)
    data = read_season(tmp_path)
    assert (data.info, data.tagging["extra"].iloc[0]["Low stress"]) == (season.info, "yes")
    table = {table.key: table for table in appendices.blocks(Analysis(data))}["daily-conditions"]
    assert [row.cells for row in table.rows] == [
        ("2026-09-20", "1", "walk", "08:30", "15:00", 8.5, "muddy", "2")
    ]


def test_an_upload_keeps_a_field_even_under_a_heading_that_could_be_ours(signed_in, cast, program):
    season = import_season(with_fields(make_season(), GENTLE, OwnField("tagging", "Site", "text")), program)
    text = "Date,Site,Tag,Sex,LOW STRESS\n2026-09-20,Left bank,1,M,Y\n2026-09-20,Bar,2,F,n\n"
    data = Import(signed_in(cast.analyst), season, text, kind="tagging").commit()
    assert data.tagging["extra"].tolist() == [
        {"Low stress": "yes", "Site": "Left bank"},
        {"Low stress": "no", "Site": "Bar"},
    ]


@pytest.mark.parametrize(("field", "text"), [(HOLDING, "a while"), (NET, "Trap"), (WHERE, "149, -122")])
def test_a_value_that_does_not_fit_is_warned_of(field, text):
    data = with_fields(make_season(tagging=[{"sex": "male", "extra": {field.name: text}}]), field)
    assert [finding.code for finding in season_warnings(data)] == ["own_value_unreadable"]


def test_a_correction_keeps_the_fields_that_its_device_did_not_know_and_can_empty_one(crew, season):
    fish = new("tagging", **{"own:Holding time": 12, "own:Net": "Seine"})
    unaware = fish | {"values": new("tagging")["values"]}
    emptied = changed(changed(fish, sex="jack"), **{"own:Net": ""})
    stale = changed(changed(fish, sex="jack"), **{"own:Net": "Set net"})
    outcomes = send(crew, season, fish, changed(unaware, sex="jack"), emptied, stale)
    assert outcomes == ["saved", "saved", "saved", "conflict"]
    assert stored(season, "sex", "extra", model=TaggedFish) == [("jack", {"Holding time": "12"})]


def test_a_desk_corrects_a_field(signed_in, cast, program):
    season = import_season(held_fish(HOLDING), program)
    fish = TaggedFish.of(season).get(tag="7")
    address, analyst = f"/seasons/{season.pk}/records/tagging/{fish.uuid}/", signed_in(cast.analyst)
    form = analyst.get(address).context["form"]
    typed = {field.name: field.value() for field in form if field.value() not in (None, "")}
    analyst.post(address, typed | {"own:Holding time": "70", "scars": []})
    fish.refresh_from_db()
    assert fish.extra == {"Holding time": "70", "Low stress": "Y", "Where": "49.07, -122"}


def test_a_barcode_goes_to_a_text_field_and_leaves_the_tag_and_the_sample_alone(new_page, cast, program):
    data = with_fields(make_season(), OwnField("tagging", "Vial", "text"))
    data = replace(data, info=with_info(data.info, entry_fields=("tagging.fork_length_mm", "tagging.sample")))
    season = import_season(data, program)
    page = phone(new_page, cast.crew, season, "Tagging")
    sample, vial = (page.get_by_role("textbox", name=name) for name in ("Sample", "Vial"))
    press(page, "Male to tag")
    page.get_by_label("Tag", exact=True).fill("101")
    sample.fill("77001")
    vial.click()
    scan(page, "4019283746")
    assert (sample.input_value(), vial.input_value()) == ("77001", "4019283746")
    press(page, "Save")

    press(page, "Male to tag")  # this fish's codes are scanned with neither field chosen
    for code in ("4019283999", "77019"):
        scan(page, code)
    press(page, "Save")
    expect_all_sent(page)
    assert sorted(stored(season, "tag", "sample", "extra", model=TaggedFish)) == [
        ("101", "77001", {"Vial": "4019283746"}),
        ("102", "77019", {"Vial": "4019283999"}),
    ]


def test_the_fields_are_filled_in_offline_and_print(new_page, cast, program):
    season = import_season(held_fish(HOLDING, GENTLE, NET, WHERE), program)
    page = phone(new_page, cast.crew, season, "Tagging")
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": 49.25, "longitude": -123.1})
    page.context.set_offline(True)
    press(page, "Male to tag")
    page.get_by_label("Holding time").fill("2.5")
    page.get_by_label("Yes").check()
    page.get_by_label("Set net").check()
    press(page, "Where: here")
    expect(page.get_by_role("textbox", name="Where")).to_have_value("49.25000, -123.10000")
    press(page, "Save")
    press(page, "Female to tag")
    press(page, "Save")
    page.context.set_offline(False)
    expect_sent(page, "All fish", 2)
    page.get_by_role("button", name="Correct 2. Female").click()
    page.get_by_label("Holding time").fill("9")
    press(page, "Save")
    press(page, "Undo")
    expect(page.get_by_text("Undone")).to_be_visible()
    expect_sent(page, "All fish", 2)
    first = {"Holding time": "2.5", "Low stress": "yes", "Net": "Set net", "Where": "49.25000, -123.10000"}
    assert stored(season, "extra", model=TaggedFish) == [first, {"Low stress": "yes"}]
    page.emulate_media(media="print")
    expect(page.locator(".printout")).to_contain_text("2.5YesSet net49.25000")
