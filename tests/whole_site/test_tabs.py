import re

import pytest


def links(page, label):
    """Return the links of one of the season's two rows, with a star after the one that is open."""
    row = re.search(rf'<nav[^>]*aria-label="{label}">(.*?)</nav>', page.text, re.DOTALL)
    found = re.findall(r"<a ([^>]*)>([^<]*)</a>", row[1]) if row else []
    return [name + "*" * ("aria-current" in attributes) for attributes, name in found]


@pytest.mark.parametrize(
    ("role", "tabs"),
    [
        ("crew", ["Overview*", "Field", "Data"]),
        ("manager", ["Overview*", "Report"]),
        ("analyst", ["Overview*", "Field", "Data", "Report", "Settings"]),
    ],
)
def test_each_role_has_its_own_tabs(season, cast, signed_in, role, tabs):
    page = signed_in(getattr(cast, role)).get(season.get_absolute_url())
    assert links(page, "Season") == tabs
    assert links(page, "Sign-off and downloads") == ([] if role == "crew" else ["Sign-off", "Download"])


def test_a_page_opens_the_tab_with_the_longest_address_that_starts_its_own(season, cast, signed_in):
    analyst, address = signed_in(cast.analyst), season.get_absolute_url()
    page = analyst.get(f"{address}records/changes/")
    assert "Data*" in links(page, "Season")
    assert links(page, "Pages of this tab") == ["Records", "Import", "Data quality", "Changes*"]
    assert "Overview" in links(analyst.get(f"{address}sign-off/"), "Season")
