"""The `escapement` command in a process of its own."""

import csv
import re
import socket
from urllib.request import urlopen

import pytest

from testbed.commands import Installation
from testbed.processes import wait_for
from tests.seasons import EXAMPLES

pytestmark = pytest.mark.sqlite_only


def test_estimate_prints_a_summary_and_leaves_nothing_on_the_disk(laptop):
    summary = laptop.run("estimate", EXAMPLES["campbell-quinsam-1991"])
    assert re.search(r"Total +854 +2,778 +501 +8,012 \([a-z,]+\) +7,263 +8,906", summary)
    assert "about 27% too high" in summary
    assert "reconstructed" in summary
    assert not laptop.data.exists()


def test_an_import_sets_up_an_empty_folder_and_gives_the_same_figures(laptop):
    laptop.run("import", EXAMPLES["kitsumkalum-1987"])
    stored = laptop.run("estimate", "--season", "Kitsumkalum River chinook 1987", "--format", "csv")
    figures = {tuple(row[:4]): row[4] for row in csv.reader(stored.splitlines())}
    assert round(float(figures["escapement", "", "", ""])) == 24_508


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["estimate", "nowhere"], "nowhere"),
        (["worker"], "REDIS_URL is not set"),
        (["restore", "gone.zip"], "gone.zip"),
    ],
)
def test_a_mistake_gets_one_plain_message(laptop, arguments, message):
    done = laptop.attempt(*arguments)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(f"Error: .*{message}.*\n", done.stderr)


def test_a_port_in_use_gets_a_plain_message(laptop):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = laptop.attempt("demo", "--port", taken.getsockname()[1])
    assert "Choose another with --port" in done.stderr


def test_serve_on_an_empty_folder_prints_the_way_to_a_first_administrator(laptop):
    server = laptop.start("serve", "--port", 0)
    link = wait_for(lambda: re.search(r"first administrator at (\S+)", server.output()), "the link")[1]
    with urlopen(link) as page:
        assert "Create administrator" in page.read().decode()
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]


def test_check_deploy_is_clean_behind_https(tmp_path):
    server = Installation(tmp_path, ESCAPEMENT_URL="https://escapement.example.org")
    assert "no issues (0 silenced)" in server.run("check", "--deploy", "--fail-level", "WARNING")


def test_a_backup_of_the_wrong_folder_fails_and_creates_nothing(laptop):
    done = laptop.attempt("backup", "--output", "backup.zip")
    assert (done.returncode, done.stdout) == (1, "")
    assert f"There is no data in {laptop.data}" in done.stderr
    assert list(laptop.folder.iterdir()) == []


def test_a_mistaken_setting_gets_one_plain_message(tmp_path):
    done = Installation(tmp_path, ESCAPEMENT_TIME_ZONE="PST").attempt("serve", "--port", 0)
    assert (
        done.stderr
        == "Error: ESCAPEMENT_TIME_ZONE must name a time zone, like America/Vancouver, not “PST”\n"
    )
