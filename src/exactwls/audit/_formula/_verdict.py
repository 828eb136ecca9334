"""From a search and an attempt at proof to a finding."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from exactwls.audit._findings import Finding, judge
from exactwls.audit._formula._estimating import depth
from exactwls.audit._formula._proving import forms, matching_form
from exactwls.audit._formula._question import Question, checked
from exactwls.audit._formula._search import EstimatingSearch, Search
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Cov, E, M, Var, equation, listed, plain
from exactwls.audit._records import (
    Amendment,
    Claim,
    Counterexample,
    Evidence,
    Outcome,
    Statement,
    Verdict,
)
from exactwls.audit._sources import derivation
from exactwls.derivations.symbols import t
from exactwls.derivations.tools import Expr

_VARIED = {
    "t": "up to seven values of t",
    "m": "the orders 1 to 4",
    "shape": "up to four shapes",
    "scale": "two scales",
}
_NO_BOUND = (
    "This verdict has no proved bound: the formula's series and integrals were evaluated "
    "numerically, and their error is only estimated."
)


def formula(
    expression: Any,
    family: str,
    quantity: str,
    *,
    order: int | None = None,
    shape: Any = None,
    where: Any = None,
) -> Finding:
    """Judge a formula for a moment of the order statistics.

    ``quantity`` is "mean", "variance", "covariance", "product_moment", "raw_moment" or "mgf".
    ``expression`` is a SymPy expression, whose symbols are matched by name: n and r, with s > r for
    a pair of ranks, t for an MGF, and m or k for a raw moment's order unless ``order`` fixes it.
    Text is refused, and never evaluated. ``where`` is a condition, such as ``Eq(r, 1)``.

    It is about the family's standard variable Z. With ``shape``, a symbol or a number, it is about
    x itself. A symbol named shape needs no such argument, and one named scale may go with it.

    The verdict is "refuted" if the formula differs from `reference` in a case that is tried.
    Otherwise it is "proved" if it reduces to a derived formula, or "confirmed" on the range that
    ``evidence`` states, or "undecided". Values are compared under proved error bounds, but for an
    infinite series or an integral, where the finding's ``bound`` is "estimated". The work is
    bounded.

    >>> n, r = sp.symbols("n r")
    >>> print(formula(sp.harmonic(r - 1) - sp.harmonic(n - r), "logistic", "mean").verdict)
    proved
    >>> print(formula(sp.log(r / (n + 1 - r)), "logistic", "mean").counterexample)
    At n = 2, r = 1, the mean is -1.00000; the claim has -0.693147.
    """
    expr, question = checked(expression, family, quantity, order, shape, where)
    variable = "The variable is x itself" if question.of_x else question.family.variable
    condition = "" if question.condition is sp.true else f" Only where {plain(question.condition)}."
    claim = Claim(
        "formula",
        "",
        f"A formula for the {question.quantity} of the {question.family.name} order statistics",
        (equation(_left_side(question), expr),),
        _Check(question),
        f"{variable}.{condition}",
    )
    return judge(claim, Lab(0))


def _left_side(question: Question) -> Expr:
    low, high = sp.symbols("X_r X_s" if question.of_x else "Z_r Z_s")
    return {
        "mean": E(low),
        "variance": Var(low),
        "covariance": Cov(low, high),
        "mgf": M(t),
        "raw_moment": E(low ** sp.Symbol("m")),
        "product_moment": E(low * high),
    }[question.quantity]


@dataclass(frozen=True)
class _Check:
    question: Question

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        ((name, expr),) = (each.args for each in printed)
        derived = forms(self.question)[0]
        if expr == derived.value:
            return self._proved(derived.steps)
        correction = Amendment((equation(name, derived.value),), "the derived formula differs")
        search = Search(expr, self.question)
        if example := search.run():
            return self._refuted(search, example, correction)
        if not (search.passed or search.obstacles):
            text = "No case that was tried meets the condition and has a finite true value."
            return Outcome(Verdict.UNDECIDED, Evidence(text))
        if form := matching_form(expr, self.question):
            return self._proved(form.steps)
        if depth(expr) and search.obstacles:
            search = EstimatingSearch(expr, self.question)
            if example := search.run():
                return self._refuted(search, example, correction)
        return self._unproved(search)

    @staticmethod
    def _proved(steps: str) -> Outcome:
        text = f"For symbolic arguments, and wherever it is defined, it is {derivation(steps)}."
        return Outcome(Verdict.PROVED, Evidence(text), steps=tuple(steps.split()), bound="exact")

    @staticmethod
    def _refuted(search: Search, example: Counterexample, correction: Amendment) -> Outcome:
        bounds = "Both values are under proved error bounds."
        text = (
            f"{bounds if search.bound == 'proved' else _NO_BOUND} Cases are tried by n and then by "
            f"rank: all of them up to n = {search.plan.every_rank}, and past that some of them."
        )
        return Outcome(Verdict.REFUTED, Evidence(text), example, correction, bound=search.bound)

    def _unproved(self, search: Search) -> Outcome:
        text, every_rank = "SymPy could not reduce it to a derived formula", search.plan.every_rank
        sizes = [n for n in search.sizes if n in search.passed - search.obstacles.keys()]
        has_small = any(n <= every_rank for n in search.passed)
        blocking = [n for n in search.obstacles if n <= every_rank or not (has_small or sizes)]
        if blocking or not (has_small or sizes):
            reason = search.obstacles[blocking[0]] if blocking else ""
            text += (
                f", and at n = {blocking[0]} it could not be compared: {reason}."
                if reason
                else (", and no case that was tried meets the condition.")
            )
            return Outcome(Verdict.UNDECIDED, Evidence(text))
        question = self.question
        ranks = "pair of ranks r < s" if "s" in question.roles else "rank"
        ranges = [f"every {ranks} up to n = {every_rank}"] * has_small
        if sizes:
            ranges.append(
                f"the first two, the middle and the last two ranks of n = {listed(sizes)}"
            )
        text += f". It agrees with `reference` to {search.digits} digits (decimal places, below 1) "
        text += f"for {', and for '.join(ranges)}"
        if varied := [
            _VARIED[x] for x in question.roles if x in _VARIED and x not in question.pins
        ]:
            text += f", at {listed(varied)}"
        if question.condition is not sp.true:
            text += f". Only cases with {plain(question.condition)} were tried"
        text += "." if search.bound == "proved" else f". {_NO_BOUND}"
        return Outcome(Verdict.CONFIRMED, Evidence(text), bound=search.bound)
