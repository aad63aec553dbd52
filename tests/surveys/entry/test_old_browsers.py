import re

from django.conf import settings

from surveys.entry.sheet_setup import sheet_setup


def test_no_script_or_served_pattern_has_a_lookbehind(season):
    """Before Safari 16.4, one stops every sheet from loading."""
    texts = {path.name: path.read_text() for path in (settings.ASSET_DIR / "static" / "entry").glob("*.js")}
    texts["the set-up"] = str(sheet_setup(season))
    assert "pasted_cells.js" in texts
    assert [name for name, text in texts.items() if re.search(r"\(\?<[=!]", text)] == []


def test_no_script_needs_what_came_in_safari_16():
    newer = re.compile(r"AbortSignal\.(timeout|any)\(|\.(toSorted|toReversed|groupBy|requestSubmit)\(")
    scripts = (settings.ASSET_DIR / "static").rglob("*.js")
    assert [path.name for path in scripts if newer.search(path.read_text())] == []
