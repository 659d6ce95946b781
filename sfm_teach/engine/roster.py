"""The roster: everyone who takes part in a run, whether they have yet to enter, are present, or have left."""

import copy

import numpy as np

from sfm_teach.engine.crowd import Crowd
from sfm_teach.engine.scene import Scene
from sfm_teach.engine.vectors import largest


class Roster:
    """`everyone` is a crowd in order of id, each as they enter. `pace` is their typical desired speed."""

    def __init__(self, scene: Scene, seed: int) -> None:
        given = scene.crowd
        crowd = given.copy() if isinstance(given, Crowd) else given(np.random.default_rng(seed))
        if not isinstance(crowd, Crowd):
            raise ValueError(f"The scene's function must return an sfm.Crowd, not {crowd!r:.80}.")
        self.size, self.last_entry = len(crowd), largest(crowd.entry_time)
        self.everyone = crowd._with(id=np.arange(self.size), position=scene.space.wrap(crowd.position))
        mean = crowd.desired_speed.sum() / max(self.size, 1)
        self.pace = float(scene.arguments.get("desired_speed", mean))
        self._as_drawn = crowd.desired_speed, self.pace

    def entering(self, since: float, until: float) -> Crowd:
        entry = self.everyone.entry_time
        return self.everyone._only((since < entry) & (entry <= until))

    def at_pace(self, pace: float) -> "Roster":
        """The scene's own desired speeds, all scaled by one factor. So a pace of 0 can be undone."""
        speeds, usual = self._as_drawn
        speeds = speeds * (pace / usual) if usual else np.full(self.size, pace)
        roster = copy.copy(self)
        roster.everyone, roster.pace = self.everyone._with(desired_speed=speeds), pace
        return roster
