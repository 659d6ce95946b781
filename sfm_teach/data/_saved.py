"""The toolkit's own files: PeTrack-style text and CSV, with everything else in comments above the rows.

Every later release must read what this one writes. To change the format, raise VERSION and keep reading the
old one. docs/file-formats.md describes it.
"""

import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sfm_teach._clock import on_own_clocks
from sfm_teach._files import replacing
from sfm_teach._geometry import Space
from sfm_teach._tracks import find_tracks
from sfm_teach.data import _source
from sfm_teach.data._names import Name
from sfm_teach.data._source import Source
from sfm_teach.data._table import Table, contains
from sfm_teach.data._text import read_cells, split
from sfm_teach.trajectories import DataWarning, Trajectories

VERSION = 1
_SIGNATURE = re.compile(r'[\s"]*# *sfm_teach format: *([^\s,;"]*)', re.IGNORECASE)
_BASIC = ("id", "time", "x", "y", "vx", "vy")
_KINDS = ["text", "bool", "float16", "float32", "float64"]
_KINDS += [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]


def save(run: Trajectories, path: str | os.PathLike[str]) -> Path:
    """Write the whole file, or leave what was there."""
    from sfm_teach import __version__

    file = Path(path).expanduser()
    if file.suffix.lower() not in (".txt", ".csv"):
        raise ValueError(f"Cannot save {path}: end its name in .txt for PeTrack-style text, or in .csv.")
    if not file.parent.is_dir() or file.is_dir():
        raise ValueError(f"Cannot save {path}: name a file in a folder that exists.")
    if len(run) > _source.MAX_ROWS:
        raise ValueError(
            f"{len(run):,} rows are too many to read back. Save parts, with run.between(t0, t1)."
        )
    text = file.suffix.lower() == ".txt"
    kinds = {name: _kind(name, values) for name, values in run.extra.items()}
    columns = dict(zip(_BASIC, [run.id, run.time, *run.position.T, *run.velocity.T], strict=True))
    columns |= {_label(name): values for name, values in run.extra.items()}
    about = {
        "rows": len(run),
        "period": run.period,
        "walls": run.walls,
        "empty_frames": np.setdiff1d(run.times, run.time),
        "extra": kinds,
        "info": run.info,
    }
    head = [f"# sfm_teach format: {VERSION}", f"# written by: sfm_teach {__version__}", "# unit: m"]
    if text:
        fps, frames = _frames(run.times)
        if fps is None:
            message = f"{path}: The frames are unevenly spaced. Other programs must use the time column."
            warnings.warn(message, DataWarning, stacklevel=3)
        else:
            head.append(f"# framerate: {fps} fps")
        first: dict[str, NDArray] = {"id": run.id, "frame": frames[np.searchsorted(run.times, run.time)]}
        first |= {f"{axis}/m": columns.pop(axis) for axis in "xy"}
        first["z/m"] = columns.pop("z") if kinds.get("z") == "float64" else np.zeros(len(run), int)
        columns = first | columns
    head += [f"# {key}: {_json(value)}" for key, value in about.items()]
    head.append("# " + " ".join(columns) if text else ",".join(columns))
    # Excel takes a CSV for UTF-8 only if it has a byte-order mark, which only text outside ASCII needs.
    words = (word for name, kind in kinds.items() if kind == "text" for word in run.extra[name])
    encoding = "utf-8" if text or all(map(str.isascii, words)) else "utf-8-sig"
    with replacing(file) as draft:
        with draft.open("w", encoding=encoding, newline="\n") as stream:
            stream.write("\n".join(head) + "\n")
            stream.writelines(_blocks(columns, " " if text else ","))
        if draft.stat().st_size > _source.MAX_BYTES:
            raise ValueError(f"{path} would be too large to read back. Save parts, with run.between(t0, t1).")
    return file


def _kind(name: Any, values: NDArray) -> str:
    if isinstance(name, str):
        if values.dtype.kind in "UTO" and all(isinstance(value, str) for value in values):
            return "text"
        if values.dtype.name in _KINDS:
            return values.dtype.name
    raise ValueError(
        f"Cannot save extra[{name!r}]: a column needs text for a name, and real numbers or text in it."
    )


def _label(name: str) -> str:
    """A column's name in the header: one word, which starts no formula and is none of the basic names."""
    label = quote(name, safe="", errors="surrogatepass")
    return label if label[:1].isalpha() and label not in (*_BASIC, "frame") else f"_{label}"


def _cell(text: str, separator: str) -> str:
    """Text that neither a spreadsheet nor a reader of tables can mistake for anything else."""
    unsafe = '%#",;|' + separator
    cell = "".join(
        f"%{ord(c):02X}" if c in unsafe else c if c.isprintable() else quote(c, errors="surrogatepass")
        for c in text
    )
    cell = cell[:-1] + "%20" if cell.endswith(" ") else cell
    return cell if cell[:1].isalpha() else f"'{cell}"


def _json(value: Any) -> str:
    """One line of JSON. Its strings hold no separator, nor anything that could start a formula."""

    def plain(item: Any) -> Any:
        if not isinstance(item, np.ndarray | np.generic):
            raise TypeError(f"it holds a {type(item).__name__}")
        return item.tolist()

    def defused(string: re.Match[str]) -> str:
        return re.sub(r'[,;|=+@]|(?<=[" ])-', lambda found: f"\\u{ord(found[0]):04x}", string[0])

    try:
        return re.sub(r'"(?:[^"\\]|\\.)*"', defused, json.dumps(value, default=plain))
    except (TypeError, ValueError) as error:
        raise ValueError(f"Cannot save info: {error}. Keep to numbers, text, lists and dicts.") from None


def _frames(times: NDArray[np.float64]) -> tuple[float | None, NDArray[np.int64]]:
    """A frame rate and a number for each frame. With no steady rate, the frames are simply counted."""
    if len(times) < 2:
        return 1.0, np.rint(times).astype(np.int64)
    gaps = np.diff(times)
    with np.errstate(all="ignore"):
        step = gaps[gaps <= 1.25 * gaps.min()].mean()
        frames = np.concatenate([[0], np.cumsum(np.rint(gaps / step))])
        fps = float(f"{frames[-1] / (times[-1] - times[0]):.10g}")
        steady = np.abs((times - times[0]) * fps - frames).max() < 0.05 and np.abs(times * fps).max() < 2**53
    if not steady:
        return None, np.arange(len(times))
    return fps, (frames + np.rint(times[0] * fps)).astype(np.int64)


def _blocks(columns: dict[str, NDArray], separator: str) -> Iterator[str]:
    def cells(values: NDArray) -> Iterable[str]:
        if values.dtype.kind in "UTO":
            return [_cell(text, separator) for text in values.tolist()]
        return map(repr, (values.astype(int) if values.dtype == bool else values).tolist())  # every digit

    for start in range(0, len(columns["id"]), 10_000):
        rows = zip(*(cells(values[start : start + 10_000]) for values in columns.values()), strict=True)
        yield "\n".join(map(separator.join, rows)) + "\n"


def is_saved(lines: list[str]) -> bool:
    return any(_SIGNATURE.match(line) for line in lines[:10])


def read_saved(lines: list[str], source: Source) -> Trajectories:
    top, version = next((i, found[1]) for i, line in enumerate(lines) if (found := _SIGNATURE.match(line)))
    if version != str(VERSION):
        raise source.error(
            f"This run was saved in format {version:.20}, and this release reads up to format {VERSION}. "
            "Upgrade sfm-teach to open it.",
            top + 1,
        )
    header, separator, labels = _header(lines, top, source)
    about = _about(lines[:header], separator, source)
    cells, places = read_cells(lines, header + 1, separator, len(labels), source)
    table = Table(source, [Name(label) for label in labels], cells, places, header + 1)
    kinds = about["extra"]
    wanted = dict.fromkeys(_BASIC, "float64") | {"id": "int64"}
    wanted |= {_label(name): kind for name, kind in kinds.items()}
    # Where text has a column called z, it comes after PeTrack's.
    place = {label.removesuffix("/m").lower(): k for k, label in enumerate(labels)}
    place |= {label: k for k, label in enumerate(labels)}
    if missing := [label for label in wanted if label not in place]:
        raise source.error(f"The column {missing[0]!r} is missing. {_ROWS_ALONE}", header + 1)
    if others := set(range(len(labels))) - {place.get(label) for label in [*wanted, "frame", "z/m"]}:
        source.doubt(
            f"The column {labels[min(others)]!r} was added after saving, and is left out.", header + 1
        )

    basic = [place[label] for label in _BASIC]
    table.decimal = "," if any(contains(cells[k], ",").any() for k in basic) else "."
    for k in basic:
        table.refuse(~np.isfinite(table.numbers(k)), f"{labels[k]} should be a number, but is {{}}.", k)
    again = pd.DataFrame({k: table.numbers(k) for k in basic[:2]}).duplicated().to_numpy()
    table.refuse(again, "This is a duplicate: person {} already has a row at this time.", basic[0])
    _check_length(table, about["rows"], lines)
    values = {label: _values(table, place[label], kind) for label, kind in wanted.items()}
    ids, time, x, y, vx, vy = (values[label] for label in _BASIC)
    try:
        run = Trajectories(
            ids,
            time,
            np.column_stack([x, y]),
            np.column_stack([vx, vy]),
            extra={name: values[_label(name)] for name in kinds},
            times=np.array(about["empty_frames"], dtype=float),
            walls=about["walls"],
            period=about["period"],
            info=about["info"],
        )
    except (ValueError, TypeError, OverflowError) as error:
        raise source.error(f"The comments above the rows are damaged: {error} {_ROWS_ALONE}") from None
    if "direction_x" not in kinds and on_own_clocks(
        run.time, find_tracks(run.id, run.time, run.position, Space(run.period))
    ):
        source.doubt(
            "People have timestamps of their own here, so each frame holds only some of them. For densities, "
            "put them on one clock with sfm.read_trajectories(run.to_frame())."
        )
    return run


_ROWS_ALONE = "To read the rows as a plain table, delete the line '# sfm_teach format'."


def _header(lines: list[str], top: int, source: Source) -> tuple[int, str, list[str]]:
    """The line with the columns' names, the separator that it uses, and the names."""
    for i in range(top, len(lines)):
        if re.match(r'[\s"]*# *[\w ]+:', lines[i]):
            continue
        line = re.sub(r'^("?)# *', r"\1", lines[i].strip()).rstrip(",;|")
        for separator in ",;|\t ":
            labels = [label.strip() for label in split(line, separator)]
            if {"id", "time", "vx"} <= {label.lower() for label in labels}:
                return i, separator, labels
        if line[:1].isdigit():
            break
    raise source.error(f"The names of the columns are missing. The file may be cut off. {_ROWS_ALONE}", i + 1)


def _about(lines: list[str], separator: str, source: Source) -> dict[str, Any]:
    """The values in the comments, also after a spreadsheet has cut them into cells and quoted those."""
    types = {"rows": int, "period": list, "walls": list, "empty_frames": list, "extra": dict, "info": dict}
    about = {}
    for number, line in enumerate(lines, 1):
        found = re.match(r'[\s"]*# *(\w+):', line)
        if not found or found[1] not in types:
            continue
        for text in (line, ",".join(split(line, separator)).rstrip(",")):
            try:
                value = json.loads(text.partition(":")[2].rstrip(",;\t "))
            except (ValueError, RecursionError):
                continue
            if isinstance(value, types[found[1]]) and (
                found[1] != "extra" or all(kind in _KINDS for kind in value.values())  # type: ignore[attr-defined]
            ):
                about[found[1]] = value
                break
        else:
            raise source.error(f"The value of {found[1]!r} is damaged. {_ROWS_ALONE}", number)
    if missing := [key for key in types if key not in about]:
        raise source.error(f"The comment '# {missing[0]}:' is missing. {_ROWS_ALONE}")
    return about


def _check_length(table: Table, rows: int, lines: list[str]) -> None:
    source, last = table.source, int(table.lines.max(initial=table.header or 0))
    if len(table.lines) != rows:
        problem = f"The file was saved with {rows:,} rows, and now has {len(table.lines):,}."
        if len(table.lines) < rows and not source.skip_bad_rows:
            raise source.error(
                f"{problem} It may be cut off. To read what is left, give skip_bad_rows=True.", last
            )
        source.doubt(problem, last)
    elif lines[-1] and last == len(lines):
        source.doubt("The final line break is gone, so the last value may be cut off.", last)


def _values(table: Table, column: int, kind: str) -> NDArray:
    cells = table.cells[column]
    try:
        if kind == "text":
            return np.array(
                [unquote(c.removeprefix("'"), errors="surrogatepass") for c in cells], dtype=object
            )
        cells = np.strings.replace(np.strings.replace(cells, table.decimal, "."), "−", "-")
        if kind.startswith("float"):
            return cells.astype(kind)
        if contains(cells, ".").any():  # a spreadsheet may have made 12.0 of 12
            cells = np.array([re.sub(r"\.0*$", "", cell) for cell in cells], cells.dtype)
        return cells.astype(int).astype(bool) if kind == "bool" else cells.astype(kind)
    except (ValueError, OverflowError):
        wrong = np.isnan(table.numbers(column)) & (cells != "nan")
        raise table.source.error(
            f"The column {table.names[column].text!r} should hold {kind} values only. {_ROWS_ALONE}",
            table.lines[wrong.argmax()] if wrong.any() else table.header,
        ) from None
