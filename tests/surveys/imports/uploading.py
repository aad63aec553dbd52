"""Take a file through a season's Import page, as an analyst would."""

import msgspec
from django.core.files.uploadedfile import SimpleUploadedFile

from surveys.format.columns import FILES
from surveys.format.data import make_frame, season_data
from surveys.format.plan import Plan, SeasonInfo
from surveys.importing import import_season
from surveys.imports.models import ImportedFile, Upload
from surveys.imports.page import Page
from surveys.loading import load_season
from tests.forms import submit

TAGS = [("2025-09-14", "410", "female"), ("2025-09-15", "411", "male"), ("2025-09-22", "414", "female")]


def alder(program, reaches=("Lower", "Upper"), method="mark_recapture", tags=TAGS, plan=None, **info):
    frames = {
        "reaches": [
            {"reach": r, "stream": "Alder Creek", "area": "Alder Creek", "method": method} for r in reaches
        ],
        "tagging": [{"date": day, "reach": reaches[0], "tag": tag, "sex": sex} for day, tag, sex in tags],
    }
    info = SeasonInfo(**{"name": "Alder Creek 2025", "species": "chinook", "year": 2025} | info)
    typed = {name: make_frame(FILES[name], rows) for name, rows in frames.items()}
    return import_season(season_data(info, plan or Plan(), typed), program)


class Import:
    """`kind` answers the first question of a new layout: what each row is."""

    def __init__(self, client, season, content, name="sheet.csv", kind=None):
        self.client, self.season = client, season
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        self.url = client.post(f"/seasons/{season.pk}/import/", {"file": file}).url
        if kind:
            self.choose(kind=kind)

    @property
    def page(self):
        upload = Upload.objects.get(pk=self.url.split("/")[-2])
        return msgspec.json.decode(bytes(upload.packed_page), type=Page)

    @property
    def asks(self):
        """The codes of the page's errors, and then whatever else it needs an answer to."""
        page = self.page
        needed = [each.name.partition(":")[0] for each in (page.kind, *page.questions) if each.needed]
        needed = [name for name in needed if name not in ("which", "constant")]
        return list(
            dict.fromkeys([*(e.code for e in page.errors), *needed, *["divisions"] * page.asks_of_divisions])
        )

    @property
    def shown(self):
        """The fish of each value of each dividing column."""
        return {group.label: {c.label: c.detail for c in group.controls} for group in self.page.divisions}

    @property
    def sentence(self):
        page = self.page
        assert [str(error) for error in page.errors] == []
        return page.preview.sentence

    def choose(self, changes=None, **more):
        submit(self.client, self.url, (changes or {}) | more)
        return self

    def commit(self):
        assert self.page.can_import, (self.asks, self.page.errors, self.page.preview)
        assert self.client.post(self.url, {"commit": ""}).url != self.url
        return load_season(self.season)

    def undo(self):
        latest = ImportedFile.objects.filter(undone=False).latest("pk")
        self.client.post(f"/seasons/{self.season.pk}/import/undo/{latest.pk}/")
        return load_season(self.season)
