"""A scene from a recording: people enter when and where they did, and the model takes over."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import NDArray

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene, Steering
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Indices, Mask, Vectors, dot, unit
from sfm_teach.parameters import parameter
from sfm_teach.scenes import _arguments as argument
from sfm_teach.scenes._recipe import recipe
from sfm_teach.steering import Heading

if TYPE_CHECKING:
    from sfm_teach.trajectories import Trajectories

__all__ = ["replay"]

_WAYS = np.array([(1.0, 0), (-1, 0), (0, 1), (0, -1)])
_LABELS = ["to the right", "to the left", "upwards", "downwards"]
_LEAN = 0.5  # m: how far beyond a wall a head may be seen

_wait = partial(parameter, False, "", "", "people wait to enter until their place is free")


def replay(
    run: "Trajectories",
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.2),
    *,
    steering: Steering | None = None,
    wait: bool = _wait(),
) -> Scene:
    """Everyone in `run` enters when and where they were first seen, at the velocity they had.

    Each then heads along x or y, whichever way they mostly went, and leaves where those going that way
    usually did. Where that will not do, as at a door, give a `steering`. People are numbered from 0 in the
    order of their ids. A camera cannot see desired speeds, so those are drawn at random.
    With `wait`, someone whose place is taken enters as soon as it is free.
    """
    from sfm_teach.trajectories import Trajectories  # it needs pandas, which other scenes do not

    if not isinstance(run, Trajectories) or not len(run):
        raise ValueError(
            "replay needs Trajectories with someone in them, as from sfm.read_trajectories(path)."
        )
    scene = recipe(partial(_replay, run, steering))(desired_speed, speed_spread, radius, wait)
    # The recording stays out of the recipe's arguments, which get sliders and are saved with a run.
    scene.recipe = partial(replay, run, steering=steering)
    vars(scene.recipe).update(__name__="replay", __qualname__="replay.<this recording>")
    return scene


def _replay(
    run: "Trajectories",
    steering: Steering | None,
    desired_speed: float = argument.desired_speed(1.34),
    speed_spread: float = argument.speed_spread(0.26),
    radius: float = argument.radius(0.2),
    wait: bool = _wait(),
) -> Scene:
    _, first, person = np.unique(run.id, return_index=True, return_inverse=True)
    last = len(run) - 1 - np.unique(run.id[::-1], return_index=True)[1]
    drift = np.column_stack([np.bincount(person, component) for component in run.velocity.T])
    way = np.argmax(drift @ _WAYS.T, axis=1)
    used, group = np.unique(way, return_inverse=True)
    heading, finish = _WAYS[way], _finish_lines(run, way, last)[way]
    position = _clear_of_walls(run, person, first, radius)

    def crowd(random: np.random.Generator) -> Crowd:
        speed = argument.normal_speeds(random, len(first), desired_speed, speed_spread)
        return Crowd(position, run.velocity[first], speed, radius, group=group, entry_time=run.time[first])

    def leaves(state: State) -> Mask:
        return dot(state.crowd.position, state.each(heading)) > state.each(finish)

    return Scene(
        crowd,
        steering or Heading(heading),
        run.walls,
        run.period,
        leaves=leaves,
        groups=[_LABELS[k] for k in used],
        region=run.info.get("area"),
        wait=wait,
    )


def _finish_lines(run: "Trajectories", way: Indices, last: Indices) -> NDArray[np.float64]:
    """For each of the four ways, how far along it people leave. Tracks that outlast the film do not count."""
    finish = np.full(len(_WAYS), np.inf)
    for k, direction in enumerate(_WAYS):
        if not run.period[k // 2]:
            ends = last[(way == k) & (run.time[last] < run.times[-1])]
            along = run.position @ direction
            finish[k] = np.median(along[ends]) if len(ends) else along.max()
    return finish


def _clear_of_walls(run: "Trajectories", person: Indices, first: Indices, radius: float) -> Vectors:
    """Where people enter. A head can lean over a wall, so bodies go to the side that the track is on."""
    position = run.position[first]
    middle = np.column_stack([np.bincount(person, axis) / np.bincount(person) for axis in run.position.T])
    walls = shapely.linestrings(run.walls) if len(run.walls) else []
    near = shapely.STRtree(walls).query(shapely.points(position), "dwithin", max(radius, _LEAN))
    for who, (start, end) in zip(near[0], run.walls[near[1]], strict=True):
        along = end - start
        if not 0 < (position[who] - start) @ along < along @ along:
            continue
        normal = unit(np.array([[-along[1], along[0]]]))[0]
        alongside = 0 < (middle[who] - start) @ along < along @ along
        side = np.sign(((middle if alongside else position)[who] - start) @ normal) * normal
        position[who] += max(0, radius - (position[who] - start) @ side) * side
    return position
