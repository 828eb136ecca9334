"""Independent values from Arb (python-flint), by routes that exactwls does not take.

Each function returns an ``arb`` at the precision set by ``settled``.
"""

import math
from fractions import Fraction
from itertools import pairwise

import mpmath
from flint import acb, arb, arb_mat, arb_poly, arb_series, ctx, fmpq

ORACLE_DIGITS = 80
LAW = {
    "weibull": "gumbel",
    "gumbel_min": "gumbel",
    "gumbel_max": "gumbel",
    "loglogistic": "logistic",
    "logistic": "logistic",
}


def exact(value):
    """A float, decimal string, Fraction, mpf or arb midpoint as a Fraction."""
    if isinstance(value, arb):
        mantissa, exponent = value.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)
    if isinstance(value, mpmath.mpf):
        sign, mantissa, exponent, _ = value._mpf_
        return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
    return Fraction(value)


def ball(value):
    if isinstance(value, arb):
        return value
    if isinstance(value, mpmath.mpf):
        sign, mantissa, exponent, _ = value._mpf_
        return arb((int(-mantissa if sign else mantissa), int(exponent)))
    return arb(fmpq(*Fraction(value).as_integer_ratio()))


def assert_digits(found, expected, digits):
    """The relative error is below 10**-digits, and a zero is exact."""
    with ctx.workprec(4 * digits + 100):
        error = abs(ball(found) - ball(expected))
        assert error == 0 or error < abs(ball(expected)) / 10**digits, (
            f"found {ball(found)}, expected {ball(expected)}, error {error}, digits {digits}"
        )


def settled(function, digits):
    """``function()``, a ball or a list of them, with 5 digits to spare."""
    bits = prec = math.ceil((digits + 5) * math.log2(10))
    while prec < 40_000:
        prec *= 2
        with ctx.workprec(prec):
            result = function()
        values = result if isinstance(result, list) else [result]
        if all(value.rel_accuracy_bits() > bits or value.is_zero() for value in values):
            return result
    raise AssertionError("the oracle did not settle")


def assert_holds(found, oracle):
    """One of our balls holds the value, or what the function settles on."""
    expected = exact(settled(oracle, ORACLE_DIGITS)) if callable(oracle) else exact(oracle)
    error = abs(found.midpoint - expected)
    assert error <= found.radius + abs(expected) / 10**ORACLE_DIGITS, (
        f"error {float(error):.3g} exceeds the radius {float(found.radius):.3g}"
    )


def _nudged(t, steps=1):
    """t moved off any removable singularity, by far less than ``settled`` asks for."""
    return Fraction(t) + Fraction(steps, 2 ** (ctx.prec // 2))


def _alternating(n, r, term):
    terms = ((-1) ** j * math.comb(r - 1, j) * term(n - r + 1 + j) for j in range(r))
    return sum(terms) * (r * math.comb(n, r))


def _law_mgf(law, n, r, t):
    if law == "logistic":
        return (t + r).gamma() * (n + 1 - r - t).gamma() / arb(r).gamma() / arb(n + 1 - r).gamma()
    return (t + 1).gamma() * _alternating(n, r, lambda k: (-(t + 1) * arb(k).log()).exp())


def mgf(family, n, r, t):
    if family == "gumbel_max":
        return mgf("gumbel_min", n, n + 1 - r, -Fraction(t))
    return _law_mgf(LAW[family], n, r, ball(_nudged(t) if Fraction(t).denominator == 1 else t))


def raw_moment(family, n, r, order):
    """A Taylor coefficient of the MGF."""
    if family == "gumbel_max":
        return (-1) ** order * raw_moment("gumbel_min", n, n + 1 - r, order)
    if LAW[family] == "logistic" and order % 2 and 2 * r == n + 1:
        return arb(0)
    series = _law_mgf(LAW[family], n, r, arb_series([0, 1], prec=order + 1))
    return series[order] * math.factorial(order)


def mean_and_variance(family, n, r):
    mean = raw_moment(family, n, r, 1)
    return [mean, raw_moment(family, n, r, 2) - mean * mean]


def gumbel_by_quadrature(n, r, function):
    """E[function(Z_r)] by Gauss-Legendre rules, for any n and a function that grows slowly."""
    above = n - r + 1
    constant = arb(n + 1).lgamma() - arb(r).lgamma() - arb(above).lgamma()

    def integrand(z, _):
        x = z.exp()
        return function(z) * (constant + z - above * x).exp() * (-(-x).expm1()) ** (r - 1)

    x = math.log1p(r / above)
    centre, spread = math.log(x), math.sqrt(r / (above * (n + 1))) / x
    cuts = [centre]
    for direction in (-1, 1):
        z, width = centre, spread
        while not abs(integrand(acb(z), None)) < arb(2) ** -ctx.prec or z == centre:
            z, width = z + direction * width, 1.2 * width
            cuts.append(z)
    cuts.sort()
    goal = arb(2) ** (40 - ctx.prec)
    pieces = pairwise(cuts)
    return sum(acb.integral(integrand, a, b, rel_tol=goal, abs_tol=goal) for a, b in pieces).real


def _gumbel_pair(n, r, s, kernel):
    """The joint density expanded twice; ``kernel(a, b)`` integrates against exp(-a x - b y)."""
    total = sum(
        (-1) ** (i + j)
        * math.comb(r - 1, i)
        * math.comb(s - r - 1, j)
        * kernel(i + s - r - j, n - s + 1 + j)
        for i in range(r)
        for j in range(s - r)
    )
    return total * _pair_constant(n, r, s)


def _pair_constant(n, r, s):
    return math.factorial(n) // math.prod(map(math.factorial, (r - 1, s - r - 1, n - s)))


def lieblein_kernel(a, b):
    """The integral of log x log y exp(-a x - b y) over 0 < x < y."""
    a, b = arb(a), arb(b)
    g_b, g_sum = (arb.const_euler() + k.log() for k in (b, a + b))
    rest = (-a / b).polylog(2) + ((a + b) / b).log() ** 2 / 2
    zeta2 = arb.pi() ** 2 / 6
    return ((g_b * g_sum + zeta2 + rest) / b - (g_sum**2 + zeta2) / (a + b)) / a


def joint_mgf(family, n, r, s, t1, t2):
    t1, t2 = Fraction(t1), Fraction(t2)
    if family == "gumbel_max":
        return joint_mgf("gumbel_min", n, n + 1 - s, n + 1 - r, -t2, -t1)
    # The nudge costs bits at each pole that it steps past.
    t1, t2 = _nudged(t1), _nudged(t2, 2)
    with ctx.workprec(3 * ctx.prec):
        route = _logistic_joint_mgf if LAW[family] == "logistic" else _gumbel_joint_mgf
        return route(n, r, s, ball(t1), ball(t2))


def _gumbel_joint_mgf(n, r, s, t1, t2):
    power = t1 + t2 + 2

    def kernel(a, b):
        share = arb(a) / (a + b)
        return share.hypgeom_2f1(1, power, t1 + 2) / ((t1 + 1) * (a + b) ** power)

    return power.gamma() * _gumbel_pair(n, r, s, kernel)


def _logistic_joint_mgf(n, r, s, t1, t2):
    """The inner integral is a 2F1 in w = F(Z_s). Expand about each end, and meet at 1/2."""
    a, b, c = t1, t1 + r, t1 + s
    low, high, gap = s + t1 + t2, n - s + 1 - t2, c - a - b
    left = _half_integral(a, b, c, low, high)
    regular = _half_integral(a, b, 1 - gap, high, low) * gap.gamma()
    singular = _half_integral(c - a, c - b, 1 + gap, high + gap, low) * (-gap).gamma()
    right = regular * (c - a).rgamma() * (c - b).rgamma() + singular * a.rgamma() * b.rgamma()
    inner = b.gamma() * arb(s - r).gamma()
    return _pair_constant(n, r, s) * inner * (left / c.gamma() + right)


def _half_integral(a, b, c, p, q):
    """The integral over (0, 1/2) of w**(p-1) (1-w)**(q-1) 2F1(a, b; c; w)."""
    length = ctx.prec + 12 * int(sum(abs(float(x)) for x in (a, b, c, q)))
    hypergeometric, binomial = [arb(1)], [arb(1)]
    for k in range(length - 1):
        hypergeometric.append(hypergeometric[-1] * (a + k) * (b + k) / ((c + k) * (k + 1)) / 2)
        binomial.append(binomial[-1] * (k + 1 - q) / (k + 1) / 2)
    product = (arb_poly(hypergeometric) * arb_poly(binomial)).coeffs()[:length]
    return sum(value / (p + k) for k, value in enumerate(product)) / 2**p


def covariance(family, n, r, s):
    r, s = sorted((r, s))
    if family == "gumbel_max":
        return covariance("gumbel_min", n, n + 1 - s, n + 1 - r)
    if r == s:
        return mean_and_variance(family, n, r)[1]
    if LAW[family] == "gumbel":
        product = _gumbel_pair(n, r, s, lieblein_kernel)
        return product - raw_moment(family, n, r, 1) * raw_moment(family, n, s, 1)
    if n >= 200:
        return logistic_covariance_series(n, *min((r, s), (n + 1 - s, n + 1 - r)))
    # A mixed difference of the joint MGF, with a step whose square is below the digits wanted.
    h = arb(2) ** -(ctx.prec // 2)
    with ctx.workprec(3 * ctx.prec):
        joint = _logistic_joint_mgf(n, r, s, h, 2 * h)
        apart = _law_mgf("logistic", n, r, h) * _law_mgf("logistic", n, s, 2 * h)
        return (joint - apart) / (2 * h * h)


def logistic_covariance_series(n, r, s):
    """psi'(s) + the sum of (r)_l/(l (n+1)_l) [psi(s+l) - psi(s)], for r <= (n + 1)/2."""
    total, ratio, harmonic = arb(2).zeta(s), arb(1), arb(0)
    negligible, index = arb(2) ** -(ctx.prec // 2 + 20), 0
    while ratio > negligible:
        ratio = ratio * (r + index) / (n + 1 + index)
        harmonic += arb(1) / (s + index)
        index += 1
        total += ratio * harmonic / index
    # The later ratios sum to this one times (r + l)/(n - r), and their other factor is below 1.
    return total + arb(0, 1) * ratio * (r + index) / (n - r)


def covariance_matrix(family, n, ranks):
    upper = {(r, s): covariance(family, n, r, s) for r in ranks for s in ranks if r <= s}
    return arb_mat([[upper[min(r, s), max(r, s)] for s in ranks] for r in ranks])


def blue(means, matrix):
    """The 2 x k coefficients and their 2 x 2 covariance."""
    design = arb_mat([[1, mean] for mean in means])
    weighted = matrix.solve(design)
    errors = (design.transpose() * weighted).inv()
    return errors * weighted.transpose(), errors


def beta_below(a, b, x, y):
    """The beta law's cdf at x, where y = 1 - x: by Arb's function or, where it is slow, a sum."""
    a, b = Fraction(a), Fraction(b)
    if a + b < 1000 or a.denominator > 1:
        if x > 0.5:
            return 1 - y.beta_lower(ball(b), ball(a), regularized=True)
        return x.beta_lower(ball(a), ball(b), regularized=True)
    if x * int(b) > y * int(a):
        return 1 - beta_below(b, a, y, x)
    # The binomial terms, each from its own factorials, until the rest cannot matter.
    n, total, log_x, log_y = int(a + b) - 1, arb(0), x.log(), y.log()
    whole = arb(n + 1).lgamma()
    for j in range(int(a), n + 1):
        logs = whole - arb(j + 1).lgamma() - arb(n - j + 1).lgamma() + j * log_x + (n - j) * log_y
        total += (term := logs.exp())
        if n * term < total / 2**ctx.prec:
            return total + arb(0, (n * term).upper())
    return total


def rank_law(family, n, r, z, shape=None):
    """The density, the cdf and the survival function of rank r, at a value of Z or of x."""
    z, slope = (ball(shape) * ball(z).log(), ball(shape) / ball(z)) if shape else (ball(z), 1)
    if LAW[family] == "logistic":
        below, above = 1 / (1 + (-z).exp()), 1 / (1 + z.exp())
        density = below * above
    else:
        hazard = (-z if family == "gumbel_max" else z).exp()
        below, above = -(-hazard).expm1(), (-hazard).exp()
        density = hazard * above
        below, above = (above, below) if family == "gumbel_max" else (below, above)
    constant = arb(n + 1).gamma() / arb(r).gamma() / arb(n + 1 - r).gamma()
    return [
        constant * below ** (r - 1) * above ** (n - r) * density * slope,
        beta_below(r, n + 1 - r, below, above),
        beta_below(n + 1 - r, r, above, below),
    ]
