"""Terms as rational functions of *leaves*, which are values that are taken as unrelated.

If a difference is the zero function of its leaves, then it is zero wherever it is defined. Each
rewrite below is made only where its condition is shown, and what fails stays a leaf of its own. So
a missing condition costs a failed proof, and never gives a false one.
"""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from math import lcm
from typing import TYPE_CHECKING, Any

import sympy as sp

from exactwls.derivations.kernel._terms import Binder, Expr, ProofError, canonical, free, is_whole

if TYPE_CHECKING:
    from exactwls.derivations.kernel._domain import Domain

Factors = tuple[Expr, dict[Any, int]]
"""A rational number, and polynomials with their exponents."""

_LONGEST_SHIFT = 200
_MOST_TERMS = 24


@cache
def _ring(size: int) -> Any:
    return sp.ring([f"x{index}" for index in range(size + 1)], sp.QQ)[0]


def _in_order(leaves: Iterable[Expr]) -> list[Expr]:
    return sorted(leaves, key=lambda leaf: (getattr(leaf, "dummy_index", 0), leaf.sort_key()))


class Algebra:
    """The normal forms of terms on one domain."""

    def __init__(self, domain: "Domain") -> None:
        self._domain = domain
        self._forms: dict[Expr, Expr] = {}
        self._factored: dict[tuple[Expr, bool], Factors] = {}
        self._leaves: dict[Any, Expr] = {}
        self._values: dict[Expr, Expr] = {}
        self._exponents: dict[Expr, Expr] = {}  # of the leaves that are real exponentials
        self._bases: dict[Expr, tuple[Expr, bool]] = {}  # of logarithms; whether of their sizes
        self._starts: dict[Any, int] = {}
        self._squares: dict[Expr, Expr] = {}  # of signs and sines

    def vanishes(self, expr: Expr) -> bool:
        form = self.form(expr)
        is_monomial = all(x.as_base_exp()[0].is_Symbol for x in form.as_coeff_mul()[1])
        return bool(form == 0 if is_monomial else self.factors(form)[0] == 0)

    def value(self, form: Expr) -> Expr:
        """The term that a function of leaves stands for."""
        return form.xreplace(self._values)

    def form(self, expr: Expr) -> Expr:
        """A term as a rational function of leaves."""
        if expr not in self._forms:
            self._forms[expr] = self._form(expr)
        return self._forms[expr]

    def _leaf(self, key: Any, value: Expr) -> Expr:
        if key not in self._leaves:
            self._leaves[key] = sp.Dummy()
            self._values[self._leaves[key]] = value
        return self._leaves[key]

    def _form(self, expr: Expr) -> Expr:
        if expr.is_Rational or (expr.is_Symbol and expr.is_commutative):
            return expr
        if expr.is_Symbol or expr.is_Float or (expr.is_Atom and not expr.is_finite):
            raise ProofError("{} is not a number", expr)
        if expr.is_Add or expr.is_Mul:
            return expr.func(*map(self.form, expr.args))
        if expr.is_Pow:
            return self._power(*expr.args)
        if isinstance(expr, Binder):
            return self._leaf(canonical(expr), expr)
        if isinstance(expr, sp.exp) or expr is sp.E:
            return self._exp(self.form(expr.args[0]) if expr.args else sp.S.One)
        rule = getattr(self, f"_of_{type(expr).__name__}", None) if expr.args else None
        found = rule(*expr.args) if rule and expr.func is getattr(sp, expr.func.__name__) else None
        return self._call(expr.func, expr.args, expr) if found is None else found

    def _call(self, function: Any, arguments: Iterable[Expr], value: Expr) -> Expr:
        return self._leaf((function, *(self.terms(self.form(each)) for each in arguments)), value)

    # Powers and logarithms

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent.is_Integer and exponent < 0:
            if isinstance(base, sp.gamma):
                return self._reciprocal_gamma(base.args[0]) ** -exponent
            if self.vanishes(base):
                raise ProofError("the divisor {} is zero", base)
        if exponent.is_Integer:
            return self.form(base) ** exponent
        if self.vanishes(base):
            return self._call(sp.Pow, (base, exponent), base**exponent)
        if is_whole(exponent) and self._domain.is_positive(-base):
            return self._sign(exponent) * (self._power(-base, exponent) if base != -1 else 1)
        whole, rest = self._whole_part(exponent)
        return self.form(base) ** whole * self._exp(rest * self._of_log(base))

    def _sign(self, exponent: Expr) -> Expr:
        """(-1)**exponent."""
        result = sp.S.One
        for part, weight in sp.expand(exponent).as_coefficients_dict().items():
            if not (weight.is_Integer and is_whole(part)):
                return self._call("sign", [exponent], sp.S.NegativeOne**exponent)
            leaf = sp.S.NegativeOne if part == 1 else self._leaf(("sign", part), (-1) ** part)
            self._squares[leaf] = sp.S.One
            result *= leaf ** (weight % 2)
        return result

    def _exp(self, exponent: Expr) -> Expr:
        result = sp.S.One
        for part, weight in self.terms(exponent).as_coefficients_dict().items():
            if part in self._bases and (base := self._base(part)) is not None:
                result, weight = result * base ** sp.floor(weight), weight - sp.floor(weight)
            value = sp.exp(self.value(part))
            leaf = self._leaf((sp.exp, part), value)
            if all(self._bases.get(x, (0, True))[1] for x in free(part)):
                self._exponents |= {leaf: part} if self._domain.is_real(self.value(part)) else {}
            result *= leaf**weight
        return result

    def _base(self, logarithm: Expr) -> Expr | None:
        base, of_size = self._bases[logarithm]
        if not of_size or self._domain.is_nonnegative(self.value(base)):
            return base
        return -base if self._domain.is_nonnegative(-self.value(base)) else None

    def _of_log(self, argument: Expr) -> Expr:
        """The logarithm of a positive number is the sum of those of its factors' sizes."""
        if not self._domain.is_positive(argument):
            leaf = self._call(sp.log, [argument], sp.log(argument))
            self._bases[leaf] = self.form(argument), False
            return leaf
        number, factors = self.factors(self.form(argument), split=True)
        primes = sp.factorrat(abs(number)).items()
        pairs = [*factors.items(), *((sp.Integer(prime), power) for prime, power in primes)]
        return sp.Add(*(power * self._log_of_size(factor) for factor, power in pairs))

    def _log_of_size(self, factor: Expr) -> Expr:
        root, degree = factor.as_base_exp()
        if root in self._exponents:
            return degree * self._exponents[root]
        if (key := ("size", factor)) not in self._leaves:
            value = self.value(factor)
            sizes = (x for x in (value, -value) if self._domain.is_nonnegative(x))
            size = next(sizes, sp.Abs(value, evaluate=False))
            self._bases[self._leaf(key, sp.log(size))] = factor, True
        return self._leaves[key]

    # The gamma function and its kin

    def _whole_part(self, expr: Expr) -> tuple[int, Expr]:
        form = self.terms(self.form(expr))
        whole = int(sp.floor(form.as_coeff_Add(rational=True)[0]))
        whole *= abs(whole) <= _LONGEST_SHIFT
        return whole, form - whole

    def _reciprocal_gamma(self, argument: Expr) -> Expr:
        # 1/Gamma(x) = x/Gamma(x + 1) at every x. So all the gamma functions whose arguments differ
        # by integers are multiples of the last of them, and which one is the leaf is immaterial.
        whole, rest = self._whole_part(argument)
        if rest == 0:
            return 1 / sp.factorial(whole - 1) if whole > 0 else sp.S.Zero
        if is_whole(argument) and self._domain.is_nonnegative(-argument):
            return sp.S.Zero
        leaf, between, direction = self._shifted(sp.gamma, (), whole, rest)
        return sp.Mul(*between) ** -direction / leaf

    def _shifted(self, function: Any, order: Any, whole: int, rest: Expr) -> tuple[Expr, Any, int]:
        """The leaf for all whole shifts of ``rest``, and the arguments from it up or down."""
        start = self._starts.setdefault((function, order, rest), whole)
        leaf = self._leaf((function, order, rest), function(*order, self.value(rest + start)))
        between = [rest + step for step in range(min(start, whole), max(start, whole))]
        return leaf, between, 1 if whole > start else -1

    def _of_gamma(self, argument: Expr) -> Expr:
        if (reciprocal := self._reciprocal_gamma(argument)) == 0:
            raise ProofError("the gamma function has a pole at {}", argument)
        return 1 / reciprocal

    def _of_factorial(self, argument: Expr) -> Expr:
        return self._of_gamma(argument + 1)

    def _is_gamma_ratio(self, top: Expr, count: Expr) -> bool:
        """Whether a product of ``count`` factors may be written with Gamma(top) above the line.

        It may if that is finite. It also may if ``count`` is whole and ``top`` can be moved off the
        poles: the product is rational in ``top``, and an identity reaches the poles by continuity.
        """
        domain = self._domain
        return domain.avoids_poles(top) or bool(is_whole(count) and domain.can_be_moved(top))

    def _of_RisingFactorial(self, start: Expr, count: Expr) -> Expr | None:
        if not self._is_gamma_ratio(start + count, count):
            return None
        return self._of_gamma(start + count) * self._reciprocal_gamma(start)

    def _of_binomial(self, top: Expr, count: Expr) -> Expr | None:
        if count.is_Integer and 0 <= count <= _LONGEST_SHIFT:
            return self.form(sp.Mul(*(top - m for m in range(count))) / sp.factorial(count))
        if not self._is_gamma_ratio(top + 1, count):
            return None
        below = self._reciprocal_gamma(count + 1) * self._reciprocal_gamma(top - count + 1)
        return self._of_gamma(top + 1) * below

    def _of_beta(self, a: Expr, b: Expr) -> Expr | None:
        if not (self._domain.avoids_poles(a) and self._domain.avoids_poles(b)):
            return None
        return self._of_gamma(a) * self._of_gamma(b) * self._reciprocal_gamma(a + b)

    def _of_polygamma(self, order: Expr, argument: Expr) -> Expr | None:
        whole, rest = self._whole_part(argument)
        if not (order.is_Integer and order >= 0) or rest == 0:
            return None
        leaf, between, direction = self._shifted(sp.polygamma, (order,), whole, rest)
        powers = sp.Add(*(each ** -(order + 1) for each in between))
        return leaf + direction * (-1) ** order * sp.factorial(order) * powers

    def _of_harmonic(self, count: Expr, *order: Expr) -> Expr | None:
        return None if order else self.form(sp.polygamma(0, count + 1) + sp.EulerGamma)

    # The rest

    def _of_sin(self, angle: Expr) -> Expr:
        leaf = self._call(sp.sin, [angle], sp.sin(angle))
        self._squares[leaf] = 1 - self.form(sp.cos(angle)) ** 2
        return leaf

    def _of_tan(self, angle: Expr) -> Expr:
        return self.form(sp.sin(angle) / sp.cos(angle))

    def _of_Abs(self, argument: Expr) -> Expr | None:
        sizes = (x for x in (argument, -argument) if self._domain.is_nonnegative(x))
        return next(map(self.form, sizes), None)

    # Rational functions

    def terms(self, form: Expr) -> Expr:
        """In lowest terms, as a sum of monomials, and of monomials over one denominator."""
        if all(part.is_Atom for part in form.as_coefficients_dict()):
            return form
        number, factors = self.factors(form, split=True)
        above = sp.Mul(*(factor**power for factor, power in factors.items() if power > 0))
        below = sp.Mul(*(factor**power for factor, power in factors.items() if power < 0))
        whole, rest = sp.S.Zero, sp.expand(above)
        if any(factor.is_Add and power < 0 for factor, power in factors.items()):
            with suppress(sp.PolynomialError):  # A leaf may have a fractional power.
                whole, rest = sp.div(rest, 1 / below, *_in_order(free(rest) | free(below)))
        parts = *sp.Add.make_args(whole), *(each * below for each in sp.Add.make_args(rest))
        return sp.Add(*(number * each for each in parts))

    def factors(self, form: Expr, *, split: bool = False) -> Factors:
        """As a product of polynomials in the leaves. With ``split`` they are irreducible."""
        if (form, split) not in self._factored:
            self._factored[form, split] = self._factors(form, split)
        return self._factored[form, split]

    def _factors(self, form: Expr, split: bool) -> Factors:
        present = free(form).union(*(free(self._squares.get(x, x)) for x in free(form)))
        leaves = _in_order(present)
        roots = dict.fromkeys(leaves, 1)  # An exponential may have a fractional power.
        for power in form.atoms(sp.Pow):
            if power.base in roots:
                roots[power.base] = lcm(roots[power.base], power.exp.q)
        ring = _ring(len(leaves))
        generators = dict(zip(leaves, ring.gens, strict=False))
        relations: list[Any] = []
        signs = [generators[leaf] for leaf in leaves if self._squares.get(leaf) == 1]

        @cache
        def product(expr: Expr) -> Factors:
            base, power = expr.as_base_exp()
            if expr.is_Rational:
                return expr, {}
            if base in roots:
                return sp.S.One, {generators[base]: int(power * roots[base])}
            if expr.is_Add:
                return total(list(map(product, expr.args)))
            number, factors = sp.S.One, Counter[Any]()
            for each, times in [(base, power)] if expr.is_Pow else [(x, 1) for x in expr.args]:
                inner, more = product(each)
                if inner == 0 and times < 0:
                    raise ProofError("a divisor is zero")
                number *= inner**times
                factors.update({factor: int(count * times) for factor, count in more.items()})
            return number, {x: count for x, count in factors.items() if count and number}

        def expanded(number: Expr, factors: dict[Any, int]) -> Any:
            result = ring(sp.QQ(number.p, number.q))
            for factor, count in factors.items():
                result *= factor**count
            return result

        def total(parts: list[Factors]) -> Factors:
            keys = {factor for _, factors in parts for factor in factors}
            common = {x: min(factors.get(x, 0) for _, factors in parts) for x in keys}
            rests = ((c, {x: own.get(x, 0) - common[x] for x in keys}) for c, own in parts)
            rest = sum((expanded(*each) for each in rests), ring.zero)
            # 1 + (-1)**j is a divisor of zero, and a rewrite may have put it below the line.
            below = (x for x, count in common.items() if count < 0 and len(x) > 1)
            is_safe = not any(x.degree(sign) for x in below for sign in signs)
            rest = rest.rem(relations) if relations and is_safe else rest
            if not rest:
                return sp.S.Zero, {}
            if not rest.is_ground:
                common[rest.monic()] = common.get(rest.monic(), 0) + 1
            return sp.QQ.to_sympy(rest.LC), {x: count for x, count in common.items() if count}

        squared = (leaf for leaf in leaves if leaf in self._squares)
        relations += [expanded(*product(leaf**2 - self._squares[leaf])) for leaf in squared]
        number, factors = product(form)
        symbols = [*(leaf ** sp.Rational(1, roots[leaf]) for leaf in leaves), sp.S.One]
        found = Counter[Any]()
        for factor, count in factors.items():
            for part, times in _irreducible(factor) if split else [(factor, 1)]:
                found[part.as_expr(*symbols)] += count * times
        return number, {factor: count for factor, count in found.items() if count}


@cache
def _irreducible(monic: Any) -> list[tuple[Any, int]]:
    """A long polynomial is left whole, apart from a monomial: factoring it would seldom pay."""
    if monic.is_linear:
        return [(monic, 1)]
    least = tuple(map(min, zip(*monic, strict=True)))
    rest = monic.quo_term((least, sp.QQ.one))
    parts = [(rest, 1)] if rest.is_linear or len(rest) > _MOST_TERMS else rest.factor_list()[1]
    parts += list(zip(monic.ring.gens, least, strict=True))
    return [(part.monic(), times) for part, times in parts if times and not part.is_ground]
