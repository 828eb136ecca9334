"""Running the chunks of a simulation here, in worker processes or on a caller's executor."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from typing import Any

from exactwls._core import ArgumentError, ArgumentTypeError, brief
from exactwls._io import Map, check_jobs, workers

__all__ = ["Map", "mapping"]

_IN_FLIGHT = 1024


@contextmanager
def mapping(jobs: int, executor: Executor | None) -> Iterator[Map]:
    """A ``map`` that keeps the order. A caller's executor is left running."""
    jobs = check_jobs(jobs)
    if executor is not None and not isinstance(executor, Executor):
        raise ArgumentTypeError(
            "executor must be a concurrent.futures.Executor, such as a Dask client's "
            f"get_executor(); got {brief(executor)}"
        )
    if executor is not None and jobs > 1:
        raise ArgumentError("give either jobs or an executor, not both")
    with workers(jobs) as ours:
        yield ours if executor is None else partial(_ordered, executor)


def _ordered(
    executor: Executor, function: Callable[[Any], Any], items: Iterable[Any]
) -> Iterator[Any]:
    """``Executor.map`` would submit every item at once."""
    pending: deque[Future[Any]] = deque()
    try:
        for item in items:
            pending.append(executor.submit(function, item))
            if len(pending) == _IN_FLIGHT:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
