"""`escapement serve --https`, as a real process."""

import os
import resource
import socket
import sqlite3
import ssl
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from types import SimpleNamespace

import pytest
from playwright.sync_api import Error, expect

from escapement_site.camp.sessions import SECURE_COOKIE
from escapement_site.request_limits import LARGEST_BODY
from escapement_site.templatetags.qr import qr_code
from testbed.commands import Installation
from testbed.crew import Crew
from testbed.processes import free_port, is_listening
from testbed.region import PASSWORD
from testbed.visitor import Visitor
from tests.browsing import PATIENCE_MS, QUIET, assert_accessible, chromium_path, sign_in
from tests.deployment.outcomes import CARCASS, stock
from tests.surveys.entry.device import expect_sent, expect_total, open_sheet, press

NAME = "camp.test"  # not localhost, which a browser treats as secure with no certificate
TABLET = {"viewport": {"width": 820, "height": 1180}, "has_touch": True, "is_mobile": True}
ON_LOOPBACK = [*QUIET, "--no-proxy-server", f"--host-resolver-rules=MAP {NAME} 127.0.0.1, MAP * ~NOTFOUND"]

pytestmark = pytest.mark.xdist_group("camp")


@pytest.fixture(scope="module")
def camp(tmp_path_factory):
    with closing(Installation(tmp_path_factory.mktemp("camp"))) as camp:
        camp.port = free_port()
        camp.server = camp.start("serve", "--https", "--name", NAME, "--port", camp.port)
        camp.server.wait_until(lambda: is_listening(camp.port))
        stock(camp, 2)
        yield camp


def entered(camp, season):
    with closing(sqlite3.connect(camp.data / "escapement.sqlite3")) as database:
        query = "SELECT sum(count) FROM surveys_carcassrecovery WHERE batch_id IS NULL AND season_id = ?"
        return database.execute(query, [season]).fetchone()[0]


@pytest.mark.slow
def test_one_port_takes_entries_both_ways_and_keeps_a_secure_sign_in_secure(camp):
    plain = Visitor(camp.port)
    tls = ssl.create_default_context(cadata=plain.get("/certificate/authority.crt").body)
    assert f"secure address is https://{NAME}:{camp.port}/" in camp.server.output()
    assert qr_code(f"http://{NAME}:{camp.port}/certificate/") in plain.get("/certificate/").text
    # A device that connects and then says nothing, or stops in its handshake, holds up no other.
    with socket.create_connection(("127.0.0.1", camp.port)) as stalled:
        stalled.sendall(b"\x16")
        secure = Visitor(camp.port, NAME, tls).sign_in("owner", PASSWORD)
    assert secure.cookies[SECURE_COOKIE]["secure"]
    assert "sessionid" not in secure.cookies

    for visitor in (secure, plain.sign_in("owner", PASSWORD)):
        Crew(visitor, 2, **CARCASS).enter()
    assert entered(camp, 2) == 2
    large = b" " * (LARGEST_BODY + 1)
    assert "?upload=" in secure.upload("/programs/1/seasons/import/", "a.zip", large).location
    assert Visitor(camp.port, NAME, tls).upload("/login/", "a.zip", large).status == 413
    assert "Traceback" not in camp.server.output()


@pytest.mark.slow
def test_twenty_tablets_connect_under_a_macs_limit_of_open_files(tmp_path):
    with closing(Installation(tmp_path)) as laptop, ExitStack() as tablets:
        port, limits = free_port(), resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))  # the server inherits it
        try:
            server = laptop.start("serve", "--https", "--port", port)
        finally:
            resource.setrlimit(resource.RLIMIT_NOFILE, limits)
        server.wait_until(lambda: is_listening(port))
        for _ in range(20 * 6):
            connection = tablets.enter_context(closing(HTTPConnection("127.0.0.1", port, timeout=30)))
            connection.request("GET", "/health/")
            assert connection.getresponse().read() == b"ok"


def trust(certificate, home):
    """In the store that Chromium reads, as a tablet's settings would. No check is switched off."""
    (store := home / ".pki/nssdb").mkdir(parents=True)
    certutil = ["certutil", "-d", f"sql:{store}"]
    subprocess.run([*certutil, "-N", "--empty-password"], check=True)
    subprocess.run([*certutil, "-A", "-n", "camp", "-t", "C,,", "-i", certificate], check=True)


def test_a_tablet_that_trusts_the_certificate_reloads_offline(browser, camp, tmp_path):
    def tablet(home):
        context = browser.browser_type.launch_persistent_context(
            home / "profile",
            executable_path=chromium_path(),
            args=ON_LOOPBACK,
            env=os.environ | {"HOME": str(home)},
            base_url=f"https://{NAME}:{camp.port}",
            **TABLET,
        )
        context.set_default_timeout(PATIENCE_MS)
        return context

    with tablet(tmp_path / "before") as context:
        page = context.new_page()
        page.goto(f"http://{NAME}:{camp.port}/")
        expect(page.get_by_role("heading", level=1)).to_have_text("Set up a tablet")
        assert_accessible(page)
        with page.expect_download() as download:
            page.get_by_role("link", name="Get the certificate for Android").click()
        download.value.save_as(tmp_path / "camp.crt")
        with pytest.raises(Error, match="ERR_CERT_AUTHORITY_INVALID"):
            page.goto("/")

    trust(tmp_path / "camp.crt", tmp_path / "after")
    with tablet(tmp_path / "after") as context:
        sign_in(page := context.new_page(), "owner")
        open_sheet(page, SimpleNamespace(pk=1))
        camp.server.kill()
        try:
            press(page, "Male")
            expect_total(page, "All carcasses", 1)
            assert page.reload().from_service_worker
            press(page, "Male")
            expect_total(page, "All carcasses", 2)
        finally:
            camp.server.start()  # with the same authority, or the tablet would send nothing
            camp.server.wait_until(lambda: is_listening(camp.port))
        page.reload()
        expect_sent(page, "All carcasses", 2)
    assert entered(camp, 1) == 2
