"""What the author should look at before submitting. A finding is never printed in the manuscript."""

from dataclasses import dataclass

_WORDING = {
    "unknown": "{subject} is not a placeholder, so it is printed as typed.",
    "no_value": "{subject} has no value in this season.",
    "no_exhibit": "The season has no table or figure named “{subject}”.",
    "dropped": "The text refers to “{subject}”, which has been dropped.",
    "no_work": "No reference has the key “{subject}”. Add the work under References.",
    "no_picture": "There is no picture named “{subject}”. Upload it, or put it beside manuscript.md.",
    "no_note": "The footnote [^{subject}] has no paragraph “[^{subject}]: …”, or stands outside a paragraph.",
    "no_year": "The title page names the year {subject}, but no results of that year were found.",
    "no_font": "The PDF's fonts lack {subject}, so each prints there as a box. The Word file keeps them.",
    "no_caption": "“{subject}” has no caption.",
    "formula": "An equation is printed as typed: {subject}.",
    "changed": "The data under a paragraph that you replaced has changed. The draft now reads: “{detail}”",
    "typed_numbers": "That paragraph also holds typed numbers, which do not follow the data: {detail}.",
    "no_draft": "The draft “{subject}” no longer applies to this season. Your text is still printed.",
    "carried": "“{subject}” was carried over from {detail}. Check that it is true of this year.",
    "conflict": "Two authors changed the same passage. Keep one wording, and delete the three marker lines.",
    "unwritten": "“{subject}” is not yet written.",
    "no_authors": "The title page names no authors.",
    "only_drafted": "“{subject}” has only what the records can say. The rest is yours to write.",
    "not_printed": "“{subject}” is not printed: this section holds only settings.",
    "failure": "A fault in the software left out the draft of “{subject}”.",
}
# These print a mark of their own, so a text with any of them cannot be finished.
_UNRESOLVED = (
    *("unknown", "no_value", "no_exhibit", "dropped", "no_work", "no_picture", "no_note", "no_year"),
    *("formula", "conflict", "failure"),
)


@dataclass(frozen=True)
class TextFinding:
    code: str
    subject: str = ""
    line: int | None = None
    detail: str = ""

    @property
    def is_of_omission(self) -> bool:
        """The `detail` of such a finding is the key of its section."""
        return self.code in ("no_authors", "unwritten", "only_drafted")

    @property
    def is_unresolved(self) -> bool:
        return self.code in _UNRESOLVED

    @property
    def text(self) -> str:
        return _WORDING[self.code].format(subject=self.subject, detail=self.detail)
