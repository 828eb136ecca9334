"""The book as Markdown with LaTeX.

Anchors and the links to them are HTML, since no Markdown spelling of one works in every renderer.
"""

from collections.abc import Sequence

from exactwls.derivations.book import _equations
from exactwls.derivations.book._chapters import Block, Code, Glossary, Heading, Links, Prose, Result
from exactwls.derivations.book._references import References, anchor, number
from exactwls.derivations.tools import Step


def markdown(blocks: Sequence[Block], references: References) -> str:
    return "\n\n".join(_block(block, references) for block in blocks) + "\n"


def step_markdown(step: Step, references: References, *, folded: bool = False) -> str:
    """The step under its anchor and number. ``folded`` hides all but its heading."""
    claim, remarks = (
        references.resolved(text, step.notebook, _link)
        for text in (step.claim, _equations.remarks(step))
    )
    heading = f'<a id="{anchor(step)}"></a>**{number(step)}** {claim}. *[{step.standing}]*'
    body = [*_displays(step, brief=False), *filter(None, [remarks])]
    if folded:
        body = ["<details><summary>A routine step</summary>", *body, "</details>"]
    return "\n\n".join([heading, *body])


def _link(text: str, target: str) -> str:
    return f'<a href="#{target}">{text}</a>'


def _displays(step: Step, brief: bool) -> list[str]:
    displays = []
    for first, *more in map(_equations.lines, _equations.displays(step, brief=brief)):
        aligned = " \\\\\n& \\quad ".join([f"& {first}", *more])
        displays.append(f"\\begin{{aligned}}\n{aligned}\n\\end{{aligned}}" if more else first)
    return [f"$$\n{_not_a_list(display)}\n$$" for display in displays]


def _not_a_list(display: str) -> str:
    # Some renderers look for a list item before they look for mathematics.
    return f"-{display[2:]}" if display.startswith("- ") else display


def _block(block: Block, references: References) -> str:
    match block:
        case Heading(level, text, target):
            return f'<a id="{target}"></a>\n\n' * bool(target) + f"{'#' * level} {text}"
        case Prose(text, notebook):
            return str(references.resolved(text, notebook, _link))
        case Code(text):
            return f"```python\n{text}\n```"
        case Glossary(entries):
            rows = (f"| {symbols} | {meaning} |" for symbols, meaning in entries)
            return "\n".join(["| Symbol | Meaning |", "|---|---|", *rows])
        case Links(items):
            return "\n".join(f"- {references.noted(item, _link)}" for item in items)
        case Result(step):
            heading = f"{_link(number(step), anchor(step))} {step.claim}:"
            summary = references.resolved(_equations.summary(step), step.notebook, _link)
            parts = [heading, *_displays(step, brief=True), summary]
            return "\n\n".join(filter(None, parts))
    return step_markdown(block, references, folded=block.routine)
