"""Thirteen RiMEA tests, for a model that was made for real crowds and for one that was not."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from matplotlib.axes import Axes

from sfm_teach import models
from sfm_teach.engine.model import Model
from sfm_teach.record._claim import Claim
from sfm_teach.record.rimea import _leaving, _walking

# Why a test is failed, where the numbers alone do not tell.
_TIME_GAP = {
    "test 9": "A larger crowd presses more people through a door: over 3 a second, where real doors pass 2.",
    "test 12": "The crowd presses more through the first passage than the second passes without a queue.",
    "test 15": "Everyone wants the inside of the bend, so the crowd queues there.",
}
_HELBING = {"test 15": _TIME_GAP["test 15"]}


def rimea_time_gap(full: bool, ax: Axes) -> Iterator[Claim]:
    """The RiMEA tests with `time_gap`.

    The tests are those of the Guideline for Microscopic Evacuation Analysis (RiMEA 4.1.1, annex 1), as
    JuPedSim describes them: we have not read the guideline itself. Tests 8, 13 and 14 need storeys or real
    stairs, and are left out. Passing is not a certificate.

    People want 1.34 ± 0.15 m/s and have a radius of 0.18 m. A run ends when nobody has left for 30 s.
    Where a test expects something in words, the range under *Paper* is ours. So are these dimensions.
    Without `--full`, crowds and rooms are smaller.

    | Test | Our choices |
    |---|---|
    | 2, 3 | Stairs are a slow zone, with 0.6 m/s up and 0.7 m/s down |
    | 4 | A periodic corridor of 20 m × 3 m, measured from 15 to 30 s, in steps of 0.02 s |
    | 5 | Delays of 10, 20, ... 100 s. As in all tests, an exit lies 0.5 m into its doorway |
    | 6 | People start in the first 6 m |
    | 7 | Six ages in turn, side by side and 2 m apart, measured over 25 m |
    | 9 | Two exits in each long wall, 7.5 m from its ends; then those of one wall are closed |
    | 10 | Rooms of 2.8 m × 5 m with doors of 0.9 m, along a corridor 1.2 m wide with an exit at each end |
    | 11 | People start in the left half and take the quickest exit. The exits are 2 and 7 m from the right |
    | 12 | Passages 5 m long. People start in the far half of the first room |
    | 15 | Corridors 20 m wide, and people in their first 6 m. The inner way is 44 m, and the outer 75.4 m |
    | 16 | A ring of 20 m with people held in line, measured from 60 to 120 s |
    """
    return _tests(models.time_gap(), full, 1000 if full else 200, ax, _TIME_GAP)


def rimea_helbing_1995(full: bool, ax: Axes) -> Iterator[Claim]:
    """The same tests with `helbing_1995`, for contrast."""
    return _tests(models.helbing_1995(), full, 1000 if full else 60, ax, _HELBING)


def _tests(model: Model, full: bool, crowd: int, ax: Axes, why: Mapping[str, str]) -> Iterator[Claim]:
    """`crowd` is the number of people in tests 9 and 11."""
    walking = [_walking.corridor, _walking.stairs, _walking.diagram, _walking.delays, _walking.corner]
    for claims in [
        *(test(model, full) for test in [*walking, _walking.ages]),
        _leaving.half_the_exits(model, crowd),
        _leaving.assigned_exits(model, full),
        _leaving.choice_of_exit(model, crowd),
        _leaving.two_passages(model, full),
        _leaving.wide_corner(model, full),
        _walking.single_file(model, full, ax),
    ]:
        for claim in claims:
            reason = claim.reason if claim.agrees else f"{claim.reason} {why.get(claim.where, '')}".strip()
            yield replace(claim, reason=reason)
