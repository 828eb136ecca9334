"""The book as one HTML file that loads nothing."""

from collections.abc import Sequence
from html import escape

from exactwls._typesetting import inline_html, mathml, page, prose_html, prose_text
from exactwls.derivations.book import _equations
from exactwls.derivations.book._chapters import Block, Code, Glossary, Heading, Links, Prose, Result
from exactwls.derivations.book._references import References, anchor, number
from exactwls.derivations.tools import Step

STEP_STYLE = """
.step { margin: .9rem 0; padding: .1rem 0 .1rem .9rem; border-left: 3px solid var(--mark);
  --mark: var(--quiet); scroll-margin-top: 1rem; }
.step[data-standing=definition] { border-color: var(--rule); }
.step[data-standing=proved] { --mark: var(--green); }
.step:is([data-standing=checked], [data-standing=numerical]) { --mark: var(--link); }
.step[data-standing=assumed] { --mark: var(--warm); border-left-style: dashed; }
.step:target, .result { background: var(--faint); }
.step .tag { font-weight: 600; text-decoration: none; margin-right: .4em; }
.step .standing { margin-left: .6em; color: var(--mark); font-size: .82em; white-space: nowrap; }
.step > p { color: var(--quiet); font-size: .93rem; margin: .1rem 0; }
details.step:not([open]) { margin: .4rem 0; color: var(--quiet); }
summary { cursor: pointer; }
.equation { display: flex; flex-wrap: wrap; align-items: baseline; gap: .5rem 0;
  padding: .45rem 0 .45rem 1.5rem; overflow: auto hidden; }
.equation > math { flex: none; }
@media (max-width: 36rem) { .equation { padding-left: 0; } }
"""
_STYLE = """
h2 { font-size: 1.4rem; margin: 3rem 0 .5rem; padding-top: 1rem;
  border-top: 1px solid var(--rule); }
h3 { font-size: 1.12rem; margin: 1.8rem 0 .4rem; }
.glossary { margin: 1rem 0; }
.links { list-style: none; padding: 0; }
"""


def html(blocks: Sequence[Block], references: References) -> str:
    title = next(prose_text(block.text, 200) for block in blocks if isinstance(block, Heading))
    return page(title, STEP_STYLE + _STYLE, (_block(block, references) for block in blocks))


def step_html(step: Step, references: References, *, folded: bool = False) -> str:
    """The step under its anchor and number. ``folded`` hides all but its heading."""
    remarks = references.resolved(_equations.remarks(step), step.notebook, _link)
    body = _displays(step, brief=False) + (prose_html(remarks) if remarks else "")
    outer, inner = ("details", "summary") if folded else ("section", "header")
    start = f'<{outer} class="step" id="{anchor(step)}" data-standing="{step.standing}">'
    return f"{start}<{inner}>{_heading(step, references)}</{inner}>{body}</{outer}>"


def _link(text: str, target: str) -> str:
    return f"[{text}](#{target})"


def _heading(step: Step, references: References) -> str:
    claim = inline_html(references.resolved(step.claim, step.notebook, _link))
    tag = f'<a class="tag" href="#{anchor(step)}">{number(step)}</a>'
    return f'{tag} {claim} <span class="standing">{step.standing}</span>'


def _displays(step: Step, brief: bool) -> str:
    displays = ""
    for first, *more in _equations.displays(step, brief=brief):
        # The empty group gives a leading sign the spacing that it has inside a line.
        parts = (mathml(each, display=True) for each in (first, *(f"{{}} {x}" for x in more)))
        displays += f'<div class="equation">{"".join(parts)}</div>'
    return displays


def _block(block: Block, references: References) -> str:
    match block:
        case Heading(level, text, target):
            name = f' id="{target}"' * bool(target)
            return f"<h{level}{name}>{inline_html(text)}</h{level}>"
        case Prose(text, notebook):
            return prose_html(references.resolved(text, notebook, _link))
        case Code(text):
            return f"<pre><code>{escape(text)}</code></pre>"
        case Glossary(entries):
            rows = ("<tr><td>{}</td><td>{}</td></tr>".format(*map(inline_html, x)) for x in entries)
            head = "<tr><th>Symbol</th><th>Meaning</th></tr>"
            return f'<table class="glossary">{head}{"".join(rows)}</table>'
        case Links(items):
            lines = (inline_html(references.noted(item, _link)) for item in items)
            return f'<ul class="links">{"".join(f"<li>{line}</li>" for line in lines)}</ul>'
        case Result(step):
            heading = f"<header>{_heading(step, references)}</header>"
            start = f'<section class="step result" data-standing="{step.standing}">'
            summary = references.resolved(_equations.summary(step), step.notebook, _link)
            body = _displays(step, brief=True) + prose_html(summary)
            return f"{start}{heading}{body}</section>"
    return step_html(block, references, folded=block.routine)
