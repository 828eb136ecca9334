"""The list of claims, and how one becomes a finding."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass, field

import sympy as sp

from exactwls._core import ArgumentError, ArgumentTypeError, brief, is_many, public_in
from exactwls.audit._claims import CLAIMS, INGREDIENTS
from exactwls.audit._lab import Lab
from exactwls.audit._notation import plain
from exactwls.audit._records import (
    Amendment,
    Claim,
    Counterexample,
    Evidence,
    Kind,
    Outcome,
    Statement,
    Verdict,
)
from exactwls.audit._sources import foundations, unproved
from exactwls.derivations.book import find_step
from exactwls.derivations.tools import Step


def formulas(statement: Statement) -> list[sp.Basic]:
    return [each for each in statement if isinstance(each, sp.Basic)]


@public_in("exactwls.audit")
@dataclass(frozen=True, repr=False)
class Finding:
    """What the audit found for one claim."""

    _claim: Claim
    _outcome: Outcome
    _evidence: Evidence
    _amendment: Amendment | None = field(default=None)
    _amended_verdict: Verdict | None = field(default=None)

    @property
    def id(self) -> str:
        return self._claim.id

    @property
    def verdict(self) -> Verdict:
        return self._outcome.verdict

    @property
    def evidence(self) -> str:
        """How the verdict was reached, and what else was measured."""
        return f"{self.counterexample or ''} {self._evidence.text}".strip()

    @property
    def counterexample(self) -> Counterexample | None:
        return self._outcome.counterexample

    @property
    def bound(self) -> str | None:
        """How far a verdict of ``formula`` can be trusted; None if there is no such verdict.

        It is "exact" for a proof, "proved" for values under proved error bounds, and "estimated"
        where a series or an integral was evaluated with no proved bound.
        """
        return self._outcome.bound

    @property
    def kind(self) -> Kind | None:
        """The sort of fault, if the claim is refuted."""
        return self._claim.kind if self.verdict is Verdict.REFUTED else None

    @property
    def estimator_depends(self) -> bool:
        """Whether the paper's estimator is built from this claim's formulas."""
        return self.id in INGREDIENTS

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps of the derivations that decide it, if any do."""
        return tuple(map(find_step, self._outcome.steps))

    @property
    def rests_on(self) -> tuple[Step, ...]:
        """The steps beneath those that are not proved: classical theorems, as a rule."""
        return unproved(self.steps)

    @property
    def correction(self) -> str | None:
        """For a refuted claim, a statement that passed the same check."""
        if self._amendment is None:
            return None
        return "; ".join(map(plain, formulas(self._amendment.statement))) or (
            self._amendment.explanation
        )

    def __repr__(self) -> str:
        caveat = ", no proved bound" * (self.bound == "estimated")
        return f"<Finding {self.id}: {self.verdict}{caveat}>"


def judge(claim: Claim, lab: Lab) -> Finding:
    outcome = claim.check(claim.printed, lab)
    evidence = outcome.evidence
    if outcome.steps:
        evidence += Evidence(foundations(map(find_step, outcome.steps)))
    if claim.background:
        evidence += claim.background(lab)
    if outcome.verdict is Verdict.REFUTED:
        for amendment in filter(None, (claim.amendment, outcome.suggestion)):
            verdict = claim.check(amendment.statement, lab).verdict
            if verdict.holds:
                return Finding(claim, outcome, evidence, amendment, verdict)
    return Finding(claim, outcome, evidence)


def select(ids: str | Iterable[str] | None) -> list[Claim]:
    if ids is None:
        return list(CLAIMS.values())
    given = list(ids) if is_many(ids) else [ids]
    if not given:
        raise ArgumentError("claims must hold at least one ID; leave it out to audit them all")
    return [CLAIMS[name] for name in dict.fromkeys(map(known_id, given))]


def known_id(given: object) -> str:
    if not isinstance(given, str):
        raise ArgumentTypeError(f"a claim's ID must be a string; got {brief(given)}")
    name = given.lower()
    if name in CLAIMS:
        return name
    containing = [each for each in CLAIMS if name and name in each]
    similar = difflib.get_close_matches(name[:100], CLAIMS, n=3, cutoff=0.5)
    nearest = list(dict.fromkeys(containing + similar))[:5]
    hint = f"the nearest are {', '.join(nearest)}. " if nearest else ""
    raise ArgumentError(
        f"there is no claim {brief(given)}: {hint}'exactwls audit --list' shows them all"
    )
