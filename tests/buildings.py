"""Plans for the tests and the benchmark: an office block, and seeded random buildings."""

import numpy as np
import shapely
from shapely import box
from shapely.affinity import rotate

import sfm_teach as sfm


def office_block(rooms=40, shift=0):
    """Rooms of 6 m × 6 m, each with a door of 0.9 m and a pillar, on both sides of corridors 2.4 m wide.

    Each wing has 40 rooms and 600 corners, and an exit at either end. A passage joins the wings.
    """
    floor, pillars, exits, starts = [], [], [], []
    for wing in range(rooms // 40):
        y, end = shift + 15.2 * wing, 20 * 6.2
        floor += [box(-3, y - 1.2, end + 1, y + 1.2), box(-2.2, shift, -0.2, y + 1.2)]
        exits += [box(-3, y - 1.2, -2.4, y + 1.2), box(end + 0.4, y - 1.2, end + 1, y + 1.2)]
        for x in 6.2 * np.arange(20):
            for side in (1, -1):
                room = box(x, y + 1.4 * side, x + 6, y + 7.4 * side)
                chimney = box(x + 5.5, y + 6.9 * side, x + 6, y + 7.4 * side)
                floor += [room - chimney, box(x + 1, y, x + 1.9, y + 2 * side)]
                pillars.append(shapely.Point(x + 3, y + 4.4 * side).buffer(0.3).envelope)
                starts.append(room)
    return sfm.Plan(shapely.union_all(floor), exits, starts, obstacles=pillars)


def random_building(seed):
    """Up to nine rooms with doors of 0.5 to 0.9 m, walls 2 to 30 cm thick, and pillars, at any angle."""
    random = np.random.default_rng(seed)
    xs, ys = (np.cumsum([0, *random.uniform(2.5, 5, random.integers(2, 4))]) for _ in "xy")
    half = random.choice([0.01, 0.05, 0.15])
    cells = [(i, j) for i in range(len(xs) - 1) for j in range(len(ys) - 1)]
    floor = [box(xs[i] + half, ys[j] + half, xs[i + 1] - half, ys[j + 1] - half) for i, j in cells]
    rooms, pillars, exits = list(floor), [], []

    def door(low, high):
        width = random.choice([0.5, 0.5, 0.6, 0.9])
        start = random.choice([low + half, random.uniform(low + half, high - half - width)])  # or in a corner
        return start, start + width

    for i, j in cells:  # a door to the left or below, or both: so all rooms are joined
        left, below = [(1, 0), (0, 1), (1, 1)][random.integers(3)] if i and j else (i, j)
        if left:
            a, b = door(ys[j], ys[j + 1])
            floor.append(box(xs[i] - 0.2, a, xs[i] + 0.2, b))
        if below:
            a, b = door(xs[i], xs[i + 1])
            floor.append(box(a, ys[j] - 0.2, b, ys[j] + 0.2))
        if random.random() < 0.5:
            middle = shapely.Point((xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2)
            pillars.append(middle.buffer(random.uniform(0.1, 0.5), quad_segs=random.integers(1, 5)))
    for j in random.permutation(len(ys) - 1)[: random.integers(1, 3)]:
        (a, b), x, out = door(ys[j], ys[j + 1]), *[(0, -1), (xs[-1], 1)][random.integers(2)]
        floor.append(box(x - 0.2 * out, a, x + out, b))
        exits.append(box(x + random.choice([0.5, 0.95]) * out, a, x + out, b))

    angle = random.choice([0, 45, random.uniform(0, 90)])
    floor = shapely.union_all(floor).difference(shapely.union_all(pillars))
    floor, *exits = (rotate(shape, angle, (0, 0)) for shape in [floor, *exits])
    return sfm.Plan(floor, exits, [rotate(room, angle, (0, 0)) for room in rooms])
