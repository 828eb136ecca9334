"""Reducing a user's formula to one that the notebooks derive, with a limit on the work."""

import math
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import sympy as sp

from exactwls._core import Law
from exactwls.audit._formula._question import Question, spelled
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import n, order, r, s, t, t1, t2
from exactwls.derivations.tools import Expr, are_equal

_MOST_EVENTS = 12_000_000
"""Calls and returns inside SymPy, which take a few seconds."""
_LARGEST_ARGUMENT = 10_000
"""Past this, one call of SymPy's, for a factorial or a power, could take any time."""

_FACTORIALS = (sp.gamma, sp.factorial, sp.binomial, sp.rf, sp.ff, sp.beta)
_ORDER = sp.Symbol("m", integer=True, positive=True)
_SHAPE, _SCALE = sp.symbols("shape scale", positive=True)
_OURS = {each.name: each for each in (n, r, s, t, _ORDER, _SHAPE, _SCALE)}


class Form(NamedTuple):
    """A derived formula, and the steps that derive it."""

    value: Expr
    steps: str


def forms(question: Question) -> list[Form]:
    """The first is the one to show as a correction."""
    family, quantity = question.family, question.quantity
    if question.of_x:
        return [_of_x(question)]
    if quantity == "product_moment":
        (mean, mean_steps), *_ = forms(Question(family, "mean"))
        means, covariances = mean * mean.xreplace({r: s}), forms(Question(family, "covariance"))
        return [Form(value + means, f"{steps} {mean_steps}") for value, steps in covariances]
    if quantity == "raw_moment":
        mean, variance, mgf = (forms(Question(family, x))[0] for x in ("mean", "variance", "mgf"))
        square = Form(variance.value + mean.value**2, f"{variance.steps} {mean.steps}")
        general = Form(sp.Subs(sp.Derivative(mgf.value, (t, _ORDER)), t, 0), mgf.steps)
        return [{sp.S.One: mean, sp.Integer(2): square}.get(question.pins.get("m"), general)]
    found = _of_the_law(family.law, quantity)
    if not family.mirrored:
        return found
    mirror = {r: n + 1 - s, s: n + 1 - r} if quantity == "covariance" else {r: n + 1 - r, t: -t}
    sign = -1 if quantity == "mean" else 1
    return [Form(sign * value.xreplace(mirror), steps) for value, steps in found]


def _of_x(question: Question) -> Form:
    """The notebooks write t for the reciprocal of the shape."""
    notebook, quantity = f"{question.family.name}_moments", question.quantity
    moment, steps = stated(f"{notebook}.moments"), f"{notebook}.moments"
    mean, degree = moment.xreplace({order: 1}), {"raw_moment": _ORDER, "mean": 1}.get(quantity, 2)
    value = moment.xreplace({order: degree}) - (mean**2 if quantity == "variance" else 0)
    if "s" in question.roles:
        if question.family.law is Law.LOGISTIC:
            value = stated("logistic_joint_mgf.series").xreplace({t1: t, t2: t})
            steps += " logistic_joint_mgf.series"
        else:
            value = stated("weibull_moments.product-moment")
            steps += " weibull_moments.product-moment"
        value -= mean * mean.xreplace({r: s}) if quantity == "covariance" else 0
    scale = _SCALE if "scale" in question.roles else 1
    return Form(scale**degree * value.xreplace({t: 1 / _SHAPE}), steps)


def _of_the_law(law: Law, quantity: str) -> list[Form]:
    if law is Law.LOGISTIC:
        pair = ["logistic_covariance.series", "logistic_covariance.rational"]
        steps = pair if quantity == "covariance" else [f"logistic_moments.{quantity}"]
    else:
        label = {"mean": "moment-1", "mgf": "continuation"}.get(quantity, quantity)
        steps = [f"gumbel_{'products' if quantity == 'covariance' else 'moments'}.{label}"]
    return [Form(stated(each), each) for each in steps]


def matching_form(expr: Expr, question: Question) -> Form | None:
    """The derived formula that ``expr`` is shown to equal, wherever it is defined."""
    decimals = {each: spelled(each) for each in expr.atoms(sp.Float)}
    if None in decimals.values() or math.inf in map(_reach, (expr, question.condition)):
        return None
    where = [r < s, s <= n, r <= n] if "s" in question.roles else [r <= n]
    if question.quantity == "mgf" and question.family.law is Law.LOGISTIC:
        where.append(stated("logistic_moments.domain"))
    candidates, pins = forms(question), question.pins

    def attempt() -> Form | None:
        ours = {each: sp.Rational(value) for each, value in decimals.items()}
        ours |= {x: _OURS[x.name] for x in expr.free_symbols | question.condition.free_symbols}

        def pinned(part: Expr) -> Expr:
            for role in reversed(question.roles):
                if role in pins:
                    part = part.xreplace({_OURS[role]: pins[role].xreplace(ours)})
            return part.replace(_is_short_sum, lambda x: x.doit(deep=False)) if pins else part

        domain = [each for each in map(pinned, where) if each is not sp.true]
        for given in _spellings(pinned(_with_own_indices(expr).xreplace(ours))):
            for form in candidates:
                if are_equal(*_with_shared_sums(given, pinned(form.value), domain), where=domain):
                    return form
        return None

    return _within_limit(attempt)


def _is_short_sum(part: Expr) -> bool:
    lengths = [high - low for _, low, high in part.limits] if isinstance(part, sp.Sum) else []
    return bool(lengths) and all(each.is_Integer and each < 10 for each in lengths)


def _reach(expr: Expr) -> float:
    """A bound on the numbers that expanding ``expr`` can make; inf if one may be too large."""
    try:
        if expr.is_Rational or expr.is_Float:
            exact = sp.Rational(spelled(expr) if expr.is_Float else expr)
            return float(max(abs(exact.p), exact.q))
        parts = list(map(_reach, expr.args))
        small = parts[1:] if expr.is_Pow else parts if expr.is_Function else []
        if max(small, default=0) > _LARGEST_ARGUMENT:
            return math.inf
        if expr.is_Pow:
            return float(parts[0] ** parts[1])
        if isinstance(expr, sp.Sum | sp.Product) and max(parts[1:]) > _LARGEST_ARGUMENT:
            return math.inf
        if isinstance(expr, _FACTORIALS):
            return math.gamma(sum(parts) + 1)
        return math.prod(parts) if expr.is_Mul else max(sum(parts), 1)
    except OverflowError:
        return math.inf


class _SpentError(BaseException):
    """Not an Exception, which SymPy would catch."""


def _within_limit(attempt: Callable[[], Form | None]) -> Form | None:
    """Work is counted in calls, so the limit does not depend on the machine or its load."""
    left = _MOST_EVENTS

    def count(frame: object, event: str, argument: object) -> None:
        nonlocal left
        left -= 1
        # Other events also come from generators that are closing, where an exception is lost.
        if left < 0 and event == "c_call":
            raise _SpentError

    def counted() -> Form | None:
        sys.setprofile(count)
        try:
            return attempt()
        except (_SpentError, ArithmeticError, RecursionError, TypeError, ValueError):
            return None  # SymPy gave up, and the formula is not proved
        finally:
            sys.setprofile(None)

    # A profile function belongs to one thread, so any of the caller's is left alone.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(counted).result()


def _with_own_indices(expr: Expr) -> Expr:
    """An index is an integer, whatever its symbol's name or assumptions."""

    def renamed(total: Expr) -> Expr:
        return total.xreplace({index: sp.Dummy(integer=True) for index in total.variables})

    def is_safe(part: Expr) -> bool:
        is_ranged = isinstance(part, sp.Sum | sp.Product)
        return is_ranged and not set(part.variables) & part.free_symbols

    expr = expr.replace(is_safe, renamed)
    if any(not index.is_Dummy for x in expr.atoms(sp.Sum, sp.Product) for index in x.variables):
        raise ValueError("an index is also a limit")
    return expr


def _spellings(expr: Expr) -> Iterator[Expr]:
    """In the notebooks' functions, and then also with the plain finite sums that SymPy can do."""

    def standard(form: Expr) -> Expr:
        return form.replace(
            lambda part: (
                isinstance(part, sp.harmonic) or (isinstance(part, sp.zeta) and len(part.args) > 1)
            ),
            _as_polygamma,
        ).replace(sp.FallingFactorial, lambda x, count: sp.rf(x - count + 1, count))

    def is_plain(part: Expr) -> bool:
        return isinstance(part, sp.Sum) and part.function.is_rational_function(*part.variables)

    yield standard(expr)
    summed = expr.replace(is_plain, lambda total: total.doit())
    if summed != expr:
        yield standard(summed)


def _as_polygamma(call: Expr) -> Expr:
    if isinstance(call, sp.zeta):
        power, start = call.args
    else:
        power, start = (call.args[1] if call.args[1:] else sp.S.One), call.args[0] + 1
    if not (power.is_Integer and power >= 1):
        return call

    def tail(x: Expr) -> Expr:
        return (-1) ** power * sp.polygamma(power - 1, x) / sp.factorial(power - 1)

    return tail(start) if isinstance(call, sp.zeta) else tail(1) - tail(start)


def _with_shared_sums(given: Expr, form: Expr, where: list[Expr]) -> tuple[Expr, Expr]:
    """Both sides with a symbol for each derived sum, and for a given sum that is a multiple."""
    known = {total: _parts(total) for total in sp.ordered(form.atoms(sp.Sum))}
    names = {total: sp.Dummy() for total in known}
    replaced = {}
    for total in given.atoms(sp.Sum):
        for other, (factor, body) in known.items():
            if len(total.limits) != len(other.limits):
                continue
            renamed = total.xreplace(dict(zip(total.variables, other.variables, strict=True)))
            if renamed.limits != other.limits:
                continue
            multiple, term = _parts(renamed)
            for sign in (1, -1):
                sides = (sp.Sum(each, *other.limits) for each in (term, sign * body))
                if total not in replaced and are_equal(*sides, where=where):
                    replaced[total] = sign * multiple * names[other] / factor
    return given.xreplace(replaced), form.xreplace(names)


def _parts(total: Expr) -> tuple[Expr, Expr]:
    """The factor of its term that is free of the indices, and the rest."""
    factor, body = total.function.as_independent(*total.variables, as_Add=False)
    return factor, body
