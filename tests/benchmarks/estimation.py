"""Fitting speed against SciPy, the paper's tables, a large file, and the bootstrap's coverage."""

import contextlib
import io
import math
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

from exactwls import DataError, fit, fit_many
from exactwls.cli import main
from exactwls.estimation import rerun_table

from benchmarks.timing import best_time, report_ratio, verdict

TRIALS = 2000
LEVEL = 0.95
WEIBULL = "weibull", stats.weibull_min(2, scale=50), {"shape": 2, "scale": 50}


def fitting_speed():
    data = np.random.default_rng(0).weibull(2, (20_000, 15))

    def each(function, count):
        return lambda: best_time(lambda: [function(x) for x in data[:count]]) / count

    def in_bulk():
        return best_time(lambda: fit_many(data, "weibull", "ml")) / len(data)

    peer = each(lambda x: stats.weibull_min.fit(x, floc=0), 30)
    timings = [
        ("one wls fit", each(lambda x: fit(x, "weibull"), 1000), 50),
        ("one ml fit", each(lambda x: fit(x, "weibull", "ml"), 500), 15),
        ("fit_many with ml", in_bulk, 500),
    ]
    for label, ours, target in timings:
        report_ratio(f"{label}, n = 15", ours, "weibull_min.fit", peer, target)


def tables_speed():
    seconds = best_time(lambda: [rerun_table(table, samples=100_000) for table in (1, 2)], 1)
    print(f"both tables, 100,000 samples: {seconds:.1f} s; target 15: {verdict(seconds <= 15)}")


def file_speed():
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "lives.csv"))
        values = np.random.default_rng(0).weibull(2, 10**6)
        np.savetxt(path, values, "%.9g,1", header="time,event", comments="")
        for method in ("wls", "ml"):
            command = ["fit", path, "--family", "weibull", "--method", method]
            with contextlib.redirect_stdout(io.StringIO()):
                seconds = best_time(lambda command=command: main(command), 1)
            print(f"a file of a million values, {method}: {seconds:.1f} s")


def complete(x, _limits):
    return x, None


def type_i(x, _limits):
    """The Weibull test ends when a tenth of the units are expected to have failed."""
    end = WEIBULL[1].ppf(0.1)
    return np.minimum(x, end), x > end


def random_censoring(x, limits):
    return np.minimum(x, limits), x > limits


def coverage(n, censor, method):
    family, law, parameters = WEIBULL
    truth, covered = parameters | {0.1: law.ppf(0.1)}, []
    for seed, draws in enumerate(law.rvs((TRIALS, 2, n), random_state=1)):
        values, censored = censor(*draws)
        with contextlib.suppress(DataError):
            result = fit(values, family, method, censored=censored)
            found = result.intervals(0.1, level=LEVEL, kind="bootstrap", samples=399, seed=seed)
            covered.append([found[key].low <= x <= found[key].high for key, x in truth.items()])
    rates = zip([*parameters, "B10"], np.mean(covered, axis=0), strict=True)
    print(
        f"  {family}, {method}, n = {n}, {censor.__name__}: "
        + ", ".join(f"{name} {rate:.3f}" for name, rate in rates)
        + f"; {TRIALS - len(covered)} refused",
        flush=True,
    )


def run():
    fitting_speed()
    tables_speed()
    file_speed()
    error = math.sqrt(LEVEL * (1 - LEVEL) / TRIALS)
    print(f"bootstrap coverage at level {LEVEL}, in {TRIALS} trials (standard error {error:.3f}):")
    coverage(15, complete, "wls")
    coverage(50, complete, "wls")
    coverage(100, type_i, "ml")
    coverage(30, random_censoring, "ml")
