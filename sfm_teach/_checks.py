"""Turn what a user typed into arrays, or say what is wrong with it."""

import inspect
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

_Function = TypeVar("_Function", bound=Callable[..., Any])


def finite(name: str, value: Any) -> NDArray[np.float64]:
    """A float copy of `value`, with neither NaN nor infinity in it."""
    try:
        array = np.array(value, dtype=float, order="F")
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be numbers, in rows of equal length; got {value!r:.80}.") from None
    if not np.isfinite(array).all():
        raise ValueError(f"{name} contains NaN, None or infinity. Give finite numbers.")
    return array


def positive(name: str, value: Any, *, or_zero: bool = False) -> float:
    """One finite number above zero."""
    number = finite(name, value)
    if number.ndim or number < 0 or (number == 0 and not or_zero):
        raise ValueError(f"{name} must be one number, {'0 or more' if or_zero else 'above 0'}; got {value}.")
    return float(number)


def points(name: str, value: Any) -> NDArray[np.float64]:
    """An (N, 2) array. One (x, y) pair gives one row, and an empty list gives none."""
    array = finite(name, value)
    if array.shape not in [(0,), (2,)] and (array.ndim != 2 or array.shape[1] != 2):
        raise ValueError(f"{name} has shape {array.shape}. Give (x, y) pairs, as in [[0, 1], [2, 1]].")
    return np.asfortranarray(array.reshape(-1, 2))


def broadcast(name: str, value: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """One value per person, from either that or one value for everyone."""
    array = finite(name, value)
    if array.shape not in [(), shape[1:], (1, *shape[1:]), shape] and (array.size or shape[0]):
        raise ValueError(f"{name} has shape {array.shape}. Give one value for everyone, or shape {shape}.")
    return np.array(np.broadcast_to(array, shape) if array.size else np.empty(shape), order="F")


def known(names: Iterable[str], choices: Iterable[str], what: str = "parameter") -> None:
    """Refuse a name that is not among the choices, and suggest the one that was meant."""
    choices = list(choices)
    for name in names:
        if name not in choices:
            guess = "".join(f" Did you mean {c!r}?" for c in get_close_matches(str(name), choices, n=1))
            raise ValueError(
                f"There is no {what} {name!r}.{guess} Choose from: {', '.join(choices) or 'none'}."
            )


def suggests_spelling(what: str) -> Callable[[_Function], _Function]:
    """Decorate a function, so that a keyword which it does not have is refused by `known`."""

    def decorate(function: Any) -> Any:
        choices = [name for name in inspect.signature(function).parameters if name != "self"]

        @wraps(function)
        def checked(*positional: Any, **keywords: Any) -> Any:
            known(keywords, choices, what)
            return function(*positional, **keywords)

        return checked

    return decorate


def answer(kind: str, name: str, shape: tuple[int, ...], function: Callable[..., Any], *given: Any) -> Any:
    """Call a user's force, rule or steering, and return its result as an array with one row per person."""
    try:
        return returned(kind, name, shape, function(*given))
    except ValueError as error:
        refuse_change(kind, name, error)
        raise


def refuse_change(kind: str, name: str, error: ValueError) -> None:
    """If the error is NumPy's about a read-only array, raise one that says what to do."""
    if "read-only" in str(error):
        raise ValueError(
            f"The {kind} {name!r} tried to change the state, which it may only read. "
            "Make a new array instead: write v = v * 2 and not v *= 2, or take v.copy() first."
        ) from error


def returned(kind: str, name: str, shape: tuple[int, ...], value: Any) -> Any:
    if type(value) is np.ndarray and value.shape == shape:
        return value
    got = np.array(value, dtype=object).shape
    if got != shape:
        each = "(x, y)" if len(shape) == 2 else "True or False"
        found = "None (is `return` missing?)" if value is None else f"shape {got}"
        raise ValueError(
            f"The {kind} {name!r} must return one {each} per person, shape {shape}; got {found}."
        )
    return np.array(value, dtype=float)
