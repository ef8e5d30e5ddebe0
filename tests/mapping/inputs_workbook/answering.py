"""Fills in an inputs workbook as its user would."""

from openpyxl import load_workbook


def table(sheet):
    """The cells of each row under the headings, by heading."""
    top = int(sheet.freeze_panes[1:]) - 1
    headings, *body = sheet.iter_rows(min_row=top)
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in body]


def answer(path, settings=None, **sheets):
    """`settings` maps names to answers. Each sheet maps a row's first cell, or None, to its values."""
    book = load_workbook(path)
    asked = {
        row["Setting"].value: row for name in ("Questions", "More settings") for row in table(book[name])
    }
    for name, value in (settings or {}).items():
        asked[name]["Answer"].value = value
    for name, rows in sheets.items():
        sheet = book[name.replace("_", " ")]
        for first, values in rows.items():
            row = next(row for row in table(sheet) if next(iter(row.values())).value == first)
            for heading, value in values.items():
                row[heading].value = value
    book.save(path)
    return path
