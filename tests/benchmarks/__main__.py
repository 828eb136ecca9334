"""Speed beside the peers, cost at the limits, and the accuracy of the float64 layer."""

import argparse
import importlib
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

PARTS = (
    "speed",
    "scaling",
    "limits",
    "cliffs",
    "errors",
    "ranks",
    "estimation",
    "censored",
    "bounds",
    "checking",
    "judging",
    "performance",
)
LIBRARIES = ("exactwls", "numpy", "scipy", "mpmath", "gmpy2", "python-flint")


def main():
    parser = argparse.ArgumentParser(prog="python tests/benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no part is called {min(unknown)!r}; choose from {', '.join(PARTS)}")
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    # One core for every contender, as the peers in flint and mpmath use no more.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
    print(", ".join(f"{name} {version(name)}" for name in LIBRARIES))
    for part in parts:
        print(f"\n== {part} ==", flush=True)
        importlib.import_module(f"benchmarks.{part}").run()


if __name__ == "__main__":
    main()
