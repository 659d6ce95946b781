"""The simulation: add up the forces, update the velocities, apply the rules, move."""

import math
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from sfm_teach._checks import known, positive, returned
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.model import Model
from sfm_teach.engine.neighbours import Neighbours
from sfm_teach.engine.roster import Roster
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.stability import Watch
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, zeros

if TYPE_CHECKING:
    from sfm_teach.trajectories import Trajectories

_Method = TypeVar("_Method", bound=Callable[..., None])


def _all_or_nothing(method: _Method) -> _Method:
    """If the method fails or is interrupted, put back whatever it had replaced."""

    @wraps(method)
    def guarded(self: "Simulation", /, **changes: Any) -> None:
        crowd = self.crowd
        simulation_was, crowd_was = vars(self).copy(), vars(crowd).copy()
        try:
            method(self, **changes)
        except BaseException:
            vars(self).update(simulation_was)
            vars(crowd).update(crowd_was)
            raise

    return cast(_Method, guarded)


class Simulation:
    """A scene set in motion by a model. One `seed` fixes placement, speeds and noise.

    `dt` is the model's own step unless given. People move with their new velocity (semi-implicit Euler).
    `explicit=True` moves them with the old one, which is less stable and is there to be compared; the rules
    then act a step late, so they no longer keep people out of walls.
    """

    crowd: Crowd
    time: float
    _steps: int
    _roster: Roster
    _watch: Watch
    _lists: Neighbours | None
    _memory: dict[str, Any]  # what forces, rules and steering remember
    _earlier: list[tuple[float, dict[str, Any]]]  # when `set` was used in mid-walk, and the values until then

    def __init__(
        self,
        scene: Scene,
        model: Model,
        dt: float | None = None,
        seed: int = 0,
        *,
        explicit: bool = False,
        **misspelt: Any,
    ) -> None:
        known(misspelt, ["dt", "seed", "explicit"], "argument")
        if not isinstance(scene, Scene) or not isinstance(model, Model):
            raise ValueError(
                "Give a scene and then a model, each called with brackets: "
                "sfm.Simulation(sfm.scenes.counterflow(), sfm.models.capelle_2018())."
            )
        if not isinstance(seed, int | np.integer) or seed < 0:
            raise ValueError(f"seed must be a whole number, 0 or more; got {seed!r}.")
        self.scene, self.model, self.seed, self.explicit = scene, model, int(seed), bool(explicit)
        self.dt = model.dt if dt is None else dt
        self._pace: float | None = None  # the desired speed given to `set`
        self._start()

    @_all_or_nothing
    def step(self) -> None:
        """Advance by dt. If that fails, everything stays as it was."""
        state, crowd, dt = self.state(), self.crowd, self.dt

        acceleration = zeros(len(crowd))
        for name, force in self.model.forces.items():
            acceleration += returned(force(state), acceleration.shape, "force", name)  # checks the shape
        kick = acceleration * dt
        velocity = crowd.velocity + kick
        self._watch.check(self, kick, velocity)  # raises UnstableError if the run is diverging
        velocity = self._apply_rules(state, velocity)
        position = crowd.position + (crowd.velocity if self.explicit else velocity) * dt

        self._move_on(state, position, velocity)

    def run(
        self,
        duration: float,
        *,
        every: float = 0.1,
        until: Callable[["Simulation"], bool] | None = None,
        forces: bool = False,
        progress: bool = True,
        memory_limit: float = 500e6,
        **misspelt: Any,
    ) -> "Trajectories":
        """Simulate `duration` more seconds, or until the last person has left, and return the recording.

        A frame is kept `every` so many seconds, rounded to whole steps; `forces=True` keeps each force too.
        The run also ends at the first frame for which `until(simulation)` is true.
        A recording of more than `memory_limit` bytes is refused. An interrupt returns what there is so far.
        """
        from sfm_teach.engine.recording import record  # it needs pandas, which stepping does not

        known(misspelt, ["every", "until", "forces", "progress", "memory_limit"], "argument")
        return record(self, duration, every, forces, progress, memory_limit, until)

    def accelerations(self) -> dict[str, Vectors]:
        """What each force is doing to each person now: (N, 2) arrays in m/s². Asking changes nothing."""
        return self._accelerations(self.state())

    def state(self) -> State:
        """The present, as forces see it. Call a force with this to try it out."""
        if self._lists is None or self._lists.walls is not self.scene._parts:
            skin = min(6 * math.sqrt(self.dt), 1.5)  # m: longer steps would use up a thin skin at once
            self._lists = Neighbours(self.scene.space, self.scene._parts, skin)
        return State(self, self._lists)

    @_all_or_nothing
    def reset(self) -> None:
        """Go back to time zero, with the present settings and the same seed."""
        self._start()

    @_all_or_nothing
    def set(self, /, **changes: Any) -> None:
        """Change model parameters, `dt` or `desired_speed` in mid-walk. A scene's arguments restart it.

        `desired_speed` scales everyone's by the same factor. If any change is refused, none is made.
        """
        known(changes, self.settings)
        old = {name: value for name, value in self.settings.items() if name in changes}
        self.dt = changes.pop("dt", self.dt)
        if "desired_speed" in changes:
            self._hurry(positive("desired_speed", changes.pop("desired_speed"), or_zero=True))
        self.model = self.model.replace(**{k: changes.pop(k) for k in self.model.parameters if k in changes})
        if changes:
            self.scene = self.scene.replace(**changes)
            self._start()
        self._try_out()
        if self.time:
            self._earlier.append((self.time, old))

    @property
    def settings(self) -> dict[str, Any]:
        """Everything that `set` can change, with its present value."""
        pace = self._roster.pace
        return {**self.scene.arguments, **self.model.parameters, "desired_speed": pace, "dt": self.dt}

    @property
    def dt(self) -> float:
        return self._dt

    @dt.setter
    def dt(self, dt: float) -> None:
        self._dt, self._lists = positive("dt", dt), None

    def __repr__(self) -> str:
        return f"<Simulation of {len(self.crowd)} people by {self.model.name}, at t = {self.time:g} s>"

    # The pieces of a step

    def _accelerations(self, state: State) -> dict[str, Vectors]:
        forces, shape = self.model.forces, state.crowd.position.shape
        return {name: returned(force(state), shape, "force", name) for name, force in forces.items()}

    def _apply_rules(self, state: State, velocity: Vectors) -> Vectors:
        for name, rule in self.model.rules.items():
            velocity = returned(rule(state, velocity), velocity.shape, "rule", name)
            if not math.isfinite(velocity.sum()):
                raise ValueError(f"The rule {name!r} returned NaN or infinity. Look for a division by zero.")
        return velocity

    def _move_on(self, state: State, position: Vectors, velocity: Vectors) -> None:
        vars(self.crowd).update(position=self.scene.space.wrap(position), velocity=velocity)
        self.time = round((state.time + state.dt) * 1e12) / 1e12  # so that ten steps of 0.1 s make 1 s
        self._steps, self._memory = self._steps + 1, state._memory
        self._come_and_go(since=state.time)

    def _come_and_go(self, since: float) -> None:
        crowd = self.crowd
        if self.scene.regroup:
            crowd.group = self.scene.regroup(self.state())
        if self.scene.leaves:
            leaving = returned(self.scene.leaves(self.state()), crowd.id.shape, "function", "leaves")
            if np.count_nonzero(leaving):
                crowd = crowd._only(leaving == 0)
        if since < self._roster.last_entry and len(entering := self._roster.entering(since, self.time)):
            crowd = crowd._joined(entering)
        if crowd is not self.crowd:
            self.crowd, self._watch = crowd, Watch(len(crowd))

    # The pieces of a start

    def _start(self) -> None:
        self._roster = Roster(self.scene, self.seed)
        self.crowd = self._roster.entering(-math.inf, 0)
        self.time, self._steps, self._memory, self._earlier = 0.0, 0, {}, []
        self._watch = Watch(len(self.crowd))
        if self._pace is not None:
            self._hurry(self._pace)
        self._try_out()

    def _hurry(self, pace: float) -> None:
        self._pace, self._roster = pace, self._roster.at_pace(pace)
        self.crowd.desired_speed = self._roster.everyone.desired_speed[self.crowd.id]

    def _try_out(self) -> None:
        """A force, rule or steering that does not fit the crowd should fail now, not in the first step."""
        state = self.state()
        self._accelerations(state)
        self._apply_rules(state, self.crowd.velocity.copy("F"))
