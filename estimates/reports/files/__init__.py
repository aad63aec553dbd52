"""A report as a file. Each format's library is slow to load, so it is imported on first use."""

from dataclasses import dataclass
from importlib import import_module

from estimates.reports.document import Report
from estimates.reports.files.edition import Edition
from estimates.reports.files.progress import Progress, unreported

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True)
class FileFormat:
    name: str
    description: str
    media_type: str
    module: str

    def render(self, report: Report, edition: Edition, progress: Progress = unreported) -> bytes:
        content: bytes = import_module(f"{__name__}.{self.module}").render(report, edition, progress)
        return content


FORMATS = {
    "pdf": FileFormat("PDF", "The typeset report, to read or print.", "application/pdf", "pdf"),
    "xlsx": FileFormat(
        "Excel workbook",
        "A sheet for each table, with numbers as numbers.",
        f"{_OFFICE}.spreadsheetml.sheet",
        "workbook",
    ),
    "docx": FileFormat(
        "Word document",
        "Editable tables and the figures, for a manuscript.",
        f"{_OFFICE}.wordprocessingml.document",
        "word",
    ),
}
