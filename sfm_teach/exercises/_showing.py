"""Put a call, a value or an error into a few lines that a student can read."""

import inspect
import sys
import traceback
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

_LIBRARIES = tuple(str(Path(folder).parent) for folder in (np.__path__[0], inspect.__file__))
_PACKAGE = str(Path(__file__).parents[1])


def named(function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a call, under the names that the student gave them."""
    try:
        parameters = inspect.signature(function).parameters.values()
        names = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    except (TypeError, ValueError):
        names = []
    names += [f"argument {n + 1}" for n in range(len(names), len(arguments))]
    return dict(zip(names, arguments, strict=False)) | dict(keywords)


def rows(*labelled: tuple[str, Any]) -> str:
    """A line or a few for each (label, value), with the values one below the other."""
    width = max(len(label) for label, _ in labelled) + 2
    return "".join(
        "\n" + f"{label}:".ljust(width) + _brief(value).replace("\n", "\n" + " " * width)
        for label, value in labelled
    )


def _brief(value: Any) -> str:
    if isinstance(value, pd.DataFrame | pd.Series):
        return value.to_string(max_rows=6)
    if isinstance(value, np.ndarray | float | np.number):
        digits: Any = {"float_kind": "{:.5g}".format}
        return np.array2string(np.asarray(value), threshold=16, separator=", ", formatter=digits)
    if isinstance(value, tuple) and any(np.ndim(part) for part in value if isinstance(part, np.ndarray)):
        return ",\n".join(map(_brief, value))
    text = f"a function, {getattr(value, '__name__', 'ready to call')}" if _plain(value) else str(value)
    return text if len(text) <= 300 else text[:300] + " …"


def _plain(value: Any) -> bool:
    return inspect.isroutine(value) or hasattr(value, "func")


def failure(error: Exception) -> str:
    """The error, and the last line on the way to it that is neither ours nor a library's."""
    text = f"{type(error).__name__}: {error}"
    elsewhere = (_PACKAGE, *_LIBRARIES, str(Path(sys.prefix) / "lib"), "<frozen")
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.line and not frame.filename.startswith(elsewhere):
            return f"{text}\nin {frame.name}, line {frame.lineno}:  {frame.line}"
    return text
