"""Uploads are read off the request, and do not stay."""

import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from playwright.sync_api import expect

from escapement_site.backups.write import write_backup
from surveys.format.write import season_zip
from surveys.imports import work
from surveys.imports.models import Upload
from surveys.ledger import editing
from surveys.models import CarcassRecovery, Season
from tests.browsing import assert_accessible
from tests.forms import submit, text_of
from tests.seasons import small_season

SHEET = "date,reach,sex,mark\n2025-10-13,Upper,F,none\n"


@pytest.fixture
def every_file_is_large(monkeypatch):
    monkeypatch.setattr(work, "SMALL_FILE", 0)


def run_worker():
    for upload_id in work.due_uploads():
        work.work_on(upload_id)


def test_a_large_file_waits_for_the_worker_at_each_step(send, analyst, every_file_is_large):
    upload = send(SHEET)
    assert "Waiting for its turn" in text_of(analyst.get(upload.url))
    run_worker()
    submit(analyst, upload.url, {"commit": ""})
    assert analyst.get(upload.url, headers={"Accept": "application/json"}).json()["working"]
    assert not CarcassRecovery.objects.exists()
    run_worker()
    work.work_on(Upload.objects.get().pk)
    assert "Imported sheet.csv: 1 carcass" in text_of(analyst.get(upload.url, follow=True))
    assert (CarcassRecovery.objects.count(), Upload.objects.count()) == (1, 0)


def test_a_small_file_that_is_much_work_waits_for_the_worker_too(send, analyst):
    upload = send(f"date,reach,sex{',x' * 100}\n2025-10-13,Upper,F{',' * 100}\n")
    assert "Waiting for its turn" in text_of(analyst.get(upload.url))
    run_worker()
    assert upload.sentence.startswith("1 carcass")


def test_a_commit_stops_if_the_season_has_since_changed_what_it_would_add(
    send, analyst, creek, every_file_is_large
):
    upload = send(f"{SHEET}2025-10-14,Upper,M,none\n")
    run_worker()
    with editing(creek, None) as edit:
        edit.add(CarcassRecovery, {"date": date(2025, 10, 13), "reach": "Upper", "sex": "female"})
    submit(analyst, upload.url, {"commit": ""})
    run_worker()
    assert (CarcassRecovery.objects.count(), upload.page.preview.action) == (1, "Import 1 carcass")
    assert "Check the new preview" in upload.page.notice


def test_a_large_season_is_stored_by_the_worker(analyst, program, every_file_is_large):
    file = SimpleUploadedFile("s.zip", season_zip(small_season()))
    url = analyst.post(f"/programs/{program.pk}/seasons/import/", {"file": file}).url
    assert "Waiting for its turn" in text_of(analyst.get(url))
    run_worker()
    assert analyst.get(url).url == Season.objects.get().get_absolute_url()
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("files").iterdir()), ids=lambda path: path.name
)
def test_a_workbook_that_asks_for_gigabytes_is_refused_and_removed(send, analyst, path):
    upload = send(path.read_bytes(), path.name)
    run_worker()
    assert bytes(Upload.objects.get().content) == b""
    assert "Save the sheet as CSV" in text_of(analyst.get(upload.url, follow=True))
    assert not Upload.objects.exists()


def test_a_file_that_kills_its_worker_is_given_up(send, analyst, every_file_is_large):
    upload = send(SHEET)
    Upload.objects.update(attempts=work.MOST_ATTEMPTS)
    run_worker()
    assert "the worker stopped each time" in text_of(analyst.get(upload.url, follow=True))


def test_cancelled_and_abandoned_uploads_are_removed(send):
    send(SHEET).choose(discard="")
    send(SHEET)
    run_worker()
    assert Upload.objects.count() == 1
    Upload.objects.update(at=timezone.now() - work.KEPT_FOR - timedelta(minutes=1))
    run_worker()
    assert not Upload.objects.exists()


def test_uploads_stay_out_of_backups(send, tmp_path):
    send(SHEET)
    write_backup(tmp_path / "backup.zip")
    assert zipfile.ZipFile(tmp_path / "backup.zip").read("imports.upload.jsonl") == b""


def test_a_database_of_many_years_is_read_by_the_worker_in_the_browser(
    new_page, cast, creek, every_file_is_large
):
    rows = "".join(f"{year},{day}-Oct,Upper,F\n" for year in (2024, 2025) for day in (13, 14, 20))
    page = new_page(cast.analyst)
    page.goto(f"/seasons/{creek.pk}/import/")
    file = {"name": "all.csv", "mimeType": "text/csv", "buffer": f"Year,Date,Reach,Sex\n{rows}".encode()}
    page.get_by_label("CSV, TSV").set_input_files(file)
    page.get_by_role("button", name="Look it over").click()
    expect(page.get_by_text("3 rows of other years left out.")).to_be_visible()
    page.get_by_text("only 2025").click()
    assert_accessible(page)
    page.get_by_label("What is each row?").select_option(label="One dead fish")
    page.get_by_label("each into a season of its own").check()
    page.get_by_role("button", name="Update preview").click()
    page.get_by_role("button", name="Import 6 carcasses").click()
    expect(page.get_by_text("into 2 seasons")).to_be_visible()
