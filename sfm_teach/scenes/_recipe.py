"""Let a scene remember the function that made it, so that a slider can make it again."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from sfm_teach._checks import known
from sfm_teach.engine.scene import Scene
from sfm_teach.parameters import declared


def recipe(function: Callable[..., Scene]) -> Callable[..., Scene]:
    """Decorate a function that returns a Scene. Its arguments are then checked, and can have sliders."""
    signature, declarations = inspect.signature(function), declared(function)

    @wraps(function)
    def make(*positional: Any, **keywords: Any) -> Scene:
        known(keywords, signature.parameters, "scene argument")
        call = signature.bind(*positional, **keywords)
        call.apply_defaults()
        arguments = dict(call.arguments)
        for name, (declaration, default) in declarations.items():
            if arguments[name] is signature.parameters[name].default:
                arguments[name] = default
            arguments[name] = declaration.checked(name, arguments[name])
        scene = function(**arguments)
        scene.arguments, scene._recipe = arguments, make
        return scene

    return make
