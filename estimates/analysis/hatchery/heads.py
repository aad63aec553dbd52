"""What the lab found in each head, and the releases that the tag codes belong to."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from estimates.analysis.biology.specimens import specimens, total_age
from estimates.analysis.core import Analysis
from estimates.analysis.fieldwork.record_arrays import Records
from surveys.format.columns import CLIPPED

CHECKED = ("present", *CLIPPED)
AT_LAB, NO_HEAD = "at_lab", "no_head"


@dataclass(frozen=True)
class TagCode:
    """Without a release record, only `code` is known. A factor is None without its release numbers."""

    code: str
    brood_year: int | None = None
    age: int | None = None
    stock: str = ""
    is_stray: bool = False
    factor_a: float | None = None  # fish released for each one clipped
    factor_b: float | None = None  # fish released for each one tagged


def head_results(analysis: Analysis, rows: Records) -> tuple[np.ndarray, np.ndarray]:
    """Each row's result and code. The result is the lab's, AT_LAB, NO_HEAD for a clip without one, or ""."""
    lab = analysis.data.cwt_decodes
    found = pd.Index(lab["head"]).get_indexer(rows["head"])
    results = np.append(lab["result"].to_numpy(), AT_LAB)[found]
    headless = np.where(rows.among("adipose", CLIPPED), NO_HEAD, "")
    return np.where(rows.has("head", ""), headless, results), np.append(lab["code"].to_numpy(), "")[found]


def tag_codes(analysis: Analysis) -> tuple[TagCode, ...]:
    """The codes found in the season's fish, youngest brood first."""
    lab, fish = analysis.data.cwt_decodes, analysis.fish
    taken = lab["head"].isin(fish.carcasses["head"]) | lab["head"].isin(fish.handled["head"])
    releases = {row["code"]: row for row in analysis.data.cwt_releases.to_dict("records")}
    codes = [_tag_code(analysis, code, releases.get(code)) for code in set(lab.loc[taken, "code"]) - {""}]
    return tuple(sorted(codes, key=lambda code: (-(code.brood_year or 0), code.code)))


def cwt_ages(analysis: Analysis) -> dict[str, int]:
    """The age of each head's fish, by its brood year."""
    ages, lab = {code.code: code.age for code in analysis.part(tag_codes)}, analysis.data.cwt_decodes
    return {head: age for head, code in zip(lab["head"], lab["code"], strict=True) if (age := ages.get(code))}


def scale_against_cwt(analysis: Analysis) -> list[tuple[int, int]]:
    """The total age by scale and by tag code, of each fish that has both."""
    rows = analysis.part(specimens).rows
    known = analysis.part(cwt_ages)
    aged = ~rows.has("age", "")
    pairs = zip(rows["age"][aged], rows["head"][aged], strict=True)
    return [(total_age(age), known[head]) for age, head in pairs if head in known]


def _tag_code(analysis: Analysis, code: str, release: dict[str, float] | None) -> TagCode:
    if release is None:
        return TagCode(code)
    info, brood_year, stock = analysis.data.info, int(release["brood_year"]), str(release["stock"])
    return TagCode(
        code,
        brood_year,
        info.year - brood_year,
        stock,
        is_stray=bool(info.stock) and stock.casefold() != info.stock.casefold(),
        factor_a=_factor(release["clipped"], release["unclipped"]),
        factor_b=_factor(release["tagged"], release["untagged"]),
    )


def _factor(marked: float, unmarked: float) -> float | None:
    return (marked + unmarked) / marked if marked > 0 and unmarked >= 0 else None  # a blank fails both tests
