"""Deciding inequalities between quantities that are computed or simulated, case by case."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sympy as sp

from exactwls.audit._figures import DECISIVE, Figure
from exactwls.audit._lab import Lab
from exactwls.audit._notation import exact, plain, significant
from exactwls.audit._records import Counterexample, Evidence, Outcome, Statement, Table, Verdict
from exactwls.derivations.tools import Expr


class Case(NamedTuple):
    where: str
    values: Mapping[Expr, Any]


def _three_digits(quantity: Expr, value: Any) -> str:
    return significant(value, 3)


@dataclass(frozen=True)
class Computed:
    """Checks relations, or implications between them, on values that carry no sampling error."""

    cases: Callable[[Lab], Iterable[Case]]
    """From the smallest."""
    source: str
    shown: Callable[[Expr, Any], str] = _three_digits
    steps: tuple[str, ...] = ()
    """Steps of the derivations that show the same for every case."""
    words: Mapping[Expr, str] = field(default_factory=dict)
    """What a counterexample calls a quantity whose symbol would not explain itself."""

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        cases = list(self.cases(lab))
        table = _table("The values in each case", cases, self.shown)
        failures = [(case, each) for case in cases for each in printed if not _true(each, case)]
        if not failures:
            text = f"It holds {_scope(cases, self.shown)}. {self.source}"
            return Outcome(
                Verdict.CONFIRMED, Evidence(text, (table,) * (len(cases) > 1)), steps=self.steps
            )
        case, relation = failures[0]
        *premises, broken = relation.args if isinstance(relation, sp.Implies) else (relation,)
        where = ", where ".join([case.where, *(_values(p, case, self.shown) for p in premises)])
        quantity = next(each for each in case.values if broken.has(each))
        actual = self.shown(quantity, case.values[quantity])
        example = Counterexample(where, plain(quantity), plain(broken), actual)
        if quantity in self.words:
            claimed = plain(broken).replace(plain(quantity), "a value")
            example = Counterexample(where, self.words[quantity], claimed, actual)
        failed = len({case.where for case, _ in failures})
        text = f"It fails in {failed} of {len(cases)} cases. {self.source}"
        return Outcome(Verdict.REFUTED, Evidence(text, (table,)), example, steps=self.steps)


@dataclass(frozen=True)
class Measured:
    """Checks inequalities between figures. Each must be decided beyond their errors."""

    cases: Callable[[Lab], Iterable[Case]]
    caption: str

    def __call__(self, printed: Statement, lab: Lab) -> Outcome:
        cases = list(self.cases(lab))
        exhibits = (_table(self.caption, cases, _figure),)
        margins = [(_margin(each, case), case, each) for case in cases for each in printed]
        for margin, case, relation in margins:
            if margin.sign < 0:
                quantity = f"the margin of {plain(relation)}"
                example = Counterexample(case.where, quantity, "a positive one", str(margin))
                text = f"It fails by over {DECISIVE} {_errors(margin)}: "
                text += f"{_values(relation, case, _figure)}."
                return Outcome(Verdict.REFUTED, Evidence(text, exhibits), example)
        for margin, case, relation in margins:
            if margin.sign == 0:
                text = f"At {case.where}, the margin of {plain(relation)} is {margin}, "
                text += f"which is within {DECISIVE} {_errors(margin)} of zero."
                return Outcome(Verdict.UNDECIDED, Evidence(text, exhibits))
        least = min((margin for margin, _, _ in margins), key=lambda x: x.value / x.error)
        how = "simulated" if least.is_simulated else "computed"
        times = int(float(f"{least.value / least.error * 0.95:.1e}"))  # two digits, never too high
        text = f"It holds in each of the {len(cases)} {how} cases, "
        text += f"by at least {times} {_errors(least)}."
        return Outcome(Verdict.CONFIRMED, Evidence(text, exhibits))


Simulated = Measured
"""Its name in the findings that released versions pickled."""


def _errors(margin: Figure) -> str:
    return "standard errors" if margin.is_simulated else "times the estimated error of quadrature"


def _true(relation: Expr, case: Case) -> bool:
    values = {quantity: sp.sympify(value) for quantity, value in case.values.items()}
    return bool(exact(relation).xreplace(values))


def _margin(relation: Expr, case: Case) -> Figure:
    margin = sp.lambdify(list(case.values), exact(relation.gts - relation.lts), "math")
    found: Figure = margin(*case.values.values())
    return found


def _figure(quantity: Expr, value: Figure) -> str:
    return str(value)


def _values(relation: Expr, case: Case, shown: Callable[[Expr, Any], str]) -> str:
    used = [(each, value) for each, value in case.values.items() if relation.has(each)]
    return ", ".join(f"{plain(each)} = {shown(each, value)}" for each, value in used)


def _scope(cases: list[Case], shown: Callable[[Expr, Any], str]) -> str:
    if len(cases) > 1:
        return f"in all {len(cases)} cases"
    (case,) = cases
    return f"at {case.where}: {_values(sp.Tuple(*case.values), case, shown)}"


def _table(caption: str, cases: list[Case], shown: Callable[[Expr, Any], str]) -> Table:
    rows = ((case.where, *(shown(*item) for item in case.values.items())) for case in cases)
    return Table(caption, ("case", *map(plain, cases[0].values)), tuple(rows))
