"""Fits in Arb, straight from the definitions, by a route that exactwls does not take.

The likelihood is the product of densities and of plain differences of F, in the parameters as they
are reported. Power series give its derivatives, and spare bits absorb what cancels. Newton's
method needs a start near the answer; the maximum is unique, so the start cannot choose it.
"""

import math
from fractions import Fraction
from itertools import product

from flint import arb, arb_mat, arb_series, ctx

from oracles import LAW, ball

BITS = 320
SETTLED = arb(2) ** -100
"""A Newton step this small leaves an error of about its square."""
POSITIVE = ("weibull", "loglogistic")


def standard(family, z):
    """F(z), 1 - F(z) and the density."""
    if LAW[family] == "logistic":
        odds = z.exp()
        return odds / (1 + odds), 1 / (1 + odds), odds / ((1 + odds) * (1 + odds))
    hazard = (-z if family == "gumbel_max" else z).exp()
    tail = (-hazard).exp()
    return (*((tail, 1 - tail) if family == "gumbel_max" else (1 - tail, tail)), hazard * tail)


def standard_quantile(family, p):
    if LAW[family] == "logistic":
        return (p / (1 - p)).log()
    return -(-p.log()).log() if family == "gumbel_max" else (-(1 - p).log()).log()


def derivatives(function, point, units):
    """The value, the gradient and the Hessian, with each variable measured in its unit."""
    (a, b), (u, v) = point, units
    along = [
        function(arb_series([a, u * i], prec=3), arb_series([b, v * j], prec=3))
        for i, j in ((1, 0), (0, 1), (1, 1))
    ]
    first, second, both = along
    cross = both[2] - first[2] - second[2]
    hessian = arb_mat([[2 * first[2], cross], [cross, 2 * second[2]]])
    return first[0], arb_mat([[first[1]], [second[1]]]), hessian


def newton(equations, point, units):
    """The root near ``point``. ``equations`` gives the residuals and their Jacobian."""
    for _ in range(12):
        residuals, jacobian = equations(point)
        step = jacobian.solve(residuals)
        point = [(point[i] - step[i, 0] * units[i]).mid() for i in (0, 1)]
        if all(abs(step[i, 0]) < SETTLED for i in (0, 1)):
            return point
    raise AssertionError(f"Newton's method did not settle near {point}")


class Likelihood:
    """Of rows (lower, upper, count) of exact numbers. Use it at a precision of ``BITS``."""

    def __init__(self, family, rows):
        self.family, self.positive = family, family in POSITIVE
        self.names = ("shape" if self.positive else "location", "scale")
        self.rows = [(self._y(a), self._y(b), a == b, ball(count)) for a, b, count in rows]

    def _y(self, x):
        if abs(x) == math.inf or (self.positive and x == 0):
            return None
        return ball(x).log() if self.positive else ball(x)

    def line(self, first, scale):
        """The location and the scale of x, or of log x."""
        return (scale.log(), 1 / first) if self.positive else (first, scale)

    def __call__(self, first, scale):
        mu, sigma = self.line(first, scale)
        slope, total = 1 / sigma, 0
        for lower, upper, is_exact, count in self.rows:
            if is_exact:
                density = standard(self.family, (lower - mu) * slope)[2] * slope
                total += count * (density.log() - (lower if self.positive else 0))
                continue
            low = (0, 1) if lower is None else standard(self.family, (lower - mu) * slope)
            high = (1, 0) if upper is None else standard(self.family, (upper - mu) * slope)
            total += count * (low[1] - high[1]).log()
        return total

    def units(self, first, scale):
        return (first if self.positive else scale), scale

    def b10(self, first, scale):
        mu, sigma = self.line(first, scale)
        y = mu + sigma * standard_quantile(self.family, arb(1) / 10)
        return y.exp() if self.positive else y

    def mean(self, first, scale):
        if self.family == "weibull":
            return scale * (1 + 1 / first).gamma()
        if self.family == "loglogistic":
            return scale * (arb.pi() / first) / (arb.pi() / first).sin() if first > 1 else None
        sign = {"logistic": 0, "gumbel_min": -1, "gumbel_max": 1}[self.family]
        return first + sign * arb.const_euler() * scale

    def targets(self):
        """All that has a standard error, as functions of the two parameters."""
        functions = {
            self.names[0]: lambda a, b: a,
            "scale": lambda a, b: b,
            "b10": self.b10,
            "mu": lambda a, b: self.line(a, b)[0],
            "sigma": lambda a, b: self.line(a, b)[1],
            "log_sigma": lambda a, b: self.line(a, b)[1].log(),
            "log_scale": lambda a, b: b.log(),
            "rate": lambda a, b: 1 / b,
        }
        return functions | ({"log_shape": lambda a, b: a.log()} if self.positive else {})

    def maximum(self, start):
        units = self.units(*start)
        return newton(lambda point: derivatives(self, point, units)[1:], start, units)

    def likelihood_bound(self, target, level, start):
        """The extreme of ``target`` on the contour at ``level``, where the gradients align."""
        units = self.units(*start)

        def equations(point):
            value, g, h = derivatives(self, point, units)
            _, t, k = derivatives(target, point, units)
            g, t = g.entries(), t.entries()
            turn = [
                h[0, i] * t[1] + g[0] * k[1, i] - h[1, i] * t[0] - g[1] * k[0, i] for i in (0, 1)
            ]
            return arb_mat([[value - level], [g[0] * t[1] - g[1] * t[0]]]), arb_mat([g, turn])

        return newton(equations, start, units)

    def held(self, name, value, sigma_or_mu):
        """The parameters at which the target ``name`` has this value."""
        if name == ("shape" if self.positive else "scale"):
            mu, sigma = sigma_or_mu, 1 / value if self.positive else value
        else:
            sigma = sigma_or_mu.exp()
            z = standard_quantile(self.family, arb(1) / 10) if name == "b10" else 0
            mu = (value.log() if self.positive else value) - sigma * z
        return (1 / sigma, mu.exp()) if self.positive else (mu, sigma)

    def profile_point(self, name, value, estimate):
        """Roughly the best parameters with the target held, by damped steps in the other one."""
        mu, sigma = self.line(*estimate)
        spread_is_held = name == ("shape" if self.positive else "scale")
        free, longest = (mu, 4 * sigma) if spread_is_held else (sigma.log(), arb(1) / 2)

        def profile(x):
            return self(*self.held(name, value, x))

        for _ in range(500):
            series = profile(arb_series([free, longest], prec=3))
            step = -series[1] / (2 * series[2]) if series[2] < 0 else series[1].sgn()
            step = step.mid() if abs(step) < 1 else step.sgn()
            if abs(step) < 1e-12:
                return [each.mid() for each in self.held(name, value, free)]
            while not profile(free + step * longest) > series[0]:
                step /= 2
                assert abs(step) > 1e-30
            free = (free + step * longest).mid()
        raise AssertionError(f"no profile of {name} at {value}")


def maximum_likelihood(family, rows, near, starts=None):
    """Every value of the fit, by the suite's names. ``near`` has rough parameters and bounds.

    ``starts`` is a dictionary that keeps where each likelihood bound lay, for a like sample.
    """
    with ctx.workprec(BITS):
        likelihood, starts = Likelihood(family, rows), {} if starts is None else starts
        estimate = likelihood.maximum([ball(near[name]).mid() for name in likelihood.names])
        units = likelihood.units(*estimate)
        top, _, hessian = derivatives(likelihood, estimate, units)
        assert hessian[0, 0] < 0 < hessian.det()
        inverse, targets = (-hessian).inv(), likelihood.targets()
        slopes = {name: derivatives(each, estimate, units)[1] for name, each in targets.items()}

        def covariance(a, b):
            return (slopes[a].transpose() * inverse * slopes[b])[0, 0]

        values = {name: each(*estimate) for name, each in targets.items()}
        values |= {f"{name}_se": covariance(name, name).sqrt() for name in targets}
        values["log_likelihood"], values["covariance"] = top, covariance(*likelihood.names)
        for other in ("sigma", "log_sigma"):
            values[f"mu_{other}_covariance"] = covariance("mu", other)
        if (mean := likelihood.mean(*estimate)) is not None:
            values["mean"] = mean
        if likelihood.positive:
            values["power_rate"] = estimate[1] ** -estimate[0]
        z = arb(2).sqrt() * (arb(95) / 100).erfinv()
        for name, (side, sign) in product((*likelihood.names, "b10"), SIDES.items()):
            value, reach = values[name], sign * z * values[f"{name}_se"]
            by_logarithm = likelihood.positive or name == "scale"
            values[f"{name}_wald_{side}"] = (
                value * (reach / value).exp() if by_logarithm else value + reach
            )
            if (key := f"{name}_likelihood_{side}") in near:
                if key not in starts:
                    starts[key] = likelihood.profile_point(name, ball(near[key]), estimate)
                point = likelihood.likelihood_bound(targets[name], top - z * z / 2, starts[key])
                values[key] = targets[name](*point)
                assert sign * (values[key] - value) > 0
        return values


SIDES = {"lower": -1, "upper": 1}
OFFSETS = {"benard": "0.3", "blom": "0.375", "hazen": "0.5", "mean": "0", "filliben": "0.3175"}


def johnson_ranks(rows):
    """Each failure with its adjusted rank. A unit that is censored at a failure outlives it."""
    n = running = sum(count for *_, count in rows)
    rank = Fraction(0)
    for lower, upper, count in sorted(rows):
        if lower != upper:
            running -= count
            continue
        for _ in range(count):
            rank += (n + 1 - rank) / (running + 1)
            running -= 1
            yield lower, rank


def position(name, n, rank):
    if name == "median":
        a, b, p = ball(rank), ball(n + 1 - rank), position("benard", n, rank)
        log_beta = a.lgamma() + b.lgamma() - (a + b).lgamma()
        for _ in range(30):
            density = ((a - 1) * p.log() + (b - 1) * (1 - p).log() - log_beta).exp()
            with ctx.workprec(4 * BITS):
                step = (p.beta_lower(a, b, regularized=True) - arb(1) / 2) / density
            p = (p - step).mid()
            if abs(step) < SETTLED * p:
                return p
        raise AssertionError(f"no median of rank {rank} of {n}")
    if name == "filliben" and rank in (1, n):
        last = (arb(1) / 2) ** (arb(1) / n)
        return last if rank == n else 1 - last
    offset = Fraction(OFFSETS[name])
    return ball((rank - offset) / (n + 1 - 2 * offset))


def rank_regression(family, rows, positions):
    """The two parameters, for the regression of the values ("x") and of the quantiles ("y")."""
    with ctx.workprec(BITS):
        n, (x, ranks) = sum(row[2] for row in rows), zip(*johnson_ranks(rows), strict=True)
        y = [ball(each).log() if family in POSITIVE else ball(each) for each in x]
        z = [standard_quantile(family, position(positions, n, rank)) for rank in ranks]
        y_mean, z_mean = sum(y) / len(y), sum(z) / len(z)
        y, z = [each - y_mean for each in y], [each - z_mean for each in z]
        yy, yz, zz = (
            sum(a * b for a, b in zip(*pair, strict=True)) for pair in ((y, y), (y, z), (z, z))
        )
        lines = {"x": yz / zz, "y": yy / yz}
        return {
            regress: (1 / sigma, (y_mean - sigma * z_mean).exp())
            if family in POSITIVE
            else (y_mean - sigma * z_mean, sigma)
            for regress, sigma in lines.items()
        }
