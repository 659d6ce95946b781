"""Refuse a slip of scale in an experiment's arguments, before it takes all the memory or runs for days."""

import math
from collections.abc import Iterable, Sized
from itertools import islice
from typing import Any

MOST_CALLS = 1_000_000  # in a sweep: settings times seeds
MOST_GENERATED = 100_000  # from one generator, which has to be read and kept before it can be counted
MOST_STEPS = 100_000_000  # in one experiment: hours, even for one person
MOST_DENSITIES = 1_000
MOST_SAMPLES = 10_000_000  # people times frames, which `measure_diagram` holds until its last run ends
MOST_ROUNDS = 1_000


def listed(name: str, values: Iterable[Any], most: int) -> list[Any]:
    """The values as a list, unless there are too many. They may have no end."""
    if isinstance(values, Sized):
        try:
            count: float = len(values)
        except OverflowError:  # a range that is longer than len() can say
            count = math.inf
        if count > most:
            raise ValueError(f"There are too many values in {name}: the limit is {most:,}. Give fewer.")
        return list(values)
    generated = min(most, MOST_GENERATED)
    found = list(islice(values, generated + 1))
    if len(found) > generated:
        raise ValueError(
            f"There are too many values in {name}: the limit for a generator is {generated:,}. Give fewer"
            + (f", or a list of up to {most:,}." if most > generated else ".")
        )
    return found


def check_steps(name: str, seconds: float, dt: float) -> None:
    """Refuse to simulate for so many seconds, which the arguments called `name` ask for, in steps of dt."""
    if seconds / dt > MOST_STEPS:
        raise ValueError(
            f"{seconds:g} s in steps of dt = {dt:g} s make {seconds / dt:.3g} steps, and the limit for an "
            f"experiment is {MOST_STEPS:,}. Lengthen dt, or lower {name}. Times are in seconds."
        )
