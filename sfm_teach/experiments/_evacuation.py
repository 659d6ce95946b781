"""Empty Trigo's room, and note when each person leaves."""

from typing import Any

import numpy as np

from sfm_teach import models, scenes
from sfm_teach._checks import positive
from sfm_teach.engine.simulation import Simulation
from sfm_teach.experiments._limits import LARGEST_ROOM, check_steps


def evacuate(
    desired_speed: float = 1.5,
    *,
    people: int = 250,
    leaving: int = 200,
    size: float = 15.0,
    door: float = 1.0,
    friction: float = 2.4e5,
    dt: float = 0.001,
    seed: int = 0,
    patience: float = 60.0,
) -> dict[str, Any]:
    """Run `scenes.room` with `helbing_2000` until `leaving` people have left (Trigo, section 3.1).

    Returns `exits`, the time at which each left; `time`, the last of these; and `leaks`, how many people
    were ever beyond a wall. If nobody leaves for `patience` seconds the door is blocked, and `time` is NaN.
    """
    if positive("size", size) > LARGEST_ROOM:
        raise ValueError(f"size must be at most {LARGEST_ROOM:g} m; got {size}. Give lengths in metres.")
    scene = scenes.room(people, size, door, desired_speed)
    if positive("leaving", leaving) % 1:
        raise ValueError(f"leaving must be a whole number of people; got {leaving}.")
    if leaving > people:
        raise ValueError(f"{leaving} cannot leave a room of {people} people. Lower `leaving`.")
    sim = Simulation(scene, models.helbing_2000(friction=friction), dt, seed)
    patience = positive("patience", patience)
    check_steps("`patience`", patience, sim.dt)
    exits: list[float] = []
    outside: set[int] = set()
    leaks: set[int] = set()
    while len(exits) < leaving and sim.time - (exits[-1] if exits else 0) < patience:
        for _ in range(max(1, round(0.01 / dt))):
            sim.step()
        exits += [round(sim.time, 2)] * (people - len(sim.crowd) - len(exits))
        x, y = (sim.crowd.position - size / 2).T
        beyond, at_door = np.maximum(abs(x), abs(y)) > size / 2, (x > 0) & (abs(y) < door / 2)
        leaks |= set(sim.crowd.id[beyond & ~at_door]) - outside
        outside = set(sim.crowd.id[beyond])
    exits = exits[: int(leaving)]
    return {"time": exits[-1] if len(exits) == leaving else np.nan, "leaks": len(leaks), "exits": exits}
