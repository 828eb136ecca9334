"""The book of derivations, cut into a page for each chapter. Making it checks every step."""

import re
from html import unescape

from sphinx.application import Sphinx

from exactwls.derivations import book

from manual import hidden_contents, write_pages

_HEADING = re.compile(r'<h(\d)(?: id="([\w-]+)")?>(.*?)</h\1>')


def _parts(html: str) -> dict[str, str]:
    """Each part that has an anchor, by that anchor. What comes before the first is the index."""
    body = html.partition("<main>")[2].partition("</main>")[0]
    first, *rest = re.split(r'(?=<h2 id=")', body)
    return {"index": first} | {_HEADING.findall(part)[0][1]: part for part in rest}


def _page(html: str, homes: dict[str, str]) -> str:
    """Headings become Markdown, so that Sphinx can list them. The rest stays as it was set."""
    html = re.sub(r'href="#([\w-]+)"', lambda link: f'href="{homes[link[1]]}"', html)
    _, *pieces = _HEADING.split(html)
    top, blocks = int(pieces[0]), []
    for level, title, text in zip(pieces[::4], pieces[2::4], pieces[3::4], strict=True):
        heading = title if "<" in title else unescape(title)
        blocks += ["#" * (int(level) - top + 1) + f" {heading}"]
        blocks += [f"```{{raw}} html\n{text.strip()}\n```"] * bool(text.strip())
    return "\n\n".join(blocks) + "\n"


def _generate(app: Sphinx) -> None:
    parts = _parts(book.render(format="html"))
    homes = {
        anchor: f"{name}.html" + f"#{anchor}" * (anchor != name)
        for name, html in parts.items()
        for anchor in re.findall(r' id="([\w-]+)"', html)
    }
    pages = {f"{name}.md": _page(html, homes) for name, html in parts.items()}
    pages["index.md"] += hidden_contents(list(parts)[1:])
    write_pages("book", pages)


def _add_style(app: Sphinx, page: str, layout: str, context: dict[str, str], tree: object) -> None:
    if page.startswith("book/"):
        context["metatags"] += f"<style>{book.STEP_STYLE}</style>"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _generate)
    app.connect("html-page-context", _add_style)
