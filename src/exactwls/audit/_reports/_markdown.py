"""The audit as a Markdown page. It has the tables, and leaves the plots to the HTML."""

import re
import textwrap
from collections.abc import Collection, Sequence

from exactwls._typesetting import latex
from exactwls.audit._records import Table
from exactwls.audit._reports._outline import (
    Block,
    Bullets,
    Citations,
    Formulas,
    Heading,
    Paragraph,
    references,
)
from exactwls.audit._sources import linked
from exactwls.derivations.book import step_markdown
from exactwls.derivations.tools import Step

_WIDTH = 100
_SPECIAL = re.compile(r"[*|\\\[\]$]|<(?=[^\s=])|(?<!\w)_")
_GLUE = "\0"


def markdown(blocks: Sequence[Block], ids: Collection[str]) -> str:
    cited = references(blocks)
    parts = (step_markdown(x, cited) if isinstance(x, Step) else _block(x, ids) for x in blocks)
    return "\n\n".join(filter(None, parts)) + "\n"


def _inline(text: str, ids: Collection[str]) -> str:
    parts = text.split("`")
    parts[::2] = [_SPECIAL.sub(r"\\\g<0>", part) for part in parts[::2]]
    parts[1::2] = [f"[`{code}`](#{code})" if code in ids else f"`{code}`" for code in parts[1::2]]
    return "".join(parts)


def _filled(text: str) -> str:
    # At the start of a line, these would open a list or a quotation.
    glued = re.sub(r" (?=[-+>=]|\d+[.)](?: |$))", _GLUE, text)
    lines = textwrap.fill(glued, _WIDTH, break_long_words=False, break_on_hyphens=False)
    return lines.replace(_GLUE, " ")


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _block(block: Block, ids: Collection[str]) -> str:
    match block:
        case Heading(level, text, _):
            return f"{'#' * level} {text}"
        case Paragraph(text, label):
            return _filled(f"**{label}.** " * bool(label) + _inline(text, ids))
        case Formulas(label, formulas):
            return "\n\n".join([f"**{label}.**", *(f"$$\n{latex(x)}\n$$" for x in formulas)])
        case Citations(steps):
            return f"**Derivation.** See {linked(steps)}."
        case Bullets(items):
            return "\n".join(f"- {_inline(item, ids)}" for item in items)
        case Table(caption, header, rows, marked):
            cells = [[_inline(cell, ids) for cell in row] for row in (header, *rows)]
            for row, column in marked:
                cells[row + 1][column] = f"**{cells[row + 1][column]}**"
            lines = [_row(cells[0]), "|---" * len(header) + "|", *map(_row, cells[1:])]
            return f"{_inline(caption, ids)}:\n\n" * bool(caption) + "\n".join(lines)
    return ""
