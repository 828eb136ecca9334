"""From a search and an attempt at proof to a finding."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from exactwls.audit._findings import Finding, judge
from exactwls.audit._formula._proving import forms, matching_form
from exactwls.audit._formula._question import Question, checked
from exactwls.audit._formula._search import Search
from exactwls.audit._lab import Lab
from exactwls.audit._notation import Cov, E, M, Var, equation, listed
from exactwls.audit._records import Amendment, Claim, Evidence, Outcome, Statement, Verdict
from exactwls.audit._sources import derivation
from exactwls.derivations.symbols import t

_Z_r, _Z_s = sp.symbols("Z_r Z_s")
_NAMES = {"mean": E(_Z_r), "variance": Var(_Z_r), "covariance": Cov(_Z_r, _Z_s), "mgf": M(t)}
_CASES = {
    "mean": "rank",
    "variance": "rank",
    "covariance": "pair of ranks r < s",
    "mgf": "rank, at up to seven values of t,",
}


def formula(expression: Any, family: str, quantity: str) -> Finding:
    """Judge a formula for the "mean", "variance", "covariance" or "mgf" of the order statistics.

    ``expression`` is a SymPy expression, whose symbols are matched by name: n and r, with s > r
    for a covariance and t for an MGF. It is about the family's standard variable Z. Text is
    refused, and never evaluated.

    The verdict is "refuted" if the formula differs from `reference` in a case that is tried, under
    proved error bounds on both. Otherwise it is "proved" if it reduces to a derived formula, or
    "confirmed" on the range that ``evidence`` states, or "undecided". The work is bounded.

    >>> n, r = sp.symbols("n r")
    >>> print(formula(sp.harmonic(r - 1) - sp.harmonic(n - r), "logistic", "mean").verdict)
    proved
    >>> print(formula(sp.log(r / (n + 1 - r)), "logistic", "mean").counterexample)
    At n = 2, r = 1, the mean is -1.00000; the claim has -0.693147.
    """
    expr, question = checked(expression, family, quantity)
    claim = Claim(
        "formula",
        "",
        f"A formula for the {question.quantity} of the {question.family.name} order statistics",
        (equation(_NAMES[question.quantity], expr),),
        _Check(question),
        f"{question.family.variable}.",
    )
    return judge(claim, Lab(0))


@dataclass(frozen=True)
class _Check:
    question: Question

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        ((name, expr),) = (each.args for each in printed)
        known = forms(self.question)
        if expr == known[0].value:
            return self._proved(known[0].steps)
        search = Search(expr, self.question)
        if example := search.run():
            text = (
                "Both values are under proved error bounds. Cases are tried by n and then by rank: "
                f"all of them up to n = {search.plan.every_rank}, and past that some of them."
            )
            suggestion = Amendment((equation(name, known[0].value),), "the derived formula differs")
            return Outcome(Verdict.REFUTED, Evidence(text), example, suggestion)
        if form := matching_form(expr, self.question):
            return self._proved(form.steps)
        return self._unproved(search)

    @staticmethod
    def _proved(steps: str) -> Outcome:
        source, caveat = derivation(steps)
        text = f"For symbolic arguments, and wherever it is defined, it is {source}.{caveat}"
        return Outcome(Verdict.PROVED, Evidence(text), steps=(steps,))

    def _unproved(self, search: Search) -> Outcome:
        text, every_rank = "SymPy could not reduce it to a derived formula", search.plan.every_rank
        if small := [n for n in search.obstacles if n <= every_rank]:
            text += f", and at n = {small[0]} it could not be compared: "
            return Outcome(Verdict.UNDECIDED, Evidence(f"{text}{search.obstacles[small[0]]}."))
        text += (
            f". It agrees with `reference` to {search.digits} digits (decimal places, below 1) for "
            f"every {_CASES[self.question.quantity]} up to n = {every_rank}"
        )
        if sizes := [n for n in search.sizes if n not in search.obstacles]:
            text += (
                f", and for the first two, the middle and the last two ranks of n = {listed(sizes)}"
            )
        return Outcome(Verdict.CONFIRMED, Evidence(f"{text}."))
