"""Say so when a set-up cannot work, and name the person and the place."""

import copy
import math
import warnings
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import shapely

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.floor import off_the_floor
from sfm_teach.engine.model import Model
from sfm_teach.engine.motion import apply_rules, each_force
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.stability import CALM, SPRINT, DivergenceCheck, UnstableError
from sfm_teach.engine.state import WALL, State
from sfm_teach.engine.vectors import Vectors, dot, length

ON_A_ROUTE = "on a route"  # steering that promises people a way remembers 1 for them under this name

_SETTLING = 1.0  # s for which those who entered on top of something are followed
_FAR = 5.0  # m
_LOOK = 2.0  # s between looks at who stands still
_FOR_GOOD, _STILL = 8.0, 0.25  # s spent within so many m of one spot
_UNSEEN = (-math.inf, WALL, math.inf, math.inf)  # when someone was noted, with whom, and at which x and y


class SetupWarning(UserWarning):
    """The run goes on, but it is unlikely to show what was meant."""


class Checks(NamedTuple):
    """What is kept from step to step to notice trouble. Each kind of problem is told once in a run."""

    divergence: DivergenceCheck = CALM
    told: tuple[tuple[str, str], ...] = ()  # kinds, and their messages
    entrants: bool = True  # whether anyone has entered since the last step
    settled: float = 0.0  # the time until which some of them are followed
    next_look: float = 0.0

    def after(self, model: Model, state: State, velocity: Vectors) -> "Checks":
        """The checks for the next step, given the velocity before the rules. Raises UnstableError."""
        checks = self
        if self.entrants:
            settled = state.time + _SETTLING if _note_overlaps(state) else self.settled
            checks = checks._replace(entrants=False, settled=settled)
        if state.time < checks.settled:
            checks = checks._tell("thrown", _thrown(state))
        if state.time >= self.next_look:
            checks = checks._replace(next_look=state.time + _LOOK)._tell("held", _held(model, state))
        try:
            divergence = self.divergence.after(model, state, velocity)
        except UnstableError as error:
            if state.time < checks.settled and (recent := _recent_overlaps(state)).any():
                row = (length(velocity) * recent).argmax()
                error.add_note(_overlap(state, row, "which may be the cause"))
            raise
        return checks if divergence is self.divergence else Checks(divergence, *checks[1:])

    def of_places(self, scene: Scene, crowd: Crowd, first: int = 0) -> "Checks":
        """Look at where people start: those of the crowd from row `first` on."""
        rows = first + np.flatnonzero(off_the_floor(scene, crowd.position)[first:])
        if not len(rows):
            return self
        message = (
            f"Person {crowd.id[rows[0]]} starts at {_place(crowd.position[rows[0]])}, off the floor: "
            f"outside the walls, or inside an obstacle.{f' So do {len(rows) - 1} more.' * (len(rows) > 1)} "
            "Move them, and check that lengths are in metres. If the walls are one large obstacle, "
            "give its outline: walls=polygon.boundary."
        )
        return self._tell("off the floor", message)

    def _tell(self, kind: str, message: str | None) -> "Checks":
        if not message or kind in dict(self.told):
            return self
        warn(message)
        return self._replace(told=(*self.told, (kind, message)))


def warn(message: str) -> None:
    warnings.warn(SetupWarning(message), stacklevel=1)


def _place(point: Vectors) -> str:
    return "({:g}, {:g})".format(*point.round(2) + 0.0)


def _note_overlaps(state: State) -> bool:
    """Remember for each entrant whether they are on top of someone or of a wall. Return whether any is."""
    noted, (contacts, overlap) = state.recall("entered", _UNSEEN), state.contacts
    new = noted[:, 0] == -math.inf
    noted[new, 0] = -1e9  # seen, and long ago
    found = contacts.where(
        (overlap > 1e-3) & (new[contacts.me] | new[contacts.other] & (contacts.other != WALL))
    )
    found = found.nearest()
    other = np.where(found.other == WALL, WALL, state.crowd.id[found.other])
    noted[found.me] = np.column_stack(
        [np.full(len(found), state.time), other, found.mine(state.crowd.position)]
    )
    state.remember("entered", noted, _UNSEEN)
    return bool(len(found))


def _recent_overlaps(state: State) -> np.ndarray:
    return state.recall("entered", _UNSEEN)[:, 0] > state.time - _SETTLING


def _overlap(state: State, row: int | np.intp, outcome: str) -> str:
    time, other, *_ = noted = state.recall("entered", _UNSEEN)[row]
    return (
        f"Person {state.crowd.id[row]} overlapped {'a wall' if other == WALL else f'person {other:.0f}'} at "
        f"{_place(noted[2:])} when {f'one of them entered at t = {time:g} s' if time else 'the run began'}, "
        f"{outcome}. Place people apart with sfm.scenes.scatter, or let them wait for room: wait=True."
    )


def _thrown(state: State) -> str | None:
    """Whether an overlap has flung someone far away, or through a wall."""
    crowd, noted = state.crowd, state.recall("entered", _UNSEEN)
    speed = length(crowd.velocity) * (_recent_overlaps(state) & (noted[:, 0] < state.time))
    for row in np.flatnonzero(speed > np.maximum(SPRINT, 2 * crowd.desired_speed)):
        if length(state.scene.space.displacement(crowd.position[[row]], noted[[row], 2:])) > _FAR:
            return _overlap(state, row, f"and was thrown off at more than {SPRINT:g} m/s")
    walls = state.walls(min(speed.max(initial=0) * state.dt, _FAR))
    for row in walls.me[walls.distance < walls.mine(speed) * state.dt]:
        here, step = crowd.position[row], (1 - 1e-6) * state.dt * crowd.velocity[row]
        if shapely.crosses(
            shapely.linestrings(state.scene.walls), shapely.LineString([here - step, here])
        ).any():
            return _overlap(state, row, f"and was thrown through the wall at {_place(here)}")
    return None


def _held(model: Model, state: State) -> str | None:
    """Whether someone on a route stands for good, with all around them, and would go on but for the walls."""
    crowd = state.crowd
    if ON_A_ROUTE not in state.memory:
        return None
    spot = state.recall("standing", _UNSEEN)
    moved = ~(length(crowd.position - spot[:, 2:]) < _STILL) | ~state.direction.any(axis=1)
    spot[moved, 0], spot[moved, 2:] = state.time, crowd.position[moved]
    state.remember("standing", spot, _UNSEEN)
    still = (state.time - spot[:, 0] >= _FOR_GOOD) & (state.recall(ON_A_ROUTE, 0) > 0)
    if not still.any():
        return None
    around = state.neighbours(1.5)
    going = ~still & state.direction.any(axis=1)
    still &= np.bincount(around.me, around.theirs(going), len(crowd)) == 0  # or else it is a queue

    def onwards(scene: Scene) -> tuple[np.ndarray, np.ndarray]:
        """The next speed along the route, and the most that any one force adds to it."""
        trial, scale = state.what_if(crowd, state.direction, scene), state.dt if model.inertia else 1
        kicks = [scale * force for force in each_force(model, trial).values()]
        velocity = apply_rules(model, trial, sum(kicks, crowd.velocity * model.inertia))
        return dot(velocity, state.direction), np.max([dot(k, state.direction) for k in kicks], axis=0)

    with suppress(Exception):  # a user's force may not cope without walls, and that must not end their run
        bare = copy.copy(state.scene)
        bare.walls = ()
        (speed, drive), (free_speed, _) = onwards(state.scene), onwards(bare)
        for row in np.flatnonzero(still & (drive > 0) & (free_speed - speed > drive / 2))[:1]:
            return (
                f"Person {crowd.id[row]} has stood at {_place(crowd.position[row])} since t = "
                f"{spot[row, 0]:g} s: the route is open, but in this model the walls hold them back. Widen "
                "the gap ahead of them, or make the walls push less (wall_strength, wall_falloff)."
            )
    return None
