import re
import zlib
from html import unescape
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from msgspec.structs import replace

from estimates.downloads.preparing import due_downloads, prepare
from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.reports.document import encode_report
from estimates.signoff import StepRefused, take_step
from surveys.importing import import_season
from surveys.ledger import editing
from surveys.models import CarcassRecovery
from surveys.writing.models import WorkingCopy
from surveys.writing.storing import latest_version
from tests.estimates.reports.files.reading import all_text, word_tables
from tests.seasons import small_season
from tests.surveys.writing.pictures import picture

TAB = str(uuid4())


@pytest.fixture
def author(season, cast, signed_in):
    recompute(season.pk)
    return signed_in(cast.analyst)


def send(client, season, text, based_on=0, to="", editor=TAB, **more):
    values = {"text": text, "based_on": based_on, "editor": editor, **more}
    return client.post(
        f"/seasons/{season.pk}/manuscript/edit/{to}", values, headers={"Accept": "application/json"}
    ).json()


def download(client, season, query=""):
    address = f"/seasons/{season.pk}/downloads/manuscript.docx{query}"
    client.get(address)
    for download_id in due_downloads():
        prepare(download_id)
    return client.get(address).content


def in_editor(client, season, query=""):
    page = client.get(f"/seasons/{season.pk}/manuscript/edit/{query}").text
    fields = dict(re.findall(r'name="(based_on|continues|continues_at)" value="([^"]*)"', page))
    return unescape(re.search(r"<textarea[^>]*>\n(.*?)</textarea>", page, re.DOTALL)[1]), fields


def approve(season, cast):
    recompute(season.pk)
    if season.status == "in_season":
        take_step(season, cast.analyst, "submit")
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)


def test_one_corrected_carcass_reaches_the_abstract_the_resume_the_authors_paragraph_and_the_table(
    author, season
):
    send(author, season, "# Discussion\n\nWe think {{escapement}} is right.")
    assert "We think 500 is right." in all_text(download(author, season), "docx")
    # One marked male had no mark after all: 20 × 60 / 5 = 240 males.
    with editing(season, None) as edit:
        edit.change(CarcassRecovery.objects.get(tag="101"), {"tag": "", "mark": "none"})
    recompute(season.pk)
    content = download(author, season)
    page = re.sub("<[^>]+>", "", unescape(author.get(f"/seasons/{season.pk}/manuscript/").text))
    for text in (all_text(content, "docx"), page):
        assert re.search(r"escapement was\D+540", text) and re.search(r"échappée \D+540", text)
        assert "We think 540 is right." in text and not re.search(r"was\D+500", text)
    assert [row[4].rstrip("abcdef,") for row in word_tables(content)[0]] == ["240", "300", "540"]


def test_unsaved_text_outlives_its_tab_and_two_tabs_keep_their_own(author, season, cast, signed_in):
    assert "Mine &lt;b&gt;" in send(author, season, "Mine <b>", to="preview/")["html"]
    send(author, season, "Other tab", to="preview/", editor=uuid4())
    text, fields = in_editor(author, season)
    assert (text, in_editor(author, season, f"?copy={TAB}")[0]) == ("Other tab", "Mine <b>")
    assert latest_version(season).number == 0
    assert send(author, season, "Other tab, done", editor=uuid4(), **fields)["saved"]
    assert [copy.text for copy in WorkingCopy.objects.all()] == ["Mine <b>"]
    assert in_editor(signed_in(cast.administrator), season)[0] == "Other tab, done"


def test_a_conflict_is_kept_as_a_working_copy_and_saved_once_settled(author, season):
    send(author, season, "First")
    send(author, season, "Theirs", 1, editor=uuid4())
    assert "has saved version 2" in send(author, season, "Mine", 1, "preview/")["newer"]
    answer = send(author, season, "Mine", 1)
    assert (answer["saved"], answer["based_on"]) == (False, 2)
    assert re.search("(?s)Mine.*Theirs", in_editor(author, season)[0])
    assert send(author, season, "Both", 2)["message"] == "Saved as version 3."


def test_two_authors_who_both_began_from_the_blank_outline_are_joined(author, season):
    blank = in_editor(author, season)[0]
    send(author, season, blank.replace("# Introduction\n\n", "# Introduction\n\nMine."))
    answer = send(
        author, season, blank.replace("# Discussion\n\n", "# Discussion\n\nTheirs."), editor=uuid4()
    )
    assert answer["saved"] and re.search("(?s)Mine.*Theirs", answer["text"])


def test_history_shows_each_change_and_opens_an_earlier_version(author, season):
    send(author, season, "A large run.")
    send(author, season, "A small run.", 1)
    assert (
        "A <del>large</del> <ins>small</ins> run."
        in author.get(f"/seasons/{season.pk}/manuscript/history/").text
    )
    assert in_editor(author, season, "?version=1") == ("A large run.", {"based_on": "2"})


def test_nobody_approves_a_season_whose_text_changed_after_they_looked(author, season, cast):
    seen = computation_of(season).result_id
    send(author, season, "# Discussion\n\nAs approved.")
    assert "out of date" not in all_text(download(author, season), "docx")
    take_step(season, cast.analyst, "submit")
    with pytest.raises(StepRefused):
        take_step(season, cast.manager, "approve", seen_result=seen)


def test_a_picture_is_uploaded_and_shown_and_anything_else_is_refused(author, season):
    def upload(name, content):
        return author.post(
            f"/seasons/{season.pk}/manuscript/pictures/", {"picture": SimpleUploadedFile(name, content)}
        ).json()

    assert "not a PNG or JPEG" in upload("map.svg", b"<svg/>")["error"]
    assert upload("Map.png", picture()) == {"name": "map.png"}
    address = re.search(
        r'class="photograph" src="([^"]+)"', send(author, season, "![M](map.png)", to="preview/")["html"]
    )[1]
    assert author.get(address).content == picture()
    assert upload("CON.png", picture(colour="blue")) == {"name": "con-picture.png"}
    other = import_season(small_season(name="Another"), season.program)
    assert author.get(address.replace(f"/seasons/{season.pk}/", f"/seasons/{other.pk}/")).status_code == 404


def test_a_result_without_a_draft_says_why_it_has_no_manuscript(author, season):
    result = computation_of(season).result
    result.packed_report = zlib.compress(encode_report(replace(result.report, draft=None)))
    result.save()
    for page in ("manuscript/", "manuscript/edit/", "downloads/manuscript.pdf"):
        assert "they have only the annex" in author.get(f"/seasons/{season.pk}/{page}", follow=True).text
