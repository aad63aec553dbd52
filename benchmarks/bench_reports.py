"""Chilko's report pages, and each of its downloads from the request to the file."""

from collections.abc import Iterator
from functools import partial

from django.test import Client
from django.urls import reverse

from benchmarks.harness import Measurement, example, p95, seconds
from escapement_site.accounts.models import Membership, Program, Role, User
from escapement_site.database import prepare_database
from estimates.downloads.preparing import due_downloads, prepare
from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.reports.charts import draw_chart
from estimates.reports.files import FORMATS
from surveys.importing import import_season

VISITS = 20


def measure() -> Iterator[Measurement]:
    prepare_database()
    program = Program.objects.create(name="Benchmark")
    season = import_season(example("chilko-1994"), program)
    recompute(season.pk)
    result = computation_of(season).result
    assert result and not result.report.failures
    client = _manager_of(program)

    pages = [reverse("chapter", args=[season.pk, chapter.key]) for chapter in result.report.chapters]
    times = [[seconds(partial(_get, client, page)) for _ in range(VISITS + 1)][1:] for page in pages]
    yield Measurement("Chilko's slowest report page, p95", 1000 * max(map(p95, times)), "ms", at_most=200)

    for extension, file_format in FORMATS.items():
        draw_chart.cache_clear()
        taken = seconds(partial(_download, client, reverse("report-file", args=[season.pk, extension])))
        yield Measurement(f"Chilko's {file_format.name}, first request", taken, "s", at_most=10)
    taken = seconds(partial(_get, client, reverse("figures-file", args=[season.pk])))
    yield Measurement("Chilko's figures as CSV", taken, "s", at_most=10)


def _manager_of(program: Program) -> Client:
    user = User.objects.create_user("manager")
    Membership.objects.create(user=user, program=program, role=Role.MANAGER)
    client = Client(headers={"Host": "localhost"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


def _get(client: Client, address: str) -> None:
    assert client.get(address).status_code == 200


def _download(client: Client, address: str) -> None:
    client.get(address)
    for download_id in due_downloads():
        prepare(download_id)
    _get(client, address)
