"""Solving with a covariance matrix, and its determinant and eigenvalues, under proved bounds.

Elimination on balls widens them exponentially. So midpoints are factored in fixed-point
integers, and the error is bounded afterwards from a proved floor under the smallest eigenvalue.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import TypeAlias, TypeVar

import numpy as np

from exactwls._balls._ball import Ball, Number, TooWideError
from exactwls._io import track

T = TypeVar("T")
Rows: TypeAlias = list[list[int]]

_FLOOR_BITS = 40
"""The smallest eigenvalue is proved to exceed 2**-40. It is about 1/n**2."""
GUARD = 2 * _FLOOR_BITS + 32
"""The bits beyond the aim that the entries should have."""


def symmetric(upper_triangle: Sequence[T]) -> list[list[T]]:
    """The rows of the symmetric matrix with this upper triangle, listed by rows."""
    size, entries = math.isqrt(2 * len(upper_triangle)), iter(upper_triangle)
    rows: list[list[T]] = []
    for i in range(size):
        rows.append([row[i] for row in rows] + [next(entries) for _ in range(size - i)])
    return rows


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    total: int = sum(map(mul, a, b))
    return total


@dataclass(frozen=True)
class _Matrix:
    """A symmetric matrix in units of 2**-bits, within ``error`` units in the 2-norm."""

    rows: Rows
    error: int
    bits: int

    @classmethod
    def of(cls, matrix: Sequence[Sequence[Number]], bits: int) -> "_Matrix":
        fixed = [[Ball.of(entry, bits + 8).fixed(bits) for entry in row] for row in matrix]
        error = max(sum(rad for _, rad in row) for row in fixed)
        return cls([[mid for mid, _ in row] for row in fixed], error, bits)

    def negated(self) -> "_Matrix":
        return _Matrix([[-entry for entry in row] for row in self.rows], self.error, self.bits)

    def cholesky(self, shift: int = 0) -> "_Factor | None":
        """The factor of the matrix less ``shift`` units times I, if its pivots are positive."""
        lower: Rows = []
        for i, row in enumerate(track(self.rows, "Cholesky factor")):
            new: list[int] = []
            for entry, earlier in zip(row, lower, strict=False):
                new.append(((entry << self.bits) - _dot(new, earlier)) // earlier[-1])
            pivot = (row[i] - shift << self.bits) - _dot(new, new)
            if pivot <= 0:
                return None
            lower.append([*new, math.isqrt(pivot)])
        # The dot products are exact, so each entry of L L' is off by one division or root.
        rounding = (2 * max(row[-1] for row in lower) >> self.bits) + 2
        return _Factor(lower, self.error + len(lower) * rounding, self.bits)


@dataclass(frozen=True)
class _Factor:
    """L, with L L' within ``error`` units of the true matrix in the 2-norm."""

    lower: Rows
    error: int
    bits: int

    def solve(self, right: Sequence[int]) -> list[int]:
        """An approximate solution."""
        x: list[int] = []
        for value, row in zip(right, self.lower, strict=True):
            x.append(((value << self.bits) - _dot(x, row)) // row[-1])
        x = [value << self.bits for value in x]
        for i, row in reversed(list(enumerate(self.lower))):
            x[i] //= row[i]
            x[:i] = [value - x[i] * entry for value, entry in zip(x[:i], row, strict=False)]
        return x


def _factor_above_floor(matrix: Sequence[Sequence[Number]], bits: int) -> tuple[_Matrix, _Factor]:
    coarse, fine = _Matrix.of(matrix, 2 * _FLOOR_BITS), _Matrix.of(matrix, bits + GUARD)
    floor = 1 << _FLOOR_BITS
    witness, factor = coarse.cholesky(2 * floor), fine.cholesky()
    if witness is None or witness.error > floor or factor is None:
        raise TooWideError("the matrix is not provably positive definite")
    return fine, factor


def solve(
    matrix: Sequence[Sequence[Number]], right_sides: Sequence[Sequence[Number]], bits: int
) -> list[list[Ball]]:
    """For each right side b, the x with matrix x = b."""
    fixed, factor = _factor_above_floor(matrix, bits)
    return [_solve_one(fixed, factor, right) for right in right_sides]


def _solve_one(matrix: _Matrix, factor: _Factor, right: Sequence[Number]) -> list[Ball]:
    bits = matrix.bits
    balls = [Ball.of(value, bits) for value in right]
    unit = bits - max((ball.magnitude for ball in balls if ball.mid or ball.rad), default=0)
    mids, rads = zip(*(ball.fixed(unit) for ball in balls), strict=True)
    x = factor.solve(mids)
    # The 1-norm of the true residual, over the floor, bounds the error in every component.
    residual = sum(
        abs((b << bits) - _dot(row, x)) for b, row in zip(mids, matrix.rows, strict=True)
    )
    residual += (sum(rads) << bits) + matrix.error * sum(map(abs, x))
    return [Ball(value, (residual >> bits - _FLOOR_BITS) + 1, -unit, bits) for value in x]


def determinant(matrix: Sequence[Sequence[Number]], bits: int) -> Ball:
    _, factor = _factor_above_floor(matrix, bits)
    prec = factor.bits
    # By Weyl's inequality each of the k eigenvalues is off by a factor within 1 +- error/floor,
    # and their product by one within 1 +- 4 k error/floor while that is below 1.
    relative = Ball(4 * len(matrix) * factor.error, 0, _FLOOR_BITS - prec, prec)
    if relative.magnitude > 0:
        raise TooWideError("the matrix is too uncertain for a determinant")
    root = math.prod(
        (Ball(row[-1], 0, -prec, prec) for row in factor.lower), start=Ball.of(1, prec)
    )
    return (root * root).widened(root * root * relative)


def condition_number(matrix: Sequence[Sequence[Number]], bits: int) -> Ball:
    """The largest eigenvalue over the smallest."""
    fixed = _Matrix.of(matrix, bits + GUARD)
    return -_smallest_eigenvalue(fixed.negated()) / _smallest_eigenvalue(fixed)


def _smallest_eigenvalue(matrix: _Matrix) -> Ball:
    """Inverse iteration. A Rayleigh quotient lies above it, a shift that factors below it."""
    bits, tolerance = matrix.bits, 1 << GUARD - _FLOOR_BITS
    floats = [[entry / (1 << bits) for entry in row] for row in matrix.rows]
    vector = [int(value * 2**60) << bits - 60 for value in np.linalg.eigh(floats)[1][:, 0]]
    for _ in range(bits):
        quotient, residual = _rayleigh(matrix.rows, vector)
        margin = max(2 * residual, tolerance)
        while (factor := matrix.cholesky(quotient - margin)) is None:
            margin *= 4
        if margin == tolerance:
            return Ball(quotient, margin + factor.error + 1, -bits, bits)
        for _ in range(8):
            vector = factor.solve(vector)
            size = max(map(abs, vector))
            vector = [(value << bits) // size for value in vector]
    raise TooWideError("inverse iteration did not settle")


def _rayleigh(rows: Rows, vector: list[int]) -> tuple[int, int]:
    """The Rayleigh quotient, rounded down, and the norm of its residual."""
    image, square = [_dot(row, vector) for row in rows], _dot(vector, vector)
    quotient = _dot(image, vector) // square
    residual = [a - quotient * b for a, b in zip(image, vector, strict=True)]
    return quotient, math.isqrt(_dot(residual, residual) // square)
