"""The hatchery's contribution: how it was worked out, and what it was."""

from collections.abc import Iterator

from estimates.analysis.origin.spawners import Spawners
from estimates.reports.document import Passage
from estimates.reports.layout import format_number
from estimates.reports.manuscript.drafting.facts import Facts
from estimates.reports.manuscript.drafting.phrases import listed_apart
from estimates.reports.printable import literal

_CLIPS = (
    "The escapement of adipose-clipped fish was that of each stratum multiplied by the share of its "
    "carcasses that were clipped."
)
_WEIGHTED = (
    "The same was done with the fish seen at tagging, and the two results were averaged with the sizes of "
    "the two samples as weights."
)
_METHOD_A = (
    "By method A, those fish were shared among the tag codes decoded ({{cite:jefferts-1963}}), and the share "
    "of each code was multiplied by the number of fish released for each one clipped."
)
_METHOD_B = (
    "By method B, that of the Mark Recovery Program ({{cite:kuhn-1988}}), each tag decoded from a carcass "
    "stood for\n\n"
    r"$$ (1 + \frac{L}{K} + \frac{D (K + L)}{K (K + L + P)}) \frac{N}{n} $$"
    "\n\ntagged fish, where *K* tags were decoded, *L* were lost, *P* heads held none and *D* gave no "
    "result, and *n* of the stratum's *N* fish were checked for a clip. That number was multiplied by the "
    "number of fish released for each one tagged."
)
_PHOS_BY_WIRES = (
    "The proportion of spawners of hatchery origin (pHOS) was fitted by maximum likelihood to the clips and "
    "tag codes seen, given the shares of each release that were clipped and tagged."
)
_PHOS_BY_LABS = (
    "For the proportion of spawners of hatchery origin (pHOS), each sampled fish was given one origin: by "
    "its coded wire tag, else by parentage, else by its otolith. Any clipped fish counted as a hatchery "
    "fish. Among the others, each hatchery fish found was divided by the share of its group that was "
    "marked, and unreadable samples were left out."
)
_PNI = (
    "With pNOB the natural-origin share of the broodstock, the proportionate natural influence was "
    "pNOB / (pNOB + pHOS)."
)


def procedures(facts: Facts) -> dict[str, list[str]]:
    clips = [_CLIPS] if facts.of_adults("clips_estimated") else []
    clips += [_WEIGHTED] if clips and "weighted-clips" in facts.annex else []
    return {
        "clips": clips + ([_METHOD_A] if facts.of_adults("hatchery_a") is not None else []),
        "coded-wire-tags": [_METHOD_B] if facts.of_adults("hatchery_b") is not None else [],
        "origin": _origin_procedure(facts) if facts.figure("phos") is not None else [],
    }


def _origin_procedure(facts: Facts) -> list[str]:
    by_labs = "tests-of-origin" in facts.annex
    return [
        _PHOS_BY_LABS if by_labs else _PHOS_BY_WIRES,
        *([_PNI] if facts.figure("pni") is not None else []),
    ]


def passages(facts: Facts) -> Iterator[Passage]:
    paragraphs = {"clips": _clips(facts), "hatchery": _contribution(facts), "origin": _origin(facts)}
    yield facts.passage("results", "Hatchery contribution", paragraphs)


def racks(facts: Facts) -> tuple[str, ...]:
    """The areas that pHOS leaves out, since their fish were taken at a hatchery."""
    return facts.analysis.part(Spawners).racks


def _fish(facts: Facts) -> str:
    return "adults" if facts.tells_adults_apart else "fish"


def _clips(facts: Facts) -> Iterator[str]:
    if clipped := facts.of_adults("clips_estimated"):
        see = facts.see("clipped-escapement", "weighted-clips", appended=["clip-samples"])
        yield (
            f"The escapement held an estimated {format_number(clipped)} adipose-clipped {_fish(facts)}{see}."
        )
    elif clipped is not None:
        yield f"No adipose clip was seen among the {_fish(facts)} that were checked for one."
    if facts.table("clips-by-code"):
        see = facts.see(appended=["clips-by-code", "cwt-releases"])
        yield f"The clipped fish were divided among the tag codes decoded{see}."


def _contribution(facts: Facts) -> Iterator[str]:
    see = facts.see("hatchery-contribution", appended=["contribution-by-code-a"])
    for method in "ab":
        if (fish := facts.of_adults(f"hatchery_{method}")) is not None:
            share = (
                f", or {{{{hatchery_{method}_pct}}}}% of all {_fish(facts)}"
                if facts.of_adults(f"hatchery_{method}_pct")
                else ""
            )
            yield (
                f"By method {method.upper()}, {format_number(fish)} {_fish(facts)} came from hatchery "
                f"releases of this stock{share}{see}."
            )
            see = ""
            if strays := round(facts.of_adults(f"stray_{method}") or 0):
                yield f"Hatchery fish of other stocks added {format_number(strays)}."
    if see := facts.see(appended=["contribution-by-age-a"]):
        yield f"The contribution was also worked out for each age{see}."


def _origin(facts: Facts) -> Iterator[str]:
    if facts.figure("phos") is not None:
        limits = (
            ", with 95% limits of {{phos_lower}} and {{phos_upper}}" if facts.figure("phos_upper") else ""
        )
        see = facts.see(*facts.series("origin")[:1])
        yield f"The proportion of spawners of hatchery origin was {{{{phos}}}}{limits}{see}."
        if left_out := racks(facts):
            yield f"It leaves out {literal(listed_apart(left_out))}, whose fish did not spawn in the wild."
        yield from map(literal, facts.warnings_about("origin"))
    if facts.figure("pni") is not None:
        yield "The proportionate natural influence was {{pni}}."
