"""Print the reference layer's kernels from the notebooks.

``python -m exactwls.derivations.tools._generate`` shows how the kernels in use differ from what the
notebooks now give, and fails if they do. ``--accept`` replaces them.
"""

import argparse
import difflib
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import sympy as sp

import exactwls
from exactwls._io import replacing
from exactwls.derivations import NOTEBOOKS, kernel
from exactwls.derivations.kernel import Domain, Expr, ProofError, Standing, Step
from exactwls.derivations.tools._names import unfold
from exactwls.derivations.tools._printer import Formula, function
from exactwls.derivations.tools._proof import Kernel

TARGET = Path(exactwls.__file__).parent / "reference" / "_kernels.py"
ACCEPT = "python -m exactwls.derivations.tools._generate --accept"

_HEADER = f'''"""Closed forms printed from the derivations. Do not edit; change a notebook, then run

    {ACCEPT}

Arguments are int, Fraction or Ball, and no float ever arises. ``lib`` has the special functions.
Each docstring names the step that the function is printed from.
"""

# fmt: off

import math
from fractions import Fraction
from typing import Any


def _ratio(top: Any, bottom: Any) -> Any:
    if isinstance(top, int) and isinstance(bottom, int):
        return Fraction(top, bottom)
    return top / bottom
'''

_SYMBOLIC = SimpleNamespace(
    **{name: getattr(sp, name) for name in ("pi", "exp", "log", "gamma", "polygamma", "zeta")},
    euler=sp.EulerGamma,
    power=sp.Pow,
    dilog=lambda x: sp.polylog(2, x),
    expm1=lambda x: sp.exp(x) - 1,
)
"""What the special functions of ``lib`` mean."""


def formula(wanted: Kernel, step: Step) -> Formula:
    """What a kernel returns: parts of a step that is proved from the classical theorems alone."""
    if step.standing is not Standing.PROVED or any(x.notebook != "calculus" for x in step.rests_on):
        raise ProofError(f"{wanted.name} does not come from a proved step")
    sides = sp.Tuple(*(side for each in step.statements for side in each.sides))
    parts = wanted.parts or [each.sides[-1] for each in step.statements]
    if not all(sides.has(getattr(part, "definition", part)) for part in parts):
        raise ProofError(f"{wanted.name} has a part that its step does not display")
    values: tuple[Expr, ...] = tuple(map(unfold, parts))
    for part, value in zip(parts, values, strict=True):
        kernel.algebra(part, value, Domain(step.domain.where, step.domain.unit, partial=True))
    summary = f"From {step.notebook}.{step.label or step.position}."
    return Formula(summary, wanted.arguments, values if values[1:] else values[0])


def formulas() -> dict[str, Formula]:
    """Every kernel that a notebook asks for, by name."""
    proofs = (import_module(f"exactwls.derivations.{name}").proof for name in NOTEBOOKS)
    asked = [pair for proof in proofs for pair in proof.kernels]
    found = {wanted.name: formula(wanted, step) for wanted, step in asked}
    if len(found) < len(asked):
        raise ProofError("two kernels have one name")
    return found


def printed(name: str, wanted: Formula) -> str:
    """A kernel's source, once running it on symbols has given its formula back."""
    text, namespace = (
        function(name, wanted),
        {"Any": object, "math": SimpleNamespace(comb=sp.binomial)},
    )
    exec(text, namespace | {"_ratio": lambda top, bottom: sp.S(top) / bottom}, namespace)
    found = namespace[name](*wanted.arguments, _SYMBOLIC)  # type: ignore[operator]
    for pair in zip(*(sp.flatten([each]) for each in (found, wanted.value)), strict=True):
        kernel.algebra(*pair, Domain(partial=True))
    return str(text)


def source() -> str:
    """The text of the generated module."""
    return "\n\n".join([_HEADER, *(printed(*item) for item in formulas().items())])


def main(argv: Sequence[str] | None = None, target: Path = TARGET) -> int:
    parser = argparse.ArgumentParser(prog="python -m exactwls.derivations.tools._generate")
    parser.add_argument("--accept", action="store_true", help="replace the kernels in use")
    accept, text = parser.parse_args(argv).accept, source()
    if accept:
        with replacing(target) as stream:
            stream.write(text.encode())
        return 0
    old, new = (part.splitlines(keepends=True) for part in (target.read_text("utf-8"), text))
    difference = "".join(difflib.unified_diff(old, new, target.name, "derived"))
    if difference:
        print(f"{difference}\nTo accept these kernels, run: {ACCEPT}")
    return 1 if difference else 0


if __name__ == "__main__":
    sys.exit(main())
