"""Checks for lesson 12, on real crowds and their files."""

import tempfile
import warnings
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from sfm_teach.data import DataWarning, Trajectories
from sfm_teach.exercises import Hint, call, choice, close, compare, exercise, number


@exercise("12.1")
def _prediction(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "They never hesitate, but they never plan either. What do two of them do when they meet?",
            "b": "The tidy lanes formed slowly, in a wide and thinly filled corridor. Here a person has "
            "about ten seconds.",
            "c": "Sorting by being pushed takes time and room, and this corridor offers little of either.",
        },
    )


@exercise("12.2")
def _wrong_unit(answer: Any) -> str:
    return choice(
        answer,
        "c",
        {
            "a": "Someone who covers 130 cm in a second now seems to cover 130 m. The clock has not changed.",
            "b": "The speeds are right. But density is people per area, and an area has two lengths in it.",
            "c": "A speed has one length in it and an area has two. That is why the reader looks at the "
            "speeds, and warns you when nobody could walk them.",
            "d": "The people seem farther apart, not closer together.",
        },
    )


@exercise("12.3")
def _reader(read_station: Any) -> str:
    for first, step in [(10, (96, 8)), (250, (-80, 24))]:  # mm per frame
        rows = [
            (first + k, i, 500 * i + step[0] * k, 900 * i + step[1] * k) for k in range(9) for i in (1, 2)
        ]
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)  # the hints below say more
            path = Path(folder) / "station.txt"
            path.write_text("".join(f"{frame};{i};1750;{x};{y}\n" for frame, i, x, y in rows))
            run = call(read_station, path)
        if not isinstance(run, Trajectories):
            raise Hint("Return what sfm.read_trajectories gives you, as it is.")
        frame, ids, *position = np.array(rows).T
        if not np.array_equal(run.id, ids):
            raise Hint("The file has two people, and you have found others. The frame comes before the id.")
        mistakes = {"The camera takes 25 frames in two seconds. How many is that in one?": frame / 25}
        mistakes["fps counts frames per second. You gave the seconds per frame."] = frame * 12.5
        compare(run.time, frame / 12.5, mistakes, "The times are off. Time is frame / fps.")
        if close(run.position[:, 0], run.position[0, 0]):
            raise Hint("Everyone has the same x: that column is their height. Call it 'z', or None.")
        metres = np.transpose(position) / 1000
        wrong_unit = "`unit` is the unit of the file, not the one that you want. This file is in"
        mistakes = {
            f"{wrong_unit} millimetres.": metres * 1000,
            f"{wrong_unit} millimetres, not centimetres.": metres * 10,
            "You have exchanged x and y.": metres[:, ::-1],
        }
        compare(run.position, metres, mistakes, "The positions are off. Name all five columns, in order.")
    return "Three facts that the file does not hold. Write them into the header of any file you hand on."


@exercise("12.4")
def _keeping_right(share_on_right: Any) -> str:
    random, got = np.random.default_rng(0), []
    shares: list[list[float]] = []
    for width, keen in [(4.0, 0.9), (4.0, 0.3), (7.0, 0.75)]:
        way = random.choice([1, -1], 200, p=[0.7, 0.3])
        right = random.random(200) < keen
        y = width / 2 - way * np.where(right, 1, -1) * random.uniform(0.01, width / 2, 200)
        position = np.column_stack([random.uniform(-5, 5, 200), y])
        velocity = np.column_stack([way * random.uniform(0.5, 1.5, 200), random.normal(0, 0.1, 200)])
        got.append(
            number(call(share_on_right, Trajectories(range(200), np.zeros(200), position, velocity), width))
        )
        low, forward = y < width / 2, way > 0
        slips = [low, low & forward, right[forward], (y < 2) == forward]
        shares.append([float(np.mean(rows)) for rows in [right, *slips]])
    share, all_low, low_and_forward, forward_only, fixed_width = np.transpose(shares)
    other_stream = "Those who walk towards −x count too. Their right-hand side is the upper half"
    mistakes = {
        "That is the share on their left. Facing +x, your right hand points to smaller y.": 1 - share,
        "Which side is the right depends on which way someone is walking.": all_low,
        f"{other_stream}.": low_and_forward,
        f"{other_stream} of the corridor.": forward_only,
        "The middle of the corridor is at width / 2, which is not always 2 m.": fixed_width,
        "Give a share between 0 and 1, not a percentage.": 100 * share,
        "That is a count of rows. Take the mean, to get a share.": 200 * share,
    }
    compare(got, share, mistakes, "A row counts if 'walks towards +x' and 'in the lower half' are equal.")
    return "Now try it on `real`. Nothing in the model's forces tells left from right."


@exercise("12.5")
def _cell_density(cell_density: Any) -> str:
    got, results = [], []
    for edges, left, right in [([0, 1, 1.5, 4, 6], 0.25, 2), ([0, 2, 2.5, 3.5, 8], 1.5, 6.5)]:
        cells = [shapely.box(a, 0, b, 2) for a, b in pairwise(edges)]
        got.append(number(call(cell_density, cells, shapely.box(left, 0, right, 2))))
        whole, within, size = 2 * np.diff(edges), 2 * np.diff(np.clip(edges, left, right)), 2 * (right - left)
        people, touching = np.sum(within / whole), within > 0
        results.append(
            [people / size, people, touching.sum() / size, within.sum() / size, np.mean(1 / whole[touching])]
        )
    density, people, all_touching, covered, plain_mean = np.transpose(results)
    mistakes = {
        "That is the number of people in the area. Divide it by the area's size.": people,
        "Count only the share of each cell that is inside, not the whole person.": all_touching,
        "That is how much of the area is covered. Divide each part by the size of its own cell.": covered,
        "A cell that only just reaches in should weigh less than one that lies inside.": plain_mean,
    }
    compare(
        got, density, mistakes, "Add up (part inside / whole cell) for all cells, then divide by area.area."
    )
    return "That is `measure.voronoi_density`, for one frame."
