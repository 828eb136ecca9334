"""Giving a public class its public name, in messages, in help and in pickles."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T", bound=type)


def public_in(module: str) -> Callable[[T], T]:
    """A decorator for a class that users import from ``module``."""

    def rename(cls: T) -> T:
        cls.__module__ = module
        return cls

    return rename
