"""Computing the cells of a table, in this process or in several."""

import multiprocessing
import signal
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any

from exactwls._balls import (
    DOUBLE_DIGITS,
    Number,
    bits_for,
    decimal_text,
    ends,
    nearest_double,
    refine,
    terminating_text,
)
from exactwls._core import ExactWLSError
from exactwls._io import track
from exactwls.tables._blocks import Block
from exactwls.tables._closed_forms import Enclosures, closed_forms
from exactwls.tables._formats import Row, check_double
from exactwls.tables._request import Request


def compute_rows(request: Request, jobs: int) -> Generator[Row, None, None]:
    """The rows in order, whatever ``jobs`` is. Closing the generator ends the workers."""
    count = request.block_count
    jobs = min(jobs, count)
    with ExitStack() as stack:
        if jobs == 1:
            sources = [_share(request, 0, 1)]
        else:
            sources = [stack.enter_context(_worker(request, job, jobs)) for job in range(jobs)]
        for index in track(range(count), "table") if count > 1 else [0]:
            yield from next(sources[index % jobs])


def _share(request: Request, job: int, jobs: int) -> Iterator[list[Row]]:
    return (_block_rows(request, block) for block in islice(request.blocks(), job, None, jobs))


def _block_rows(request: Request, block: Block) -> list[Row]:
    bits = bits_for(max(request.digits, DOUBLE_DIGITS * request.hex))
    cells = refine(Enclosures(block, bits).all, bits, partial(_round, request))
    # One list for each group of columns: decimals, then hex floats, then closed forms.
    groups = [list(group) for group in zip(*cells, strict=True)]
    if request.exact:
        groups.append(closed_forms(block))
    width = len(block.quantity.columns)
    return [
        (
            *(str(key if isinstance(key, int) else terminating_text(key)) for key in point),
            *(cell for group in groups for cell in group[row * width : (row + 1) * width]),
        )
        for row, point in enumerate(block.points())
    ]


def _round(request: Request, number: Number) -> Row | None:
    low, high = ends(number)
    decimal = decimal_text(low, high, request.digits)
    if decimal is None:
        return None
    if not request.hex:
        return (decimal,)
    double = nearest_double(low, high)
    if double is None:
        return None
    return decimal, check_double(request.quantity.name, decimal, double).hex()


@contextmanager
def _worker(request: Request, job: int, jobs: int) -> Iterator[Iterator[list[Row]]]:
    """A process that computes a share of the blocks, and waits whenever its pipe is full."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(request, job, jobs, sender), daemon=True)
    try:
        with sender, _interrupts_held():
            process.start()
        yield _received(receiver)
    finally:
        if process.pid is not None:
            process.kill()
            process.join()
        receiver.close()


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


def _work(request: Request, job: int, jobs: int, sender: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(BrokenPipeError):
        try:
            for rows in _share(request, job, jobs):
                sender.send(rows)
        except ExactWLSError as error:
            sender.send(error)


def _received(receiver: Any) -> Iterator[list[Row]]:
    while True:
        try:
            message = receiver.recv()
        except EOFError:
            raise ChildProcessError("a worker process ended early: try with one job") from None
        if isinstance(message, ExactWLSError):
            raise message
        yield message
