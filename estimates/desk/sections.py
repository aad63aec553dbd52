"""Which of the plan's settings lead, which are folded away, and which a season has no use for."""

from dataclasses import dataclass

from django.forms import BoundField

from estimates.desk.settings_form import SettingsForm, form_values
from surveys.format.columns import LENGTH_NAMES, TAGGING
from surveys.format.plan import Plan
from surveys.models import (
    CarcassRecovery,
    IndexCount,
    OriginResult,
    Resurvey,
    ScaleAge,
    Season,
    SeasonReach,
    TaggedFish,
)

_AUTOMATIC = "Left empty, they are chosen from the records. Click a day on the chart to start a period there."
# Each section's key, title and note, and its fields with what the season must have for each to matter.
_SECTIONS: tuple[tuple[str, str, str, dict[str, str]], ...] = (
    (
        "lead",
        "Tagging",
        "",
        {
            "tagging": "tagging",
            "stratify_by": "tagging",
            "size_classes_mm": "lengths",
            "jacks": "jacks",
            "interval": "tagging",
            "target_cv_pct": "",
        },
    ),
    ("left-out", "Tagged fish to leave out", "", {"min_days_out": "live tagging"}),
    (
        "corrections",
        "Corrections for the crews' errors",
        "",
        {
            "correct_sex": "tagging",
            "correct_missed_tags": "resurveys",
            "correct_strays": "several tagged areas",
            "unsexed_carcasses": "unsexed carcasses",
            "females_as_males": "tagging",
            "males_as_females": "tagging",
        },
    ),
    (
        "losses",
        "Tag loss and drop-back",
        "The records cannot show these. State a rate from a study of your own.",
        {
            "assumed_tag_loss_pct": "tagging",
            "assumed_tag_loss_se_pct": "tagging",
            "assumed_drop_back_pct": "live tagging",
            "assumed_drop_back_se_pct": "live tagging",
        },
    ),
    (
        "occasions",
        "Carcass survey occasions",
        _AUTOMATIC,
        {
            "open_population__occasions": "carcass tagging",
            "open_population__model": "carcass tagging",
            "open_population__recoveries_include_tagged": "carcass tagging",
        },
    ),
    (
        "periods",
        "Periods for the bias tests",
        _AUTOMATIC,
        {"periods__tagging": "tagging", "periods__recovery": "tagging"},
    ),
    (
        "strata-by-period",
        "Strata by period",
        f"For the stratified estimates. {_AUTOMATIC}",
        {f"strata__temporal__{key}": "tagging" for key in ("tagging", "recovery", "row_groups")},
    ),
    (
        "strata-by-place",
        "Strata by place",
        "For the stratified estimates. Left empty, they are chosen from the records.",
        {
            f"strata__spatial__{key}": "several tagged reaches"
            for key in ("tagging", "recovery", "row_groups")
        },
    ),
    (
        "samples",
        "Ages and hatchery fish",
        "",
        {
            "escapement_by_age": "ages",
            "composition": "several areas",
            "jack_ages": "ages",
            "clip_sample": "clips at tagging",
            "natural_broodstock_share": "hatchery fish",
        },
    ),
    ("index", "Index counts", "", {"index_expansion": "index counts", "tag_target_pct": "index counts"}),
    (
        "arithmetic",
        "Formula and rounding",
        "",
        {"formula": "tagging", "jack_expansion": "jacks", "round_counts": "tagging"},
    ),
)


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    note: str
    fields: list[BoundField]
    changed: int  # how many of them are not at their default

    @property
    def has_errors(self) -> bool:
        return any(field.errors for field in self.fields)


def what_it_has(season: Season, plan: Plan, reaches: list[SeasonReach]) -> set[str]:
    """A season with no reaches yet is taken to be one of tagging."""
    tagged = [reach for reach in reaches if reach.method == "mark_recapture"]
    tagging = bool(tagged) or not reaches
    tags, carcasses = TaggedFish.of(season), CarcassRecovery.of(season)
    found = {
        "": True,
        "tagging": tagging,
        "live tagging": tagging and plan.tagging == "live",
        "carcass tagging": tagging and plan.tagging == "carcass",
        "several areas": len({reach.area for reach in reaches}) > 1,
        "several tagged areas": len({reach.area for reach in tagged}) > 1,
        "several tagged reaches": len(tagged) > 1,
        "jacks": tagging and (tags.filter(sex="jack").exists() or carcasses.filter(sex="jack").exists()),
        "lengths": tags.exclude(**dict.fromkeys(LENGTH_NAMES.keys() & TAGGING.by_name)).exists(),
        "unsexed carcasses": tagging and carcasses.filter(sex="unknown").exists(),
        "resurveys": Resurvey.of(season).exists(),
        "index counts": IndexCount.of(season).exists(),
        "ages": ScaleAge.of(season).exists(),
        "clips at tagging": tags.filter(adipose="clipped").exists(),
        "hatchery fish": OriginResult.of(season).exists() or carcasses.filter(adipose="clipped").exists(),
    }
    return {name for name, has in found.items() if has}


def arrange(form: SettingsForm, has: set[str]) -> list[Section]:
    """The last section takes what does not apply. A setting that is in use always stays in its own."""
    defaults = form_values(Plan())
    changed = {name for name, value in form.initial.items() if value != defaults[name]}
    sections, unused = [], []
    for key, title, note, needs in _SECTIONS:
        shown = [name for name, need in needs.items() if need in has or name in changed or form[name].errors]
        unused += [form[name] for name in needs if name not in shown]
        sections.append(Section(key, title, note, [form[name] for name in shown], len(changed & set(needs))))
    note = "These have no effect until the season has such records."
    return [
        *sections,
        Section("unused", "Settings for records that this season does not have", note, unused, 0),
    ]
