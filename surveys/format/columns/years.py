"""What is known of other years."""

from surveys.format.columns.definition import FIRST_YEAR, LAST_YEAR, Column, RecordFile

HISTORY = RecordFile(
    "history",
    title="Earlier years",
    columns=(
        Column(
            "year",
            "integer",
            required=True,
            minimum=FIRST_YEAR,
            maximum=LAST_YEAR,
            spellings="return year, run year, analysis yr, spawn year, yr",
        ),
        Column(
            "area",
            about="blank is the whole system",
            spellings="stream, river, population, waterbody, stream name, system",
        ),
        Column("males", "number", about="without jacks", spellings="male, adult males, natural adult males"),
        Column("females", "number", spellings="female, adult females, natural adult females"),
        Column("jacks", "number", spellings="jack, natural jack spawners"),
        Column(
            "total",
            "number",
            spellings="escapement, total escapement, spawners, total spawners, natural spawners total, "
            "estimate, esc",
        ),
        Column("lower", "number", label="lower limit", spellings="lower limit, lcl"),
        Column("upper", "number", label="upper limit", spellings="upper limit, ucl"),
        Column(
            "spawning_success_pct",
            "number",
            maximum=100,
            label="spawning success (%)",
            spellings="spawning success percent",
        ),
        Column("effective_females", "number"),
    ),
)
