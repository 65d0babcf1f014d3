import io

import pytest


def workbook(hidden=(), **sheets):
    """The bytes of an xlsx file with these rows in each sheet."""
    book, file = pytest.importorskip("openpyxl").Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()
