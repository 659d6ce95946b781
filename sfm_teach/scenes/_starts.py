"""Share people out among a plan's start areas, and find each a place."""

from collections.abc import Sequence

import numpy as np
import shapely

from sfm_teach._lazy import lazy
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Numbers, Vectors
from sfm_teach.scenes._placement import _lattice, _throw_darts


class Starts:
    """The parts of the start areas where the middle of a body can be, and from which there is a way out."""

    def __init__(
        self,
        floor: shapely.Geometry,
        exits: Sequence[shapely.Geometry],
        starts: Sequence[shapely.Geometry],
        radius: float,
    ) -> None:
        self._starts, self._spacing = starts, 2 * radius
        # A gap that a body just fits must not cut the floor in two.
        cores = shapely.get_parts(floor.buffer(1e-4 - radius, quad_segs=4))
        on_floor = shapely.intersection(exits, floor)
        ways_out = np.unique(shapely.STRtree(cores).query(on_floor, "dwithin", radius)[1])
        free = shapely.multipolygons(cores[ways_out])
        outside_exits = free.difference(shapely.union_all(on_floor).buffer(0.1, quad_segs=2))
        self._free: list[shapely.Geometry] = []
        tree = shapely.STRtree(starts)
        for index, start in enumerate(starts):
            near = shapely.make_valid(shapely.clip_by_rect(outside_exits, *start.buffer(0.1).bounds))
            part = near.intersection(start)
            part = part if part.area else free.intersection(start)
            # Keep clear of earlier areas, so that each can be filled by itself.
            earlier = [
                self._free[other] for other in tree.query(start, "dwithin", 2 * radius) if other < index
            ]
            self._free.append(part.difference(shapely.union_all(earlier).buffer(2.01 * radius)))
        self._area = shapely.area(self._free)
        if not self._area.sum():
            raise ValueError("No start area has room for a body and a way out. Enlarge one, or move it.")
        shapely.prepare(self._free)

    def share(self, people: int, head_counts: Sequence[int | None]) -> Indices:
        """How many start in each area: its head count if all can have theirs, and the rest by area."""
        asked = np.array([count or 0 for count in head_counts], float)
        spare = self._area * [count is None for count in head_counts]
        if people > asked.sum() and spare.any():
            asked += (people - asked.sum()) * spare / spare.sum()
        weights = asked if asked.any() else self._area
        exact = people * weights / weights.sum()
        counts = np.floor(exact + 1e-9).astype(np.intp)
        counts[np.argsort((counts - exact).round(9), kind="stable")[: people - counts.sum()]] += 1
        for index in np.flatnonzero(counts).tolist():
            if counts[index] > (fit := self._room_for(index, counts[index])):
                x, y = self._starts[index].point_on_surface().coords[0]
                raise ValueError(
                    f"Start area {index} at ({x:.1f}, {y:.1f}) has room for about {fit} people of radius "
                    f"{self._spacing / 2:g} m, and not for {counts[index]}. Enlarge it, take fewer people, "
                    "or let them come in one by one with `arrivals`."
                )
        return counts

    def place(self, counts: Indices, random: np.random.Generator) -> Vectors:
        """Positions for so many in each area, in that order. Nobody overlaps anybody."""
        placed = [np.empty((0, 2))]
        for free, count in zip(self._free, counts, strict=True):
            roomy = count * self._spacing**2 < 0.55 * free.area or 0 < count < 3
            found = _throw_darts(free, count, self._spacing, Space(), random) if roomy else placed[0]
            for spacing in self._spacing * np.linspace(2, 1, 21):
                if len(found) < count:
                    found = random.permutation(self._sites(free, spacing))
            placed.append(found[:count])
        return np.concatenate(placed)

    def entrances(self, count: int, random: np.random.Generator) -> tuple[Vectors, Indices]:
        """So many places, spread evenly over all the areas, and the area of each. They may be taken."""
        corners, area, weights = self._triangles
        which = weights.searchsorted(random.uniform(0, weights[-1], count))
        return (random.dirichlet(np.ones(3), count)[:, :, None] * corners[which]).sum(axis=1), area[which]

    @lazy
    def _triangles(self) -> tuple[Numbers, Indices, Numbers]:
        triangles, area = shapely.get_parts(
            shapely.constrained_delaunay_triangles(shapely.buffer(self._free, 0)), return_index=True
        )
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
        return corners, area, shapely.area(triangles).cumsum()

    def _room_for(self, index: int, count: int) -> int:
        """How many fit, or at least `count`. In a large area a wide lattice shows that quickly."""
        free = self._free[index]
        wide = max(self._spacing, np.sqrt(free.area / (4 * count + 1000)))
        return count if len(self._sites(free, wide)) >= count else len(self._sites(free, self._spacing))

    def _sites(self, free: shapely.Geometry, spacing: float) -> Vectors:
        sites = _lattice(free, spacing, Space())
        return sites if len(sites) else shapely.get_coordinates(free.point_on_surface())
