"""Everything that a step changes, as one value, and how people come and go between two steps."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from sfm_teach._checks import answer
from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.problems import Checks
from sfm_teach.engine.roster import Roster
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.state import Remembered, State


class Instant(NamedTuple):
    """Its methods return changed copies."""

    crowd: Crowd
    time: float
    steps: int
    memory: Mapping[str, Remembered]  # what forces, rules and steering remember
    checks: Checks
    roster: Roster
    earlier: tuple[tuple[float, dict[str, Any]], ...]  # when `set` was used, and the values until then

    @classmethod
    def first(cls, scene: Scene, seed: int, set_speed: float | None) -> "Instant":
        crowd = scene.crowd if isinstance(scene.crowd, Crowd) else scene.crowd(np.random.default_rng(seed))
        if not isinstance(crowd, Crowd):
            raise ValueError(f"The scene's function must return an sfm.Crowd, not {crowd!r:.80}.")
        roster = Roster.of(crowd, scene.space, scene.arguments.get("desired_speed"), set_speed)
        return cls(Crowd([]), 0.0, 0, {}, Checks(), roster, ()).letting_in(scene)

    def after_a_step(self, scene: Scene, state_of: Callable[..., State]) -> "Instant":
        """People change group, leave, arrive and enter, as the scene says."""
        now, state = self, None
        if scene.regroup and not np.array_equal(
            group := scene.regroup(state := state_of(now)), now.crowd.group
        ):
            now.crowd.group, state = group, None
        if scene.leaves:
            leaving = answer("function", "leaves", now.crowd.id.shape, scene.leaves, state or state_of(now))
            if np.count_nonzero(leaving):
                now = now._replace(crowd=now.crowd.where(leaving == 0))
        # Arrivals get random numbers of their own, or they would share the next step's noise.
        if scene.arrivals and (newcomers := scene.arrivals(state_of(now, stream=(1,)))) is not None:
            now = now.expecting(newcomers, scene)
        return now.letting_in(scene)

    def expecting(self, newcomers: Crowd, scene: Scene) -> "Instant":
        roster = self.roster.adding(newcomers, self.crowd, scene.space, self.time)
        everyone = self.crowd.joined(roster.coming.where(roster.coming.id >= self.roster.ids))
        return self._replace(roster=roster, checks=self.checks.of_places(scene, everyone, len(self.crowd)))

    def letting_in(self, scene: Scene) -> "Instant":
        if self.time < self.roster.next_entry:
            return self
        crowd, roster = self.roster.admit(self.crowd, scene.space, self.time, scene.wait)
        if crowd is self.crowd:
            return self
        return self._replace(crowd=crowd, roster=roster, checks=self.checks._replace(entrants=True))
