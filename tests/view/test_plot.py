import io
import subprocess
import sys
import textwrap

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

import sfm_teach as sfm
from sfm_teach import plot

POINTS = {"density": [1, 2], "speed": [1, 0.25]}


@pytest.fixture
def ax():
    return Figure(layout="constrained").add_subplot()


@pytest.fixture(scope="module")
def run():
    scene = sfm.scenes.counterflow(length=10, width=4)
    return sfm.Simulation(scene, sfm.models.capelle_2018()).run(8, forces=True)


def of_kind(ax, kind):
    return next(drawn for drawn in ax.collections if isinstance(drawn, kind))


def field(ax):
    mesh = of_kind(ax, QuadMesh)
    corners = np.asarray(mesh.get_coordinates())
    return (corners[1:, 1:] + corners[:-1, :-1]) / 2, np.asarray(mesh.get_array())


@pytest.mark.parametrize("name", ["snapshot", "paths", "space_time", "clusters", "voronoi", "floor_map"])
def test_each_draws_on_the_axes_given_with_units_and_for_any_crowd(name, run):
    nobody = sfm.Trajectories([], [], [], times=[0])
    experiment = sfm.Trajectories([1, 1], [0, 1], [(0, 0), (0, 1)])
    for shown in (run, run.at(3), nobody, experiment):
        ax = Figure().add_subplot()
        assert getattr(sfm.plot, name)(shown, ax=ax) is ax
        assert ax.get_xlabel() in ("x (m)", "time (s)")
        assert ax.get_ylabel().endswith("(m)")
        ax.figure.savefig(io.BytesIO(), dpi=30)


def test_pyplot_is_only_loaded_for_a_new_figure(run):
    script = """
    import sys, sfm_teach as sfm
    from matplotlib.figure import Figure
    sim = sfm.Simulation(sfm.scenes.single_file(2), sfm.Model([sfm.forces.Driving()]))
    hall, model = sfm.experiments.lecture_hall(), sfm.models.time_gap()
    out = sfm.Simulation(sfm.scenes.building(hall, 3), model).run(20)
    cards = sfm.experiments.stored_scorecards()
    given = dict(force_field=sim, fundamental_diagram=None, people_out=out, plan=hall, scorecard=cards)
    for name in sfm.plot.__all__:
        getattr(sfm.plot, name)(given.get(name, sim.run(0.2)), ax=Figure().add_subplot())
    assert "matplotlib.pyplot" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(script)], check=True)
    figure = sfm.plot.snapshot(run).figure
    assert pyplot.fignum_exists(figure.number)
    pyplot.close(figure)


def test_a_disc_covers_its_true_area(ax):
    now = sfm.Trajectories([0], [0], [(1, 1)], extra={"radius": [0.4]})
    sfm.plot.snapshot(now, view=(0, 0, 4, 2), ax=ax)
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    blue = np.abs(np.asarray(canvas.buffer_rgba())[..., :3] - np.array([0, 0x72, 0xB2])).max(axis=-1) < 60
    assert blue.sum() * 8 / (ax.bbox.width * ax.bbox.height) == pytest.approx(np.pi * 0.4**2, rel=0.05)


@pytest.mark.parametrize("color", ["group", "id", "speed", "force"])
def test_a_snapshot_shows_that_time_and_clearing_leaves_nothing(ax, run, color):
    sfm.plot.snapshot(run, 3, color=color, ax=ax)
    assert np.array_equal(ax.collections[0].get_offsets(), run.at(3).position)
    assert len(np.unique(ax.collections[0].get_facecolors(), axis=0)) > 1
    assert np.array_equal(ax.collections[-1].get_segments(), run.walls)
    ax.clear()
    assert ax.figure.axes == [ax]
    assert not ax.child_axes


def test_labels_stay_text(ax):
    now = sfm.Trajectories([0], [0], [(1, 1)], info={"groups": [r"$\nonsense$", "b"]})
    sfm.plot.snapshot(now, ax=ax).figure.savefig(io.BytesIO(), dpi=30)
    assert ax.get_legend().get_texts()[0].get_text() == r"$\nonsense$"


def test_a_step_across_the_seam_is_drawn_at_both_ends_and_not_in_between(ax):
    run = sfm.Trajectories([0, 0], [0, 1], [(0, 9.5), (0, 0.5)], period=(None, 10))
    lines = sfm.plot.space_time(run, ax=ax).collections[0]
    assert np.array(lines.get_segments()).tolist() == [[[0, 9.5], [1, 10.5]], [[0, -0.5], [1, 0.5]]]
    assert lines.get_array().tolist() == [1, 1]
    ax.clear()
    assert np.ptp(sfm.plot.paths(run, ax=ax).collections[0].get_segments(), axis=1).tolist() == [[0, 1]] * 2


def test_clusters_draws_and_counts_the_links(ax):
    now = sfm.Trajectories(range(4), [0] * 4, [(0, 0), (1, 0), (2, 0), (0, 3)], [(1, 0)] * 4)
    sfm.plot.clusters(now, uninterrupted=True, ax=ax)
    assert len(ax.collections[0].get_segments()) == 2
    assert ax.get_title("left").endswith("linked pairs: 2, clusters: 1")


def test_the_wall_field_is_the_closed_form_and_the_simulation_is_untouched(ax):
    scene = sfm.Scene(sfm.Crowd([(0, 2)]), walls=[((-9, 0), (9, 0))])
    sim, twin = (sfm.Simulation(scene, sfm.models.helbing_1995(noise=1)) for _ in range(2))
    assert sfm.plot.force_field(sim, "wall", view=(-1, 0, 1, 1), ax=ax) is ax
    place, size = field(ax)
    np.testing.assert_allclose(size, 10 / 0.2 * np.exp(-place[..., 1] / 0.2))
    assert (of_kind(ax, Quiver).V > 0).all()
    assert np.array_equal(sim.run(1).position, twin.run(1).position)


def test_the_probe_has_its_own_velocity_and_direction_and_can_replace_someone(ax):
    scene = sfm.Scene(sfm.Crowd([(0, 0), (50, 0)], desired_speed=[1, 2]), sfm.Heading([(1, 0), (1, 0)]))
    sim = sfm.Simulation(scene, sfm.models.helbing_1995(strength=[2.1, 5]))
    sfm.plot.force_field(sim, velocity=(1.5, 0), direction=(0, 3), without=1, view=(49, -1, 51, 1), ax=ax)
    np.testing.assert_allclose(field(ax)[1], np.hypot(1.5, 2) / 0.5)


def test_a_sweep_is_drawn_as_mean_and_spread_over_seeds(ax):
    table = pd.DataFrame({"density": [2, 2, 1, 1], "seed": [0, 1, 0, 1], "speed": [0.2, 0.4, 1, 1]})
    sfm.plot.fundamental_diagram(table, quantity="flow", compare="seyfried", label="ring", ax=ax)
    line, _, (bars,) = ax.containers[0]
    np.testing.assert_allclose(line.get_xydata(), [(1, 1), (2, 0.6)])
    assert np.ptp(bars.get_segments()[1][:, 1]) == pytest.approx(2 * 2 * np.std([0.2, 0.4], ddof=1))
    sfm.plot.fundamental_diagram(POINTS, quantity="flow", ax=ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("line density (1/m)", "flow (1/s)")


def test_the_diagram_knows_its_unit_from_the_table(ax, run):
    table = sfm.measure.fundamental_diagram(run, None, single_file=True, fewest=1)
    assert sfm.plot.fundamental_diagram(table, ax=ax).get_xlabel() == "line density (1/m)"
    with pytest.raises(ValueError, match="cannot share an axis"):
        sfm.plot.fundamental_diagram(table, compare="weidmann", ax=ax)
    ax.clear()
    sfm.plot.fundamental_diagram(POINTS, compare=["weidmann", "hermes"], ax=ax)
    assert ax.get_xlabel() == "density (1/m²)"
    assert len(ax.get_legend().get_texts()) == 2


def test_bad_input(ax, run):
    sim = sfm.Simulation(sfm.scenes.single_file(), sfm.models.helbing_1995())
    for call, message in [
        (lambda: sfm.plot.snapshot(run, 80, ax=ax), "from 0 to 8 s"),
        (lambda: sfm.plot.snapshot(sim, ax=ax), "sim.run"),
        (lambda: sfm.plot.snapshot(run, color="sped", ax=ax), "Did you mean 'speed'"),
        (lambda: sfm.plot.snapshot(sim.run(0), color="force", ax=ax), "forces=True"),
        (lambda: sfm.plot.paths(run, view=(1, 1, 0, 0), ax=ax), "lower left"),
        (lambda: sfm.plot.paths(run, ax=[ax]), "one Matplotlib Axes"),
        (lambda: sfm.plot.force_field(sim, "walls", ax=ax), "Did you mean 'wall'"),
        (lambda: sfm.plot.force_field(sim, without=99, ax=ax), "Nobody"),
        (lambda: sfm.plot.force_field(run, ax=ax), "needs a Simulation"),
        (lambda: sfm.plot.fundamental_diagram(run, ax=ax), "columns density and speed"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_no_path_is_drawn_across_a_break(ax):
    time = np.r_[0:5, 50:55] / 10
    run = sfm.Trajectories([1] * 10, 1.7e9 + time, np.column_stack([time % 5, 0 * time]))
    for draw in (plot.paths, plot.space_time):
        ax.clear()
        assert len(draw(run, ax=ax).collections[0].get_segments()) == 8
    ax.clear()
    assert plot.snapshot(run, 1.7e9 + 0.2, ax=ax).collections[0].get_offsets().tolist() == [[0.2, 0]]


def test_cells_are_coloured_by_density_and_come_back_across_a_seam(ax):
    walls = [((0, 0), (4, 0)), ((0, 2), (4, 2))]
    now = sfm.Trajectories(range(3), [0] * 3, [(0.5, 1), (1.5, 1), (2.5, 1)], walls=walls, period=(4, None))
    cells = plot.voronoi(now, ax=ax).collections[0]
    shown = [
        [
            value
            for path, value in zip(cells.get_paths(), cells.get_array(), strict=True)
            if path.contains_point(p)
        ]
        for p in [(0.1, 1), (1.5, 1), (3.9, 1)]
    ]
    np.testing.assert_allclose(shown, [[1 / 3], [1 / 2], [1 / 3]], rtol=1e-5)


def test_a_map_shows_its_values_with_the_walls_and_the_crowd(ax):
    run = sfm.Trajectories([1, 1], [0, 1], [(0.5, 0.5), (1.5, 0.5)])
    floor = [(0, 0), (3, 0), (3, 1), (0, 1)]
    mesh, crowd, _, walls = plot.floor_map(run, time=1, floor=floor, spacing=1, ax=ax).collections
    assert mesh.get_array().tolist() == [[0.5, 0.5, 0]]
    assert (crowd.get_offsets().tolist(), len(walls.get_segments())) == ([[1.5, 0.5]], 4)
    ax.clear()
    against = sfm.measure.flow_map(run, floor, direction=(-1, 0), spacing=1)
    assert plot.floor_map(run, against, top=2, ax=ax).collections[0].get_clim() == (-2, 2)
    with pytest.raises(ValueError, match="already made"):
        plot.floor_map(run, against, spacing=2, ax=ax)


def test_cells_and_maps_of_nobody(ax):
    nobody = sfm.Trajectories([], [], [], times=[0])
    assert not plot.voronoi(nobody, ax=ax).collections[0].get_paths()
    plot.floor_map(nobody, "speed", 0, ax=ax).figure.canvas.draw()
