"""How the estimate treated the records that are irregular."""

from dataclasses import dataclass

from estimates.analysis.core import Analysis


@dataclass(frozen=True)
class IrregularRecords:
    what: str
    fish: int
    treatment: str


def irregular_records(analysis: Analysis) -> list[IrregularRecords]:
    if not analysis.counts.areas:
        return []
    releases, every, handled = analysis.fish.releases, analysis.fish.carcasses, analysis.fish.handled
    carcasses = every[every["marked"] | every["matched"]]
    numbered = (carcasses["tag"] != "") | (carcasses["second_tag"] != "")
    unmatched = ~carcasses["matched"]
    same_release = carcasses["matched"] & carcasses.duplicated("release")
    by_origin = "They belong to the area of their secondary mark, or else to where they were found."
    kinds = (
        (
            "Further fish given a tag number already applied",
            releases[(releases["tag"] != "") & releases.duplicated("tag")],
            "Each fish counts in M. A carcass goes to the latest release of its number by that day.",
        ),
        (
            "Further carcass with a tag number already recovered",
            carcasses[numbered & (carcasses.duplicated(["tag", "second_tag"]) | same_release)],
            "Each carcass counts in C and R.",
        ),
        (
            "Recovered tag that was never applied",
            carcasses[unmatched & numbered],
            f"They count in R. {by_origin}",
        ),
        (
            "Tag with an unreadable number",
            carcasses[unmatched & ~numbered & (carcasses["mark"] != "secondary")],
            f"They count in R. {by_origin}",
        ),
        ("Tag recovered before its release", carcasses[carcasses["days_out"] < 0], "They leave M, C and R."),
        (
            "Carcass of another sex than at tagging",
            carcasses[
                carcasses["matched"]
                & (carcasses["sex"] != "unknown")
                & (carcasses["release_sex"] != "unknown")
                & (carcasses["sex"] != carcasses["release_sex"])
            ],
            "They count in C and R by the sex of the carcass.",
        ),
        (
            "Tagged carcass seen again, entered as a recapture",
            handled[(handled["fate"] == "recaptured") & (analysis.plan.tagging == "carcass")],
            "Only the open-population estimate uses them. C and R come from the dead pitch.",
        ),
        (
            "Fish tagged outside the mark-recapture areas",
            releases[~releases["mark_recapture"]],
            "They count in M, shared among the mark-recapture areas in proportion to their own tags.",
        ),
    )
    return [
        IrregularRecords(what, int(rows["count"].sum()), treatment)
        for what, rows, treatment in kinds
        if len(rows)
    ]
