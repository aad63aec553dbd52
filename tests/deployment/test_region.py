"""The deployment's own commands, on real PostgreSQL and Redis, under faults.

After each fault no confirmed record is lost or doubled, and the results come right with nobody's help.
"""

import json
import re
import shlex
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPException
from itertools import count
from uuid import uuid4

import psycopg
import pytest

from escapement_site.request_limits import LARGEST_BODY
from surveys.format.write import season_zip
from testbed.commands import ROOT
from testbed.crew import Crew
from testbed.processes import is_listening, wait_for
from testbed.proxy import Proxy
from testbed.region import PASSWORD, Region, compose_services
from tests.deployment.outcomes import CARCASS, assert_fresh, stock
from tests.seasons import small_season

pytestmark = [pytest.mark.services, pytest.mark.xdist_group("region")]

SEASONS = 14
_unused_seasons = count(1)


@pytest.fixture(scope="module")
def region(tmp_path_factory):
    # Only the waits are shortened.
    hurried = {"ESCAPEMENT_SWEEP_SECONDS": "1", "ESCAPEMENT_CLAIM_SECONDS": "3"}
    with closing(Region(tmp_path_factory.mktemp("region"), **hurried)) as region:
        region.start_all()
        stock(region, SEASONS)
        wait_for(lambda: not region.stale_seasons(), "the first results")
        yield region


@pytest.fixture(scope="module")
def owner(region):
    return region.visitor("owner")


@pytest.fixture
def crew(owner):
    return Crew(owner, next(_unused_seasons), **CARCASS)


def assert_all_comes_right(region, crew):
    wait_for(lambda: crew.season not in region.stale_seasons(), "current results")
    entered = "SELECT uuid::text FROM surveys_carcassrecovery WHERE season_id = %s AND batch_id IS NULL"
    assert sorted(uuid for (uuid,) in region.query(entered, crew.season)) == sorted(crew.confirmed)
    ((figures,),) = region.query(
        "SELECT packed_figures FROM estimates_result WHERE season_id = %s", crew.season
    )
    assert_fresh(figures, len(crew.confirmed))


@contextmanager
def blocked(region, table="surveys_earlieryear"):
    """Whoever needs the table stops there. A run reads this one last. Yields a count of those waiting."""
    waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = %s::regclass"
    with psycopg.connect(region.database_url) as connection:
        connection.execute(f"LOCK TABLE {table}")
        yield lambda: region.query(waiting, table)[0][0]


def test_every_service_passes_its_health_check_and_shows_on_the_status_page(region, owner):
    for name in ("web", "worker", "scheduler"):
        _, program, *arguments = region.localised(compose_services()[name]["healthcheck"]["test"])
        if program == "python":
            subprocess.run([sys.executable, *arguments], check=True)
        else:
            wait_for(lambda arguments=arguments: region.attempt(*arguments).returncode == 0, name)
    wait_for(lambda: owner.get("/status/").text.count(">Working<") == 8, "a healthy status page")
    assert owner.get("/health/?strict").text == "ok"
    assert len(list(region.data.glob("backups/automatic-*.zip"))) == 1
    assert owner.cookies["sessionid"]["secure"]


def test_through_caddy_a_chunked_entry_is_saved_and_too_much_is_refused(region, crew, tmp_path):
    with closing(Proxy(tmp_path, region.port)) as proxy:
        owner, sync = proxy.visitor().sign_in("owner", PASSWORD), f"/seasons/{crew.season}/sync/"
        assert owner.cookies["sessionid"]["secure"]
        entry = {"id": str(uuid4()), "kind": "recoveries", "values": CARCASS}
        body = json.dumps({"entries": [entry]}).encode()
        assert owner.request("POST", sync, iter([body[:20], body[20:]]), "application/json").status == 200
        crew.confirmed.append(entry["id"])

        large = b" " * (LARGEST_BODY + 1)
        assert owner.request("POST", sync, large, "application/json").status == 413
        assert owner.request("POST", sync, iter([large]), "application/json").status == 413
        assert "?upload=" in owner.upload("/programs/1/seasons/import/", "a.zip", large).location

        stranger = proxy.visitor()
        stranger.get("/login/")
        assert stranger.upload("/login/", "a.zip", large).status == 413

    # It is answered though nearly all of it is never sent, so nothing can have waited to store it.
    stranger = region.visitor()
    stranger.get("/login/")
    stranger.headers["Content-Length"] = str(700 * 2**20)
    assert stranger.upload("/login/", "a.zip", b" " * 100_000).status == 413
    assert_all_comes_right(region, crew)


def test_a_worker_killed_in_the_middle_of_a_run(region, crew):
    with blocked(region) as waiting:
        crew.enter()
        wait_for(waiting, "the run to start")
        region.worker.kill()
    crew.enter()
    region.worker.start()
    assert_all_comes_right(region, crew)


def test_redis_stopped(region, owner, crew):
    region.redis.process.kill()
    try:
        for _ in range(3):
            crew.enter()
        assert "Redis does not answer" in owner.get("/status/").text
        assert "Out of date" in owner.get(f"/seasons/{crew.season}/").text
    finally:
        region.redis.process.start()
    assert crew.failures == 0
    assert_all_comes_right(region, crew)


def test_redis_frozen(region, owner, crew):
    region.redis.process.send(signal.SIGSTOP)
    try:
        for _ in range(3):
            crew.enter()
        assert "Redis does not answer" in owner.get("/status/").text
    finally:
        region.redis.process.send(signal.SIGCONT)
    assert crew.failures == 0
    assert_all_comes_right(region, crew)


def test_the_queue_flushed(region, crew):
    def trigger_is_queued():
        return any(b"escapement.run" in message for message in region.redis.client.lrange("celery", 0, -1))

    region.worker.send(signal.SIGSTOP)
    try:
        # A worker that was already waiting on the queue takes the first message with it.
        wait_for(lambda: region.redis.client.llen("celery"), "a sweep to queue up")
        crew.enter()
        wait_for(trigger_is_queued, "the trigger")
        region.redis.client.flushall()
    finally:
        region.worker.send(signal.SIGCONT)
    assert_all_comes_right(region, crew)


def test_postgresql_restarted_under_a_crew(region, crew):
    with ThreadPoolExecutor() as pool:
        entering = pool.submit(lambda: [crew.enter() for _ in range(40)])
        wait_for(lambda: len(crew.confirmed) >= 3, "a few entries", pause=0.005)
        region.postgres.crash()
        try:
            wait_for(lambda: crew.failures, "an entry to fail")
            assert region.visitor().get("/health/").status == 503
        finally:
            region.postgres.start()
        entering.result()
    assert_all_comes_right(region, crew)


def test_an_edit_while_a_run_is_under_way(region, crew):
    with blocked(region) as waiting:
        crew.enter()
        wait_for(waiting, "the run to start")
        crew.enter()
    assert_all_comes_right(region, crew)


def test_two_workers_on_one_season(region, crew):
    with blocked(region) as waiting:
        crew.enter()
        wait_for(waiting, "the first run")
        crew.enter()
        wait_for(lambda: waiting() == 2, "the claim to lapse, and a second run to start on newer data")
    assert_all_comes_right(region, crew)


def test_a_season_whose_analysis_raises_holds_up_no_other(region, owner, crew):
    other = Crew(owner, next(_unused_seasons), **CARCASS)
    set_plan = "UPDATE surveys_season SET plan_settings = %s WHERE id = %s"
    region.query(set_plan, '{"formula": "unheard of"}', crew.season)
    crew.enter()
    other.enter()
    assert_all_comes_right(region, other)
    wait_for(
        lambda: (
            "analysis of the latest data failed"
            in owner.get(f"/seasons/{crew.season}/report/escapement/").text
        ),
        "the failure",
    )
    crew.enter()

    region.query(set_plan, "{}", crew.season)
    assert_all_comes_right(region, crew)


def test_the_web_server_killed_in_the_middle_of_an_import(region, owner):
    def upload():
        with suppress(OSError, HTTPException):
            return owner.upload(
                "/programs/1/seasons/import/", "season.zip", season_zip(small_season(name="Imported"))
            )

    # The carcasses are stored last, after the season, its reaches and its tags.
    with blocked(region, "surveys_carcassrecovery") as waiting, ThreadPoolExecutor() as pool:
        cut_short = pool.submit(upload)
        wait_for(waiting, "the import to reach the carcasses")
        region.web.kill()
    assert cut_short.result() is None
    wait_for(lambda: not is_listening(region.port), "the port to be free")
    region.web.start()
    region.web.wait_until(lambda: is_listening(region.port))
    assert region.query("SELECT id FROM surveys_season WHERE name = 'Imported'") == []
    assert region.query("SELECT count(*) FROM surveys_taggedfish") == [(48 * SEASONS,)]

    crew = Crew(owner, int(upload().location.split("/")[2]), **CARCASS)
    crew.enter()
    assert_all_comes_right(region, crew)


def follow_recipe(region, lead):
    """Do as the operator's guide says, with processes in the containers' place."""
    guide = (ROOT / "docs/operator.md").read_text()
    for line in re.search(rf"{lead}[^`]*```sh\n(.*?)```", guide, re.DOTALL)[1].splitlines():
        match shlex.split(line.removeprefix("docker compose ")):
            case ["stop", *services]:
                for service in services:
                    getattr(region, service).kill()
                wait_for(lambda: not is_listening(region.port), "the port to be free")
            case ["up", "--detach"]:
                region.start_all()
            case ["exec", "-T", "web", "escapement", *arguments, ">", name]:
                with (region.folder / name).open("wb") as file:
                    region.attempt(*arguments, stdout=file).check_returncode()
            case ["run", "--rm", "-T", "web", "escapement", *arguments, "<", name]:
                with (region.folder / name).open("rb") as file:
                    region.attempt(*arguments, stdin=file).check_returncode()
            case _:
                pytest.fail(f"The guide has a step that is not tested: {line}")


def test_the_guides_recipes_take_a_backup_and_restore_it(region, owner, crew):
    crew.enter()
    follow_recipe(region, "To take one")
    Crew(owner, crew.season, **CARCASS).enter()  # after the backup, so the restore takes it away
    follow_recipe(region, "To restore it")
    assert len(list(region.data.glob("backups/before-restore-*.zip"))) == 1
    owner.sign_in("owner", PASSWORD)
    crew.enter()
    assert_all_comes_right(region, crew)
