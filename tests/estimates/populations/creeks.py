"""Seasons of creeks whose escapements are stated, so that every figure is known."""

from dataclasses import replace
from datetime import date

import msgspec

from estimates.models import computation_of
from estimates.recompute import recompute
from estimates.reports.years.comparison import among_years
from estimates.signoff import take_step
from surveys.format.population_sheets import read_population_sheet
from surveys.format.populations import PopulationSettings
from surveys.format.reading.sheets import read_sheets
from surveys.importing import import_season
from surveys.populations.importing import import_populations
from tests.seasons import make_season

EARLIER = {2024: {"Alder": 400, "Bear": 300, "Cedar": 90}, 2025: {"Alder": 500, "Bear": 350, "Cedar": 60}}


def by_creek(years):
    return [
        {"year": year, "area": creek, "total": fish}
        for year, creeks in years.items()
        for creek, fish in creeks.items()
    ]


def creeks(fish, year=2026, species="coho", stock="", name="", goals=(), **files):
    """creeks({"Alder": 100}) is a season that is over, in which 100 fish passed a fence on Alder."""
    reaches = [{"reach": creek, "stream": creek, "area": creek, "method": "passage"} for creek in fish]
    passage = [
        {"reach": creek, "date": date(year, 9, day), "upstream": count if day == 2 else 0}
        for creek, count in fish.items()
        for day in (1, 2, 3)
    ]
    data = make_season(reaches=reaches, passage=passage, **files)
    info = {"name": name or f"{species} {year}", "species": species, "year": year, "stock": stock}
    return replace(
        data,
        info=msgspec.structs.replace(data.info, **info, ends_on=date(2001, 1, 1)),
        populations=msgspec.convert({"goal": list(goals)}, PopulationSettings),
    )


def store(program, data):
    season = import_season(data, program)
    recompute(season.pk)
    return season


def approve(season, cast):
    if season.status == "in_season":
        take_step(season, cast.analyst, "submit")
    recompute(season.pk)
    take_step(season, cast.manager, "approve", seen_result=computation_of(season).result_id)
    return season


def among(season, area=""):
    recompute(season.pk)
    return among_years(computation_of(season).result.headline, season.year, season.species, area)


def read_sheet(text, species=""):
    return read_population_sheet(read_sheets(text.encode(), "years.csv"), species)


def import_sheet(program, text, species=""):
    return import_populations(read_sheet(text, species), program, None, "years.csv")
