"""The notebooks as a book: their prose and their numbered equations, as text, Markdown or HTML."""

from collections.abc import Sequence

from exactwls._io import Formats, track
from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.book import _chapters, _html, _markdown, _text
from exactwls.derivations.book._html import STEP_STYLE, step_html
from exactwls.derivations.book._markdown import step_markdown
from exactwls.derivations.book._references import References, anchor, find_step, number, reference
from exactwls.derivations.book._text import step_text
from exactwls.derivations.tools import _running

__all__ = [
    "FORMATS",
    "STEP_STYLE",
    "References",
    "anchor",
    "find_step",
    "number",
    "reference",
    "render",
    "step_html",
    "step_markdown",
    "step_text",
]

FORMATS = Formats({"": "text", ".txt": "text", ".md": "markdown", ".html": "html", ".htm": "html"})


@_running.seldom_collecting()  # type: ignore[untyped-decorator]
def render(notebook: str | None = None, format: str = "text", *, code: bool = False) -> str:
    """Run one notebook, or all of them, and set it as "text", "markdown" or "html".

    ``code`` adds the SymPy code of each cell.

    >>> print(render("series_tail", "markdown").splitlines()[2])
    # 10. The tail of a 3F2 series at 1
    """
    writer = {"text": _text.text, "markdown": _markdown.markdown, "html": _html.html}
    write = writer[FORMATS.check(format)]
    names: Sequence[str] = NOTEBOOKS if notebook is None else [_running.find(notebook)]
    chapters = [_chapters.chapter(name) for name in track(names, "notebooks")]
    references = References([step for chapter in chapters for step in chapter.steps])
    blocks = _chapters.book(chapters, code) if notebook is None else chapters[0].blocks(1, code)
    return str(write(list(blocks), references))
