"""Let a viewer play for ten minutes, and watch the memory of the kernel and the browser."""

from typing import Any

import psutil
from _jupyter import notebook

VIEWER = """import sfm_teach as sfm
sim = sfm.Simulation(sfm.scenes.counterflow(length=100), sfm.models.capelle_2018())
sfm.Viewer(sim, trails=3, select=0)"""
FULL = 3  # minutes, by when the bounded history is full


def main() -> None:
    with notebook(VIEWER) as book:
        kernel = psutil.Process(book.value("__import__('os').getpid()"))
        tools, view = book.page.context.new_cdp_session(book.page), book.viewer(0)
        view.press("Play")
        rows = {}
        print("minute  simulated s   frames  kernel MB  page heap MB  browser MB")
        for minute in range(1, 11):
            book.page.wait_for_timeout(60_000)
            view.slide("strength", 0.3 + 0.2 * (minute % 2))
            rows[minute] = kernel.memory_info().rss / 1e6, *_browser_memory(book, tools)
            sizes = "".join(f"{size:12.1f}" for size in rows[minute])
            print(f"{minute:6} {view.time():12.0f} {view.frames():8}{sizes}", flush=True)
    ratios = ", ".join(f"{end / start:.2f}" for start, end in zip(rows[FULL], rows[10], strict=True))
    print(f"minute 10 over minute {FULL}, for kernel, page heap and browser: {ratios} (target: flat)")


def _browser_memory(book: Any, tools: Any) -> tuple[float, float]:
    tools.send("HeapProfiler.collectGarbage")
    processes = book.page.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    resident = sum(psutil.Process(process["id"]).memory_info().rss for process in processes["processInfo"])
    return tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6, resident / 1e6
