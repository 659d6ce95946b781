"""Drawing a plan with the mouse, over a picture."""

import shapely
from lab import expect

TRACING = """import io, PIL.Image
PIL.Image.new("RGB", (120, 40), "red").save(file := io.BytesIO(), "PNG")
photo = sfm.data.Background(file.getvalue(), (-6, -2, 6, 2))
room = sfm.Plan([(-6, -2), (6, -2), (6, 2), (-6, 2)], background=photo)
viewer = sfm.Viewer(room, view=(-6, -2, 6, 2), speed=0.5)
viewer"""


def test_a_student_draws_a_room_and_closes_an_exit(show, notebook):
    view = show(TRACING)
    expect(view.root.locator(".sfm-problem")).to_contain_text("Draw an exit")
    view.until(lambda: view.picture()[100, 400].tolist() == [255, 0, 0, 128])

    def draw(tool, start, end):
        view.choose("Mouse", tool)
        box = view.canvas.bounding_box()
        metre = min((box["width"] - 4) / 12, (box["height"] - 18) / 4)
        view.drag(*[(x * metre, -y * metre) for x, y in (start, end)])

    draw("draws a start area", (-3, -1.5), (1, 1.5))
    draw("draws an exit", (-5.9, -1), (-5, 1))
    draw("draws an exit", (5.9, 1), (5, -1))
    draw("draws a wall", (3, -1), (3.06, 1))  # by an unsteady hand
    view.settle()
    bounds = notebook.value("[p.bounds for p in viewer.plan.starts + viewer.plan.exits]")
    assert bounds == [[-3, -1.5, 1, 1.5], [-5.9, -1, -5, 1], [5, -1, 5.9, 1]]
    assert shapely.from_wkt(notebook.value("viewer.plan.floor.wkt")).interiors[0].bounds == (
        2.9,
        -1.1,
        3.1,
        1.1,
    )
    view.press("Undo")
    view.until(lambda: notebook.value("viewer.plan.floor.area") == 48)

    view.press("Play")
    view.until(lambda: view.time() > 0.1)
    before = view.time()
    draw("moves people, shuts exits", (-5.5, 0), (-5.5, 0))
    view.until(lambda: notebook.value("list(viewer.source.settings['closed'])") == [0])
    assert view.playing()
    assert view.time() >= before
    view.press("Code")
    expect(view.root.locator(".sfm-sheet")).to_contain_text("plan = sfm.Plan(")
