"""Pack what lies under a crowd, a map or Voronoi cells, as shades for the canvas."""

import base64
import zlib
from collections import deque
from collections.abc import Collection
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.measure import Map

_DENSEST = 5  # 1/m²: the darkest shade of a cell
_BLANK = -128  # the shade of a square that has no value. The others go from −127 to 127


def pack_cells(cells: Any, origin: NDArray) -> dict[str, Any]:
    """Each ring as its number of corners, its shade from 0 to 1 (−1 for a hole), and then its corners."""
    shapes = np.array(cells, dtype=object, ndmin=1)
    if not shapely.is_geometry(shapes).all():
        raise ValueError("The overlay's cells must be Shapely polygons, as from measure.voronoi_cells.")
    parts, cell = shapely.get_parts(shapes, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    corners, sizes = shapely.get_coordinates(rings) - origin, shapely.get_num_coordinates(rings)
    shade = np.minimum(1 / (_DENSEST * np.maximum(shapely.area(shapes), 1e-9)), 1)[cell[part]]
    heads = np.column_stack([sizes, np.where(np.diff(part, prepend=-1) > 0, shade, -1)])
    numbers = np.insert(corners, np.cumsum(sizes) - sizes, heads, axis=0)
    return {"rings": _text(numbers.astype("<f4")), "scale": ["density (1/m²)", 0, _DENSEST]}


class Maps:
    """A map is usually the same for every frame, so it is packed once and sent once."""

    def __init__(self) -> None:
        self._packed: deque[tuple[Map, dict[str, Any]]] = deque(maxlen=8)

    def pack(self, given: Map, have: Collection[int]) -> dict[str, Any]:
        packed = next((packed for known, packed in self._packed if known is given), None)
        if packed is None:
            self._packed.append((given, packed := _pack_map(given)))
        return {"version": packed["version"]} if packed["version"] in have else packed


def _pack_map(given: Map) -> dict[str, Any]:
    if not isinstance(given, Map) or np.shape(given.values) != (len(given.y) - 1, len(given.x) - 1):
        raise ValueError("The overlay's map must come from sfm.measure.density_map, speed_map or flow_map.")
    values = np.asarray(given.values, dtype=float)
    known = values[np.isfinite(values) & (values != 0)]
    top = float(f"{np.percentile(np.abs(known), 99.5):.2g}") if len(known) else 1.0
    shades = np.where(np.isfinite(values), np.rint(127 * (values / top).clip(-1, 1)), _BLANK)
    packed = {
        "shades": _text(shades[::-1].astype("i1")),  # from the top, as in an image
        "columns": values.shape[1],
        "box": [float(edge) for edge in (given.x[0], given.y[0], given.x[-1], given.y[-1])],
        "scale": [str(given.label), -top if (known < -top / 20).any() else 0, top],
    }
    return packed | {"version": zlib.crc32(repr(packed).encode())}


def _text(array: NDArray) -> str:
    return base64.b64encode(array.tobytes()).decode()
