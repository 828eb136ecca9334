"""Running a page's examples in order, in the current folder, as a reader would."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path
from unittest import mock

_BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.S | re.M)


class ExampleError(AssertionError):
    """An example does not do what its page shows."""


def save_files(page: Path) -> None:
    """A ``python`` block that opens with a comment such as ``# plain.py`` is that file."""
    for language, text in _BLOCK.findall(page.read_text("utf-8")):
        if language == "python" and (file := re.match(r"# (\w+\.py)\n", text)):
            Path(file[1]).write_text(text, "utf-8")


def run(page: Path) -> None:
    """In the output that a page shows, three dots stand for any text."""
    save_files(page)
    names: dict[str, object] = {}
    for language, text in _BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            for example in re.split(r"(?m)^\$ ", text)[1:]:
                _run_command(*re.split(r"(?<!\\)\n", example, maxsplit=1))
        elif language == "pycon":
            names = _run_python(text, names, page)


def _run_command(command: str, shown: str) -> None:
    """A terminal shows both streams, so a page must show its warnings too."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-c", command],
        env={**os.environ, "PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    matches = doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS)
    if not matches or "Traceback" in done.stdout or (done.returncode and not shown):
        raise ExampleError(f"{command}\nprinted:\n{done.stdout}\nthe page shows:\n{shown}")


def _run_python(text: str, names: dict[str, object], page: Path) -> dict[str, object]:
    test = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
    report: list[str] = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    with mock.patch.object(sys, "path", [os.getcwd(), *sys.path]):
        failed = runner.run(test, out=report.append, clear_globs=False).failed
    if failed:
        raise ExampleError("".join(report))
    return test.globs
