"""The audit as one HTML file that loads nothing."""

import re
from collections.abc import Collection, Iterable
from html import escape

from exactwls.audit._records import Plot, Table, Verdict
from exactwls.audit._reports._old_mathml import mathml
from exactwls.audit._reports._outline import TITLE, Block, Bullets, Formulas, Heading, Paragraph
from exactwls.audit._reports._svg import svg

_NUMBER = re.compile(r"[-+]?\d|below ")
_STYLE = """
:root { color-scheme: light dark; --ink: #1c2128; --paper: #fff; --faint: #f3f5f7; --rule: #d3d9df;
  --quiet: #556069; --link: #0b5cad; --refuted: #b3261e; --undecided: #805600; --proved: #17692f;
  --confirmed: #0b5cad; --warm: #c65300; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ec; --paper: #14181d; --faint: #1f252c;
  --rule: #3a434d; --quiet: #a3adb7; --link: #79b8ff; --refuted: #ff8a80; --undecided: #e6b84d;
  --proved: #6fd08c; --confirmed: #79b8ff; --warm: #ffa657; } }
body { margin: 0; background: var(--paper); color: var(--ink);
  font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 58rem; margin: auto; padding: 1rem 1rem 4rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.2; }
h2 { font-size: 1.2rem; margin: 1.8rem 0 .4rem; }
h3 { font-size: 1.05rem; margin: 2rem 0 .3rem; padding-top: 1rem;
  border-top: 1px solid var(--rule); }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.2rem; }
a { color: var(--link); }
code { font: .92em ui-monospace, monospace; }
.verdict { font-weight: 600; }
h3 .verdict { margin-left: .5em; padding: 0 .5em; border: 1px solid; border-radius: 1em;
  font-size: .85em; }
.refuted { color: var(--refuted); } .undecided { color: var(--undecided); }
.proved { color: var(--proved); } .confirmed { color: var(--confirmed); }
.formulas { margin: .5rem 0; padding: .5rem .8rem; background: var(--faint); border-radius: 6px; }
.formulas div { overflow-x: auto; overflow-y: hidden; padding: .4rem 0; }
math { font-size: 1.12rem;
  font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
figure { margin: 1rem 0; }
figure.plot { display: inline-block; width: min(100%, 28rem); margin-bottom: 0;
  vertical-align: top; }
figcaption { color: var(--quiet); font-size: .9rem; margin-bottom: .3rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .6rem; text-align: left; border-bottom: 1px solid var(--rule);
  vertical-align: top; }
.index a { white-space: nowrap; }
.number { text-align: right; }
figcaption + .scroll td { white-space: nowrap; }
mark { background: none; color: var(--refuted); font-weight: 700; }
tr:has(mark) { background: var(--faint); }
svg { width: 100%; font-size: 13px; fill: var(--ink); }
.grid { stroke: var(--rule); }
polyline { fill: none; stroke-width: 2; stroke: var(--link); }
.dashed { stroke: var(--warm); stroke-dasharray: 6 4; }
@media (max-width: 36rem) { th, td { padding: .2rem .3rem; } math { font-size: 1rem; }
  .index :is(th, td):nth-child(n + 3) { display: none; } }
"""


def html(blocks: Iterable[Block], ids: Collection[str]) -> str:
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
            f"<title>{escape(TITLE)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n<main>",
            *(_block(block, ids) for block in blocks),
            "</main>\n</body>\n</html>\n",
        ]
    )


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
            lines = "".join(f"<div>{mathml(formula)}</div>" for formula in formulas)
            return f'<div class="formulas"><b>{escape(label)}</b>{lines}</div>'
        case Bullets(items):
            return f"<ul>{''.join(f'<li>{_inline(item, ids)}</li>' for item in items)}</ul>"
        case Plot():
            caption = f"<figcaption>{escape(block.caption)}</figcaption>"
            return f'<figure class="plot">{caption}{svg(block)}</figure>'
        case Table():
            return _table(block, ids)
    raise AssertionError(block)
