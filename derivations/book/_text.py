"""The book in a terminal, with each equation on lines of plain text."""

import textwrap
from collections.abc import Iterator, Sequence

from exactwls._typesetting import as_text, prose_text
from exactwls.derivations.book import _equations
from exactwls.derivations.book._chapters import Block, Code, Glossary, Heading, Links, Prose, Result
from exactwls.derivations.book._references import References, number
from exactwls.derivations.tools import Step

_WIDTH = 100
_INDENT = " " * 4


def text(blocks: Sequence[Block], references: References) -> str:
    return "\n\n".join(_block(block, references) for block in blocks) + "\n"


def step_text(step: Step, references: References, width: int = _WIDTH) -> str:
    """The step under its number."""
    claim, remarks = (
        references.resolved(each, step.notebook, _unlinked)
        for each in (step.claim, _equations.remarks(step))
    )
    heading = prose_text(f"{number(step)} [{step.standing}] {claim}", width)
    lines = [heading, *_displays(step, width, brief=False), prose_text(remarks, width, _INDENT)]
    return "\n".join(filter(None, lines))


def _unlinked(text: str, target: str) -> str:
    return text


def _displays(step: Step, width: int, brief: bool) -> Iterator[str]:
    for first, *more in _equations.displays(step, brief=brief):
        lines = [2 * _INDENT + as_text(first)]
        for part in (as_text(f"{{}} {each}") for each in more):
            if len(lines[-1]) + len(part) < width:
                lines[-1] += f" {part}"
            else:
                lines.append(3 * _INDENT + part)
        for line in lines:
            yield from textwrap.wrap(
                line,
                width,
                subsequent_indent=4 * _INDENT,
                break_long_words=False,
                break_on_hyphens=False,
            )


def _block(block: Block, references: References) -> str:
    match block:
        case Heading(level, text, _):
            return prose_text(f"{'#' * level} {text}", _WIDTH)
        case Prose(text, notebook):
            return prose_text(references.resolved(text, notebook, _unlinked), _WIDTH)
        case Code(text):
            return f"```python\n{text}\n```"
        case Glossary(entries):
            return prose_text(
                "\n".join(f"- {name}: {meaning}" for name, meaning in entries), _WIDTH
            )
        case Links(items):
            return prose_text(
                "\n".join(f"- {references.noted(x, _unlinked)}" for x in items), _WIDTH
            )
        case Result(step):
            heading = prose_text(f"{number(step)} {step.claim}", _WIDTH)
            summary = references.resolved(_equations.summary(step), step.notebook, _unlinked)
            where = prose_text(summary, _WIDTH, _INDENT)
            return "\n".join(filter(None, [heading, *_displays(step, _WIDTH, brief=True), where]))
    return step_text(block, references)
