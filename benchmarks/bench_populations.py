"""A region's past: importing a NuSEDS extract of 2,000 populations, and showing its year-end table."""

from collections.abc import Iterator

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from benchmarks.harness import Measurement, median_seconds, seconds
from escapement_site.database import prepare_database

STREAMS, YEARS = 400, range(1956, 2026)
SPECIES = ("Chinook", "Coho", "Chum", "Pink", "Sockeye")
_HEADINGS = (
    "POP_ID,GFE_ID,AREA,WATERBODY,SPECIES,RUN_TYPE,FULL_CU_IN,ANALYSIS_YR,NATURAL_ADULT_SPAWNERS,"
    "NATURAL_JACK_SPAWNERS,ADULT_BROODSTOCK_REMOVALS,ADULT_PRESENCE,ESTIMATE_CLASSIFICATION,ESTIMATE_METHOD"
)


def measure() -> Iterator[Measurement]:
    from escapement_site.accounts.models import Program, User
    from surveys.models import EarlierYear, Population, PopulationGoal

    prepare_database()
    program = Program.objects.create(name="A region")
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create_superuser("owner"), "django.contrib.auth.backends.ModelBackend")
    listing, upload = f"/programs/{program.pk}/populations/", SimpleUploadedFile("nuseds.csv", _extract())
    taken = seconds(lambda: client.post(listing, {"import": "", "file": upload}))
    populations = list(Population.objects.all())
    assert EarlierYear.objects.count() == len(populations) * len(YEARS) == STREAMS * len(SPECIES) * len(YEARS)
    yield Measurement(f"Importing {len(populations):,} populations of {len(YEARS)} years", taken, "s", 60)

    PopulationGoal.objects.bulk_create(
        PopulationGoal(population=it, from_year=2000, lower=1000) for it in populations
    )
    # Each year is asked for once, so that no table comes from a cache.
    years = iter(reversed(YEARS))
    assert "Stream 399 Creek" in client.get(f"/years/{next(years)}/").text
    yield Measurement(
        "Its year-end table", median_seconds(lambda: client.get(f"/years/{next(years)}/")), "s", 1
    )
    yield Measurement(
        "That table as a workbook", seconds(lambda: client.get("/years/2025/summary.xlsx")), "s"
    )
    yield Measurement("The list of populations", median_seconds(lambda: client.get(listing)), "s")
    page = populations[0].get_absolute_url()
    yield Measurement("One population's page", 1000 * median_seconds(lambda: client.get(page)), "ms", 200)


def _extract() -> bytes:
    """Return an invented extract, in which one year in ten was not inspected."""
    random, lines = np.random.default_rng(0), [_HEADINGS]
    for stream in range(STREAMS):
        for number, species in enumerate(SPECIES):
            population = f"{10 * stream + number},{stream},20,STREAM {stream} CREEK,{species},FALL,{number}"
            for year, adults in zip(YEARS, random.lognormal(7, 1, len(YEARS)).astype(int), strict=True):
                if random.random() < 0.1:
                    lines.append(f"{population},{year},,,,NOT INSPECTED,UNKNOWN,")
                else:
                    fish = f"{adults},{adults // 20},{adults // 10}"
                    lines.append(
                        f"{population},{year},{fish},PRESENT,TRUE ABUNDANCE (TYPE-2),Area Under the Curve"
                    )
    return "\n".join(lines).encode()
