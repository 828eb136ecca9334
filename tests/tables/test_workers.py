"""The worker processes that ``table`` and ``simulate`` share."""

import multiprocessing
import operator
import os
import signal
import threading
import time
from functools import partial
from itertools import count, islice
from types import SimpleNamespace

import pytest

from exactwls._io import _processes, workers


def test_results_keep_their_order_when_maps_interleave():
    with workers(2) as run:
        doubled, negated = run(partial(operator.mul, 2), count()), run(operator.neg, range(100))
        assert list(zip(negated, doubled, strict=False)) == [(-k, 2 * k) for k in range(100)]
    assert not multiprocessing.active_children()


def test_tasks_and_results_may_be_larger_than_a_pipe():
    items = [bytes([k]) * 10**6 for k in range(8)]
    with workers(2) as run:
        assert list(run(bytes, items)) == items


def test_an_error_is_raised_in_its_turn():
    with workers(2) as run:
        inverses = run(partial(operator.truediv, 1), [1, 2, 0, 4])
        assert list(islice(inverses, 2)) == [1, 0.5]
        with pytest.raises(ZeroDivisionError):
            next(inverses)


def test_windows_gets_no_more_workers_than_it_can_wait_on(monkeypatch):
    sizes = []
    pool = SimpleNamespace(map=map, close=list)
    monkeypatch.setattr(_processes, "_Pool", lambda size: sizes.append(size) or pool)
    for platform in ("win32", "linux"):
        monkeypatch.setattr(_processes, "sys", SimpleNamespace(platform=platform))
        with workers(256):
            pass
    assert sizes == [61, 256]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize(
    "command", ["table weibull -n 2..1000", "simulate weibull -n 50 --samples 10000000"]
)
def test_a_killed_worker_gives_one_message(run_cli, command):
    def kill_one():
        deadline = time.monotonic() + 60
        while len(multiprocessing.active_children()) < 2 and time.monotonic() < deadline:
            time.sleep(0.05)
        os.kill(multiprocessing.active_children()[0].pid, signal.SIGKILL)

    (killer := threading.Thread(target=kill_one)).start()
    result = run_cli(*command.split(), "--jobs", 2)
    killer.join()
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert "worker process ended early" in result.err
    assert not multiprocessing.active_children()
