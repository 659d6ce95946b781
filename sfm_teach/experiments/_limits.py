"""Refuse a slip of scale in an experiment's arguments, before it takes all the memory or runs for days."""

import math
import sys
import time
from collections.abc import Iterable, Sized
from typing import Any

MOST_CALLS = 1_000_000  # in a sweep: settings times seeds
MOST_GENERATED = 100_000  # values from one generator
MOST_GENERATED_BYTES = 500e6
MOST_GENERATING_TIME = 4.0  # s
_FEW = 1_000  # so many values may take as long as they like
MOST_STEPS = 100_000_000  # in one experiment: hours, even for one person
MOST_DENSITIES = 1_000
MOST_SAMPLES = 10_000_000  # people times frames, which `measure_diagram` holds until its last run ends
MOST_ROUNDS = 1_000
LARGEST_ROOM = 200.0  # m


def listed(name: str, values: Iterable[Any], most: int) -> list[Any]:
    """The values as a list, unless there are too many. They may have no end."""
    if not isinstance(values, Sized):
        return _generated(name, values, min(most, MOST_GENERATED))
    try:
        count: float = len(values)
    except OverflowError:  # a range that is longer than len() can say
        count = math.inf
    if count > most:
        raise ValueError(f"There are too many values in {name}: the limit is {most:,}. Give fewer.")
    return list(values)


def _generated(name: str, values: Iterable[Any], most: int) -> list[Any]:
    """A generator has to be read to be counted, and its values may be large, or slow to make."""
    found, size, start = [], 0, time.monotonic()
    for value in values:
        found.append(value)
        size += sum(map(sys.getsizeof, value.values() if isinstance(value, dict) else [value]))
        slow = len(found) > _FEW and time.monotonic() - start > MOST_GENERATING_TIME
        if len(found) > most or size > MOST_GENERATED_BYTES or slow:
            raise ValueError(
                f"There are too many values in {name}: the generator has not ended after {len(found):,}. "
                f"Its limits are {most:,} values, {MOST_GENERATED_BYTES / 1e6:g} MB and "
                f"{MOST_GENERATING_TIME:g} s. Give fewer or, if so many are meant, give them as a list."
            )
    return found


def check_steps(name: str, seconds: float, dt: float) -> None:
    """Refuse to simulate for so many seconds, which the arguments called `name` ask for, in steps of dt."""
    if seconds / dt > MOST_STEPS:
        raise ValueError(
            f"{seconds:g} s in steps of dt = {dt:g} s make {seconds / dt:.3g} steps, and the limit for an "
            f"experiment is {MOST_STEPS:,}. Lengthen dt, or lower {name}. Times are in seconds."
        )
