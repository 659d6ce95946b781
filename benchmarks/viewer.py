"""Frames that reach the screen in JupyterLab, beside an ipympl animation of the same crowd."""

import statistics
from typing import Any

from _jupyter import notebook

SECONDS = 8
SETUP = """%matplotlib widget
import asyncio, matplotlib.pyplot as plt, sfm_teach as sfm
def crowd(people):
    return sfm.Simulation(sfm.scenes.counterflow(length=100, width=people / 30), sfm.models.capelle_2018())"""
IPYMPL = """sim = crowd(300)
fig, ax = plt.subplots(figsize=(10, 2))
dots = ax.scatter(*sim.crowd.position.T, c=sim.crowd.group, s=12)
async def animate():
    while True:
        sim.step()
        dots.set_offsets(sim.crowd.position)
        fig.canvas.draw_idle()
        await asyncio.sleep(1 / 60)
task = asyncio.create_task(animate())"""
# The overlay writes the setting that each frame was made with, so the page shows when a change has arrived.
LATENCY = """sim = crowd(300)
sfm.Viewer(sim, overlay=lambda now: sfm.Overlay(text=sim.settings["strength"]))"""
ROOM = """sim = sfm.Simulation(sfm.scenes.room(), sfm.models.helbing_2000())
sim.run(15, progress=False)  # until the crowd presses on the door, when steps cost most
sfm.Viewer(sim, speed=20)"""

_COUNT_IMAGES = """() => {
    const draw = CanvasRenderingContext2D.prototype.drawImage;
    window.images = 0;
    CanvasRenderingContext2D.prototype.drawImage = function (image, ...rest) {
        window.images += image instanceof HTMLImageElement;
        return draw.call(this, image, ...rest);
    };
}"""
_TIME_THE_NEXT_KEY = """root => {
    window.delay = new Promise(done => addEventListener("keydown", ({ timeStamp }) => {
        const shown = () => requestAnimationFrame(() => done(performance.now() - timeStamp));
        const changes = { childList: true, characterData: true, subtree: true };
        new MutationObserver(shown).observe(root.querySelector(".sfm-text"), changes);
    }, { once: true, capture: true }));
}"""


def main() -> None:
    with notebook(SETUP, "sfm.Viewer(crowd(300))", "sfm.Viewer(crowd(2000))", LATENCY, ROOM, IPYMPL) as book:
        (small, _), (large, large_pace) = _play(book, 1), _play(book, 2)
        delays = _delays(book, 3)
        room, pace = _play(book, 4)
        book.page.evaluate(_COUNT_IMAGES)
        book.run(5)
        book.cell(5)
        book.page.wait_for_timeout(3000)
        before = book.page.evaluate("images")
        book.page.wait_for_timeout(1000 * SECONDS)
        ipympl = (book.page.evaluate("images") - before) / SECONDS
    print(
        f"300 people: {small:.1f} frames/s (aim: 30); "
        f"ipympl: {ipympl:.1f}; ratio {small / ipympl:.1f} (target: 3)"
    )
    print(
        f"2,000 people: {large:.1f} frames/s at {large_pace:.2f} × real time; "
        f"{large / small:.2f} of 300's (target: 0.5)"
    )
    print(
        f"slider to screen: median {statistics.median(delays):.0f} ms, most {max(delays):.0f} ms (aim: 200)"
    )
    print(f"250 people at a door, dt = 1 ms: {pace:.2f} × real time (target: 1), at {room:.1f} frames/s")


def _play(book: Any, cell: int) -> tuple[float, float]:
    """Frames drawn and seconds simulated, per second."""
    book.run(cell)
    view = book.viewer(cell)
    view.press("Play")
    book.page.wait_for_timeout(2000)
    read = """root => [performance.now() / 1000, +root.querySelector(".sfm-stage").dataset.frames,
        parseFloat(root.querySelector(".sfm-clock").textContent.slice(4))]"""
    before = view.root.evaluate(read)
    book.page.wait_for_timeout(1000 * SECONDS)
    real, frames, simulated = (new - old for new, old in zip(view.root.evaluate(read), before, strict=True))
    view.press("Pause")
    return frames / real, simulated / real


def _delays(book: Any, cell: int) -> list[float]:
    book.run(cell)
    view, delays = book.viewer(cell), []
    view.press("Play")
    view.root.locator(".sfm-slider-strength .noUi-handle").focus()
    for _ in range(10):
        book.page.wait_for_timeout(400)
        view.root.evaluate(_TIME_THE_NEXT_KEY)
        book.page.keyboard.press("ArrowRight")
        delays.append(book.page.evaluate("delay"))
    view.press("Pause")
    return delays
