"""What comes from labs and hatcheries."""

from django.db import models

from escapement_site.accounts.models import Ability
from surveys.format import columns
from surveys.models.record import Record, stores


@stores(columns.AGES)
class ScaleAge(Record):
    ability = Ability.ANALYSE


@stores(columns.CWT_DECODES)
class CwtDecode(Record):
    """What the lab found in one head."""

    ability = Ability.ANALYSE

    code: str
    psc_status = models.PositiveSmallIntegerField(
        "PSC status of a tag with no code", choices=list(columns.UNUSABLE_TAGS.items()), null=True, blank=True
    )

    class Meta:
        verbose_name = "CWT decode"
        constraints = [
            models.CheckConstraint(
                condition=(models.Q(result="decoded") & ~models.Q(code=""))
                | (~models.Q(result="decoded") & models.Q(code="")),
                name="cwt_decodes_code_with_result",
            ),
        ]


@stores(columns.CWT_RELEASES)
class CwtRelease(Record):
    """A hatchery release. Each season has its own copy, so a later revision never alters an approved one."""

    ability = Ability.ANALYSE

    brood_year = models.PositiveSmallIntegerField()

    class Meta:
        verbose_name = "CWT release"


@stores(columns.ORIGINS)
class OriginResult(Record):
    """What the lab found in one fish's otolith or DNA."""

    ability = Ability.ANALYSE


@stores(columns.ORIGIN_GROUPS)
class OriginGroup(Record):
    """A hatchery release, with the share of it that an otolith mark or parentage can identify."""

    ability = Ability.ANALYSE


@stores(columns.FECUNDITY)
class Fecundity(Record):
    ability = Ability.ENTER

    class Meta:
        verbose_name = "fecundity sample"
