"""What the reports say, as blocks that each format sets in its own way.

Prose is plain text, in which backquotes mark code.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from exactwls.audit import _audited_text
from exactwls.audit._claims import REBUILT, TABLES
from exactwls.audit._findings import Finding, formulas
from exactwls.audit._notation import listed
from exactwls.audit._records import Kind, Plot, Table, Verdict
from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.book import References
from exactwls.derivations.tools import Expr, Step

TITLE = "Audit of van Zyl's exact regression weights"
PAPER = f'{_audited_text.AUTHOR}, "{_audited_text.TITLE}"'
STANDS = "What stands"
SLIPS = "Slips of notation, which change no result"
CHOICE = "Our advice on estimators, which is no verdict on the paper"

_RULE = (
    "One rule applies to every claim. It is judged as printed, and a symbol means what the paper "
    "defines it to mean. A word that the paper does not define has its usual meaning, and where "
    "that leaves a choice, the reading says which was made. A mark that changes no value, such as "
    "a doubled word or a missing bracket, is no claim. A fault is sorted by what its correction "
    "changes. It is a wrong formula or number if that is a sign, a constant or a digit in a result "
    "that the paper states for use, even where the misprint is plain and nothing later is "
    "affected. It is a slip of notation if that is only a name, a range or a line of working, so "
    "that every value given stays as it is. It is a wrong argument if that is a reason or a "
    "description in words, which no change of a name or a number can mend."
)
_MEANINGS = {
    Verdict.REFUTED: "There is a counterexample. Any correction shown passed the same check.",
    Verdict.UNDECIDED: "Neither shown nor refuted, for the reason given. It is not a pass.",
    Verdict.PROVED: "SymPy establishes it for symbolic arguments.",
    Verdict.CONFIRMED: "It holds in the stated cases, to its printed digits or to a stated error.",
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


class Citations(NamedTuple):
    """Links to the equations that decide a claim."""

    steps: Sequence[Step]


Block: TypeAlias = Heading | Paragraph | Formulas | Bullets | Citations | Table | Plot | Step


def references(blocks: Sequence[Block]) -> References:
    return References(block for block in blocks if isinstance(block, Step))


def having(verdict: Verdict, findings: Sequence[Finding]) -> list[Finding]:
    return [each for each in findings if each.verdict is verdict]


def _split(findings: Sequence[Finding]) -> tuple[list[Finding], list[Finding]]:
    """The paper's claims, and our own comparisons."""
    ours = [each for each in findings if each._claim.is_ours]
    return [each for each in findings if not each._claim.is_ours], ours


def errors(findings: Sequence[Finding]) -> dict[str, list[Finding]]:
    """The paper's faults that are more than slips, under their headings."""
    headings = {Kind.FORMULA: "Wrong formulas and numbers", Kind.ARGUMENT: "Wrong arguments"}
    papers, _ = _split(findings)
    groups = {name: [x for x in papers if x.kind is kind] for kind, name in headings.items()}
    return {name: group for name, group in groups.items() if group}


def slips(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Each slip, as the claims that have it."""
    groups: dict[str, list[Finding]] = {}
    for each in findings:
        if each.kind is Kind.NOTATION:
            groups.setdefault(each._claim.same_slip_as or each.id, []).append(each)
    return list(groups.values())


def gist(finding: Finding) -> str:
    return finding._amendment.gist if finding._amendment else "no correction passes the check"


def counted(findings: Sequence[Finding]) -> str:
    counts = ", ".join(f"{len(having(verdict, findings))} {verdict}" for verdict in Verdict)
    return f"{len(findings)} claim{'s' * (len(findings) != 1)}: {counts}"


def tally(findings: Sequence[Finding]) -> str:
    papers, ours = _split(findings)
    sentences = [f"The paper's {counted(papers)}."] * bool(papers)
    sentences += [f"Our own comparison, `{each.id}`, is {each.verdict}." for each in ours]
    return " ".join(sentences)


def _bearing_on_the_estimator(findings: Sequence[Finding]) -> list[Finding]:
    return [each for each in findings if each.estimator_depends or each.id == REBUILT]


def estimator_stands(findings: Sequence[Finding]) -> bool | None:
    verdicts = {each.id: each.verdict for each in _bearing_on_the_estimator(findings)}
    if Verdict.REFUTED in verdicts.values():
        return False
    return True if REBUILT in verdicts and all(x.holds for x in verdicts.values()) else None


def standing(findings: Sequence[Finding]) -> str:
    stands = estimator_stands(findings)
    if stands:
        return (
            "The paper's estimator stands: rebuilt from the printed weights and the printed matrix "
            f"formula, it agrees with ours (`{REBUILT}`)."
        )
    needed = _bearing_on_the_estimator(findings)
    lacking = [f"`{each.id}` ({each.verdict})" for each in needed if not each.verdict.holds]
    state = "is not established" if stands is None else "does not stand as printed"
    return f"The paper's estimator {state}: it depends on {listed(lacking or ['other claims'])}."


def what_stands(findings: Sequence[Finding]) -> list[str]:
    """Each line follows from the verdicts, so none survives the refutation of its claim."""
    lines = [standing(findings)] if estimator_stands(findings) else []
    for each in findings:
        if each.verdict.holds and each._evidence.credit:
            lines.append(f"{each._evidence.credit} (`{each.id}`).")
    tables = [each for each in findings if each.id in TABLES and each.verdict != Verdict.UNDECIDED]
    if len(tables) == len(TABLES):
        entries = sum(2 * len(each._claim.printed) for each in tables)
        fitting = entries - sum(len(each._outcome.outliers) for each in tables)
        lines.append(
            f"{fitting} of its tables' {entries} numbers are within sampling error of the truth."
        )
    return lines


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
        depends = "depends" if _bearing_on_the_estimator([finding]) else "does not depend"
        fault = f"A {finding.kind}: {gist(finding)}. The paper's estimator {depends} on it."
        again = f" It is the same slip as in `{claim.same_slip_as}`." * bool(claim.same_slip_as)
        yield Paragraph(fault + again, "Fault")
    if amendment:
        if corrected := formulas(amendment.statement):
            yield Formulas("Correction", corrected)
        passed = f"By the same check, the correction is {finding._amended_verdict}."
        label = "" if corrected else "Correction"
        yield Paragraph(f"{amendment.explanation} {passed}".strip(), label)
    yield Paragraph(finding._evidence.text, "Evidence")
    if finding.steps:
        yield Citations(finding.steps)
    if claim.remark:
        yield Paragraph(claim.remark, "Remark")
    yield from finding._evidence.exhibits


def _overview(findings: Sequence[Finding]) -> Iterator[Block]:
    if not estimator_stands(findings):
        yield Paragraph(standing(findings), "Conclusion")
    if lines := what_stands(findings):
        yield Heading(2, STANDS)
        yield Bullets(lines)
    for heading, group in errors(findings).items():
        yield Heading(2, heading)
        yield Bullets([f"`{each.id}`: {gist(each)}" for each in group])
    if groups := slips(findings):
        yield Heading(2, SLIPS)
        yield Bullets(
            [f"{listed(f'`{x.id}`' for x in group)}: {gist(group[0])}" for group in groups]
        )
    if lines := advice(findings):
        yield Heading(2, CHOICE)
        yield Bullets(lines)
        yield Paragraph(_METHODS)
    yield Heading(2, "Every claim")
    yield Paragraph(tally(findings))
    yield Paragraph(_RULE)
    yield Paragraph(
        "The HTML report draws Figures 1 and 2 under `simulation-accuracy`, and the float64 error "
        "of the Weibull sums under `weibull-second-moment`."
    )
    rows = ((f"`{f.id}`", f.verdict, f._claim.section, f._claim.title) for f in _split(findings)[0])
    yield Table("", ("ID", "verdict", "section", "claim"), tuple(rows))


def _equations(findings: Sequence[Finding]) -> Iterator[Block]:
    steps = {(NOTEBOOKS.index(x.notebook), x.position): x for f in findings for x in f.steps}
    if steps:
        yield Heading(2, "The deciding equations")
        yield Paragraph(
            "These steps are copied from the derivations, under their numbers there. The command "
            "`exactwls derive -o book.html` gives each in its place, with its symbols explained."
        )
    for notebook, group in groupby(map(steps.__getitem__, sorted(steps)), lambda x: x.notebook):
        yield Paragraph(f"From `{notebook}`:")
        yield from group


def document(findings: Sequence[Finding], seed: int, whole: bool) -> Iterator[Block]:
    yield Heading(1, TITLE)
    yield Paragraph(f"The paper is {PAPER}.")
    yield from _overview(findings) if whole else [Paragraph(tally(findings), "Verdicts")]
    papers, ours = _split(findings)
    for verdict in Verdict:
        if group := having(verdict, papers):
            yield Heading(2, f"{verdict.capitalize()} claims")
            yield Paragraph(_MEANINGS[verdict])
            for finding in sorted(group, key=lambda each: each.kind is Kind.NOTATION):
                yield from details(finding)
    if ours:
        yield Heading(2, "Our own comparisons")
        yield Paragraph("The paper does not make these, so they are no verdict on it.")
        yield from (block for finding in ours for block in details(finding))
    yield from _equations(findings)
    yield Heading(2, "About this report")
    yield Paragraph(
        f"`exactwls audit` computed every verdict and figure here, with seed {seed}. Brackets "
        "after a simulated figure hold its standard error, in units of the last digit. A bias or "
        "an MSE with no brackets is from quadrature, and has no digit past its estimated error. "
        "The reading of each claim and its kind of fault are model-labelled."
    )
    yield Paragraph(
        "The audit covers one version of the text, and another may differ. It is a Markdown "
        f"transcription with the SHA-256 checksum `{_audited_text.SHA256}`."
    )
