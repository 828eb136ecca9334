"""The notebooks' results against numerical routes that share no algebra with them."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, stats

from exactwls import fast
from exactwls.derivations import (
    distributions,
    gumbel_moments,
    gumbel_products,
    gumbel_spacings,
    large_sample,
    likelihood,
    logistic_covariance,
    logistic_joint_mgf,
    logistic_moments,
    logistic_recurrences,
)
from exactwls.derivations.symbols import alpha, beta, ell, k, n, p, q, r, s, t, t1, t2, x, y

HALF = sp.S.Half
PAIR = {n: 30, r: 3, s: 7}
LAWS = {"loglogistic": stats.fisk, "weibull": stats.weibull_min}


def partial_sum(term, first):
    return float(sum(term.subs(PAIR).subs(ell, m).evalf(20) for m in range(first, 70)))


@pytest.mark.parametrize("name", LAWS)
def test_laws_of_x(name):
    law, point = LAWS[name](2.5, scale=3), {alpha: 3, beta: 5 * HALF, x: 2, k: 2}
    found = (getattr(distributions, f"{name}_{what}") for what in ("cdf", "density", "moment"))
    expected = [law.cdf(2), law.pdf(2), law.moment(2)]
    assert [float(value.subs(point)) for value in found] == pytest.approx(expected, rel=1e-12)


def test_domains():
    def same(domain, *margins):
        found = {sp.expand(part.gts - part.lts) for part in sp.And.make_args(domain)}
        return found == set(margins)

    assert same(distributions.loglogistic_moment_condition, beta - k)
    assert same(logistic_moments.mgf_domain, t + r, n - r + 1 - t)
    assert same(gumbel_moments.mgf_domain, t + r)
    assert same(gumbel_spacings.joint_domain, t1 + r, t1 + t2 + s)
    above = n - s + 1 - t2, n - r + 1 - t1 - t2
    assert same(logistic_joint_mgf.domain, s - r, t1 + r, t1 + t2 + s, *above)


@pytest.mark.parametrize("order", range(9))
def test_log_integrals(order):
    expected, _ = integrate.quad(lambda z: z**order * np.exp(z - 3 * np.exp(z)), -90, 5, points=[0])
    assert float(gumbel_moments.log_integrals[order].subs(k, 3)) == pytest.approx(expected, 1e-9)


def test_logistic_series():
    point = {t1: HALF, t2: -3 * HALF}
    found = partial_sum(logistic_joint_mgf.term.subs(point), 0)
    assert found == pytest.approx(fast.joint_mgf("logistic", 30, 3, 7, 0.5, -1.5), 1e-12)
    expected = fast.covariance("logistic", 30)[2, 6]
    by_mgf = logistic_covariance.leading.subs(PAIR) + partial_sum(
        logistic_covariance.series_term, 1
    )
    by_gaps = logistic_covariance.ends.subs(PAIR) - partial_sum(logistic_covariance.overlap_term, 1)
    assert [float(by_mgf), float(by_gaps)] == pytest.approx([expected] * 2, 1e-13)


def test_the_series_as_they_are_exported():
    """No step checks how the proved terms are put together, or where each sum starts."""

    def summed(term, limits):
        return sp.Float(partial_sum(term, limits[1]))

    def value(exported):
        return float(exported.replace(sp.Sum, summed).subs(PAIR))

    joint = value(logistic_joint_mgf.series.subs({t1: HALF, t2: -3 * HALF}))
    assert joint == pytest.approx(fast.joint_mgf("logistic", 30, 3, 7, 0.5, -1.5), 1e-12)
    forms = logistic_covariance.covariance, logistic_covariance.ends - logistic_covariance.overlap
    expected = fast.covariance("logistic", 30)[2, 6]
    assert list(map(value, forms)) == pytest.approx([expected] * 2, 1e-13)


def test_the_start_of_the_logistic_recurrences():
    found = partial_sum(logistic_recurrences.diagonal_term.subs(r, 0), 0)
    assert found == pytest.approx(float(logistic_recurrences.diagonal_start.subs(PAIR)), 1e-14)


def test_gumbel_joint_mgf():
    total = gumbel_products.joint_mgf.subs({t1: HALF, t2: -HALF / 2})
    found = gumbel_products.both_written_out(total, 2, 4).subs(n, 5)
    assert float(found) == pytest.approx(fast.joint_mgf("weibull", 5, 2, 4, 0.5, -0.25), 1e-11)


def test_gumbel_covariance_integral():
    integrand = gumbel_spacings.covariance.function.subs({n: 5, r: 2, s: 4})
    variables = gumbel_spacings.f, gumbel_spacings.g
    function = sp.lambdify(variables, sp.factor(sp.expand_func(integrand) * sp.prod(variables)))
    nodes = np.exp(np.arange(-30, 30, 0.25))
    found = function(nodes[:, None], nodes).sum() / 16
    assert found == pytest.approx(0.2122670999536145, 1e-10)


def test_gumbel_density_of_one_rank():
    found = gumbel_moments.exponential_density.subs({n: 5, r: 2, y: HALF})
    assert float(found) == pytest.approx(stats.beta(2, 4).pdf(-np.expm1(-0.5)) * np.exp(-0.5))


@pytest.mark.parametrize(("family", "law"), [("weibull", "gumbel"), ("logistic", "logistic")])
def test_large_sample_covariance_is_the_limit(family, law):
    found = getattr(large_sample, f"{law}_covariance").subs({n: 1999, p: HALF / 2, q: 3 * HALF / 2})
    assert float(found) == pytest.approx(fast.covariance(family, 1999, [500, 1500])[0, 1], 2e-3)


def test_the_papers_likelihood_constants():
    unit = {alpha: 1, beta: 1, n: 1}
    _, bound, bias = (matrix.subs(unit).evalf() for matrix in likelihood.loglogistic)
    assert [*bound, *bias] == pytest.approx([3, 0, 0, 0.6993, 1.5, 1.2764], abs=5e-5)
    bound = likelihood.weibull.covariance.subs(unit).evalf()
    assert [bound[0, 0], bound[1, 1]] == pytest.approx([1.109, 0.608], abs=5e-4)


@pytest.mark.parametrize("name", LAWS)
def test_likelihood_results_by_numerical_differentiation(name):
    """Cox and Snell's sum again, from finite differences of SciPy's log density."""
    theta, step = np.array([3.0, 2.5]), 1e-3
    z = np.arange(-35, 35 if name == "loglogistic" else 4, 0.1)
    sample = theta[0] * np.exp(z / theta[1])
    mass = LAWS[name].pdf(sample, theta[1], scale=theta[0]) * sample / theta[1] * 0.1

    def derivative(order, at):
        if not order:
            return LAWS[name].logpdf(sample, at[1], scale=at[0])
        moves = step * np.eye(2)
        ends = [derivative(order - 1, at + d) - derivative(order - 1, at - d) for d in moves]
        return np.array(ends) / (2 * step)

    first, second, third = (derivative(order, theta) for order in (1, 2, 3))
    inverse = np.linalg.inv(-second @ mass)
    bias = np.einsum("da,bc,abc", inverse, inverse, (third / 2 + second[:, :, None] * first) @ mass)
    found, point = getattr(likelihood, name), {alpha: 3, beta: 5 * HALF, n: 1}
    assert np.array(found.covariance.subs(point), float) == pytest.approx(inverse, abs=1e-4)
    assert np.array(found.bias.subs(point), float).ravel() == pytest.approx(bias, abs=1e-4)
