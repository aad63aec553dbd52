"""Fish that were taken from the river before they could spawn."""

from dataclasses import replace

from surveys.format.columns.common import ADIPOSE_FIN, COUNT, CREW, DATE, NOTES, REACH, SEX
from surveys.format.columns.definition import Column, RecordFile

REMOVALS = RecordFile(
    "removals",
    title="Removals",
    about="Leave out fish killed at tagging, and the plan's `removed_above`: they are removals already",
    columns=(
        DATE,
        REACH,
        Column(
            "purpose",
            required=True,
            choices=("broodstock", "surplus", "harvest", "sample", "mortality"),
            spellings="removal type, removal reason, removed for",
            choice_spellings={
                "broodstock": "brood, brood stock, egg take",
                "surplus": "excess, essr",
                "harvest": "catch, fishery, harvested",
                "sample": "samples, sampled, biosample",
                "mortality": "mort, morts, mortalities, died",
            },
        ),
        replace(COUNT, required=True, default=None).also_spelt("removed, fish removed, number removed"),
        replace(SEX, required=False),
        ADIPOSE_FIN,
        Column(
            "counted",
            "yes_no",
            default="no",
            label="already counted",
            about="yes if the fish are in the area's estimate, as when they are taken above a fence",
            spellings="already counted",
        ),
        CREW,
        NOTES,
    ),
)
