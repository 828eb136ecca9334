"""Dispatch to a command, and turn failures into exit codes."""

import argparse
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from exactwls._core import ExactWLSError, __version__
from exactwls._io import show_progress
from exactwls.cli import (
    _audit_command,
    _check_command,
    _derive_command,
    _fit_command,
    _performance_command,
    _simulate_command,
    _suite_command,
    _table_command,
)

# Each module has add_parser(commands), whose parser sets the default run(arguments) -> int.
COMMANDS = (
    _audit_command,
    _table_command,
    _check_command,
    _suite_command,
    _fit_command,
    _performance_command,
    _simulate_command,
    _derive_command,
)

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: error: {message} (see '{self.prog} --help')\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="exactwls",
        description="Exact moments of Gumbel and logistic order statistics, and the Weibull and "
        "log-logistic fits built on them. Every digit of a table is right, or the command fails. "
        "Fits are in float64 unless --digits is given, and simulated figures have standard errors.",
    )
    parser.add_argument("--version", action="version", version=f"exactwls {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_parser(commands)
    return parser


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"exactwls: warning: {message}", file=sys.stderr)


def _fail(message: object) -> int:
    print(f"exactwls: error: {message}", file=sys.stderr)
    return BAD_INPUT


@contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """Unwind on a kill or a hang-up, so that a draft file is removed."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    present = [getattr(signal, name) for name in names if hasattr(signal, name)]
    taken = [number for number in present if signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _drop_unwritable_output() -> None:
    """Python flushes standard output again at exit, and would complain there."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _stand_in_for_closed_streams() -> None:
    """Python leaves None in place of a stream that the shell has closed."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code."""
    _stand_in_for_closed_streams()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser().parse_args(argv)
        with _exiting_on_signals(), warnings.catch_warnings(), show_progress(sys.stderr.isatty()):
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            code: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except ExactWLSError as error:
        return _fail(error)
    except MemoryError:
        return _fail("out of memory: ask for a smaller n, fewer ranks or fewer digits")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error)
    finally:
        _drop_unwritable_output()
    return code
