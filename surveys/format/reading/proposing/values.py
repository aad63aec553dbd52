"""Propose what single values mean: words in place of labels, yes and no, and fish that do not count."""

import re
from collections.abc import Callable, Set
from dataclasses import replace

from surveys.format.columns import (
    FISH_LABELS,
    ORIGIN_RESULTS,
    PASSAGE,
    RECOVERIES,
    TAG_COLUMNS,
    TAGGING,
)
from surveys.format.reading.applying.meanings import sex_of
from surveys.format.reading.labels import answer_in_place_of_label
from surveys.format.reading.numerals import number_or_none
from surveys.format.reading.proposing.draft import Draft
from surveys.format.reading.proposing.headings import listed_use
from surveys.format.reading.proposing.signs import (
    ASKING_WORDS,
    NOT_A_FISH_TAG,
    RECAPTURE_WORDS,
    SIGNS,
    TAG_WORDS,
    clip_answers,
    has_digit,
    is_yes_or_no,
    lacks_marks,
)
from surveys.format.reading.recipe import ASK, BLANK, COUNTS, LEAVE_OUT
from surveys.format.reading.spellings import (
    NOT_OBSERVED,
    TICKS,
    VALUES,
    YES_OR_NO,
    is_error_cell,
    plain,
    squeezed,
    word_set,
)
from surveys.format.reading.table import Heading
from surveys.format.reading.texts import Texts, is_given
from surveys.format.reading.uses import FISH_FILES, TALLIES

FEW_VALUES = 12
_PEOPLE = word_set("sampler samplers recorder tagger by name staff technician reader")
_DEAD = ("carcass", "dead", "spawning ground")
_NOT_DEAD = ("live", "alive", "brood", "harvest", "commercial", "sport", "subsistence", "egg take", "surplus")
_CATCHING = ("seine", "beach seine", "gillnet", "angling", "fishwheel", "tagging")
# What yes and no say of a fish under a tag, by kind of record.
_TAG_ANSWERS = {"recoveries": {"yes": "mark=tag"}, "tagging": {"yes": "fate=tagged", "no": "fate=released"}}
# By use: the words that only say where, how or on what fish its thing was seen.
_DESCRIBING = {
    "adipose": word_set("hatchery intact"),
    "spawned": word_set("female completely"),
    "otolith_taken": word_set("sample removed pulled"),
    "dna_taken": word_set("sample genetic fin clip punch"),
}
_OF_A_PUNCH = word_set(
    "operculum opercular opercle operc op gill cover plate caudal tail fin left right upper lower "
    "hole secondary mark"
)
_BOTH_ANSWERS = re.compile(r"yes\W*no\W*$", re.IGNORECASE)  # as in “Spawned (yes/no)”

Meanings = dict[str, str]  # by text


def propose_meanings(draft: Draft) -> dict[Heading, Texts]:
    """Return the cells of the columns that may stay unused, from before any meaning leaves rows out."""
    for heading in draft.used:
        if draft.uses[heading.use].choices:
            _propose_yes_and_no(draft, heading)
        _add(draft, heading, _words_among_labels(draft, heading) | _words_among_results(draft, heading))
    # At a fence, the notes are where a day is said to have been estimated.
    unused = {
        h: h.cells
        for h in draft.used_as("", "notes" if draft.file is PASSAGE else "")
        if any(h.cells.distinct)
    }
    for heading in draft.unused:
        is_new = heading.text not in draft.decided.meanings and not draft.is_chosen(heading)
        if is_new and 0 < len(heading.cells.given) <= 30:
            _add(draft, heading, next(filter(None, (guess(draft, heading) for guess in _GUESSES)), {}))
    return unused


def _add(draft: Draft, heading: Heading, meanings: Meanings) -> None:
    known = draft.recipe.meanings.get(heading.text, {})
    if new := {text: meaning for text, meaning in meanings.items() if text not in known}:
        draft.recipe.meanings[heading.text] = known | new
    for meaning in sorted(set(new.values()) - {ASK, COUNTS, LEAVE_OUT}):
        text = next(text for text in new if new[text] == meaning)
        draft.note(f"“{text}” was read as {meaning.replace('=', ': ')}", heading)


def list_every_value(draft: Draft, unused: dict[Heading, Texts]) -> None:
    """Give a meaning to each value of every unused column that has only a few, whatever its words are."""
    for heading, cells in unused.items():
        known = draft.recipe.meanings.pop(heading.text, {})
        all_count = set(known.values()) <= {COUNTS}
        if heading.use not in ("", "notes") or (all_count and len(cells.distinct) > FEW_VALUES):
            continue
        # A day's temperature is a new value every day, and says nothing of which fish count.
        is_measurement = (
            all_count and 2 * len(cells.distinct) > len(cells) and all(map(has_digit, cells.given))
        )
        is_confirmed = draft.decided.is_confirmed and heading.text in draft.decided.meanings
        usual = ASK if is_confirmed and not is_measurement else COUNTS
        # A recipe confirmed for another species has not met this one's name, which needs no question.
        species = squeezed(draft.known.info.species)
        own_species = [text for text in cells.distinct if text and squeezed(text) == species]
        proposed = dict.fromkeys(cells.distinct, usual) | dict.fromkeys(own_species, COUNTS)
        draft.recipe.meanings[heading.text] = proposed | known


def _is_known_in_full(heading: Heading, subject: Set[str]) -> bool:
    """Return whether the heading has no word but its subject's and those of a plain question.

    Any other word could turn the question round, as “not”, “failed” and “without” do.
    """
    known = {*subject, *ASKING_WORDS}
    words = replace(heading, text=_BOTH_ANSWERS.sub("", heading.text)).words
    return all(word in known or word.removesuffix("d") in known for word in words)


def _propose_yes_and_no(draft: Draft, heading: Heading) -> None:
    """Say what yes and no stand for in a used column, or ask."""
    column, use = draft.uses[heading.use], heading.use
    answers = [
        text
        for text in heading.cells.given[:50]
        if squeezed(text) in YES_OR_NO and not _is_own_word(draft, heading, text)
    ]
    subject = set(plain(f"{use} {column.spellings}").split()) | _DESCRIBING.get(use, set())
    if use == "adipose" and "clip" not in heading.key:  # a fin that is missing was clipped
        subject |= {"missing", "absent"}
    subject = subject.union(*(sign.words for sign in SIGNS if sign.use == use))
    spelt = VALUES.get(column.name, {})
    is_known = (
        listed_use(heading.text, draft.file) or "." in use or spelt.get(heading.key, "") == spelt.get("yes")
    )
    is_trusted = draft.is_chosen(heading) and not draft.is_reviewed
    for text in answers:
        if not (is_known or is_trusted or _is_known_in_full(heading, subject)):
            draft.set_value(use, text, ASK)
        elif use == "adipose" and squeezed(text) in clip_answers(heading):
            draft.set_value(use, text, clip_answers(heading)[squeezed(text)])
    if use == "adipose" and "clip" in heading.key and clip_answers(heading)["y"] == "clipped":
        _ask_what_is_present(draft, heading)


def _ask_what_is_present(draft: Draft, heading: Heading) -> None:
    """It could be the fin or the clip, unless "clipped" is the other answer."""
    keys = {squeezed(text): text for text in heading.cells.given[:50]}
    if "clipped" not in keys:
        for key in keys.keys() & {"present", "absent"}:
            draft.set_value("adipose", keys[key], ASK)


def _is_own_word(draft: Draft, heading: Heading, text: str) -> bool:
    """Return whether a text such as 0 or “none” is one of the column's choices, and no answer."""
    if text.isdigit() and not set(heading.cells.given) <= {"0", "1"}:
        return True
    return heading.use in ("eyes", "sex") or text.casefold() in ("none", "taken", "collected", "not taken")


def _words_among_labels(draft: Draft, heading: Heading) -> Meanings:
    """“N” under a tag, head or sample is no label, and nor is “Y”."""
    use, cells = heading.use, heading.cells
    if draft.file not in FISH_FILES or use not in (*FISH_LABELS, "tag_applied", "tag_found"):
        return {}
    answers = {text: answer_in_place_of_label(text) for text in cells.distinct if _may_be_a_word(text)}
    others = [text for text, answer in answers.items() if not answer]
    meanings = _unknown_words_among_tags(draft, heading, others)
    is_of_tag = use == "tag" or (use in TAG_COLUMNS and draft.file is RECOVERIES)
    said = _TAG_ANSWERS[draft.file.name] if is_of_tag else {}
    for text in answers.keys() - others - set(draft.known.tags if use == "tag" else ()):
        # A lone 0 or N may be one fish's label.
        is_lone = len(text) == cells.counts[text] == 1 and text not in TICKS
        if not is_lone or (text != "0" and not any(map(is_given, others))):
            meanings[text] = said.get(answers[text], BLANK)
    return dict(sorted(meanings.items()))


def _may_be_a_word(text: str) -> bool:
    return text == "0" or not (text == "" or text[-1].isdigit() or has_digit(text))


def _unknown_words_among_tags(draft: Draft, heading: Heading, words: list[str]) -> Meanings:
    """“NT” is no tag's number. It is read as a mark, and so asked about if it is none that we know."""
    cells, meanings = heading.cells, {}
    if draft.file is not RECOVERIES or heading.use not in TAG_COLUMNS:
        return {}
    # Our sheets tell crews to write ? for a tag that they cannot read, unless it is the file's blank.
    if "?" in words and ("" in cells.counts or 2 * cells.counts["?"] <= len(draft)):
        meanings["?"] = "mark=tag"
    words = [word for word in words if is_given(word) and not is_error_cell(word)]
    is_settled = any(h.is_ours for h in draft.used_as("mark")) or (
        draft.is_chosen(heading) and not draft.is_reviewed
    )
    repeats = any(cells.counts[word] > 1 or squeezed(word) in NOT_OBSERVED for word in words)
    if repeats and len(words) <= 6 and not is_settled and all(map(has_digit, draft.known.tags)):
        meanings |= {word: f"mark={word}" for word in words}
    return meanings


def _words_among_results(draft: Draft, heading: Heading) -> Meanings:
    """“No mark” under a hatch code is no group, and must not make a hatchery fish."""
    meanings, result = {}, heading.use.replace("group", "result")
    if heading.use == result or result not in draft.uses:
        return {}
    if heading.is_ours and any(stated.is_ours for stated in draft.used_as(result)):
        return {}  # our own file says both
    for text in heading.cells.given:
        meant = "" if text[0] == "'" else VALUES["result"].get(squeezed(text), "")
        if meant in ORIGIN_RESULTS and (meant != "hatchery" or squeezed(text) in ("y", "yes")):
            meanings[text] = f"{result}={meant}"
    return meanings


def _all(heading: Heading, meaning: str, applies: Callable[[str], object]) -> Meanings:
    """Return the meaning for the values to which it applies, and COUNTS for the rest; or nothing."""
    meanings = {text: meaning if applies(text) else COUNTS for text in heading.cells.distinct}
    return meanings if meaning in meanings.values() else {}


def _yes_means(
    heading: Heading, subject: Set[str], meaning: str, describing: Set[str] = frozenset()
) -> Meanings:
    if not (heading.words & subject and all(squeezed(text) in YES_OR_NO for text in heading.cells.given)):
        return {}
    if not _is_known_in_full(heading, {*subject, *describing}):
        return _all(heading, ASK, is_given)
    return _all(heading, meaning, lambda text: YES_OR_NO.get(squeezed(text)) == "yes")


def _tag_answers(draft: Draft, heading: Heading) -> Meanings:
    """A column headed as the tag's number may only say whether there was one."""
    if (
        draft.file not in FISH_FILES
        or listed_use(heading.text, draft.file) != "tag"
        or not is_yes_or_no(heading.cells)
    ):
        return {}
    answers = {text: YES_OR_NO.get(squeezed(text), "") for text in heading.cells.distinct}
    blank = "" if "no" in answers.values() else "no"
    return {
        text: _TAG_ANSWERS[draft.file.name].get(answer or blank, COUNTS) for text, answer in answers.items()
    }


def _other_tag_questions(draft: Draft, heading: Heading) -> Meanings:
    """Left unused, a question such as “Without tag” would leave every carcass unmarked."""
    if not (draft.known.tags and lacks_marks(draft)) or heading.words & {*NOT_A_FISH_TAG, "pit"}:
        return {}
    return _yes_means(heading, {*TAG_WORDS, "tagged"}, "mark=tag")


def _punches_and_recaptures(draft: Draft, heading: Heading) -> Meanings:
    if draft.file is TAGGING:
        return _yes_means(heading, RECAPTURE_WORDS, "fate=recaptured", {"tag"})
    # A punched carcass with no tag has lost it, and is still a marked fish.
    if (
        draft.file is RECOVERIES
        and not draft.heading("mark")
        and not heading.words & {"dna", "tissue", "genetic"}
    ):
        return _yes_means(heading, {"punch", "punched"}, "mark=secondary", _OF_A_PUNCH)
    return {}


def _jacks(draft: Draft, heading: Heading) -> Meanings:
    """Many programs sex a jack as male, and say that it is a jack in another column."""
    sexes, words = draft.cells("sex").respelt(sex_of), set(map(squeezed, heading.cells.given))
    if draft.file not in (*FISH_FILES, PASSAGE) or "jack" in sexes.distinct or draft.used_as(*TALLIES):
        return {}
    if heading.words & {"jack", "jacks"} and words <= YES_OR_NO.keys():
        # Ones and noughts may count jacks, unless each one is of a male.
        is_of_females = (heading.cells.where(number_or_none) & sexes.among(["female"])).any()
        is_count = words <= {"0", "1"} and (draft.used_as("count", "upstream") or is_of_females)
        return {} if is_count else _yes_means(heading, {"jack", "jacks"}, "sex=jack", {"male"})
    for_jack = {"j"} if words == {"a", "j"} else {"jack", "jacks", "jimmy", "grilse"}
    if len(words) > 8 or heading.words & _PEOPLE:
        return {}
    return _all(heading, "sex=jack", lambda text: squeezed(text) in for_jack)


def _juveniles(draft: Draft, heading: Heading) -> Meanings:
    if draft.file not in (*FISH_FILES, PASSAGE) or "adult" not in " ".join(heading.cells.given).casefold():
        return {}
    return _all(
        heading,
        LEAVE_OUT,
        lambda text: text.casefold().removesuffix("s") in ("fry", "parr", "smolt", "juvenile"),
    )


def _says(words: tuple[str, ...], text: str) -> bool:
    return len(text) < 40 and any(f" {word}" in f" {plain(text)}".replace(" liver", "") for word in words)


def _not_carcasses(draft: Draft, heading: Heading) -> Meanings:
    """A database keeps its live fish and its broodstock in the same table as its carcasses."""

    def is_other(text: str) -> bool:
        is_caught = plain(text) in _CATCHING and not draft.known.tags_carcasses
        return is_caught or (_says(_NOT_DEAD, text) and not _says(_DEAD, text))

    letters = set(map(str.casefold, heading.cells.given))
    if draft.file is not RECOVERIES:
        return {}
    if letters == {"l", "d"} and heading.words & {"live", "dead", "status"}:
        return _all(heading, LEAVE_OUT, lambda text: text in ("l", "L"))
    if letters == {"y", "n"} and heading.words <= {"is", "live", "alive"}:
        return _yes_means(heading, {"live", "alive"}, LEAVE_OUT)
    if any(_says((*_DEAD, "recovery"), text) for text in letters):
        return _all(heading, LEAVE_OUT, is_other)
    if draft.is_reviewed:
        return _all(
            heading, LEAVE_OUT, lambda text: text.casefold() in ("live", "alive", "broodstock", "egg take")
        )
    return {}


# For an unused column, the first that finds any meaning is taken.
_GUESSES = (_tag_answers, _punches_and_recaptures, _other_tag_questions, _not_carcasses, _juveniles, _jacks)
