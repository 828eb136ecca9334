"""Confidence intervals from the likelihood itself, with no simulation."""

from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from exactwls._core.arrays import Flags, Floats
from exactwls._likelihood import Aim, Profile, Targets, tail_probabilities, within_reach
from exactwls.estimation._fitting import Lines
from exactwls.estimation._intervals._interval import Interval, Request


@dataclass(frozen=True, eq=False)
class FromLikelihood:
    line: Lines
    request: Request
    profile: Profile

    def intervals(self, z: Floats, x: Floats) -> list[Interval]:
        """For the shape or the spread, the quantile at each z, and F and 1 - F at each x."""
        family, k = self.line.family, 1 + len(z)
        frame = replace(self.line, offset=0 * self.line.offset)  # the profile's u is its Z
        u = frame.standardised(x)
        outside = family.logarithmic & (x <= 0)
        aims = np.repeat(list(Aim), [1, len(z), len(x)])
        given = np.concatenate([[0], z, np.where(outside, 0, within_reach(u))])
        with np.errstate(all="ignore"):
            psi, plain = self._ends(Targets(np.repeat(aims, 2), np.repeat(given, 2)))
            psi[k:][outside], plain[k:][outside] = -np.inf, False
            slope = np.exp(psi[0]) / self.line.spread
            found = [self._interval(slope, plain[0])]
            if not family.logarithmic:
                found = [self._interval(1 / slope[::-1], plain[0, ::-1])]
        found += map(self._interval, frame.at(psi[1:k]), plain[1:k])
        for levels, flags in zip(psi[k:], plain[k:], strict=True):
            cdf, survival = tail_probabilities(family, levels).values()
            found += self._interval(cdf, flags), self._interval(survival[::-1], flags[::-1])
        return found

    def _ends(self, targets: Targets) -> tuple[Floats, Flags]:
        """A row of two ends for each pair of targets, and whether each had to stay unmodified."""
        kind, count = self.request.kind, len(targets.aims) // 2
        q = np.tile([1, -1], count) * NormalDist().inv_cdf(float(self.request.tail))
        plain = np.zeros(len(q), bool)
        if kind == "wald":
            psi = self.profile.wald(targets, q)
        else:
            psi = self.profile.ends(targets, q, kind == "modified").psi
        if kind == "modified" and (plain := np.isnan(psi)).any():
            psi[plain] = self.profile.ends(targets.taken(plain), q[plain]).psi
        return psi.reshape(count, 2), plain.reshape(count, 2)

    def _interval(self, ends: Floats, plain: Flags) -> Interval:
        level, kind, side, seed = self.request
        unmodified = tuple(end for end, flag in zip(("low", "high"), plain, strict=True) if flag)
        low, high = ends.tolist()
        return Interval(low, high, 0.0, 0.0, level, kind, 0, 0, seed, side, unmodified)
