"""Requests drawn across all the limits of ``reference`` at once, under caps on time and memory.

A cliff is a request that is accepted and then takes far longer than its estimate said. Those whose
estimate is itself long are counted and not run.
"""

import math
import multiprocessing
import random
import resource
import signal
import time
from collections import Counter
from fractions import Fraction

from exactwls import ExactWLSError, LimitError, reference
from exactwls._balls import first_attempt
from exactwls.reference import _computations

from strategies import DISTINCT_FAMILIES, mgf_ends

DRAWS = 700
LONGEST_RUN = 8
CAP_SECONDS = 40
CAP_BYTES = 4 * 2**30
SECONDS_PER_NUMBER = 1e-4
"""For rounding the result, which the estimate leaves out."""


class Draw(random.Random):
    def size(self, low, high):
        """Log-uniform, with the upper limit favoured."""
        if self.random() < 0.15:
            return high
        return round(math.exp(self.uniform(math.log(low), math.log(high))))

    def rank(self, n):
        near = self.size(1, n)
        return self.choice([1, n, (n + 1) // 2, near, n + 1 - near, self.randint(1, n)])

    def ranks(self, n, most):
        count = min(n, self.size(2, most))
        first = min(self.rank(n), n + 1 - count)
        spread = sorted({1, n, *self.sample(range(1, n + 1), count - 2)}) if count > 1 else [1]
        return self.choice([range(first, first + count), spread])

    def real(self, low, high, largest):
        """Inside (low, high): ordinary, anywhere, whole, or close to an end."""
        low, high = Fraction(max(low, -largest)), Fraction(min(high, largest))
        margin = min(Fraction(1, 10 ** self.choice([0, 1, 3, 12])), (high - low) / 3)
        anywhere = low + (high - low) * Fraction(self.randint(1, 999), 1000)
        ordinary = Fraction(self.randint(-300, 300), 101)
        value = self.choice([ordinary, anywhere, round(anywhere), low, high])
        return min(max(value, low + margin), high - margin)

    def request(self):
        """A function's name, its arguments and its keywords."""
        family, n = self.choice(DISTINCT_FAMILIES), self.size(2, 10**7)
        name = self.choice(["moments", "raw_moment", "mgf", "joint_mgf", "covariance", "blue"])
        options, most = {}, 100_000 if name == "moments" else 400
        if name == "mgf":
            r = self.rank(n)
            return name, (family, n, r, self.real(*mgf_ends(family, n, r), 10**7)), options
        if name == "joint_mgf":
            return name, (family, n, *self.pair(family, n)), options
        if name != "blue" and family != "gumbel_max" and self.random() < 0.3:
            options = {"shape": Fraction(self.size(1, 10**8), 100)}
        if name == "raw_moment":
            return name, (family, n, self.rank(n), self.randint(1, 8)), options
        if not options and self.random() < 0.3:
            n = self.size(3, 20_000 if name == "moments" else 2000)
            removals = [0] * self.size(2, min(n, most) - 1)
            for place in self.choices(self.ranks(len(removals), most), k=n - len(removals)):
                removals[place - 1] += 1
            return name, (family, n, None), {"removals": removals}
        return name, (family, n, self.ranks(n, most)), options

    def pair(self, family, n):
        r = min(self.rank(n), n - 1)
        s, largest = r + self.rank(n - r), 10_000 if family == "loglogistic" else 100
        (low_r, high_r), (low_s, high_s) = mgf_ends(family, n, r), mgf_ends(family, n, s)
        t1 = self.real(max(low_r, low_s - largest), high_r + largest, largest)
        return r, s, t1, self.real(low_s - t1, min(high_s, high_r - t1), largest)


def requests(count, seed=0):
    draw = Draw(seed)
    return [(*draw.request(), draw.size(10, 2000)) for _ in range(count)]


def describe(name, arguments, options, digits):
    def brief(value):
        if isinstance(value, list | range):
            return f"<{len(value)} from {value[0]} to {value[-1]}>"
        return f"{float(value):.15g}" if isinstance(value, Fraction) else str(value)

    words = [*map(brief, arguments), *(f"{key}={brief(x)}" for key, x in options.items())]
    return f"{name}({', '.join(words)}, digits={digits})"


def _attempt(name, arguments, options, digits, sender):
    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    signal.setitimer(signal.ITIMER_PROF, CAP_SECONDS)
    estimate, output, outcome = 0, 0, "run"
    try:
        computation = getattr(_computations, name)(*arguments, **options)
        estimate = computation.seconds(first_attempt(digits))
        output = SECONDS_PER_NUMBER * computation.size
        _computations.check_cost(computation, digits)
        if estimate > LONGEST_RUN:
            outcome = "accepted with a long estimate"
        else:
            getattr(reference, name)(*arguments, **options, digits=digits)
    except LimitError:
        outcome = "refused for its cost" if estimate else "past a limit"
    except (ExactWLSError, MemoryError) as error:
        outcome = type(error).__name__
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    sender.send((outcome, estimate + output, time.process_time(), megabytes))


def attempt(request):
    """What became of it, the estimate, the processor's seconds and the peak memory."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=_attempt, args=(*request, sender))
    child.start()
    child.join()
    return receiver.recv() if receiver.poll() else ("stopped", 0, CAP_SECONDS, 0)


def run(count=DRAWS, seed=0):
    outcomes, overruns, memory, slowest_refusal = Counter(), [], 0, 0
    for request in requests(count, seed):
        outcome, estimate, seconds, megabytes = attempt(request)
        outcomes[outcome] += 1
        memory = max(memory, megabytes)
        if outcome == "run":
            overruns.append(seconds / (estimate + 1))
        elif outcome == "refused for its cost":
            slowest_refusal = max(slowest_refusal, seconds)
        slow = seconds > 1 + 3 * estimate * (outcome == "run") or megabytes > 500
        if slow or outcome in ("PrecisionError", "MemoryError"):
            print(
                f"{describe(*request)}: {outcome}, {seconds:.1f} s, {megabytes:.0f} MB; "
                f"the estimate was {estimate:.2g} s",
                flush=True,
            )
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()))
    print(
        f"the worst time over (estimate + 1 s): {max(overruns):.1f}; the most memory: "
        f"{memory:.0f} MB; the slowest refusal: {slowest_refusal:.2g} s"
    )
