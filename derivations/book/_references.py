"""The numbers and anchors of steps, and references to them in prose."""

import re
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import NamedTuple

from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.tools import Step

_REFERENCE = re.compile(r"\[@([\w.-]+)\]")


def find_step(reference: str) -> Step:
    """The step "notebook.label". The notebook is imported, which runs its checks."""
    notebook, _, label = reference.partition(".")
    if notebook not in NOTEBOOKS:
        raise KeyError(f"{reference!r} names no notebook")
    step: Step = import_module(f"exactwls.derivations.{notebook}").proof[label]
    return step


def reference(step: Step) -> str:
    """What ``find_step`` takes."""
    return f"{step.notebook}.{step.label or step.position}"


def chapter_number(notebook: str) -> int:
    return int(NOTEBOOKS.index(notebook)) + 1


def number(step: Step) -> str:
    """Such as "(4.3)", or "(3)" outside the book's notebooks."""
    chapter = f"{chapter_number(step.notebook)}." if step.notebook in NOTEBOOKS else ""
    return f"({chapter}{step.position})"


def anchor(step: Step) -> str:
    return reference(step).replace(".", "-").replace("_", "-")


class Link(NamedTuple):
    text: str
    anchor: str
    note: str
    notebook: str = ""
    """Whose labels the references in the note use."""


class References:
    """Finds the steps that prose refers to, and links to those that are on the page."""

    def __init__(self, on_page: Iterable[Step] = ()) -> None:
        self._on_page = {reference(step): step for step in on_page}

    def _step(self, label: str, notebook: str) -> tuple[Step | None, bool]:
        full = label if "." in label else f"{notebook}.{label}"
        if full in self._on_page:
            return self._on_page[full], True
        return (find_step(full) if full.partition(".")[0] in NOTEBOOKS else None), False

    def cited(self, prose: str, notebook: str) -> Iterator[Step]:
        for label in dict.fromkeys(_REFERENCE.findall(prose)):
            yield from filter(None, self._step(label, notebook)[:1])

    def noted(self, item: Link, link: Callable[[str, str], str]) -> str:
        """An entry of a list of links, followed by its note."""
        note = self.resolved(item.note, item.notebook, link)
        return f"{link(item.text, item.anchor)} {note}".strip()

    def resolved(self, prose: str, notebook: str, link: Callable[[str, str], str]) -> str:
        """``link`` takes the text and the anchor of a step on the page."""

        def replacement(match: re.Match[str]) -> str:
            step, is_on_page = self._step(match[1], notebook)
            if step is None:
                return f"`{match[1]}`"
            if is_on_page:
                return link(number(step), anchor(step))
            return number(step) + (f" in `{step.notebook}`" if step.notebook != notebook else "")

        return _REFERENCE.sub(replacement, prose)
