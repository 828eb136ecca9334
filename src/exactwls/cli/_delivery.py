"""Sending a command's document to standard output or to a file."""

import sys
from collections.abc import Callable

from exactwls._io import replacing


def deliver(document: Callable[[], str], output: str) -> None:
    """``output`` is a path, or "-" for standard output."""
    if output == "-":
        sys.stdout.write(document())
        return
    # Opened first, so that a path that cannot be written fails before the work.
    with replacing(output) as stream:
        stream.write(document().encode())
