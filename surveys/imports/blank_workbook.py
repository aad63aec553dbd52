"""A blank workbook with a sheet for each record file."""

import io

import xlsxwriter

from surveys.format.columns import FILES
from surveys.format.reading.sources import SETTINGS_SHEET

_ROWS = 100_000
_SETTINGS = (
    ("key", "value", "meaning"),
    ("name", "", "Such as: Example River sockeye 2026"),
    ("species", "", "Such as: sockeye"),
    ("year", "", ""),
    ("stock", "", "A tag code of any other stock is a stray"),
    ("plan.tagging", "", "live (if blank) or carcass"),
    ("plan.stratify_by", "", 'Such as: ["sex", "area"]. Any other key of season.toml can have a row too'),
)


def blank_workbook() -> bytes:
    """Filled in, it is a whole season; any one sheet can also be imported into a season that exists."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        required, optional = (workbook.add_format({"bold": bold, "bottom": 1}) for bold in (True, False))
        # As text, a tag or code keeps its leading zeros.
        formats = {
            kind: workbook.add_format({"num_format": f})
            for kind, f in (("text", "@"), ("date", "yyyy-mm-dd"), ("time", "hh:mm"))
        }
        settings = workbook.add_worksheet(SETTINGS_SHEET)
        settings.set_column(0, 2, 36)
        for row, cells in enumerate(_SETTINGS):
            settings.write_row(row, 0, cells, None if row else required)
        for file in FILES.values():
            sheet = workbook.add_worksheet(file.name)
            sheet.freeze_panes(1, 0)
            for at, column in enumerate(file.columns):
                sheet.set_column(at, at, max(len(column.name) + 2, 12), formats.get(column.kind))
                sheet.write_string(0, at, column.name, required if column.required else optional)
                if column.choices:
                    sheet.data_validation(
                        1, at, _ROWS, at, {"validate": "list", "source": list(column.choices)}
                    )
    return buffer.getvalue()
