"""HTML pages that load nothing, and Markdown prose inside them."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from html import escape
from typing import Any

from exactwls._typesetting._mathml import mathml

_STYLE = """
:root { color-scheme: light dark; --ink: #1c2128; --paper: #fff; --faint: #f3f5f7; --rule: #d3d9df;
  --quiet: #556069; --link: #0b5cad; --red: #b3261e; --amber: #805600; --green: #17692f;
  --warm: #c65300; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ec; --paper: #14181d; --faint: #1f252c;
  --rule: #3a434d; --quiet: #a3adb7; --link: #79b8ff; --red: #ff8a80; --amber: #e6b84d;
  --green: #6fd08c; --warm: #ffa657; } }
body { margin: 0; background: var(--paper); color: var(--ink);
  font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 58rem; margin: auto; padding: 1rem 1rem 4rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.2; }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.2rem; }
a { color: var(--link); }
code { font: .92em ui-monospace, monospace; }
pre, .math.block { overflow: auto hidden; padding: .5rem .8rem; }
.math.inline { white-space: nowrap; }
pre { background: var(--faint); border-radius: 6px; }
math { font-size: 1.12em;
  font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .6rem; text-align: left; border-bottom: 1px solid var(--rule);
  vertical-align: top; }
@media (max-width: 36rem) { th, td { padding: .2rem .3rem; } math { font-size: 1em; } }
"""


def page(title: str, style: str, body: Iterable[str]) -> str:
    """A whole document. ``style`` adds to the common style sheet, and ``body`` is HTML."""
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; style-src 'unsafe-inline'\">",
            f"<title>{escape(title)}</title>\n<style>{_STYLE}{style}</style>",
            "</head>\n<body>\n<main>",
            *body,
            "</main>\n</body>\n</html>\n",
        ]
    )


def prose_html(markdown: str) -> str:
    """Markdown with tables and $...$ mathematics. Any HTML in it stays text."""
    return _with_punctuation_held(_parser().render(markdown))


def inline_html(markdown: str) -> str:
    """The same for part of a line."""
    return _with_punctuation_held(_parser().renderInline(markdown))


def _with_punctuation_held(html: str) -> str:
    """A browser would start a line with the comma that follows a formula."""
    return re.sub(r"</math></span>([,.;:)]+|-\w+)", r"</math>\1</span>", html)


@cache
def _parser() -> Any:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def typeset(latex: str, options: Mapping[str, Any]) -> str:
        return mathml(latex, display=options["display_mode"])

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    return parser.use(dollarmath_plugin, renderer=typeset)
