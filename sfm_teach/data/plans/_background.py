"""A picture that lies under a plan, to trace over."""

import base64
import io
import os
from typing import Any

import numpy as np
from PIL import Image

from sfm_teach._checks import finite, positive
from sfm_teach.data._source import opened
from sfm_teach.data.plans._pixels import MAX_BYTES, decoded, pixel_size
from sfm_teach.data.plans._shapes import check_bytes

LONGEST_SIDE = 2_000  # pixels. A larger picture is shrunk, as it travels to the browser and into saved plans


class Background:
    """Any picture, such as a photo of a fire plan, and where it lies on the floor. It does not change.

    `picture` is the path of a file, or its bytes. Give its scale in one of three ways:

    extent           its edges (left, bottom, right, top), in m
    width            the width of the whole picture, in m. Its lower left corner is then at (0, 0)
    length, between  a length in m, and its two ends as pixels (column, row) from the top left

    It has `extent`, `data` (the bytes of a PNG or JPEG file), `url` (the same, for a browser),
    `size` (columns, rows) and `path` (None if it came as bytes).
    """

    def __init__(
        self,
        picture: str | os.PathLike[str] | bytes,
        extent: Any = None,
        *,
        width: float | None = None,
        length: float | None = None,
        between: Any = None,
    ) -> None:
        if sum(way is not None for way in (extent, width, length)) != 1 or (length is None) != (
            between is None
        ):
            raise ValueError(
                "Give the picture's scale in one way: width=30 for the whole picture in m, or length=10 with "
                "between=[(column, row), (column, row)], or extent=(left, bottom, right, top)."
            )
        self.path = os.fspath(picture) if isinstance(picture, str | os.PathLike) else None
        if self.path is None and not isinstance(picture, bytes | bytearray | memoryview):
            raise ValueError(f"Give the path of a picture, or its bytes; got a {type(picture).__name__}.")
        self.saved_in: str | None = None  # the saved plan that it was read from
        data = bytes(picture) if self.path is None else _content(self.path)  # type: ignore[arg-type]
        image = decoded(data)
        if extent is None:
            pixel = pixel_size(length, between) if width is None else positive("width", width) / image.width
            extent = 0, 0, image.width * pixel if width is None else width, image.height * pixel
        edges = finite("extent", extent)
        if edges.shape != (4,) or (edges[2:] <= edges[:2]).any():
            raise ValueError(f"extent must be (left, bottom, right, top), in m; got {extent}.")
        self.extent: tuple[float, ...] = tuple(edges.tolist())
        self.data, self.size = _for_browsers(data, image), image.size

    @property
    def url(self) -> str:
        kind = "png" if self.data.startswith(b"\x89PNG") else "jpeg"
        return f"data:image/{kind};base64,{base64.b64encode(self.data).decode()}"

    def rescaled(self, factor: float) -> "Background":
        """The same picture, `factor` times as large about (0, 0): a true length over what it measures now."""
        other = Background(self.data, np.multiply(self.extent, positive("factor", factor)))
        other.path, other.saved_in = self.path, self.saved_in
        return other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Background) and (self.extent, self.data) == (other.extent, other.data)

    def __hash__(self) -> int:
        return hash(self.extent)

    def __repr__(self) -> str:
        left, bottom, right, top = self.extent
        return f"<Background of {right - left:.4g} m × {top - bottom:.4g} m>"


def _content(path: str) -> bytes:
    file = opened(path, False)[0]
    check_bytes(file, MAX_BYTES, "Shrink the picture: 2,000 pixels across are plenty.")
    return file.read_bytes()


def _for_browsers(data: bytes, image: Image.Image) -> bytes:
    """The file as it is if that will do, or else a new one. Shrinks `image` to match.

    A photo's notes, which may say where it was taken, do not go into a plan that may be handed in.
    """
    original = Image.open(io.BytesIO(data))
    if original.format in ("PNG", "JPEG") and max(image.size) <= LONGEST_SIDE and not original.getexif():
        return data
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    image.info.clear()
    file = io.BytesIO()
    image.save(file, "JPEG" if original.format in ("JPEG", "MPO", "WEBP") else "PNG", quality=85)
    return file.getvalue()
