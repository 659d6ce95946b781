"""A progress bar that leaves nothing behind, in a terminal or in a saved notebook."""

import io
import sys
from typing import Any

from tqdm import tqdm


def progress_bar(*arguments: Any, **options: Any) -> tqdm:
    """Takes what `tqdm` takes. tqdm's own bar for notebooks is a widget, and is saved as a broken one."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        options |= {"file": _Output(), "ncols": 80, "ascii": False}
    return tqdm(*arguments, leave=False, **options)


class _Output(io.TextIOBase):
    """One output of the running cell, which shows the last line written. tqdm ends with a blank one."""

    handle: Any = None

    def write(self, text: str) -> int:
        from IPython.display import DisplayHandle

        shown = {"text/plain": text.strip()} if text.strip() else {}
        if self.handle:
            self.handle.update(shown, raw=True)
        elif shown:
            self.handle = DisplayHandle()
            self.handle.display(shown, raw=True)
        return len(text)
