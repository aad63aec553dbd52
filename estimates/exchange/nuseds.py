"""A season as rows in the columns of DFO's NuSEDS database: one row for each stream."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from estimates.analysis.fieldwork.removals import BROODSTOCK, Removal, fish_in, fish_left, removals_of
from estimates.analysis.figure import Figure
from estimates.analysis.totals.total import add_totals
from estimates.exchange.nuseds_methods import field_work_columns
from estimates.reports.headline import Headline
from estimates.reports.totals.words import qualifications
from estimates.stats.petersen import round_half_up
from surveys.format.csv_text import csv_text
from surveys.format.data import SeasonData
from surveys.format.reading.species import species_named

CLASSIFICATIONS = {
    1: "TRUE ABUNDANCE (TYPE-1)",
    2: "TRUE ABUNDANCE (TYPE-2)",
    3: "RELATIVE ABUNDANCE (TYPE-3)",
    4: "RELATIVE ABUNDANCE (TYPE-4)",
    5: "RELATIVE ABUNDANCE (TYPE-5)",
    6: "PRESENCE-ABSENCE (TYPE-6)",
}
_ADDITIVE = ("escapement", "escapement_reclassified", "effective_females", "strata_without_estimate")

Row = dict[str, object]


@dataclass(frozen=True)
class _Estimate:
    """The stored figures, by quantity and sex, of one area or of the areas that the plan pools."""

    areas: frozenset[str]
    figures: Mapping[tuple[str, str], float]


def nuseds_rows(data: SeasonData, figures: list[Figure], headline: Headline, approved: bool) -> list[Row]:
    """Return a row for each stream. Streams that have only one estimate between them share a row.

    The numbers come from the stored figures and the records, so that a season which an earlier release
    approved is exported as it was approved.
    """
    estimates, removals = _estimates(data, figures), removals_of(data)
    groups = data.places.populations()
    for estimate in estimates:
        if len(joined := [group for group in groups if group & estimate.areas]) > 1:
            groups = [group for group in groups if group not in joined[1:]]
            groups[groups.index(joined[0])] = frozenset().union(*joined)
    rows = []
    for areas in groups:
        own_estimates = [estimate for estimate in estimates if estimate.areas <= areas]
        own_removals = [removal for removal in removals if removal.area in areas]
        rows.append(
            _identity(data, areas)
            | _fish(data, own_estimates, own_removals)
            | field_work_columns(data, [f for f in figures if f.area in areas], areas, own_removals)
            | _standing(data, figures, headline, areas, approved)
        )
    return rows


def nuseds_csv(data: SeasonData, figures: list[Figure], headline: Headline, approved: bool) -> str:
    rows = nuseds_rows(data, figures, headline, approved)
    return csv_text([list(rows[0]), *(list(row.values()) for row in rows)] if rows else [])


def _estimates(data: SeasonData, figures: list[Figure]) -> list[_Estimate]:
    by_area: dict[str, dict[tuple[str, str], float]] = {area: {} for area in ("", *data.reaches["area"])}
    for figure in figures:
        if figure.quantity in _ADDITIVE and figure.area in by_area and not figure.group:
            by_area[figure.area][figure.quantity, figure.sex] = figure.value
    marked = frozenset(data.reaches.loc[data.reaches["method"] == "mark_recapture", "area"])
    pooled = marked if len(marked) > 1 and "area" not in data.plan.stratify_by else frozenset()
    estimates = [
        _Estimate(frozenset({area}), own) for area, own in by_area.items() if area and area not in pooled
    ]
    if not pooled:
        return estimates
    # Pooled areas have no figures of their own, so theirs are what the other areas leave of the season's.
    rest = {}
    for key, value in by_area[""].items():
        if (left := value - sum(estimate.figures.get(key, 0) for estimate in estimates)) > 1e-6:
            rest[key] = left
    return [_Estimate(pooled, rest), *estimates]


def _identity(data: SeasonData, areas: Collection[str]) -> Row:
    streams = list(dict.fromkeys(data.reaches.loc[data.reaches["area"].isin(areas), "stream"]))
    known = (data.identifiers_of(stream) for stream in streams)
    identifiers = next((each for each in known if each.pop_id), data.identifiers_of(streams[0]))
    return {
        "POP_ID": identifiers.pop_id,
        "GFE_ID": identifiers.gfe_id,
        "ACT_ID": None,  # the database's own key for the row
        "AREA": identifiers.subdistrict,
        "WATERSHED_CDE": identifiers.watershed_code,
        "FULL_CU_IN": identifiers.conservation_unit,
        "RUN_TYPE": identifiers.run_type,
        "WATERBODY": "; ".join(streams).upper(),
        "POPULATION": data.info.stock,
        "ANALYSIS_YR": data.info.year,
        "SPECIES": (species_named(data.info.species) or data.info.species).capitalize(),
    }


def _spawners(data: SeasonData, estimate: _Estimate, removals: list[Removal]) -> dict[str, float]:
    """Return the natural spawners by sex. "unknown" is unsexed adults, and "" may also hold jacks."""
    figures = estimate.figures
    by_sex = {}
    for sex in ("male", "female", "jack"):
        # Where the plan counts jacks with the males, only their ages can tell them apart.
        by_age = data.plan.jacks == "with_males" and sex != "female"
        key = ("escapement_reclassified" if by_age else "escapement", sex)
        if key in figures:
            by_sex[sex] = figures[key]
    if (rest := figures.get(("escapement", ""), 0) - sum(by_sex.values())) > 1e-6 or not by_sex:
        is_of_adults = bool(by_sex) or ("escapement", "adult") in figures
        hides_jacks = data.plan.jacks == "with_males" and "male" not in by_sex
        by_sex["unknown" if is_of_adults and not hides_jacks else ""] = rest
    return fish_left(by_sex, [each for each in removals if each.is_counted and each.area in estimate.areas])


def _fish(data: SeasonData, estimates: list[_Estimate], removals: list[Removal]) -> Row:
    """Return the spawners and removals in whole fish, which add up."""
    spawners: Counter[str] = Counter()
    scored_females = effective_females = 0.0
    for estimate in estimates:
        by_sex = _spawners(data, estimate, removals)
        spawners.update(by_sex)
        if ("effective_females", "female") in estimate.figures:
            scored_females += by_sex.get("female", 0)
            effective_females += estimate.figures["effective_females", "female"]
    natural = _natural_columns(spawners, set(_sexes_without_estimate(estimates)))
    broodstock = [removal for removal in removals if removal.purpose == BROODSTOCK]
    all_broodstock = _whole(fish_in(broodstock))
    jack_broodstock = _whole(fish_in(removal for removal in broodstock if removal.sex == "jack"))
    others = _whole(fish_in(removals) - fish_in(broodstock))
    total = natural["NATURAL_SPAWNERS_TOTAL"]
    return {
        **natural,
        "EFFECTIVE_FEMALES": _whole(effective_females) if scored_females else None,
        "WEIGHTED_PCT_SPAWN": round(100 * effective_females / scored_females, 1) if scored_females else None,
        "ADULT_BROODSTOCK_REMOVALS": all_broodstock - jack_broodstock,
        "JACK_BROODSTOCK_REMOVALS": jack_broodstock,
        "TOTAL_BROODSTOCK_REMOVALS": all_broodstock,
        "OTHER_REMOVALS": others,
        "TOTAL_RETURN_TO_RIVER": None if total is None else total + all_broodstock + others,
    }


def _sexes_without_estimate(estimates: list[_Estimate]) -> Iterator[str]:
    for estimate in estimates:
        sexes = {sex for quantity, sex in estimate.figures if quantity == "strata_without_estimate"}
        if ("escapement", "") not in estimate.figures:
            sexes = {"", "adult", "male", "female", "jack"}
        yield from sexes


def _natural_columns(spawners: Mapping[str, float], incomplete: Collection[str]) -> dict[str, int | None]:
    """A figure that leaves out a stratum, or fish that may belong in it, is left blank."""
    # The total and the adults are rounded as the report rounds them, and the jacks and males take the rest.
    total = _whole(sum(spawners.values()))
    adults = _whole(sum(spawners.values()) - spawners.get("jack", 0))
    females = _whole(spawners.get("female", 0))
    is_mixed = spawners.get("", 0) >= 0.5 or spawners.keys() == {""}
    is_sexed = spawners.get("unknown", 0) < 0.5 and not is_mixed
    figures = (
        ("NATURAL_ADULT_SPAWNERS", "adult", adults, not is_mixed),
        ("NATURAL_JACK_SPAWNERS", "jack", total - adults, "jack" in spawners and not is_mixed),
        ("NATURAL_SPAWNERS_TOTAL", "", total, True),
        ("NATURAL_ADULT_MALES", "male", adults - females, is_sexed),
        ("NATURAL_ADULT_FEMALES", "female", females, is_sexed),
    )
    return {
        name: fish if is_known and sex not in incomplete else None for name, sex, fish, is_known in figures
    }


def _whole(fish: float) -> int:
    return int(round_half_up(fish))


def _standing(
    data: SeasonData, figures: list[Figure], headline: Headline, areas: Collection[str], approved: bool
) -> Row:
    """Return how far the row can be relied on: its type, its stage, and what its total says of itself."""
    types = {f.area: int(f.value) for f in figures if f.quantity == "nuseds_type" and f.area in areas}
    confirmed = {count.area for count in data.plan.counts if count.nuseds_type}
    parts = [area.spawners for area in headline.areas if area.name in areas and area.spawners]
    if headline.pooled_spawners and set(headline.pooled_spawners.areas) <= set(areas):
        parts.append(headline.pooled_spawners)
    total = add_totals(parts) if parts else None
    if len(areas) == data.reaches["area"].nunique():
        total = headline.spawners
    return {
        "ESTIMATE_CLASSIFICATION": CLASSIFICATIONS.get(max(types.values(), default=0)),
        "CLASSIFICATION_CONFIRMED": ("Y" if confirmed >= types.keys() else "N") if types else None,
        "ESTIMATE_STAGE": "FINAL" if approved else "PRELIMINARY",
        "COMMENTS": " ".join(qualifications(total)) if total else "",
    }
