"""Formulas as MathML, set as the book and the audit set them. MathJax would need the network."""

import re

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

from exactwls._typesetting import mathml


def _inline(writer: HTML5Translator, node: nodes.math) -> None:
    writer.body.append(mathml(node.astext()))
    raise nodes.SkipNode


def _display(writer: HTML5Translator, node: nodes.math_block) -> None:
    """The lines of a long equation become pieces that flow, which suits a narrow screen."""
    latex = node.astext().strip()
    if aligned := re.fullmatch(r"\\begin\{aligned\}\s*&(.*)\\end\{aligned\}", latex, re.S):
        first, *more = aligned[1].split(" \\\\\n& \\quad ")
        pieces = [first, *(f"{{}} {each}" for each in more)]
    else:
        pieces = [latex]
    typeset = "".join(mathml(each, display=True) for each in pieces)
    writer.body.append(f'<div class="equation">{typeset}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_inline, None), (_display, None))
