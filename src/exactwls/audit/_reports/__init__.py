"""What the audit's reports say, and how each format sets it."""

from exactwls.audit._reports import _outline, _text
from exactwls.audit._reports._html import html
from exactwls.audit._reports._markdown import markdown

__all__ = ["_outline", "_text", "html", "markdown"]
