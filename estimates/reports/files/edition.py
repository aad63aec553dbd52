"""What every file says about where its numbers came from."""

from msgspec import Struct
from msgspec.structs import replace

from estimates.reports.document import Block, Notice, Report

PRELIMINARY = "Preliminary"
NOT_APPROVED = "These results have not been approved, and may change."


class Edition(Struct, frozen=True):
    data: str  # "revision 12", or "from files with checksum 3fa9…" for a folder
    software: str
    mark: str = PRELIMINARY  # on every page and sheet
    explanation: str = NOT_APPROVED
    approved: bool = False
    is_finished: bool = False  # a manuscript whose text was signed off too; it prints no mark and no stamp

    @property
    def stamp(self) -> str:
        return f"Data {self.data} · Escapement {self.software}"

    def facts(self, report: Report) -> list[tuple[str, str]]:
        facts = (
            ("Status", f"{self.mark}. {self.explanation}"),
            ("Data", self.data[:1].upper() + self.data[1:]),
            ("Plan", report.plan),
            ("Software", f"Escapement {self.software}"),
            ("Source", report.source),
            ("About this data", report.notes),
        )
        return [(name, text) for name, text in facts if text]

    def as_printed(self, report: Report) -> Report:
        """An approved file gives no advice on what to do next. One signed under 0.1.0 stays as it was."""
        if not self.approved or self.software == "0.1.0":
            return report
        chapters = (
            replace(chapter, blocks=tuple(map(_without_remedy, chapter.blocks)))
            for chapter in report.chapters
        )
        return replace(report, chapters=tuple(chapters))


def _without_remedy(block: Block) -> Block:
    return replace(block, remedy="") if isinstance(block, Notice) else block


def notice_parts(notice: Notice) -> tuple[str, str]:
    """A notice's level as a word, since a file may be printed without colour, and then its text."""
    word = {"info": "Note", "warning": "Warning", "problem": "Problem"}[notice.level]
    return f"{word}: ", f"{notice.text} {notice.remedy}".strip()
