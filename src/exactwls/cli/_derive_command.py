"""``exactwls derive``: list the notebooks, or run one and show its steps."""

import argparse
import textwrap
from typing import TYPE_CHECKING

from exactwls.cli._options import Commands

if TYPE_CHECKING:
    from exactwls.derivations.tools import Step

_WIDTH = 100
_INDENT = " " * 4


def add_parser(commands: Commands) -> None:
    parser = commands.add_parser(
        "derive",
        help="show a derivation, checking each step",
        description="List the notebooks that derive the formulas, or run one and show its steps "
        "as they are checked.",
        epilog="example: exactwls derive logistic_moments",
    )
    parser.add_argument("notebook", nargs="?", metavar="NOTEBOOK", help="default: list them")
    parser.add_argument("--code", action="store_true", help="show the SymPy code too")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from exactwls.derivations import NOTEBOOKS, title

    if arguments.notebook is None:
        width = max(map(len, NOTEBOOKS))
        for name in NOTEBOOKS:
            print(f"{name:{width}}  {title(name)}")
        return 0
    from exactwls.derivations.tools import _running

    checked: list[Step] = []
    for cell, steps in _running.run(_running.find(arguments.notebook)):
        if not cell.is_code:
            print(cell.text, end="\n\n")
        elif arguments.code:
            print(f"```python\n{cell.text}\n```", end="\n\n")
        if steps:
            print(*map(_describe, steps), sep="\n", end="\n\n")
        checked += steps
    proved = sum(step.cases is None for step in checked)
    print(
        f"All {len(checked)} steps hold: {proved} proved for symbolic arguments, "
        f"{len(checked) - proved} checked exactly over a stated range."
    )
    return 0


def _describe(step: "Step") -> str:
    if step.cases is not None:
        return f"[checked] {step.claim} ({step.cases})"
    if step.result is None:
        return f"[proved] {step.claim}"
    result = " ".join(str(step.result).split())
    wrapped = textwrap.wrap(result, _WIDTH - len(_INDENT), break_long_words=False)
    return f"\n{_INDENT}".join([f"[proved] {step.claim}", *wrapped])
