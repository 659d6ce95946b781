import numpy as np
import pytest
import shapely

import sfm_teach as sfm
from sfm_teach import measure

BOX = [(0, 0), (4, 0), (4, 2), (0, 2)]
GATE = ((1, -1), (1, 1))


def ring(people=10, length=20.0, speed=1.25, seconds=40, axis=0):
    """People evenly spaced on a ring, for whom every measure is known exactly."""
    time, ids = (a.ravel() for a in np.meshgrid(np.arange(0, seconds + 0.01, 0.1), range(people)))
    along = (0.05 + ids * length / people + speed * time) % length
    way = np.eye(2)[axis]
    period = (None, length) if axis else (length, None)
    return sfm.Trajectories(ids, time, np.outer(along, way), np.outer(speed + 0 * time, way), period=period)


def track(*x, y=0.0):
    return sfm.Trajectories([7] * len(x), range(len(x)), np.column_stack(np.broadcast_arrays(x, y)))


def test_density_and_speed_by_frame_with_the_boundary_outside():
    position = [(1, 1), (2, 1), (4, 1), (9, 9), (9, 9)]
    velocity = [(3, 4), (-1, 0), (50, 0), (50, 0), (50, 0)]
    run = sfm.Trajectories([0, 1, 2, 3, 3], [0, 0, 0, 0, 1], position, velocity, times=[2])
    for area in (BOX, shapely.Polygon(BOX)):
        assert measure.density(run, area).to_dict() == {0: 0.25, 1: 0, 2: 0}
        np.testing.assert_equal(measure.speed(run, area).to_numpy(), [3, np.nan, np.nan])
        np.testing.assert_equal(measure.signed_speed(run, area, (2, 0)).to_numpy(), [1, np.nan, np.nan])
        assert measure.specific_flow(run, area, (0, 1)).tolist() == [0.5, 0, 0]


def test_a_hole_is_not_part_of_the_area():
    run = sfm.Trajectories([0, 1], [0, 0], [(0.5, 1), (2, 1)])
    assert measure.density(run, shapely.Polygon(BOX) - shapely.box(1, 0.5, 3, 1.5)).item() == 1 / 6


def test_signed_speed_follows_the_wish_and_abs_speed_hides_it():
    crowd = sfm.Crowd([(0, 0), (5, 5)], velocity=[(-1, 0), (0, -0.5)])
    scene = sfm.Scene(crowd, sfm.Heading([(1, 0), (0, -1)]))
    run = sfm.Simulation(scene, sfm.models.helbing_1995()).run(0)
    assert measure.signed_speed(run).item() == -0.25
    assert measure.speed(run).item() == 0.75


def test_without_a_wish_forwards_is_the_way_the_track_leads():
    run = sfm.Trajectories([0] * 3, [0, 1, 2], [(5, 0), (6, 0), (0, 0)], [(1, 0), (-2, 0), (-6, 0)])
    assert measure.signed_speed(run).tolist() == [-1, 2, 6]
    assert measure.signed_speed(ring(speed=-1.25)).to_numpy() == pytest.approx(1.25)  # over 2.5 laps


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("place", [0, 7, 19.99, 20, -33])
@pytest.mark.parametrize("speed", [1.25, -1.25])
def test_a_ring_on_either_axis_wherever_the_seam_is(axis, place, speed):
    run = ring(axis=axis, speed=speed)
    turn = np.s_[:, :: 1 - 2 * axis]
    area = np.array([(place - 2, -1), (place + 2, -1), (place + 2, 1), (place - 2, 1)])[turn]
    line = np.array([(place, -1), (place, 1)])[turn]
    assert measure.line_density(run).to_numpy() == pytest.approx(0.5)
    assert measure.line_density(run, area).mean() == pytest.approx(0.5)
    assert measure.density(run, area).mean() == pytest.approx(0.25)
    first = ((place - 0.05) * np.sign(speed) % 2) / 1.25
    assert measure.crossings(run, line) == pytest.approx(first + 1.6 * np.arange(25))
    assert measure.flow(run, line) == pytest.approx(0.5 * 1.25)  # J = ρ·v
    assert 2 * measure.specific_flow(run, area).mean() == pytest.approx(0.5 * 1.25)
    assert measure.cumulative_count(run, line).iloc[[0, 160, -1]].tolist() == [0, 10, 25]
    assert len(measure.crossings(run, line, direction=-speed * np.eye(2)[axis])) == 0


def test_the_seam_is_no_boundary_of_an_area_that_goes_all_round():
    run = sfm.Trajectories([0], [0], [(0, 1)], period=(4, None))
    assert measure.density(run, BOX).item() == 1 / 8


def test_a_slanted_line_on_a_ring_is_not_crossed_on_the_far_side():
    assert len(measure.crossings(ring(), ((-1, -1), (1, 1)))) == 25


def test_sway_is_one_passage_but_a_return_is_another():
    assert measure.crossings(track(0, 0.9, 1.1, 0.9, 1.1, 2), GATE) == pytest.approx([1.5])
    assert len(measure.crossings(track(0, 0.9, 1.1, 0.9, 0), GATE)) == 0
    assert measure.passages(track(0, 2, 0), GATE).to_numpy().tolist() == [[0.5, 7, 1], [1.5, 7, -1]]
    assert measure.passages(track(0, 0.9, 1.1, 0.9, 1.1, 2), GATE, sway=0).sign.tolist() == [1, -1, 1]


def test_stopping_on_the_line_and_walking_past_its_end():
    assert measure.crossings(track(0, 1, 1, 2), shapely.LineString(GATE)).tolist() == [2]
    assert len(measure.crossings(track(0, 2, y=1.01), GATE)) == 0
    assert np.isnan(measure.flow(track(0, 2), GATE))


def test_two_people_on_either_side_are_not_one_who_crosses():
    assert len(measure.crossings(sfm.Trajectories([0, 1], [0, 1], [(0, 0), (2, 0)]), GATE)) == 0


def test_the_diagram_has_a_row_per_head_count_and_drops_thin_ones():
    runs = [ring(10, speed=1.2), ring(20, speed=0.6), ring(30, speed=0.2, seconds=5)]
    table = measure.fundamental_diagram(runs, None, single_file=True)
    expected = np.array([[0.5, 1.2, 0.6, 41], [1, 0.6, 0.6, 41]])
    assert table[["density", "speed", "flow", "samples"]].to_numpy() == pytest.approx(expected)
    pooled = measure.fundamental_diagram(runs, None, single_file=True, bin_width=1, every=0.5)
    assert pooled.samples.tolist() == [81, 92]
    assert pooled.speed[1] == pytest.approx((81 * 0.6 + 11 * 0.2) / 92)
    # Two steady runs are two pieces of evidence, however many samples were taken.
    assert pooled.error[1] == pytest.approx(pooled.spread[1] / np.sqrt(2))


def test_sampling_more_often_does_not_shrink_the_error_bars():
    model = sfm.models.helbing_1995(noise=0.3, relaxation_time=1)
    run = sfm.Simulation(sfm.scenes.single_file(1), model, dt=0.1).run(400)
    rare, often = (measure.fundamental_diagram(run, None, single_file=True, every=s) for s in (2, 0.1))
    assert often.samples.item() > 19 * rare.samples.item()
    assert often.error.item() == pytest.approx(rare.error.item(), rel=0.25)


@pytest.mark.parametrize("forces", [True, False])
def test_the_sum_of_effects_decays_as_the_driving_force_does(forces):
    scene = sfm.Scene(sfm.Crowd([(0, 0), (0, 5)], desired_speed=1), sfm.Heading([(1, 0), (-0.6, 0.8)]))
    run = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving()], dt=0.1)).run(1, forces=forces)
    expected = np.outer(2 * 0.8 ** np.arange(10), (1.6, 0.8))
    assert measure.sum_of_effects(run).to_numpy()[:10] == pytest.approx(expected)


@pytest.mark.parametrize("people", [0, 1])
@pytest.mark.parametrize("times", [[], [0], [0, 1]])
def test_nobody_one_person_and_one_frame(people, times):
    rows = people * len(times)
    run = sfm.Trajectories([0] * rows, times[:rows], np.ones((rows, 2)), times=times, period=(9, None))
    by_area = ["density", "line_density", "speed", "signed_speed", "specific_flow"]
    for name in [*by_area, "lanes", "lane_order", "linked_pairs", "clusters"]:
        assert getattr(measure, name)(run, BOX).index.tolist() == times, name
    for counts in [
        measure.overlaps(run, radius=0.2),
        measure.walkovers(run, radius=0.2),
        measure.wall_crossings(run),
        measure.cumulative_count(run, GATE),
    ]:
        assert counts.tolist() == [0] * len(times)
    assert len(measure.sum_of_effects(run)) == len(times)
    assert len(measure.shuffled(run)) == rows
    assert measure.fundamental_diagram(run, BOX).empty


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: measure.density(ring(), None), "needs an area"),
        (lambda: measure.density(ring(), [(0, 0), (4, 2)]), "three or more"),
        (lambda: measure.density(ring(), [(0, 0), (4, 2), (4, 0), (0, 2)]), "in order"),
        (lambda: measure.density(ring(), shapely.box(0, 0, 30, 1)), "repeats after 20 m"),
        (lambda: measure.speed(sfm.scenes.corridor()), r"sim.run\(seconds\)"),
        (lambda: measure.line_density(track(0, 1)), "not periodic"),
        (lambda: measure.line_density(ring(), axis="z"), "no axis"),
        (lambda: measure.signed_speed(ring(), direction=(0, 0)), "not zero"),
        (lambda: measure.crossings(ring(), [(1, 1), (1, 1)]), "two different points"),
        (lambda: measure.crossings(ring(), GATE, direction=(0, 1)), "along the line"),
        (lambda: measure.fundamental_diagram([], BOX), "no runs"),
        (lambda: measure.overlaps(ring()), "radius=0.2"),
        (lambda: measure.clusters(ring(), max_acros=1), "Did you mean 'max_across'"),
        (lambda: measure.links(ring(), max_turn=200), "at most 180"),
        (lambda: measure.lanes(ring(), smoothing=0), "above 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
