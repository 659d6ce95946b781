"""A button that downloads the public experiments. Showing it downloads nothing."""

import html

import ipywidgets as widgets

from sfm_teach.data import _catalogue
from sfm_teach.view._still import WithStill


class _Download(WithStill):
    _invitation = "Run this cell for the button that downloads the experiments."

    def __repr__(self) -> str:
        return "<Button: run this cell in JupyterLab to download the experiments>"


def download_button(*names: str) -> widgets.VBox:
    """A button that fetches these experiments of `sfm.data.catalogue()`, or all of them, when pressed."""
    chosen = _catalogue._chosen(names)
    size = sum(experiment.size for experiment in chosen.values()) / 1e6
    button = widgets.Button(icon="download", layout={"width": "max-content"})
    log = widgets.HTML()
    said: list[str] = []

    def show_state() -> None:
        here = _catalogue.available(*chosen)
        button.description = (
            "The experiments are here" if here else f"Download the experiments ({size:.0f} MB)"
        )
        button.disabled, button.icon = here, "check" if here else "download"

    def say(text: str) -> None:
        said.append(text)
        style = "white-space: pre-wrap; line-height: 1.4"
        log.value = f'<pre role="status" style="{style}">{html.escape("".join(said))}</pre>'

    def press(_: widgets.Button) -> None:
        said.clear()
        button.disabled, button.description = True, "Downloading ..."
        try:
            if _catalogue.fetch_all(chosen, say):
                say("Now run the cells below again.")
        except Exception as error:  # an error in a button's handler would reach no one
            say(f"The download failed: {error}")
        finally:
            show_state()

    button.on_click(press)
    show_state()
    return _Download([button, log]).add_class("sfm-live")
