"""Setting mathematics for a reader: SymPy becomes LaTeX, and LaTeX becomes MathML or plain text."""

from exactwls._typesetting._latex_printer import latex, ordered_terms, summands
from exactwls._typesetting._mathml import mathml
from exactwls._typesetting._page import inline_html, page, prose_html
from exactwls._typesetting._unicode import as_text, prose_text

__all__ = [
    "as_text",
    "inline_html",
    "latex",
    "mathml",
    "ordered_terms",
    "page",
    "prose_html",
    "prose_text",
    "summands",
]
