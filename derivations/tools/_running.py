"""Read a notebook as cells, and run it cell by cell."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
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
    parts = _MARKER.split(source(name))[1:]
    return [
        Cell(re.sub(r"(?m)^# ?", "", text).strip() if markdown else text.strip(), not markdown)
        for markdown, text in zip(parts[::2], parts[1::2], strict=True)
    ]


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
