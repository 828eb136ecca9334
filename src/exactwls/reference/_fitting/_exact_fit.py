"""A fit to any precision, and what can be asked of it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

import mpmath
import numpy as np

from exactwls._balls import (
    INFINITY,
    Ball,
    Mpf,
    Number,
    first_attempt,
    lossless,
    terminating_text,
    to_double,
    to_mpf,
    to_text,
)
from exactwls._core import (
    ArgumentError,
    DataError,
    Estimate,
    Real,
    check_choice,
    exact_real,
    is_many,
    public_in,
    short_real,
    tabulated,
)
from exactwls._core.arrays import (
    TAILS,
    Quantile,
    Quantiles,
    as_sequence,
    bounds_text,
    bounds_title,
    check_has_errors,
    check_side,
    read_quantiles,
    tail_chance,
)
from exactwls.reference._fitting._exact_bounds import Bounds, Ends, Question
from exactwls.reference._fitting._solution import Problem, Solution
from exactwls.reference._quantities import Matrix, _matrix

KINDS = ("likelihood", "wald")
SPARE_DIGITS = 20
"""The estimates hold this many more than were asked for."""


@public_in("exactwls.reference")
@dataclass(frozen=True)
class ExactInterval:
    """Confidence bounds as mpmath numbers, or as text. A two-sided interval has equal tails.

    The open end of a one-sided bound is the end of the quantity's range, such as 0 or infinity. So
    is an end that the data do not bound.
    """

    low: Any
    high: Any
    level: float
    kind: str
    side: str

    def __str__(self) -> str:
        return bounds_text(str(self.low), str(self.high), self.side)


@public_in("exactwls.reference")
@dataclass(frozen=True, eq=False, repr=False)
class ExactFit(Estimate[Mpf]):
    """The result of ``reference.fit``. It prints as a summary, with the digits asked for.

    Every number that it gives is within 10**-digits relative, and is computed when it is asked for.
    Real arguments are taken exactly, so write "0.1" or "B10" rather than 0.1. With ``as_text``, a
    number is a string that is correctly rounded to ``digits``.
    """

    digits: int
    _texts: tuple[str, ...] | None = None
    """None in a pickle of version 0.1.0, whose estimates are rounded as they stand."""
    _problem: Problem | None = None
    """None in a pickle of version 0.2.0 or before, which holds no data."""

    @property
    def printed(self) -> dict[str, str]:
        """Both estimates by name, correctly rounded to the digits asked for, with ties to even."""
        texts = self._texts or to_text(lambda bits: list(map(_ball, self._values)), self.digits)
        return dict(zip(self.parameters, texts, strict=True))

    @property
    def standard_errors(self) -> dict[str, Mpf]:
        """Of ``ml``, by parameter, from the observed information. A fixed parameter has 0."""
        return {name: self._statistic(f"{name}_se", False) for name in self.parameters}

    @property
    def covariance(self) -> Matrix:
        """Of ``ml``: the inverse of the observed information, in the order of ``parameters``."""
        return self._covariance(False)

    @property
    def printed_covariance(self) -> tuple[tuple[str, ...], ...]:
        """The rows of ``covariance``, correctly rounded."""
        return tuple(self._covariance(True))

    @property
    def log_likelihood(self) -> Mpf:
        """At these estimates: the log density of x at each exact value, and the log of the chance
        that each other unit lies within its bounds."""
        return self._statistic("log_likelihood", False)

    def log_likelihood_at(self, first: Real, second: Real) -> Mpf:
        """The sample's log-likelihood at other parameters, in the order of ``parameters``."""
        given = [exact_real(*each) for each in zip(self.parameters, (first, second), strict=True)]
        for name, value in zip(self.parameters, given, strict=True):
            if name != "location" and value <= 0:
                raise ArgumentError(f"{name} must be positive; got {short_real(value)}")
        return self._numbers(lambda line: [line.log_likelihood_at(*given)], False)[0]

    @property
    def mean(self) -> Mpf:
        """The mean of the fitted law. It is infinite for a log-logistic shape of 1 or less."""
        return self._statistic("mean", False)

    def text(self, name: str) -> str:
        """A parameter, its standard error such as "scale_se", the two parameters' "covariance", the
        "log_likelihood" or the "mean", correctly rounded.

        >>> from exactwls.reference import fit
        >>> fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml", digits=15).text("shape_se")
        '0.517671226810471'
        """
        errors = (f"{each}_se" for each in self.parameters)
        names = *self.parameters, *errors, "covariance", "log_likelihood", "mean"
        name = check_choice("name", name, names)
        return self.printed[name] if name in self.parameters else str(self._statistic(name, True))

    def quantile(self, p: Quantiles, *, as_text: bool = False) -> Any:
        """The x with F(x) = p, or a tuple for many p. The names are those of ``exactwls.fit``."""
        named = read_quantiles(p, self._known.family)
        found = self._numbers(lambda line: [line.quantile(q.exact) for q in named.flat], as_text)
        return tuple(found) if named.ndim else found[0]

    def cdf(self, x: Real, *, as_text: bool = False) -> Any:
        """F(x), the fraction that has failed by x, or a tuple for many x."""
        return self._tail("cdf", x, as_text)

    def survival(self, x: Real, *, as_text: bool = False) -> Any:
        """1 - F(x), or a tuple for many x."""
        return self._tail("survival", x, as_text)

    def intervals(
        self,
        quantiles: Quantiles = (),
        *,
        at: Real = (),
        level: Real = "0.95",
        kind: str = "likelihood",
        side: str = "both",
        as_text: bool = False,
    ) -> dict[Any, ExactInterval]:
        """The "likelihood" or "wald" bounds of ``ml``, under the keys of ``Fit.intervals``.

        A key holds the double nearest to its probability or its x. These are the bounds that other
        programs print. With few failures, the "modified" ones of ``exactwls.fit`` are safer.

        >>> from exactwls.reference import fit
        >>> result = fit([12, 19, 27, 33, 41, 58, 64, 90], "weibull", "ml", digits=15)
        >>> print(result.intervals("B10", as_text=True)[0.1])
        4.00417307594931 to 28.0555773808001
        """
        kind, side, exact_level = _check_kind(kind), check_side(side), exact_real("level", level)
        tail, problem = tail_chance(exact_level, side), self._known
        if self.method != "ml":
            raise ArgumentError(f"certified bounds need the method 'ml'; got '{self.method}'")
        asked = _questions(self, _named(quantiles, problem), _places(at))
        signs = {"both": (-1, 1), "lower": (-1,), "upper": (1,)}[side]
        if kind == "likelihood":
            problem.check_cost(first_attempt(self.digits + SPARE_DIGITS), len(signs) * len(asked))
        ends = cache(lambda line: Ends(Bounds(line, tail), kind))
        found = {}
        for key, question in asked.items():
            limits = _range(question, problem)
            pair = [
                self._end(partial(Ends.end, question=question, sign=sign), ends, as_text)
                if sign in signs
                else _plain(limit, as_text)
                for sign, limit in zip((-1, 1), limits, strict=True)
            ]
            found[key] = ExactInterval(pair[0], pair[1], float(exact_level), kind, side)
        return found

    def summary(
        self,
        quantiles: Quantiles = (),
        intervals: Mapping[Any, ExactInterval] | None = None,
        *,
        at: Real = (),
        log_likelihood: bool = False,
        standard_errors: bool = False,
        mean: bool = False,
    ) -> str:
        """As ``Fit.summary``. Give it ``intervals`` as text, and of the same quantities."""
        named, places, intervals = _named(quantiles, self._known), _places(at), intervals or {}
        rows: list[tuple[Any, str, str]] = [(name, name, x) for name, x in self.printed.items()]
        rows += [("mean", "mean", self.text("mean"))] if mean else []
        rows += [(float(q.exact), q.label, self.quantile(q.exact, as_text=True)) for q in named]
        rows += [
            ((name, to_double(x)), f"{letter}({_label(x)})", self._tail(name, x, True))
            for x in places
            for letter, name in (("F", "cdf"), ("S", "survival"))
        ]
        table = []
        for key, label, value in rows:
            has_error = standard_errors and key in self.parameters
            error = f"standard error {self.text(f'{key}_se')}" if has_error else ""
            cells = ["fixed", ""] if key == self.fixed else [error, str(intervals.get(key, ""))]
            table.append([label, value, *(cells if standard_errors else ["".join(cells)])])
        remarks = (
            [f"The log-likelihood is {self.text('log_likelihood')}."] if log_likelihood else []
        )
        remarks += [*(each.caption for each in named if each.caption), *[TAILS] * bool(places)]
        remarks += [f"{bounds_title(x.level, x.kind, x.side)}." for x in intervals.values()]
        return "\n".join([tabulated(self, table), *dict.fromkeys(remarks)])

    def __str__(self) -> str:
        return tabulated(self, list(self.printed.items()))

    @property
    def _known(self) -> Problem:
        if self._problem is None:
            raise DataError("this result was saved without its data, so fit them again to ask more")
        return self._problem

    def _numbers(self, enclose: Callable[[Solution], Sequence[Number]], as_text: bool) -> list[Any]:
        problem = self._known
        if as_text:
            return to_text(
                lambda bits: enclose(problem.solution(bits)), self.digits, problem.inputs
            )
        return list(
            map(lossless, to_mpf(lambda bits: enclose(problem.solution(bits)), self.digits))
        )

    def _covariance(self, as_text: bool) -> Matrix:
        check_has_errors(self.method)
        pairs = (0, 0), (0, 1), (1, 1)
        entries = self._numbers(lambda line: [line.covariance(*each) for each in pairs], as_text)
        return _matrix(tuple(entries), as_text)

    def _statistic(self, name: str, as_text: bool) -> Any:
        if name not in ("mean", "log_likelihood"):
            check_has_errors(self.method)

        def enclose(line: Solution) -> Any:
            if name.endswith("_se"):
                place = list(self.parameters).index(name.removesuffix("_se"))
                return line.root(line.covariance(place, place))
            return line.covariance(0, 1) if name == "covariance" else getattr(line, name)()

        return self._numbers(lambda line: [enclose(line)], as_text)[0]

    def _tail(self, name: str, x: Real, as_text: bool) -> Any:
        places = _places(x)
        found = self._numbers(lambda line: [line.tail(name, each) for each in places], as_text)
        return tuple(found) if is_many(x) else found[0]

    def _end(
        self, end: Callable[[Any], Any], ends: Callable[[Solution], Any], as_text: bool
    ) -> Any:
        """Minus infinity is no enclosure, so it passes through the rounding as infinity."""
        negative = []

        def enclose(line: Solution) -> list[Any]:
            value = end(ends(line))
            negative.append(value == -math.inf)
            return [INFINITY if isinstance(value, float) else value]

        (found,) = self._numbers(enclose, as_text)
        return _plain(-math.inf, as_text) if negative[-1] else found


def _questions(
    result: ExactFit, named: Sequence[Quantile], places: Sequence[Fraction]
) -> dict[Any, Question]:
    slope = "shape" if "shape" in result.parameters else "scale"

    def keyed() -> Iterator[tuple[Any, Question]]:
        for name in result.parameters:
            yield name, ("slope" if name == slope else "place", Fraction(0))
        yield from ((float(each.exact), ("quantile", each.exact)) for each in named)
        yield from (
            ((name, to_double(x)), (name, x)) for x in places for name in ("cdf", "survival")
        )

    found: dict[Any, Question] = {}
    for key, question in keyed():
        if found.setdefault(key, question) != question:
            raise ArgumentError(f"two values would share the key {key}: ask for them one by one")
    return found


def _range(question: Question, problem: Problem) -> tuple[float, float]:
    if question[0] in ("cdf", "survival"):
        return 0, 1
    return 0 if question[0] == "slope" or problem.family.logarithmic else -math.inf, math.inf


def _plain(limit: float, as_text: bool) -> Any:
    return str(limit) if as_text else lossless(mpmath.mpf(limit))


def _check_kind(kind: object) -> str:
    if isinstance(kind, str) and kind.lower() in ("modified", "pivotal", "bootstrap"):
        raise ArgumentError(
            f"the kind '{kind}' works in float64 alone; the certified kinds are {', '.join(KINDS)}"
        )
    return check_choice("kind", kind, KINDS)


def _named(quantiles: Quantiles, problem: Problem) -> list[Quantile]:
    return list(dict.fromkeys(read_quantiles(quantiles, problem.family).flat))


def _places(x: Real) -> list[Fraction]:
    items = np.asarray(as_sequence("x", x) if is_many(x) else x, dtype=object)
    return [exact_real("x", item) for item in items.flat]


def _label(x: Fraction) -> str:
    near = to_double(x)
    short = repr(near).removesuffix(".0")
    return (
        short
        if math.isfinite(near) and x in (near, Fraction(short))
        else terminating_text(x) or str(x)
    )


def _ball(value: Mpf) -> Ball:
    sign, mantissa, exponent, size = value._mpf_
    return Ball(int(-mantissa if sign else mantissa), 0, exponent, size + 64)
