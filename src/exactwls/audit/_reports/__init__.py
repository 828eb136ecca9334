"""What the audit's reports say, and how each format sets it."""

from exactwls._io import Formats
from exactwls.audit._reports import _outline, _text
from exactwls.audit._reports._html import html
from exactwls.audit._reports._markdown import markdown

__all__ = ["FORMATS", "_outline", "_text", "html", "markdown"]


FORMATS = Formats(
    {
        "": "text",
        ".txt": "text",
        ".json": "json",
        ".md": "markdown",
        ".html": "html",
        ".htm": "html",
    }
)
