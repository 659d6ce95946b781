"""Let a viewer play for ten minutes, and watch the memory of the kernel and the browser.

A page grows for as long as a debugger is attached to it, and Playwright is one. It also leaves about 1.3 MB
on the heap each time it attaches. So Chromium runs on its own here, and is looked at only twice.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
from _jupyter import lab, need_chromium
from playwright.sync_api import sync_playwright

VIEWER = """import sfm_teach as sfm
sim = sfm.Simulation(sfm.scenes.counterflow(length=100), sfm.models.capelle_2018())
sfm.Viewer(sim, trails=3, select=0)"""
FULL = 3  # minutes, by when the bounded history is full


def main() -> None:
    need_chromium()
    with tempfile.TemporaryDirectory() as home, lab.Lab(home) as server, _chromium(Path(home)) as address:
        with _attached(address) as page:
            book = lab.Notebook(page, server.link(server.write(VIEWER)))
            book.run(0)
            kernel = psutil.Process(book.value("__import__('os').getpid()"))
            book.viewer(0).press("Play")
        rows = {}
        print("minute  simulated s   frames  kernel MB  page heap MB  browser MB")
        for minute, wait in [(FULL, FULL), (10, 10 - FULL)]:
            time.sleep(60 * wait)
            with _attached(address) as page:
                rows[minute] = kernel.memory_info().rss / 1e6, *_browser_memory(page)
                view = lab.View(page.locator(".sfm-viewer"))
                view.slide("strength", 0.5)
                sizes = "".join(f"{size:12.1f}" for size in rows[minute])
                print(f"{minute:6} {view.time():12.0f} {view.frames():8}{sizes}", flush=True)
    ratios = ", ".join(f"{end / start:.2f}" for start, end in zip(rows[FULL], rows[10], strict=True))
    print(f"minute 10 over minute {FULL}, for kernel, page heap and browser: {ratios} (target: flat)")


@contextmanager
def _chromium(home: Path) -> Iterator[str]:
    """Start a browser, and give the address on loopback at which to attach to it."""
    flags = ["--headless", "--window-size=1200,1100", "--remote-debugging-port=0"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium will not start as root without it
    command = [lab.find_chromium(), *lab.QUIET, *flags, f"--user-data-dir={home / 'browser'}", "about:blank"]
    port = home / "browser" / "DevToolsActivePort"
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as browser:
        try:
            while not (port.exists() and port.read_text()):
                if browser.poll() is not None:
                    raise SystemExit(f"Chromium did not start. To see why, run: {' '.join(command)}")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port.read_text().split()[0]}"
        finally:
            helpers = psutil.Process(browser.pid).children(recursive=True) if browser.poll() is None else []
            browser.terminate()
            psutil.wait_procs(helpers, timeout=10)  # they write to the folder until they end


@contextmanager
def _attached(address: str) -> Iterator[Any]:
    with sync_playwright() as playwright:
        yield playwright.chromium.connect_over_cdp(address).contexts[0].pages[0]


def _browser_memory(page: Any) -> tuple[float, float]:
    tools = page.context.new_cdp_session(page)
    tools.send("HeapProfiler.collectGarbage")
    processes = page.context.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")
    resident = sum(psutil.Process(process["id"]).memory_info().rss for process in processes["processInfo"])
    return tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6, resident / 1e6
