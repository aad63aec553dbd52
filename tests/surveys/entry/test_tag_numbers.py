"""Where a tag's number comes from: a scanner, the crew's own string, or a second tag."""

from playwright.sync_api import expect

from surveys.models import Resurvey, TaggedFish
from tests.surveys.entry.device import (
    expect_badge,
    expect_sent,
    expect_total,
    open_sheet,
    phone,
    press,
    scan,
    stored,
    type_keys,
    use_fields,
)

PIT, HEX_PIT = "985121012345678", "3DD.003BC95A2F"


def test_a_scan_finds_the_tag_field_from_anywhere_on_a_dead_pitch(new_page, cast, season):
    page = phone(new_page, cast.crew, season)
    form = page.get_by_role("dialog")
    press(page, "Male")  # it keeps the focus, and the scanner's Enter must not press it
    scan(page, "110")
    expect(form).to_contain_text("Tag 110 was applied")
    scan(page, PIT)
    expect(form).to_contain_text(f"Tag {PIT} was not entered")
    form.get_by_label("Male", exact=True).check()
    press(page, "Save")
    press(page, "Tagged")
    form.get_by_label("Female").check()
    scan(page, "210")
    expect_total(page, "All carcasses", 3)

    press(page, "Use the grid")
    scan(page, HEX_PIT)
    type_keys(page, "j\n")
    type_keys(page, "m")
    scan(page, PIT)
    expect_sent(page, "All carcasses", 5)
    assert stored(season, "sex", "count", "tag") == [
        ("male", 1, ""),
        ("male", 1, "110"),
        ("female", 1, "210"),
        ("jack", 1, HEX_PIT),
        ("male", 1, PIT),
    ]


def test_a_scan_at_tagging_stays_out_of_the_length_and_knows_a_recapture(new_page, cast, season):
    page = phone(new_page, cast.crew, season, "Tagging")
    press(page, "Male to tag")
    scan(page, "70412")
    type_keys(page, "612\n")
    press(page, "Female to tag")
    type_keys(page, "588")
    scan(page, PIT)
    expect_total(page, "All fish", 2)
    scan(page, "204")
    expect_total(page, "All fish", 3)
    press(page, "Use the grid")
    expect(page.get_by_role("textbox", name="Tag", exact=True)).to_have_value("")  # PIT codes have no order
    for _ in range(2):  # it was read earlier today, so it waits for a person
        scan(page, PIT)
    expect_badge(page, "1 unfinished")
    expect_total(page, "All fish", 3)
    type_keys(page, "\n")
    expect_sent(page, "All fish", 4)
    assert stored(season, "tag", "sex", "fork_length_mm", "fate", model=TaggedFish) == [
        ("70412", "male", 612, "tagged"),
        (PIT, "female", 588, "tagged"),
        ("204", "female", None, "recaptured"),
        (PIT, "female", None, "recaptured"),
    ]


def test_two_crews_with_no_name_each_keep_their_own_string(new_page, cast, season):
    first = open_sheet(new_page(cast.crew), season, "Tagging")
    tag = {"role": "textbox", "name": "Tag", "exact": True}
    first.get_by_role(**tag).fill("2001")
    type_keys(first, "\tm600\n")
    expect_sent(first, "All fish", 1)
    second = open_sheet(new_page(cast.crew), season, "Tagging")
    expect_total(second, "All fish", 1)
    expect(second.get_by_role(**tag)).to_have_value("")
    second.get_by_role(**tag).fill("5001")
    type_keys(second, "\tf500\n")
    expect_sent(second, "All fish", 2)
    first.reload()
    expect_total(first, "All fish", 2)
    expect(first.get_by_role(**tag)).to_have_value("2002")
    expect(second.get_by_role(**tag)).to_have_value("5002")
    press(second, "Undo")
    expect(second.get_by_role(**tag)).to_have_value("5001")


def test_second_tags_samples_and_a_resurveys_numbers(new_page, cast, season):
    taken = ("second_tag", "mid_eye_length_mm", "weight_g", "otolith_taken", "wand_reading")
    use_fields(season, "tagging.second_tag", *(f"recoveries.{name}" for name in taken))
    page = open_sheet(new_page(cast.crew), season, "Tagging")
    page.get_by_label("Each fish gets two tags").check()
    page.get_by_role("textbox", name="Second tag").fill("B07")
    type_keys(page, "\tm\nf\n")
    expect_total(page, "All fish", 2)

    open_sheet(page, season)
    expect(page.get_by_role("textbox", name="DNA taken")).to_have_count(0)
    type_keys(page, "m\t\tB08")
    expect(page.get_by_text("Tag B08 was applied to a female")).to_be_visible()
    type_keys(page, "\t\tp540\t2100\ty\n")
    expect_total(page, "Marked", 1)
    expect(page.locator(".doubt")).to_contain_text("With no sample number")

    open_sheet(page, season, "Resurvey")
    type_keys(page, "f40\t\t230, 231")
    expect(page.get_by_text("Tag 231 was already recovered")).to_be_visible()
    type_keys(page, "\n")
    expect_sent(page, "Tags found", 2)
    assert stored(season, "tag", "second_tag", model=TaggedFish) == [("230", "B07"), ("231", "B08")]
    assert stored(season, "mark", *taken) == [("tag", "B08", 540, 2100, "yes", "positive")]
    assert stored(season, "examined", "tags_found", "tag_numbers", model=Resurvey) == [(40, 2, "230;231")]


def test_two_tags_come_from_one_string_and_one_number_twice_is_questioned(new_page, cast, season):
    use_fields(season, "tagging.second_tag", "tagging.fork_length_mm")
    page = phone(new_page, cast.crew, season, "Tagging")
    page.get_by_label("Each fish gets two tags").check()
    for keys in ("0101\t0102\n600\n", None, "0301\n602\n", "0401\t0401\n603\n"):
        press(page, "Male to tag")
        if keys:
            page.get_by_role("textbox", name="Tag", exact=True).click()
        type_keys(page, keys or "601\n")
    expect(page.locator(".status-bar")).to_contain_text("Both tags are 0401")
    expect_sent(page, "All fish", 4)
    pairs = [("0101", "0102"), ("0103", "0104"), ("0301", "0302"), ("0401", "0401")]
    assert stored(season, "tag", "second_tag", model=TaggedFish) == pairs


def test_a_barcode_replaces_the_offer_and_a_sampled_fish_is_like_the_last(new_page, cast, season):
    taken = ("adipose", "spawned", "poh_length_mm", "sample", "head", "otolith_taken", "dna_taken")
    use_fields(season, *(f"recoveries.{name}" for name in taken))
    page = phone(new_page, cast.crew, season)
    form, sample = page.get_by_role("dialog"), page.get_by_role("textbox", name="Sample")
    page.get_by_label("Fish on a scale card").fill("10")
    press(page, "Sampled")
    assert form.evaluate("(dialog) => dialog.scrollHeight") <= 740
    form.get_by_label("Male", exact=True).check()
    sample.fill("55501-10")
    form.get_by_role("group", name="Otolith").get_by_label("Yes").check()
    press(page, "Save")

    press(page, "Sampled")
    expect(sample).to_have_value("55502-1")
    form.get_by_label("Female").check()
    form.get_by_label("Clipped").check()
    sample.click()
    scan(page, "77019")
    expect(form.get_by_role("group", name="Otolith").get_by_label("Yes")).to_be_focused()
    scan(page, "900250")
    press(page, "Save")

    press(page, "Tagged")  # this fish's codes are all scanned, with no field chosen
    for code in ("210", "77023"):
        scan(page, code)
    form.get_by_label("Female").check()
    expect(sample).to_have_value("77023")
    sample.fill("7700677019000")
    expect(form).to_contain_text("far longer than the others")
    sample.click()
    scan(page, "77024")
    press(page, "Save")
    expect_sent(page, "All carcasses", 3)
    assert stored(season, "tag", "sample", "head", "otolith_taken") == [
        ("", "55501-10", "", "yes"),
        ("", "77019", "900250", "yes"),
        ("210", "77024", "", "yes"),
    ]


def test_a_scan_on_the_heels_of_a_length_and_a_second_phone_among_double_tags(new_page, cast, season):
    use_fields(season, "tagging.second_tag", "tagging.fork_length_mm")
    page = phone(new_page, cast.crew, season, "Tagging")
    page.get_by_label("Each fish gets two tags").check()
    press(page, "Male to tag")
    page.get_by_role("textbox", name="Second tag").fill("B07")
    page.locator('dialog [name="fork_length_mm"]').click()
    scan(page, "77084", just_after="578")
    expect_sent(page, "All fish", 1)
    assert stored(season, "tag", "second_tag", "fork_length_mm", model=TaggedFish) == [("77084", "B07", 578)]

    other = phone(new_page, cast.crew, season, "Tagging")
    expect(other.get_by_label("Each fish gets two tags")).to_be_checked()
    press(other, "Male to tag")
    expect(other.get_by_role("textbox", name="Second tag")).to_be_visible()
