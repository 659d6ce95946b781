"""A sheet of an Excel workbook, as the lines of text that a spreadsheet would export."""

import datetime
import warnings
import zipfile
from itertools import islice
from pathlib import Path
from typing import Any

from sfm_teach.data._source import Source
from sfm_teach.data._text import is_row


def sheet_lines(file: Path, source: Source, sheet: str | None) -> list[str]:
    """One line for each row, with tabs between the cells. Without a name, the first sheet with a table."""
    import openpyxl

    source.counts = "row"
    with warnings.catch_warnings(), file.open("rb") as stream:  # given a name, openpyxl would judge by that
        warnings.simplefilter("ignore")  # about styles and the like
        try:
            size = sum(part.file_size for part in zipfile.ZipFile(stream).infolist())
            source.check_unpacked(size)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = {each.title: each for each in book.worksheets}
            for each in sheets.values():
                each.reset_dimensions()  # some programs state them wrongly, which would cut rows off
            rows = sheets[_chosen(sheets, sheet, source)].iter_rows(values_only=True)
            cells = []
            for row in rows:
                cells.append((_line(row), len(row)))
                source.check_rows(len(cells))
        except Exception as error:  # a damaged workbook can raise nearly anything
            if str(error).startswith(source.name):
                raise
            raise source.error(
                f"This workbook cannot be read ({error}). Open it, and save the sheet as CSV or .xlsx."
            ) from None
    width = max((count for _, count in cells), default=0)
    return [line + "\t" * (width - max(count, 1)) for line, count in cells] + [""]


def _chosen(sheets: dict[str, Any], sheet: str | None, source: Source) -> str:
    if sheet is not None:
        if sheet not in sheets:
            raise source.error(f"There is no sheet {sheet!r}. Choose from: {', '.join(map(repr, sheets))}.")
        return sheet
    tables = [
        name
        for name, each in sheets.items()
        if any(is_row(_line(row), "\t") for row in islice(each.iter_rows(values_only=True), 1000))
    ]
    if len(tables) > 1:
        source.doubt(
            f"Several sheets hold numbers, and {tables[0]!r} is read. For another, give sheet={tables[1]!r}."
        )
    return next(iter(tables or sheets))


def _line(row: tuple[Any, ...]) -> str:
    return "\t".join(map(_cell, row))


def _cell(value: Any) -> str:
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    text = "" if value is None else " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
