"""Each layer beside its peers."""

import statistics
from functools import partial

import exactwls
from exactwls import fast, reference

from benchmarks import peers
from benchmarks.cold import cold_cost
from benchmarks.timing import best_time, report_ratio, verdict
from strategies import drawn, joint_mgf_cases

FLINT_COVARIANCES = {
    "weibull": peers.flint_gumbel_covariance,
    "loglogistic": peers.flint_logistic_covariance,
}


def timer(function, *arguments, **options):
    return lambda: cold_cost(function, *arguments, **options).seconds


def moments():
    ours, label = timer(reference.moments, "weibull", 1000), "reference.moments, n = 1000"
    report_ratio(label, ours, "flint", timer(peers.flint_gumbel_moments, 1000, 50), 6)
    report_ratio(label, ours, "mpmath", timer(peers.mpmath_gumbel_moments, 1000, 50))


def covariances(family):
    ours = timer(reference.covariance, family, 100, digits=30)
    peer = timer(FLINT_COVARIANCES[family], 100, 30)
    report_ratio(f"reference.covariance, {family}, n = 100", ours, "flint", peer, 10)
    ours = timer(fast.covariance, family, 1000)
    peer = timer(peers.simulated_covariance, family, 1000)
    report_ratio(f"fast.covariance, {family}, n = 1000", ours, "simulation", peer, 2)


def growth(family):
    pairs = [[cold_cost(fast.moments, family, n) for n in (10**5, 10**6)] for _ in range(9)]
    ratio, large = statistics.median_high((b.seconds / a.seconds, b) for a, b in pairs)
    print(
        f"fast.moments, {family}, n = 10^6: {large.seconds:.3g} s, {ratio:.1f} times n = 10^5, "
        f"target 12: {verdict(ratio <= 12)}; "
        f"{large.megabytes:.0f} MB, target 300: {verdict(large.megabytes < 300)}"
    )
    cost = cold_cost(fast.covariance, family, 5000)
    share = cost.megabytes / (8 * 5000**2 / 1e6)
    print(
        f"fast.covariance, {family}, n = 5000: {cost.seconds:.3g} s, {cost.megabytes:.0f} MB, "
        f"{share:.1f} times the matrix, target 5: {verdict(share <= 5)}"
    )


def joint_mgf(families, largest):
    cases = drawn(joint_mgf_cases(200, largest, ["1/100", "1e-12", "1/2"]), 600)
    times = [
        (best_time(partial(reference.joint_mgf, *case), 1), case)
        for case in cases
        if case[0] in families
    ]
    slowest, case = max(times)
    print(
        f"reference.joint_mgf, {families[0]}, n <= 200, |t| <= {largest}: slowest of {len(times)} "
        f"{slowest:.2g} s at {case[1:4]}, target 0.5: {verdict(slowest < 0.5)}"
    )


def whole_audit():
    exactwls.audit.run().render("html")


def run():
    moments()
    for family in FLINT_COVARIANCES:
        covariances(family)
        growth(family)
    for largest in (1000, 10_000):
        joint_mgf(("loglogistic", "logistic"), largest)
    for largest in (10, 100):
        joint_mgf(("weibull", "gumbel_min", "gumbel_max"), largest)
    cost = cold_cost(whole_audit)
    print(f"the audit: {cost.seconds:.0f} s, target 45: {verdict(cost.seconds < 45)}")
