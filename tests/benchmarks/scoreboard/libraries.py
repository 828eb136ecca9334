"""The Python libraries, each by its documented call with default options.

``python libraries.py FOLDER LIBRARY`` fits the suite that was exported to FOLDER, writes
LIBRARY.csv there, and prints the version. Only that library need be installed.
"""

import contextlib
import io
import re
import runpy
import sys
import time
import warnings
from importlib.metadata import version
from pathlib import Path

import numpy as np

POSITIVE = ("weibull", "loglogistic")


def named(family, parameters, errors=()):
    names = ("shape" if family in POSITIVE else "location", "scale")
    return dict(zip(names, parameters, strict=True)) | {
        f"{name}_se": error for name, error in zip(names, errors, strict=False)
    }


def kinds(family, lower, upper):
    """Which rows are exact, left-censored and right-censored."""
    return lower == upper, lower == (0 if family in POSITIVE else -np.inf), upper == np.inf


def exactwls(family, lower, upper, counts):
    import exactwls

    result = exactwls.fit(lower, family, "ml", upper=upper, counts=counts)
    return named(family, result.parameters.values(), result.standard_errors.values())


def scipy(family, lower, upper, counts):
    from scipy import stats

    lower, upper = np.repeat(lower, counts), np.repeat(upper, counts)
    exact, left, _ = kinds(family, lower, upper)
    censored = stats.CensoredData.interval_censored(np.where(left, -np.inf, lower), upper)
    data = lower if exact.all() else censored
    if family in POSITIVE:
        shape, _, scale = (stats.weibull_min if family == "weibull" else stats.fisk).fit(
            data, floc=0
        )
        return named(family, (shape, scale))
    laws = {"logistic": stats.logistic, "gumbel_min": stats.gumbel_l, "gumbel_max": stats.gumbel_r}
    return named(family, laws[family].fit(data))


def lifelines(family, lower, upper, counts):
    from lifelines import LogLogisticFitter, WeibullFitter

    if family not in POSITIVE:
        return None
    model = WeibullFitter() if family == "weibull" else LogLogisticFitter()
    exact, left, right = kinds(family, lower, upper)
    if (exact | right).all():
        model.fit(lower, exact, weights=counts)
    elif (exact | left).all():
        model.fit_left_censoring(upper, exact, weights=counts)
    else:
        model.fit_interval_censoring(lower, upper, weights=counts)
    rows = model.summary.loc[["rho_", "lambda_"] if family == "weibull" else ["beta_", "alpha_"]]
    return named(family, rows["coef"], rows["se(coef)"])


def reliability(family, lower, upper, counts):
    from reliability import Fitters

    exact, _, right = kinds(family, lower, upper)
    names = {"weibull": "Weibull", "loglogistic": "Loglogistic", "gumbel_min": "Gumbel"}
    if family not in names or not (exact | right).all():
        return None
    quiet = {"show_probability_plot": False, "print_results": False}
    failures, running = (np.repeat(lower[rows], counts[rows]) for rows in (exact, right))
    fitter = getattr(Fitters, f"Fit_{names[family]}_2P")
    # It prints its warnings, and does not raise them.
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        model = fitter(failures, running if right.any() else None, **quiet)
    if text := re.sub(r"\x1b\[[\d;]*m", "", printed.getvalue()).strip():
        warnings.warn(text, stacklevel=1)
    if family == "gumbel_min":
        return named(family, (model.mu, model.sigma), (model.mu_SE, model.sigma_SE))
    return named(family, (model.beta, model.alpha), (model.beta_SE, model.alpha_SE))


def surpyval(family, lower, upper, counts):
    import surpyval

    names = {"weibull": "Weibull", "loglogistic": "LogLogistic", "logistic": "Logistic"}
    law = getattr(surpyval, (names | {"gumbel_min": "Gumbel", "gumbel_max": "GumbelLEV"})[family])
    exact, left, right = kinds(family, lower, upper)
    flags = np.select([exact, left, right], [0, -1, 1], 2)
    values = np.where(left, upper, lower).tolist()
    x = [[a, b] if flag == 2 else a for a, b, flag in zip(values, upper, flags, strict=True)]
    model = law.fit(x=x, c=flags, n=counts)
    order, errors = slice(None, None, -1 if family in POSITIVE else 1), ()
    with contextlib.suppress(ValueError):  # it says so where it has no covariance
        errors = np.sqrt(np.diag(model.covariance()))[order]
    return named(family, model.params[order], errors)


def main(folder, library):
    driver, function = runpy.run_path(str(folder / "driver.py")), globals()[library]
    seconds = []

    def fitter(family, *columns):
        start = time.process_time()
        try:
            return function(family, *map(np.array, columns))
        finally:
            seconds.append(time.process_time() - start)

    cases = driver["read"]("cases.csv")
    driver["run"](cases[0], fitter)  # so that no time is that of an import
    results = [driver["run"](case, fitter) | {"seconds": seconds[-1]} for case in cases]
    driver["write"](results, folder / f"{library}.csv")
    print(version(library))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
