"""A step's equations as LaTeX, and the words that go with them as Markdown."""

from collections.abc import Iterator, Mapping, Sequence

import sympy as sp

from exactwls._typesetting import latex, summands
from exactwls.derivations.book._references import reference
from exactwls.derivations.tools import Analytic, Expr, Statement, Step

_SIGNS = {"=": "=", "~": r"\simeq", "<": "<", ">": ">", "<=": r"\le", ">=": r"\ge"}
_LONG = 160
"""The number of characters of LaTeX that fills about one line."""


def pieces(statement: Statement, written: Mapping[Expr, str], *, brief: bool = False) -> list[str]:
    """The statement, cut where a line may break. ``brief`` keeps only the ends of a chain."""
    first, *others = statement.sides
    if statement.relation == "iff":
        finite = rf"{latex(first, written)} \text{{ exists}}"
        return (
            [finite] if others[0] is sp.true else [finite, rf"\iff {_joined(others[0], written)}"]
        )
    if statement.relation == "exists":
        return [latex(first, written) + r" \text{ exists}" * (not isinstance(first, Analytic))]
    parts = _summands(first, written)
    for side in others[-1:] if brief else others:
        lead, *rest = _summands(side, written)
        parts += [f"{_SIGNS[statement.relation]} {lead}", *rest]
    return parts


def displays(step: Step, *, brief: bool) -> Iterator[list[str]]:
    """The pieces of each premise, and then of each statement."""
    for place, (statement, variables, where) in enumerate(step.premises):
        first, *more = pieces(statement, step.written)
        bounds = [
            sp.Lt(0, each, evaluate=False) for each in list(variables)[:1] if each.is_positive
        ] + list(where)
        chains = ", ".join(_chains(tuple(x for x in bounds if x is not sp.true), step.written))
        every = chains or ", ".join(latex(each, step.written) for each in variables)
        scope = [rf"\quad \text{{for {'all ' * (not chains)}}} {every}"] * bool(variables)
        yield [rf"\text{{{'and' if place else 'If'}}} \quad {first}", *more, *scope]
    for place, statement in enumerate(step.statements):
        first, *more = pieces(statement, step.written, brief=brief)
        word = rf"\text{{{'and' if place else 'then'}}} \quad " * bool(step.premises)
        yield [word + first, *more]


def lines(parts: list[str]) -> list[str]:
    """The pieces joined, as many to a line as fit."""
    joined = [parts[0]]
    for part in parts[1:]:
        if len(joined[-1]) + len(part) > _LONG:
            joined.append(part)
        else:
            joined[-1] += f" {part}"
    return joined


def _summands(side: Expr, written: Mapping[Expr, str]) -> list[str]:
    whole = latex(side, written)
    if len(whole) <= _LONG or not side.is_Add or side.is_Matrix:
        return [whole]
    return list(summands(side, lambda term: latex(term, written)))


def _solved(condition: Expr) -> tuple[Expr, str, Expr]:
    """An inequality as lesser, sign and greater, with its real symbols apart from its integers."""
    sign = r"\le" if "=" in condition.rel_op else "<"
    if 0 not in condition.args:
        return condition.lts, sign, condition.gts
    margin = condition.gts - condition.lts
    reals = [each for each in margin.free_symbols if not each.is_integer]
    rest, varying = margin.as_independent(*reals, as_Add=True)
    if rest == 0 or varying == 0:
        terms = sp.Add.make_args(margin)
        varying = sp.Add(*(term for term in terms if not term.could_extract_minus_sign()))
        rest = margin - varying
    elif varying.could_extract_minus_sign():
        rest, varying = varying, rest
    return -rest, sign, varying


def _chains(where: tuple[Expr, ...], written: Mapping[Expr, str]) -> Iterator[str]:
    """Inequalities that share an end are joined, as in r < s <= n."""
    ordered = (sp.Lt, sp.Le, sp.Gt, sp.Ge)
    chains: list[list[Expr]] = []
    for lesser, sign, greater in (_solved(each) for each in where if isinstance(each, ordered)):
        for chain in chains:
            if chain[-1] == lesser and not lesser.is_number:
                chain += [sign, greater]
                break
            if chain[0] == greater and not greater.is_number:
                chain[:0] = [lesser, sign]
                break
        else:
            chains.append([lesser, sign, greater])
    for chain in chains:
        if len(chain) == 3 and (chain[0].is_number or chain[0].could_extract_minus_sign()):
            chain = [chain[2], ">" if chain[1] == "<" else r"\ge", chain[0]]
        yield " ".join(each if isinstance(each, str) else latex(each, written) for each in chain)
    yield from (latex(each, written) for each in where if not isinstance(each, ordered))


def _joined(condition: Expr, written: Mapping[Expr, str]) -> str:
    return r", \quad ".join(_chains(tuple(sp.ordered(sp.And.make_args(condition))), written))


def _stated(step: Step) -> tuple[Expr, ...]:
    """The conditions, less r <= n where r < s <= n says it."""
    where = step.domain.where
    ordered = [each for each in where if isinstance(each, sp.Lt | sp.Le)]
    implied = {
        sp.Le(low.lhs, high.rhs) for low in ordered for high in ordered if low.rhs == high.lhs
    }
    return tuple(each for each in where if each not in implied)


def conditions(step: Step) -> str:
    """A sentence on where the step holds, or nothing if it holds everywhere."""
    stated = [f"${chain}$" for chain in _chains(_stated(step), step.written)]
    listed = " and ".join(filter(None, [", ".join(stated[:-1]), *stated[-1:]]))
    partial = "It holds wherever its sides are defined." * step.domain.partial
    return f"For {listed}. {partial}".strip() if stated else partial


def _cited(steps: Sequence[Step]) -> str:
    marks = [f"[@{reference(step)}]" for step in steps]
    return " and ".join(filter(None, [", ".join(marks[:-1]), *marks[-1:]]))


def foundations(step: Step) -> str:
    """A sentence on the unproved steps beneath it."""
    return f"It rests on {_cited(step.rests_on)}." * bool(step.rests_on)


def summary(step: Step) -> str:
    """What is said of a step where it is stated again as a result."""
    return f"{conditions(step)} {foundations(step)}".strip()


def remarks(step: Step) -> str:
    """Where the step holds, where it was checked, and why."""
    checked = {"checked": "Checked exactly for", "numerical": "Checked numerically at"}
    sentences = [
        conditions(step),
        f"{checked[step.standing]} {step.cases}." if step.cases else "",
        step.why,
        f"By {_cited(step.uses)}." * bool(step.uses),
        foundations(step) * (step.rests_on != step.uses),
    ]
    return " ".join(filter(None, sentences))
