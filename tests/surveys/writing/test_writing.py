import io
from dataclasses import replace

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from surveys.format.findings import FormatError
from surveys.format.plan import Plan, SeasonInfo
from surveys.format.read import read_season
from surveys.format.write import write_season
from surveys.format.writing import LONGEST_TEXT, Writing, fitted_picture
from surveys.importing import import_season
from surveys.ledger import SeasonLocked, editing
from surveys.loading import load_season
from surveys.models import Season
from surveys.setup.starting import start_from_season
from surveys.writing.merging import THEIRS, YOURS, merge
from surveys.writing.models import Picture
from surveys.writing.storing import add_picture, latest_version, remove_picture, save_text, writing_of
from tests.seasons import small_season
from tests.surveys.writing.pictures import picture

TEXT = "# Introduction\n\nThe rivière held {{escapement}}.\n\n# Study area\n\n![The river](map%20one.png)\n"
WRITING = Writing(TEXT, {"map one.png": picture()})


def save(season, text, based_on, user=None):
    with editing(season, user) as edit:
        return save_text(edit, text, based_on)


@pytest.mark.parametrize("name", ["folder", "season.zip"])
def test_text_and_pictures_travel_through_the_database_and_an_export(program, tmp_path, name):
    season = import_season(replace(small_season(), writing=WRITING), program)
    write_season(load_season(season), tmp_path / name)
    assert read_season(tmp_path / name).writing == WRITING


@pytest.mark.django_db(transaction=True)
def test_text_its_history_and_pictures_come_back_from_a_backup(program, settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    season = import_season(replace(small_season(), writing=WRITING), program)
    first_revision = Season.objects.get().revision
    save(season, f"{TEXT}\nTŝilhqot’in <&>\n", based_on=1)
    backed_up = writing_of(season)
    call_command("backup", "--output", tmp_path / "backup.zip", stdout=io.StringIO())
    Picture.objects.all().delete()
    save(season, "Lost", based_on=2)
    call_command("restore", tmp_path / "backup.zip", "--replace", stdout=io.StringIO())
    assert writing_of(season) == backed_up and backed_up.pictures == WRITING.pictures
    assert writing_of(season, first_revision) == WRITING


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_text_saved_on_windows_is_read_and_other_pictures_are_left_alone(tmp_path, encoding):
    write_season(replace(small_season(), writing=WRITING), tmp_path)
    (tmp_path / "manuscript.md").unlink()
    (tmp_path / "Manuscript.MD").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    (tmp_path / "field-sheet.jpg").write_bytes(b"not even a picture")
    assert read_season(tmp_path).writing == WRITING


def test_a_damaged_picture_is_named(tmp_path):
    write_season(replace(small_season(), writing=Writing(TEXT, {"map one.png": picture()[:60]})), tmp_path)
    with pytest.raises(FormatError, match=r"map one\.png: this is not a PNG or JPEG"):
        read_season(tmp_path)


def test_a_photograph_is_turned_upright_shrunk_and_stripped_once():
    exif = Image.Exif()
    exif[0x0112] = 6  # taken with the camera on its side
    fitted = fitted_picture(picture("JPEG", (3000, 1500), exif=exif), "crew.jpg")
    image = Image.open(io.BytesIO(fitted))
    assert (image.size, dict(image.getexif())) == ((1200, 2400), {})
    assert fitted_picture(fitted, "crew.jpg") == fitted


def test_a_sixteen_bit_ramp_stays_a_ramp():
    ramp, file = Image.new("I;16", (3, 1)), io.BytesIO()
    ramp.putdata([0, 128 * 257, 65535])
    ramp.save(file, "PNG")
    fitted = Image.open(io.BytesIO(fitted_picture(file.getvalue(), "relief.png"))).convert("L")
    assert list(fitted.tobytes()) == [0, 128, 255]


def test_no_kind_of_note_survives_in_a_picture():
    text = PngInfo()
    text.add_itxt("XML:com.adobe.xmp", "GPSLatitude")
    for name, content in (
        ("xmp.jpg", picture("JPEG", xmp=b"GPSLatitude")),
        ("comment.jpg", picture("JPEG", comment=b"GPSLatitude")),
        ("trailer.jpg", picture("JPEG") + b"GPSLatitude"),
        ("xmp.png", picture(pnginfo=text)),
        ("trailer.png", picture() + b"GPSLatitude"),
    ):
        assert b"GPSLatitude" in content and b"GPSLatitude" not in fitted_picture(content, name), name


def test_a_large_picture_is_reduced_in_strips_onto_white():
    tall, file = Image.new("LA", (30, 7300), (0, 0)), io.BytesIO()
    tall.paste((0, 255), (0, 3650, 30, 7300))
    tall.save(file, "PNG")
    fitted = Image.open(io.BytesIO(fitted_picture(file.getvalue(), "tall.png"))).convert("L")
    column = [fitted.getpixel((4, y)) for y in range(fitted.height)]
    assert (len(column), set(column[:1195]), set(column[1205:])) == (2400, {255}, {0})


def test_each_save_is_a_version_and_a_revision(season, cast):
    save(season, "First", 0, cast.analyst)
    revision = season.revision
    assert save(season, "Second", 1) == ("Second", 2, 0)
    assert save(season, "Second", 2).number == 2
    assert (season.revision, latest_version(season, revision).text) == (revision + 1, "First")
    assert season.changes.last().differences == [("version", 1, 2)]


def test_an_approved_season_and_an_endless_text_are_refused(season):
    with pytest.raises(FormatError, match="the limit is 300,000"):
        save(season, "a" * (LONGEST_TEXT + 1), 0)
    Season.objects.update(status="approved")
    with pytest.raises(SeasonLocked):
        save(season, "Late", 0)


def test_two_authors_of_neighbouring_paragraphs_keep_both_changes(season):
    save(season, "One.\n\nTwo.\n\nThree.", 0)
    save(season, "One, by A.\n\nTwo.\n\nThree, by A.", 1)
    assert save(season, "One.\n\nTwo, by B.\n\nThree.", 1) == (
        "One, by A.\n\nTwo, by B.\n\nThree, by A.",
        3,
        0,
    )


def test_two_authors_of_one_paragraph_are_shown_both_and_nothing_is_overwritten(season):
    save(season, "One.\n\nTwo.", 0)
    save(season, "One.\n\nTwo, by A.", 1)
    saved = save(season, "One.\n\nTwo, by B.", 1)
    assert (saved.number, saved.conflicts) == (2, 1)
    assert f"{YOURS}\n\nTwo, by B.\n\n{THEIRS}\n\nTwo, by A." in saved.text
    assert latest_version(season).text == "One.\n\nTwo, by A."


@given(*[st.lists(st.sampled_from(["", "a", "b", "c", "d", "e", "f"]), max_size=8)] * 3)
def test_a_merge_loses_no_new_line(base, yours, theirs):
    merged = merge(*("\n".join(lines) for lines in (base, yours, theirs))).text.split("\n")
    assert set(yours + theirs) - {"", *base} <= set(merged)
    assert merge("\n".join(base), "\n".join(yours), "\n".join(base)) == ("\n".join(yours), 0)


def test_a_picture_never_replaces_another_and_stays_while_a_version_shows_it(season):
    with editing(season, None) as edit:
        names = [add_picture(edit, "../My Map.PNG", picture(colour=c)) for c in ("red", "blue", "red")]
        assert names == ["my-map.png", "my-map-2.png", "my-map.png"]
        save_text(edit, "![Map](my-map.png)", 0)
        save_text(edit, "No map now", 1)
        shown, unused = season.pictures.all()
        remove_picture(edit, unused)
        with pytest.raises(FormatError, match="so it is kept"):
            remove_picture(edit, shown)
    assert list(writing_of(season).pictures) == ["my-map.png"]


def test_next_year_starts_with_the_text_marked_as_carried_over(program, cast):
    text = f"# Title page\n\nAuthors: Test crew\nNumber: 12\n\n{TEXT}\n# Discussion\n"
    season = import_season(replace(small_season(), writing=replace(WRITING, text=text)), program)
    for year in (2027, 2028):
        season = start_from_season(
            season, SeasonInfo(f"Test {year}", "sockeye", year, "Test"), Plan(), cast.analyst
        )
    carried = writing_of(season)
    assert carried.pictures == WRITING.pictures
    assert "# Introduction\n\n{{carried:2027}}\n\nThe rivière held {{escapement}}." in carried.text
    assert (carried.text.count("{{carried:"), "Number" in carried.text) == (3, False)
