"""Give each year of a many-year file a season of its own, laid out like the one that it was uploaded to."""

import dataclasses

from msgspec.structs import replace

from surveys.format.data import SeasonData, season_data
from surveys.format.plan import NAME_LENGTH
from surveys.format.reading import dates
from surveys.format.reading.recipe import OTHER_YEARS, RUN_YEAR, Filter, Recipe
from surveys.loading import load_season
from surveys.models import RECORD_MODELS, Season
from surveys.setup.starting import plan_for_another_year


def season_of(year: int, like: Season, stored: SeasonData) -> tuple[Season | None, SeasonData]:
    """The program's season for that year, or else None and what a new one would start as."""
    own = str(like.year)
    name = like.name.replace(own, str(year)) if own in like.name else f"{like.name[: NAME_LENGTH - 5]} {year}"
    seasons = Season.objects.filter(program=like.program_id)
    on_its_streams = seasons.filter(
        year=year, species__iexact=like.species, reaches__stream_name__in=set(stored.reaches["stream"])
    ).distinct()
    found = seasons.filter(name=name).first() or (on_its_streams[0] if len(on_its_streams) == 1 else None)
    if found:
        return found, load_season(found, only=RECORD_MODELS)
    info = replace(stored.info, name=name, year=year, starts_on=None, ends_on=None, source="", notes="")
    return None, season_data(info, plan_for_another_year(stored.plan), {"reaches": stored.reaches})


def obstacle(season: Season | None, data: SeasonData, like: SeasonData) -> str:
    if season and season.is_closed:
        return f"{season} is approved or archived"
    if season and data.info.species.casefold() != like.info.species.casefold():
        return f"{season} is of another species"
    return ""


def dated_like(data: SeasonData, like: SeasonData) -> SeasonData:
    """With the same first and last days in every year, each row falls in just one."""
    shift = data.info.year - like.info.year
    first, last = (day and dates.years_later(day, shift) for day in (like.info.starts_on, like.info.ends_on))
    return dataclasses.replace(data, info=replace(data.info, starts_on=first, ends_on=last))


def recipe_for(year: int, own_year: int, decided: Recipe) -> Recipe:
    """Return the recipe for one year's rows. A row with no year stays where it was uploaded."""
    rule = Filter("only", (str(year), "") if year == own_year else (str(year),), why=OTHER_YEARS)
    recipe = decided.updated(Recipe(filters={RUN_YEAR: rule}))
    text = decided.constants.get("date", "")
    days = {dates.date_or_none(text, own_year, decided.date_order or order) for order in ("day", "month")}
    if len(readings := [day for day in days if day]) == 1:
        recipe.constants["date"] = str(dates.years_later(readings[0], year - own_year))
    return recipe
