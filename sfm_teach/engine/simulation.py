"""The simulation: add up the forces, update the velocities, apply the rules, move."""

import copy
import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from sfm_teach._checks import known, positive, suggests_spelling
from sfm_teach._limits import MOST_STEPS, SHORTEST_STEP
from sfm_teach.engine.crowd import Crowd, with_arrays
from sfm_teach.engine.instant import Instant
from sfm_teach.engine.model import Model
from sfm_teach.engine.motion import apply_rules, each_force, reasons, total_force
from sfm_teach.engine.neighbours import Neighbours
from sfm_teach.engine.problems import Checks
from sfm_teach.engine.recording import Recorder, how_to_repeat, one_frame
from sfm_teach.engine.roster import Roster
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import State
from sfm_teach.engine.vectors import Vectors, largest

if TYPE_CHECKING:
    from sfm_teach.trajectories import Trajectories


class Simulation:
    """A scene set in motion by a model. One `seed` fixes placement, speeds and noise.

    `dt` is the model's own step unless given. People move with their new velocity (semi-implicit Euler).
    `explicit=True` moves them with the old one, which is less stable and is there to be compared; the rules
    then act a step late, so they no longer keep people out of walls.
    """

    def step(self) -> None:
        """Advance by dt. Nothing changes before the last line, so a step that fails leaves no trace."""
        state, model, dt = self.state(), self.model, self.dt
        crowd = state.crowd

        force = total_force(model, state)  # per kg; or a velocity, in a model without inertia
        velocity = crowd.velocity + force * dt if model.inertia else force
        checks = self._now.checks.after(model, state, velocity)  # raises UnstableError if the run diverges
        velocity = apply_rules(model, state, velocity)  # such as a speed limit
        position = crowd.position + (crowd.velocity if self.explicit else velocity) * dt

        self._move_on(state, position, velocity, checks)

    @suggests_spelling("argument")
    def __init__(
        self, scene: Scene, model: Model, dt: float | None = None, seed: int = 0, *, explicit: bool = False
    ) -> None:
        if not isinstance(scene, Scene) or not isinstance(model, Model):
            raise ValueError(
                "Give a scene and then a model, each called with brackets: "
                "sfm.Simulation(sfm.scenes.counterflow(), sfm.models.capelle_2018())."
            )
        if not isinstance(seed, int | np.integer) or seed < 0:
            raise ValueError(f"seed must be a whole number, 0 or more; got {seed!r}.")
        self.scene, self.model, self.seed, self.explicit = scene, model, int(seed), bool(explicit)
        self.dt = model.dt if dt is None else dt
        self._lists: Neighbours | None = None
        self._now = self._start(set_speed=None)

    @suggests_spelling("argument")
    def run(
        self,
        duration: float,
        *,
        every: float = 0.1,
        until: Callable[["Simulation"], bool] | None = None,
        forces: bool = False,
        progress: bool = True,
        memory_limit: float = 500e6,
    ) -> "Trajectories":
        """Simulate `duration` more seconds, or until the last person has left, and return the recording.

        A frame is kept `every` so many seconds, rounded to whole steps; `forces=True` keeps each force too.
        The run also ends at the first frame for which `until(simulation)` is true.
        A recording of more than `memory_limit` bytes is refused. An interrupt returns what there is so far,
        and any error carries that as `error.run`.
        """
        duration = positive("duration", duration, or_zero=True)
        steps = math.ceil(min(duration / self.dt - 1e-6, 1e15))
        stride = max(1, round(min(positive("every", every) / self.dt, 1e15)))
        if until is not None and not callable(until):
            raise ValueError("until must be a function of the simulation: lambda sim: len(sim.crowd) < 50.")
        frames, scene = steps // stride + 1, self.scene
        rows = frames * len(self.crowd)
        if not (scene.leaves or scene.wait):  # then all who come stay to the end
            left = self.time + duration - self.roster.coming.entry_time
            rows += int(np.clip(left / (stride * self.dt), 0, frames).sum())
        limit = positive("memory_limit", memory_limit)
        info = how_to_repeat(scene, self.model, self._now, dt=self.dt, seed=self.seed, explicit=self.explicit)
        recorder = Recorder(self.model if forces else None, info, limit)
        recorder.reserve(self.state(), frames, rows)
        if steps > MOST_STEPS and not ((until or scene.leaves) and self.dt >= 1e-4):
            raise ValueError(
                f"{duration:g} s in steps of {self.dt:g} s is {steps:,} steps, which would take days. "
                f"The limit is {MOST_STEPS:,}. Lengthen dt or shorten the run."
            )

        anyone = len(self.crowd) or len(self.roster.coming)
        with recorder.running(steps, progress, lambda: self.time) as bar:
            for step in range(steps + 1):
                if step % stride == 0:
                    recorder.keep(self.state())
                    if (anyone and self.finished) or (until and until(self)):
                        break
                if step < steps:
                    self.step()
                    bar.update()
        return recorder.trajectories()

    # Looking, which changes nothing

    def state(self) -> State:
        """The present, as forces see it. Call a force with this to try it out."""
        return self._state(self._now)

    def accelerations(self) -> dict[str, Vectors]:
        """What each force is doing to each person now: (N, 2) arrays in `model.unit`, usually m/s².

        In a model without inertia they are in m/s, the rules are among them, and they add up to the velocity.
        """
        return reasons(self.model, self.state())

    def snapshot(self, forces: bool = False) -> "Trajectories":
        """The present as a recording of one frame."""
        return one_frame(self.state(), self.model if forces else None)

    @property
    def finished(self) -> bool:
        """Whether nobody is left, and nobody is to come."""
        return not (len(self.crowd) or len(self.roster.coming) or self.scene.arrivals)

    @property
    def problems(self) -> list[str]:
        """The message of each SetupWarning about a start, an overlap or a door that this run has given."""
        return [message for _, message in self._now.checks.told]

    @property
    def settings(self) -> dict[str, Any]:
        """Everything that `set` can change, with its present value."""
        roster = self.roster
        speed = roster.usual_speed if roster.set_speed is None else roster.set_speed
        return {**self.scene.arguments, **self.model.parameters, "desired_speed": speed, "dt": self.dt}

    @property
    def roster(self) -> Roster:
        """The engine's own record of who takes part, for the viewer."""
        return self._now.roster

    def __repr__(self) -> str:
        return f"<Simulation of {len(self.crowd)} people by {self.model.name}, at t = {self.time:g} s>"

    # Changes. One that is refused leaves everything as it was

    def reset(self) -> None:
        """Go back to time zero, with the present settings and the same seed."""
        self._now = self._start(self.roster.set_speed)

    def set(self, /, **changes: Any) -> None:
        """Change model parameters, `dt` or `desired_speed` in mid-walk. A scene's arguments restart it.

        The exceptions are those in `scene.in_mid_walk`, such as a building's `closed` and `arrivals`.
        `desired_speed` scales everyone's by the same factor. If any change is refused, none is made.
        """
        known(changes, self.settings)
        old = {name: value for name, value in self.settings.items() if name in changes}
        trial, now = copy.copy(self), self._now
        trial.dt = changes.pop("dt", self.dt)
        speeds = self.crowd.desired_speed
        if "desired_speed" in changes:
            speed = positive("desired_speed", changes.pop("desired_speed"), or_zero=True)
            Crowd([0, 0], desired_speed=speed)  # refuses one that is far too high
            now = now._replace(roster=replace(now.roster, set_speed=speed))
            speeds = now.roster.desired_speeds(self.crowd)
        trial.model = self.model.replace(**{k: changes.pop(k) for k in self.model.parameters if k in changes})
        if changes:
            trial.scene = self.scene.replace(**changes)
        if changes.keys() - self.scene.in_mid_walk:
            trial._now = trial._start(now.roster.set_speed)
            self.__dict__ = vars(trial)
        else:
            trial.scene.wall_shape = self.scene.wall_shape  # with any that were drawn since
            trial._try_out(now._replace(crowd=with_arrays(self.crowd, desired_speed=speeds)))
            trial._now = now._replace(earlier=(*now.earlier, (now.time, old))) if now.time else now
            vars(self.crowd)["desired_speed"], self.__dict__ = speeds, vars(trial)

    def add(self, crowd: Crowd) -> list[int]:
        """Bring in more people, and return their ids. `reset` forgets them.

        Each enters now, or at their `entry_time` if that is later, as soon as their place is free.
        """
        now = self._now
        new = now.expecting(crowd, self.scene)
        newcomers = new.roster.coming.where(new.roster.coming.id >= now.roster.ids)
        self._try_out(new._replace(crowd=now.crowd.joined(newcomers)))
        self._now = new.letting_in(self.scene)
        return newcomers.id.tolist()

    @property
    def crowd(self) -> Crowd:
        """The people who are present. Between two steps you may change them: sim.crowd.position[0] = ..."""
        return self._now.crowd

    @crowd.setter
    def crowd(self, crowd: Crowd) -> None:
        now = self._now
        if not isinstance(crowd, Crowd) or np.isin(crowd.id, now.roster.coming.id).any():
            raise ValueError(
                "sim.crowd must be an sfm.Crowd, without the ids of people who have yet to enter. "
                "To bring in more people, use sim.add(sfm.Crowd(...))."
            )
        roster = replace(now.roster, ids=max(now.roster.ids, int(largest(crowd.id + 1))))
        self._now = now._replace(crowd=crowd, roster=roster, checks=now.checks._replace(entrants=True))

    @property
    def time(self) -> float:
        return self._now.time

    @time.setter
    def time(self, time: float) -> None:
        self._now = self._now._replace(time=time)

    @property
    def dt(self) -> float:
        return self._dt

    @dt.setter
    def dt(self, dt: float) -> None:
        if positive("dt", dt) < SHORTEST_STEP:
            raise ValueError(
                f"A step of {dt:g} s would take days for each simulated second. The shortest is "
                f"{SHORTEST_STEP:g} s, and even a crush needs only 0.001 s. Lengthen dt."
            )
        self._dt = float(dt)

    def __copy__(self) -> "Simulation":
        """A twin that goes on by itself. It shares the scene and the model."""
        twin = object.__new__(type(self))
        vars(twin).update(self.__getstate__(), _now=self._now._replace(crowd=self.crowd.copy()))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_lists": None}

    # From one instant to the next

    def _start(self, set_speed: float | None) -> Instant:
        start = Instant.first(self.scene, self.seed, set_speed)
        self._try_out(start)
        return start._replace(checks=start.checks.of_places(self.scene, start.roster.listed))

    def _try_out(self, instant: Instant) -> None:
        """A force, rule or steering that does not fit the crowd should fail now, not in the first step."""
        state = self._state(instant)
        each_force(self.model, state)
        apply_rules(self.model, state, state.crowd.velocity)

    def _move_on(self, state: State, position: Vectors, velocity: Vectors, checks: Checks) -> None:
        now, scene = self._now, self.scene
        time = round((now.time + state.dt) * 1e12) / 1e12  # so that ten steps of 0.1 s make 1 s
        new = Instant(now.crowd, time, now.steps + 1, state.memory, checks, now.roster, now.earlier)
        position, group = scene.space.wrap(position) if scene.space.loops else position, now.crowd.group
        if scene.regroup or scene.leaves or scene.arrivals or time >= now.roster.next_entry:
            moved = with_arrays(now.crowd, position=position, velocity=velocity)
            after = new._replace(crowd=moved).after_a_step(scene, self._state)
            # The same people stay in the same Crowd, which a user may be holding.
            new, group = after._replace(crowd=now.crowd) if after.crowd is moved else after, moved.group
        old = vars(now.crowd)
        # In one statement, so that an interrupt cannot leave half a step.
        old["position"], old["velocity"], old["group"], self._now = position, velocity, group, new

    def _state(self, instant: Instant, stream: tuple[int, ...] = ()) -> State:
        scene, lists = self.scene, self._lists
        if lists is None or lists.walls is not scene.wall_shape or lists.dt != self._dt:
            lists = self._lists = Neighbours(scene.space, scene.wall_shape, self._dt)
        seed = (self.seed, instant.steps, *stream)
        return State(instant.crowd, scene, instant.time, lists, instant.roster, instant.memory, seed)
