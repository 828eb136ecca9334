"""Sending a command's document to standard output or to a file."""

import argparse
import sys
from collections.abc import Callable
from typing import Any

from exactwls._io import replacing

WRONG = 1
"""The exit code of a report that finds a fault."""


def deliver(document: Callable[[], str], output: str) -> None:
    """``output`` is a path, or "-" for standard output."""
    if output == "-":
        sys.stdout.write(document())
        return
    # Opened first, so that a path that cannot be written fails before the work.
    with replacing(output) as stream:
        stream.write(document().encode())


def show_report(report: Any, arguments: argparse.Namespace) -> None:
    """Print it in the ``--format`` asked for, and draw any ``--plot``."""
    try:
        print(report.to_json() if arguments.format == "json" else report)
    finally:  # a pipe that closes early must not cost the plot
        if arguments.plot is not None:
            report.plot(arguments.plot)
