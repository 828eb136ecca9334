"""Worker processes that end with their block, however it is left.

``ProcessPoolExecutor`` cannot stop a task that has begun, and waits for ever if a worker is killed
halfway through sending a result. Here each worker has a pipe of its own, which its death closes.
"""

import itertools
import multiprocessing
import os
import pickle
import queue
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from multiprocessing import connection, resource_tracker
from typing import Any, TypeAlias

from exactwls._core import check_integer

Map: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

_MAX_JOBS = 256
_MOST_ON_WINDOWS = 61
"""Windows waits on 64 handles at most, and Python keeps a few for itself."""
_QUEUED = 2
"""The tasks that a worker holds, so that it need not wait for its next."""
_AHEAD = 8
"""The results for each worker that may wait in memory for an earlier one."""


def check_jobs(jobs: int) -> int:
    return check_integer("jobs", jobs, 1, _MAX_JOBS)


@contextmanager
def workers(jobs: int) -> Iterator[Map]:
    """A lazy ``map`` that keeps the order, on up to ``jobs`` processes, or in this one for 1.

    A task's exception is raised in its turn. A worker that dies raises ChildProcessError.
    """
    jobs = check_jobs(jobs)
    if jobs == 1:
        yield map
        return
    with closing(_Pool(min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs)) as pool:
        yield pool.map


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")  # forking is unsafe beside threads
        self._theirs, self.tasks = context.Pipe(duplex=False)
        self.results, self._sender = context.Pipe(duplex=False)
        self._process = context.Process(
            target=_work, args=(self._theirs, self._sender), daemon=True
        )
        self._function: object = None
        self.tickets: deque[int] = deque()

    def start(self) -> None:
        with self._theirs, self._sender, _interrupts_held():
            self._process.start()

    def give(self, ticket: int, function: Callable[[Any], Any], item: Any) -> None:
        """A function may be large, so it is sent only when it changes."""
        with _death_reported():
            self.tasks.send((None if function is self._function else function, item))
        self._function = function
        self.tickets.append(ticket)

    def take(self) -> tuple[int, tuple[bool, Any]]:
        with _death_reported():
            outcome = self.results.recv()
        return self.tickets.popleft(), outcome

    def stop(self) -> None:
        if self._process.pid is not None:
            self._process.kill()
            self._process.join()
        self.tasks.close()
        self.results.close()


class _Pool:
    """A worker is started only when there is a task for it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._workers: list[_Worker] = []
        self._tickets = itertools.count()
        self._outcomes: dict[int, tuple[bool, Any]] = {}

    def map(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        pending: deque[int] = deque()
        for item in items:
            while len(pending) >= _AHEAD * self._size or not self._has_room():
                if pending and pending[0] in self._outcomes:
                    yield self._result(pending.popleft())
                else:
                    self._collect()
            pending.append(next(self._tickets))
            self._least_busy().give(pending[-1], function, item)
        yield from map(self._result, pending)

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()

    def _has_room(self) -> bool:
        held = sum(len(worker.tickets) for worker in self._workers)
        return held < _QUEUED * self._size

    def _least_busy(self) -> _Worker:
        if len(self._workers) < self._size and all(worker.tickets for worker in self._workers):
            self._workers.append(_Worker())
            self._workers[-1].start()
        return min(self._workers, key=lambda worker: len(worker.tickets))

    def _collect(self) -> None:
        ready = connection.wait([worker.results for worker in self._workers])
        self._outcomes.update(worker.take() for worker in self._workers if worker.results in ready)

    def _result(self, ticket: int) -> Any:
        while ticket not in self._outcomes:
            self._collect()
        failed, result = self._outcomes.pop(ticket)
        if failed:
            raise result
        return result


@contextmanager
def _death_reported() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise ChildProcessError(
            "a worker process ended early, perhaps for lack of memory: try with one job"
        ) from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A child inherits the mask, so Ctrl-C cannot make it print a traceback while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # starting it later would clear the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _work(tasks: Any, results: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks, inbox), daemon=True).start()
    function: Any = None
    with suppress(BrokenPipeError):
        while True:
            changed, item = pickle.loads(inbox.get())
            function = changed or function
            try:
                outcome = False, function(item)
            except Exception as error:
                outcome = True, error
            results.send(outcome)


def _listen(tasks: Any, inbox: queue.SimpleQueue[bytes]) -> None:
    """Tasks are taken as they come, or both ends could wait on a full pipe."""
    with suppress(EOFError, OSError):
        while True:
            inbox.put(tasks.recv_bytes())
    os._exit(0)  # the parent has gone
