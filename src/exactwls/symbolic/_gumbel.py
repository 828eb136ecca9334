"""The Gumbel law of the minimum, F(z) = 1 - exp(-exp(z)): SciPy's ``gumbel_l``.

Results are expanded over the logarithms of primes, and dilogarithms at arguments below 1/2.
Each function imports its own notebook, since an import checks every step in it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import combinations

import sympy as sp

from exactwls._io import track
from exactwls.derivations import symbols
from exactwls.derivations.tools import Expr


def moments(n: int, r: int) -> tuple[Expr, Expr]:
    mean = raw_moment(n, r, 1)
    return mean, raw_moment(n, r, 2) - sp.expand_multinomial(mean**2, deep=False)


def raw_moment(n: int, r: int, order: int) -> Expr:
    return _alternating_sum(n, r, lambda k: _log_integral(order, k))


def mgf(n: int, r: int, t: Expr) -> Expr:
    from exactwls.derivations import gumbel_moments

    if t.is_Integer and t < 0:
        term = gumbel_moments.mgf_pole_term.subs(symbols.order, -t)
        return _alternating_sum(n, r, lambda k: _in_primes(term.subs(symbols.k, k)))
    factor, power = gumbel_moments.mgf_term.as_independent(symbols.k)
    exponent = power.exp.subs(symbols.t, t)
    return factor.subs(symbols.t, t) * _alternating_sum(n, r, lambda k: _power(k, exponent))


def covariances(n: int, ranks: Sequence[int]) -> dict[tuple[int, int], Expr]:
    """Cov(Z_r, Z_s) for r <= s among ascending ranks."""
    marginal = {r: moments(n, r) for r in ranks}
    entries = {(r, r): variance for r, (_, variance) in marginal.items()}
    for r, s in track(list(combinations(ranks, 2)), "exact covariance"):
        means = sp.expand_mul(marginal[r][0] * marginal[s][0], deep=False)
        entries[r, s] = _double_sum(n, r, s, _kernel) - means
    return entries


def power_product(n: int, r: int, s: int, t: Expr) -> Expr:
    """E[exp(t Z_r + t Z_s)] for r < s and t > 0."""
    return _double_sum(n, r, s, partial(_power_kernel, t))


def _alternating_sum(n: int, r: int, integral: Callable[[int], Expr]) -> Expr:
    from exactwls.derivations import gumbel_moments

    term = _at(sp.Tuple(gumbel_moments.coefficient, gumbel_moments.rate), n=n, r=r)
    terms = (_at(term, j=j) for j in range(r))
    return _combine((coefficient, integral(int(k))) for coefficient, k in terms)


def _double_sum(n: int, r: int, s: int, kernel: Callable[[Expr, Expr], Expr]) -> Expr:
    from exactwls.derivations import gumbel_products

    term = sp.Tuple(gumbel_products.coefficient, *gumbel_products.rates.values())
    term = _at(term, n=n, r=r, s=s)
    terms = (_at(term, i=i, j=j) for i in range(r) for j in range(s - r))
    return _combine((coefficient, kernel(k, upper)) for coefficient, k, upper in terms)


def _at(formula: Expr, **values: int) -> Expr:
    return formula.xreplace({getattr(symbols, key): sp.Integer(x) for key, x in values.items()})


def _combine(terms: Iterable[tuple[Expr, Expr]]) -> Expr:
    """A rational combination of expanded sums, without building each multiple."""
    total: dict[Expr, Expr] = defaultdict(int)
    for coefficient, value in terms:
        for monomial, weight in value.as_coefficients_dict().items():
            total[monomial] += coefficient * weight
    return sp.Add(*(weight * monomial for monomial, weight in total.items()))


@cache
def _log_integral(order: int, k: int) -> Expr:
    from exactwls.derivations import gumbel_moments

    return _in_primes(_at(gumbel_moments.log_integrals[order], k=k))


@cache
def _kernel(k: Expr, upper: Expr) -> Expr:
    from exactwls.derivations import gumbel_products

    kernel, argument = gumbel_products.kernel, 1 - upper / k
    if 2 * argument > 1:
        (dilogarithm,) = kernel.atoms(sp.polylog)
        reflected = gumbel_products.reflected.xreplace({symbols.xi: argument})
        kernel = kernel.xreplace({dilogarithm: reflected})
    return _in_primes(kernel.xreplace({symbols.k: k, gumbel_products.upper: upper}))


@cache
def _power_kernel(t: Expr, k: Expr, upper: Expr) -> Expr:
    from exactwls.derivations import calculus, gumbel_products, weibull_moments

    lower = k - upper
    if t.is_Integer:  # The beta integrand is then a polynomial.
        primitive = sp.Poly(weibull_moments.beta_integrand.subs(symbols.t, t)).integrate()
        factor = weibull_moments.factor.xreplace({calculus.a: lower, gumbel_products.upper: upper})
        return factor.subs(symbols.t, t) * primitive.eval(lower / k)
    factor = _power(int(k), -2 * t - 2)
    formula = weibull_moments.kernel.xreplace({symbols.k ** (-2 * symbols.t - 2): factor})
    return formula.xreplace({symbols.k: k, gumbel_products.upper: upper, symbols.t: t})


def _in_primes(value: Expr) -> Expr:
    logs = {
        log: sp.Add(*(power * sp.log(prime) for prime, power in sp.factorrat(log.args[0]).items()))
        for log in value.atoms(sp.log)
    }
    return sp.expand(value.xreplace(logs))


def _power(k: int, exponent: Expr) -> Expr:
    # Prime by prime: SymPy would raise each factor of k to the numerator of the exponent.
    if not exponent.is_Rational:
        return k**exponent
    return sp.Mul(*(prime ** (power * exponent) for prime, power in sp.factorint(k).items()))
