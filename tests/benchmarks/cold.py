"""Time and memory of one call in a new process, where every cache is cold."""

import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the whole process, the interpreter included."""


def _measure(function, arguments, options):
    start = time.perf_counter()
    function(*arguments, **options)
    seconds = time.perf_counter() - start
    # Linux only. Unlike getrusage, this does not count the parent's peak.
    peak = re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return Cost(seconds, int(peak[1]) * 1024 / 1e6)


def cold_cost(function, *arguments, **options):
    """Imports happen before the clock starts."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, function, arguments, options).result()
