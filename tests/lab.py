"""Drive real JupyterLab in Chromium. The server is started by `sfm-teach lab`, as a student starts it."""

import base64
import io
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path

import nbformat
import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

PATIENCE = 120_000  # ms: an upper limit for a busy machine, not a measure of speed
expect.set_options(timeout=PATIENCE)

QUIET = [
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
_NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome"]


def find_chromium():
    return next(
        filter(None, map(shutil.which, [os.environ.get("SFM_TEACH_CHROMIUM", "chromium"), *_NAMES])), None
    )


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET, *flags])
        yield browser
        browser.close()


class Lab:
    """A server on loopback, with a home of its own so that the developer's settings stay out of it."""

    def __init__(self, folder, subshells=None, command=(sys.executable, "-m", "sfm_teach")):
        self.home, self.folder = Path(folder), Path(folder) / "lessons"
        names = ["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
        environment = os.environ | {name: str(self.home / name.lower()) for name in names}
        environment.pop("MPLBACKEND", None)
        if subshells:
            settings = self.home / "jupyter_config_dir/lab/user-settings/@jupyterlab/apputils-extension"
            settings.mkdir(parents=True)
            (settings / "kernels-settings.jupyterlab-settings").write_text(
                json.dumps({"commsOverSubshells": subshells})
            )
        flags = ["--no-browser", "--ip=127.0.0.1", "--port=0", "--allow-root", "--expose-app-in-browser"]
        flags += ["--LabApp.extension_manager=readonly"]  # the default one asks a package index
        with (self.home / "server.log").open("w") as log:
            self.process = subprocess.Popen(
                [*command, "lab", str(self.folder), "--", *flags],
                env=environment, cwd=self.home, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
            )  # fmt: skip
        for _ in range(PATIENCE // 100):
            said = (self.home / "server.log").read_text()
            found = re.search(r"(http://127\.0\.0\.1:([1-9]\d*))/\S*\?token=(\w+)", said)
            with socket.socket() as probe:  # it prints its address a moment before it listens
                if found and probe.connect_ex(("127.0.0.1", int(found[2]))) == 0:
                    self.address, _, self.token = found.groups()
                    return
            if self.process.poll() is not None:
                break
            time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"JupyterLab did not start:\n{said}")

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def write(self, *cells):
        """A notebook of these cells. A string is code."""
        name = f"{uuid.uuid4().hex[:8]}.ipynb"
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
        notebook = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(c) if isinstance(c, str) else c for c in cells], metadata=kernel
        )
        nbformat.write(notebook, self.folder / name)
        return name

    def link(self, name):
        return f"{self.address}/lab/workspaces/{uuid.uuid4().hex}/tree/{name}?token={self.token}"

    @contextmanager
    def open(self, browser, name, **screen):
        context = browser.new_context(**{"viewport": {"width": 1200, "height": 1000}} | screen)
        context.set_default_timeout(PATIENCE)
        notebook = Notebook(context.new_page(), self.link(name))
        try:
            yield notebook
        finally:
            notebook.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            context.close()


class Notebook:
    def __init__(self, page, address):
        self.page, self.script_errors = page, []
        page.on(
            "pageerror",
            lambda error: "blob:" in (error.stack or "") and self.script_errors.append(error.stack),
        )
        page.goto(address)
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )
        page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")

    def command(self, name, arguments=None):
        self.page.evaluate(
            "([name, args]) => jupyterapp.commands.execute(name, args).then(() => {})",
            [name, arguments or {}],
        )

    def run_all(self):
        self.command("notebook:run-all-cells")
        assert self.errors() == []

    def run(self, index):
        self.page.evaluate(
            "index => { jupyterapp.shell.currentWidget.content.activeCellIndex = index }", index
        )
        self.command("notebook:run-cell")

    def shift_enter(self, index):
        """As a student does it: with the cell in sight, and with the keys."""
        self.cell(index).locator(".cm-content").click(position={"x": 5, "y": 5})
        self.page.keyboard.press("Shift+Enter")

    def outputs(self):
        return self.page.evaluate(
            "jupyterapp.shell.currentWidget.model.toJSON().cells.map(cell => cell.outputs ?? [])"
        )

    def errors(self):
        return [
            f"{o['ename']}: {o['evalue']}"
            for cell in self.outputs()
            for o in cell
            if o["output_type"] == "error"
        ]

    def value(self, expression):
        """What an expression comes to in the kernel, by way of JSON."""
        script = """async (code) => (await jupyterapp.shell.currentWidget.sessionContext.session.kernel
            .requestExecute({ code: "", silent: true, user_expressions: { it: code } }).done)
            .content.user_expressions.it"""
        reply = self.page.evaluate(script, f"__import__('json').dumps({expression}).encode().hex()")
        assert reply["status"] == "ok", reply
        return json.loads(bytes.fromhex(reply["data"]["text/plain"].strip("'")))

    def cell(self, index):
        """Scroll to a cell. JupyterLab draws only those that are in sight."""
        self.page.evaluate(
            "index => jupyterapp.shell.currentWidget.content.scrollToItem(index, 'start').then(() => {})",
            index,
        )
        return self.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]')

    def viewer(self, index, nth=0):
        return View(self.cell(index).locator(".sfm-viewer").nth(nth))

    def cells_showing(self, text):
        """The numbers of the cells with an output whose plain text starts like this."""
        plain = [["".join(o.get("data", {}).get("text/plain", "")) for o in cell] for cell in self.outputs()]
        return [index for index, texts in enumerate(plain) if any(t.startswith(text) for t in texts)]


class View:
    """One viewer, used by what a person sees of it."""

    def __init__(self, root, scroll=True):
        self.root, self.page = root, root.page
        self.canvas, self.message = root.locator(".sfm-floor").first, root.locator(".sfm-message")
        self.status = root.locator(".sfm-status")
        if scroll:
            self.canvas.scroll_into_view_if_needed()
        expect(root.locator(".sfm-stage")).to_have_attribute("data-frames", re.compile(r"\d"))

    def control(self, name):
        """A button or menu, which may first have to be unfolded."""
        found = self.root.get_by_label(name, exact=True)
        if self.root.locator(".sfm-more[hidden]").get_by_label(name, exact=True).count():
            self.root.get_by_label("More", exact=True).click()
            self.settle_layout()
        return found

    def press(self, name):
        self.control(name).click()

    def choose(self, menu, label):
        self.control(menu).select_option(label=label)

    def settle_layout(self):
        """Wait until the canvas has been drawn at the size that it has."""
        sharp = """c => Math.hypot(
            c.width - c.clientWidth * devicePixelRatio, c.height - c.clientHeight * devicePixelRatio) < 3"""
        self.until(lambda: self.canvas.evaluate(sharp))

    def pixels(self):
        return self.canvas.evaluate("canvas => canvas.toDataURL()")

    def picture(self, plot=None):
        """The floor, or the plot of this number, as an RGBA array."""
        canvas = self.canvas if plot is None else self.root.locator(".sfm-plots canvas").nth(plot)
        data = canvas.evaluate("canvas => canvas.toDataURL()").split(",")[1]
        return np.array(Image.open(io.BytesIO(base64.b64decode(data))))

    def frames(self):
        return int(self.root.locator(".sfm-stage").get_attribute("data-frames"))

    def time(self):
        return float(self.root.locator(".sfm-clock").inner_text().split()[2])

    def playing(self):
        return self.root.locator(".sfm-play").get_attribute("aria-label") == "Pause"

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE / 1000
        while not condition():
            assert time.monotonic() < deadline, (
                f"It never happened. The viewer says: {self.message.all_inner_texts()}"
            )
            self.page.wait_for_timeout(30)

    def settle(self):
        """Wait until no more frames come."""

        def quiet():
            before = self.frames()
            self.page.wait_for_timeout(500)
            return self.frames() == before

        self.until(quiet)

    def type(self, name, value):
        readout = self.root.locator(f".sfm-slider-{name} .widget-readout").first
        readout.fill(str(value))
        readout.press("Enter")

    def slide(self, name, fraction):
        """Drag a slider's handle to a fraction of its track."""
        self.drag_handle(self.root.locator(f".sfm-slider-{name}").first, fraction)

    def drag_handle(self, slider, fraction):
        slider.locator(".noUi-handle").hover()
        track = slider.locator(".noUi-base").bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + fraction * track["width"], track["y"], steps=4)
        self.page.mouse.up()

    def drag(self, start, end):
        """Between two places on the canvas, in pixels from its middle."""
        self.canvas.scroll_into_view_if_needed()
        box = self.canvas.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + (box["height"] - 18) / 2
        self.page.mouse.move(x + start[0], y + start[1])
        self.page.mouse.down()
        self.page.mouse.move(x + end[0], y + end[1], steps=5)
        self.page.mouse.up()
