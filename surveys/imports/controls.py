"""The controls with which an analyst says how a file is to be read."""

from collections.abc import Iterator

from surveys.format.columns import RECORD_FILES, REMOVALS, Column, RecordFile
from surveys.format.reading.applying import Reading
from surveys.format.reading.applying.values import ColumnValues
from surveys.format.reading.known import Known
from surveys.format.reading.recipe import (
    ABOVE,
    ASK,
    BLANK,
    COUNTS,
    LEAVE_OUT,
    ONE_FISH,
    OTHERS,
    QUESTIONS,
    RUN_YEAR,
    Filter,
)
from surveys.format.reading.texts import Texts
from surveys.format.reading.uses import HELPERS, PURPOSE, count_use, possible_meanings, uses_of
from surveys.imports.page import CHOOSE, Control, FilterControl, Group, Options
from surveys.imports.summary import counted
from surveys.imports.upload_reading import LAB, ReadUpload

# A kind of record, and after a colon what one row is, where that is a single fish or redd.
KINDS = {
    "recoveries:fish": "One dead fish",
    "recoveries": "A tally of dead fish",
    "tagging:fish": "One live fish, handled or tagged",
    "tagging": "A tally of live fish, handled or tagged",
    "passage:fish": "One fish passing a fence, sonar or camera",
    "passage": "A day's or an hour's count at a fence, tower or sonar",
    "walks": "A walk or flight, with its live, dead and redds",
    "walks:redd": "One new redd",
}
KINDS |= {file.name: file.title for file in RECORD_FILES if file.name not in KINDS}
# The usual meanings of a value come first, in plainer words.
_MEANINGS = {
    "direction=up": "Went upstream",
    "direction=down": "Went downstream",
    "direction=none": "No fish: a count of zero",
    "usable=no": "Not counted, or filled in by estimate",
    "sex=jack": "Jacks",
}
# Errors that belong to a row as a whole, and to none of its values.
_ROW_FAULTS = {
    "duplicate",
    "ragged_row",
    "labelled_tally",
    "tag_without_mark",
    "left_without_tag",
    "short_code",
}
_ROW_FAULTS |= {"more_tags_than_carcasses", "decoded_without_code", "code_without_decode", "blank_value"}
_MOST_VALUES, _MOST_BOXES = 60, 400


def sheet_control(read: ReadUpload) -> Control | None:
    options = [(sheet.name, f"{sheet.name} ({counted(len(sheet.rows), 'row')})") for sheet in read.sheets]
    return Control("sheet", "Sheet", read.sheet.name, options) if len(options) > 1 else None


def kind_control(read: ReadUpload) -> Control:
    kinds = KINDS | {LAB: f"A row of {read.lab.title}"} if read.lab else KINDS
    kind = f"{read.decisions.kind}:{read.decisions.choices.row_is}".removesuffix(":")
    if read.is_kind_settled:
        return Control("kind", "Each row is", kind, list(kinds.items()))
    likely_first = sorted(
        kinds.items(), key=lambda option: option[0].partition(":")[0] != read.decisions.kind
    )
    new_columns = ", ".join(read.source.new_columns) if read.source else ""
    detail = f"New since the last upload: {new_columns}" if new_columns else "We ask once for these headings"
    return Control("kind", "What is each row?", "", [CHOOSE, *likely_first], detail, needed=True)


def column_controls(read: ReadUpload) -> Iterator[Control]:
    if read.decisions.kind == LAB or not read.readings:
        return
    reading = read.readings[0]
    options = [("", "Not used"), *((use, column.title) for use, column in uses_of(reading.file).items())]
    _, columns = read.sheet.rows_under(reading.recipe.rows_above)
    for title, cells in zip(read.headings, columns, strict=False):
        examples = ", ".join(text[:24] for text in cells.given[:3])
        is_open = title in reading.unused_sums and title not in read.decisions.choices.columns
        if title in reading.unused_sums:
            examples = f"Adds up to {reading.unused_sums[title]:,.0f}"
        yield Control(f"column:{title}", title, reading.recipe.columns[title], options, examples, is_open)


def question_controls(read: ReadUpload) -> Iterator[Control]:
    """Yield the controls for what the file lacks or leaves open."""
    for reading in read.readings[:3]:
        yield from _lacking_columns(read, reading)
    decided, errors = read.decisions.choices, read.findings("error")
    asked = {error.code for error in errors} | {
        "faulty_rows" for error in errors if error.code in _ROW_FAULTS
    }
    in_question = [error.column for error in errors if error.code == "count_column"]
    if in_question or decided.count_column:
        titles = in_question or read.headings
        options = [
            CHOOSE,
            (ONE_FISH, "One fish"),
            *((title, f"As many fish as “{title}” says") for title in titles),
        ]
        yield Control(
            "count_column", "Each row counts", decided.count_column, options, needed=bool(in_question)
        )
    for name, question in QUESTIONS.items():
        assumed = [getattr(reading.recipe, name) for reading in read.readings if name in reading.assumed]
        if (answer := getattr(decided, name) or next(iter(assumed), "")) or name in asked:
            yield Control(
                name, question.label, answer, [CHOOSE, *question.answers.items()], needed=not answer
            )


def _lacking_columns(read: ReadUpload, reading: Reading) -> Iterator[Control]:
    """Yield, for a value that no column gives, the choice of a column or of one value for every row."""
    recipe, uses = reading.recipe, uses_of(reading.file)
    lacking = {error.column for error in reading.errors if error.code == "missing_column"}
    wanted = _uses_that_would_mend(reading)
    unused = [(title, title) for title, use in recipe.columns.items() if not use]
    if "date" in reading.by_use and "" in reading.by_use["date"].problems:
        recipe.constants.setdefault("date", "")
    if reading.file is REMOVALS and "counted" not in recipe.columns.values():
        # The answer decides whether the fish come off the spawners, so the default is shown.
        recipe.constants.setdefault("counted", "no")
    for use, column in uses.items():
        if use in lacking | wanted and unused:
            yield Control(
                f"which:{use}",
                f"Which column has the {column.title.lower()}?",
                "",
                [CHOOSE, *unused],
                column.about,
                needed=True,
            )
        if (use in lacking and column.kind != "integer") or use in recipe.constants:
            options, value = _values_of(column, read.known), recipe.constants.get(use, "")
            example = f", such as {read.known.info.year}-10-01" if column.kind == "date" else ""
            detail = f"For every row that has none{example}" + (
                f": {column.about}" if column.choices and column.about else ""
            )
            yield Control(
                f"constant:{use}", column.title, value, options and [CHOOSE, *options], detail, not value
            )


def _uses_that_would_mend(reading: Reading) -> set[str]:
    """Return the use that no column has and none requires, but whose lack explains an error."""
    codes = {error.code for error in reading.errors}
    if "nothing_recorded" in codes:
        return {count_use(reading.file)}
    if "repeated_year" in codes:
        return {"area"}
    return set()


def divisions(read: ReadUpload) -> Iterator[Group]:
    """Yield the fish by the values of each column that has meanings, with what each value is taken for."""
    if read.decisions.kind == LAB or not read.readings:
        return
    file = read.readings[0].file
    options = _meaning_options(file)
    fish: dict[str, dict[str, float]] = {}
    meanings: dict[tuple[str, str], str] = {}
    for reading in read.readings:
        for title, totals in reading.fish_by_value.items():
            for text, total in totals.items():
                fish.setdefault(title, {})[text] = fish.get(title, {}).get(text, 0) + total
                meanings[title, text] = reading.recipe.meanings[title].get(text, ASK)
    for title in sorted(fish, key=lambda title: (len(fish[title]) == 1, len(fish[title]))):
        controls, use = [], read.readings[0].recipe.columns.get(title)
        for text, total in fish[title].items():
            meaning = meanings[title, text]
            if meaning in dict(options) and (meaning != COUNTS or use in ("", "notes")):
                controls.append(Control(f"meaning:{title}:{text}", text, meaning, options, f"{total:,.0f}"))
            elif use in ("", "notes"):
                controls.append(
                    Control(f"meaning:{title}:{text}", text, "", [CHOOSE, *options], f"{total:,.0f}", True)
                )
        is_new = title not in read.decisions.choices.meanings and len(controls) > 1
        if controls:
            # Many values without a letter are measurements, which seldom say which fish count.
            is_folded = len(controls) == 1 or (
                len(controls) > 4 and not any(map(str.isalpha, "".join(fish[title])))
            )
            is_folded &= all(control.value == COUNTS for control in controls)
            yield Group(
                title, controls, is_new and use in ("", "notes") and not is_folded, is_folded=is_folded
            )


def _meaning_options(file: RecordFile) -> Options:
    possible = possible_meanings(file)
    usual = {meaning: words for meaning, words in _MEANINGS.items() if meaning in possible}
    usual |= {meaning: words for meaning, words in possible.items() if meaning.startswith(PURPOSE)}
    return [(COUNTS, "Count"), (LEAVE_OUT, "Leave out"), *(usual | possible | usual).items()]


def value_groups(read: ReadUpload) -> Iterator[Group]:
    """Yield, for each used column, its coded values and those that cannot be read."""
    merged: dict[str, tuple[Reading, list[ColumnValues]]] = {}
    for reading in read.readings:
        for use, values in reading.by_use.items():
            if use in reading.recipe.columns.values() or values.problems:
                merged.setdefault(use, (reading, []))[1].append(values)
    for use, (reading, found) in merged.items():
        if use not in HELPERS and (group := _value_group(read, reading, use, found)).controls:
            yield group


def _value_group(read: ReadUpload, reading: Reading, use: str, found: list[ColumnValues]) -> Group:
    column, decided = uses_of(reading.file)[use], read.decisions.choices.values.get(use, {})
    values = {text: value for each in found for text, value in each.values.items()}
    problems = {text for each in found for text in each.problems}
    listed = _values_of(column, read.known)
    blank = [] if column.required else [(BLANK, "One fish" if use == "count" else "Not recorded")]
    answers = [*(listed or ()), *blank, (LEAVE_OUT, "Leave these rows out")]
    controls = []
    if len(problems) > 1 or decided.get(OTHERS):
        label = "All the other places" if use == "reach" else "All the values that are not understood"
        controls.append(Control(f"others:{use}", label, decided.get(OTHERS, ""), [CHOOSE, *answers]))
    shown = {*problems, *decided, *(filter(None, values) if listed else ())} - {OTHERS}
    texts = sorted(shown, key=lambda text: (text not in problems, text))
    for text in texts[:_MOST_VALUES]:
        rows = counted(sum(each.cells.counts[text] for each in found), "row")
        as_read = (
            "Choose…"
            if text in problems
            else f"As read: {values.get(text, 'left out')}".replace("None", "blank")
        )
        options = [("", as_read), *answers, *([] if text else [(ABOVE, "As in the row above")])]
        controls.append(
            _value_control(f"value:{use}:{text}", text, decided.get(text, ""), options, rows, listed)
        )
    title = next((title for title, its_use in reading.recipe.columns.items() if its_use == use), column.title)
    return Group(f"{column.title}, from “{title}”", controls, bool(problems), len(texts[_MOST_VALUES:]))


def _value_control(
    name: str, text: str, answer: str, options: Options, rows: str, listed: Options | None
) -> Control:
    """A value with no list of choices can be corrected by typing."""
    is_typed, needed = answer not in dict(options), options[0] == CHOOSE
    correction = answer * is_typed if text and not listed else None
    return Control(name, text, "" if is_typed else answer, options, rows, needed, correction)


def _values_of(column: Column, known: Known) -> Options | None:
    own = {"reach": known.reaches or (), "tagged_in": known.areas, "stock": [known.info.stock]}
    names = map(str, own.get(column.name, column.choices))
    return [(name, name.replace("_", " ")) for name in names if name] or None


def filter_controls(read: ReadUpload) -> Iterator[FilterControl]:
    for reading in read.readings[:1]:
        for title, rule in reading.recipe.filters.items():
            if title in reading.columns and not (read.decisions.every_year and title == RUN_YEAR):
                yield _filter_control(title, rule, reading.columns[title])


def _filter_control(title: str, rule: Filter, cells: Texts) -> FilterControl:
    ticked = set(map(str.casefold, rule.values))
    listed = sorted(cells.distinct) if len(cells.distinct) <= _MOST_BOXES else []
    boxes = [(text, cells.counts[text], text.casefold() in ticked) for text in listed]
    return FilterControl(title, rule, boxes)
