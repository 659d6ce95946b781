"""The people: one array per property, one row per person."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfm_teach._checks import broadcast, known, points, suggests_spelling
from sfm_teach._limits import HIGHEST_SPEED, LARGEST_RADIUS, refuse_people
from sfm_teach.engine.vectors import Indices, Mask, Numbers, Vectors, largest, locked, pick

NOBODY = -1  # in place of an id
_MOST = {"radius": (LARGEST_RADIUS, "m"), "desired_speed": (HIGHEST_SPEED, "m/s")}


class Crowd:
    """Positions in m, velocities and desired speeds in m/s, radii in m and masses in kg.

    All but `position` take one value for everyone or one per person. `group` is a whole number that
    picks a colour. A person joins the simulation at their `entry_time`, in s.

    `id` numbers the people from 0 and stays with a person when others come and go. Whatever is given per
    person elsewhere, such as headings or parameters, is in that order. Someone who is added in mid-run has
    no place in those lists, so `like` gives the id of the person whose values they share.
    """

    id: Indices
    position: Vectors
    velocity: Vectors
    desired_speed: Numbers
    radius: Numbers
    mass: Numbers
    group: Indices
    entry_time: Numbers
    like: Indices

    @suggests_spelling("crowd property")
    def __init__(
        self,
        position: ArrayLike,
        velocity: ArrayLike = 0.0,
        desired_speed: ArrayLike = 1.34,
        radius: ArrayLike = 0.25,
        mass: ArrayLike = 80.0,
        *,
        group: ArrayLike = 0,
        entry_time: ArrayLike = 0.0,
        like: ArrayLike = NOBODY,
    ) -> None:
        given = {
            "position": points("position", position),
            "velocity": velocity,
            "desired_speed": desired_speed,
            "radius": radius,
            "mass": mass,
            "group": group,
            "entry_time": entry_time,
            "like": like,
        }
        refuse_people(people := np.shape(given["position"])[0])
        vars(self)["id"] = np.arange(people)
        for name, value in given.items():
            setattr(self, name, value)

    def __setattr__(self, name: str, value: Any) -> None:
        """Check and broadcast, so that `crowd.desired_speed = 2` works on a crowd that exists."""
        known([name], [field for field in Crowd.__annotations__ if field != "id"], "crowd property")
        array = broadcast(name, value, (len(self), 2) if name in ("position", "velocity") else (len(self),))
        if name in ("radius", "mass") and (array <= 0).any():
            raise ValueError(f"{name} must be above 0; got {array.min():g}.")
        if name in _MOST and largest(array) > _MOST[name][0]:
            raise ValueError(
                "{} must be at most {:g} {}; got {:g}. Are these centimetres?".format(
                    name, *_MOST[name], array.max()
                )
            )
        if name in ("desired_speed", "group") and (array < 0).any():
            raise ValueError(f"{name} must be 0 or more; got {array.min():g}.")
        if (whole := name in ("group", "like")) and (array % 1).any():
            raise ValueError(f"{name} must be whole numbers: 0, 1, 2, ...")
        vars(self)[name] = array.astype(np.intp) if whole else array

    def __len__(self) -> int:
        return len(self.id)

    def __repr__(self) -> str:
        return f"<Crowd of {len(self)}>"

    def copy(self) -> "Crowd":
        return _of({name: array.copy("F") for name, array in vars(self).items()})

    def where(self, keep: Mask) -> "Crowd":
        """Only the people for whom `keep` is true, with their ids."""
        rows = np.flatnonzero(keep)
        return _of({name: pick(array, rows) for name, array in vars(self).items()})

    def joined(self, others: "Crowd") -> "Crowd":
        """These people and then the others, all with the ids that they have."""
        both = {name: np.concatenate([array, vars(others)[name]]) for name, array in vars(self).items()}
        return _of({name: np.asfortranarray(array) for name, array in both.items()})


class _ReadOnlyCrowd(Crowd):
    def __setattr__(self, name: str, value: Any) -> None:
        raise ValueError(f"A state's crowd is read-only. Change sim.crowd.{name} between two steps instead.")


def with_arrays(crowd: Crowd, **arrays: NDArray) -> Crowd:
    """A crowd that shares all other arrays with this one. Unchecked, so fast enough for every step."""
    return _of(vars(crowd) | arrays)


def read_only(crowd: Crowd, known: dict[str, tuple[NDArray, NDArray]]) -> Crowd:
    """The same people, in views that refuse to be changed. `known` keeps each array's view for next time."""
    views = vars(result := object.__new__(_ReadOnlyCrowd))
    for name, array in vars(crowd).items():
        if name not in known or (both := known[name])[0] is not array:
            both = known[name] = array, locked(array)
        views[name] = both[1]
    return result


def _of(arrays: dict[str, NDArray]) -> Crowd:
    crowd = object.__new__(Crowd)
    crowd.__dict__.update(arrays)
    return crowd
