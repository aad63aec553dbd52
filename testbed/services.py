"""A PostgreSQL and a Redis of our own, so that a test may stop them."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from uuid import uuid4

import psycopg
import redis

from testbed.processes import Process, free_port, is_listening


def _program(name: str) -> str:
    found = shutil.which(name) or max(map(str, Path("/usr/lib/postgresql").glob(f"*/bin/{name}")), default="")
    if not found:
        raise RuntimeError(f"{name} is not installed")
    return found


class Postgres:
    def __init__(self, durable: bool = False) -> None:
        """Without `durable`, commits survive a crash of the server but are not flushed to the disk."""
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="escapement-postgres-")), free_port()
        user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if user:
            shutil.chown(self.folder, user)
        data = str(self.folder / "data")
        create = [
            _program("initdb"),
            data,
            "-U",
            "escapement",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--no-locale",
            "-N",
        ]
        subprocess.run(create, user=user, cwd=self.folder, check=True, capture_output=True)
        command = [_program("postgres"), "-D", data, "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.process = Process([*command, *([] if durable else ["-F"])], self.folder / "log", user=user)
        self.process.wait_until(self._answers)

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://escapement@127.0.0.1:{self.port}/{database}"

    def new_database(self, template: str = "template1") -> str:
        """Its URL."""
        name = f"escapement_{uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template.rpartition('/')[2]}".encode())
        return self.url(name)

    def crash(self) -> None:
        self.process.kill(signal.SIGQUIT)

    def start(self) -> None:
        self.process.start()
        self.process.wait_until(self._answers)

    def close(self) -> None:
        self.crash()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _answers(self) -> bool:
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True


class Redis:
    def __init__(self, folder: Path) -> None:
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        command = [_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = Process(command, folder / "redis.log")
        self.process.wait_until(lambda: is_listening(self.port))

    def close(self) -> None:
        self.process.kill()
