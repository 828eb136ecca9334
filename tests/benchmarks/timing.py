"""Timing and reporting for the benchmarks."""

import statistics
import time


def best_time(function, repeats=3):
    """The shortest of a few runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def verdict(met):
    return "met" if met else "MISSED"


def report_ratio(label, ours, peer_name, peer, target=None, rounds=9):
    """Each of the two returns its time. They take turns, since a machine's speed can drift."""
    times = [(ours(), peer()) for _ in range(rounds)]
    mine, theirs = map(statistics.median, zip(*times, strict=True))
    ratios = [b / a for a, b in times]
    ratio = statistics.median(ratios)
    print(
        f"{label}: {mine:.3g} s; {peer_name}: {theirs:.3g} s; "
        f"ratio {ratio:.1f} ({min(ratios):.1f} to {max(ratios):.1f})"
        + (f", target {target}: {verdict(ratio >= target)}" if target else ""),
        flush=True,
    )
