"""Timing and reporting for the benchmarks."""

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


def report_ratio(label, ours, peer_name, peer, target):
    print(
        f"{label}: {ours:.3g} s; {peer_name}: {peer:.3g} s; "
        f"ratio {peer / ours:.1f}, target {target}: {verdict(peer / ours >= target)}",
        flush=True,
    )
