"""The audit in a terminal: a summary on one screen, or claims in full."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from exactwls._io import BRACKETS, aligned
from exactwls.audit import _audited_text
from exactwls.audit._findings import Finding
from exactwls.audit._notation import plain
from exactwls.audit._records import Table, Verdict
from exactwls.audit._reports import _outline
from exactwls.audit._reports._outline import Block, Citations, Formulas, Heading, Paragraph
from exactwls.derivations.book import References, step_text

_WIDTH = 80
_LABEL = 16


def _wrapped(text: str, first: str = "", indent: int = 0) -> list[str]:
    return textwrap.wrap(
        text.replace("`", ""),
        _WIDTH,
        initial_indent=first.ljust(indent),
        subsequent_indent=" " * indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def summary(findings: Sequence[Finding]) -> str:
    lines = [_outline.TITLE]
    if not _outline.estimator_stands(findings):
        lines += _wrapped(_outline.standing(findings))
    if credits := _outline.what_stands(findings):
        lines += [_outline.STANDS, *(line for x in credits for line in _wrapped(x, indent=2))]
    errors = _outline.errors(findings)
    width = max((len(each.id) for group in errors.values() for each in group), default=0)
    for heading, group in errors.items():
        lines.append(heading)
        for each in group:
            lines += _wrapped(_outline.gist(each), f"  {each.id}", width + 4)
    if slips := _outline.slips(findings):
        names = ", ".join(" = ".join(each.id for each in group) for group in slips)
        note = " (= joins claims with one slip)" * (" = " in names)
        lines += [_outline.SLIPS + note, *_wrapped(names, indent=2)]
    if undecided := _outline.having(Verdict.UNDECIDED, findings):
        lines += ["Undecided", *_wrapped(", ".join(each.id for each in undecided), indent=2)]
    lines += _wrapped(_outline.tally(findings))
    if advice := _outline.advice(findings):
        lines += ["", "Our own advice (wls is the paper's estimator, and ml is maximum likelihood)"]
        lines += [line for each in advice for line in _wrapped(each, indent=2)]
    audited = f"The text audited is {_outline.PAPER} (SHA-256 {_audited_text.SHA256[:12]})."
    lines += ["", *_wrapped(audited)]
    lines.append("More: exactwls audit ID, exactwls audit --list, exactwls audit -o audit.html")
    return "\n".join(lines) + "\n"


def in_full(findings: Sequence[Finding]) -> str:
    blocks = (block for finding in findings for block in _outline.details(finding))
    return "\n".join(line for block in blocks for line in _lines(block)).lstrip("\n") + "\n"


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Heading(_, text, verdict):
            yield from ("", f"{text}: {verdict}")
        case Paragraph(text, label):
            yield from _wrapped(text, label, _LABEL)
        case Formulas(label, formulas):
            for index, formula in enumerate(formulas):
                yield from _wrapped(plain(formula), "" if index else label, _LABEL)
        case Citations(steps):
            for step in steps:
                yield from _wrapped(f"In 'exactwls derive {step.notebook}':", "Derivation", _LABEL)
                text = step_text(step, References(), _WIDTH - _LABEL).replace("`", "")
                yield textwrap.indent(text, " " * _LABEL)
        case Table(caption, header, rows, marked):
            flags = {row for row, _ in marked}
            lines = enumerate(aligned([header, *rows]), -1)
            yield from ("", caption, *(line + "  <--" * (row in flags) for row, line in lines))
            if any(re.search(r"\d\(\d+\)", cell) for row in rows for cell in row):
                yield BRACKETS
