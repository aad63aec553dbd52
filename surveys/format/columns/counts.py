"""Fish that the crews count without handling them: on walks, and in passing."""

from dataclasses import replace

from surveys.format.columns.common import ADIPOSE_FIN, COUNT, CREW, DATE, NOTES, REACH, SEX
from surveys.format.columns.definition import Column, RecordFile

SURVEY_MEANS = ("ground", "boat", "snorkel", "aerial")
MINUTES_A_DAY = 1440

_START = Column("start", "time", about="like 08:30", spellings="start time, time, hour")
_MINUTES = Column(
    "minutes", "number", minimum=0.1, maximum=MINUTES_A_DAY, spellings="duration, mins, minutes counted"
)

WALKS = RecordFile(
    "walks",
    title="Walks",
    about='A blank is "not counted"',
    columns=(
        DATE.also_spelt("walk date"),
        REACH,
        Column(
            "live",
            "integer",
            spellings="lives, live count, live fish, alive, no live, number live, total live, live total, "
            "live adults, count",
        ),
        Column(
            "holding",
            "integer",
            about="those of `live` that are not yet spawning",
            spellings="holders, live holding, holding fish, adults holding, live adults holding",
        ),
        Column(
            "live_jacks",
            "integer",
            about="not in `live`",
            spellings="jacks, jack, live jack, jacks live, jack count",
        ),
        Column(
            "dead",
            "integer",
            label="new dead",
            about="new since the last walk",
            spellings="deads, dead count, dead fish, carcasses, carcass, carcass count, no dead, "
            "number dead, total dead, new dead, new carcasses",
        ),
        Column(
            "new_redds",
            "integer",
            spellings="redds, redd count, no redds, no of redds, number of redds, redds new, new redd count",
        ),
        Column(
            "observer_efficiency",
            "number",
            maximum=1,
            label="observer efficiency (0 to 1)",
            about="0 to 1; overrides the plan's",
            spellings="oe, efficiency, obs eff, observer eff",
        ),
        Column(
            "share_surveyed",
            "number",
            maximum=1,
            label="share surveyed (0 to 1)",
            about="0 to 1",
            spellings="coverage, percent surveyed, surveyed, proportion surveyed",
        ),
        Column("visibility", spellings="vis, clarity, water clarity"),
        Column(
            "how",
            choices=SURVEY_MEANS,
            spellings="method, survey method, survey type",
            choice_spellings={
                "ground": "walk, foot, bank walk, stream walk, wade",
                "boat": "float, raft, kayak, canoe, drift",
                "snorkel": "swim, dive",
                "aerial": "air, helicopter, heli, fixed wing, plane, flight, drone",
            },
            dispensable=True,
        ),
        Column(
            "aircraft",
            choices=("helicopter", "fixed_wing", "drone"),
            about="of an aerial count",
            spellings="aircraft type",
            choice_spellings={"helicopter": "heli, chopper", "fixed_wing": "plane, airplane", "drone": "uav"},
            dispensable=True,
        ),
        CREW,
        NOTES,
    ),
)
PASSAGE = RecordFile(
    "passage",
    title="Passage counts",
    columns=(
        DATE,
        REACH,
        _START,
        replace(_MINUTES, about="blank is the whole day"),
        Column(
            "upstream",
            "integer",
            required=True,
            spellings="up, count, total, fish, n, number, daily, daily count, daily total, passage, "
            "daily passage, passed, fish count, upstream count, up count, fish up, net upstream, net, "
            "escapement, daily escapement, weir count, fence count, total count",
        ),
        Column(
            "downstream",
            "integer",
            spellings="down, downstream count, down count, fish down, fallback, fallbacks",
        ),
        replace(SEX, required=False),
        # A fence log's "Clipped" is mostly a number of fish, so only headings that name the fin are taken.
        replace(
            ADIPOSE_FIN, spellings="adipose fin, adipose status, fin clip, clip status", dispensable=True
        ),
        Column("usable", "yes_no", default="yes", dispensable=True),
        CREW,
        NOTES,
    ),
)
INDEX_COUNTS = RecordFile(
    "index_counts",
    title="Index counts",
    columns=(
        DATE,
        REACH,
        Column("species", required=True),
        replace(_START, required=True),
        replace(_MINUTES, required=True),
        replace(COUNT, required=True, default=None),
    ),
)
