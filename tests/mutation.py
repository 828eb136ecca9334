"""Change one sign, number or factor in the derivations, and see whether they notice.

``python tests/mutation.py`` tries every mutant, which takes hours; ``--sample N`` tries a seeded
few. A mutant is *killed* if a notebook or the generator then fails. Otherwise it is *harmless* if
no result, kernel or displayed formula has changed, and it has *survived* if one has. Each runs in
a fork of this process.
"""

import argparse
import ast
import copy
import importlib
import multiprocessing
import random
import re
import signal
import sys
from collections import Counter
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import sympy as sp

from exactwls import derivations
from exactwls.derivations.tools import _generate, unfold

ROOT = Path(__file__).parents[1]
PACKAGE = "exactwls.derivations"
GENERATOR = ("tools._printer", "tools._generate")
MODULES = (*derivations.NOTEBOOKS, *GENERATOR)
SECONDS = 120


class Mutant(NamedTuple):
    module: str
    node: int
    """Its place in a walk of the module's tree."""
    line: int
    before: str
    after: str


def source(module):
    return (Path(derivations.__file__).parent / f"{module.replace('.', '/')}.py").read_text("utf-8")


def changed(node):
    """The node with another sign, number or factor, or None."""
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        return ast.BinOp(
            node.left, ast.Sub() if isinstance(node.op, ast.Add) else ast.Add(), node.right
        )
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        return ast.BinOp(ast.Constant(2), ast.Mult(), copy.copy(node))
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return node.operand
    if isinstance(node, ast.Constant) and type(node.value) is int:
        return ast.Constant(node.value + 1)
    return None


def mutants():
    return [
        Mutant(module, place, node.lineno, ast.unparse(node), ast.unparse(other))
        for module in MODULES
        for place, node in enumerate(ast.walk(ast.parse(source(module))))
        if (other := changed(node)) is not None
    ]


def exports(notebook):
    """The names of its results: those that the manual lists, and any that the product uses."""
    manual = (ROOT / "docs" / "derivations.md").read_text("utf-8")
    listed = re.findall(rf"(?m)^\| `{notebook}` \|.*\|(.*)\|$", manual)
    return sorted(
        {*re.findall(r"`(\w+)`", "".join(listed)), *re.findall(rf"\b{notebook}\.(\w+)", product())}
    )


@cache
def product():
    files = (
        x
        for part in ("symbolic", "audit")
        for x in (ROOT / "src" / "exactwls" / part).rglob("*.py")
    )
    return "".join(each.read_text("utf-8") for each in files)


def fingerprint():
    """What a reader or a program takes from the derivations."""
    formulas = sys.modules[f"{PACKAGE}.tools._generate"].formulas()
    found = {("kernel", name): sp.Tuple(each.value) for name, each in formulas.items()}
    for name in derivations.NOTEBOOKS:
        module = sys.modules[f"{PACKAGE}.{name}"]
        for export in exports(name):
            value = vars(module).get(export)
            if not callable(value) or isinstance(value, sp.Basic):
                found["result", f"{name}.{export}"] = value
        for step in module.proof.steps:
            found["display", f"{name}.{step.position}"] = (
                step.statements,
                step.premises,
                step.domain,
            )
    return found


def load(mutant):
    """Import the mutant, and afresh every module that may depend on it."""
    tree = ast.parse(source(mutant.module))
    target = list(ast.walk(tree))[mutant.node]

    class Change(ast.NodeTransformer):
        def visit(self, node):
            return changed(node) if node is target else self.generic_visit(node)

    code = compile(ast.fix_missing_locations(Change().visit(tree)), mutant.module, "exec")
    stale = [mutant.module]
    for name in MODULES[MODULES.index(mutant.module) + 1 :]:
        if any(re.search(rf"\b{each.rpartition('.')[2]}\b", source(name)) for each in stale):
            stale.append(name)
    for name in stale:
        del sys.modules[f"{PACKAGE}.{name}"]
        vars(derivations).pop(name, None)
    module = sys.modules[f"{PACKAGE}.{mutant.module}"] = ModuleType(f"{PACKAGE}.{mutant.module}")
    sys.modules[f"{PACKAGE}.tools._guesses"]._classical.cache_clear()
    exec(code, vars(module))
    for name in stale:
        importlib.import_module(f"{PACKAGE}.{name}")
    sys.modules[f"{PACKAGE}.tools._generate"].source()


def same(first, second):
    return first == second or (
        isinstance(first, sp.Expr) and sp.expand(unfold(first - second)) == 0
    )


def fate(mutant):
    """Its outcome, and what it changed."""

    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
    try:
        load(mutant)
    except TimeoutError:
        return "timed out", []
    except Exception:
        return "killed", []
    now = fingerprint()
    changes = [key for key in original() if not same(original()[key], now.get(key))]
    kinds = {kind for kind, _ in changes}
    worst = next((kind for kind in ("kernel", "result", "display") if kind in kinds), None)
    return (f"survived, with another {worst}" if worst else "harmless"), changes


@cache
def original():
    _generate.source()
    return fingerprint()


def run(chosen, workers=1):
    original()
    with multiprocessing.get_context("fork").Pool(workers, maxtasksperchild=1) as pool:
        yield from zip(chosen, pool.imap(fate, chosen), strict=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", help="only these notebooks")
    parser.add_argument("--sample", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    chosen = [each for each in mutants() if each.module in (options.modules or MODULES)]
    print(len(chosen), "mutants")
    if options.sample:
        chosen = random.Random(options.seed).sample(chosen, options.sample)
    tally = Counter()
    for mutant, (outcome, changes) in run(chosen, options.workers):
        tally[outcome] += 1
        where = f"{mutant.module}:{mutant.line}: {mutant.before} -> {mutant.after}"
        print(outcome, where, *(name for _, name in changes[:3]), sep=" | ", flush=True)
    print(dict(tally))
    return any(outcome.startswith("survived") for outcome in tally)


if __name__ == "__main__":
    sys.exit(main())
