"""More cases in the form of cell_cases.py: headings that no table lists, and what only a paste does."""

from tests.surveys.format.reading.cell_cases import REFUSED


def males(headings, *cells):
    return [f"Sex|{headings}", *(f"M|{cell}" for cell in cells)]


# The importer proposes these, and a paste asks.
UNLISTED = [
    ("recoveries", males("Tag", 101, "NT", "NT"), REFUSED),
    ("recoveries", males("Tag", 101, "not checked"), REFUSED),
    ("recoveries", males("Recap", 1, 0, 0), ["mark", ("tag",), ("none",), ("none",)]),
    ("recoveries", males("Has tag|FL", "Y|600", "N|600"), ["mark", ("tag",), ("none",)]),
    ("recoveries", males("Head tag seen|FL", "Y|600", "N|600"), ["mark", ("none",), ("none",)]),
    ("recoveries", males("Floy #|FL", "101|600", "|610"), ["tag", ("101",), ("",)]),
    ("recoveries", males("Head", "kept", "left", "left"), ["head", ("",), ("",), ("",)]),
    ("recoveries", males("Tissue sample|FL", "Y|600", "N|600"), ["dna_taken", ("yes",), ("no",)]),
    ("recoveries", males("length_me_fork", 550), ["mid_eye_length_mm fork_length_mm", (550, None)]),
    ("recoveries", males("POH len (cm)", 48), ["poh_length_mm", (480,)]),
    ("recoveries", males("Paint|Count", "pink|40", "silver|3"), ["count", (40,), (3,)]),
    ("recoveries", ["Sex|Egg spawn state", "F|spent", "F|green"], ["spawned", (100,), (0,)]),
    ("recoveries", ["Fish sex|Count", "M|3", "F|9"], ["sex count", ("male", 3), ("female", 9)]),
    *(
        ("recoveries", males("Bodies", *counts), REFUSED)
        for counts in ((2, 3, 4), ("2.0", "30.0"), (12, "NA", 5), ("1 200", "1 300"), ("~12", "5+", 20))
    ),
    ("tagging", males("Tag|Recap", "301|N", "101|Y"), ["fate", ("tagged",), ("recaptured",)]),
    ("tagging", males("Cinch tag|FL", "301|600", "302|610"), ["tag", ("301",), ("302",)]),
]
ONLY_PASTED = [
    ("recoveries", males("FL", -99, 612), ["fork_length_mm", (None,), (612,)]),
    ("recoveries", ["M|54", "F|0", "F|50"], ["count spawned", (54, None), (0, None), (50, None)]),
    ("recoveries", ["m||54|", "f|s||101"], ["count spawned tag", (54, None, ""), (1, 100, "101")]),
    ("recoveries", ["54|3", "90|2"], REFUSED),
    *(
        ("recoveries", males(f"Count|{heading}", "48|Y", "2|N"), REFUSED)
        for heading in (
            "Not tagged",
            "Without tag",
            "Adipose unclipped",
            "Not spawned",
            "Punch",
            "Jack",
            "Alive",
        )
    ),
    ("recoveries", ["Sex,Count", 'M,"1,200"', "F,3"], ["count", (1200,), (3,)]),
    ("recoveries", ["Sex;FL (cm)", "M;61,5"], ["fork_length_mm", (615,)]),
    ("recoveries", ["Sex,Count", "M,1,200", "F,3"], REFUSED),
    # The importer leaves out rows, or sorts the lengths by their kind. A paste asks.
    ("recoveries", ["Date|Sex", "12/15/2026|M"], REFUSED),
    ("recoveries", males("Length|Length type", "500|MEF"), REFUSED),
    ("recoveries", males("Sockeye|Coho|Total", "12|3|15"), REFUSED),
    *(
        ("recoveries", males(f"{heading}|Count", f"{other}|40", f"{own}|3"), REFUSED)
        for heading, other, own in (
            ("Species", "Coho", "Sockeye"),
            ("Taxon", "Coho", "Sockeye"),
            ("Spp", "CO", "SK"),
            ("RY", 2024, 2026),
            ("Surveyed on", "2026-12-15", "2026-12-16"),
            ("Stage", "parr", "adult"),
            ("Status", "Live", "Dead"),
            ("Live/Dead", "L", "D"),
            ("Source", "Broodstock", "Carcass"),
            ("Stream", "Other Creek", "Test River"),
        )
    ),
]
