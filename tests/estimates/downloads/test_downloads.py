import re
from datetime import timedelta

import pytest
from django.db.models import F
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from estimates.downloads.models import Download
from estimates.downloads.preparing import MOST_ATTEMPTS, due_downloads, prepare
from estimates.models import Result
from estimates.recompute import recompute
from estimates.reports.files import FORMATS, FileFormat
from surveys.importing import import_season
from surveys.models import Season
from tests.browsing import assert_accessible
from tests.estimates.reports.files.reading import all_text, csv_rows, workbook
from tests.seasons import small_season


@pytest.fixture
def manager(signed_in, cast):
    return signed_in(cast.manager)


def address(season, name=""):
    return f"/seasons/{season.pk}/downloads/{name}"


def work():
    for download_id in due_downloads():
        prepare(download_id)


def change(season):
    Season.objects.filter(pk=season.pk).update(revision=F("revision") + 1)


def marks(client, link):
    """The marks that the sheets of a workbook carry."""
    client.get(link)
    work()
    return {sheet["A1"].value.split(" · ")[0] for sheet in workbook(client.get(link).content)}


def test_a_file_is_made_off_the_request_and_survives_the_loss_of_its_result(computed, manager):
    progress = manager.get(address(computed, "report.xlsx")).url
    assert manager.get(progress, headers={"Accept": "application/json"}).json()["percent"] == 0
    asked_of = Result.objects.get()
    change(computed)
    recompute(computed.pk)
    assert not Result.objects.filter(pk=asked_of.pk).exists()
    work()
    assert manager.get(progress, headers={"Accept": "application/json"}).json()["percent"] == 100
    response = manager.get(f"{progress}file/")
    name = f"test-river-sockeye-2026-revision-{asked_of.revision}-preliminary.xlsx"
    assert response["Content-Disposition"] == f'attachment; filename="{name}"'
    assert "The escapement was 500" in all_text(response.content, "xlsx")


def test_the_mark_follows_approval_reopening_and_change(computed, manager, approve):
    link = address(computed, "report.xlsx")
    reopen = approve(computed)
    assert marks(manager, link) == {"Approved, version 1"}
    made_while_approved = reverse("prepared-file", args=[computed.pk, Download.objects.get().pk])
    reopen()
    assert manager.get(made_while_approved).url == link
    assert marks(manager, link) == {"Preliminary"}
    change(computed)
    assert marks(manager, link) == {"Preliminary, out of date"}
    recompute(computed.pk)
    approve(computed)
    assert marks(manager, f"{link}?version=1") == {"Preliminary, superseded version 1"}
    page = manager.get(address(computed)).text
    assert "report.pdf?version=1" in page and "report.pdf?version=2" in page


def test_a_file_is_shared_until_it_expires(computed, manager):
    progress = manager.get(address(computed, "report.xlsx")).url
    assert manager.get(address(computed, "report.xlsx")).url == progress
    Download.objects.update(expires_at=timezone.now())
    work()
    assert not Download.objects.exists()
    assert manager.get(progress).url == address(computed)


def test_a_failure_is_shown_and_can_be_tried_again(computed, manager, monkeypatch):
    progress = manager.get(address(computed, "report.xlsx")).url
    with monkeypatch.context() as patch:
        patch.setattr(FileFormat, "render", lambda *arguments: 1 / 0)
        work()
    assert "could not be made" in manager.get(progress).text
    assert due_downloads() == []
    assert marks(manager, address(computed, "report.xlsx")) == {"Preliminary"}


def test_a_dead_workers_claim_lapses_but_not_for_ever(computed, manager):
    manager.get(address(computed, "report.xlsx"))
    Download.objects.update(attempts=1, retry_at=timezone.now() + timedelta(minutes=1))
    prepare(Download.objects.get().pk)
    assert not Download.objects.get().is_ready
    Download.objects.update(retry_at=timezone.now())
    work()
    assert Download.objects.get().is_ready
    Download.objects.update(percent=0, attempts=MOST_ATTEMPTS, retry_at=timezone.now())
    work()
    assert "stopped each time" in Download.objects.get().failure


def test_a_report_page_links_to_each_tables_csv(computed, manager):
    link = address(computed, "tables/escapement.csv")
    assert link in manager.get(f"/seasons/{computed.pk}/report/escapement/").text
    rows = csv_rows(manager.get(link).content)
    assert [row[:5] for row in rows[1:3]] == [
        ["Male", "19", "59", "5", "200"],
        ["Female", "29", "99", "9", "300"],
    ]


def test_every_row_of_the_figures_is_a_figure_with_its_status(computed, manager):
    names, *rows = csv_rows(manager.get(address(computed, "figures.csv")).content)
    assert names[:6] == ["quantity", "area", "sex", "group", "value", "status"]
    assert {row[5] for row in rows} == {"Preliminary"}
    assert [float(row[4]) for row in rows if row[:4] == ["escapement", "", "", ""]] == [500]


def test_a_browser_without_scripts_gets_the_printed_chart(computed, signed_in, cast):
    crew = signed_in(cast.crew)
    page = crew.get(f"/seasons/{computed.pk}/report/fieldwork/").text
    image = crew.get(re.search(r'<noscript><img src="([^"]+)"', page)[1])
    assert image["Content-Type"] == "image/svg+xml"
    assert ".csv" not in page


@pytest.mark.parametrize("name", ["", "report.pdf", "figures.csv", "tables/escapement.csv", "1/", "1/file/"])
def test_crew_and_outsiders_cannot_download(season, signed_in, cast, name):
    assert signed_in(cast.crew).get(address(season, name)).status_code == 403
    assert signed_in(cast.outsider).get(address(season, name)).status_code == 404


def test_what_does_not_exist_is_not_found(computed, manager, program):
    versions = [f"report.pdf?version={number}" for number in ("1", "x", "9" * 30)]
    for name in ("report.exe", "tables/none.csv", *versions):
        assert manager.get(address(computed, name)).status_code == 404
    uncomputed = import_season(small_season(name="Other"), program)
    assert "Computing the first result" in manager.get(address(uncomputed)).text
    manager.get(address(computed, "report.xlsx"))
    assert manager.get(address(uncomputed, f"{Download.objects.get().pk}/file/")).status_code == 404


@pytest.mark.parametrize("extension", FORMATS)
def test_the_summary_of_a_year_has_only_ones_own_seasons(computed, manager, cast, program, extension):
    import_season(small_season(name="=1+1 <script>"), program)
    import_season(small_season(name="Foreign"), cast.outsider.memberships.get().program)
    text = all_text(manager.get(f"/years/2026/summary.{extension}").content, extension)
    for words in ("Test River", "500", "=1+1 <script>", "Not yet", "Seasons not approved: 2 of 2"):
        assert words in text
    assert "Foreign" not in text


def test_the_summary_is_approved_when_every_season_is(computed, signed_in, cast, approve):
    approve(computed)
    page = signed_in(cast.manager).get("/years/").text
    assert "Every season in it is approved" in page and "Preliminary" not in page
    assert signed_in(cast.crew).get("/years/").status_code == 403
    assert "no seasons to summarise" in signed_in(cast.outsider).get("/years/").text
    assert signed_in(cast.outsider).get("/years/2026/summary.pdf").status_code == 404


def test_a_manager_has_the_pdf_in_two_clicks(new_page, cast, season):
    page = new_page(cast.manager)
    page.get_by_role("link", name="Download", exact=True).click()
    expect(page.get_by_role("link", name="PDF", exact=True)).to_be_visible()
    assert_accessible(page)
    with page.expect_download() as saved:
        page.get_by_role("link", name="PDF", exact=True).click()
    assert "The escapement was 500" in all_text(saved.value.path().read_bytes(), "pdf")
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "100")
    assert_accessible(page)
    page.goto("/years/")
    assert_accessible(page)
