"""A file being read: its size limit, its text, and complaints that say where the trouble is."""

import codecs
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sfm_teach.trajectories import DataWarning

MAX_BYTES = 2_000_000_000
MAX_ROWS = 20_000_000

_MARKS = {  # UTF-32 comes first, since its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class MissingFileError(FileNotFoundError, ValueError):
    """Python expects the one kind of error for a missing file, and the toolkit promises the other."""


@dataclass
class Source:
    """Where rows come from, and what to do with bad ones."""

    name: str
    skip_bad_rows: bool = False
    counts: str = "line"  # what a place in it is called
    encoding_guessed: bool = False
    doubts: list[str] = field(default_factory=list)

    def _at(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, {self.counts} {line}"

    def error(self, problem: str, line: int | None = None) -> ValueError:
        return ValueError(f"{self._at(line)}: {problem}")

    def doubt(self, problem: str, line: int | None = None) -> None:
        self.doubts.append(f"{self._at(line)}: {problem}")

    def bad_rows(self, lines: Sequence[int] | Any, problem: str) -> None:
        """Refuse these rows, or note that they are left out. The `problem` is that of the first."""
        if not self.skip_bad_rows:
            more = f" ({len(lines):,} rows in all)" if len(lines) > 1 else ""
            raise self.error(f"{problem} Fix it, or leave it out with skip_bad_rows=True{more}.", lines[0])
        self.doubt(f"{problem} Rows left out for this reason: {len(lines):,}.", lines[0])

    def check_rows(self, rows: float) -> None:
        if not rows <= MAX_ROWS:
            raise self.error(f"{rows:,.0f} rows are over the limit of {MAX_ROWS:,}. Split or thin the data.")

    def check_unpacked(self, size: int) -> None:
        if size > MAX_BYTES:
            raise self.error(f"Unpacked, it is over the limit of {MAX_BYTES / 1e6:,.0f} MB. Split it.")

    def warn(self) -> None:
        """Pass the doubts on, as warnings about the line that called the public reader."""
        for doubt in self.doubts:
            warnings.warn(doubt, DataWarning, stacklevel=3)


def opened(path: Any, skip_bad_rows: bool) -> tuple[Path, Source, bytes]:
    """The path, checked, with the first bytes of its file."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"Give the path of a file, or a pandas DataFrame; got a {type(path).__name__}.")
    source, file = Source(str(path), skip_bad_rows), Path(os.path.expanduser(path))
    try:
        if not file.exists():
            raise MissingFileError(f"{path}: There is no such file. Relative paths start from {Path.cwd()}.")
        if not file.is_file():
            raise source.error("This is a folder or a device. Name a file.")
        if (size := file.stat().st_size) > MAX_BYTES:
            raise source.error(
                f"{size / 1e6:,.0f} MB is over the limit of {MAX_BYTES / 1e6:,.0f} MB. Split the file."
            )
        with file.open("rb") as stream:
            return file, source, stream.read(4096)
    except MissingFileError:
        raise
    except OSError as error:
        raise source.error(f"Cannot open the file ({error.strerror}). Is another program using it?") from None


def read_lines(file: Path, source: Source, start: bytes) -> list[str]:
    """The lines of a text file, whatever saved it. The last is empty if the file ends in a line break."""
    encoding = next((name for mark, name in _MARKS.items() if start.startswith(mark)), "utf-8")
    if encoding == "utf-8":  # UTF-16 without its mark: every other byte of a digit is zero
        even, odd = start[::2].count(0), start[1::2].count(0)
        if abs(even - odd) > len(start) / 4:
            encoding = "utf-16-le" if odd > even else "utf-16-be"
    if encoding == "utf-8" and b"\0" in start[:16]:
        raise source.error(
            "This is not text, a workbook, Jülich HDF5 or a JuPedSim database. Export it as CSV."
        )
    try:
        text = file.read_text(encoding)
    except UnicodeError:
        # Digits are the same in every code page. Damaged UTF-16 is reported where a number is spoilt.
        text = file.read_text("cp1252" if encoding == "utf-8" else encoding, errors="replace")
        source.encoding_guessed = encoding == "utf-8"
    source.check_rows(text.count("\n"))
    return text.lstrip("\ufeff").removesuffix("\x1a").split("\n")
