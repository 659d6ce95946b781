"""The mouse, the keys and the buttons."""

import numpy as np
import pytest
from lab import expect

# One person in the middle of a view that is 12 m wide, 1 m above a wall.
ALONE = """scene = sfm.Scene(sfm.Crowd([(0, 0)]), walls=[((-50, -1), (50, -1))], marks={"tree": (3, 1)})
sim = sfm.Simulation(scene, sfm.models.helbing_1995())
sfm.Viewer(sim, view=(-6, -2, 6, 2), """
MARKUP = "<img src=x onerror='window.hit=1'>$a$"


def disc_width(view):
    """In CSS pixels, of whatever has the first group's blue."""
    columns = np.flatnonzero((view.picture() == (0, 114, 178, 255)).all(axis=2).any(axis=0))
    return (np.ptp(columns) + 2) / 2


def metre(view):
    box = view.canvas.bounding_box()
    return min((box["width"] - 4) / 12, (box["height"] - 18) / 4)


def test_discs_are_true_to_scale_and_sharp_and_zoom(show):
    view = show(ALONE + ")")
    view.control("Fit")
    assert view.picture().shape[1] == pytest.approx(2 * view.canvas.bounding_box()["width"], abs=2)
    assert disc_width(view) == pytest.approx(0.5 * metre(view), abs=1)
    view.press("Zoom in")
    view.until(lambda: abs(disc_width(view) - 0.75 * metre(view)) < 1)
    zoomed = view.pixels()
    view.drag((150, -60), (100, -60))
    view.until(lambda: view.pixels() != zoomed)
    view.press("Fit")
    view.until(lambda: abs(disc_width(view) - 0.5 * metre(view)) < 1)


def test_clicking_shows_forces_and_dragging_changes_them(show, notebook):
    view = show(ALONE + ")")
    view.drag((0, 0), (0, 0))
    readout = view.root.locator(".sfm-readout")
    expect(readout).to_contain_text(f"driving {1.34 / 0.5:.2f} m/s²")
    expect(readout).to_contain_text(f"wall {50 * np.exp(-1 / 0.2):.2f} m/s²")
    view.drag((0, 0), (0, 0.5 * metre(view)))
    view.settle()
    y = notebook.value("sim.crowd.position[0, 1]")
    assert y == pytest.approx(-0.5, abs=0.03)
    expect(readout).to_contain_text(f"wall {50 * np.exp(-(1 + y) / 0.2):.2f} m/s²")


def test_keys_work_the_viewer_and_leave_the_notebook_alone(show, notebook):
    view, keys = show(ALONE + "presets={'slow': {'desired_speed': 0.5}})"), notebook.page.keyboard
    view.canvas.focus()
    keys.press(".")
    view.until(lambda: view.time() == 0.05)
    keys.press(",")
    view.until(lambda: view.time() == 0)
    keys.press(" ")
    view.until(lambda: view.time() > 0.5)
    keys.press("r")
    view.until(lambda: view.time() == 0 and not view.playing())
    keys.press("1")
    expect(view.root.locator(".sfm-slider-desired_speed .widget-readout")).to_have_text("0.50")
    keys.press("n")
    expect(view.root.locator(".sfm-readout")).to_contain_text("Person 0")
    keys.press("ArrowUp")
    view.until(lambda: notebook.value("sim.crowd.position[0, 1]") == pytest.approx(0.1))
    # To JupyterLab, R and 1 mean "make this cell raw" and "make it a heading".
    assert notebook.page.evaluate("jupyterapp.shell.currentWidget.model.cells.get(1).type") == "code"


def test_the_timeline_goes_back_to_the_very_same_picture(show):
    view = show(ALONE + ")")
    start = view.pixels()
    view.press("Play")
    view.until(lambda: view.time() > 1)
    view.root.get_by_label("Timeline").fill("0")
    view.until(lambda: view.time() == 0 and view.pixels() == start)
    assert not view.playing()


def test_colours_and_trails_change_the_picture(show):
    view = show(ALONE + ")")
    view.press("Play")
    view.until(lambda: view.time() > 0.3)
    view.choose("Trails", "3 s")
    view.until(lambda: view.time() > 2)
    view.press("Pause")
    view.settle()
    seen = [view.pixels()]
    for menu, choice, legend in [
        ("Trails", "none", ""),
        ("Colour", "speed", "m/s"),
        ("Colour", "force", "m/s²"),
    ]:
        view.choose(menu, choice)
        expect(view.root.locator(".sfm-panel")).to_contain_text(legend)
        view.until(lambda: view.pixels() not in seen)
        seen.append(view.pixels())


def test_walls_and_pillars_are_drawn_and_erased_while_people_walk(show, notebook):
    view = show(ALONE + "speed=0.1)")
    view.control("Mouse")
    m = metre(view)
    view.press("Play")
    view.drag((3 * m, -m), (4 * m, -m))
    view.until(lambda: notebook.value("sim.scene.marks['tree'][0, 0]") == pytest.approx(4, abs=0.05))
    view.choose("Mouse", "draws a wall")
    view.drag((2 * m, m), (2 * m, -m))
    view.until(lambda: notebook.value("len(sim.scene.walls)") == 2)
    assert np.allclose(notebook.value("sim.scene.walls[1].tolist()"), [(2, -1), (2, 1)], atol=0.05)
    view.choose("Mouse", "adds a pillar")
    view.drag((-3 * m, -m), (-3 * m, -m))
    view.until(lambda: notebook.value("len(sim.scene.walls)") > 10)
    view.choose("Mouse", "erases walls")
    view.drag((-3 * m, -m), (-3 * m, -m))
    view.until(lambda: notebook.value("len(sim.scene.walls)") == 2)
    assert view.playing()
    view.press("Pause")


def test_a_blow_up_is_explained_and_reset_recovers(show):
    view = show(ALONE.replace("helbing_1995()", "helbing_2000()") + "dt=(0.001, 2, 0.001), speed=10)")
    view.type("dt", 1.5)
    view.press("Play")
    expect(view.message).to_contain_text("too long for the")
    view.until(lambda: not view.playing())
    view.press("Reset")
    expect(view.message).to_be_hidden()
    expect(view.root.locator(".sfm-slider-dt .widget-readout")).to_have_text("0.001")
    view.press("Play")
    view.until(lambda: view.time() > 0.5)
    view.press("Pause")
    expect(view.message).to_be_hidden()


def test_a_slider_that_clears_a_blow_up_lets_the_run_go_on(show):
    view = show(ALONE.replace("helbing_1995()", "helbing_2000()") + "dt=(0.001, 2, 0.001), speed=10)")
    view.type("dt", 1.5)
    view.press("Play")
    view.until(lambda: view.message.is_visible() and not view.playing())
    stopped = view.time()
    view.type("dt", 0.001)
    view.until(lambda: view.time() > stopped + 0.5)
    view.press("Pause")
    view.type("dt", 0.002)
    view.settle()
    assert not view.playing()


def test_a_refused_slider_explains_itself_and_goes_back(show):
    view = show(
        "sfm.Viewer(sfm.Simulation(sfm.scenes.corridor(10, 2), sfm.models.capelle_2018()), density=(0.1, 9))"
    )
    view.type("density", 9)
    expect(view.message).to_contain_text("Cannot place 180 people")
    expect(view.root.locator(".sfm-slider-density .widget-readout")).to_have_text("0.3")


def test_the_code_button_and_all_settings(show):
    view = show(ALONE + ")")
    view.press("All settings")
    expect(view.root.locator(".sfm-slider-wall_falloff")).to_contain_text("range of the push from walls")
    view.type("wall_falloff", 0.4)
    view.press("Code")
    expect(view.root.locator(".sfm-sheet")).to_contain_text("helbing_1995(wall_falloff=0.4)")


def test_full_screen_enlarges_the_type(show, notebook):
    view = show(ALONE + ")")

    def size():
        return view.root.locator(".sfm-clock").evaluate("e => parseFloat(getComputedStyle(e).fontSize)")

    small = size()
    view.press("Full screen")
    view.until(lambda: size() > 1.5 * small)
    notebook.page.keyboard.press("f")
    view.until(lambda: size() == small)


def test_it_fits_a_narrow_window_and_follows_the_theme(show, notebook):
    view = show(ALONE + ")")

    def brightness_of_walls():
        image = view.picture()
        return np.median(image[..., :3][image[..., 3] > 200])

    assert brightness_of_walls() < 60
    notebook.command("apputils:change-theme", {"theme": "JupyterLab Dark"})
    view.until(lambda: brightness_of_walls() > 200)
    notebook.command("apputils:change-theme", {"theme": "JupyterLab Light"})
    notebook.page.set_viewport_size({"width": 420, "height": 1100})
    view.until(lambda: view.picture().shape[1] < 2 * 420)
    view.until(lambda: view.root.evaluate("e => e.scrollWidth - e.clientWidth") <= 1)
    notebook.page.set_viewport_size({"width": 900, "height": 1100})


def test_labels_stay_text(show, notebook):
    view = show(f"""text = {MARKUP!r}
def force(state, size=sfm.parameter(1, text, text, text)):
    return 0 * state.crowd.position
sim = sfm.Simulation(sfm.Scene(sfm.Crowd([(0, 0)]), groups=[text]), sfm.Model([]).adding(force))
sfm.Viewer({{text: sim}}, title=text, presets={{text: {{}}}}, overlay=lambda now: sfm.Overlay(text=text))""")
    expect(view.root.locator(".sfm-title")).to_have_text(MARKUP)
    expect(view.root.locator(".sfm-meaning").first).to_contain_text(MARKUP)
    assert view.root.locator("img").count() == 0
    assert notebook.cell(1).locator("img").count() == 1  # the still
    assert notebook.page.evaluate("window.hit") is None


def test_a_symbol_gets_its_subscript(show):
    view = show("""sim = sfm.Simulation(sfm.scenes.single_file(), sfm.models.capelle_2018())
sfm.Viewer(sim, sliders=["reaction_time"])""")
    label = view.root.locator(".sfm-slider-reaction_time .sfm-control")
    expect(label.locator(".sfm-symbol")).to_have_text("tR =")
    expect(label.locator(".sfm-sub")).to_have_css("vertical-align", "sub")


def test_an_ipympl_plot_follows_its_slider(show, notebook):
    notebook.page.evaluate(
        "code => jupyterapp.shell.currentWidget.model.cells.get(1).sharedModel.setSource(code)",
        "sfm.notebook.explore(lambda ax, slope=1.0: ax.plot([0, 1, 2], [0, 1, slope]))",
    )
    notebook.run(1)
    cell = notebook.cell(1)
    cell.locator(".jupyter-matplotlib-canvas-div canvas").first.evaluate(
        """async canvas => {
            const drawn = () => canvas.width && canvas.getContext("2d").getImageData(5, 5, 1, 1).data[3];
            while (!drawn()) await new Promise(done => setTimeout(done, 100));
            await new Promise(done => setTimeout(done, 1000));
            window.plot = [canvas, canvas.toDataURL()];
        }"""
    )
    cell.locator(".widget-readout").fill("3")
    cell.locator(".widget-readout").press("Enter")
    notebook.page.wait_for_function("plot[0].toDataURL() !== plot[1]")
    expect(cell.locator(".sfm-message")).to_have_count(0)


def test_a_real_experiment_replays_with_people_entering_and_leaving(show, shared_data):
    file = shared_data / "bidirectional" / "bi_corr_400_b_03.txt"
    frames = np.loadtxt(file, usecols=1)
    view = show(f"sfm.Viewer(sfm.read_trajectories({str(file)!r}))")
    expect(view.root.locator(".sfm-panel")).to_contain_text("towards −x")
    for place in (500, 1000, 0):
        view.root.get_by_label("Timeline").fill(str(place))
        view.settle()
        present = np.sum(frames == round(view.time() * 25))
        expect(view.root.locator(".sfm-panel .sfm-note")).to_contain_text(f"{present} p")
    start = view.pixels()
    view.press("Play")
    view.until(lambda: view.pixels() != start)
    view.press("Pause")


def test_in_mid_step_the_trace_reads_the_speed_that_the_walker_has(show, notebook):
    """With dt = 2τ the speed is 0 and 2·v₀ by turns."""
    view = show("""street = sfm.Scene(sfm.Crowd([(2, 0)], velocity=0), period=(20, None))
sfm.Viewer(sfm.Simulation(street, sfm.Model([sfm.forces.Driving(0.5)], dt=1)), select=0, speed=0.1)""")
    view.root.locator(".sfm-plots canvas").evaluate("""canvas => {
        const pen = canvas.getContext("2d"), [write, clear] = [pen.fillText, pen.clearRect];
        pen.clearRect = (...all) => { canvas.words = []; clear.apply(pen, all) };
        pen.fillText = (...all) => { canvas.words.push(all[0]); write.apply(pen, all) };
    }""")
    view.press("Play")
    view.until(lambda: 0.1 < view.time() % 2 < 0.5)
    person, trace = view.root.evaluate("""root => [root.querySelector(".sfm-readout").textContent,
        root.querySelector(".sfm-plots canvas").words.join(" ")]""")
    view.press("Pause")
    assert "2.68 m/s" in person
    assert "2.68" in trace
