"""Dispatch to a command, and turn failures into exit codes."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from exactwls._errors import ExactWLSError
from exactwls._progress import show_progress
from exactwls._version import __version__
from exactwls.cli import _check, _derive, _fit, _simulate, _table

# Each module has add_parser(commands), whose parser sets the default run(arguments) -> int.
COMMANDS = (
    _table,
    _check,
    _fit,
    _simulate,
    _derive,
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
        "log-logistic fits built on them. Every digit given is right, or the command fails.",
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


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser().parse_args(argv)
        with warnings.catch_warnings(), show_progress(sys.stderr.isatty()):
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            code: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output again at exit, and would complain there.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except ExactWLSError as error:
        return _fail(error)
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else error)
    return code
