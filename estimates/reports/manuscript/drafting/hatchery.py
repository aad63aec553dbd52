"""The facts of the hatchery's contribution, and of the spawners' origin."""

from dataclasses import dataclass
from itertools import compress

from estimates.analysis.hatchery.contribution import sampled_for_clips
from estimates.analysis.origin.spawners import Spawners
from estimates.analysis.strata.results import ADULT
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.live_values import Live
from estimates.reports.manuscript.drafting.names import area_name, listed_apart

_SMALL_PROPORTION = 0.1  # two decimals would leave it one digit, and often that of its limit


@dataclass(frozen=True)
class Contribution:
    letter: str
    fish: Live
    percent: Live
    strays: Live


class Hatchery:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live = facts, facts.live
        self._sex = ADULT if facts.figure("clips_estimated", ADULT) is not None else ""
        self.is_of_adults = bool(self._sex) and facts.plan.jacks != "with_males"
        self._live.number("clipped_fish", facts.figure("clips_estimated", self._sex), "Clipped adults")
        methods = (self._contribution("A", "adipose clips"), self._contribution("B", "coded wire tags"))
        self.methods = [method for method in methods if method.fish.is_known]
        self.unchecked_areas = self._add_clipped_part()
        self.racks = listed_apart(map(area_name, self._add_origin()))
        warnings = enumerate(facts.warnings_about("origin"), 1)
        self.warnings = [self._live.if_numeric(f"warning.origin.{number}", text) for number, text in warnings]
        # Otherwise pHOS is of the same fish as the clips' share, and an abstract needs only one of them.
        self.phos_says_more = bool(self.racks or not self.methods or "tests-of-origin" in facts.annex)

    def _contribution(self, letter: str, expands: str) -> Contribution:
        live, figure, key = self._live, self._facts.figure, letter.lower()
        what = f"Hatchery fish by {expands}"
        return Contribution(
            letter,
            live.number(f"hatchery_{key}", figure(f"hatchery_{key}", self._sex), what),
            live.percent(f"hatchery_{key}_pct", figure(f"hatchery_{key}_pct", self._sex), f"{what}, %"),
            live.number(f"strays_{key}", figure(f"stray_{key}", self._sex)),
        )

    def _add_clipped_part(self) -> str:
        """Add the words for the fish that the shares are of. Return the areas with no fish checked."""
        escapement = self._facts.escapement
        among = [stratum for stratum in escapement.strata if not (self._sex and stratum.sex == "jack")]
        checked = among
        if self._facts.figure("clips_estimated") is not None:
            checked = list(compress(escapement.strata, sampled_for_clips(self._facts.analysis)))
        self._facts.part("clipped_part", checked, among)
        areas = {stratum.area for stratum in checked}
        return listed_apart(area_name(area) for area in escapement.areas if area not in areas)

    def _add_origin(self) -> tuple[str, ...]:
        """Add pHOS. Return the areas that it leaves out because their fish were taken at a hatchery."""
        facts, live, phos = self._facts, self._live, self._facts.figure("phos")
        decimals = 3 if 0 < (phos or 0) < _SMALL_PROPORTION else 2
        for name, description in (
            ("phos", "pHOS"),
            ("phos_lower", "pHOS, lower 95% limit"),
            ("phos_upper", "pHOS, upper 95% limit"),
        ):
            share = facts.figure(name)
            live.number(name, share, f"{description}, as a proportion", decimals)
            live.percent(f"{name}_pct", share and 100 * share, f"{description}, %")
        live.number("hatchery_spawners", facts.figure("hatchery_origin"), "Spawners of hatchery origin")
        live.number("pni", facts.figure("pni"), "Proportionate natural influence", decimals=2)
        if phos is None:
            return ()
        spawners, strata = facts.analysis.part(Spawners), facts.escapement.strata
        sampled = next(mask for area, sex, mask in spawners.selections() if not area and not sex)
        facts.part(
            "phos_part", list(compress(strata, sampled)), [s for s in strata if s.area not in spawners.racks]
        )
        live.number("spawners_at_racks", spawners.spawners_at_racks or None)
        return tuple(spawners.racks)
