"""The requests that are hardest for their size, in processor time and with cold caches."""

import statistics

from exactwls import fast, reference

from benchmarks import peers
from benchmarks.cold import cold_cost
from benchmarks.timing import verdict

N = 10**7
PAIRS = [(1, 2), (1, N), (30, 60), (N // 2, N // 2 + 1), (N // 2, N), (7 * N // 8, N), (N - 1, N)]


def call(function, *arguments, **options):
    return lambda: cold_cost(function, *arguments, **options)


def ratio(label, above, below, target, *, at_least=False, rounds=7):
    """The two take turns, since a machine's speed can drift."""
    times = [(above().processor_seconds, below().processor_seconds) for _ in range(rounds)]
    ratios = sorted(a / b for a, b in times)
    middle, (a, b) = statistics.median(ratios), map(statistics.median, zip(*times, strict=True))
    print(
        f"{label}: {a:.3g} s against {b:.3g} s, ratio {middle:.1f} ({ratios[0]:.1f} to "
        f"{ratios[-1]:.1f}), target {target}: {verdict((middle >= target) == at_least)}",
        flush=True,
    )


def slowest(label, function, cases, seconds=1, megabytes=200, **options):
    costs = {case: cold_cost(function, *case, **options) for case in cases}
    case = max(costs, key=lambda each: costs[each].processor_seconds)
    time, memory = costs[case].processor_seconds, max(cost.megabytes for cost in costs.values())
    print(
        f"{label}: {time:.2g} s at {case}, {memory:.0f} MB, target {seconds} s and {megabytes} MB: "
        f"{verdict(time < seconds and memory < megabytes)}",
        flush=True,
    )


def costly_requests():
    """The kinds that cost far more than the size of their result suggests."""
    scattered = range(2500, 10**5 + 1, 2500)
    for label, measure in {
        "40 scattered ranks of n = 10^5, 30 digits": call(
            reference.covariance, "weibull", 10**5, scattered, digits=30
        ),
        "the moments of rank n = 10^7, 2000 digits": call(
            reference.moments, "weibull", N, [N], digits=2000
        ),
    }.items():
        print(f"Gumbel, {label}: {measure().processor_seconds:.0f} s", flush=True)


def run():
    large, small = (call(reference.moments, "weibull", n) for n in (5000, 500))
    ratio("reference.moments, Gumbel, n = 5000 against 500", large, small, 20)
    slowest("the same at n = 100,000", reference.moments, [("weibull", 10**5)], 30, 400)
    for family in ("weibull", "loglogistic"):
        pairs = [(family, N, pair) for pair in PAIRS]
        slowest("one covariance, 30 digits", reference.covariance, pairs, digits=30)
        pairs = [
            (family, N, *pair, *t) for pair in PAIRS for t in (("0.7", "-0.4"), ("-0.9", "0.5"))
        ]
        slowest("one joint MGF, 30 digits", reference.joint_mgf, pairs, digits=30)
    for case in (("weibull", 200, 199, 200, 50, 50), ("loglogistic", 200, 1, 2, 9000, -9001)):
        slowest("a joint MGF at a large t", reference.joint_mgf, [case])
    costly_requests()
    edge, usual = (
        call(reference.mgf, "weibull", 1000, 1000, t, digits=400) for t in ("-999.5", 0.5)
    )
    ratio("reference.mgf, n = r = 1000, 400 digits, t = -999.5 against 0.5", edge, usual, 10)
    peer, ours = call(peers.scipy_gumbel_moments, 1000), call(fast.moments, "weibull", 1000)
    ratio("SciPy against fast.moments, Gumbel, n = 1000", peer, ours, 150, at_least=True)
    gumbel, logistic = (call(fast.moments, family, 10**6) for family in ("weibull", "logistic"))
    ratio("fast.moments, n = 10^6, Gumbel against logistic", gumbel, logistic, 5)
