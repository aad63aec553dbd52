"""The deployment's Caddyfile in a real Caddy."""

import ssl
from pathlib import Path

from testbed.commands import ROOT, outside_environment
from testbed.processes import Process, free_port
from testbed.region import DOMAIN
from testbed.visitor import Visitor


class Proxy:
    """Only addresses differ from the file, and no certificate is a public one."""

    def __init__(self, folder: Path, web_port: int, own_certificate: tuple[Path, Path] | None = None) -> None:
        self.port, self._authority = free_port(), folder / "caddy/pki/authorities/local/root.crt"
        on_loopback = [
            "admin off",
            "local_certs",
            "skip_install_trust",
            "default_bind 127.0.0.1",
            "auto_https disable_redirects",
            f"https_port {self.port}",
            f"http_port {free_port()}",
        ]
        text = (ROOT / "Caddyfile").read_text().replace("admin off", "\n".join(on_loopback))
        (folder / "Caddyfile").write_text(text.replace("web:8000", f"127.0.0.1:{web_port}"))
        homes = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(folder))
        environment = outside_environment() | homes | {"ESCAPEMENT_DOMAIN": DOMAIN}
        if own_certificate:
            self._authority, key = own_certificate
            environment["ESCAPEMENT_TLS"] = f"tls {self._authority} {key}"
        self.process = Process(["caddy", "run", "--config", "Caddyfile"], folder / "caddy.log", environment)
        self.process.wait_until(self._answers)

    def visitor(self) -> Visitor:
        return Visitor(self.port, DOMAIN, ssl.create_default_context(cafile=self._authority))

    def close(self) -> None:
        self.process.kill()

    def _answers(self) -> bool:
        try:
            self.visitor().get("/health/")
        except OSError:
            return False
        return True
