"""What the book says, as blocks that each format sets in its own way. Prose is Markdown."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from exactwls._typesetting import latex
from exactwls.derivations import title
from exactwls.derivations.book._references import Link, References, anchor, chapter_number, number
from exactwls.derivations.tools import Expr, Proof, Standing, Step, _running

TITLE = "The derivations of exactwls"
_PREFACE = r"""
This book derives the moments of Gumbel and logistic order statistics, and the estimators built on
them. They are the subject of J. M. van Zyl's "Exact expressions for the weights used in
least-squares regression estimation for the log-logistic and Weibull distribution", which is called
the paper here. Each numbered step is printed from the very expressions that a small proof kernel
accepted as this page was made, and it carries one of these marks.

- **Definition.** It gives a name to an expression. The text says why that is the quantity named.
- **Proved.** The kernel derived it, for all values of its symbols, from the steps that it cites.
- **Assumed.** It is a classical theorem. All of these are in the first chapter.
- **Checked.** It was proved only in each of the stated cases.
- **Numerical.** Its sides agree to the stated digits at the stated points.

A step *rests on* all the steps beneath it that are not proved, through every chapter, and it lists
them. An equation or an inequality also says that its sides exist. The sign $\simeq$ says less: if
either side exists then both do, and they are equal. Routine steps are folded away. Where a step
gives a *kernel*, that is a function of the reference layer which is printed from it.

Throughout, $\Gamma$ and $B$ are the gamma and beta functions, $\psi$ is the derivative of
$\log \Gamma$, $\gamma$ is Euler's constant, and $(a)_l = a (a + 1) \cdots (a + l - 1)$ is the
rising factorial. MGF stands for moment generating function. Ranks count from 1, in ascending order.
The reference layer is `exactwls.reference`, which evaluates these results to any precision, and the
fast layer is `exactwls.fast`, which does so in floating point.
"""
_COUNTED = {
    Standing.PROVED: "proved for symbolic arguments",
    Standing.CHECKED: "checked exactly over a stated range",
    Standing.NUMERICAL: "checked numerically",
    Standing.ASSUMED: "assumed",
}
_RESULTS = "## Results"
_MATH = re.compile(r"(\$\$?)(.+?)\1", re.S)


class Heading(NamedTuple):
    level: int
    text: str
    anchor: str = ""


class Prose(NamedTuple):
    text: str
    notebook: str = ""
    """Whose labels its references use."""


class Code(NamedTuple):
    text: str


class Glossary(NamedTuple):
    entries: Sequence[tuple[str, str]]
    """Symbols, and what they mean."""


class Links(NamedTuple):
    items: Sequence[Link]


class Result(NamedTuple):
    """An earlier step, stated again in brief."""

    step: Step


Block: TypeAlias = Heading | Prose | Code | Glossary | Links | Result | Step


class Chapter(NamedTuple):
    """A notebook that has been run."""

    name: str
    cells: Sequence[tuple[_running.Cell, Sequence[Step]]]
    proof: Proof

    @property
    def steps(self) -> list[Step]:
        return list(self.proof.steps)

    @property
    def heading(self) -> str:
        return f"{chapter_number(self.name)}. {title(self.name)}"

    @property
    def anchor(self) -> str:
        return self.name.replace("_", "-")

    def blocks(self, level: int, code: bool) -> Iterator[Block]:
        """``level`` is that of the chapter's own heading."""
        (opening, _), *cells = self.cells
        yield Heading(level, self.heading, self.anchor)
        yield from self._prose(opening.text.partition("\n")[2], level)
        if self.proof.symbols:
            yield Glossary([self._entry(*item) for item in self.proof.symbols.items()])
        for cell, steps in cells:
            if not cell.is_code:
                yield from self._prose(cell.text, level)
            elif code:
                yield Code(cell.text)
            yield from steps
            results = "" if cell.is_code else cell.text.partition(_RESULTS)[2]
            yield from map(Result, References(self.steps).cited(results, self.name))
        yield Prose(tally(self.steps))

    def _prose(self, text: str, level: int) -> Iterator[Block]:
        text = re.sub(r" *\n\n\s*(?=\$\$)|(?<=\$\$)\n\n\s*", "\n\n", _MATH.sub(_on_one_line, text))
        first, *parts = re.split(r"(?m)^(#+) (.*)$", text)
        yield from [Prose(first.strip(), self.name)] * bool(first.strip())
        for marks, heading, after in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            yield Heading(level + len(marks) - 1, heading)
            yield from [Prose(after.strip(), self.name)] * bool(after.strip())

    def _entry(self, key: Expr, meaning: str) -> tuple[str, str]:
        symbols = key if isinstance(key, tuple) else (key,)
        ranges = {self._range(symbol) for symbol in symbols}
        shown = ", ".join(dict.fromkeys(latex(symbol, self.proof.written) for symbol in symbols))
        known = f" ({ranges.pop()})" if len(ranges) == 1 and "" not in ranges else ""
        return f"${shown}$", meaning + known

    def _range(self, symbol: Expr) -> str:
        if symbol in self.proof.domain.unit:
            return "between 0 and 1"
        if symbol.is_Symbol and symbol.is_integer and symbol.is_nonnegative:
            return "1, 2, ..." if symbol.is_positive else "0, 1, ..."
        return "positive" if symbol.is_Symbol and symbol.is_positive else ""


def _on_one_line(math: re.Match[str]) -> str:
    """Markdown needs a display apart from its text, and takes a leading sign for a list item."""
    sign, formula = math[1], " ".join(math[2].split())
    return f"\n\n$$\n{formula}\n$$\n\n" if sign == "$$" else f"${formula}$"


def chapter(name: str) -> Chapter:
    proof, cells = _running.imported(name)
    return Chapter(name, cells, proof)


def _counts(steps: Sequence[Step]) -> Counter[Standing]:
    return Counter(step.standing for step in steps if step.standing in _COUNTED)


def tally(steps: Sequence[Step]) -> str:
    counts = _counts(steps)
    parts = ", ".join(f"{counts[standing]} {words}" for standing, words in _COUNTED.items())
    return f"Apart from definitions there are {counts.total()} steps: {parts}."


def _contents(chapters: Sequence[Chapter]) -> Iterator[Link]:
    for each in chapters:
        counts = _counts(each.steps)
        parts = ", ".join(f"{counts[kind]} {kind}" for kind in _COUNTED if counts[kind])
        yield Link(each.heading, each.anchor, f"(`{each.name}`: {parts})")
    yield Link("What is assumed", "what-is-assumed", "")


def book(chapters: Sequence[Chapter], code: bool) -> Iterator[Block]:
    steps = [step for each in chapters for step in each.steps]
    yield from (Heading(1, TITLE), Prose(_PREFACE.strip()), Prose(tally(steps)))
    yield from (Heading(2, "Contents"), Links(list(_contents(chapters))))
    for each in chapters:
        yield from each.blocks(2, code)
    yield Heading(2, "What is assumed", "what-is-assumed")
    yield Prose(
        "These are all the steps that are not proved here: the classical theorems, and then the "
        "few that are only checked."
    )
    unproved = set(_COUNTED) - {Standing.PROVED}
    assumed = (step for step in steps if step.standing in unproved)
    yield Links(
        [
            Link(number(step), anchor(step), f"{step.claim} ({step.standing}).", step.notebook)
            for step in assumed
        ]
    )
