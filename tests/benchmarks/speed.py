"""Each layer beside its peers."""

from exactwls import fast, reference

from benchmarks import peers
from benchmarks.cold import cold_cost
from benchmarks.timing import report_ratio, verdict

FLINT_COVARIANCES = {
    "weibull": peers.flint_gumbel_covariance,
    "loglogistic": peers.flint_logistic_covariance,
}


def seconds(function, *arguments, **options):
    return cold_cost(function, *arguments, **options).seconds


def moments():
    ours, label = seconds(reference.moments, "weibull", 1000), "reference.moments, n = 1000"
    report_ratio(label, ours, "flint", seconds(peers.flint_gumbel_moments, 1000, 50), 6)
    peer = seconds(peers.mpmath_gumbel_moments, 1000, 50)
    print(f"{label}: plain mpmath: {peer:.3g} s; ratio {peer / ours:.1f}")
    ours, peer = seconds(fast.moments, "weibull", 1000), seconds(peers.scipy_gumbel_moments, 1000)
    report_ratio("fast.moments, n = 1000", ours, "order_statistic", peer, 100)


def covariances(family):
    ours = seconds(reference.covariance, family, 100, digits=30)
    peer = seconds(FLINT_COVARIANCES[family], 100, 30)
    report_ratio(f"reference.covariance, {family}, n = 100", ours, "flint", peer, 10)
    ours = seconds(fast.covariance, family, 1000)
    peer = seconds(peers.simulated_covariance, family, 1000)
    report_ratio(f"fast.covariance, {family}, n = 1000", ours, "simulation", peer, 2)


def growth(family):
    small, large = (cold_cost(fast.moments, family, n) for n in (10**5, 10**6))
    ratio = large.seconds / small.seconds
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


def run():
    moments()
    for family in FLINT_COVARIANCES:
        covariances(family)
        growth(family)
