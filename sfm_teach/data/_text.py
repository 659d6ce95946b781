"""Find the table in a text file: its separator, its header and its rows."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfm_teach.data._names import Name, is_unit, parse_name, parse_unit
from sfm_teach.data._source import Source
from sfm_teach.data._stamps import CLOCK, DATE, holds
from sfm_teach.data._table import BLANKS, TEXT, Table

_SEPARATORS = ("\t", ";", "|", " ", ",")  # a tie goes to the earlier: "0,5 1,5" holds two numbers
_NUMBER = re.compile(r"[-+−]?(?:\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:[eE][-+]?\d+)?")
_COMMENT = re.compile(r'[\s"\ufeff]*(?:#(?!N/A|REF!|VALUE!|NAME\?|DIV/0|NUM!)|%|//)')
_EMPTY = re.compile(r'[\s,;|"-]*')  # or ruled with dashes
_NUMBERED = re.compile(r"\s*[#%/]+ *(?:col(?:umn|\.)? *)?(\d{1,3}) *[:=.)-] *([A-Za-z].*?)\s*", re.IGNORECASE)
_SMALL_WORDS = {"the", "of", "in", "at", "on", "for", "from", "with", "by", "and", "is", "are", "to", "per"}
_HEAD = 100_000  # lines in which the rows must begin; PeTrack may write a comment for each person


def parse_text(lines: list[str], source: Source, roles: Collection[str]) -> Table:
    """The table in these lines. Its header is the one that names most of the `roles`."""
    separator, usual = _separator(lines)
    counts = ((i, _count(line, separator)) for i, line in enumerate(lines[:_HEAD]) if is_content(line))
    start = next((i for i, row in counts if row.numbers >= usual.numbers and row.words <= usual.words), None)
    if start is None:
        raise source.error(
            "Found no rows of numbers. The file should be a table, with one row to a line and spaces, "
            "tabs, commas or semicolons between its columns."
        )
    # That is the first sound row. Spoilt ones may come before it, and must not pass for titles.
    header, names = _header(lines[:start], separator, roles, usual.cells)
    if header is None:
        start = next((i for i in range(start) if _spoilt_row(lines[i], separator, usual)), start)
    else:
        below = [
            i for i in range(header + 1, start) if is_content(lines[i]) or _is_units(lines[i], separator)
        ]
        if below and _is_units(lines[below[0]], separator):
            row = below.pop(0)
            names = _with_units(names, list(map(parse_unit, _labels(lines[row], separator))), source, row + 1)
        start = min([start, *(i for i in below if is_content(lines[i]))])

    widths = Counter(len(row) for _, row in islice(_rows(lines, start, separator), 1000))
    width = max(widths, key=lambda size: (widths[size], size == len(names), size), default=0)
    cells, numbers = read_cells(lines, start, separator, width, source)
    table = Table(source, names, cells, numbers, None if header is None else header + 1)
    table.notes = {i + 1: line for i, line in enumerate(lines[:start]) if i != header}
    if lines[-1]:
        _check_last_number(table, len(lines))
    _join_date_and_time(table, separator)
    width = len(table.cells)
    if header is None:
        table.cells = [column for column in table.cells if (column != "").any()]
        for number in list(table.notes)[-1:]:
            table.unread_header = number if _only_names(table.notes[number], separator, width) else None
    elif _fits(table, commented=bool(_COMMENT.match(lines[header]))):
        table.names = (names + [Name()] * width)[:width]
    else:  # the names cannot be matched to the columns, so the reader will ask for them
        unit = next((name.unit for name in names if name.role == "x"), None)
        table.names, table.unit = (
            [Name(f"{len(names)} names for {width} columns")] + [Name()] * (width - 1),
            unit,
        )
    return table


def is_content(line: str) -> bool:
    return line[:1].isdigit() or not (_COMMENT.match(line) or _EMPTY.fullmatch(line))


def is_row(line: str, separator: str) -> bool:
    return _count(line, separator).numbers >= 2


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.partition(" #")[0]
    if '"' not in line:
        return line.split() if separator == " " else line.split(separator)
    try:
        line = " ".join(line.split()) if separator == " " else line
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def read_cells(
    lines: list[str], start: int, separator: str, width: int, source: Source
) -> tuple[list[NDArray], NDArray[np.int64]]:
    """The columns, and the line of each row. Rows that are not `width` cells long are bad."""
    if width > 10_000:
        raise source.error(f"A row has {width:,} columns. Put each person and time on a line.", start + 1)
    rows, bad, problem = _rows(lines, start, separator), [], ""
    blocks: list[NDArray] = [np.empty((0, width), TEXT)]
    numbers = [np.empty(0, np.int64)]
    while chunk := list(islice(rows, 500)):  # a little at a time, since lists of strings are bulky
        cells, places = [], []
        for line, row in chunk:
            if len(row) >= width and not (len(row) > width and "".join(row[width:]).strip()):
                cells += row[:width]
                places.append(line)
                continue
            bad.append(line)
            cause = "It may be cut off." if len(row) < width else "Is there a stray separator?"
            problem = problem or f"The other rows have {width} values, but this has {len(row)}. {cause}"
        blocks.append(np.array(cells, TEXT).reshape(len(places), width))
        numbers.append(np.array(places, np.int64))
    if bad:
        source.bad_rows(bad, problem)
    columns = [np.strings.strip(np.concatenate([block[:, k] for block in blocks])) for k in range(width)]
    return columns, np.concatenate(numbers)


def _rows(lines: list[str], start: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's line number and cells, without comments and blank lines."""
    rest = enumerate(islice(lines, start, None), start + 1)
    for number, line in rest:
        if not is_content(line):
            continue
        if (
            '"' in line
            and separator != " "
            and line.count('"') % 2
            and re.search(f'(^|[{separator}])"', line)
        ):
            # A quoted cell may hold line breaks, but a stray quote must not swallow the rows below.
            for size, more in enumerate(lines[number : number + 100], 1):
                if more.count('"') % 2 and not re.search(f'[{separator}]"[^"{separator}]', more):
                    line = "\n".join([line, *(text for _, text in islice(rest, size))])
                if more.count('"') % 2 or _count(more, separator).numbers >= 2:
                    break
        yield number, split(line, separator)


class _Count(NamedTuple):
    """How many of a line's cells are numbers, how many are words, and how many there are."""

    numbers: int
    words: int
    cells: int


def _count(line: str, separator: str) -> _Count:
    cells = [cell.strip() for cell in split(line[:10_000], separator)]
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells)
    return _Count(numbers, sum(cell.lower() not in BLANKS for cell in cells) - numbers, len(cells))


def _separator(lines: list[str]) -> tuple[str, _Count]:
    """The separator that finds most numbers in a sample of lines, and what a row then usually holds."""
    content = [line for line in lines if is_content(line)]
    sample = content[:: -max(1, len(content) // 40)]
    counts = {separator: [_count(line, separator) for line in sample] for separator in _SEPARATORS}
    rows = {separator: [row for row in counts[separator] if row.numbers >= 2] for separator in _SEPARATORS}

    def merit(separator: str) -> tuple[int, int]:
        return sum(row.numbers for row in rows[separator]), -len({row.cells for row in rows[separator]})

    best = max(_SEPARATORS, key=merit)
    tabs = {line.count("\t") for line in content[:1] + sample}
    if best == " " and len(tabs) == 1 and min(tabs) >= 2 and rows["\t"] and not is_row(content[0], " "):
        best = "\t"  # the header and all rows agree on their cells, so the spaces are inside those
    return best, max(rows[best], key=rows[best].count, default=_Count(2, 0, 2))


def _spoilt_row(line: str, separator: str, usual: _Count) -> bool:
    row = _count(line, separator)
    if not is_content(line) or not row.numbers or row.words > usual.words + 1:
        return False
    return row.numbers >= 2 or row.cells == usual.cells or not row.words


def _labels(line: str, separator: str) -> list[str]:
    """The cells of a header or of a row of units, which may be written as a comment."""
    commented = _COMMENT.match(line)
    line = re.sub(r'^[\s\ufeff]*("?)(?:#+|%+|//+|[!*>]+ |-- ) *', r"\1", line[:100_000])
    if commented or separator == " ":
        # As in "Columns: id frame x y", and in "[id frame x y]".
        line = re.sub(r'^("?)[A-Za-z ]{4,30}[:=] *(?=[\w\[(<"])', r"\1", line)
        line = re.sub(r"^[\[(]([^\[\]()]*[ ,][^\[\]()]*)[\])]\s*$", r"\1", line)
    if separator == " " or separator not in line:
        listed = ", " in line or len(line.split()) == 1
        others = [mark for mark in ";|" if line.count(mark) >= 2]
        separator = others[0] if others else "," if listed else " "
    if separator == " ":  # keep each unit with its name
        line = re.sub(r"(?<=\w) (?=[\[(])|(?<=\w) (?=/)|(?<=/) ", "", " ".join(line.split()))
    return [re.sub(r"^\d+[:=.)] ?(?=[A-Za-z])", "", cell.strip()) for cell in split(line, separator)]


def _header(
    above: list[str], separator: str, roles: Collection[str], width: int
) -> tuple[int | None, list[Name]]:
    """The line that names the columns, if there is one."""
    candidates = [i for i, line in enumerate(above) if not _EMPTY.fullmatch(line)]
    names = {i: [parse_name(cell) for cell in _labels(above[i], separator)] for i in candidates}
    listed = {i: found for i in candidates if (found := _NUMBERED.fullmatch(above[i][:200]))}
    if len(listed) > 1 and [int(found[1]) for found in listed.values()] == list(range(1, len(listed) + 1)):
        names[max(listed)] = [parse_name(found[2]) for found in listed.values()]  # a comment for each column
    known = {i: len({name.role for name in names[i]} & set(roles)) for i in candidates}
    enough = min(len(roles), 3)  # prose mentions an x and a y, too
    headers = [i for i in candidates if known[i] >= enough]
    if headers:
        header = max(headers, key=lambda i: (known[i], i))
        return header, names[header]
    # Names that we do not know are still names, and the usual order must not be assumed.
    for i in reversed(candidates):
        if _is_units(above[i], separator):
            continue
        numbers, words, _ = _count(above[i], separator)
        if is_content(above[i]) and not numbers:
            return (i, names[i]) if words >= max(2, len(roles) - 1) or known[i] == words > 1 else (None, [])
        in_cells = separator != " " and separator in above[i]
        if (known[i] or in_cells) and _only_names(above[i], separator, width):
            return i, names[i]
    return None, []


def _only_names(line: str, separator: str, width: int) -> bool:
    """Whether a comment has words enough to name the columns, and is no sentence."""
    cells = _labels(line, separator)
    while cells and not cells[-1]:
        cells.pop()
    prose = any(cell.lower() in _SMALL_WORDS or _NUMBER.fullmatch(cell) or ":" in cell for cell in cells)
    return min(4, width) <= len(cells) <= width and not prose and not _is_units(line, separator)


def _join_date_and_time(table: Table, separator: str) -> None:
    """Between spaces, a date and its time fall into two columns. Unless both have a name, they are one."""
    for k in range(len(table.cells) - 1 if separator == " " and len(table.names) < len(table.cells) else 0):
        if holds(table.cells[k], DATE) and holds(table.cells[k + 1], CLOCK):
            table.cells[k : k + 2] = [table.cells[k] + " " + table.cells[k + 1]]
            return


def _is_units(line: str, separator: str) -> bool:
    cells = _labels(line, separator)
    units, count = sum(map(is_unit, cells)), _count(line, separator)
    if count.numbers >= 2:
        return False
    bracketed = not count.numbers and any(re.fullmatch(r"[\[(].*[\])]", cell) for cell in cells)
    return units >= 2 or (is_content(line) and (bracketed or (units == 1 and not count.numbers)))


def _with_units(names: list[Name], units: list[str | None], source: Source, line: int) -> list[Name]:
    if len(units) < len(names):  # between spaces, columns without a unit leave no trace
        measured = [k for k, name in enumerate(names) if name.role not in ("id", "frame")]
        if len(measured) != len(units):
            source.doubt("The units cannot be matched to the columns, and are not used.", line)
            return names
        units = [dict(zip(measured, units, strict=True)).get(k) for k in range(len(names))]
    return [name._replace(unit=name.unit or unit) for name, unit in zip(names, units, strict=False)]


def _fits(table: Table, commented: bool) -> bool:
    """Whether there is a name for each column. PeTrack's comment may leave out the last ones."""
    named = len(table.names)
    unnamed = any((column != "").any() for column in table.cells[named:])
    return not any(name.text for name in table.names[len(table.cells) :]) and (commented or not unnamed)


def _check_last_number(table: Table, last_line: int) -> None:
    """A file with no final line break may be cut off in its last number. Fixed decimals give that away."""
    if len(table.lines) < 4 or table.lines[-1] != last_line:
        return
    *before, last = [re.fullmatch(r"-?\d*(?:[.,](\d*))?", cell) for cell in table.cells[-1][-50:].tolist()]
    decimals = [(found and found[1]) or "" for found in before]
    fixed = len(set(map(len, decimals))) == 1 and any(digits.endswith("0") for digits in decimals)
    if fixed and last and len(last[1] or "") < len(decimals[0]):
        problem = "The file ends in {}, which has fewer digits than the numbers above. It may be cut off."
        table.refuse(table.lines == last_line, problem, -1)
