from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from estimates.models import PlanTrial
from estimates.recompute import recompute
from surveys.format.write import write_season
from surveys.importing import import_season
from tests.estimates.counts.seasons import BELL, daily, reach, walked, weekly
from tests.forms import text_of
from tests.seasons import make_season


def fenced(name, fish, live=BELL):
    return make_season(
        None, name, reaches=[reach(method="passage")], passage=daily((0, fish, 0)), walks=weekly(live)
    )


# Ratios of 1.5 and 2.5, and one whose walks ended on their peak.
YEARS = (fenced("A", 300), fenced("B", 500), fenced("C", 900, BELL[:3]))


def test_the_command_prints_the_factor_as_a_plan_takes_it(tmp_path):
    for data in YEARS:
        write_season(data, tmp_path / data.info.name)
    call_command("calibrate", *sorted(tmp_path.iterdir()), stdout=(out := StringIO()), stderr=StringIO())
    assert out.getvalue().endswith("peak_factor = 2.000\npeak_factor_sd = 0.707\n")
    with pytest.raises(CommandError, match="Every pair is left out"):
        call_command("calibrate", tmp_path / "C", stdout=StringIO(), stderr=StringIO())


def test_the_page_puts_the_factor_of_the_ticked_pairs_in_a_trial_plan(program, cast, signed_in):
    years = [import_season(data, program) for data in YEARS]
    for year in years:
        recompute(year.pk)
    season = import_season(walked(weekly(BELL), estimator="peak"), program)
    client, url = signed_in(cast.analyst), f"/seasons/{season.pk}/calibration/"
    assert "Factor 2.00, standard deviation 0.71" in text_of(client.get(url))
    client.post(url, {"chosen": 1, "pair": [f"{year.pk}:Creek" for year in years[1:]], "area": "Creek"})
    (count,) = PlanTrial.objects.get().plan.counts
    assert (count.estimator, count.peak_factor) == ("peak", (2.5 + 9) / 2)
