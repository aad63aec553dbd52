"""Save and load a season's text and pictures. Each save is a line in the season's history."""

import re
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple

from django.utils.text import slugify

from surveys.format.findings import FormatError
from surveys.format.writing import MOST_PICTURES, Writing, checked_text, fitted_picture, shows_picture
from surveys.ledger import Edit
from surveys.models import Change, Season
from surveys.writing.merging import merge
from surveys.writing.models import Picture, TextVersion

SUBJECT = "manuscript"
_RESERVED_BY_WINDOWS = re.compile(r"con|prn|aux|nul|(?:com|lpt)\d")  # an export could not be unpacked there


class Saved(NamedTuple):
    """With conflicts nothing was stored: `text` holds both wordings, and `number` is the other author's."""

    text: str
    number: int
    conflicts: int = 0


def latest_version(season: Season, revision: int | None = None) -> TextVersion:
    """As of a revision of the season, or of now. Before the first save it is an empty version 0."""
    versions = TextVersion.objects.filter(season=season)
    if revision is not None:
        versions = versions.filter(season_revision__lte=revision)
    return versions.last() or TextVersion(season=season, number=0)


def writing_of(season: Season, revision: int | None = None) -> Writing:
    text = latest_version(season, revision).text
    pictures = Picture.objects.filter(season=season)
    if revision is not None:
        pictures = pictures.filter(season_revision__lte=revision)
    return Writing(text, {picture.name: bytes(picture.content) for picture in pictures})


def save_text(edit: Edit, text: str, based_on: int, blank: str = "") -> Saved:
    """What others saved since the version `based_on` is merged in. Version 0 is the editor's `blank`."""
    text, latest = checked_text(text), latest_version(edit.season)
    if based_on != latest.number:
        base = TextVersion.objects.filter(season=edit.season, number=based_on).first()
        text, conflicts = merge(base.text if base else blank, text, latest.text)
        if conflicts:
            return Saved(text, latest.number, conflicts)
    if text == latest.text:
        return Saved(text, latest.number)
    number = latest.number + 1
    TextVersion.objects.create(
        season=edit.season, number=number, season_revision=edit.revision, text=text, user=edit.user
    )
    if latest.number:
        edit.log(SUBJECT, Change.Action.CHANGED, {"version": latest.number}, {"version": number})
    else:
        edit.log(SUBJECT, Change.Action.ADDED, None, {"version": number})
    return Saved(text, number)


def picture_suffix(content: bytes) -> str:
    return ".png" if content.startswith(b"\x89PNG") else ".jpg"


def add_picture(edit: Edit, filename: str, content: bytes) -> str:
    """Return the name by which the text can show it. The same picture sent twice is stored once.

    Pass a large picture through `fitted_picture` first, so that it is not decoded under the season's lock.
    """
    suffix = picture_suffix(content)
    stem = slugify(PurePosixPath(filename).stem)[:60].strip("-_") or "picture"
    if _RESERVED_BY_WINDOWS.fullmatch(stem):
        stem += "-picture"
    content = fitted_picture(content, stem + suffix)
    stored = Picture.objects.filter(season=edit.season)
    if same := stored.filter(content=content).only("name").first():
        return same.name
    taken = {name.lower() for name in stored.values_list("name", flat=True)}
    if len(taken) >= MOST_PICTURES:
        raise FormatError.because(f"A season holds up to {MOST_PICTURES} pictures.", code="too_large")
    names = (f"{stem}{suffix}" if number == 1 else f"{stem}-{number}{suffix}" for number in count(1))
    name = next(name for name in names if name not in taken)
    _store_picture(edit, name, content)
    return name


def remove_picture(edit: Edit, picture: Picture) -> None:
    texts = TextVersion.objects.filter(season=edit.season).values_list("text", flat=True)
    if any(shows_picture(text, picture.name) for text in texts.iterator()):
        raise FormatError.because(f"A saved version of the text shows {picture.name}, so it is kept.")
    picture.delete()
    edit.log(SUBJECT, Change.Action.DELETED, {"picture": picture.name}, None)


def store_writing(edit: Edit, writing: Writing) -> None:
    """Into a new season."""
    for name, content in writing.pictures.items():
        _store_picture(edit, name, content)
    save_text(edit, writing.text, based_on=0)


def for_another_year(writing: Writing, year: int) -> Writing:
    """The text of `year`, with each section marked as unchecked, and without that report's own number."""
    text = re.sub(r"(?m)^\{\{carried:\d+\}\}\n*", "", writing.text)
    sections = re.split(r"(?m)^(?=# )", text)
    for at, section in enumerate(sections):
        heading, _, body = section.partition("\n")
        if heading.lower().startswith("# title"):
            body = re.sub(
                r"(?im)^(?:number|published|years?|cat[\w. ]*|isbn|doi|copyright) *:.*\n?", "", body
            )
        if heading.startswith("# ") and body.strip():
            sections[at] = f"{heading}\n\n{{{{carried:{year}}}}}\n\n{body.lstrip(chr(10))}"
    text = "".join(sections)
    return Writing(text, {name: file for name, file in writing.pictures.items() if shows_picture(text, name)})


def _store_picture(edit: Edit, name: str, content: bytes) -> None:
    Picture.objects.create(season=edit.season, name=name, content=content, season_revision=edit.revision)
    edit.log(SUBJECT, Change.Action.ADDED, None, {"picture": name})
