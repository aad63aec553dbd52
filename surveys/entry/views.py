"""The pages that a device keeps, and the service worker that keeps them."""

import hashlib
import json
from pathlib import Path

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability
from surveys.access import season_view, seasons_of
from surveys.entry.other_species import other_species
from surveys.entry.stamp import stamped
from surveys.models import Season

_SHARED_ASSETS = (
    "icon.svg",
    "css/site.css",
    "css/report.css",
    "css/season.css",
    "css/charts.css",
    "fonts/source-sans-3.woff2",
    "fonts/source-serif-4.woff2",
)


@stamped
@never_cache
@require_safe
@season_view(Ability.ENTER)
def entry(request: UserRequest, season: Season) -> HttpResponse:
    return render(
        request, "entry/entry.html", {"season": season, "companions": json.dumps(other_species(season))}
    )


@stamped
@never_cache
@require_safe
def device(request: UserRequest) -> HttpResponse:
    seasons = seasons_of(request.user, Ability.ENTER).select_related("program")
    return render(request, "entry/device.html", {"seasons": seasons})


@login_not_required
@stamped
@never_cache
@require_safe
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, because a worker controls only the addresses below its own."""
    assets = _assets()
    any_entry_page = reverse("entry", args=[0]).replace("/0/", r"/\d+/")
    worker_settings = {
        "release": hashlib.sha256(b"".join(path.read_bytes() for path in assets.values())).hexdigest()[:16],
        "assets": list(assets),
        "ownAssets": static("entry/"),
        "pagePattern": f"^({reverse('device')}|{any_entry_page})$",
        "logoutUrl": reverse("logout"),
        "deviceUrl": reverse("device"),
    }
    context = {"settings": json.dumps(worker_settings)}
    return render(request, "entry/service-worker.js", context, content_type="text/javascript")


def _assets() -> dict[str, Path]:
    folder = settings.ASSET_DIR / "static"
    names = [*_SHARED_ASSETS, *sorted(f"entry/{path.name}" for path in (folder / "entry").glob("[!.]*"))]
    names = [name for name in names if not name.endswith(".d.ts")]
    return {static(name): folder / name for name in names}
