"""Read files back with libraries that had no part in writing them, or as plain XML."""

import csv
import io
import zipfile
from xml.etree import ElementTree

import openpyxl
import pypdf

WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def pdf_pages(content):
    return pypdf.PdfReader(io.BytesIO(content)).pages


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def word_part(content, name="document"):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read(f"word/{name}.xml"))


def word_text(element):
    return "".join(text.text or "" for text in element.iter(f"{WORD}t"))


def word_tables(content):
    """The rows of each table's body."""
    return [
        [
            [word_text(cell) for cell in row.iter(f"{WORD}tc")]
            for row in table.iter(f"{WORD}tr")
            if row.find(f".//{WORD}tblHeader") is None
        ]
        for table in word_part(content).iter(f"{WORD}tbl")
    ]


def all_text(content, extension):
    if extension == "pdf":
        return " ".join(" ".join(page.extract_text() for page in pdf_pages(content)).split())
    if extension == "docx":
        return " ".join(word_text(word_part(content, name)) for name in ("document", "header1", "footer1"))
    cells = (value for sheet in workbook(content) for row in sheet.values for value in row)
    return " ".join(str(value) for value in cells if value is not None)
