"""Progress bars for long loops, off unless the caller asks for them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_shown = ContextVar("progress_shown", default=False)


@contextmanager
def show_progress(shown: bool = True) -> Iterator[None]:
    """Inside this block, work that lasts over a second draws a bar on standard error.

    >>> from exactwls import reference
    >>> with show_progress():
    ...     reference.covariance("weibull", 3).rows
    3
    """
    token = _shown.set(shown)
    try:
        yield
    finally:
        _shown.reset(token)


def track(items: Iterable[T], description: str, total: int | None = None) -> Iterable[T]:
    """``items``, with a bar if one was asked for."""
    if not _shown.get():
        return items
    from tqdm import tqdm

    bar: Iterable[T] = tqdm(items, desc=description, total=total, delay=1, leave=False)
    return bar
