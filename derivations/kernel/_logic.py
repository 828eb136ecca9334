"""The rules of logic: stating a step, instantiating it, induction and cases."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.core.function import UndefinedFunction

from exactwls.derivations.kernel._domain import Domain, is_of_reals, margin, moved, positive
from exactwls.derivations.kernel._steps import (
    Premise,
    Prover,
    Standing,
    Statement,
    Step,
    conclude,
    obtain,
    require_arbitrary,
    valid,
)
from exactwls.derivations.kernel._terms import (
    MEASURES,
    Expr,
    ProofError,
    Space,
    free,
    plain,
    substitute,
    term,
)

_WORDS = {"claim", "result", "cases", "why", "label", "routine", "notebook", "position", "written"}


def postulate(
    statements: Sequence[Statement],
    domain: Domain,
    standing: Standing,
    premises: Sequence[Premise] = (),
    citing: Sequence[Step] = (),
    **words: Any,
) -> Step:
    """A step that is accepted with no proof. It is in the ``rests_on`` of all that use it."""
    if standing in (Standing.PROVED, Standing.DEFINITION):
        raise ProofError("a step that is only postulated cannot be marked as proved")
    fields = {"standing": standing, "premises": tuple(premises), **_only_words(words)}
    return conclude(statements, domain, citing, **fields)


def define(names: Sequence[tuple[Expr, Expr]], domain: Domain, **words: Any) -> Step:
    """Display that each name means the same as its value. It claims nothing more."""
    if any(term(name) != term(value) for name, value in names):
        raise ProofError("a name does not have the value that is displayed")
    statements = [Statement(pair) for pair in names]
    return conclude(statements, domain, standing=Standing.DEFINITION, **_only_words(words))


def state(
    statements: Sequence[Statement],
    domain: Domain,
    prove: Prover,
    citing: Sequence[Step] = (),
    **words: Any,
) -> Step:
    """A step as it is displayed, once each of its links is shown. ``citing`` only adds debts."""
    used = []
    for statement in statements:
        # In a chain of equations, all the sides exist if any one link says that its own do.
        wanted = list(links(statement))
        is_chain = statement.relation == "=" and not statement.sides[0].is_Matrix
        shown = [obtain(prove, Statement(x.sides, "~") if is_chain else x, domain) for x in wanted]
        if is_chain and all(step.relation == "~" for step in shown):
            raise ProofError("{} is not shown to exist", statement.sides[-1])
        used += shown
    if any(step.hypotheses for step in used):
        raise ProofError("a step cannot be stated inside an induction")
    return conclude(statements, domain, [*used, *citing], **_only_words(words))


def _only_words(words: dict[str, Any]) -> dict[str, Any]:
    if set(words) - _WORDS:
        raise TypeError(f"a step has no option {', '.join(sorted(set(words) - _WORDS))}")
    return words


def links(statement: Statement, *, ends_only: bool = False) -> Iterator[Statement]:
    """A chain as statements about two terms, with an explicit matrix taken entry by entry."""
    sides, relation = list(map(term, statement.sides)), statement.relation
    if len(sides) != {"exists": 1, "iff": 2}.get(relation, max(len(sides), 2)):
        raise ProofError("{} is not a statement", statement)
    if relation in ("exists", "iff"):
        yield Statement(tuple(sides), relation)
        return
    if relation in (">", ">="):
        sides, relation = sides[::-1], "<" if relation == ">" else "<="
    for left, right in pairwise([sides[0], sides[-1]] if ends_only else sides):
        if getattr(left, "shape", None) != getattr(right, "shape", None):
            raise ProofError("the sides do not have the same shape")
        explicit = isinstance(left, sp.MatrixBase) and isinstance(right, sp.MatrixBase)
        for pair in zip(left, right, strict=True) if explicit else [(left, right)]:
            yield Statement(pair, relation)


def instantiate(step: Step, values: Mapping[Any, Any], domain: Domain, prove: Prover) -> list[Step]:
    """Each of ``claims(step)`` at these values, once its conditions and premises are shown.

    This is also how a classical theorem is applied. ``values`` is as for ``substitute``.
    """
    if domain.partial and step.premises:
        raise ProofError("a theorem cannot be applied where its terms may be undefined")
    require_arbitrary(values, step)
    used = [step]
    for key, value in values.items():
        if isinstance(key, sp.Symbol) and key.is_real:
            if not domain.is_defined(value):
                used.append(obtain(prove, Statement((value,), "exists"), domain))
            fits = domain.admits(key, value)
        elif isinstance(key, sp.Symbol):  # Only a measure is not real.
            fits = isinstance(value, Space) and value.kind in MEASURES
        elif isinstance(key, UndefinedFunction) and isinstance(value, sp.Lambda):
            is_plain = key in (sp.Function(key.name), sp.Function(key.name, real=True))
            fits = is_plain and (value is sp.S.IdentityFunction or is_of_reals(value.expr))
        else:
            fits = isinstance(key, str) and isinstance(value, str)
        if not fits:
            raise ProofError("{} is not shown to be a possible value of {}", value, key)
    for condition in step.domain.conditions:
        if not domain.implies(needed := moved(condition, values)):
            if not (step.standing is Standing.ASSUMED and isinstance(needed, sp.Le)):
                raise ProofError("the condition {} is not established", needed)
            used.append(obtain(prove, Statement(needed.args, "<="), domain))
    used += [_shown(premise, values, domain, prove) for premise in step.premises]
    found = (_at(each, values, faithful=each.relation in ("~", "iff")) for each in claims(step))
    return [conclude([each], domain, used) for each in found]


def claims(step: Step) -> list[Statement]:
    """What a step says of the ends of its chains, and then of each link of the longer ones."""
    if step.standing is Standing.DEFINITION:
        return []
    found = [link for each in step.statements for link in links(each, ends_only=True)]
    return found + [link for each in step.statements if each.sides[2:] for link in links(each)]


def _at(statement: Statement, values: Mapping[Any, Any], *, faithful: bool) -> Statement:
    sides = (substitute(term(side), values, faithful=faithful) for side in statement.sides)
    return Statement(tuple(sides), statement.relation)


def _shown(premise: Premise, values: Mapping[Any, Any], domain: Domain, prove: Prover) -> Step:
    taken = frozenset().union(*(free(x) for x in values.values() if isinstance(x, sp.Basic)))
    stated = sp.Tuple(*premise.statement.sides, *premise.where)
    taken |= free(term(stated)) - set(premise.variables)
    own: dict[Expr, Expr] = {}
    for variable, over in premise.variables.items():
        space = None if over is None else substitute(over, {**values, **own})
        whole = bool(variable.is_integer) or (space is not None and space.kind == "sum")
        fresh = plain(values.get(variable.name, variable.name), whole, taken)
        own[variable], taken = fresh, taken | {fresh}
        domain = domain.without(fresh) if space is None else domain.over(fresh, space)
        domain = domain.within(*[positive(fresh)] * bool(variable.is_positive))
    domain = domain.within(*(moved(each, {**values, **own}) for each in premise.where))
    (wanted,) = links(_at(premise.statement, {**values, **own}, faithful=True))
    return obtain(prove, wanted, domain, own.values())


def induction(
    wanted: Statement,
    domain: Domain,
    variable: Expr,
    start: Expr,
    prover: Callable[[Sequence[Step]], Prover],
) -> Step:
    """Induction on a whole ``variable``. ``prover`` is given the hypothesis, if there is one."""
    fits = variable.is_integer and start.is_integer and variable not in free(start)
    if not (fits and domain.is_nonnegative(variable - start)) or domain.partial:
        raise ProofError("{} is not shown to run up from {}", variable, start)
    if not domain.without(variable).admits(variable, start):
        raise ProofError("{} is not a value of {}", start, variable)
    token = object(), frozenset({variable, *free(start)})
    hypothesis = conclude([wanted], domain, hypotheses=frozenset({token}))
    used = []
    for value, known in ((start, []), (variable + 1, [hypothesis])):
        there = Domain().within(*(moved(each, {variable: value}) for each in domain.conditions))
        there = there.within(*[positive(variable - start, strictly=False)] * len(known))
        goal = _at(wanted, {variable: value}, faithful=True)
        used.append(obtain(prover(known), goal, there, [] if known else [variable]))
    if any(each.hypotheses - {token} for each in used):
        # Its own hypothesis holds at all values of the symbols that another has fixed.
        raise ProofError("an induction cannot use the hypothesis of another")
    return conclude([wanted], domain, used, hypotheses=frozenset())


def cases(wanted: Statement, domain: Domain, condition: Expr, prove: Prover) -> Step:
    """What holds both under a strict inequality and under its opposite."""
    whole = Domain(domain.where, domain.unit)
    if not isinstance(condition, sp.Gt | sp.Lt) or not whole.is_defined(margin(condition)):
        raise ProofError("{} does not divide the domain in two", condition)
    gap = term(condition.gts - condition.lts)
    halves = positive(gap), positive(-gap, strictly=False)
    return conclude([wanted], domain, [obtain(prove, wanted, domain.within(x)) for x in halves])


def existence(expr: Expr, same: Step, known: Sequence[Step], domain: Domain) -> Step:
    """When ``expr`` exists, from its equation with a product of atoms that each have an "iff"."""
    valid([same, *known], domain)
    if same.relation != "~" or same.sides[0] != expr or any(x.relation != "iff" for x in known):
        raise ProofError("the existence of {} is not tied to that of others", expr)
    factors = set(sp.Mul.make_args(same.sides[1]))
    rest = factors - {each.sides[0] for each in known}
    if len(rest) + len(known) != len(factors) or not all(map(domain.is_defined, rest)):
        raise ProofError("the existence of {} is not known", same.sides[1])
    needed = (x for each in known for x in sp.And.make_args(each.sides[1]))
    condition = sp.And(*(each for each in needed if not domain.implies(each)))
    return conclude([Statement((expr, condition), "iff")], domain, [same, *known])


def sufficiency(step: Step, domain: Domain) -> Step:
    """That the side of an "iff" exists, where its condition holds."""
    side, condition = valid([step], domain)[0].sides
    if step.relation != "iff" or not all(map(domain.implies, sp.And.make_args(condition))):
        raise ProofError("the condition {} is not established", condition)
    return conclude([Statement((side,), "exists")], domain, [step])
