"""The web server behind `serve` and `demo`."""

import argparse
import errno
import socket
import sys
from contextlib import suppress

import waitress
from django.conf import settings
from django.core.management.base import CommandError
from django.db import connections

from escapement_site.camp.relay import Relay
from escapement_site.request_buffering import Channel
from escapement_site.request_limits import LARGEST_UPLOAD

THREADS = 12
MOST_CONNECTIONS = 500
LARGEST_HEADERS = 64 * 1024


def port_number(text: str) -> int:
    if not text.isdigit() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a whole number up to 65535")
    return int(text)


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        advice = " Choose another with --port." if error.errno == errno.EADDRINUSE else ""
        raise CommandError(f"Cannot listen on {host}, port {port}: {error.strerror}.{advice}") from error


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve_in_processes(listener: socket.socket, processes: int) -> None:
    """One Python process uses one core at most, so a busy server needs several."""
    from gunicorn.app.base import BaseApplication

    class Server(BaseApplication):
        def load_config(self) -> None:
            options = {
                "bind": f"fd://{listener.detach()}",
                "workers": processes,
                "threads": THREADS,
                "preload_app": True,
                "keepalive": 150,  # longer than the proxy keeps an idle connection
                "graceful_timeout": 8,
                "loglevel": "warning",
                "control_socket_disable": True,
            }
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> object:
            from escapement_site.wsgi import application

            return application

    connections.close_all()  # a forked child must not share its parent's connection
    Server().run()


def allow_open_files(wanted: int) -> None:
    """Raise this process's limit as far as the system lets it. A Mac's is 256, enough for nine tablets."""
    if sys.platform == "win32":
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY:
        wanted = min(wanted, hard)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def serve_forever(listener: socket.socket, relay: Relay | None = None) -> None:
    from escapement_site.wsgi import application  # importing it starts the in-process worker

    allow_open_files(5 * MOST_CONNECTIONS)  # a connection through the relay takes four
    server = waitress.create_server(
        relay.before(application) if relay else application,
        sockets=[relay.inner_listener if relay else listener],
        threads=THREADS,
        connection_limit=MOST_CONNECTIONS,
        asyncore_use_poll=True,  # select() cannot watch a file whose number is over 1,023
        max_request_body_size=LARGEST_UPLOAD,
        max_request_header_size=LARGEST_HEADERS,
        clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
    )
    server.channel_class = Channel
    if relay:
        relay.start()
    server.run()
