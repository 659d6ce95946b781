"""The simulation: add up the forces, update the velocities, apply the rules, move."""

import copy
from typing import TYPE_CHECKING, Any

import numpy as np

from sfm_teach._checks import known, positive
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.model import Model
from sfm_teach.engine.neighbours import NeighbourList
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.stability import Watch
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors

if TYPE_CHECKING:
    from sfm_teach.data.trajectories import Trajectories


class Simulation:
    """A scene set in motion by a model. One `seed` fixes placement, speeds and noise.

    `dt` is the model's own step unless given. People move with their new velocity (semi-implicit Euler);
    `explicit=True` moves them with the old one, which is less stable and is there to be compared.
    """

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
        self.scene, self.model, self.seed, self.explicit = scene, model, int(seed), explicit
        self.dt = model.dt if dt is None else dt
        self._pace: float | None = None  # the desired speed given to `set`
        self.reset()

    def step(self) -> None:
        """Advance by dt. If that fails, the crowd stays as it was."""
        state = self.state()
        crowd = state.crowd
        kick = self.dt * sum(self._accelerations(state).values(), 0 * crowd.velocity)
        velocity = crowd.velocity + kick
        self._watch.check(self, kick, velocity)
        for rule in self.model.rules.values():
            velocity = rule(state, velocity)
        position = crowd.position + self.dt * (crowd.velocity if self.explicit else velocity)

        vars(crowd).update(position=self.scene.space.wrap(position), velocity=velocity)
        self.time, self._memory = round(self.time + self.dt, 12), state._memory
        self._come_and_go()

    def run(
        self,
        duration: float,
        *,
        every: float = 0.1,
        forces: bool = False,
        progress: bool = True,
        memory_limit: float = 500e6,
    ) -> "Trajectories":
        """Simulate `duration` more seconds, or until the last person has left, and return the recording.

        A frame is kept `every` so many seconds, rounded to whole steps; `forces=True` keeps each force too.
        A recording of more than `memory_limit` bytes is refused. An interrupt returns what there is so far.
        """
        from sfm_teach.engine.recording import record  # it needs pandas, which stepping does not

        return record(self, duration, every, forces, progress, memory_limit)

    def accelerations(self) -> dict[str, Vectors]:
        """What each force is doing to each person now: (N, 2) arrays in m/s². Asking changes nothing."""
        return self._peek(self.crowd)

    def state(self) -> State:
        """The present, as forces see it. Call a force with this to try it out."""
        if self._listed is not self.scene._parts:
            skin = min(0.3 + 8 * self.dt, 1.5)  # longer steps would use up a thin skin at once
            self._people = NeighbourList(self.scene.space, skin)
            self._walls = NeighbourList(self.scene.space, 2 * skin, self.scene._parts)
            self._listed: object = self.scene._parts
        lists, memory = (self._people, self._walls), (self._memory, len(self._everyone))
        return State(self.crowd, self.scene, self.time, self.dt, self._random, *lists, *memory)

    def reset(self) -> None:
        """Go back to time zero, with the present settings and the same seed."""
        self._random = np.random.default_rng(self.seed)
        crowd = self.scene.crowd
        crowd = crowd.copy() if isinstance(crowd, Crowd) else crowd(self._random)
        self._everyone = crowd._with(id=np.arange(len(crowd)), position=self.scene.space.wrap(crowd.position))
        self.crowd, self._due = self._everyone._only(crowd.entry_time <= 0), crowd.entry_time > 0
        self.time = 0.0
        self._memory: dict[str, Any] = {}
        self._watch, self._listed = Watch(len(self.crowd)), None
        self._usual_pace = self.scene.arguments.get(
            "desired_speed", crowd.desired_speed.sum() / max(len(crowd), 1)
        )
        if self._pace is not None:
            self._hurry(self._pace)
        self.accelerations()  # a force or steering that does not fit the crowd should fail now

    @property
    def dt(self) -> float:
        return self._dt

    @dt.setter
    def dt(self, dt: float) -> None:
        self._dt, self._listed = positive("dt", dt), None

    @property
    def settings(self) -> dict[str, Any]:
        """Everything that `set` can change, with its present value."""
        pace = float(self._usual_pace) if self._pace is None else self._pace
        return {**self.scene.arguments, **self.model.parameters, "desired_speed": pace, "dt": self.dt}

    def set(self, **changes: Any) -> None:
        """Change model parameters, `dt` or `desired_speed` in mid-walk. A scene's arguments restart it.

        `desired_speed` scales everyone's by the same factor. If any change is refused, none is made.
        """
        known(changes, self.settings)
        new = copy.copy(self)
        new.dt = changes.pop("dt", self.dt)
        if "desired_speed" in changes:
            new._hurry(positive("desired_speed", changes.pop("desired_speed"), or_zero=True))
        new.model = self.model.replace(**{k: changes.pop(k) for k in self.model.parameters if k in changes})
        if changes:
            new.scene = self.scene.replace(**changes)
            new.reset()
        new.accelerations()
        vars(self).update(vars(new))

    def __repr__(self) -> str:
        return f"<Simulation of {len(self.crowd)} people by {self.model.name}, at t = {self.time:g} s>"

    def _accelerations(self, state: State) -> dict[str, Vectors]:
        found = {name: force(state) for name, force in self.model.forces.items()}
        for name, acceleration in found.items():
            if getattr(acceleration, "shape", None) != state.crowd.position.shape:
                found[name] = _as_vectors(name, acceleration, len(state.crowd))
        return found

    def _peek(self, crowd: Crowd) -> dict[str, Vectors]:
        """The accelerations of a crowd like ours, with our steering and without using up random numbers."""
        state, ours = self.state(), self.state()
        state.random = ours.random = copy.deepcopy(self._random)
        state.crowd, state.direction, state._memory = crowd, ours.direction, ours._memory
        return self._accelerations(state)

    def _hurry(self, pace: float) -> None:
        self._pace = pace
        usual = self._everyone.desired_speed
        self._speeds = usual * pace / self._usual_pace if self._usual_pace else np.full(len(usual), pace)
        self.crowd = self.crowd._with(desired_speed=self._speeds[self.crowd.id])

    def _come_and_go(self) -> None:
        crowd = self.crowd
        if self.scene.leaves and (leaving := self.scene.leaves(self.state())).any():
            crowd = crowd._only(~leaving)
        if self._due.any() and (entering := self._due & (self._everyone.entry_time <= self.time)).any():
            everyone = (
                self._everyone if self._pace is None else self._everyone._with(desired_speed=self._speeds)
            )
            crowd, self._due = crowd._joined(everyone._only(entering)), self._due & ~entering
        if crowd is not self.crowd:
            self.crowd, self._watch = crowd, Watch(len(crowd))


def _as_vectors(name: str, returned: Any, people: int) -> Vectors:
    if np.shape(returned) != (people, 2):
        got = "None (is `return` missing?)" if returned is None else f"shape {np.shape(returned)}"
        raise ValueError(
            f"The force {name!r} must return one (x, y) per person, shape ({people}, 2); got {got}."
        )
    return np.asarray(returned, dtype=float)
