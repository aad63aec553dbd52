"""What a result leaves for a person to decide, and who has reviewed each."""

from dataclasses import dataclass

from escapement_site.accounts.models import User
from estimates.models import Result, WarningReview, computation_of
from estimates.reports.document import Chapter, Notice
from estimates.reports.notice_keys import needs_decision, overview_notices, topic_key, warning_key
from estimates.reports.warning_titles import warning_title
from surveys.ledger import editing
from surveys.models import Season


class ReviewRefused(Exception):
    pass


@dataclass(frozen=True)
class ResultWarning:
    notice: Notice
    chapter: Chapter
    evidence: tuple[str, str]  # the key of a chapter, and an anchor in it
    review: WarningReview | None = None
    lapsed_review: WarningReview | None = None  # of the same topic, before its numbers changed

    @property
    def key(self) -> str:
        return warning_key(self.notice)

    @property
    def topic(self) -> str:
        return topic_key(self.notice)

    @property
    def title(self) -> str:
        return warning_title(self.notice)

    @property
    def where(self) -> str:
        """The areas or sexes that the notice names before its first sentence, if it does."""
        subject = self.notice.subject
        return subject.replace("; ", " · ") if self.notice.text.startswith(f"{subject}. ") else ""

    @property
    def explanation(self) -> str:
        """The notice's text, without what `where` and `title` have already said."""
        return (
            self.notice.text.removeprefix(f"{self.notice.subject}. ").removeprefix(f"{self.title}.").strip()
        )

    @property
    def is_open(self) -> bool:
        return needs_decision(self.notice) and self.review is None

    @property
    def can_be_reviewed(self) -> bool:
        """A problem has to be fixed."""
        return self.notice.level == "warning"


def result_warnings(season: Season, result: Result | None) -> list[ResultWarning]:
    """The most urgent first, with the notes that need no decision last."""
    if result is None:
        return []
    reviews = list(season.warning_reviews.select_related("user"))
    by_key, by_topic = {r.key: r for r in reviews}, {r.topic: r for r in reviews}
    chapter_of = {
        getattr(b, "key", ""): chapter.key for chapter in result.report.chapters for b in chapter.blocks
    }
    warnings = []
    for notice, chapter in overview_notices(result.report):
        review = by_key.get(warning_key(notice))
        if notice.evidence and notice.evidence in chapter_of:
            evidence = chapter_of[notice.evidence], notice.evidence
        else:
            evidence = chapter.key, f"notice-{topic_key(notice)}"
        warnings.append(
            ResultWarning(
                notice, chapter, evidence, review, None if review else by_topic.get(topic_key(notice))
            )
        )
    return warnings


def mark_reviewed(season: Season, user: User, key: str, note: str) -> None:
    """It changes no figure, so the season's revision stays."""
    with editing(season, user):
        warnings = result_warnings(season, computation_of(season).result)
        warning = next((each for each in warnings if each.key == key and each.can_be_reviewed), None)
        if warning is None:
            raise ReviewRefused(
                "The figures behind that warning changed while you were writing. Read it again."
            )
        values = {"topic": warning.topic, "concern": warning.notice.text, "note": note, "user": user}
        WarningReview.objects.get_or_create(season=season, key=key, defaults=values)


def reopen(season: Season, user: User, key: str) -> None:
    with editing(season, user):
        season.warning_reviews.filter(key=key).delete()
