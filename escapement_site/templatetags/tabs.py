"""The five tabs of a season, and the pages under each."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.urls import reverse

from escapement_site.accounts.access import UserRequest
from escapement_site.accounts.models import Ability

register = template.Library()


@dataclass(frozen=True)
class Page:
    """A page under a tab, listed for those with the ability. Its own view decides who may open it."""

    name: str
    route: str
    ability: Ability = Ability.READ


TABS = {
    "Overview": (Page("This season", "season"), Page("Other years", "stock")),
    "Field": (Page("Enter data", "entry", Ability.ENTER), Page("Day by day", "day", Ability.ENTER)),
    "Data": (
        Page("Records", "records", Ability.ENTER),
        Page("Import", "imports", Ability.ANALYSE),
        Page("Data quality", "quality", Ability.ENTER),
        Page("Changes", "changes", Ability.ENTER),
    ),
    "Report": (
        Page("Statistical annex", "report", Ability.DOWNLOAD),
        Page("Manuscript", "manuscript", Ability.DOWNLOAD),
    ),
    "Settings": (
        Page("Plan", "plan", Ability.ANALYSE),
        Page("Reaches", "season-reaches", Ability.ANALYSE),
        Page("Details", "season-setup", Ability.ANALYSE),
        Page("Own fields", "season-fields", Ability.ANALYSE),
        Page("Archive", "shelf", Ability.ANALYSE),
    ),
}


@register.inclusion_tag("tabs.html")
def season_tabs(request: UserRequest, season_id: int) -> dict[str, Any]:
    """Return the tabs that this person has, and the pages of the tab that is open."""
    addresses = {page: reverse(page.route, args=[season_id]) for pages in TABS.values() for page in pages}
    current = _current_page(request.path, addresses)
    tabs, links = [], []
    for name, pages in TABS.items():
        listed = [page for page in pages if page.ability in request.abilities]
        if listed:
            tabs.append((name, addresses[listed[0]], current in pages))
        if current in pages:
            links = [(page.name, addresses[page], page == current) for page in listed]
    return {"tabs": tabs, "links": links}


def _current_page(path: str, addresses: dict[Page, str]) -> Page | None:
    """Return the page whose address is the longest start of the path. The overview must match whole."""
    found = [page for page, address in addresses.items() if path.startswith(address)]
    page = max(found, key=lambda each: len(addresses[each]), default=None)
    if page and page.route == "season" and path != addresses[page]:
        return None
    return page
