"""The README as the front page, with its table of pages as the site's menu."""

import re

from sphinx.application import Sphinx

from manual import README, hidden_contents

_GENERATED = {"Reference": ["reference/index"], "Evidence": ["book/index"]}
"""The pages that only the site has, under the heading of the menu that lists them."""


def _menu(readme: str) -> str:
    """A row of the table that names a part starts a new list."""
    parts: dict[str, list[str]] = {}
    for part, page in re.findall(r"(?m)^\| (\w*) ?\| \[.*?\]\(docs/(.*?)\.md\)", readme):
        if part:
            pages = parts[part] = []
        pages.append(page)
    return "".join(hidden_contents(x + _GENERATED.get(part, []), part) for part, x in parts.items())


def _read(app: Sphinx, page: str, source: list[str]) -> None:
    if page == app.config.root_doc:
        readme = README.read_text("utf-8")
        app.env.note_dependency(README)
        source[0] = readme.replace("](docs/", "](") + _menu(readme)
    else:
        source[0] = source[0].replace("../README.md", "index.md")


def setup(app: Sphinx) -> None:
    app.connect("source-read", _read)
