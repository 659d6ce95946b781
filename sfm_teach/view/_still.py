"""A widget dies with its kernel, so each of ours is shown together with a still that outlives it.

They are two outputs of the cell. The still brings a style sheet that hides whichever of the two is of no use,
and with it Jupyter's "model not found". It needs no script, so it also works in an exported page.
"""

import base64
from typing import Any

import ipywidgets as widgets
from IPython.display import display

_CONNECTED = ":not(.jupyter-widgets-disconnected)"
_LIVE = f":has(.sfm-drawn, .sfm-live{_CONNECTED})"  # a viewer that has drawn keeps its own, later, picture
_STYLE = f"""<style>
.jp-OutputArea-child:has(+ * .sfm-still):not({_LIVE}),
.jp-OutputArea-child{_LIVE} + :has(.sfm-still),
.jp-OutputArea-child:has(.sfm-viewer{_CONNECTED}) + * .sfm-still p {{ display: none !important }}
.sfm-still img {{ display: block; max-width: 100%; max-height: 470px; margin: 0 }}
.sfm-still p {{ margin: 0.3em 0; text-align: left }}
</style>"""


class WithStill(widgets.VBox):
    """`_invitation` is what a reader without a kernel is told, above the picture if there is one."""

    _invitation = "Run this cell to play."

    def _png(self) -> bytes | None:
        return None

    def _ipython_display_(self) -> None:
        for output in self._outputs():
            display(output, raw=True)

    def _outputs(self) -> list[dict[str, Any]]:
        picture = base64.b64encode(self._png() or b"").decode()
        image = f'<img alt="A still picture" src="data:image/png;base64,{picture}">' if picture else ""
        still = {
            "text/html": f'{_STYLE}<div class="sfm-still"><p><b>▶ {self._invitation}</b></p>{image}</div>'
        }
        return [
            self._repr_mimebundle_() | {"text/plain": repr(self)},
            still | ({"image/png": picture} if picture else {}),  # for exports that are not web pages
        ]

    def close(self) -> None:
        """Close everything inside too. An open widget stays in memory, with all that it refers to."""
        for part in (*self.children, self.layout):
            close_all(part)
        super().close()


def close_all(widget: widgets.Widget) -> None:
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", 0), getattr(widget, "style", 0)):
        if isinstance(part, widgets.Widget):
            close_all(part)
    widget.close()
