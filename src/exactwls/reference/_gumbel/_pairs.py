"""A pair of Gumbel order statistics at any n, by the trapezoid rule in two variables.

exp(Z_s) = X + Y, where X = exp(Z_r) and the wait Y is independent of it: log Y is rank s - r of
n - r. Call the one that reaches further to the left small, and the other large. Each quantity is
then the mean of two weights and of a kernel in w = small/large, such as (1 + w)**t.

One grid's step is a multiple of the other's, so the kernel depends on a difference of indices.
Where w is small its power series splits the double sum, and takes in the small one's long tail.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from operator import mul

from exactwls._balls import Ball, Functions
from exactwls._io import track
from exactwls.reference import _costs
from exactwls.reference._costs import Route
from exactwls.reference._gumbel import _nodes, _quadrature
from exactwls.reference._gumbel._nodes import SERIES_BITS, Fixed, LeftTail
from exactwls.reference._gumbel._window import Tilted, Window, plan

_HALF, _ZERO = Fraction(1, 2), Fraction(0)
_ENVELOPE_BITS = 12
_MOST_NODES = 10**6


@dataclass(frozen=True)
class _Variable:
    """Rank r of n on its grid, with the weight exp(tilt z), times z - origin if that is given."""

    n: int
    r: int
    window: Window
    tilt: Fraction = _ZERO
    origin: Callable[[], Ball] | None = None


@dataclass(frozen=True)
class _Kernel:
    """(1 + w)**t, or log(1 + w) if t is None."""

    t: Fraction | None

    def at(self, w: Ball, lib: Functions) -> Ball:
        return lib.log(1 + w) if self.t is None else lib.power(1 + w, self.t)

    def terms(self, w: Ball, bits: int) -> list[Ball]:
        """Taylor's terms at w > 0. The last is below 2**-bits, and bounds the remainder.

        That is Lagrange's form, since from there on the derivatives shrink as w grows.
        """
        terms, t = [Ball.of(int(self.t is not None), w.prec)], self.t or 0
        term = Ball.of(1, w.prec)
        for k in count(1):
            term *= w * (1 if self.t is None and k == 1 else (t + 1 - k) / Fraction(k))
            terms.append(term)
            if k >= t and (term.magnitude < -bits or not (term.mid or term.rad)):
                break
        return terms


# Each bound on the rule's error below is four times what a window promises in one variable, for an
# envelope whose terms are products: with I the integral and Q the rule,
# I I - Q Q = (I - Q) I + Q (I - Q), and Q of the envelope is at most twice its integral. The bits
# added for an envelope are for its worst case: in practice the window's own slack covers them.


def covariance(
    n: int, r: int, s: int, moments: Callable[[], tuple[Ball, Ball]], bits: int
) -> Route[Ball]:
    """Cov(Z_r, Z_s) for r < s, to about 2**-bits absolute. ``moments`` gives those of Z_r."""
    # With A = log X and B = log Y in their strips, |A - mean| |log(1 + w)| is at most
    # (|Re A| + 19) (|Re A| + |Re B| + 3) <= 57 exp(|Re A|/2 + |Re B|/2), whose mean is below 513 n.
    aim = bits + (4 * 513 * n).bit_length()
    first, wait = (
        _Variable(size, rank, plan(size, (rank, rank), (-_HALF, _HALF), aim))
        for size, rank in ((n, r), (n - r, s - r))
    )
    first, error = replace(first, origin=lambda: moments()[0]), Ball(1, 0, -bits, bits)
    # Z_s = log(large) + log(1 + w), and Z_r is independent of the wait.
    if first.window.low < wait.window.low:
        return _double_sum(first, wait, _Kernel(None), bits).then(lambda x: x.widened(error))
    route = _double_sum(wait, first, _Kernel(None), bits)
    return route.then(lambda x: (moments()[1] + x).widened(error))


def joint_mgf(n: int, r: int, s: int, t1: Fraction, t2: Fraction, bits: int) -> Route[Ball]:
    """E[X**t1 (X + Y)**t2], to about 2**-bits relative."""
    if t2 > 0:
        # (X + Y)**t2 <= 2**t2 (X**t2 + Y**t2) <= 2**(t2+1) (X + Y)**t2, and the sum is at least
        # half of the integral.
        tilts, aim = ((t1, t1 + t2), (_ZERO, t2)), bits + math.ceil(t2) + 4

        def error(total: Ball) -> Ball:
            return total * Ball(1, 0, -bits, bits)
    else:
        # X + Y >= (X/(1 - share))**(1 - share) (Y/share)**share. Moving one logarithm by ib
        # lowers |X + Y| by the factor cos(b/2) at most.
        share = _share(n, r, s, t1, t2)
        p, q, aim = t1 + (1 - share) * t2, share * t2, bits + 2
        tilts = (p, p), (q, q)

        def error(total: Ball) -> Ball:
            lib = Functions(64)
            factor = lib.power(1 - share, (share - 1) * t2) * lib.power(share, -q)
            means = (
                _quadrature.mgf(*each, _ENVELOPE_BITS) for each in ((n, r, p), (n - r, s - r, q))
            )
            return math.prod((mean.run() for mean in means), start=factor * Ball(1, 0, -bits, 64))

    slack = max(-float(t2), 0)
    first = _Variable(n, r, plan(n, (r, r), tilts[0], aim, slack), t1)
    wait = _Variable(n - r, s - r, plan(n - r, (s - r, s - r), tilts[1], aim, slack))
    small, large = sorted((first, wait), key=lambda variable: variable.window.low)
    route = _double_sum(small, replace(large, tilt=large.tilt + t2), _Kernel(t2), bits)
    return route.then(lambda total: total.widened(error(total)))


def _share(n: int, r: int, s: int, t1: Fraction, t2: Fraction) -> Fraction:
    """Y/(X + Y) near the integrand's peak, for t2 < 0. Both tilted powers stay positive."""
    low, high = max(1 + (r + t1) / t2, _ZERO), min((r - s) / t2, Fraction(1))
    for _ in range(10):
        share = (low + high) / 2
        x = Tilted(n, r, float(r + t1 + (1 - share) * t2)).mode()
        y = Tilted(n - r, s - r, float(s - r + share * t2)).mode()
        low, high = (share, high) if share * (1 + math.exp(x - y)) < 1 else (low, share)
    return (low + high) / 2


def _double_sum(small: _Variable, large: _Variable, kernel: _Kernel, bits: int) -> Route[Ball]:
    """The rule's sum, with its rounding and the remainders of its series."""
    if large.window.size > _MOST_NODES:
        return Route(math.inf, _never)
    fine = min(small.window.step, large.window.step)
    strides = [math.floor(each.window.step / fine) for each in (small, large)]
    small_step, large_step = (stride * fine for stride in strides)
    columns = range(
        math.floor(large.window.low / large_step), math.ceil(large.window.high / large_step) + 1
    )
    far_edge = float(columns.start * large_step) - SERIES_BITS * math.log(2)
    low = max(small.window.low, min(far_edge, _nodes.series_edge(small.n)))
    rows = range(math.floor(low / small_step), math.ceil(small.window.high / small_step) + 1)
    split = min(max(math.floor(far_edge / small_step) + 1 - rows.start, 0), len(rows))
    # The kernel's values span this many bits more, and all are held in one unit.
    widest = max(small.window.high - large.window.low, 0) / math.log(2) + 1
    bits += math.ceil(abs(float(kernel.t or 0)) * widest)
    lib = Functions(_nodes.precision(bits, min(low, large.window.low)))
    length = _nodes.series_length(bits) if small.window.low < low else 0

    def run() -> Ball:
        x, u = _weights(small, small_step, rows, lib)
        y, v = _weights(large, large_step, columns, lib)
        inverses = [1 / value for value in y]
        total = _near(x[split:], u[split:], inverses, v, strides, kernel, lib)
        if split:
            top = x[split - 1]
            terms = kernel.terms(top * inverses[0], bits)
            ours, our_size = _power_sums(
                u[:split], [value / top for value in x[:split]], len(terms)
            )
            theirs, their_size = _power_sums(v, [value * y[0] for value in inverses], len(terms))
            if length:
                tail = LeftTail(small.n, small.r, small.tilt, small_step, rows[0] - 1, length, lib)
                sums = tail.sums(len(terms), small.origin() if small.origin else None)
                ratio = tail.x / top
                ours = [a + b * ratio**k for k, (a, b) in enumerate(zip(ours, sums, strict=True))]
                # The tail's ratios are all below the top one, which is slack enough in practice.
                our_size = our_size.widened(sums[0])
            total += sum(a * b * c for a, b, c in zip(terms[:-1], ours, theirs, strict=False))
            total = total.widened(terms[-1] * our_size * their_size)
        constants = _nodes.constant(small.n, small.r, lib) * _nodes.constant(large.n, large.r, lib)
        return total * constants * (small_step * large_step)

    near, prec = (len(rows) - split) * len(columns), lib.prec
    kernels = min(near, (len(rows) - split) * strides[0] + len(columns) * strides[1])
    terms = bits / SERIES_BITS if split else 0
    seconds = (
        (len(rows) + len(columns)) * _nodes.node_seconds(prec)
        + kernels * 2 * _costs.elementary(prec)
        + (near + terms * (split + len(columns))) * _costs.product(prec)
        + length * (length + terms) * _costs.ball_product(prec)
    )
    return Route(seconds, run)


def _never() -> Ball:
    raise AssertionError("a route of infinite cost was taken")


def _weights(
    variable: _Variable, step: Fraction, indices: range, lib: Functions
) -> tuple[list[Ball], list[Ball]]:
    """exp(z) at each node, and the weight times the density without its constant."""
    nodes = list(_nodes.nodes(variable.n, variable.r, variable.tilt, step, indices, lib))
    weights = [lib.exp(node.log) for node in nodes]
    if variable.origin is not None:
        h, origin = lib.ball(step), variable.origin()
        weights = [w * (h * index - origin) for w, index in zip(weights, indices, strict=True)]
    return [node.x for node in nodes], weights


def _power_sums(
    weights: Sequence[Ball], ratios: Sequence[Ball], length: int
) -> tuple[list[Ball], Ball]:
    """The sums of weight * ratio**k for k < length, and a bound on the sum of |weight|.

    No ratio exceeds 1, so each power adds the ratio's own error and one floor.
    """
    prec = weights[0].prec
    values, error, bits = Fixed.scaled(weights, prec)
    fixed = Fixed.of(ratios, prec)
    factors = fixed.at_most_one()
    size = Ball(0, int(sum(map(abs, values))) + error * len(values), -bits, prec)
    sums = []
    for _ in range(length):
        sums.append(Ball(int(sum(values)), error * len(values), -bits, prec))
        values = [a * b >> prec for a, b in zip(values, factors, strict=True)]
        error += fixed.error + 1
    return sums, size


def _near(
    x: Sequence[Ball],
    u: Sequence[Ball],
    inverses: Sequence[Ball],
    v: Sequence[Ball],
    strides: Sequence[int],
    kernel: _Kernel,
    lib: Functions,
) -> Ball:
    """The sum of u_i v_j kernel(x_i inverses_j), each distinct kernel being evaluated once."""
    if not x:
        return lib.ball(0)
    # With the columns reversed, w rises along both grids.
    sides = [(x, u), (inverses[::-1], v[::-1])]
    (outer, coarse), (inner, fine) = sides if strides[0] >= strides[1] else sides[::-1]
    stride = min(max(strides), len(inner))

    def ratios() -> Iterator[Ball]:
        for index, value in enumerate(track(outer, "kernel"), 1):
            yield from (value * w for w in (inner[:stride] if index < len(outer) else inner))

    a, b = Fixed.scaled(coarse, lib.prec), Fixed.scaled(fine, lib.prec)
    k = Fixed.scaled([kernel.at(w, lib) for w in ratios()], lib.prec)
    total = sum(
        weight * sum(map(mul, b.values, k.values[row * stride : row * stride + len(inner)]))
        for row, weight in enumerate(track(a.values, "double sum"))
    )
    # The three factors are below 2**prec, as true values and within their errors.
    errors = (a.error + b.error + k.error) * len(outer) * len(inner) * 4
    return Ball(int(total), errors << 2 * lib.prec, -(a.bits + b.bits + k.bits), lib.prec)
