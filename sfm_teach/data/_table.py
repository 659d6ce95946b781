"""Rows as they were found in a file, and the careful way from their cells to numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach.data._names import Name, parse_name
from sfm_teach.data._source import Source

TEXT = np.dtypes.StringDType()
BLANKS = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "<na>", "-"}
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 may be about one, or about a thousand


@dataclass
class Table:
    """Columns of text or of numbers, and what the file says about them."""

    source: Source
    names: list[Name]
    cells: list[NDArray]  # one array per column
    lines: NDArray[np.int64]  # where each row is in the file
    header: int | None = None  # the line that names the columns
    unread_header: int | None = None  # a comment that may name them, in words that we do not know
    notes: dict[int, str] = field(default_factory=dict)  # comments and titles above the rows, by line
    fps: float | None = None
    unit: str | None = None
    walls: Any = ()
    decimal: str = "."
    starts: dict[int, str] = field(default_factory=dict)  # for a column that held dates, the earliest

    def rename(self, columns: Sequence[str | None]) -> None:
        """Name the columns in order. A unit in the file's own header still holds."""
        if len(columns) > len(self.cells):
            raise self.source.error(
                f"columns= has {len(columns)} names, but there are {len(self.cells)} columns.",
                self.first_line,
            )
        given = [parse_name(name or "") for name in columns] + [Name()] * (len(self.cells) - len(columns))
        units = [name.unit for name in self.names] + [None] * len(given)
        self.names = [name._replace(unit=name.unit or unit) for name, unit in zip(given, units, strict=False)]

    @property
    def first_line(self) -> int | None:
        return self.header or (int(self.lines[0]) if len(self.lines) else None)

    def find(self, role: str) -> int | None:
        """The column that holds this."""
        found = [column for column, name in enumerate(self.names) if name.role == role]
        if len(found) > 1:
            both = " and ".join(repr(self.names[column].text) for column in found[:2])
            raise self.source.error(
                f"Both {both} could be the {role}. Name the columns in order with columns=[...], "
                "and None for one to leave out.",
                self.header,
            )
        return found[0] if found else None

    def need(self, role: str, example: str) -> int:
        if (column := self.find(role)) is None:
            raise self.missing(role, f"Name the columns in order, as in {example}.")
        return column

    def missing(self, role: str, remedy: str) -> ValueError:
        names = ", ".join(name.text for name in self.names if name.text) or "no names"
        return self.source.error(
            f"No column holds the {role} (found: {names:.200}). {remedy}", self.first_line
        )

    def keep(self, rows: NDArray[np.bool_]) -> None:
        if not rows.all():
            self.cells, self.lines = [column[rows] for column in self.cells], self.lines[rows]

    def refuse(self, bad: NDArray[np.bool_], problem: str, column: int) -> None:
        """Stop at these rows, or leave them out if asked to. The problem has {} for the first bad cell."""
        if bad.any():
            cell = repr(str(self.cells[column][bad.argmax()])[:40])
            self.source.bad_rows(self.lines[bad], problem.replace("{}", cell))
            self.keep(~bad)

    def blank(self, column: int) -> NDArray[np.bool_]:
        """The cells that say there is no value."""
        cells = self.cells[column]
        if cells.dtype != TEXT:
            return np.isnan(cells)
        blank = np.strings.str_len(cells) <= 4
        blank[blank] = [cell.lower() in BLANKS for cell in cells[blank].tolist()]
        return blank

    def numbers(self, column: int) -> NDArray:
        """The column as integers if it can be, else as floats, with NaN for whatever is not a number."""
        cells = self.cells[column]
        if cells.dtype != TEXT:
            return cells
        if self.decimal == ",":
            cells = np.strings.replace(cells, ",", ".")
        if not contains(cells, "_").any():  # Python would read 1_2 as 12
            for kind in (np.int64, np.float64):
                try:
                    return cells.astype(kind)
                except (ValueError, OverflowError):
                    continue
        return np.array([_number(cell) for cell in cells.tolist()], dtype=float)

    def convert(self, columns: Sequence[int]) -> None:
        """Turn these columns into finite numbers, in place."""
        for column in columns:
            numbers = self.numbers(column)
            bad = ~(np.abs(numbers.astype(float)) < 1e19)
            self.refuse(bad, f"{self.names[column].text:.40} should be a number, but is {{}}.", column)
            self.cells[column] = numbers[~bad]

    def settle_decimal_mark(self, columns: Sequence[int]) -> None:
        """Find out from these columns whether a half is written 0.5 or 0,5."""
        texts = [self.cells[column] for column in columns if self.cells[column].dtype == TEXT]
        uses = {mark: [(t, rows) for t in texts if (rows := contains(t, mark)).any()] for mark in ".,"}
        if uses["."] and uses[","]:
            usual, other = sorted(uses, key=lambda mark: -sum(rows.sum() for _, rows in uses[mark]))
            cells, rows = uses[other][0]
            raise self.source.error(
                f"{cells[rows.argmax()][:40]!r} has a {other!r} where other numbers have a {usual!r}. "
                "Save the file with one decimal mark and no thousands separators.",
                self.lines[rows.argmax()],
            )
        self.decimal = "," if uses[","] else "."
        marked = uses[self.decimal]
        if all(_THOUSANDS.fullmatch(cell) for cells, rows in marked for cell in cells[rows]):
            for cells, rows in marked:
                if (np.strings.str_len(np.strings.lstrip(cells[~rows], "+-")) == 3).any():  # 987, then 1,012
                    raise self.source.error(
                        f"The {self.decimal!r} in {cells[rows.argmax()]!r} could mark decimals or thousands. "
                        "Save the file with no thousands separators.",
                        self.lines[rows.argmax()],
                    )


def contains(cells: NDArray, text: str) -> NDArray[np.bool_]:
    return np.strings.find(cells, text) >= 0


def _number(cell: str) -> float:
    try:
        return np.nan if "_" in cell else float(cell.replace("−", "-"))
    except ValueError:
        return np.nan


def from_frame(frame: pd.DataFrame, source: Source) -> Table:
    """A DataFrame's columns, and then its named index. Rows are counted from 0, as by `iloc`."""
    source.counts = "row"
    source.check_rows(len(frame))
    columns = [(str(name), column) for name, column in frame.items()]
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in frame.columns:
            columns.append((str(name), frame.index.get_level_values(level).to_series()))
    cells: list[NDArray] = []
    starts = {}
    for _, column in columns:
        if column.dtype.kind in "mM":
            if column.dtype.kind == "M":
                starts[len(cells)], column = str(column.min()), column - column.min()
            cells.append(column.dt.total_seconds().to_numpy(float))
        elif column.dtype.kind in "iub" and not column.hasnans:
            cells.append(column.to_numpy(np.int64, copy=True))
        elif column.dtype.kind in "iuf":
            cells.append(column.to_numpy(float, na_value=np.nan, copy=True))
        else:
            cells.append(np.strings.strip(np.array([str(cell) for cell in column], dtype=TEXT)))
    names = [parse_name(name) for name, _ in columns]
    return Table(source, names, cells, np.arange(len(frame)), unit=frame.attrs.get("unit"), starts=starts)
