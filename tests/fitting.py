"""Measure whether a viewer fits the screen, from the boxes that the browser gives its parts."""

LAPTOP = {"width": 1366, "height": 650}
SCREENS = [{"width": 1280, "height": 720}, {"width": 1920, "height": 1080}]

_FAULTS = """root => {
    const full = document.fullscreenElement === root;
    const frame = (full ? root : root.closest(".jp-WindowedPanel-outer")).getBoundingClientRect();
    const own = root.getBoundingClientRect();
    const selector = "canvas, .sfm-transport, .sfm-heading, .sfm-meaning, .sfm-control";
    const parts = [...root.querySelectorAll(selector)].filter(part => !part.hidden);
    const boxes = parts.map(part => [part.className || part.ariaLabel, part.getBoundingClientRect()]);
    const within = (a, b) =>
        a.top > b.top - 1 && a.left > b.left - 1 && a.bottom < b.bottom + 1 && a.right < b.right + 1;
    const overlap = (a, b) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const faults = !full && own.height > 530 ? [`${own.height} px tall`] : [];
    boxes.forEach(([name, box], n) => {
        if (!within(box, frame) || !within(box, own) || box.height < 10) faults.push(`${name} is hidden`);
        if (boxes.slice(0, n).some(([, other]) => overlap(box, other))) faults.push(`${name} overlaps`);
    });
    for (const part of [root, root.querySelector(".sfm-controls")]) {
        const over = Math.max(part.scrollHeight - part.clientHeight, part.scrollWidth - part.clientWidth);
        if (over > 1) faults.push(`${part.className} scrolls`);
    }
    for (const track of root.querySelectorAll(".noUi-base")) {
        if (track.clientWidth < 50) faults.push(`a slider is ${track.clientWidth} px long`);
    }
    // A corridor spans the width, and a room the height. Shapes in between must fill what the controls leave.
    const floors = [...root.querySelectorAll(".sfm-floor")].map(canvas => {
        const { left, top, width, height } = canvas.getBoundingClientRect();
        const tall = Math.min(height, width / canvas.dataset.shape);
        return { left, top, tall, wide: tall * canvas.dataset.shape };
    });
    const sum = (some, size) => some.reduce((total, floor) => total + size(floor), 0);
    const wide = sum(floors.filter(floor => floor.top < floors[0].top + 30), floor => floor.wide) / own.width;
    const tall = sum(floors.filter(floor => floor.left === floors[0].left), floor => floor.tall) / own.height;
    const share = sum(floors, floor => floor.wide * floor.tall) / (own.width * own.height);
    if (full && wide < 0.9 && tall < 0.85 && share < 0.3) faults.push(`small floors: ${[wide, tall, share]}`);
    return faults;
}"""


def fits(view):
    """Wait for the layout to settle without a fault."""
    for _ in range(150):
        if not (faults := view.root.evaluate(_FAULTS)):
            return
        view.page.wait_for_timeout(100)
    raise AssertionError(f"At {view.page.viewport_size}: {faults}\n{view.root.inner_text()}")


def fits_full_screen(view, each=lambda screen: None):
    view.canvas.evaluate("canvas => canvas.focus({ preventScroll: true })")
    for screen in SCREENS:
        view.page.set_viewport_size(screen)
        view.page.keyboard.press("f")
        view.until(lambda: view.root.evaluate("root => document.fullscreenElement === root"))
        view.settle_layout()
        fits(view)
        each(screen)
        view.page.keyboard.press("f")
        view.until(lambda: view.page.evaluate("!document.fullscreenElement"))
    view.page.set_viewport_size(LAPTOP)
