"""What must hold of any recording: how it was written down changes no measure."""

import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import sfm_teach as sfm
from sfm_teach import measure

AREA = np.array([(-1.5, -1.5), (1.5, -1.5), (1.5, 1.5), (-1.5, 1.5)])
LINE = np.array([(0, -1.0), (0, 1)])
FLOOR = 8 * AREA
QUICK = settings(derandomize=True, database=None, deadline=None, max_examples=15)


@st.composite
def recordings(draw, clocks=("shared", "rounded", "own")):
    """People who come and go on winding paths through the area, and whom the tracker loses now and then."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    rate, clock, tables = draw(st.sampled_from([5, 16, 30])), draw(st.sampled_from(clocks)), []
    for person in range(draw(st.integers(1, 6))):
        time = (np.arange(12 * rate) + random.integers(8 * rate) + (clock == "own") * random.random()) / rate
        phase, size, pace = random.uniform((0, 1, 0.2), (7, 2.5, 0.6), (2, 3)).T
        x, y = (size * np.sin(phase + pace * time[:, None]) + random.normal(0, 0.005, (len(time), 2))).T
        lost = random.uniform(time[0], time[-1])
        seen = (np.abs(time - lost) > random.choice([0, 0.1, 1])) & (random.random(len(time)) > 0.03)
        time = time.round(2) if clock == "rounded" else time
        tables.append(pd.DataFrame({"id": person, "time": time, "x": x, "y": y})[seen])
    return pd.concat(tables, ignore_index=True)


def read(table):
    return sfm.read_trajectories(table, unit="m")


def measures(run, move=lambda points: points, *, by_cells=True):
    area, line, start = move(AREA), move(LINE), run.times[0]
    found = {
        name: getattr(measure, name)(run, area)
        for name in ["density", "speed", "signed_speed", "specific_flow"]
    }
    found["passages"] = measure.passages(run, line)[["time", "sign"]].to_numpy() - (start, 0)
    found["count"] = measure.cumulative_count(run, line)
    found["diagram"] = measure.fundamental_diagram(run, area, every=0.2, fewest=2)[["speed", "samples"]]
    found["part"] = measure.density(run.between(start + 2, start + 6), area)
    if by_cells:  # these look beyond the area
        found["voronoi density"] = measure.voronoi_density(run, area, move(FLOOR), 2)
        found["voronoi speed"] = measure.voronoi_speed(run, area, move(FLOOR))
        found["overlaps"] = measure.overlaps(run, radius=0.3)
    return found


def assert_same(found, expected):
    for name in expected:  # the cutoff is a polygon, which does not turn with the floor
        np.testing.assert_allclose(found[name], expected[name], rtol=1e-3, atol=1e-4, err_msg=name)


@QUICK
@given(recordings(), st.sampled_from([-50.0, 0.013, 86_400, 1.7e9]))
def test_shifting_the_clock(table, seconds):
    run = read(table)
    assert_same(measures(read(table.assign(time=table.time + seconds))), measures(run))
    assert_same(measures(run.shifted(seconds), by_cells=False), measures(run, by_cells=False))


@QUICK
@given(recordings(), st.floats(0, 7), st.sampled_from([(0, 0), (-30, 7), (350_000, 5_600_000)]))
def test_moving_and_turning_the_floor(table, angle, shift):
    def move(points):
        return points @ np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))]) + shift

    x, y = move(table[["x", "y"]].to_numpy()).T
    assert_same(measures(read(table.assign(x=x, y=y)), move), measures(read(table)))


@QUICK
@given(recordings(), st.permutations([-4, 0, 3, 17, 10**12, 5]), st.integers(0, 99))
def test_renumbering_people_and_shuffling_rows(table, ids, seed):
    run, other = read(table), read(table.assign(id=np.take(ids, table.id)).sample(frac=1, random_state=seed))
    assert_same(measures(other), measures(run))
    for name in ["lanes", "lane_order", "linked_pairs", "clusters"]:
        np.testing.assert_allclose(getattr(measure, name)(other, AREA), getattr(measure, name)(run, AREA))
    for draw in [measure.density_map, measure.speed_map, measure.flow_map]:
        np.testing.assert_allclose(draw(other).values, draw(run).values, atol=1e-9)


@QUICK
@given(recordings(), st.sampled_from([0, 0.3, 1]))
def test_cropping_to_the_area(table, margin):
    run = read(table)
    crop = run.where(measure.inside(run, shapely.Polygon(AREA).buffer(margin)))
    assert_same(measures(crop, by_cells=False), measures(run, by_cells=False))


@QUICK
@given(recordings(), st.sampled_from([0.3, 0.5]))
def test_cropping_three_cutoffs_away_leaves_the_cells_that_count(table, cutoff):
    run = read(table)
    crop = run.where(measure.inside(run, shapely.Polygon(AREA / 3).buffer(3.01 * cutoff)))
    for by_cells in [measure.voronoi_density, measure.voronoi_speed]:
        found, expected = (by_cells(part, AREA / 3, FLOOR, cutoff).to_numpy() for part in (crop, run))
        assert found == pytest.approx(expected, nan_ok=True)


@QUICK
@given(recordings(clocks=["shared"]))
def test_cropping_the_file_before_it_is_read(table):
    near = table[(table.x.abs() < 2.2) & (table.y.abs() < 2.2)]
    if len(near) > 50:
        run, crop = read(table), read(near)
        assert measure.crossings(crop, LINE) == pytest.approx(measure.crossings(run, LINE))
        for name in ["density", "speed"]:
            found, expected = (getattr(measure, name)(part, AREA).fillna(0).sum() for part in (crop, run))
            assert found == pytest.approx(expected)
