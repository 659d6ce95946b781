"""What a lecturer relies on: turning to the next demonstration, endings, lights, live plots and a finger."""

import numpy as np
import pytest
from lab import View, expect

WALKER = """scene = sfm.Scene(sfm.Crowd([(0, 0)], velocity=(1.34, 0)), {})
sim = sfm.Simulation(scene, sfm.Model([sfm.forces.Driving()], dt=0.05))
sfm.Viewer(sim, """


def where(picture, color):
    """Rows and columns of the pixels of this colour."""
    return np.nonzero((np.abs(picture[..., :3] - np.array(color)) < 6).all(axis=2) & (picture[..., 3] > 150))


def test_one_key_turns_to_the_next_demonstration_in_full_screen(show, notebook):
    view, keys = show("tour = sfm.demo('orbit', 'lanes', 'time_step')\ntour"), notebook.page.keyboard
    view.press("Full screen")
    for key, title in [
        ("PageDown", "Lanes form"),
        ("PageUp", "sluggish walker"),
        ("PageUp", "too long a time"),
    ]:
        keys.press(key)
        expect(view.root.locator(".sfm-title")).to_contain_text(title)
        view = View(view.root)
    assert view.root.evaluate("root => document.fullscreenElement === root")
    expect(view.root.locator(".sfm-slider-dt code")).to_be_visible()
    keys.press(".")
    view.until(lambda: notebook.value("tour.source.time") == 0.9)
    keys.press("f")
    view.until(lambda: notebook.page.evaluate("!document.fullscreenElement"))


def test_an_emptied_scene_says_so_and_loops(show):
    view = show(WALKER.format("leaves=lambda state: state.crowd.position[:, 0] > 1") + ")")
    view.press("Play")
    expect(view.status).to_contain_text("Everyone has left.")
    view.until(lambda: not view.playing())
    assert view.time() == pytest.approx(1 / 1.34, abs=0.06)
    view.status.get_by_label("Loop").click()
    for _ in range(2):
        expect(view.status).to_contain_text("Starting again")
        view.until(lambda: view.playing() and view.time() < 0.7)
    view.press("Reset")
    view.settle()
    assert (view.time(), view.playing(), view.status.is_visible()) == (0, False, False)


def test_a_light_is_red_and_then_green(show):
    red, green = (255, 42, 42), (25, 216, 96)
    view = show("sfm.Viewer(sfm.Simulation(sfm.scenes.red_light(people=3, red=1), sfm.models.kretz_2018()))")
    lit = lambda: [len(where(view.picture(), color)[0]) > 100 for color in (red, green)]  # noqa: E731
    assert lit() == [True, False]
    view.press("Play")
    view.until(lambda: view.time() > 1.1)
    assert lit() == [False, True]


@pytest.mark.parametrize("way", [(0, 1), (0, -1), (-1, 0)])
def test_a_finger_drags_a_person_in_any_direction(show, notebook, way):
    view = show(WALKER.format("") + "view=(-6, -2, 6, 2))")
    box = view.canvas.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + (box["height"] - 18) / 2
    metre = min((box["width"] - 4) / 12, (box["height"] - 18) / 4)
    finger = notebook.page.context.new_cdp_session(notebook.page)
    for kind, far in [("touchStart", 0), *(("touchMove", n / 5) for n in range(1, 6))]:
        at = {"x": x + far * metre * way[0], "y": y - far * metre * way[1]}
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [at]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    view.settle()
    assert notebook.value("sim.crowd.position[0].tolist()") == pytest.approx(way, abs=0.03)


def test_map_coordinates_are_drawn_as_exactly_as_small_ones(show):
    def drawn(east, north):
        return show(f"""x, y = {east}, {north}
run = sfm.Trajectories([1, 2], [0, 0], [(x + 0.11, y + 0.13), (x + 1.37, y + 0.71)], [(0, 0)] * 2)
link = lambda now: sfm.Overlay([now.position])
sfm.Viewer(run, view=(x - 1, y - 1, x + 3, y + 2), overlay=link)""").picture()

    assert np.abs(drawn(691_234, 5_334_567).astype(int) - drawn(0, 0))[..., 3].mean() < 0.02


def test_a_diagram_gains_a_dot_for_each_setting(show):
    view = show("""sim = sfm.Simulation(sfm.scenes.single_file(2), sfm.Model([], dt=0.1))
diagram = sfm.Diagram(len, lambda now: 10 - len(now), measured={"real": ([10], [10])}, seconds=0.5)
sfm.Viewer(sim, sliders=["people"], traces={"y": diagram}, speed=2)""")
    view.press("Play")
    for people in (5, 8):
        view.until(lambda: view.time() > 1.2)
        view.type("people", people)
        expect(view.root.locator(".sfm-panel")).to_contain_text(f"{people} people")
    rows, columns = where(view.picture(plot=0)[44:], (0, 158, 115))  # below the heading
    blobs = np.split(np.sort(columns), np.flatnonzero(np.diff(np.sort(columns)) > 30) + 1)
    (x2, y2), (x5, y5), (x8, y8) = [(b.mean(), rows[np.isin(columns, b)].mean()) for b in blobs]
    assert x5 - x2 == pytest.approx(x8 - x5, abs=2)
    assert 0 < y5 - y2 == pytest.approx(y8 - y5, abs=2)


def test_a_space_time_line_rises_at_the_walkers_speed(show):
    view = show(WALKER.format("") + "view=(0, -1, 4, 1), traces={'x (m)': sfm.SpaceTime(4)}, speed=0.5)")
    view.press("Play")
    view.until(lambda: view.time() > 2)
    view.press("Pause")
    view.settle()
    picture = view.picture(plot=0).astype(int)
    rows, columns = np.nonzero((picture[..., 0] - picture[..., 2] > 100) & (picture[..., 3] > 150))  # amber
    height, width = np.array(picture.shape[:2]) - 2 * np.array([25 + 17, 40 + 14])  # of the axes: 4 m by 4 s
    assert -np.polyfit(columns / width, rows / height, 1)[0] == pytest.approx(1.34, rel=0.03)


def test_cells_and_maps_lie_under_the_crowd(show):
    room = """import numpy as np, shapely
walls = shapely.box(0, 0, 2, 1)
run = sfm.Trajectories([1, 2], [0, 0], [(0.25, 0.5), (0.75, 0.5)], [(0, 0)] * 2, walls=walls)
sfm.Viewer(run, view=(0, 0, 2, 1), traces={}, overlay="""

    def tints(view):
        """How opaque the floor is, a quarter of the way down, at x = 0.25 and 1.5 m."""
        picture = view.picture()
        height = picture.shape[0] - 36
        return [
            picture[height // 5, int(picture.shape[1] / 2 + (x - 1) * height), 3] / 255 for x in (0.25, 1.5)
        ]

    view = show(room + "'voronoi')")  # cells of 0.5 and 1.5 m², on a scale up to 5 /m² that is 80 % opaque
    assert tints(view) == pytest.approx([0.8 * 2 / 5, 0.8 / 1.5 / 5], abs=0.01)
    view = show(room + "sfm.measure.Map(np.arange(3.0), np.arange(2.0), np.array([[4.0, 1.0]]), 'heat'))")
    assert tints(view) == pytest.approx([0.8, 0.2], abs=0.01)
    expect(view.root.locator(".sfm-panel")).to_contain_text("heat: 0")
