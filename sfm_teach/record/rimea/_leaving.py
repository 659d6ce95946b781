"""The tests of how crowds leave: 9 to 12, and 15."""

from collections.abc import Iterator

import numpy as np
from shapely import box

from sfm_teach import measure
from sfm_teach.data.plans import Plan
from sfm_teach.engine.model import Model
from sfm_teach.engine.vectors import length
from sfm_teach.record._claim import Claim
from sfm_teach.record.rimea._runs import PEOPLE, door, empty, last_out, start, who_stays


def half_the_exits(model: Model, people: int) -> Iterator[Claim]:
    x, y = _hall(people)
    ways, exits = zip(
        *(door(x * at, *wall) for wall in [(0, -1), (y, 1)] for at in (0.25, 0.75)), strict=True
    )
    plan = Plan([box(0, 0, x, y), *ways], exits, [box(0, 0, x, y)])
    runs = [empty(start(plan, model, people, closed=closed), 0.5) for closed in ([], [2, 3])]
    four, two = map(last_out, runs)
    remark = who_stays(*runs) or f"{two:.0f} s and {four:.0f} s."
    yield Claim(
        "test 9",
        f"{people:,} people take twice the time with half the exits: two over four",
        2,
        two / four,
        reason=remark,
    )


def assigned_exits(model: Model, full: bool) -> Iterator[Claim]:
    floor, rooms = [box(-1, -0.6, 19, 0.6)], []
    for side, x in ((side, 3 * column) for side in (1, -1) for column in range(6)):
        rooms.append(box(x + 0.1, 0.8 * side, x + 2.9, 5.8 * side))
        floor += [rooms[-1], box(x + 1.05, 0, x + 1.95, side)]
    exits = [box(-1, -0.6, -0.5, 0.6), box(18.5, -0.6, 19, 0.6)]
    counts, assigned = [2, 2, 1, *[2] * 9], [0, 0, 0, 0, 1, 1] * 2  # for the fourth, exit 1 is nearer
    plan, own, runs = Plan(floor, exits, rooms, head_counts=counts), [], []
    for seed in range(3 if full else 1):
        runs.append(run := empty(start(plan, model, 23, seed, exit_choice=assigned), first=10))
        left = measure.exit_times(run).id
        at_right_end = run.to_frame().groupby("id").x.last()[left] > 9
        own.append((at_right_end == np.repeat(assigned, counts)[left]).sum())
    yield Claim("test 10", "Each takes their own exit: people who do", (23, 23), own, reason=who_stays(*runs))


def choice_of_exit(model: Model, people: int) -> Iterator[Claim]:
    x, y = _hall(people)
    ways, exits = zip(door(x - 7, y, 1), door(x - 2, y, 1), strict=True)
    plan = Plan([box(0, 0, x, y), *ways], exits, [box(0, 0, x / 2, y)])
    run = empty(start(plan, model, people, exit_choice="quickest"), 0.5)
    nearer, other = np.bincount(measure.exit_times(run).exit, minlength=2)
    remark = who_stays(run) or f"All are out after {last_out(run):.0f} s."
    yield Claim(
        "test 11",
        f"Most of {people:,} take the nearer exit: people",
        (people // 2 + 1, people),
        nearer,
        reason=remark,
    )
    yield Claim(
        "test 11", "The jam sends some to the other: people", (1, np.inf), other, reason=who_stays(run)
    )


def two_passages(model: Model, full: bool) -> Iterator[Claim]:
    people, runs = 150 if full else 40, []
    for half in (0.4, 0.5, 0.6):
        floor = [box(0, -5, 10, 5), box(15, -5, 25, 5), box(0, -half, 31, half)]
        plan = Plan(floor, [box(30, -half, 31, half)], [box(0, -5, 5, 5)])
        runs.append(empty(start(plan, model, people), first=30))
    x, slow = runs[1].position[:, 0], length(runs[1].velocity) < PEOPLE["desired_speed"] / 2
    for what, room, expected in [
        ("A jam at the first", x < 10, (0.25, 1)),
        ("None at the second", (x > 15) & (x < 25), (0, 0.1)),
    ]:
        claim = f"{what} passage: share of the time in the room before it at under half the usual speed"
        share = slow[room].mean() if room.any() else np.nan
        yield Claim("test 12", claim, expected, share, reason=who_stays(runs[1]))
    passed = [measure.crossings(run, [(12.5, -1), (12.5, 1)]) for run in runs]
    flow = [(len(times) - 1) / np.ptp(times) if len(times) > 1 else 0 for times in passed]
    remark = "At 0.8, 1.0 and 1.2 m: {:.2f}, {:.2f} and {:.2f} /s. ".format(*flow) + who_stays(*runs)
    claim = "Flow grows with width: least gain for 0.2 m"
    yield Claim("test 12", claim, (0.01, np.inf), np.diff(flow).min(), "1/s", reason=remark.strip())


def wide_corner(model: Model, full: bool) -> Iterator[Claim]:
    people, wide, up, on = (500, 20, 34, 10) if full else (40, 6, 12, 4)
    crowd = [box(0, 0, wide, 6)]
    bend = [box(0, 0, wide, up + wide), box(0, up, wide + on + 1, up + wide)]
    plans = [Plan(bend, [box(wide + on, up, wide + on + 1, up + wide)], crowd)]
    for way in (up + on, up + on + np.pi / 2 * wide):
        plans.append(Plan(box(0, 0, wide, way + 1), [box(0, way, wide, way + 1)], crowd))
    runs = [empty(start(plan, model, people), 0.5) for plan in plans]
    bent, inner, outer = map(last_out, runs)
    claim = "A corner takes between its inner and its outer way: time"
    yield Claim("test 15", claim, (inner, outer), bent, "s", reason=who_stays(*runs))


def _hall(people: int) -> tuple[float, float]:
    """30 m × 20 m for 1,000 people, and as much floor for each if there are fewer."""
    scale = (people / 1000) ** 0.5
    return 30 * scale, 20 * scale
