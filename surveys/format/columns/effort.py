"""Where the crews work, and when they did."""

from dataclasses import replace

from surveys.format.columns.common import CREW, DATE, NOTES, REACH, SET
from surveys.format.columns.definition import NOTES_LENGTH, Column, RecordFile

METHODS = ("mark_recapture", "census", "walks", "passage")
ACTIVITIES = ("tagging", "recovery", "resurvey", "walk", "passage", "removal", "index")

REACHES = RecordFile(
    "reaches",
    title="Reaches",
    about="List them in order along the stream",
    unique=("reach",),
    columns=(
        REACH,
        Column("stream", required=True, spellings="river, waterbody, stream name"),
        Column("area", required=True),
        Column("section"),
        Column(
            "method",
            choices=METHODS,
            default="mark_recapture",
            about="one for each area",
            choice_spellings={"mark_recapture": "mr, petersen", "census": "count, complete count"},
        ),
        Column("description", max_length=NOTES_LENGTH),
    ),
)
VISITS = RecordFile(
    "visits",
    title="Effort and conditions",
    about="Each sheet's effort and conditions, even when it found nothing",
    columns=(
        DATE,
        REACH,
        Column(
            "activity",
            required=True,
            choices=ACTIVITIES,
            choice_spellings={
                "tagging": "tag application, marking",
                "recovery": "dead pitch, carcass survey",
                "resurvey": "re pitch",
            },
            sheet_place=10,
        ),
        Column("sets", "integer", sheet_place=35),
        Column("people", "number", spellings="crew size, persons", sheet_place=33),
        CREW,
        Column("start", "time", about="like 08:30", spellings="start time", dispensable=True, sheet_place=20),
        Column("end", "time", spellings="end time, finish", dispensable=True, sheet_place=30),
        Column(
            "water_temperature_c",
            "number",
            minimum=-5,
            maximum=40,
            label="water temperature (°C)",
            spellings="water temperature, water temp, water temp c, water temp deg c",
            dispensable=True,
            sheet_place=40,
        ),
        Column(
            "water_level_m",
            "number",
            minimum=-1000,
            label="water level (m)",
            spellings="water level, gauge, staff gauge",
            sheet_place=50,
        ),
        Column("clarity", about="of the water", spellings="water clarity", dispensable=True, sheet_place=60),
        NOTES,
    ),
)
SETS = RecordFile(
    "sets",
    title="Tagging sets",
    about="Each set of the net, even an empty one",
    columns=(DATE, REACH, replace(SET, required=True), CREW, NOTES),
)
