"""The author's part of a season: manuscript.md, and the pictures that it shows."""

import io
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import ceil
from threading import Lock
from typing import TYPE_CHECKING
from urllib.parse import unquote

from surveys.format.findings import FormatError

if TYPE_CHECKING:
    from PIL.Image import Image

MANUSCRIPT = "manuscript.md"
LONGEST_TEXT = 300_000  # characters: about a hundred pages
MOST_PICTURES = 60
LARGEST_PICTURE_MB = 30
MOST_MEGAPIXELS = 80
LONGEST_SIDE = 2400  # pixels: a full page at 300 to the inch

PICTURE_NAME = re.compile(r"\w[\w .()-]{0,90}\.(?:png|jpe?g)", re.IGNORECASE)
_PLAIN_PNG_CHUNKS = (b"IHDR", b"IDAT", b"IEND", b"pHYs", b"sRGB", b"gAMA", b"cHRM", b"sBIT", b"bKGD")
_ORIENTATION = 0x0112  # the EXIF tag
_STRIP_ROWS = 128
_DECODING = Lock()  # the largest picture takes 320 MB once decoded, so a process decodes one at a time


@dataclass(frozen=True)
class Writing:
    text: str = ""
    pictures: Mapping[str, bytes] = field(default_factory=dict)

    def files(self) -> dict[str, bytes]:
        return ({MANUSCRIPT: self.text.encode()} if self.text else {}) | dict(self.pictures)


def checked_text(text: str) -> str:
    """With one kind of line ending, and nothing that a database would refuse."""
    text = re.sub("[\x00\ud800-\udfff]", "\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))
    if len(text) > LONGEST_TEXT:
        message = f"the text has {len(text):,} characters, and the limit is {LONGEST_TEXT:,}"
        raise FormatError.because(message, MANUSCRIPT, "too_large")
    return text


def shows_picture(text: str, name: str) -> bool:
    return re.search(rf"(?<![\w.-]){re.escape(name)}", unquote(text), re.IGNORECASE) is not None


def writing_among(text: str, files: Mapping[str, Callable[[], bytes]]) -> Writing:
    """Only the pictures that the text names are read: a folder may also hold scans of field sheets."""
    text = checked_text(text)
    names = [name for name in sorted(files) if PICTURE_NAME.fullmatch(name) and shows_picture(text, name)]
    if len(names) > MOST_PICTURES:
        raise FormatError.because(f"it shows more than {MOST_PICTURES} pictures", MANUSCRIPT, "too_large")
    return Writing(text, {name: fitted_picture(files[name](), name) for name in names})


def fitted_picture(content: bytes, name: str) -> bytes:
    """Return the picture upright, no larger than a page needs, and with nothing but its pixels.

    A picture that is so already comes back byte for byte, so it loses nothing to an export and an import.
    """
    from PIL import Image, ImageOps

    if len(content) > LARGEST_PICTURE_MB * 2**20:
        raise FormatError.because(f"a picture may have up to {LARGEST_PICTURE_MB} MB", name, "too_large")
    too_large = FormatError.because(
        f"a picture may have up to {MOST_MEGAPIXELS} megapixels", name, "too_large"
    )
    wanted = "PNG" if name.lower().endswith(".png") else "JPEG"
    try:
        with _DECODING, Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MOST_MEGAPIXELS * 10**6:
                raise too_large
            fits = max(opened.size) <= LONGEST_SIDE and opened.format == wanted
            opened.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
            opened.load()
            if fits and _holds_only_pixels(opened, content):
                return content
            image = _reduced(opened)
            image.getexif()[_ORIENTATION] = opened.getexif().get(_ORIENTATION, 1)
    except Image.DecompressionBombError:
        raise too_large from None
    except FormatError:
        raise
    except (OSError, ValueError, SyntaxError) as error:
        raise FormatError.because("this is not a PNG or JPEG picture, or it is damaged", name) from error
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    fitted = io.BytesIO()
    upright = ImageOps.exif_transpose(image)
    upright.info.clear()
    upright.save(fitted, wanted, quality=88)
    return fitted.getvalue()


def _holds_only_pixels(picture: "Image", content: bytes) -> bool:
    """Return whether the file has no room for a note, such as of where the picture was taken."""
    if picture.format == "JPEG":
        # Word reads a JPEG only if it begins as a camera's or a JFIF file does.
        segments = [name for name, _ in getattr(picture, "applist", ())]
        is_one_picture = content.find(b"\xff\xd9") == len(content) - 2
        return (
            picture.mode in ("L", "RGB")
            and segments == ["APP0"]
            and content[6:10] == b"JFIF"
            and is_one_picture
        )
    at = 8
    while content[at + 4 : at + 8] in _PLAIN_PNG_CHUNKS:
        at += 12 + int.from_bytes(content[at : at + 4])
    return picture.mode in ("L", "RGB", "RGBA") and at == len(content)


def _reduced(picture: "Image") -> "Image":
    """Return the picture in 8-bit colour on white, at under twice the size that a page needs.

    It is converted a strip at a time, since a whole copy of a large picture takes hundreds of megabytes.
    """
    from PIL import Image

    factor = max(max(picture.size) // LONGEST_SIDE, 1)
    reduced = Image.new("RGB", (ceil(picture.width / factor), ceil(picture.height / factor)), "white")
    for top in range(0, picture.height, factor * _STRIP_ROWS):
        strip = picture.crop((0, top, picture.width, min(top + factor * _STRIP_ROWS, picture.height)))
        if strip.mode.startswith("I"):  # 16-bit grey, which `convert` would clip and not scale
            strip = strip.convert("I").point(lambda grey: grey / 257)
            strip.info.clear()
        strip = strip.convert("RGBA").reduce(factor)
        reduced.paste(strip, (0, top // factor), mask=strip)
    return reduced
