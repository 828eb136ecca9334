"""Gumbel order statistics one at a time, by the trapezoid rule, at a cost that n does not raise.

The density of rank r + 1 is that of rank r times a constant and the odds exp(x) - 1. So a block of
neighbouring ranks shares one grid, and each further rank costs one product a node.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from operator import mul

from mpmath.libmp import MPZ

from exactwls._balls import Ball, Functions
from exactwls._io import track
from exactwls.reference import _costs
from exactwls.reference._costs import Route
from exactwls.reference._gumbel import _nodes
from exactwls.reference._gumbel._nodes import Fixed, LeftTail
from exactwls.reference._gumbel._window import Tilted, Window, plan

_HALF = Fraction(1, 2)
_RUN = 16  # So many ranks share one set of weights.
_WIDEST_GAP = 2000  # Past this, a new grid is cheaper than the constant's ratio.


def raw_moments(
    n: int, ranks: Sequence[int], orders: Sequence[int], bits: int
) -> Route[list[list[Ball]]]:
    """E[Z_r**k] for ascending ranks and each order k >= 1, to about 2**-bits absolute."""
    # In the strip |z|**k <= 2**k k! exp(1 + |Re z|/2). With X = exp(Z_r), the mean of
    # X**(1/2) + X**(-1/2) is at most sqrt(1 + log n) + sqrt(pi n) < 3 sqrt(n).
    # Dividing by the rule's own mass spares the density's constant, and at most triples the error.
    top = max(orders)
    aim = bits + (27 * 2**top * math.factorial(top) * (math.isqrt(n) + 1)).bit_length()
    error = Ball(1, 0, -bits, bits)

    def window(block: Sequence[int]) -> Window:
        return plan(n, (block[0], block[-1]), (-_HALF, _HALF), aim)

    def of_block(block: Sequence[int]) -> Iterator[list[Ball]]:
        grid = _Block(n, block, Fraction(0), window(block), bits + 5 * top)
        for mass, *sums in grid.sums([0, *orders]):
            yield [(total / mass).widened(error) for total in sums]

    blocks = _blocks(n, ranks, bits)
    return Route(
        _costs.total(lambda block: _seconds(block, window(block), bits), blocks),
        lambda: [row for block in track(blocks, "moments") for row in of_block(block)],
    )


def mgfs(n: int, ranks: Sequence[int], t: Fraction, bits: int) -> Route[list[Ball]]:
    """E[exp(t Z_r)] for ascending ranks and t > 0, to about 2**-bits relative."""

    def window(block: Sequence[int]) -> Window:
        return plan(n, (block[0], block[-1]), (t, t), bits + 1)

    def of_block(block: Sequence[int]) -> Iterator[Ball]:
        grid = _Block(n, block, t, window(block), bits)
        for (mass,), height in zip(grid.sums([0]), grid.heights(), strict=True):
            yield _with_rule_error(mass * height, bits)

    blocks = _blocks(n, ranks, bits)
    return Route(
        _costs.total(lambda block: _seconds(block, window(block), bits), blocks),
        lambda: [value for block in track(blocks, "moments") for value in of_block(block)],
    )


def mgf(n: int, r: int, t: Fraction, bits: int) -> Route[Ball]:
    """E[exp(t Z_r)] for any t > -r, to about 2**-bits relative."""
    window = plan(n, (r, r), (t, t), bits + 1)
    step, low = window.step, max(window.low, _nodes.series_edge(n))
    indices = range(math.floor(low / step), math.ceil(window.high / step) + 1)
    lib = Functions(_nodes.precision(bits, low))
    length = _nodes.series_length(bits) if window.low < low else 0

    def run() -> Ball:
        total = lib.ball(
            sum(lib.exp(node.log) for node in _nodes.nodes(n, r, t, step, indices, lib))
        )
        if length:
            total += LeftTail(n, r, t, step, indices.start - 1, length, lib).sums(1)[0]
        return _with_rule_error(total * step * _nodes.constant(n, r, lib), bits)

    seconds = len(indices) * _nodes.node_seconds(lib.prec)
    return Route(seconds + length**2 * _costs.ball_product(lib.prec), run)


def _with_rule_error(total: Ball, bits: int) -> Ball:
    """An error below 2**-(bits+1) of the integral is below 2**-bits of the sum."""
    return total.widened(total * Ball(1, 0, -bits, total.prec))


def _blocks(n: int, ranks: Sequence[int], bits: int) -> list[Sequence[int]]:
    """Runs of ranks that span about half a window. The arcsine counts standard deviations."""
    width = math.sqrt(bits / n) * 0.6
    blocks: list[list[int]] = []
    reach = 0.0
    for r in ranks:
        if r > reach or r - blocks[-1][-1] > _WIDEST_GAP:
            blocks.append([])
            angle = math.asin(math.sqrt(r / (n + 1))) + width
            reach = min((n + 1) * math.sin(min(angle, math.pi / 2)) ** 2, 3 * r)
        blocks[-1].append(r)
    return list(blocks)


def _seconds(block: Sequence[int], window: Window, bits: int) -> float:
    prec = _nodes.precision(bits, window.low)
    gaps = {high - low for low, high in pairwise(block)}
    products = 1.5 * len(block) + sum(gap.bit_length() - 1 for gap in gaps)
    return window.size * (_nodes.node_seconds(prec) + products * _costs.product(bits))


class _Block:
    """f(z) exp(t z) for neighbouring ranks, each over its own value at one central node."""

    def __init__(
        self, n: int, ranks: Sequence[int], t: Fraction, window: Window, bits: int
    ) -> None:
        self.n, self.ranks, self.t, self.step = n, ranks, t, window.step
        middle = (ranks[0] + ranks[-1]) // 2
        self.centre = round(Tilted(n, middle, float(middle + t)).mode() / self.step)
        self.left = range(self.centre, math.floor(window.low / self.step) - 1, -1)
        self.right = range(self.centre, math.ceil(window.high / self.step) + 1)
        self.bits = bits + math.ceil(window.size * (ranks[-1] - ranks[0] + 1)).bit_length() + 3
        # The outer ranks peak far above their value at the centre.
        ends = (Tilted(n, r, float(r + t)) for r in (ranks[0], ranks[-1]))
        peak = max(end.log(end.mode()) - end.log(float(self.centre * self.step)) for end in ends)
        self.lib = Functions(_nodes.precision(bits + max(peak, 0) / math.log(2), window.low))

    def sums(self, orders: Sequence[int]) -> Iterator[list[Ball]]:
        """For each rank, the sums of the function times z**k."""
        left = self._half(self.left, self.ranks, orders, 0)
        right = self._half(self.right, self.ranks[::-1], orders, 1)[::-1]
        unit, prec = self.step.denominator.bit_length() - 1, self.lib.prec
        scales = [(self.step.numerator**k, -self.bits - k * unit) for k in orders]
        for row in zip(left, right, strict=True):
            yield [
                Ball((a + b) * scale, (error_a + error_b) * scale, exp, prec)
                for (a, error_a), (b, error_b), (scale, exp) in zip(*row, scales, strict=True)
            ]

    def heights(self) -> Iterator[Ball]:
        """For each rank, the step times f(z) exp(t z) at the centre."""
        n, lib, first = self.n, self.lib, self.ranks[0]
        (node,) = _nodes.nodes(n, first, self.t, self.step, self.left[:1], lib)
        height = lib.exp(node.log) * _nodes.constant(n, first, lib) * self.step
        odds = node.failure / node.survival
        yield height
        for r, s in pairwise(self.ranks):
            height *= odds ** (s - r) * math.perm(n - r, s - r) / math.perm(s - 1, s - r)
            yield height

    def _half(
        self, indices: range, ranks: Sequence[int], orders: Sequence[int], skip: int
    ) -> list[list[tuple[int, int]]]:
        """``_sweep`` on one side of the centre, from the rank that peaks there."""
        lib = self.lib
        nodes = list(_nodes.nodes(self.n, ranks[0], self.t, self.step, indices, lib))
        weights = Fixed.of((lib.exp(node.log - nodes[0].log) for node in nodes[skip:]), self.bits)
        width = (max(weights.values, default=0) + weights.error).bit_length()
        odds = _odds_ratios(nodes, falling=bool(skip))[skip:] if ranks[1:] else ()
        steps = [abs(r - ranks[0]) for r in ranks]
        return list(_sweep(weights, Fixed.of(odds, width), indices[skip:], orders, steps))


def _sweep(
    start: Fixed, ratios: Fixed, indices: range, orders: Sequence[int], steps: Sequence[int]
) -> Iterator[list[tuple[int, int]]]:
    """For each of the ascending steps, the sums of start * ratio**step * index**k and their errors.

    No ratio exceeds 1, so no error grows, and every start is below 2**ratios.bits.
    """
    width, weights, base = ratios.bits, start.values, 0

    @cache
    def power(gap: int) -> list[int]:
        """Within gap (ratios.error + 1) - 1 units."""
        if gap < 2:
            return ratios.at_most_one() if gap else [MPZ(1) << width] * len(indices)
        half = 1 << (gap - 1).bit_length() - 1
        return [a * b >> width for a, b in zip(power(half), power(gap - half), strict=True)]

    # The orders ride in one integer, each in a field that holds its sum and its sign.
    sizes = [sum(abs(index) ** k for index in indices) for k in orders]
    field = 2 * width + max(sizes).bit_length() + 1
    packs = [sum(MPZ(index**k) << at * field for at, k in enumerate(orders)) for index in indices]
    packed = list(map(mul, weights, packs))
    for step in steps:
        if step - base > _RUN:
            weights = [a * b >> width for a, b in zip(weights, power(step - base), strict=False)]
            while weights and not weights[-1]:
                weights.pop()
            packed, base = list(map(mul, weights, packs)), step
        total, row = int(sum(map(mul, packed, power(step - base)))), []
        for size in sizes:
            higher = (total + (1 << field - 1)) >> field
            error = size * (start.error + step * (ratios.error + 1)) + 1
            row.append((total - (higher << field) >> width, error))
            total = higher
        yield row


def _odds_ratios(nodes: Sequence[_nodes.Node], *, falling: bool) -> list[Ball]:
    """The odds at each node over those at the first, or the inverse if the rank is to fall."""
    odds = [x.survival / x.failure if falling else x.failure / x.survival for x in nodes]
    inverse = 1 / odds[0]
    return [value * inverse for value in odds]
