"""The manual's tools: Sphinx extensions, and the runner of its examples."""

from pathlib import Path

DOCS = Path(__file__).resolve().parents[1]
README = DOCS.parent / "README.md"
PAGES = (README, *sorted(DOCS.glob("*.md")), *sorted(DOCS.glob("tutorials/*.md")))
"""Those that are written, and kept in git. The site adds generated ones."""


def write_pages(folder: str, pages: dict[str, str]) -> None:
    """Make these the files of a folder that git ignores. Sphinx rereads only those that change."""
    (DOCS / folder).mkdir(exist_ok=True)
    for path in (DOCS / folder).iterdir():
        if path.name not in pages:
            path.unlink()
    for name, text in pages.items():
        path = DOCS / folder / name
        if not path.exists() or path.read_text("utf-8") != text:
            path.write_text(text, "utf-8")


def hidden_contents(pages: list[str], caption: str = "") -> str:
    """MyST's way to list pages in the site's menu."""
    options = [":hidden:", *[f":caption: {caption}"] * bool(caption)]
    return "\n".join(["", "```{toctree}", *options, "", *pages, "```", ""])
