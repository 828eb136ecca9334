"""Running the audit, and its result."""

import json
import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any

from exactwls._core import ArgumentError, __version__, check_seed, public_in
from exactwls._io import replacing, track
from exactwls.audit import _audited_text
from exactwls.audit._claims import CLAIMS
from exactwls.audit._findings import Finding, formulas, judge, known_id, select
from exactwls.audit._lab import Lab
from exactwls.audit._notation import plain
from exactwls.audit._records import Outlier, Table, Verdict
from exactwls.audit._reports import FORMATS, _outline, _text, html, markdown
from exactwls.derivations.book import anchor, number
from exactwls.derivations.tools import Step, _running


@public_in("exactwls.audit")
@dataclass(frozen=True, repr=False)
class Report:
    """The findings of ``run``. Iterate over it, or index it by a claim's ID."""

    _findings: tuple[Finding, ...]
    seed: int
    _whole: bool

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._findings)

    def __len__(self) -> int:
        return len(self._findings)

    def __contains__(self, claim: object) -> bool:
        name = claim.lower() if isinstance(claim, str) else None
        return any(finding is claim or finding.id == name for finding in self)

    def __getitem__(self, claim: str) -> Finding:
        name = known_id(claim)
        for finding in self:
            if finding.id == name:
                return finding
        raise ArgumentError(f"the claim {name!r} was not part of this audit")

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return f"<Report of {_outline.counted(self._findings)}>"

    @property
    def counts(self) -> dict[str, int]:
        """The number of claims with each verdict."""
        return {each.value: len(_outline.having(each, self._findings)) for each in Verdict}

    @property
    def estimator_stands(self) -> bool | None:
        """Whether the estimator, rebuilt from the printed formulas, agrees with ours.

        None if that is undecided, or if "printed-estimator" was left out.
        """
        return _outline.estimator_stands(self._findings)

    def render(self, format: str = "text") -> str:
        """The report as "text", "json", "markdown" or "html"."""
        format = FORMATS.check(format)
        if format == "text":
            return (_text.summary if self._whole else _text.in_full)(self._findings)
        if format == "json":
            return json.dumps(self._fields(), indent=2, allow_nan=False) + "\n"
        blocks = list(_outline.document(self._findings, self.seed, self._whole))
        return (html if format == "html" else markdown)(blocks, {each.id for each in self})

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Replace ``path`` once the report is complete. Its ending gives the default format."""
        content = self.render(FORMATS.choose(format, path)).encode()
        with replacing(path) as stream:
            stream.write(content)

    def _fields(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "paper": _outline.PAPER,
            "text": {
                "title": _audited_text.TITLE,
                "author": _audited_text.AUTHOR,
                "sha256": _audited_text.SHA256,
            },
            "seed": self.seed,
            "counts": self.counts,
            "estimator_stands": self.estimator_stands,
            "stands": _outline.what_stands(self._findings),
            "advice": _outline.advice(self._findings),
            "claims": list(map(_claim_fields, self)),
            "table_outliers": [_outlier_fields(o) for each in self for o in each._outcome.outliers],
        }


def _claim_fields(finding: Finding) -> dict[str, Any]:
    claim, example = finding._claim, finding.counterexample
    tables = (each for each in finding._evidence.exhibits if isinstance(each, Table))
    return {
        "id": claim.id,
        "verdict": finding.verdict,
        "section": claim.section,
        "title": claim.title,
        "printed": list(map(plain, formulas(claim.printed))),
        "assumptions": claim.assumptions,
        "evidence": finding.evidence,
        "counterexample": asdict(example) if example else None,
        "correction": finding.correction,
        "kind": finding.kind,
        "estimator_depends": finding.estimator_depends,
        "same_slip_as": claim.same_slip_as,
        "ours": claim.is_ours,
        "equations": list(map(_step_fields, finding.steps)),
        "rests_on": [
            _step_fields(step) | {"title": step.claim, "standing": step.standing}
            for step in finding.rests_on
        ],
        "remark": claim.remark or None,
        "tables": [{"caption": t.caption, "header": t.header, "rows": t.rows} for t in tables],
    }


def _step_fields(step: Step) -> dict[str, Any]:
    return {"notebook": step.notebook, "number": number(step), "anchor": anchor(step)}


def _outlier_fields(outlier: Outlier) -> dict[str, Any]:
    """The true value has no digit past its estimated error."""
    places = -math.ceil(math.log10(outlier.expected_error))
    return asdict(outlier) | {
        "expected": round(outlier.expected, places),
        "expected_error": 10.0**-places,
        "standard_error": outlier.standard_error and float(f"{outlier.standard_error:.2g}"),
        "score": round(outlier.score, 1) if math.isfinite(outlier.score) else None,
    }


def claims() -> dict[str, str]:
    """The title of each claim, by ID. Nothing is checked.

    >>> claims()["eq1"]
    'The log-logistic density'
    """
    return {claim.id: claim.title for claim in CLAIMS.values()}


@_running.seldom_collecting()  # type: ignore[untyped-decorator]
def run(claims: str | Iterable[str] | None = None, *, seed: int = 0) -> Report:
    """Decide the claims with these IDs, or all of them. ``seed`` is that of the simulations.

    Only the derivations and simulations that those claims need are run.

    >>> finding = run("logistic-mgf")["logistic-mgf"]
    >>> print(finding.verdict, finding.correction)
    refuted M(t) = Gamma(r + t)*Gamma(n - r - t + 1)/(Gamma(r)*Gamma(n - r + 1))
    """
    chosen, lab = select(claims), Lab(check_seed(seed))
    findings = tuple(judge(claim, lab) for claim in track(chosen, "claims"))
    return Report(findings, lab.seed, claims is None)
