"""What is known of other years. These rows belong to the season's populations."""

from surveys.format.columns.definition import (
    FIRST_YEAR,
    LARGEST_COUNT,
    LAST_YEAR,
    NOTES_LENGTH,
    Column,
    RecordFile,
)

_YEAR = Column(
    "year",
    "integer",
    required=True,
    minimum=FIRST_YEAR,
    maximum=LAST_YEAR,
    spellings="return year, run year, analysis yr, analysis year, spawn year, yr",
)
_AREA = Column(
    "area",
    max_length=NOTES_LENGTH,
    about="blank is the whole system",
    spellings="stream, river, population, waterbody, stream name, system",
)
_CATCH = Column("catch", "number", about="in fisheries outside the river")

HISTORY = RecordFile(
    "history",
    title="Earlier years",
    columns=(
        _YEAR,
        _AREA,
        Column("males", "number", about="without jacks", spellings="male, adult males, natural adult males"),
        Column("females", "number", spellings="female, adult females, natural adult females"),
        Column("adults", "number", spellings="natural adult spawners"),
        Column("jacks", "number", spellings="jack, natural jack spawners"),
        Column(
            "total",
            "number",
            about="natural spawners",
            spellings="escapement, total escapement, spawners, total spawners, natural spawners total, "
            "total natural spawners, natural spawners, estimate, esc",
        ),
        Column("lower", "number", label="lower limit", spellings="lower limit, lcl"),
        Column("upper", "number", label="upper limit", spellings="upper limit, ucl"),
        Column("is_minimum", "yes_no", label="total is a minimum"),
        Column(
            "spawning_success_pct",
            "number",
            maximum=100,
            label="spawning success (%)",
            spellings="spawning success percent, weighted pct spawn, weighted percent spawn",
        ),
        Column("effective_females", "number"),
        Column("broodstock", "number", spellings="total broodstock removals"),
        Column("other_removals", "number"),
        Column(
            "unspecified_return", "number", about="a return that is not divided into spawners and removals"
        ),
        _CATCH,
        Column(
            "presence",
            choices=("present", "none_observed", "not_inspected", "unknown"),
            dispensable=True,
            spellings="adult presence, sen presence adult",
            choice_spellings={
                "present": "ap, adults present",
                "none_observed": "n/o, none seen",
                "not_inspected": "n/i, not surveyed, not counted",
                "unknown": "unk",
            },
        ),
        Column("nuseds_type", "integer", choices=(1, 2, 3, 4, 5, 6), label="NuSEDS type"),
        Column("method", spellings="estimate method"),
        Column("arrival", about="a date, or words such as “early September”"),
        Column("peak_spawning", label="peak of spawning"),
        Column("source", max_length=NOTES_LENGTH),
    ),
)
HISTORY_AGES = RecordFile(
    "history_ages",
    title="Earlier years by age",
    columns=(
        _YEAR,
        _AREA,
        Column(
            "age", required=True, about="such as 4.2, or a total age such as 4", spellings="gilbert rich age"
        ),
        Column("spawners", "number", required=True),
        Column("removals", "number"),
        _CATCH,
    ),
)
HISTORY_DAILY = RecordFile(
    "history_daily",
    title="Earlier years by day",
    columns=(
        Column("date", "date", required=True),
        _AREA,
        Column("count", "number", required=True, minimum=-LARGEST_COUNT, about="the day's net passage"),
    ),
)
YEARS_FILES = (HISTORY, HISTORY_AGES, HISTORY_DAILY)
