"""The services of docker-compose.yml as plain processes, with the same commands and environment."""

import re
from pathlib import Path
from typing import Any

import psycopg
import yaml

from testbed.commands import ROOT, Installation
from testbed.processes import Process, free_port, is_listening
from testbed.services import Postgres, Redis
from testbed.visitor import Visitor

DOMAIN = "escapement.test"
PASSWORD = "gravel-bar-1994"
_VARIABLES = {"ESCAPEMENT_DOMAIN": DOMAIN, "SECRET_KEY": "only-for-tests-" * 4, "POSTGRES_PASSWORD": "unused"}


def compose_services() -> dict[str, Any]:
    text = (ROOT / "docker-compose.yml").read_text()
    filled = re.sub(r"\$\{(\w+):[?-][^}]*\}", lambda variable: _VARIABLES.get(variable[1], '""'), text)
    services: dict[str, Any] = yaml.safe_load(filled)["services"]
    return services


class Region(Installation):
    """Only addresses differ from the file: everything is on loopback, at free ports, with no proxy."""

    def __init__(self, folder: Path, durable: bool = False, **settings: str) -> None:
        self.postgres, self.redis, self.port = Postgres(durable), Redis(folder), free_port()
        self.database_url = self.postgres.new_database()
        addresses = {"DATABASE_URL": self.database_url, "REDIS_URL": self.redis.url}
        super().__init__(folder, **compose_services()["web"]["environment"] | addresses | settings)

    def localised(self, command: list[str]) -> list[str]:
        return [word.replace("0.0.0.0", "127.0.0.1").replace("8000", str(self.port)) for word in command]

    def start_service(self, name: str) -> Process:
        program, *arguments = self.localised(compose_services()[name]["command"])
        assert program == "escapement"
        return self.start(*arguments)

    def start_all(self) -> None:
        """All at once, as Compose does: they must agree among themselves who migrates."""
        self.web, self.worker, self.scheduler = map(self.start_service, ("web", "worker", "scheduler"))
        self.web.wait_until(lambda: is_listening(self.port))

    def visitor(self, username: str = "") -> Visitor:
        visitor = Visitor(self.port, DOMAIN if self.environment["ESCAPEMENT_URL"] else "")
        return visitor.sign_in(username, PASSWORD) if username else visitor

    def query(self, statement: str, *parameters: object) -> list[Any]:
        with psycopg.connect(self.database_url, autocommit=True) as connection:
            cursor = connection.execute(statement.encode(), parameters)
            return cursor.fetchall() if cursor.description else []

    def stale_seasons(self) -> set[int]:
        rows = self.query(
            "SELECT s.id FROM surveys_season s"
            " LEFT JOIN estimates_computation c ON c.season_id = s.id"
            " LEFT JOIN estimates_result r ON r.id = c.result_id"
            " WHERE r.revision IS DISTINCT FROM s.revision"
        )
        return {season for (season,) in rows}

    def close(self) -> None:
        super().close()
        self.redis.close()
        self.postgres.close()
