"""How the recommended estimate was made, and why it differs from Petersen's."""

from datetime import date
from itertools import pairwise
from math import exp, inf, log

from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.common_length import common_length
from estimates.analysis.methods.petersen.estimate import planned_fit
from estimates.analysis.methods.recommended.live import RECOMMENDED, live_fit
from estimates.analysis.methods.recommended.marks_at_large import marks_at_large
from estimates.analysis.methods.recommended.pitched_twice import tagged_are_also_pitched
from estimates.analysis.methods.recommended.working import Level, levels, steps
from estimates.analysis.methods.registry import METHODS
from estimates.analysis.strata.groups import season_groups
from estimates.analysis.strata.results import add_up
from estimates.reports.layout import format_day, format_number
from estimates.reports.words import listed
from estimates.stats.weighted_petersen.terms import Factor
from surveys.format.columns import LENGTH_NAMES

_DOUBLE_TAGS = "The marks at large were reduced for the tag loss that the double-tagged fish showed."
_NEGLIGIBLE = 0.03  # of the estimate
_PLAIN_CONTRAST = 1.2  # between two rates, below which quoting them would show nothing
_SEXES = {"male": "Males", "female": "Females", "jack": "Jacks"}


def level_name(level: Level) -> str:
    if isinstance(level.name, str):
        return _SEXES.get(level.name, level.name)
    first, last = level.name
    if isinstance(first, date) and isinstance(last, date):
        return format_day(first) if first == last else f"{format_day(first)} to {format_day(last)}"
    if first == -inf:
        return f"Under {last:,.0f} mm"
    return f"Over {first:,.0f} mm" if last == inf else f"{first:,.0f} to {last:,.0f} mm"


def methods(analysis: Analysis) -> list[str]:
    if analysis.plan.tagging == "carcass":
        return [
            "The carcasses were treated as an open population: a Cormack-Jolly-Seber model estimated how "
            "many were present on each survey occasion, and their arrivals were added up.",
            recording(analysis),
            "All carcasses present on an occasion were taken to be equally likely to be found, and to last.",
        ]
    factors = [step.factor for step in analysis.part(steps) if step.factor]
    if not factors:
        return ["The records showed no kinds of fish to tell apart, so every fish had the same weight."]
    return [
        "The estimate was Petersen's, with each tag weighted inversely to its chance of being tagged, and "
        "each carcass to its chance of being found. Both chances were fitted to the recaptures by "
        f"{listed(factors)}.",
        *_lengths(analysis),
        *([_DOUBLE_TAGS] if analysis.part(marks_at_large).loss_is_measured else []),
        "The same weights were applied to the ages, lengths and clips.",
        "Fish alike in those respects were taken to be sampled evenly by at least one of the two crews.",
    ]


def recording(analysis: Analysis) -> str:
    if analysis.part(tagged_are_also_pitched):
        return "A tagged carcass was also among that day's unmarked recoveries, and was counted once."
    if analysis.plan.open_population.recoveries_include_tagged:
        return (
            "The records showed that a tagged carcass was not also among that day's unmarked recoveries, "
            "though the plan says that it was."
        )
    return "A tagged carcass was not among that day's unmarked recoveries."


def _lengths(analysis: Analysis) -> list[str]:
    if "size" not in analysis.part(levels):
        return []
    lengths = analysis.part(common_length)
    kind, said = LENGTH_NAMES[lengths.kind], []
    if lengths.converted:
        others = listed(LENGTH_NAMES[other] for other in lengths.converted)
        said.append(f"Size was {kind}, converted from {others} by regression where need be.")
    if lengths.aligned:
        others = listed(LENGTH_NAMES[other] for other in lengths.aligned)
        said.append(f"Too few fish had both {kind} and {others}, so tagging was taken to be even in size.")
    return said


def why_it_differs(analysis: Analysis) -> list[str]:
    """Two sentences: by how much, and the main reason. None unless both have an estimate."""
    pairs = zip(METHODS[RECOMMENDED].strata(analysis), analysis.part(planned_fit).strata, strict=True)
    both = [(ours, theirs) for ours, theirs in pairs if ours.estimate and theirs.estimate]
    ours, theirs = add_up([pair[0] for pair in both]), add_up([pair[1] for pair in both])
    if not ours or not theirs:
        return []
    change = ours.estimate / theirs.estimate - 1
    numbers = {
        "ours": format_number(ours.estimate),
        "theirs": format_number(theirs.estimate),
        "pct": abs(change),
    }
    if abs(change) < 0.005:
        size = "{name}, {ours}, is within 1% of the pooled Petersen's {theirs}."
    elif change > 0:
        size = "{name}, {ours}, is {pct:.0%} above the pooled Petersen's {theirs}."
    else:
        size = "{name}, {ours}, is {pct:.0%} below the pooled Petersen's {theirs}."
    name = "The recommended estimate"
    if len(both) < len(analysis.part(season_groups)):
        name = "For the fish that both estimate from marks, the recommended figure"
    return [size.format(name=name, **numbers), _reason(analysis, ours.estimate, theirs.estimate)]


def _reason(analysis: Analysis, ours: float, theirs: float) -> str:
    if analysis.plan.tagging == "carcass":
        if analysis.part(tagged_are_also_pitched):
            return (
                "The recommended estimate lets carcasses arrive and vanish between surveys, and does not "
                "count one as examined on the day it is tagged, which makes Petersen's run high."
            )
        return (
            "The recommended estimate lets carcasses arrive and vanish between surveys, where Petersen's "
            "takes them as one population."
        )
    ladder = analysis.part(steps)
    moves = {after.factor: log(after.estimate / before.estimate) for before, after in pairwise(ladder)}
    if abs(ours / theirs - 1) < _NEGLIGIBLE:
        if any(abs(move) > _NEGLIGIBLE for factor, move in moves.items() if factor != "sex"):
            return "Both samples were uneven, but in ways that nearly cancel."
        if not moves:
            return "The records show no kinds of fish to weight apart."
        factors = listed(factor for factor in moves if factor)
        return (
            f"Weighting the fish by {factors} changes little, as no kind was much favoured by both samples."
        )
    if "sex" in analysis.plan.stratify_by:
        moves.pop("sex", None)  # Petersen's allows for that too
    moves[None] = log(ours / theirs) - sum(moves.values())
    main = max(moves, key=lambda factor: moves[factor] * (ours - theirs))
    return _uneven(analysis, main, exp(moves[main]) - 1) if main else _corrected(analysis)


def _uneven(analysis: Analysis, factor: Factor, change: float) -> str:
    """Names the level that does most to move the estimate that way, against all the others."""
    every = analysis.part(levels)[factor]

    def rest(level: Level) -> Level:
        others = [(other.carcasses, other.marks, other.fish) for other in every if other is not level]
        return Level("", *map(sum, zip(*others, strict=True)))

    def pull(level: Level) -> float:
        others = rest(level)
        shared = (level.tagged - others.tagged) * (level.found - others.found) * level.fish * others.fish
        return shared if change > 0 else -shared

    most = max(every, key=pull)
    others = rest(most)
    contrasts = ((most.tagged, others.tagged), (most.found, others.found))
    if any(max(pair) < _PLAIN_CONTRAST * min(pair) for pair in contrasts):
        return f"The main reason is {factor}: allowing for it moves the estimate by {abs(change):.0%}."
    return (
        f"The main reason is {factor}, in which both samples were uneven: of {_fish_of(most)}, "
        f"{most.tagged:.1%} were tagged and {most.found:.0%} found, against {others.tagged:.1%} and "
        f"{others.found:.0%} of the rest."
    )


def _fish_of(level: Level) -> str:
    name = level_name(level)
    if level.name in _SEXES:
        return f"the {name.lower()}"
    if isinstance(level.name, str):
        return f"the fish in {name}"
    if isinstance(level.name[0], date):
        return f"the carcasses of {name}"
    return f"the fish {name.lower()}" if name.startswith(("Under ", "Over ")) else f"the fish of {name}"


def _corrected(analysis: Analysis) -> str:
    plan, fit = analysis.plan, analysis.part(live_fit)
    carcasses = analysis.fish.carcasses
    if analysis.part(marks_at_large).loss_is_measured:
        return "The main reason is the loss of tags, which the double-tagged fish measure."
    if fit and fit.result.fish.study.missed_marks and not plan.correct_missed_tags:
        return (
            "The main reason is the tags that crews missed, which the resurveys found and the plan leaves "
            "out."
        )
    if (carcasses["days_out"].between(0, plan.min_days_out, inclusive="left")).any():
        return (
            "The recommended estimate keeps the tags that were recovered soon after release, since leaving "
            "out only those that were found makes Petersen's run high, and it fits all the strata together."
        )
    return (
        "The recommended estimate fits all the strata together, so one with few recaptures leans on the "
        "rest, and no fish is left out."
    )
