"""Which letters the PDF cannot print. Its fonts are Typst's own and matplotlib's, on every computer."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

_FALLBACKS = ("DejaVuSans.ttf", "DejaVuSerif.ttf", "STIXGeneral.ttf")
_LAST_LATIN_LETTER = 0x24F
_COMMON_SIGNS = frozenset("‘’“”–—…−≤≥χφσ₀₁₂₃₄₅₆₇₈₉")  # so that most manuscripts need not open a font


def font_folder() -> Path:
    """Return the folder of matplotlib's fonts, without the cost of importing it."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


def letters_without_a_font(text: str) -> list[str]:
    unusual = (letter for letter in set(text) - _COMMON_SIGNS if ord(letter) > _LAST_LATIN_LETTER)
    return sorted(letter for letter in unusual if letter.isprintable() and ord(letter) not in _code_points())


@cache
def _code_points() -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    return frozenset(code for name in _FALLBACKS for code in FT2Font(str(font_folder() / name)).get_charmap())
