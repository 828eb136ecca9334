"""The time that ``check`` takes over the time that ``table`` took to write the same file."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import verdict

TARGET = 1.5
ROUNDS = 3
TABLES = {
    "weibull -n 2..300": (".csv", ".txt", ".json", ".npz"),
    "logistic -n 2..300": (".csv",),
    "weibull -n 2..50 --quantity covariance": (".csv",),
    "weibull -n 2..40 --quantity blue": (".csv",),
    "weibull -n 20 --quantity mgf --t -0.9..5:0.05": (".csv",),
}


def processor_time(*arguments):
    """Of one command in a new process, which other work on the machine disturbs least."""
    before, start = os.times(), time.perf_counter()
    command = [sys.executable, "-m", "exactwls", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    if os.name == "nt":  # it keeps no times for children
        return time.perf_counter() - start
    return sum(after[2:4]) - sum(before[2:4])


def compare(request, path):
    times = [
        (processor_time("table", *request.split(), "-o", path), processor_time("check", path))
        for _ in range(ROUNDS)
    ]
    writing, checking = map(statistics.median, zip(*times, strict=True))
    ratios = [second / first for first, second in times]
    ratio = statistics.median(ratios)
    print(
        f"table {request}, {path.suffix}: {writing:.2g} s; check: {checking:.2g} s; "
        f"ratio {ratio:.2f} ({min(ratios):.2f} to {max(ratios):.2f}), "
        f"at most {TARGET}: {verdict(ratio <= TARGET)}",
        flush=True,
    )


def run():
    with tempfile.TemporaryDirectory() as folder:
        for request, endings in TABLES.items():
            for ending in endings:
                compare(request, Path(folder, "table" + ending))
