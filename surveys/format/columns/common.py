"""Columns that several files have. A file varies one with `dataclasses.replace`."""

from surveys.format.columns.definition import NOTES_LENGTH, Column

SEXES = ("male", "female", "jack", "unknown")
ADIPOSE = ("present", "clipped", "partial", "questionable")
CLIPPED = ("clipped", "partial")

DATE = Column(
    "date",
    "date",
    required=True,
    spellings="day, survey date, sample date, start date, sample start date, recovery date, tagging date, "
    "date tagged, ymd, release date, date released, tag date, capture date, collection date, date collected, "
    "date sampled, date recovered, count date, date time",
)
REACH = Column(
    "reach",
    required=True,
    spellings="reach no, reach id, reach name, reach number, reach code, location, location name, site, "
    "site name, survey reach, stream reach",
)
CREW = Column(
    "crew", spellings="crew name, observer, observers, sampler, samplers, surveyor, surveyors", shown="always"
)
NOTES = Column(
    "notes",
    max_length=NOTES_LENGTH,
    spellings="note, comment, comments, remarks",
    sheet_place=999,
    shown="always",
)
SET = Column("set", spellings="set no, set number", shown="always")
SEX = Column(
    "sex",
    required=True,
    choices=SEXES,
    spellings="gender, maturity class, sex id, sex code, sex final, final sex, sex mf",
    choice_spellings={
        "male": "m, males, buck, bucks, adult male",
        "female": "f, females, doe, does, hen, hens, adult female",
        "jack": "j, jk, jacks, jimmy, jill, grilse, gril",
        "unknown": "u, unk, unkn, undetermined, unsexed, unknowns, und, not determined",
    },
)
COUNT = Column(
    "count",
    "integer",
    default=1,
    spellings="n, number, carcasses, total, fish, fish count, number of fish, no of fish, no fish, "
    "chop count, total chops, tally, quantity, qty, carcass count, dead count, number of carcasses, "
    "no of carcasses",
    shown="always",
)
ADIPOSE_FIN = Column(
    "adipose",
    choices=ADIPOSE,
    about="blank if nobody looked",
    spellings="adipose fin, adipose status, ad, clip, clipped, ad clip, ad fin clip, adipose clip, fin clip, "
    "external marks, ad clip yn, ad clipped, adipose clipped, adipose fin clip, adipose fin clipped, "
    "ad clip status, clip status, ad fin, afc",
    choice_spellings={
        "present": "unclipped, not clipped, intact, no clip, unmarked, um",
        "clipped": "absent, clip, ad clip, ad clipped, afc, ad",
        "partial": "partial clip, part",
        "questionable": "q, unsure",
    },
)
STANDARD_LENGTH = Column(
    "standard_length_mm", "number", label="standard length (mm)", spellings="standard length, std length, sl"
)
SAMPLE = Column(
    "sample",
    spellings="sample no, sample number, sample id, scale no, scale number, scale sample, scale id, "
    "scale sample no",
)
HEAD = Column(
    "head",
    label="head label",
    spellings="head no, head number, head nu, head tag, head label, label no, label id, head tag no, "
    "head tag number, head id, snout id",
)
