"""What must be true after any fault."""

import zlib
from dataclasses import replace

import msgspec
import pandas as pd
import pytest

from surveys.format.columns import RECOVERIES
from surveys.format.data import make_frame
from tests.seasons import day, figures_of, small_season

CARCASS = {"date": day(20).isoformat(), "reach": "1", "sex": "male"}


def stock(installation, seasons):
    installation.run("shell", "-v0", "-c", f"from tests.deployment.stock import stock; stock({seasons})")


def assert_fresh(packed_figures, carcasses_entered):
    """The stored figures are those of the small season with that many more males, computed here."""
    season = small_season()
    entered = make_frame(RECOVERIES, [CARCASS | {"date": day(20), "count": carcasses_entered}], [1000])
    expected = figures_of(replace(season, recoveries=pd.concat([season.recoveries, entered])))
    stored = {tuple(row[:4]): row[4] for row in msgspec.json.decode(zlib.decompress(packed_figures))}
    assert stored == pytest.approx(expected)
    assert stored["escapement", "", "male", ""] == pytest.approx(20 * (60 + carcasses_entered) / 6)
