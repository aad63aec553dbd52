"""Read the environment's settings. A mistake gets a message that names the variable."""

import os
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured


def time_zone(name: str, default: str) -> str:
    zone = os.environ.get(name, "").strip() or default
    try:
        ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured(f"{name} must name a time zone, like {default}, not “{zone}”") from None
    return zone


def number(name: str, default: float, least: float, most: float) -> float:
    text = os.environ.get(name, "").strip()
    try:
        if least <= (value := float(text or default)) <= most:
            return value
    except ValueError:
        pass
    raise ImproperlyConfigured(f"{name} must be a number from {least:g} to {most:g}, not “{text}”")


def address(name: str, schemes: tuple[str, ...], example: str, needs_host: bool = True) -> str:
    """Blank if it is not set."""
    text = os.environ.get(name, "").strip()
    try:
        parts = urlsplit(text)
        is_whole = parts.scheme in schemes and parts.port != 0 and (parts.hostname or not needs_host)
        if not text or is_whole:
            return text
    except ValueError:
        pass
    raise _not_an_address(name, example)


def secure_address(name: str, example: str) -> str:
    """As `address`, but it must be HTTPS unless it is on this machine."""
    text = address(name, ("https", "http"), example)
    parts = urlsplit(text)
    if parts.scheme == "http" and parts.hostname not in ("localhost", "127.0.0.1", "::1"):
        raise ImproperlyConfigured(f"{name} must start with https://")
    return text


def switch(name: str, default: bool) -> bool:
    text = os.environ.get(name, "").strip().lower()
    if text not in ("", "on", "off"):
        raise ImproperlyConfigured(f"{name} must be on or off, not “{text}”")
    return text == "on" if text else default


def require(purpose: str, *names: str) -> None:
    for name in names:
        if not os.environ.get(name, "").strip():
            raise ImproperlyConfigured(f"{purpose} needs {name} to be set too")


def parsed(name: str, parse: Callable[[str], Any], example: str) -> dict[str, Any]:
    try:
        return dict(parse(name))
    except (ValueError, KeyError, ImproperlyConfigured):
        raise _not_an_address(name, example) from None


def _not_an_address(name: str, example: str) -> ImproperlyConfigured:
    # The value is left out, since it may hold a password.
    return ImproperlyConfigured(f"{name} must be a whole address, like {example}")
