"""Voronoi density against PedPy on the public experiments, and how the measures grow with the rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pedpy
import shapely
from _cost import growth, in_turns

import sfm_teach as sfm
from sfm_teach import measure

HALLS = shapely.box(-1, -6.5, 2.8, 8) - shapely.box(-1, -4, 0, 4) - shapely.box(1.8, -4, 2.8, 4)
# PedPy stops at a head that leans over an obstacle, so the bottleneck's two are drawn 0.1 m smaller.
BLOCKS = shapely.box(0.5, -0.16, 2.29, 0.2) | shapely.box(-2.29, -0.16, -0.5, 0.2)
FLOORS = {
    "single_file_20": shapely.box(-0.5, -0.5, 3.6, 0.5),
    "corridor_sparse": HALLS,
    "corridor_dense": HALLS,
    "counterflow": shapely.box(-6, 0, 5, 4),
    "bottleneck": shapely.box(-4, -4, 4, 6) - BLOCKS,
}
SIZES = (120_000, 1_200_000)  # the counterflow, which is the largest of the experiments, and ten times that
AREA, LINE, FLOOR = shapely.box(4, 0, 8, 4), [(6, 0), (6, 4)], shapely.box(-1, -1, 14, 5)


def against_pedpy(name: str, cutoff: float | None) -> str:
    run = sfm.data.load(name)
    run, area, floor, fps = run.between(*run.info["steady"]), run.info["area"], FLOORS[name], run.info["fps"]
    rows = run.to_frame().assign(frame=np.rint(run.time * fps).astype(int))
    data = pedpy.TrajectoryData(rows[["id", "frame", "x", "y"]], fps)
    circle = pedpy.Cutoff(radius=cutoff, quad_segments=16) if cutoff else None

    def theirs() -> Any:
        cells = pedpy.compute_individual_voronoi_polygons(
            traj_data=data, walkable_area=pedpy.WalkableArea(floor), cut_off=circle
        )
        place = pedpy.MeasurementArea(area)
        return pedpy.compute_voronoi_density(individual_voronoi_data=cells, measurement_area=place)[0].density

    (slow, fast), (expected, found) = in_turns(
        theirs, lambda: measure.voronoi_density(run, area, floor, cutoff)
    )
    off = np.abs(found.to_numpy() - expected.to_numpy()).max() / expected.mean()
    times = f"{slow:.2f} | {fast:.2f} | {slow / fast:.1f} ×"
    return f"| {name} | {len(run):,} | {cutoff or 'none'} | {times} | {off:.0e} |"


def recording(rows: int, own_clocks: bool = False) -> tuple[Any, Any, Any]:
    """The rows of people who walk for ten seconds each, four of them entering every second."""
    person, step = np.divmod(np.arange(rows), 250)
    random = np.random.default_rng(0)
    clock = (6 * person + step + own_clocks * random.random(rows // 250)[person]) / 25
    position = np.column_stack([0.05 * step, random.uniform(0, 4, rows // 250)[person]])
    return person, clock, position + random.normal(0, 0.003, (rows, 2))


def tasks(rows: int) -> dict[str, Callable[[], Any]]:
    shared, own = recording(rows), recording(rows, own_clocks=True)
    run = sfm.Trajectories(*shared)
    return {
        "Tracks, frames and velocities": lambda: sfm.Trajectories(*shared),
        "The same, with own timestamps": lambda: sfm.Trajectories(*own),
        "The same as the first, then `signed_speed`": lambda: measure.signed_speed(
            sfm.Trajectories(*shared), AREA
        ),
        "`passages`": lambda: measure.passages(run, LINE),
        "`voronoi_density`": lambda: measure.voronoi_density(run, AREA, FLOOR),
        "`density_map`": lambda: measure.density_map(run, FLOOR),
        "`density_map`, by cells": lambda: measure.density_map(run, FLOOR, method="voronoi"),
    }


def main() -> None:
    if sfm.data.available(*FLOORS):
        print("| Experiment | Rows | Cutoff (m) | PedPy (s) | Ours (s) | Faster | Largest difference |")
        print("|---|---|---|---|---|---|---|")
        for name in FLOORS:
            for cutoff in (None, 1.0):
                print(against_pedpy(name, cutoff), flush=True)
        print("Targets: at least 2 × as fast, and no frame more than 1e-02 of the mean density apart.\n")
    else:
        print("The comparison with PedPy needs the experiments. Run `sfm-teach data` first.\n")

    small, large = map(tasks, SIZES)
    growth({name: [small[name], large[name]] for name in small}, SIZES)


if __name__ == "__main__":
    main()
