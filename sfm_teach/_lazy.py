"""A property that is worked out when it is first read."""

from functools import cached_property
from typing import Any, TypeVar

_Value = TypeVar("_Value")


class lazy(cached_property[_Value]):
    """`cached_property` without the lock that Python 3.11 takes, which a step would pay for five times."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        value = self.func(instance)
        setattr(instance, self.func.__name__, value)
        return value
