"""The command says when part of an estimate stands for a reach that was not counted."""

from io import StringIO

import pytest
from django.core.management import call_command

from surveys.format.write import write_season
from tests.estimates.counts.seasons import BELL, CURVE, walked, weekly


@pytest.mark.parametrize("form", ["text", "csv"])
def test_the_command_says_that_a_reach_was_filled_in(tmp_path, form):
    second = weekly(BELL, reach="2")
    del second[3]  # the peak: 200 of the 880 fish
    write_season(walked([*weekly(BELL), *second], ("1", "2"), **CURVE), tmp_path / "season")
    said = StringIO()
    call_command("estimate", tmp_path / "season", "--format", form, stdout=said, stderr=said)
    text = " ".join(said.getvalue().split())
    assert "Creek: A reach that was not counted on a walk was filled in" in text
    assert "make up 23% of the counts" in text
