"""Read a picture with dark walls, green exits and blue start areas."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from scipy import ndimage
from shapely import Geometry, Polygon

from sfm_teach._checks import positive
from sfm_teach.data._source import Source
from sfm_teach.data.plans import _colours, _drawing, _pixels, _units
from sfm_teach.data.plans._colours import EIGHT, Mask, Paint
from sfm_teach.data.plans._problems import BODY
from sfm_teach.data.plans._shapes import MAX_SIZE, joined, places, polygons, rounded
from sfm_teach.data.plans._tracing import trace

MAX_PATCHES = 3_000  # separate marks and spaces
MAX_EDGE = 600_000  # pixels along the faces of walls
WIDEST_GAP = 4.0  # m: a wider opening in the outer wall is not closed
WOBBLE = 0.02  # m: a wall that wavers by less is straight
SMALLEST_AREA = 0.2  # m across, for an exit or a start area
COARSEST = 0.25  # m a pixel, at which a narrow door has only two

Note = Callable[[str, Mask], None]


def read(data: bytes, unit: Any, width: Any, length: Any, between: Any, source: Source) -> dict[str, Any]:
    """The arguments of `Plan`. The picture's lower left corner is at (0, 0)."""
    if sum(way is not None for way in (unit, width, length)) != 1 or (between is not None and length is None):
        raise ValueError(
            "A picture needs one known length, in m. Give width=20 for the floor from left to right, or draw "
            "a red line and give its length=10, or give unit=0.05 for the size of a pixel."
        )
    image = _pixels.decoded(data)
    paint = _colours.sort(image)
    _check_drawn(paint)
    if width is not None:  # only roughly, until the floor is known
        pixel = positive("width", width) / _columns(paint.wall | paint.green | paint.blue)
    elif unit is not None:
        pixel = _units.metres(unit) * paint.step
    elif between is not None:
        pixel = _pixels.pixel_size(length, between) * paint.step
    else:
        pixel = positive("length", length) / _red_line(paint.red)
        paint = paint._replace(other=paint.other & ~paint.red)

    notes: list[tuple[str, Mask]] = []
    paint = _tidied(paint, pixel, lambda *note: notes.append(note))
    floor = _floor(paint, pixel, lambda *note: notes.append(note))
    if width is not None:
        pixel = positive("width", width) / _columns(floor & ~paint.green)
    if not _units.SMALLEST <= (size := max(_columns(floor), _columns(floor.T)) * pixel) <= MAX_SIZE:
        raise ValueError(
            f"At this scale the floor is {size:,.6g} m across, and the limits are {_units.SMALLEST} m and "
            f"{MAX_SIZE:,} m. Give lengths in metres; unit= is the size of one pixel."
        )
    if pixel > COARSEST:
        source.doubt(f"A pixel is {pixel:.2g} m, too coarse for doors. Check the scale, or draw larger.")

    def in_metres(shape: Any) -> Any:
        return shapely.transform(shape, lambda xy: (xy * (1, -1) + (0, image.height / paint.step)) * pixel)

    def traced(mask: Mask) -> list[Polygon]:
        return polygons(rounded(in_metres(trace(mask, max(1.1, WOBBLE / pixel))), 1e-3)) if mask.any() else []

    for sentence, mask in notes:
        if spots := _spots(mask):
            source.doubt(sentence.format(places(in_metres(spots))))
    exits, starts = (_left_to_right(traced(_corners_joined(mask))) for mask in (paint.green, paint.blue))
    given = _drawing.on_floor(joined(traced(floor)), exits, starts, source)
    if not given["exits"]:
        source.doubt("There is no exit. Paint each one green, on the floor or in a gap in the outer wall.")
    return given


def _check_drawn(paint: Paint) -> None:
    if not (paint.wall | paint.green | paint.blue).any():
        raise ValueError("The picture has no dark walls. Draw them in black, on white or on nothing.")
    edge = sum(np.count_nonzero(np.diff(paint.wall, axis=axis)) for axis in (0, 1))
    if (
        edge > MAX_EDGE
        or sum(ndimage.label(m)[1] for m in (~paint.wall, paint.green, paint.blue))
        + (ndimage.label(paint.wall, EIGHT)[1])
        > MAX_PATCHES
    ):
        raise ValueError(
            f"The picture has too much detail for a plan: the limits are {MAX_PATCHES:,} patches and "
            f"{MAX_EDGE:,} pixels along walls. Rub out lettering and hatching. If it is a photo or a scan, "
            "trace over it: see sfm.data.Background."
        )


def _columns(mask: Mask) -> int:
    return int(np.ptp(np.flatnonzero(mask.any(axis=0)))) + 1 if mask.any() else mask.shape[1]


def _red_line(red: Mask) -> float:
    """The length of the longest one, in pixels."""
    labels, _ = ndimage.label(red, EIGHT)
    longest = 0.0
    for label, window in enumerate(ndimage.find_objects(labels), 1):
        if max(labels[window].shape) >= 10:
            box = shapely.MultiPoint(np.argwhere(labels[window] == label)).convex_hull.oriented_envelope
            longest = max(longest, np.hypot(*np.diff(shapely.get_coordinates(box), axis=0).T).max() + 1)
    if not longest:
        raise ValueError(
            "There is no red line of 10 pixels or more for length= to be the length of. Draw one, "
            "or name its ends: between=[(column, row), (column, row)]."
        )
    return longest


def _tidied(paint: Paint, pixel: float, note: Note) -> Paint:
    wall = paint.wall
    if paint.red.any():  # under a red line, things go on as they are beside it
        covered = ndimage.binary_dilation(paint.red, EIGHT)
        nearest = ndimage.distance_transform_edt(covered, return_distances=False, return_indices=True)
        wall, green, blue = (mask | mask[tuple(nearest)] for mask in (wall, paint.green, paint.blue))
        paint = paint._replace(green=green & ~wall, blue=blue & ~wall)
    colour = paint.green | paint.blue
    rim = ndimage.maximum_filter(colour, 5) & ndimage.maximum_filter(
        ~(colour | wall), 7
    )  # JPEG leaves some here
    off_rim = ndimage.binary_propagation(wall & ~rim, EIGHT, wall)
    specks = _small(wall, min(0.06 / pixel, 6)) | _small(wall & ~off_rim, 32)
    note("Left out, as too small to be pillars: dark specks at {}.", specks)
    wall = wall & ~specks
    other = paint.other & ~ndimage.maximum_filter(paint.wall | colour, 5)  # not their fringes
    note(
        "Left out, as neither dark, green nor blue: colours or faint lines at {}. Paint walls black.",
        other & ~_small(other, max(0.3 / pixel, 8)),
    )
    marked = {}
    for name, mask, largest in [("green", paint.green, wall.size / 10), ("blue", paint.blue, wall.size)]:
        crumbs = _small(mask, SMALLEST_AREA / pixel)
        note(f"Left out, as too small: {name} specks at {{}}.", ndimage.binary_opening(crumbs, EIGHT))
        marked[name] = _filled(mask & ~crumbs, wall, 0.25 / pixel**2, largest)
    return paint._replace(wall=wall & ~marked["green"], green=marked["green"], blue=marked["blue"])


def _filled(mask: Mask, wall: Mask, small: float, largest: float) -> Mask:
    """An outline stands for its inside. Paint that was poured round a wall does not."""
    holes, count = ndimage.label(~mask)
    lining = ndimage.maximum_filter(mask, 5)
    size, lined, walled = (
        np.bincount(holes[at], minlength=count + 1) for at in (~mask, lining, lining & wall)
    )
    fill = (size < small) | (size < largest) & (walled < lined / 4)
    fill[_rim(holes)] = False
    return mask | fill[holes]


def _small(mask: Mask, size: float) -> Mask:
    """The patches that are less than `size` pixels both ways."""
    labels, _ = ndimage.label(mask, EIGHT)
    return np.array([False, *(max(labels[w].shape) < size for w in ndimage.find_objects(labels))])[labels]


def _rim(labels: Any) -> Any:
    return np.unique(np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]]))


def _touching(mask: Mask, other: Mask) -> Mask:
    """The patches of `mask` that `other` overlaps."""
    labels, _ = ndimage.label(mask)
    return mask & np.isin(labels, np.unique(labels[other]))


def _floor(paint: Paint, pixel: float, note: Note) -> Mask:
    """Where one can walk: not outside the building, nor inside hollow walls and furniture."""
    free = ~(paint.wall | paint.green)
    spaces, _ = ndimage.label(free)
    outside = free & np.isin(spaces, _rim(spaces))
    leaked, gaps = _behind_gaps(~free, outside, pixel)
    rooms = free & ~outside | leaked
    beside_exit = ndimage.binary_dilation(paint.green)
    if not rooms.any() or any(mask.any() and not (mask & rooms).any() for mask in (beside_exit, paint.blue)):
        if outside.any():
            note(
                "No outer wall closes off the floor at {}, so it reaches the edge of the picture. "
                "If it should not, draw a wall all round, with green in its doorways.",
                outside,
            )
        rooms = free
    else:
        note(
            "The outer wall has a gap at {}, which is taken as closed. Paint it green if it is an exit.", gaps
        )

    floor = rooms | _touching(paint.green, ndimage.binary_dilation(rooms))
    side = int(np.clip(0.75 * BODY / pixel, 1, min(floor.shape) / 4 + 1))
    roomy = ndimage.minimum_filter(floor, side, mode="constant")
    floor = _touching(floor, roomy)
    if (floor & paint.green).any():
        closed = floor & ~_touching(floor, paint.green | paint.blue)
        note("Left out: closed spaces with no way out at {}. If one is a room, give it a door.", closed)
        floor &= ~closed
    if floor.any():
        marks, _ = ndimage.label(paint.wall, EIGHT)
        near, away = (np.unique(marks[ndimage.binary_dilation(side)]) for side in (floor, outside))
        astray = paint.wall & np.isin(marks, np.setdiff1d(away, near))
        note("Left out, as they are outside the building: dark marks at {}.", astray)
    else:
        raise ValueError(
            "No floor is wide enough for a person. Draw dark walls on a light ground, and check the scale."
        )
    return floor


def _behind_gaps(solid: Mask, outside: Mask, pixel: float) -> tuple[Mask, Mask]:
    """The rooms that the outside leaks into, and the gaps by which it does.

    A large ball rolls round the building. What it cannot reach is inside, unless that is a shallow recess.
    """
    radius = int(np.clip(WIDEST_GAP / 2 / pixel, 1, max(solid.shape) / 4 + 1))
    if not solid.any() or not outside.any():
        return np.zeros_like(solid), np.zeros_like(solid)
    centres, _ = ndimage.label(
        ndimage.distance_transform_edt(np.pad(~solid, radius + 2, constant_values=1)) > radius
    )
    rolled = ndimage.distance_transform_edt(centres != centres[0, 0]) <= radius + 1
    inner = (slice(radius + 2, -radius - 2),) * 2
    pockets, count = ndimage.label(outside & ~rolled[inner])
    mouth = ndimage.binary_dilation(rolled & np.pad(~solid, radius + 2, constant_values=1))[inner]
    area, opening, walled = (
        np.bincount(pockets[where], minlength=count + 1)
        for where in (outside, mouth, ndimage.binary_dilation(solid))
    )
    is_room = (opening < walled / 3) & (area * pixel**2 > 1)
    is_room[0] = False
    leaked = is_room[pockets]
    gaps = leaked & mouth
    return leaked, gaps & ~_small(gaps, 0.15 / pixel)


def _spots(mask: Mask) -> list[Geometry]:
    """A point in each patch."""
    labels, _ = ndimage.label(mask, EIGHT)
    spots = []
    for label, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        cells = np.argwhere(labels[rows, columns] == label)
        row, column = cells[np.abs(cells - cells.mean(axis=0)).sum(axis=1).argmin()]
        spots.append(shapely.Point(columns.start + column + 0.5, rows.start + row + 0.5))
    return spots


def _corners_joined(mask: Mask) -> Mask:
    """Pixels that touch only at a corner get a third, so that a thin slanted stroke is one area."""
    a, b, c, d = mask[:-1, :-1], mask[:-1, 1:], mask[1:, :-1], mask[1:, 1:]
    whole = mask.copy()
    whole[:-1, :-1] |= b & c & ~d
    whole[:-1, 1:] |= a & d & ~c
    return whole


def _left_to_right(areas: list[Polygon]) -> list[Polygon]:
    """Where two begin in the same half metre, the upper one is first."""
    return sorted(areas, key=lambda area: (round(area.bounds[0] * 2), -area.bounds[3]))
