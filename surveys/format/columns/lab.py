"""What comes from labs and hatcheries."""

from dataclasses import replace

from surveys.format.columns.common import DATE, HEAD, SAMPLE, STANDARD_LENGTH
from surveys.format.columns.definition import FIRST_YEAR, LAST_YEAR, Column, RecordFile

DECODE_RESULTS = ("decoded", "no_pin", "lost_pin", "no_data")
# A tag that gave no usable code counts as a lost pin. The Pacific Salmon Commission's statuses say why.
UNUSABLE_TAGS = {4: "Unreadable", 7: "Unresolved", 9: "Blank or agency-only wire"}
ORIGIN_METHODS = ("otolith", "parentage")
ORIGIN_RESULTS = ("hatchery", "no_mark", "unreadable")

_SAMPLE = replace(SAMPLE, required=True)
_AGE = Column(
    "age",
    about="Gilbert-Rich, like 4.2",
    spellings="gr age, gilbert rich age, gilbert rich, scale age, scale gilbert age, age gr, final age, "
    "age final, best age, age best, age class, resolved age, total age, gr, scale reading, âge",
)
_CODE = Column(
    "code",
    label="tag code",
    about="six characters or more",
    spellings="cwt code, tag code, cwt tag code, cwt",
)
_BROOD_YEAR = Column("brood_year", "integer", minimum=FIRST_YEAR, maximum=LAST_YEAR, spellings="brood, by")
_STOCK = Column("stock", spellings="stock name")
_ORIGIN_METHOD = Column(
    "method",
    required=True,
    choices=ORIGIN_METHODS,
    choice_spellings={
        "otolith": "otoliths, thermal, thermal mark",
        "parentage": "pbt, dna, genetic, genetics",
    },
)
_GROUP = Column(
    "group", spellings="hatch code, hatchcode, mark id, mark code, thermal mark, pbt group, release group"
)

AGES = RecordFile(
    "ages",
    title="Scale ages",
    unique=("sample",),
    columns=(
        _SAMPLE,
        _AGE,
        Column(
            "unreadable",
            label="reason unreadable",
            about="the reason for no age",
            spellings="age error, age error code, age err, error code, scale condition",
        ),
    ),
)
CWT_DECODES = RecordFile(
    "cwt_decodes",
    title="Head lab results",
    unique=("head",),
    columns=(
        replace(HEAD, required=True),
        Column(
            "result",
            required=True,
            choices=DECODE_RESULTS,
            spellings="status, sample status",
            choice_spellings={
                "decoded": "tag read ok, read, ok",
                "no_pin": "no tag, no cwt, ntd",
                "lost_pin": "lost tag, tag lost, tag lost before read, tag not readable, tag unreadable, "
                "unreadable tag",
                "no_data": "no head, no head attached",
            },
        ),
        _CODE,
        Column(
            "psc_status",
            "integer",
            choices=tuple(UNUSABLE_TAGS),
            label="PSC status of a tag with no code",
            about="for a lost pin: unreadable, unresolved or blank wire",
        ),
    ),
)
CWT_RELEASES = RecordFile(
    "cwt_releases",
    title="CWT releases",
    unique=("code",),
    columns=(
        replace(_CODE, required=True),
        replace(_BROOD_YEAR, required=True),
        replace(_STOCK, required=True),
        Column("hatchery"),
        Column("release_site"),
        Column("tagged", "integer"),
        Column("untagged", "integer"),
        Column("clipped", "integer"),
        Column("unclipped", "integer"),
    ),
)
ORIGINS = RecordFile(
    "origins",
    title="Otolith and parentage results",
    about="One row for each carcass's sample and each method",
    unique=("sample", "method"),
    columns=(
        _SAMPLE.also_spelt(
            "otolith id, otolith no, otolith number, specimen, specimen id, vial, vial no, dna id, indiv, "
            "fish id"
        ),
        _ORIGIN_METHOD,
        Column(
            "result",
            required=True,
            choices=ORIGIN_RESULTS,
            spellings="status, sample status, origin, read status, mark status, marked, mark present, "
            "assignment",
            choice_spellings={
                "hatchery": "marked, mark, h, hor, hatchery origin, assigned, y, yes",
                "no_mark": "none, not marked, unmarked, nm, wild, w, natural, nor, natural origin, "
                "unassigned, not assigned, n, no",
                "unreadable": "destroyed, no sample, lost, failed, overground, not readable, no read, "
                "failed to amplify",
            },
        ),
        _GROUP.also_spelt("mark name"),
    ),
)
ORIGIN_GROUPS = RecordFile(
    "origin_groups",
    title="Marked hatchery groups",
    about="One row for each group and method",
    unique=("group", "method"),
    columns=(
        replace(_GROUP, required=True),
        _ORIGIN_METHOD,
        Column(
            "marked_share",
            "number",
            required=True,
            maximum=1,
            label="marked share (0 to 1)",
            about="0 to 1",
            spellings="mark rate, marked, percent marked, proportion marked, tag rate, tagging rate, "
            "pbt rate",
        ),
        _BROOD_YEAR,
        _STOCK,
        Column("hatchery", spellings="facility"),
    ),
)
FECUNDITY = RecordFile(
    "fecundity",
    title="Fecundity",
    columns=(
        _SAMPLE,
        replace(DATE, required=False),
        _AGE.at(900),
        STANDARD_LENGTH,
        Column("skein_g", "number", label="skein weight (g)"),
        Column("subsample_g", "number", label="subsample weight (g)"),
        Column("subsample_eggs", "integer"),
        Column("counted_eggs", "integer"),
        Column("loose_eggs", "integer"),
    ),
)
