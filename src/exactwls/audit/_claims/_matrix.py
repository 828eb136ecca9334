"""Claims on the covariance matrix of the residuals, and on regression with all of it."""

import math
import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from exactwls import fast, reference
from exactwls._core.arrays import Floats
from exactwls.audit import _notebooks as derived
from exactwls.audit._checks import Case, Computed, Identity, Measured
from exactwls.audit._figures import Accuracy
from exactwls.audit._lab import FAMILIES, SIZES, Lab, shape_accuracy
from exactwls.audit._notation import (
    MSE,
    Digits,
    alpha_hat,
    beta_hat,
    bias,
    design,
    equation,
    gls,
    listed,
    response,
    significant,
    theta,
    theta1,
    theta2,
    weights,
    wls,
)
from exactwls.audit._records import Amendment, Claim, Evidence, Kind, Table
from exactwls.audit._sources import stated
from exactwls.derivations.symbols import n, p, q
from exactwls.derivations.tools import Expr

_SIGMA = "Sigma is the covariance matrix of the n residuals."
_PROVED = "`reference` computes the determinant under a proved error bound."
_NEGLIGIBLE = "1e-10"
_RIDGES = (0.01, 0.1, 1, 10)

_det, _cond = (sp.Function(name)(sp.Symbol("Sigma")) for name in ("det", "cond"))
_large_sample_det = sp.Function("det")(sp.Symbol("Sigma_asymptotic"))
_ridge, _no_ridge = sp.symbols("ridge plain")
_error = sp.Function("rounding")(beta_hat)
_scaled = sp.Symbol("Sigma_scaled")
_scaled_det = sp.Function("det")(_scaled)
_change = sp.Abs(sp.Function("shape")(_scaled) - sp.Function("shape")(sp.Symbol("Sigma")))


def _determinant(lab: Lab, family: str, size: int) -> Any:
    return reference.determinant(family, size, digits=8)


def _determinants(families: Iterable[str], sizes: Iterable[int], lab: Lab) -> Iterator[Case]:
    for size, family in product(sizes, families):
        yield Case(f"n = {size} ({FAMILIES[family]})", {_det: lab.once(_determinant, family, size)})


def _large_sample_determinants(lab: Lab) -> Iterator[Case]:
    for size in (10, 15, 25):
        levels = [sp.Rational(rank, size + 1) for rank in range(1, size + 1)]
        entry = sp.Lambda((p, q), stated("large_sample.logistic").subs(n, size))
        matrix = sp.Matrix([[entry(*sorted((a, b))) for a in levels] for b in levels])
        yield Case(f"n = {size}", {_large_sample_det: matrix.det("domain-ge")})


def _shapes(samples: Floats, means: Floats, matrix: Floats) -> Floats:
    """The paper's matrix formula, as it stands, for each row and with ``matrix`` for W."""
    columns = np.stack([np.ones_like(samples), np.log(samples)], axis=1)
    weighted = columns @ matrix
    line = np.linalg.inv(weighted @ columns.mT) @ (weighted @ means)[..., None]
    return np.asarray(line[:, 1, 0], dtype=np.float64)


def _inverse(matrix: Floats) -> Floats:
    return np.linalg.inv(matrix).astype(np.float64)


def _stability(lab: Lab) -> list[Case]:
    cases = []
    for size, family in product((10, *SIZES), FAMILIES):
        sample = lab.ordered_samples(family, 0, 1, size)
        means, matrix = fast.moments(family, size).mean, fast.covariance(family, size)
        determinant = lab.once(_determinant, family, size)
        # A power of two scales every float exactly, so any change would be the determinant's.
        factor = 2.0 ** math.ceil(-math.log2(determinant) / size)
        shape, rescaled = (_shapes(sample, means, _inverse(c * matrix))[0] for c in (1, factor))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "gls ", UserWarning)  # of its bias, not its rounding
            true = reference.fit(sample[0].tolist(), family, "gls", digits=16).shape
        values = {
            _det: determinant,
            _scaled_det: determinant * sp.Float(factor) ** size,
            _change: abs(rescaled - shape),
            _cond: float(np.linalg.cond(matrix)),
            _error: abs(shape / float(true) - 1),
            bias(gls): shape_accuracy(lab, family, size, "gls").bias.value,
        }
        cases.append(Case(f"n = {size} ({FAMILIES[family]})", values))
    return cases


def _without_rounding_noise(quantity: Expr, value: Any) -> str:
    """The digits of a rounding error differ between machines, so only a bound is shown."""
    if quantity == _error and value < float(_NEGLIGIBLE):
        return f"below {_NEGLIGIBLE}"
    return significant(value, 2 if quantity == bias(gls) else 3) if value else "0"


def _conditioning(lab: Lab) -> Evidence:
    cases = lab.once(_stability)
    worst = max(cases, key=lambda case: case.values[_cond])
    cond, biases = float(worst.values[_cond]), [case.values[bias(gls)] for case in cases]
    return Evidence(
        f"The largest condition number is {cond:.0f}, at {worst.where}. It can cost about "
        f"{np.log10(cond):.0f} of float64's 16 digits. The simulated bias of the shape with the "
        f"full matrix is {max(biases):.0%} to {min(biases):.0%}."
    )


def _full_and_diagonal(lab: Lab) -> Iterator[Case]:
    for size, family in product(SIZES, FAMILIES):
        values = {
            MSE(each): shape_accuracy(lab, family, size, each.name).mse for each in (wls, gls)
        }
        yield Case(f"n = {size} ({FAMILIES[family]})", values)


def _attenuation(lab: Lab) -> Evidence:
    rows, shortfalls, gaps, gains = [], [], [], []
    for family, size in product(FAMILIES, SIZES):
        diagonal, full, blue = (
            shape_accuracy(lab, family, size, m) for m in ("wls", "gls", "blue")
        )
        signal = 1 / fast.blue(family, size).covariance[1, 1]
        predicted = signal / (signal + size - 2) - 1
        ratios = blue.mse / diagonal.mse, blue.unbiased_mse / diagonal.unbiased_mse
        figures = (str(each) for each in (full.bias, blue.bias, *ratios))
        rows.append((FAMILIES[family], str(size), f"{predicted:.3f}", *figures))
        shortfalls.append(-full.bias.value)
        gaps.append(abs(predicted - full.bias.value))
        gains.append(1 - ratios[1])
    header = "family", "n", "predicted", "bias(gls)", "bias(blue)", "MSE ratio", "unbiased ratio"
    caption = "Bias in units of the shape, and the MSE of blue over that of wls"
    span = f"{min(shortfalls):.0%} to {max(shortfalls):.0%}"
    saved = [gain.value for gain in gains]
    wins = sum(gain.sign > 0 for gain in gains)
    text = (
        f"With the full matrix, the shape falls short by {span}. The paper's regression has the "
        "random log x_(r) as its regressor, and noise in a regressor flattens the slope. With "
        "W the inverse of Sigma, the noise adds about n - 2 to the regressor's weighted sum of "
        "squares S, which predicts the factor S/(S + n - 2) and matches the simulated bias to "
        f"about {max(gaps):.2f}. Lloyd's regression of log x on mu (`blue`) has a fixed regressor "
        "and the same matrix. Once both biases are removed, its MSE is below that of `wls` in "
        f"{wins} of {len(gains)} cases; it saves {min(saved):.0%} to {max(saved):.0%}."
    )
    advice = f"Full matrix: blue. Never gls, whose shape is {span} too low."
    sound = wins == len(gains) and min(shortfalls) > 0
    return Evidence(text, (Table(caption, header, tuple(rows)),), (advice,) if sound else ())


def _ridge_errors(lab: Lab, size: int) -> list[Case]:
    family = "loglogistic"
    samples, moments = lab.ordered_samples(family, 1, 40_000, size), fast.moments(family, size)
    diagonal = Accuracy.of(_shapes(samples, moments.mean, np.diag(moments.weight)) - 1)
    errors, cases = {}, []
    for amount in (0, *_RIDGES):
        matrix = _inverse(fast.asymptotic_covariance(family, size) + amount * np.eye(size))
        errors[amount] = Accuracy.of(_shapes(samples, moments.mean, matrix) - 1).mse
    for amount in _RIDGES:
        values = {MSE(wls): diagonal.mse, MSE(_ridge): errors[amount], MSE(_no_ridge): errors[0]}
        cases.append(Case(f"n = {size}, k = {amount}", values))
    return cases


def _ridge_cases(lab: Lab) -> list[Case]:
    return [case for size in SIZES[:2] for case in lab.once(_ridge_errors, size)]


def _without_a_ridge(lab: Lab) -> Evidence:
    gains = [c.values[MSE(_no_ridge)] - c.values[MSE(_ridge)] for c in _ridge_cases(lab)]
    best = min(lab.once(_ridge_errors, SIZES[0]), key=lambda case: case.values[MSE(_ridge)].value)
    ridge, plain, diagonal = (best.values[MSE(each)].value for each in (_ridge, _no_ridge, wls))
    return Evidence(
        "Against the same matrix without a ridge (`plain`), a ridge lowers the MSE in "
        f"{sum(gain.sign > 0 for gain in gains)} of the {len(gains)} cases. At {best.where}, the "
        f"MSE is {ridge:.3f} with it, {plain:.3f} without it, and {diagonal:.3f} with diagonal "
        "weights."
    )


def _solution() -> dict[Expr, Expr]:
    fitted = derived.least_squares
    return {
        theta: fitted.gls_solution.xreplace({fitted.response: response}),
        beta_hat: stated("least_squares.parameters"),
        alpha_hat: stated("least_squares.parameters", 1),
    }


CLAIMS = (
    Claim(
        "full-rank",
        "1",
        "Both covariance matrices have full rank",
        (_det > 0,),
        Computed(partial(_determinants, FAMILIES, (2, 5, 10, 15, 25, 50)), _PROVED),
        _SIGMA,
    ),
    Claim(
        "small-determinants",
        "1",
        "Both determinants are tiny, even in small samples",
        (sp.Lt(_det, Digits("1e-5")),),
        Computed(partial(_determinants, FAMILIES, (10, 15, 25, 50)), _PROVED),
        f"{_SIGMA} A small sample is taken to start at n = 10, the least that the paper names.",
    ),
    Claim(
        "determinant-instability",
        "1",
        "The tiny determinant is why the full matrix can give unstable estimates, so scaling it "
        "away would change them",
        (sp.Implies(_scaled_det >= 1, sp.Gt(_change, 0, evaluate=False)),),
        Computed(
            lambda lab: lab.once(_stability),
            "If the tiny determinant were the cause, then removing it would change the estimate. "
            "So each case fits one simulated sample twice, by the paper's matrix formula in "
            "float64: with the covariance matrix Sigma, and with Sigma times a constant that "
            "raises its determinant to at least 1. The rounding error of the fitted shape is "
            "relative to `reference.fit`.",
            _without_rounding_noise,
            ("least_squares.rescaling",),
            {_change: "the change in the fitted shape from scaling the covariance matrix Sigma"},
        ),
        f"{_SIGMA} The paper says that its tiny determinant 'can lead to' unstable estimates. Only "
        "this reason is judged, and not the advice to avoid the full matrix.",
        background=_conditioning,
        kind=Kind.ARGUMENT,
        amendment=Amendment(
            (
                sp.Le(_change, 0, evaluate=False),
                _error < Digits("1e-14") * _cond,
                sp.Lt(bias(gls), -Digits("0.25")),
            ),
            "the full matrix fails by bias, not by its determinant",
            "The paper's advice is right: with the full matrix, its regression makes the shape "
            "about a third too low, as our own `gls` does. That is a bias, which "
            "`full-gls-no-gain` explains. The determinant plays no part in any sample, and "
            "rounding error is governed by the condition number, which is modest.",
        ),
    ),
    Claim(
        "asymptotic-determinant",
        "2.1",
        "The large-sample covariance matrix has a determinant near zero",
        (sp.Lt(_large_sample_det, Digits("1e-5")),),
        Computed(_large_sample_determinants, "The determinants are exact fractions."),
        "The matrix of equation 8, with F_r = r/(n + 1). Near zero is taken as section 1's bound.",
    ),
    Claim(
        "ridge-no-gain",
        "2.1",
        "A ridge added to the large-sample matrix does not improve the regression",
        (MSE(_ridge) > MSE(wls),),
        Measured(
            _ridge_cases,
            "The MSE of the log-logistic shape, in units of its square",
        ),
        "The paper says neither which corrections it tried nor what they failed to improve on. "
        f"Here k times the identity is added, for k = {listed(_RIDGES)}, and the MSE of the shape "
        "is set against that of the diagonal weights, which the paper goes on to choose.",
        background=_without_a_ridge,
        kind=Kind.ARGUMENT,
    ),
    Claim(
        "logistic-determinant",
        "2.1",
        "The bound on the log-logistic determinant at n = 25",
        (sp.Lt(_det, Digits("1.0e-29")),),
        Computed(partial(_determinants, ["loglogistic"], [25]), _PROVED),
        _SIGMA,
    ),
    Claim(
        "gls-solution",
        "2.1",
        "The matrix formula minimises the weighted sum of squares, and gives the parameters",
        (
            equation(theta, (design.T * weights * design).inv() * design.T * weights * response),
            equation(beta_hat, theta2),
            equation(alpha_hat, sp.exp(-theta1 / beta_hat)),
        ),
        Identity(
            "least_squares.orthogonal least_squares.step least_squares.parameters",
            _solution,
            values={
                design: [sp.ImmutableMatrix([[1, 0], [1, 1], [1, 3]])],
                weights: [sp.ImmutableMatrix(sp.diag(1, 2, 1))],
                response: [sp.ImmutableMatrix([-1, 0, 1])],
            },
        ),
        "X has the rows (1, log x_(r)), which are not all equal, and y holds the means mu_r. W is "
        "symmetric and positive definite.",
    ),
    Claim(
        "full-gls-no-gain",
        "2.1",
        "The full matrix does not improve the paper's regression",
        (MSE(gls) > MSE(wls),),
        Measured(_full_and_diagonal, "The MSE of the shape, in units of its square"),
        "This is our comparison, and not a claim of the paper. It is judged by the MSE of the "
        "shape. `gls` has the exact matrix, and `wls` its diagonal.",
        background=_attenuation,
        kind=Kind.ARGUMENT,
        is_ours=True,
    ),
    Claim(
        "weibull-determinant",
        "2.2",
        "The bound on the Weibull determinant at n = 10",
        (sp.Lt(_det, Digits("1.0e-9")),),
        Computed(partial(_determinants, ["weibull"], [10]), _PROVED),
        _SIGMA,
    ),
)
