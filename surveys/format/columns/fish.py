"""Fish that the crews handle: at tagging, in the dead pitch and in a resurvey."""

from dataclasses import replace

from surveys.format.columns.common import (
    ADIPOSE_FIN,
    COUNT,
    CREW,
    DATE,
    HEAD,
    NOTES,
    REACH,
    SAMPLE,
    SET,
    SEX,
    STANDARD_LENGTH,
)
from surveys.format.columns.definition import NO_SPELLINGS, NOTES_LENGTH, YES_SPELLINGS, Column, RecordFile

FATES = ("tagged", "recaptured", "killed", "released")
RELEASE_CONDITIONS = ("vigorous", "sluggish", "ventilated")
SCARS = ("net", "lamprey", "hook", "columnaris")
MARKS = ("none", "tag", "secondary", "both")
CARCASS_CONDITIONS = ("fresh", "tainted", "rotten", "skeleton", "non_fresh")
GEARS = ("shore", "deep", "rack", "fence")
FLESH = ("red", "white")
WAND_READINGS = ("positive", "negative")
TAG_COLUMNS = ("tag", "second_tag")
FISH_LABELS = (*TAG_COLUMNS, "sample", "head")  # a row with any of these is one fish
# In the order that the reports prefer them.
LENGTH_NAMES = {
    "poh_length_mm": "POH length",
    "standard_length_mm": "standard length",
    "fork_length_mm": "fork length",
    "mid_eye_length_mm": "mid-eye length",
    "total_length_mm": "total length",
}

_TAG = Column(
    "tag",
    spellings="tag no, tag number, tag num, tag id, disc tag, disk tag, disc tag applied, tag recovered, "
    "applied tag number, individual mark no, spaghetti, spaghetti tag, floy, floy tag, jaw tag, anchor tag, "
    "disc no, disc tag no, disc tag number, tag 1, first tag, primary tag",
    sheet_place=40,
    shown="always",
)
_SECOND_TAG = Column(
    "second_tag", spellings="tag 2, second tag no, second tag number, tag no 2, secondary tag", sheet_place=50
)
_CONDITION = Column(
    "condition", spellings="condit, carcass condition, release condition, freshness", dispensable=True
)
_FORK_LENGTH = Column(
    "fork_length_mm",
    "number",
    label="fork length (mm)",
    spellings="fork length, fork, fl, fork len, nf, nf length, nose fork length, nose to fork length, nfl",
    sheet_place=120,
)
_POH_LENGTH = Column(
    "poh_length_mm",
    "number",
    label="POH length (mm)",
    spellings="poh length, poh, pohl, postorbital hypural length",
)
_OTHER_MEASURES = (
    Column(
        "mid_eye_length_mm",
        "number",
        label="mid-eye length (mm)",
        spellings="mid eye length, mef, metf, mefl, mef length, metf length, length mef, length metf, "
        "mid eye to fork, mid eye fork, mid eye to fork length, mid eye fork length",
        sheet_place=140,
    ),
    Column(
        "total_length_mm", "number", label="total length (mm)", spellings="total length, tl", sheet_place=150
    ),
    Column(
        "weight_g", "number", label="weight (g)", spellings="weight, wt, mass, body weight", sheet_place=160
    ),
)

TAGGING = RecordFile(
    "tagging",
    title="Tagging",
    columns=(
        DATE,
        REACH,
        SET.at(10),
        _TAG.also_spelt("tag applied, applied tag, new tag, tag put on"),
        _SECOND_TAG,
        SEX.at(60),
        COUNT.at(900),
        Column(
            "fate",
            choices=FATES,
            default="tagged",
            choice_spellings={
                "tagged": "t, new, applied, mark, marked",
                "recaptured": "recapture, recap",
                "killed": "k, kept, mort, mortality",
                "released": "untagged",
            },
            sheet_place=170,
            shown="always",
        ),
        replace(_CONDITION, choices=RELEASE_CONDITIONS, sheet_place=180),
        ADIPOSE_FIN.at(190),
        replace(_FORK_LENGTH, shown="by_default"),
        _POH_LENGTH.at(130),
        *_OTHER_MEASURES,
        Column("scars", about=f"any of {', '.join(SCARS)}, separated by `;`", sheet_place=200),
        SAMPLE.at(210),
        HEAD.at(220),
        CREW,
        NOTES,
    ),
)
RECOVERIES = RecordFile(
    "recoveries",
    title="Dead pitch",
    columns=(
        DATE,
        REACH,
        SEX.at(10),
        COUNT.at(30).also_spelt("dead, total carcasses, total dead"),
        Column(
            "mark",
            choices=MARKS,
            default="none",
            spellings="marked, tagged, tagged yn, mark status, mark type",
            choice_spellings={
                "none": f"{NO_SPELLINGS}, unmarked, untagged, no tag, no mark, absent",
                "tag": f"{YES_SPELLINGS}, t, tagged, marked, tag only, present, recap, recapture, recaptured",
                "secondary": "punch, punch only, punched, tag lost, lost tag",
                "both": "b, tag and punch",
            },
            sheet_place=60,
            shown="always",
        ),
        _TAG.also_spelt(
            "tag found, found tag, recovered tag, recapture tag, recaptured tag, recap tag, old tag, tag in"
        ),
        _SECOND_TAG,
        Column("tagged_in", about="the area that a secondary mark stands for", sheet_place=70),
        ADIPOSE_FIN.at(90),
        Column(
            "spawned",
            "integer",
            choices=(0, 50, 100),
            label="spawned (%)",
            spellings="spawn, spawning, spawning status, spawn status, spawn st, percent spawned, "
            "pct spawned, spawned pct, spawning success, spawn condition",
            choice_spellings={
                "100": "s, y, yes, true, spawned, spent, full, fully spawned, spawned out, 1",
                "50": "p, partial, partly, partially, half, partially spawned, partly spawned",
                "0": "n, no, false, unspawned, unspawn, not spawned, green, prespawn",
            },
            sheet_place=20,
            shown="by_default",
        ),
        replace(
            _CONDITION,
            choices=CARCASS_CONDITIONS,
            about="non_fresh is for a program that tells only fresh from the rest",
            choice_spellings={
                "fresh": "f, bright",
                "tainted": "t",
                "rotten": "decayed",
                "skeleton": "skel",
                "non_fresh": "nf, not fresh",
            },
            sheet_place=170,
        ),
        Column("eyes", "integer", choices=(0, 1, 2), dispensable=True, sheet_place=180),
        Column("gear", choices=GEARS, dispensable=True, sheet_place=240),
        _FORK_LENGTH,
        replace(_POH_LENGTH, sheet_place=110, shown="by_default"),
        STANDARD_LENGTH.at(130),
        *_OTHER_MEASURES,
        Column(
            "flesh",
            choices=FLESH,
            spellings="flesh colour, flesh color",
            choice_spellings={"red": "r", "white": "w"},
            dispensable=True,
            sheet_place=190,
        ),
        replace(SAMPLE, sheet_place=200, shown="by_default"),
        HEAD.at(230),
        Column(
            "otolith_taken",
            "yes_no",
            spellings="otoliths taken, otolith collected, otoliths collected",
            dispensable=True,
            sheet_place=210,
        ),
        Column(
            "dna_taken",
            "yes_no",
            label="DNA taken",
            spellings="dna collected, tissue taken",
            dispensable=True,
            sheet_place=220,
        ),
        Column(
            "wand_reading",
            choices=WAND_READINGS,
            spellings="wand, wanded, cwt detected",
            choice_spellings={
                "positive": f"{YES_SPELLINGS}, pos, beep",
                "negative": f"{NO_SPELLINGS}, neg, no beep",
            },
            dispensable=True,
            sheet_place=100,
        ),
        Column(
            "disposition",
            choices=("chopped", "left"),
            default="chopped",
            choice_spellings={
                "chopped": "chop, c, cut, removed",
                "left": "released, returned, not chopped, tagged",
            },
            dispensable=True,
            sheet_place=80,
        ),
        CREW,
        NOTES,
    ),
)
RESURVEYS = RecordFile(
    "resurveys",
    title="Resurveys",
    columns=(
        DATE,
        REACH,
        SEX,
        Column("examined", "integer", required=True, spellings="carcasses examined, number examined"),
        Column("tags_found", "integer", required=True, spellings="missed tags, tags missed"),
        Column(
            "tag_numbers", max_length=NOTES_LENGTH, about="the numbers of the tags found, separated by `;`"
        ),
        CREW,
    ),
)
