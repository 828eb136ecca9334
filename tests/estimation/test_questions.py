"""What users ask of a fit: its likelihood, F and survival, and quantiles by name."""

import json

import numpy as np
import pytest

from exactwls import ArgumentError, fit

from strategies import FAMILY_NAMES

X = np.array([12, 19, 27, 33, 41, 58, 64, 90.0])
CENSORED = np.array([0, 1, 0, 0, 1, 0, 0, 1], bool)
EACH_FAMILY = pytest.mark.parametrize("family", FAMILY_NAMES)


@EACH_FAMILY
@pytest.mark.parametrize("method", ["wls", "ml"])
def test_the_log_likelihood_is_that_of_x(family, method):
    result = fit(X, family, method, censored=CENSORED)
    law = result.distribution()
    expected = law.logpdf(X[~CENSORED]).sum() + law.logsf(X[CENSORED]).sum()
    assert result.log_likelihood == pytest.approx(expected, rel=1e-13)
    assert result.log_likelihood <= fit(X, family, "ml", censored=CENSORED).log_likelihood


@EACH_FAMILY
def test_both_tails_keep_their_digits(family):
    result = fit(X, family)
    law, x = result.distribution(), np.array([[-30, 0, 0.01], [50, 130, 190]])
    assert result.cdf(x) == pytest.approx(law.cdf(x), rel=1e-11, abs=0)
    assert result.survival(x) == pytest.approx(law.sf(x), rel=1e-11, abs=0)
    assert isinstance(result.cdf(50), float)
    with pytest.raises(ArgumentError, match="finite"):
        result.cdf([1, np.nan])


def test_the_intervals_of_f_and_of_the_quantiles_are_one_band():
    result = fit(X, "weibull", censored=CENSORED)
    low = result.intervals(0.1, samples=999)[0.1].low
    found = result.intervals(at=low, samples=999)
    assert found["cdf", low].high == pytest.approx(0.1)
    assert found["survival", low].low == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("family", "name", "p", "caption"),
    [
        ("loglogistic", "HC5", 0.05, "HC5 is in the lower tail"),
        ("gumbel_max", "T100", 0.99, "T100 is in the upper tail"),
        ("weibull", "t2.5", 0.6, "T2.5 is in the upper tail"),
        ("gumbel_min", "T100", 0.01, "T100 is in the lower tail"),
        ("weibull", "b0.1", 0.001, "  B0.1 "),
    ],
)
def test_quantiles_by_name(family, name, p, caption):
    result = fit(X, family)
    assert result.quantile(name) == pytest.approx(result.distribution().ppf(p), rel=1e-12)
    assert caption in result.summary(name, result.intervals(name, samples=199))


@pytest.mark.parametrize("name", ["T1", "T0.5", "HC100", "B0", "Q5"])
def test_a_name_that_is_no_quantile_is_refused(name):
    with pytest.raises(ArgumentError, match=name):
        fit(X, "weibull").quantile(name)


def test_a_tail_beyond_float64_is_not_printed_as_zero():
    assert "S(1000000)  below 1e-307" in fit(X, "weibull").summary(at=1e6)


def test_the_command_gives_the_same(run_cli, tmp_path):
    np.savetxt(path := tmp_path / "x.txt", X)
    options = "--family", "gumbel_max", "--at", "-5,60", "--quantiles", "T50", "--intervals"
    record = json.loads(run_cli("fit", path, *options, "--format", "json").out)
    law = fit(X, "gumbel_max").distribution()
    assert record["log_likelihood"] == pytest.approx(law.logpdf(X).sum())
    assert record["at"]["-5.0"] == pytest.approx({"cdf": law.cdf(-5), "survival": law.sf(-5)})
    assert record["quantiles"][record["quantile_names"]["T50"]] == pytest.approx(law.isf(1 / 50))
    interval = record["intervals"]["survival(60.0)"]
    assert interval["low"] < law.sf(60) < interval["high"]
    assert f"S(60) {law.sf(60):.6f} 0." in " ".join(run_cli("fit", path, *options).out.split())
