"""The audit in a terminal: a summary on one screen, or claims in full."""

import textwrap
from collections.abc import Iterator, Sequence

from exactwls._io import BRACKETS, aligned
from exactwls.audit._findings import Finding
from exactwls.audit._notation import plain
from exactwls.audit._records import Kind, Table, Verdict
from exactwls.audit._reports import _outline
from exactwls.audit._reports._outline import Block, Formulas, Heading, Paragraph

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
    lines = [_outline.TITLE, _outline.tally(findings), ""]
    for kind, group in _outline.by_kind(findings).items():
        lines.append(f"Refuted: {kind}")
        if kind is Kind.NOTATION:
            lines += _wrapped(", ".join(each.id for each in group), indent=2)
            continue
        width = max(len(each.id) for each in findings if each.kind not in (None, Kind.NOTATION))
        for each in group:
            lines += _wrapped(_outline.gist(each), f"  {each.id}", width + 4)
    if undecided := _outline.having(Verdict.UNDECIDED, findings):
        lines += ["Undecided", *_wrapped(", ".join(each.id for each in undecided), indent=2)]
    lines += ["", *_wrapped(_outline.standing(findings))]
    if advice := _outline.advice(findings):
        lines += ["", f"{_outline.CHOICE} (wls is the paper's; ml is maximum likelihood)"]
        lines += [line for each in advice for line in _wrapped(each, indent=2)]
    lines += ["", _outline.SCOPE]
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
        case Table(caption, header, rows, marked):
            flags = {row for row, _ in marked}
            lines = enumerate(aligned([header, *rows]), -1)
            yield from ("", caption, *(line + "  <--" * (row in flags) for row, line in lines))
            if any(cell.endswith(")") for row in rows for cell in row):
                yield BRACKETS
