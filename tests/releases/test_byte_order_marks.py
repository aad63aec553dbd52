"""Files that programs read start with their first heading, unless a byte-order mark is asked for."""

import io
import zipfile
from codecs import BOM_UTF8

import pytest
from django.core.management import call_command

from estimates.recompute import recompute


@pytest.mark.parametrize("asked", [False, True])
def test_a_mark_is_written_only_when_asked_for(season, cast, signed_in, tmp_path, asked):
    recompute(season.pk)
    call_command("export", season.name, output=tmp_path / "folder", bom=asked)

    def download(name):
        return signed_in(cast.analyst).get(f"/seasons/{season.pk}/{name}{'?bom' * asked}").content

    files = [
        (tmp_path / "folder/tagging.csv").read_bytes(),
        zipfile.ZipFile(io.BytesIO(download("export.zip"))).read("tagging.csv"),
        download("nuseds.csv"),
        download("cwt-recoveries.csv"),
    ]
    assert [content.startswith(BOM_UTF8) for content in files] == [asked] * 4
