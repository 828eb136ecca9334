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
    processor_seconds: float
    """Unlike ``seconds``, this leaves out the time that other processes took."""


def _measure(function, arguments, options):
    start, used = time.perf_counter(), time.process_time()
    function(*arguments, **options)
    seconds, used = time.perf_counter() - start, time.process_time() - used
    # Linux only. Unlike getrusage, this does not count the parent's peak.
    peak = re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return Cost(seconds, int(peak[1]) * 1024 / 1e6, used)


def cold_cost(function, *arguments, **options):
    """Imports happen before the clock starts."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, function, arguments, options).result()
