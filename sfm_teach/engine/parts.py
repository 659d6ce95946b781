"""The parts of a model are its forces and rules. Here we find their names, and read and set their numbers.

A part is a dataclass, whose fields are its parameters, or a function, whose arguments with defaults are.
"""

import dataclasses
import inspect
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from sfm_teach.parameters import Parameter, declared


def name_of(part: Any) -> str:
    part = part.func if isinstance(part, partial) else part
    return getattr(part, "name", None) or getattr(part, "__name__", type(part).__name__.lower())


def by_name(parts: Sequence[Any]) -> dict[str, Any]:
    if callable(parts):
        raise ValueError(f"Give forces and rules in lists, even if there is only one: [{name_of(parts)}].")
    named = {}
    for part in parts:
        if not callable(part) or inspect.isclass(part):
            raise ValueError(
                f"{part!r:.80} is not a force or rule. Give a function, or an object: Driving()."
            )
        if name_of(part) in named:
            raise ValueError(
                f"The model has {name_of(part)!r} already. Rename one, or use model.without(...)."
            )
        named[name_of(part)] = changed(part, {})
    return named


def parameters_of(part: Any) -> Iterator[tuple[str, Parameter, Any]]:
    """Name, declaration and value of each parameter, including those of a part inside this one."""
    if dataclasses.is_dataclass(part):
        for key, (declaration, _) in declared(type(part)).items():
            yield key, declaration, getattr(part, key)
        for inner in _inside(part).values():
            yield from parameters_of(inner)
    else:
        function, given = _unwrapped(part)
        for key, (declaration, default) in declared(function).items():
            yield key, declaration, given.get(key, default)


def changed(part: Any, changes: Mapping[str, Any]) -> Any:
    """A copy with those of the changes that concern it, and with every value checked."""
    values = {key: about.checked(key, changes.get(key, value)) for key, about, value in parameters_of(part)}
    if dataclasses.is_dataclass(part) and not isinstance(part, type):
        own = {key: values[key] for key in declared(type(part))}
        inner = {key: changed(value, changes) for key, value in _inside(part).items()}
        return dataclasses.replace(part, **own, **inner)
    given = {key: values[key] for key in values if key in changes or key in _unwrapped(part)[1]}
    return partial(part, **given) if given else part


def _inside(part: Any) -> dict[str, Any]:
    """The fields that are parts themselves, such as a force's sight."""
    fields = {field.name: getattr(part, field.name) for field in dataclasses.fields(part) if field.init}
    return {key: value for key, value in fields.items() if dataclasses.is_dataclass(value)}


def _unwrapped(part: Any) -> tuple[Any, dict[str, Any]]:
    """A function, and the values that have been set for it."""
    return (part.func, part.keywords) if isinstance(part, partial) else (part, {})
