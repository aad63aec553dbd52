"""A program that was written against each release runs on this one."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from testbed.commands import ROOT, Installation
from testbed.processes import free_port, is_listening, wait_for
from testbed.visitor import Visitor

CLIENTS = sorted(Path(__file__).with_name("clients").glob("client_*.py"))
MAKE_TOKEN = """
from escapement_site.accounts.models import User
from surveys.api.models import issue_token
print(issue_token(User.objects.create_superuser("owner"), "client", may_write=True))
"""


@pytest.mark.slow
def test_each_releases_client_still_runs(tmp_path):
    assert len(CLIENTS) >= 2
    with closing(Installation(tmp_path)) as laptop:
        laptop.run("import", ROOT / "surveys/examples/birkenhead-1994", "--program", "Fraser")
        token, port = laptop.run("shell", "-v0", "-c", MAKE_TOKEN).strip(), free_port()
        laptop.start("serve", "--port", port).wait_until(lambda: is_listening(port))
        script = Visitor(port)
        script.headers["Authorization"] = f"Bearer {token}"
        where = {"ESCAPEMENT_URL": f"http://127.0.0.1:{port}", "ESCAPEMENT_TOKEN": token}

        def is_current():
            return script.get("/api/v1/seasons/1/result/").json()["freshness"]["state"] == "current"

        for client in CLIENTS:
            wait_for(is_current, "current results")
            done = subprocess.run(
                [sys.executable, client], env=laptop.environment | where, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{client.name}:\n{done.stderr}"
