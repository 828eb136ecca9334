"""Read a notebook as cells, and run it cell by cell."""

import difflib
import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from exactwls._core import ArgumentError, brief
from exactwls.derivations import NOTEBOOKS, source

if TYPE_CHECKING:
    from exactwls.derivations.tools._steps import Step

_MARKER = re.compile(r"^# %%( \[markdown\])?\n", re.MULTILINE)


@dataclass(frozen=True)
class Cell:
    """Markdown without its comment signs, or code."""

    text: str
    is_code: bool
    last_line: int = field(default=0, compare=False)


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Proofs make millions of objects and few cycles, so the collector need seldom look."""
    before = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        gc.set_threshold(*before)


def find(name: str) -> str:
    """The notebook of this name, in any letter case, with hyphens or as a file name."""
    key = name.lower().replace("-", "_").removesuffix(".py")
    if key in NOTEBOOKS:
        return key
    near = difflib.get_close_matches(key, NOTEBOOKS) or [
        known for known in NOTEBOOKS if difflib.get_close_matches(key, known.split("_"))
    ]
    hint = f"the nearest: {', '.join(near)}" if near else f"choose from {', '.join(NOTEBOOKS)}"
    raise ArgumentError(f"there is no notebook {brief(name)}; {hint}")


def read(name: str) -> list[Cell]:
    """The cells of a notebook, without running it."""
    parts, cells, line = _MARKER.split(source(name))[1:], [], 0
    for markdown, text in zip(parts[::2], parts[1::2], strict=True):
        line += 1 + text.count("\n")
        words = re.sub(r"(?m)^# ?", "", text) if markdown else text
        cells.append(Cell(words.strip(), not markdown, line))
    return cells


def imported(name: str) -> tuple[Any, list[tuple[Cell, list["Step"]]]]:
    """The notebook's proof, and each of its cells with the steps that it made on import."""
    proof, cells, before = import_module(f"exactwls.derivations.{name}").proof, [], 0
    for cell in read(name):
        made = zip(proof.steps, proof.lines, strict=True)
        cells.append((cell, [step for step, line in made if before < line <= cell.last_line]))
        before = cell.last_line
    return proof, cells


def run(name: str, namespace: dict[str, Any]) -> Iterator[tuple[Cell, list["Step"]]]:
    """Each cell, once it has run afresh in ``namespace``, with the steps that it checked."""
    namespace["__name__"] = f"exactwls.derivations.{name}"
    done = 0
    for cell in read(name):
        if cell.is_code:
            exec(compile(cell.text, f"<a cell of {name}>", "exec"), namespace)
        steps = namespace["proof"].steps[done:] if "proof" in namespace else []
        done += len(steps)
        yield cell, steps
