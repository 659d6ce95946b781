"""What kind of file this is, by its content. Archives are unpacked, and what is not read is named."""

import bz2
import gzip
import lzma
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from sfm_teach.data import _source
from sfm_teach.data._source import Source

_PACKED: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh9": bz2.open, b"\xfd7zXZ\0": lzma.open}
_ZIP = b"PK\x03\x04"
_LOAD = "Load it into a DataFrame with the columns id, time, x and y, and pass that."
_TRACK = "Track the people in it first, with a program such as PeTrack or Tracker."
_SHEET = "Save the sheet as .xlsx or CSV."
_NOT_READ = {  # how the file starts: what it is, and what to do
    rb"\xd0\xcf\x11\xe0": ("an old (.xls) or password-protected Excel workbook", _SHEET),
    rb"PK\x03\x04.{26}mimetype.{0,40}opendocument": ("an OpenDocument file (.ods)", _SHEET),
    rb"PAR1": ("a Parquet file", "Pass pandas.read_parquet(path) instead."),
    rb"ARROW1": ("a Feather (Arrow) file", "Pass pandas.read_feather(path) instead."),
    rb"\x93NUMPY|PK\x03\x04.{26}[\w ]+\.npy": ("a NumPy file (.npy or .npz)", _LOAD),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", _LOAD),
    rb"\x80[\x02-\x05]": ("a Python pickle", _LOAD),
    rb"%PDF-": ("a PDF document", "Ask for the table as CSV."),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture and not text", _TRACK),
    rb"\0\0..ftyp|RIFF....AVI|\x1a\x45\xdf\xa3": ("a video", _TRACK),
    rb".{257}ustar[\0 ]": ("a tar archive", "Unpack it first."),
    rb"7z\xbc\xaf": ("a 7z archive", "Unpack it first."),
    rb"Rar!\x1a": ("a RAR archive", "Unpack it first."),
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", "Unpack it first."),
}


@contextmanager
def unpacked(file: Path, source: Source, start: bytes) -> Iterator[tuple[Path, str, bytes]]:
    """The file itself or what is packed in it, its kind, and its first bytes.

    The kind is "hdf5", "sqlite", "workbook" or "text".
    """
    with ExitStack() as stack:
        _refuse_by_name(start, source)
        try:
            if (stream := _packed(file, start, source, stack)) is not None:
                file = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "unpacked"
                start = _copy(stream, file, source)
        except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
            raise source.error(
                f"This archive or workbook cannot be unpacked ({error}). It may be damaged or cut off. "
                "Copy it again, or save the sheet as CSV."
            ) from None
        _refuse_by_name(start, source)
        if start.startswith(tuple(_PACKED)):
            raise source.error("This is an archive in an archive. Unpack it first.")
        kinds = {b"\x89HDF\r\n": "hdf5", b"SQLite format 3\0": "sqlite", _ZIP: "workbook"}
        yield file, next((kind for mark, kind in kinds.items() if start.startswith(mark)), "text"), start


def refuse_markup(lines: list[str], source: Source) -> None:
    """XML and JSON are text and full of numbers, but they are no table."""
    first = "".join(line[:200] for line in lines[:20]).lstrip()
    last = next((line.strip() for line in reversed(lines) if line.strip()), "")
    if first.startswith("<?xml") or (re.match(r"<[!\w]", first) and last.endswith(">")):
        kind = "a web page (HTML)" if re.match(r"<(!doctype )?html", first, re.IGNORECASE) else "XML"
        raise source.error(f"This is {kind}, which is not read. {_LOAD}")
    if re.match(r'\{\s*"|\[\s*[\[{\d-]', first) and re.search(r'[}\]]$|":', last):
        raise source.error(f"This is JSON, which is not read. {_LOAD}")


def _refuse_by_name(start: bytes, source: Source) -> None:
    for pattern, (what, remedy) in _NOT_READ.items():
        if re.match(pattern, start, re.DOTALL):
            raise source.error(f"This is {what}, which is not read. {remedy}")


def _packed(file: Path, start: bytes, source: Source, stack: ExitStack) -> IO[bytes] | None:
    """The one file in an archive. A workbook is a zip archive too, but is read as it is."""
    for mark, unpack in _PACKED.items():
        if start.startswith(mark):
            return stack.enter_context(unpack(file))
    if not start.startswith(_ZIP):
        return None
    archive = stack.enter_context(zipfile.ZipFile(file))
    names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
    if any(name.startswith("xl/") for name in names):
        return None
    if len(names) != 1:
        raise source.error(f"This zip archive holds {len(names)} files. Unpack it, and name one of them.")
    return stack.enter_context(archive.open(names[0]))


def _copy(stream: IO[bytes], file: Path, source: Source) -> bytes:
    with file.open("w+b") as copy:
        while chunk := stream.read(min(2**20, _source.MAX_BYTES + 1)):
            copy.write(chunk)
            source.check_unpacked(copy.tell())
        copy.seek(0)
        return copy.read(4096)
