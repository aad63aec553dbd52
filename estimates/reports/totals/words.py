"""The short form and the long form of a total. Every page and file prints one of them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

from estimates.analysis.totals.comparing import Comparison, Judgement
from estimates.analysis.totals.total import Total
from estimates.reports.document import Cell
from estimates.reports.layout import format_number
from estimates.reports.totals.phrases import ERRORS, FATES, FISH, SENTENCES, SEXES, WHY_NOT_JUDGED, Phrase
from estimates.reports.warning_titles import title_of_kind
from estimates.reports.wording import stored_wording

Language = Literal["en", "fr"]

_MARKED_OTHERWISE = {"factor_without_error"}
_USUAL_IN_MID_RUN = {"ends_high", "ends_on_its_peak"}

GOAL_WORDS: dict[Judgement, str] = {
    "above": "above the goal",
    "probably_above": "probably above the goal",
    "met": "goal met",
    "probably_met": "goal probably met",
    "probably_below": "probably below the goal",
    "below": "below the goal",
    "unknown": "cannot be judged against the goal",
}


def short_form(total: Total) -> str:
    """Return the number with its marks, such as "3,322 (minimum)"."""
    number, marked = format_number(total.estimate), marks(total)
    return f"{number} ({'; '.join(marked)})" if marked else number


def marks(total: Total, beside: Total | None = None) -> tuple[str, ...]:
    """Return a few words for each thing that a reader of the number must know.

    A part that is printed `beside` its whole leaves out the kinds of mark that the whole has.
    """
    said = dict(_points(beside, "en")) if beside else {}
    points = [(key, values) for key, values in _points(total, "en") if key not in said]
    return tuple(SENTENCES[key].mark.format(**values) for key, values in points)


def long_form(total: Total, language: Language = "en", see: str = "") -> str:
    """Return the total in whole sentences. `see` ends the first, and may refer to a table."""
    return " ".join((statement(total, language, see), *qualifications(total, language)))


def statement(total: Total, language: Language = "en", see: str = "", numbers: Sequence[str] = ()) -> str:
    """Return the long form's first sentence: which fish, how many, and the limits.

    A manuscript gives `numbers`, its placeholders for the estimate and the two limits. Its sentence says
    "was estimated at" where that is so, since an abstract is read with no methods beside it.
    """
    subject = _subject(total, language)
    is_count = total.lower is None and not total.unknown_errors
    is_estimated = bool(numbers) and total.completeness == "final" and not is_count
    sentence = _say(SENTENCES["is_estimated" if is_estimated else f"is_{total.completeness}"], language)
    return sentence.format(subject=subject, number=with_limits(total, language, numbers)) + f"{see}."


def with_limits(total: Total, language: Language = "en", numbers: Sequence[str] = ()) -> str:
    """Return "8,012 fish (95% limits 7,263 to 8,906)", or only the number if it has no limits."""
    number, lower, upper = numbers or [_number(each, language) for each in (total.estimate, *total.limits)]
    unit = _say(SENTENCES["unit"], language)
    number += unit if round(total.estimate) > 1 else unit.removesuffix("s")
    if total.lower is None or total.upper is None:
        return number
    return number + _say(SENTENCES["limits"], language).format(lower=lower, upper=upper)


def qualifications(total: Total, language: Language = "en") -> tuple[str, ...]:
    """Return a sentence for each of the total's marks."""
    return tuple(_say(SENTENCES[key], language).format(**values) for key, values in _points(total, language))


def return_sentence(spawners: Total, removed: float, language: Language = "en") -> str:
    """Return the sentence that accounts for a whole return. It follows the escapement's long form."""
    parts = {"total": _number(spawners.estimate + removed, language)}
    for fate, fish in (("removed", removed), ("spawners", spawners.estimate)):
        of_one, of_several = FATES[fate if spawners.is_over else f"{fate}_so_far"]
        number = _number(fish, language)
        parts[fate] = f"{number} {_say(of_one if number == '1' else of_several, language)}"
    key = "return"
    if not spawners.is_over:
        key = "return_so_far"
    elif spawners.is_floor:
        key = "return_minimum"
    return _say(SENTENCES[key], language).format(**parts)


def total_cell(total: Total | None, link: str = "") -> Cell:
    """Return the total for a table, with its qualifications as footnotes."""
    if total is None:
        return Cell(None, link=link)
    return Cell(total.estimate, notes=qualifications(total), link=link)


def fish_words(total: Total, language: Language = "en") -> str:
    """Return which fish the total covers, such as "adults in Mill Creek"."""
    fish = _say(SEXES[total.sex], language)
    if not total.areas:
        return fish
    return _say(SENTENCES["in_areas"], language).format(fish=fish, areas=_listed(total.areas, language))


def error_words(codes: Iterable[str], language: Language = "en") -> str:
    """Return the errors that limits leave out, such as "the survey life and the observer efficiency"."""
    return _listed((_say(ERRORS[code], language) for code in codes), language)


def comparison_words(comparison: Comparison) -> str:
    """Return "84% below", "at least 12% above" or "level with"; "" if nothing can be said."""
    change = comparison.change_pct
    if change is None:
        return ""
    if abs(change) < 0.5:
        words = "level with"
    else:
        words = f"{format_number(abs(change))}% {'above' if change > 0 else 'below'}"
    return {"": "", "at_least": "at least ", "early": "on an early estimate "}[comparison.qualifier] + words


def _subject(total: Total, language: Language) -> str:
    """Return what the total is of, to begin a sentence: "The escapement (males in Mill Creek)"."""
    subject = _say(FISH[total.fish], language)
    if total.sex or total.areas:
        subject += _say(SENTENCES["of_fish"], language).format(fish=fish_words(total, language))
    return subject


def _points(total: Total, language: Language) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the key in SENTENCES of each thing to be said of the total, with the values that fill it."""
    yield from _on_completeness(total, language)
    yield from _on_bias(total, language)
    if total.unknown_errors:
        errors = error_words(total.unknown_errors, language)
        yield "error_unknown" if total.lower is None else "error_left_out", {"errors": errors}
    yield from _on_warnings(total)
    if total.removals_included >= 0.5:
        yield "includes_removals", {"fish": _number(total.removals_included, language)}


def _on_completeness(total: Total, language: Language) -> Iterator[tuple[str, dict[str, str]]]:
    if not total.is_over or (total.completeness == "minimum" and not total.partial):
        yield total.completeness, {}
    if total.partial:
        yield "partial", {}
    if total.stated_fish and total.stated_fish < total.estimate - 0.5:
        yield "partly_stated", {"fish": _number(total.stated_fish, language)}
    elif total.stated_fish or (total.completeness == "stated" and not total.estimate):
        yield "stated", {}
    if total.unsexed_left_out >= 0.5:
        yield "unsexed_left_out", {"fish": _number(total.unsexed_left_out, language)}


def _on_bias(total: Total, language: Language) -> Iterator[tuple[str, dict[str, str]]]:
    if total.baseless:
        yield "baseless", {}
    elif total.is_biased:
        better = _number(total.better, language)
        key = "too_high" if total.estimate > total.better else "too_low"
        if total.better:
            pct = _number(100 * abs(total.estimate / total.better - 1), language)
            # A table's footnotes give several sizes of bias, so each names its own total.
            subject, number = _subject(total, language), _number(total.estimate, language)
            yield key, {"subject": subject, "number": number, "pct": pct, "better": better}
        else:
            yield "none_left", {}
    elif total.verdict and total.verdict.reason == "no_lengths":
        yield "no_lengths", {}
    elif total.verdict and total.verdict.state == "cannot_judge":
        yield "cannot_judge", {"reason": _say(WHY_NOT_JUDGED[total.verdict.reason], language)}


def _on_warnings(total: Total) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield one point for the warnings that no other mark of the total already stands for."""
    codes = [code for code in total.warnings if code not in _MARKED_OTHERWISE]
    if total.verdict:
        codes = [code for code in codes if not stored_wording(code).left_to_verdict]
    if not total.is_over:
        codes = [code for code in codes if code not in _USUAL_IN_MID_RUN]
    labels = {stored_wording(code).label or "has a warning" for code in codes}
    if len(labels) > 1:  # those of different strata may contradict each other
        yield "several_warnings", {}
    elif labels:
        title = title_of_kind(codes[0])
        clause = f": {title[0].lower()}{title[1:]}" if title else ", which the report explains"
        yield "warned", {"label": labels.pop(), "title": clause}


def _say(phrase: Phrase, language: Language) -> str:
    return phrase.french if language == "fr" else phrase.english


def _number(value: float, language: Language) -> str:
    number = format_number(value)
    return number.replace(",", "\u00a0") if language == "fr" else number


def _listed(items: Iterable[str], language: Language) -> str:
    *others, last = items
    return f"{', '.join(others)} {'et' if language == 'fr' else 'and'} {last}" if others else last
