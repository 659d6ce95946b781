"""The roster: who takes part in a run, and when they enter. It forgets newcomers once they have left."""

from dataclasses import dataclass, replace

import numpy as np

from sfm_teach._lazy import lazy
from sfm_teach._limits import refuse_people
from sfm_teach.engine.crowd import Crowd, with_arrays
from sfm_teach.engine.space import Space
from sfm_teach.engine.vectors import Indices, Mask, Numbers, by_id, largest, length, smallest


@dataclass
class Roster:
    """Its crowds hold people as they were given, in order of id. Its methods return changed copies."""

    listed: Crowd  # the scene's own people
    added: Crowd  # newcomers who have not left yet
    coming: Crowd  # those of both who have not entered yet
    ids: int  # how many have been given out
    usual_speed: float  # the scene's typical desired speed
    set_speed: float | None  # what `Simulation.set` has made of that

    @classmethod
    def of(cls, crowd: Crowd, space: Space, usual_speed: float | None, set_speed: float | None) -> "Roster":
        listed = with_arrays(crowd.copy(), id=np.arange(len(crowd)), position=space.wrap(crowd.position))
        if usual_speed is None:
            usual_speed = listed.desired_speed.sum() / len(listed) if len(listed) else 1.34
        return cls(listed, Crowd([]), listed, len(listed), float(usual_speed), set_speed)

    @property
    def everyone(self) -> Crowd:
        """The scene's own people, with the desired speeds that they have now."""
        return with_arrays(self.listed, desired_speed=self._scaled(self.listed.desired_speed))

    @lazy
    def next_entry(self) -> float:
        return smallest(self.coming.entry_time)

    def due(self, time: float) -> Crowd:
        """Those who should have entered by this time."""
        return self.coming.where(self.coming.entry_time <= time)

    def adding(self, new: Crowd, present: Crowd, space: Space, time: float) -> "Roster":
        """With newcomers, who get the next ids and enter at `time` or later."""
        if not isinstance(new, Crowd):
            raise ValueError(f"Newcomers must be an sfm.Crowd, not {new!r:.80}.")
        if (most := largest(new.like)) >= len(self.listed):
            raise ValueError(f"`like` must be the id of one of the scene's {len(self.listed)}; got {most}.")
        refuse_people(len(present) + len(self.coming) + len(new))
        ids, entry = self.ids + np.arange(len(new)), np.maximum(new.entry_time, time)
        new = with_arrays(new, id=ids, position=space.wrap(new.position), entry_time=entry)
        staying = self.added.where(np.isin(self.added.id, np.concatenate([present.id, self.coming.id])))
        return replace(
            self, added=staying.joined(new), coming=self.coming.joined(new), ids=self.ids + len(new)
        )

    def admit(self, present: Crowd, space: Space, time: float, all_wait: bool) -> tuple[Crowd, "Roster"]:
        """Let in those who are due. Newcomers, or with `all_wait` everyone, need a free place for that."""
        coming = self.coming
        enters = coming.entry_time <= time
        waits = enters & (all_wait | (coming.id >= len(self.listed)))
        if waits.any():
            enters[waits] = _have_room(
                coming.where(waits), present.joined(coming.where(enters & ~waits)), space
            )
        if not enters.any():
            return present, self
        entry, speed = np.where(waits, time, coming.entry_time), self._scaled(coming.desired_speed)
        entering = with_arrays(coming, entry_time=entry, desired_speed=speed).where(enters)
        return present.joined(entering), replace(self, coming=coming.where(~enters))

    def desired_speeds(self, crowd: Crowd) -> Numbers:
        """The speeds that these people were given, scaled by one factor. So a speed of 0 can be undone."""
        known = self.listed.joined(self.added)
        return by_id(known.id, self._scaled(known.desired_speed), crowd.id, crowd.desired_speed)

    def rows(self, crowd: Crowd, values: int) -> Indices:
        """Where these people are in a list of so many per-person values."""
        if values == self.ids:
            return crowd.id
        if values != len(self.listed):
            raise ValueError(
                f"{values} values were given for {len(self.listed)} people. "
                "Give each parameter, heading and target once for everyone, or once per person."
            )
        rows = np.where(crowd.id < values, crowd.id, crowd.like)
        for newcomer in crowd.id[rows < 0][:1]:
            raise ValueError(
                f"Headings, targets or parameters are given per person, and the crowd's newcomer {newcomer} "
                "has none. Say whose they share, by that person's id: sim.add(sfm.Crowd(..., like=0))."
            )
        return rows

    def _scaled(self, speeds: Numbers) -> Numbers:
        if self.set_speed is None:
            return speeds
        if not self.usual_speed:
            return np.full(len(speeds), self.set_speed)
        return speeds * (self.set_speed / self.usual_speed)


def _have_room(queue: Crowd, present: Crowd, space: Space) -> Mask:
    """Who can enter without overlapping anyone. Of two who want one place, the one due first gets it."""
    tree, free = space.tree(queue.position), np.ones(len(queue), dtype=bool)
    reach = largest(queue.radius) + max(largest(queue.radius), largest(present.radius))

    def block(rows: Indices, by: Crowd, others: Indices | int) -> None:
        distance = length(space.displacement(queue.position[rows], by.position[others]))
        free[rows[distance < queue.radius[rows] + by.radius[others] - 1e-9]] = False

    near = tree.sparse_distance_matrix(space.tree(present.position), reach, output_type="ndarray")
    block(near["i"], present, near["j"])
    enters, order = np.zeros_like(free), queue.entry_time.argsort(kind="stable")
    for row in order[free[order]]:
        if free[row]:
            enters[row] = True
            block(np.array(tree.query_ball_point(tree.data[row], reach)), queue, row)
    return enters
