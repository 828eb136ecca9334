"""The CPU time of the suite's commands, with start-up, and of judging a fit of much data."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from exactwls import suite

from benchmarks.timing import verdict

TARGET = 10


def seconds(folder, *arguments):
    def used():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start, command = used(), [sys.executable, "-m", "exactwls", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode in (0, 1) and not done.stderr, done.stderr  # noqa: PT018
    return used() - start


def write_wrong(path):
    """Every value is wrong for no usual reason, so that every cause has to be tried."""
    cases = suite.cases()
    names = list(dict.fromkeys(name for case in cases for name in case.certified))
    rows = [
        [case.name, *(str(1.37 * float(case.certified.get(name, "nan"))) for name in names)]
        for case in cases
    ]
    path.write_text("\n".join(map(",".join, [["case", *names], *rows])))


def run():
    with tempfile.TemporaryDirectory() as folder:
        write_wrong(Path(folder, "wrong.csv"))
        for label, arguments in {
            "export": ("export", "cases"),
            "judge, every value right": ("judge", "cases/certified.csv"),
            "judge, every value wrong": ("judge", "wrong.csv"),
            "the same, with a picture": ("judge", "wrong.csv", "--plot", "digits.png"),
        }.items():
            time = seconds(folder, "suite", *arguments)
            print(f"{label}: {time:.1f} s, target {TARGET}: {verdict(time < TARGET)}", flush=True)
        Path(folder, "fit.txt").write_text("shape 2.01\nscale 1.01\n")
        for n in (100, 10_000):
            np.savetxt(Path(folder, "data.txt"), np.random.default_rng(0).weibull(2, n))
            time = seconds(folder, "check", "fit.txt", "--data", "data.txt", "--family", "weibull")
            print(f"check --data, {n} values: {time:.1f} s", flush=True)
