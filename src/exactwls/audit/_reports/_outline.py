"""What the reports say, as blocks that each format sets in its own way.

Prose is plain text, in which backquotes mark code.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from exactwls.audit._claims import CLAIMS
from exactwls.audit._findings import Finding, formulas
from exactwls.audit._notation import listed
from exactwls.audit._records import Kind, Plot, Table, Verdict
from exactwls.derivations.tools import Expr

TITLE = "Audit of van Zyl's exact regression weights"
PAPER = (
    'J. M. van Zyl, "Exact expressions for the weights used in least-squares regression '
    'estimation for the log-logistic and Weibull distribution"'
)
SCOPE = "The audit covers one version of the text; another may differ."
CHOICE = "Which estimator to choose"

_MEANINGS = {
    Verdict.REFUTED: "There is a counterexample. Any correction shown passed the same check.",
    Verdict.UNDECIDED: "Neither shown nor refuted, for the reason given. It is not a pass.",
    Verdict.PROVED: "SymPy establishes it for symbolic arguments.",
    Verdict.CONFIRMED: "It holds in the stated cases, to its printed digits or to sampling error.",
}
_METHODS = (
    "`wls` is the paper's regression, `ml` is maximum likelihood, `gls` is the paper's regression "
    "with the full covariance matrix, and `blue` is Lloyd's regression of log x on the means. The "
    "names and `--unbiased` are those of `exactwls fit`. The comparisons are for complete samples."
)


class Heading(NamedTuple):
    level: int
    text: str
    verdict: Verdict | None = None
    """Set where the text is a claim's ID."""


class Paragraph(NamedTuple):
    text: str
    label: str = ""


class Formulas(NamedTuple):
    label: str
    formulas: Sequence[Expr]


class Bullets(NamedTuple):
    items: Sequence[str]


Block: TypeAlias = Heading | Paragraph | Formulas | Bullets | Table | Plot


def having(verdict: Verdict, findings: Sequence[Finding]) -> list[Finding]:
    return [each for each in findings if each.verdict is verdict]


def by_kind(findings: Sequence[Finding]) -> dict[Kind, list[Finding]]:
    groups = {kind: [each for each in findings if each.kind is kind] for kind in Kind}
    return {kind: group for kind, group in groups.items() if group}


def gist(finding: Finding) -> str:
    return finding._amendment.gist if finding._amendment else "no correction passes the check"


def tally(findings: Sequence[Finding]) -> str:
    counts = ", ".join(f"{len(having(verdict, findings))} {verdict}" for verdict in Verdict)
    return f"{len(findings)} claim{'s' * (len(findings) != 1)}: {counts}."


def estimator_stands(findings: Sequence[Finding]) -> bool | None:
    verdicts = [each.verdict for each in findings if each.estimator_depends]
    if Verdict.REFUTED in verdicts:
        return False
    needed = sum(claim.estimator_depends for claim in CLAIMS.values())
    return True if sum(verdict.holds for verdict in verdicts) == needed else None


def standing(findings: Sequence[Finding]) -> str:
    needed = [each for each in findings if each.estimator_depends]
    stands = estimator_stands(findings)
    if stands:
        return f"The paper's estimator stands: all {len(needed)} claims that it depends on hold."
    lacking = [f"{each.id} ({each.verdict})" for each in needed if not each.verdict.holds]
    state = "is not established" if stands is None else "does not stand as printed"
    return f"The paper's estimator {state}: it depends on {listed(lacking or ['other claims'])}."


def advice(findings: Sequence[Finding]) -> list[str]:
    """The simulation study's first."""
    ordered = sorted(findings, key=lambda each: each._claim.section, reverse=True)
    return [line for each in ordered for line in each._evidence.advice]


def details(finding: Finding) -> Iterator[Block]:
    claim, amendment = finding._claim, finding._amendment
    yield Heading(3, claim.id, finding.verdict)
    yield Paragraph(f"{claim.title} (section {claim.section}).")
    if printed := formulas(claim.printed):
        yield Formulas("Claim", printed)
    yield Paragraph(claim.assumptions, "Reading")
    if finding.counterexample:
        yield Paragraph(str(finding.counterexample), "Counterexample")
    if finding.kind:
        depends = "depends" if claim.estimator_depends else "does not depend"
        fault = f"A {finding.kind}: {gist(finding)}. The paper's estimator {depends} on it."
        yield Paragraph(fault, "Fault")
    if amendment:
        if corrected := formulas(amendment.statement):
            yield Formulas("Correction", corrected)
        passed = f"By the same check, the correction is {finding._amended_verdict}."
        label = "" if corrected else "Correction"
        yield Paragraph(f"{amendment.explanation} {passed}".strip(), label)
    yield Paragraph(finding._evidence.text, "Evidence")
    if claim.remark:
        yield Paragraph(claim.remark, "Remark")
    yield from finding._evidence.exhibits


def _overview(findings: Sequence[Finding]) -> Iterator[Block]:
    yield Paragraph(standing(findings), "Conclusion")
    for kind, group in by_kind(findings).items():
        yield Heading(2, f"Refuted: {kind}")
        yield Bullets([f"`{each.id}`: {gist(each)}" for each in group])
    if lines := advice(findings):
        yield Heading(2, CHOICE)
        yield Bullets(lines)
        yield Paragraph(_METHODS)
    yield Heading(2, "Every claim")
    yield Paragraph(
        "The HTML report draws Figures 1 and 2 under `simulation-accuracy`, and the float64 error "
        "of the Weibull sums under `weibull-second-moment`."
    )
    rows = ((f"`{f.id}`", f.verdict, f._claim.section, f._claim.title) for f in findings)
    yield Table("", ("ID", "verdict", "section", "claim"), tuple(rows))


def document(findings: Sequence[Finding], seed: int, whole: bool) -> Iterator[Block]:
    yield Heading(1, TITLE)
    yield Paragraph(f"The paper is {PAPER}. {SCOPE}")
    yield Paragraph(tally(findings), "Verdicts")
    if whole:
        yield from _overview(findings)
    for verdict in Verdict:
        if group := having(verdict, findings):
            yield Heading(2, f"{verdict.capitalize()} claims")
            yield Paragraph(_MEANINGS[verdict])
            for finding in group:
                yield from details(finding)
    yield Heading(2, "About this report")
    yield Paragraph(
        f"`exactwls audit` computed every verdict and figure here, with seed {seed}. Brackets "
        "after a simulated figure hold its standard error, in units of the last digit. The "
        "reading of each claim, its kind of fault and whether the estimator depends on it are "
        "model-labelled."
    )
