"""Start a season from an earlier one, or from the program's streams."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec
from django.db import transaction

from escapement_site.accounts.models import Program, User
from surveys.format.columns import CWT_RELEASES, HISTORY
from surveys.format.data import season_data
from surveys.format.plan import Periods, Plan, SeasonInfo, Strata
from surveys.importing import create_season, import_season
from surveys.ledger import editing
from surveys.loading import load_season
from surveys.models import Reach, Season, Stream
from surveys.models.population import species_key
from surveys.reaches import set_reaches
from surveys.writing.storing import for_another_year, writing_of


def is_same_run(season: Season, species: str, stock: str) -> bool:
    same_species = species_key(season.species) == species_key(species)
    return same_species and season.stock.strip().casefold() == stock.strip().casefold()


def start_from_season(earlier: Season, info: SeasonInfo, plan: Plan, user: User) -> Season:
    """Return a new season like an earlier one. Of another species or stock, it takes only the reaches.

    The earlier years are not copied, since they belong to the populations.
    """
    data = load_season(earlier, only=(CWT_RELEASES.name, HISTORY.name))
    if not is_same_run(earlier, info.species, info.stock):
        copy = season_data(info, plan, {"reaches": data.reaches})
        return import_season(copy, earlier.program, user, f"Copied from {earlier}")
    # Rows of places that the season does not survey have no population to keep them.
    unplaced = data.history.loc[[not data.places.areas_named(area) for area in data.history["area"]]]
    frames = {"reaches": data.reaches, "cwt_releases": data.cwt_releases, "history": unplaced}
    habits = ("entry_fields", "own_fields", "fish_per_card", "printed_ages")
    info = msgspec.structs.replace(info, **{name: getattr(data.info, name) for name in habits})
    copy = season_data(info, plan, frames)
    copy = replace(copy, writing=for_another_year(writing_of(earlier), earlier.year))
    return import_season(copy, earlier.program, user, f"Copied from {earlier}")


def plan_for_another_year(plan: Plan) -> Plan:
    """Keep the methods; drop what was fitted to one year's run and data."""
    return msgspec.structs.replace(
        plan,
        sex_error_rates=None,
        adopt=(),
        counts=tuple(
            msgspec.structs.replace(
                count,
                removed_above=0,
                stated=None,
                reason="",
                nuseds_type=None,
                first_zero=None,
                last_zero=None,
            )
            for count in plan.counts
        ),
        periods=Periods(),
        strata=Strata(spatial=plan.strata.spatial),
        open_population=msgspec.structs.replace(plan.open_population, occasions=()),
    )


@transaction.atomic
def start_from_streams(
    program: Program, streams: Sequence[Stream], info: SeasonInfo, plan: Plan, user: User, method: str
) -> Season:
    season = create_season(program, info, plan, user)
    reaches = Reach.objects.filter(stream__in=streams).select_related("stream").order_by("stream", "pk")
    with editing(season, user) as edit:
        set_reaches(
            edit,
            [
                {"reach": r.name, "stream": r.stream.name, "area": r.stream.name, "method": method}
                for r in reaches
            ],
        )
    return season
