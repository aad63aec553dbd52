"""Whether tag loss, adipose clips and coded wire tag loss are the same throughout the samples."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estimates.analysis.bias.rates import is_sex, pooled_share
from estimates.analysis.bias.results import Comparison, Kind, Measure, Proportions, Topic, not_made
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import OUTSIDE, Records, season_records
from surveys.format.columns import CARCASS_CONDITIONS, CLIPPED

TAG_LOSS = Measure(
    "Tag loss",
    "Secondary mark only",
    "Marked carcasses",
    "No tag was lost.",
    "Every tag was lost.",
    "examined",
)
CLIP_RATE = Measure(
    "Clip rate",
    "Clipped",
    "Checked for clips",
    "No clipped fish was seen.",
    "Every fish was clipped.",
    decimals=2,
)
CWT_LOSS = Measure(
    "CWT loss", "Heads with no pin", "Heads dissected", "Every head had a pin.", "No head had a pin."
)
_SAMPLES = ("Tagging", "Recovery")
_CLIP_NOTE = (
    "A partial clip counts as clipped, and a questionable one as not checked. Separate jacks are left out."
)
_CWT_NOTE = "A pin lost at the lab was still in the head. Heads with no result are left out."


def tag_loss_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    records = analysis.part(season_records)
    carcasses = records.carcasses
    marks = carcasses["counted"] & carcasses["marked"]
    sexes = np.select([is_sex(analysis, carcasses, sex) for sex in ("male", "female")], [0, 1], OUTSIDE)
    lost = carcasses.has("mark", "secondary")
    in_use = carcasses.among("mark", ("secondary", "both")).any()
    lacking = "" if in_use else "No secondary marks were recorded."
    for by, labels, strata in (
        ("sex", ("Males", "Females"), sexes),
        _places(analysis, analysis.counts.areas),
    ):
        yield _comparison(
            "tag_loss", by, pooled_share(carcasses, TAG_LOSS, labels, strata, lost, marks), lacking
        )


def clip_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    records = analysis.part(season_records)
    by, labels, strata = _places(analysis, records.names("area"))
    by_place = _clip_rate(analysis, records.carcasses, labels, strata)
    lacking = "" if by_place.totals.any() else "No carcass was checked for a clip."
    yield _comparison("clips", by, by_place, lacking, _CLIP_NOTE)
    yield _clips_by_sample(analysis)


def cwt_loss_comparisons(analysis: Analysis) -> Iterator[Comparison]:
    carcasses, decodes = analysis.part(season_records).carcasses, Records(analysis.data.cwt_decodes)
    dissected = carcasses.among("head", decodes["head"][decodes["result"] != "no_data"].tolist())
    no_pin = carcasses.among("head", decodes["head"][decodes["result"] == "no_pin"].tolist())
    eyes, clips = carcasses["eyes"], (*CLIPPED, "questionable")
    groupings = {
        "carcass condition": (CARCASS_CONDITIONS, carcasses.positions("condition", CARCASS_CONDITIONS)),
        "eye status": (("both eyes", "one eye or none"), np.select([eyes == 2, eyes < 2], [0, 1], OUTSIDE)),
        "clip quality": (("complete", *clips[1:]), carcasses.positions("adipose", clips)),
    }
    lacking = "" if dissected.any() else "No head has a result from the lab."
    for by, (names, strata) in groupings.items():
        counts = pooled_share(
            carcasses,
            CWT_LOSS,
            [name.replace("_", "-").capitalize() for name in names],
            strata,
            no_pin,
            dissected,
        )
        yield _comparison("cwt_loss", by, counts, lacking, _CWT_NOTE)


def _clips_by_sample(analysis: Analysis) -> Comparison:
    """Area by area: the two samples weigh the areas differently, which alone could part their rates."""
    records, areas = analysis.part(season_records), analysis.counts.areas
    several = len(areas) > 1
    labels = tuple(f"{sample}, {area}" if several else sample for area in areas for sample in _SAMPLES)

    def sample(rows: Records, number: int, wanted: np.ndarray | bool) -> Proportions:
        area = rows.positions("area", areas)
        return _clip_rate(
            analysis, rows, labels, np.where(wanted & (area != OUTSIDE), 2 * area + number, OUTSIDE)
        )

    live, dead = (
        sample(records.handled, 0, records.handled["fate"] != "recaptured"),
        sample(records.carcasses, 1, True),
    )
    counts = replace(live, hits=live.hits + dead.hits, totals=live.totals + dead.totals)
    tests = []
    for number, area in enumerate(areas):
        pair = counts.grouped({"tagging": [2 * number], "recovery": [2 * number + 1]})
        test = pair.test(
            Topic("other", "clips"), "By sample", when_alone="Clips were not checked in both samples."
        )
        tests.append(replace(test, area=area if several else ""))
    return Comparison("clip-rate-by-sample", "sample", counts, tuple(tests), notes=(_CLIP_NOTE,))


def _places(analysis: Analysis, areas: tuple[str, ...]) -> tuple[str, tuple[str, ...], np.ndarray]:
    """The areas, or the sections when there is only one."""
    records = analysis.part(season_records)
    by, names = ("area", areas) if len(areas) > 1 else ("section", records.names("section"))
    return by, names, records.carcasses.positions(by, names)


def _clip_rate(analysis: Analysis, rows: Records, labels: tuple[str, ...], strata: np.ndarray) -> Proportions:
    clipped = rows.among("adipose", CLIPPED)
    adult = is_sex(analysis, rows, "male") | is_sex(analysis, rows, "female")
    checked = adult & (clipped | rows.has("adipose", "present"))
    return pooled_share(rows, CLIP_RATE, labels, strata, clipped, checked)


def _comparison(kind: Kind, by: str, counts: Proportions, lacking: str, *notes: str) -> Comparison:
    """`lacking` is why the season cannot support the test at all, if so."""
    topic, between = Topic("other", kind), f"By {by}"
    if lacking:
        test = not_made(topic, counts.measure.name, between, lacking)
    else:
        test = counts.test(topic, between, when_alone=f"The records give no more than one {by}.")
    key = f"{counts.measure.name} by {by}".lower().replace(" ", "-")
    return Comparison(key, by, counts, (test,), notes=notes)
