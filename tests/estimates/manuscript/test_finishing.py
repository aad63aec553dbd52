import io
import re
from dataclasses import replace

import docx
import msgspec
from django.core.files.uploadedfile import SimpleUploadedFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from estimates.models import Result, computation_of
from estimates.recompute import recompute
from estimates.signoff import take_step
from surveys.importing import import_season
from surveys.writing.models import Comment
from tests.estimates.manuscript.test_editor import approve, author, download, send  # noqa: F401
from tests.estimates.reports.files.reading import all_text
from tests.seasons import day, small_season

# ruff: noqa: F811
MARKS = ("Preliminary", "Approved", "draft text", "revision", "Not yet written", "[Authors]")


def finish(client, season, **values):
    """Press the button of the page as it is now. Returns the page that follows."""
    address = f"/seasons/{season.pk}/manuscript/finish/"
    seen = re.search(r'name="seen" value="(\w+)"', client.get(address).text)
    return client.post(address, {"seen": seen[1] if seen else ""} | values, follow=True).text


def printed(client, season, query=""):
    return all_text(download(client, season, query), "docx")


def test_the_text_is_written_numbered_and_finished_against_approved_results(author, season, cast, signed_in):
    assert "are not approved" in finish(author, season, checked="on")
    approve(season, cast)
    revision = season.revision
    assert send(author, season, "# Title page\nNumber: 3210\n\n# Discussion\n\nOf {{escapement}}.")["saved"]
    assert "Approved, version 1; draft text" in printed(author, season)
    season.refresh_from_db()
    assert (season.revision, season.is_locked, computation_of(season).is_current) == (revision, True, True)

    manager = signed_in(cast.manager)
    assert "Tick the box" in finish(manager, season)
    assert "finished the text" in finish(manager, season, checked="on")
    text = printed(author, season)
    assert "Of 500." in text and "Sciences 3210" in text and not [mark for mark in MARKS if mark in text]
    assert "must be reopened" in send(signed_in(cast.analyst), season, "Later.", 1)["message"]

    finish(author, season, reopen="")
    assert send(author, season, "# Discussion\n\nLater.", 1)["saved"]
    assert re.search("Later.*draft text", printed(author, season))


def test_reopening_the_results_ends_the_sign_off_and_each_version_keeps_its_text(author, season, cast):
    approve(season, cast)
    send(author, season, "# Discussion\n\nAs finished.")
    finish(author, season, checked="on")
    take_step(season, cast.manager, "reopen", "To revise")
    assert send(author, season, "# Discussion\n\nAfterwards.", 1)["saved"]
    assert re.search("Preliminary.*Afterwards", printed(author, season))
    assert re.search("superseded version 1.*As finished", printed(author, season, "?version=1"))


def test_finishing_lists_a_stale_paragraph_and_refuses_an_unresolved_reference(author, season, cast):
    approve(season, cast)
    stale = "# Results\n\n{{replace:results-escapement 000000}}\nThe total was 24,508.\n{{end}}"
    send(author, season, stale + "\n\nSee {{cite:nobody-1999}}.")
    page = finish(author, season, checked="on")
    assert "cannot be finished" in page and "nobody-1999" in page
    assert "has changed. The draft now reads" in page and "do not follow the data: 24,508" in page
    assert "changed after you opened" in (
        send(author, season, stale, 1) and finish(author, season, seen="old")
    )
    assert not season.finished_texts.exists()


def test_a_text_that_release_0_2_0_approved_prints_as_approved_until_it_changes(author, season, cast):
    send(author, season, "# Discussion\n\nThen.")
    approve(season, cast)
    Result.objects.update(software="0.2.0")
    assert "Approved, version 1." in printed(author, season)
    send(author, season, "# Discussion\n\nNow.", 1)
    assert "draft text" in printed(author, season)


def test_a_manuscript_of_two_years_needs_both_approved_and_then_keeps_both(author, season, cast):
    data = small_season({"formula": "seber"}, "The year before", [{"sex": "male", "date": day(9)}])
    before = import_season(replace(data, info=msgspec.structs.replace(data.info, year=2025)), season.program)
    recompute(before.pk)
    approve(season, cast)
    chart = computation_of(before).result.report.charts()[0].key
    send(author, season, f"# Title page\nYears: 2025\n\n# Discussion\n\n{{{{figure:{chart}-of-2025}}}}")
    assert f"/seasons/{before.pk}/charts/{chart}.svg" in author.get(f"/seasons/{season.pk}/manuscript/").text
    assert re.search(r"Preliminary.*In 2025, .*498.*In 2026, .*500", printed(author, season))
    assert "In 2025, the" in author.get(f"/seasons/{season.pk}/manuscript/edit/").text
    assert "The results of The year before are not approved" in finish(author, season, checked="on")
    approve(before, cast)
    finish(author, season, checked="on")
    take_step(before, cast.manager, "reopen", "To revise")
    text = printed(author, season)
    assert "in 2025 and 2026" in text and "Preliminary" not in text


def test_any_reader_comments_on_a_paragraph_and_the_comment_follows_it_and_never_prints(
    author, season, cast, signed_in
):
    send(author, season, "# Discussion\n\nFirst.\n\nThe run came late in the year. <!-- ask Kim -->")
    address, crew = f"/seasons/{season.pk}/manuscript/", signed_in(cast.crew)
    link = re.search(r'late in the year\. <a [^>]*href="([^"]+)"', crew.get(address).text)[1]
    paragraph = crew.get(link).context["form"]["paragraph"].value()
    crew.post(link, {"paragraph": paragraph, "text": "How <late>?"})
    send(signed_in(cast.analyst), season, "# Discussion\n\nThe run came very late in the year.\n\nLast.", 1)
    assert re.search("(?s)very late.*How &lt;late&gt;.*Last", author.get(address).text)
    assert not re.search("How <late>|ask Kim", printed(author, season))
    send(author, season, "# Discussion\n\nNothing of the kind.", 2)
    assert "not in the text now: “The run came late" in author.get(address).text

    resolving = f"{address}comments/{Comment.objects.get().pk}/resolve/"
    assert signed_in(cast.manager).post(resolving).status_code == 403
    assert "How &lt;late" not in signed_in(cast.analyst).post(resolving, follow=True).text


def test_the_tracked_changes_and_comments_of_a_word_file_become_comments(author, season):
    send(author, season, "# Discussion\n\nThe run came late in the year.")
    document, file = docx.Document(io.BytesIO(download(author, season))), io.BytesIO()
    paragraph = next(each for each in document.paragraphs if each.text.startswith("The run came"))
    insertion = (
        f'<w:ins {nsdecls("w")} w:id="9" w:author="Reviewer"><w:r><w:t> It was cold.</w:t></w:r></w:ins>'
    )
    paragraph._p.append(parse_xml(insertion))
    document.add_comment(paragraph.runs[0], "Give a date.", "Reviewer")
    document.save(file)
    address = f"/seasons/{season.pk}/manuscript/comments/from-word/"
    for _ in range(2):
        page = author.post(address, {"file": SimpleUploadedFile("a.docx", file.getvalue())}, follow=True).text
    assert re.search("(?s)late in the year.*Reviewer inserts “ It was cold.”.*Reviewer: Give a date", page)
    assert Comment.objects.count() == 2
    assert (
        "could not be read"
        in author.post(address, {"file": SimpleUploadedFile("a.docx", b"no")}, follow=True).text
    )
