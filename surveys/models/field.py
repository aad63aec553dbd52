"""What crews record on the river."""

from django.db import models

from surveys.format import columns
from surveys.models.record import FieldRecord, stores

_ONE_FISH_OR_UNLABELLED = models.Q(count=1) | models.Q(**dict.fromkeys(columns.FISH_LABELS, ""))
_NO_TAG_NUMBER = models.Q(tag="", second_tag="")


@stores(columns.VISITS)
class Visit(FieldRecord):
    """A crew's effort in one reach on one day, even when it found nothing."""

    activity: str
    sets: int | None
    crew: str


@stores(columns.SETS)
class TaggingSet(FieldRecord):
    """One set of the net, even an empty one."""

    crew: str


@stores(columns.TAGGING)
class TaggedFish(FieldRecord):
    """A fish handled at tagging: tagged, recaptured, killed or let go."""

    fate: str
    sample: str
    head: str

    class Meta:
        verbose_name = "fish at tagging"
        verbose_name_plural = "fish at tagging"
        constraints = [
            models.CheckConstraint(condition=_ONE_FISH_OR_UNLABELLED, name="tagging_labelled_is_single"),
        ]
        indexes = [
            models.Index(fields=["season", "tag"], name="tagging_by_tag"),
            models.Index(fields=["season", "date"], name="tagging_by_date"),
            models.Index(fields=["season", "season_revision"], name="tagging_by_revision"),
        ]


@stores(columns.RECOVERIES)
class CarcassRecovery(FieldRecord):
    """One carcass, or a tally of `count` carcasses that are alike."""

    disposition: str
    sample: str
    head: str

    class Meta:
        verbose_name_plural = "carcass recoveries"
        constraints = [
            models.CheckConstraint(condition=_ONE_FISH_OR_UNLABELLED, name="recoveries_labelled_is_single"),
            models.CheckConstraint(
                condition=_NO_TAG_NUMBER | ~models.Q(mark="none"), name="recoveries_tag_is_a_mark"
            ),
            models.CheckConstraint(
                condition=models.Q(disposition="chopped") | ~_NO_TAG_NUMBER, name="recoveries_left_has_tag"
            ),
        ]
        indexes = [
            models.Index(fields=["season", "tag"], name="recoveries_by_tag"),
            models.Index(fields=["season", "date"], name="recoveries_by_date"),
            models.Index(fields=["season", "season_revision"], name="recoveries_by_revision"),
        ]


@stores(columns.RESURVEYS)
class Resurvey(FieldRecord):
    """Pitched carcasses checked again for tags that the first crew missed."""

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(tags_found__lte=models.F("examined")),
                name="resurveys_tags_within_examined",
            ),
        ]


@stores(columns.INDEX_COUNTS)
class IndexCount(FieldRecord):
    """A timed count from a bridge or tower."""


@stores(columns.WALKS)
class Walk(FieldRecord):
    """What was seen of the season's species in one reach on one day. A blank was not counted."""

    live: int | None
    dead: int | None
    new_redds: int | None


@stores(columns.PASSAGE)
class PassageCount(FieldRecord):
    """Fish that passed a fence, tower or sonar in a whole day, or in `minutes` from `start`."""


@stores(columns.REMOVALS)
class Removal(FieldRecord):
    """Fish taken from the river on one day for one purpose, such as broodstock."""
