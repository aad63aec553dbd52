import re
import subprocess
import sys
from contextlib import closing

import pytest
from packaging.requirements import Requirement

from escapement_site.request_limits import LARGEST_BODY, LARGEST_UPLOAD
from testbed.commands import ROOT
from testbed.processes import free_port
from testbed.proxy import Proxy
from testbed.region import DOMAIN, compose_services


@pytest.mark.parametrize(
    ("path", "schema"),
    [("docker-compose.yml", "vendor.compose-spec"), (".github/workflows/ci.yml", "vendor.github-workflows")],
)
def test_a_file_that_the_tests_cannot_run_fits_its_schema(path, schema):
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema]
    done = subprocess.run([*check, ROOT / path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_every_service_has_a_health_check_and_only_the_proxy_is_published():
    services = compose_services()
    assert all(service["healthcheck"]["test"] for service in services.values())
    assert [name for name, service in services.items() if "ports" in service] == ["proxy"]


@pytest.mark.services
def test_the_proxy_serves_an_agencys_own_certificate(tmp_path):
    chain, key = tmp_path / "chain.pem", tmp_path / "key.pem"
    names = ["-subj", f"/CN={DOMAIN}", "-addext", f"subjectAltName=DNS:{DOMAIN}"]
    subprocess.run(["openssl", "req", "-x509", "-nodes", "-out", chain, "-keyout", key, *names], check=True)
    with closing(Proxy(tmp_path, free_port(), (chain, key))) as proxy:
        assert proxy.visitor().get("/health/").status == 502  # the handshake held; no server is behind it


def test_every_setting_of_single_sign_on_reaches_the_web_server():
    reference = (ROOT / "docs/reference/server.md").read_text()
    names = set(re.findall(r"`(ESCAPEMENT_OIDC_\w+|REQUESTS_CA_BUNDLE)`", reference))
    assert "REQUESTS_CA_BUNDLE" in names
    assert names <= set(compose_services()["web"]["environment"])


def test_no_secret_has_a_default():
    uses = re.findall(r"\$\{(?:SECRET_KEY|POSTGRES_PASSWORD)(..)", (ROOT / "docker-compose.yml").read_text())
    assert set(uses) == {":?"}
    assert not re.search(r"^\w+=.", (ROOT / ".env.example").read_text(), re.MULTILINE)


def test_the_proxy_reads_the_caddyfile_whose_limits_are_the_applications():
    assert "./Caddyfile:/etc/caddy/Caddyfile:ro" in compose_services()["proxy"]["volumes"]
    limits = re.findall(r"max_size (\d+)MiB", (ROOT / "Caddyfile").read_text())
    assert [int(limit) * 2**20 for limit in limits] == [LARGEST_UPLOAD, LARGEST_BODY]


def test_every_supported_python_gets_the_same_numpy():
    """Its seeded draws differ between releases, and the limits with them."""
    locked = [Requirement(line) for line in (ROOT / "requirements.lock").read_text().splitlines()]
    versions = set()
    for minor in range(11, 15):
        python = {"python_full_version": f"3.{minor}.0"}
        versions |= {str(it.specifier) for it in locked if it.name == "numpy" and it.marker.evaluate(python)}
    assert len(versions) == 1
