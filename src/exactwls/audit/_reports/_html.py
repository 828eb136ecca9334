"""The audit as one HTML file that loads nothing."""

import re
from collections.abc import Collection, Sequence
from html import escape

from exactwls._typesetting import latex, mathml, page
from exactwls.audit._records import Plot, Table, Verdict
from exactwls.audit._reports._outline import (
    TITLE,
    Block,
    Bullets,
    Citations,
    Formulas,
    Heading,
    Paragraph,
    references,
)
from exactwls.audit._reports._svg import svg
from exactwls.audit._sources import linked
from exactwls.derivations.book import STEP_STYLE, step_html
from exactwls.derivations.tools import Step

_NUMBER = re.compile(r"[-+]?\d|below ")
_STYLE = """
h2 { font-size: 1.2rem; margin: 1.8rem 0 .4rem; }
h3 { font-size: 1.05rem; margin: 2rem 0 .3rem; padding-top: 1rem;
  border-top: 1px solid var(--rule); }
.verdict { font-weight: 600; }
h3 .verdict { margin-left: .5em; padding: 0 .5em; border: 1px solid; border-radius: 1em;
  font-size: .85em; }
.refuted { color: var(--red); } .undecided { color: var(--amber); }
.proved { color: var(--green); } .confirmed { color: var(--link); }
.formulas { margin: .5rem 0; padding: .5rem .8rem; background: var(--faint); border-radius: 6px; }
.formulas div { overflow-x: auto; overflow-y: hidden; padding: .4rem 0; }
figure { margin: 1rem 0; }
figure.plot { display: inline-block; width: min(100%, 28rem); margin-bottom: 0;
  vertical-align: top; }
figcaption { color: var(--quiet); font-size: .9rem; margin-bottom: .3rem; }
.scroll { overflow-x: auto; }
.index a { white-space: nowrap; }
.number { text-align: right; }
figcaption + .scroll td { white-space: nowrap; }
mark { background: none; color: var(--red); font-weight: 700; }
tr:has(mark) { background: var(--faint); }
svg { width: 100%; font-size: 13px; fill: var(--ink); }
.grid { stroke: var(--rule); }
polyline { fill: none; stroke-width: 2; stroke: var(--link); }
.dashed { stroke: var(--warm); stroke-dasharray: 6 4; }
@media (max-width: 36rem) { .index :is(th, td):nth-child(n + 3) { display: none; } }
"""


def html(blocks: Sequence[Block], ids: Collection[str]) -> str:
    cited = references(blocks)
    body = (step_html(x, cited) if isinstance(x, Step) else _block(x, ids) for x in blocks)
    return page(TITLE, STEP_STYLE + _STYLE, body)


def _inline(text: str, ids: Collection[str]) -> str:
    if isinstance(text, Verdict):
        return f'<span class="verdict {text}">{text}</span>'
    parts = escape(text).split("`")
    parts[1::2] = [
        f'<a href="#{code}"><code>{code}</code></a>' if code in ids else f"<code>{code}</code>"
        for code in parts[1::2]
    ]
    return "".join(parts)


def _table(table: Table, ids: Collection[str]) -> str:
    numeric = [all(map(_NUMBER.match, column)) for column in zip(*table.rows, strict=True)]
    lines = []
    for row, cells in enumerate((table.header, *table.rows), -1):
        tag, line = "th" if row < 0 else "td", ""
        for column, cell in enumerate(cells):
            content = _inline(cell, ids)
            content = f"<mark>{content}</mark>" if (row, column) in table.marked else content
            style = ' class="number"' * numeric[column]
            line += f"<{tag}{style}>{content}</{tag}>"
        lines.append(f"<tr>{line}</tr>\n")
    body = f'<div class="scroll"><table>\n{"".join(lines)}</table></div>'
    if not table.caption:
        return f'<figure class="index">{body}</figure>'
    return f"<figure><figcaption>{escape(table.caption)}</figcaption>{body}</figure>"


def _block(block: Block, ids: Collection[str]) -> str:
    match block:
        case Heading(level, text, None):
            return f"<h{level}>{escape(text)}</h{level}>"
        case Heading(level, text, verdict):
            name, badge = escape(text), _inline(verdict or "", ids)
            return f'<h{level} id="{name}"><code>{name}</code> {badge}</h{level}>'
        case Paragraph(text, label):
            return f"<p>{f'<b>{escape(label)}.</b> ' * bool(label)}{_inline(text, ids)}</p>"
        case Formulas(label, formulas):
            lines = "".join(f"<div>{mathml(latex(x), display=True)}</div>" for x in formulas)
            return f'<div class="formulas"><b>{escape(label)}</b>{lines}</div>'
        case Citations(steps):
            return f"<p><b>Derivation.</b> See {linked(steps)}.</p>"
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{_inline(item, ids)}</li>' for item in items)}</ul>"
        case Plot():
            caption = f"<figcaption>{escape(block.caption)}</figcaption>"
            return f'<figure class="plot">{caption}{svg(block)}</figure>'
        case Table():
            return _table(block, ids)
    raise AssertionError(block)
