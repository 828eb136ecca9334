"""LaTeX as one line of plain text, for a terminal. It is read off the MathML."""

import re
import textwrap
from xml.etree.ElementTree import Element

from exactwls._typesetting._mathml import is_word, opens_bracket, tree

_PLAINER = str.maketrans({"\u2212": "-", "\u2032": "'", "\u2033": "''", "\u00a0": " "})
_SPACED = {
    *"=<>\u2264\u2265\u2260\u2243\u2248\u223c\u2208\u2209",  # relations
    *"\u2192\u21d2\u27f9\u27fa",  # arrows
    *"+-\u00d7\u00b7\u22c5",
}
_CALLED = re.compile(r"[^\d)\]!]$|[_^]\S+$")
_MATH = re.compile(r"\$\$(.+?)\$\$|\$(.+?)\$", re.S)


def as_text(latex: str) -> str:
    """Scripts follow _ and ^, and brackets keep each fraction's parts together.

    >>> as_text(r"\\frac{x_{r}^{n - 1}}{2 \\, k} - \\log(y)")
    'x_r^(n - 1)/(2 k) - log(y)'
    """
    return " ".join(_text(tree(latex)).split())


def prose_text(markdown: str, width: int, indent: str = "") -> str:
    """Markdown with its mathematics as text, and its paragraphs and list items filled."""
    plain = _MATH.sub(lambda m: as_text(m[1] or m[2]).replace(" ", "\0"), markdown)
    filled = []
    for block in plain.split("\n\n"):
        if block.startswith(("#", "|", "    ", "```")):
            filled.append(block)
            continue
        items = re.split(r"\n(?=- |\d+\. )", block)
        filled.append("\n".join(_filled(item, width, indent) for item in items))
    return "\n\n".join(filled).replace("\0", " ")


def _filled(item: str, width: int, indent: str) -> str:
    marker = re.match(r"- |\d+\. |", item)
    return textwrap.fill(
        " ".join(item.split()),
        width,
        initial_indent=indent,
        subsequent_indent=indent + " " * (marker.end() if marker else 0),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _outside_brackets(text: str) -> str:
    while (shorter := re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", text)) != text:
        text = shorter
    return text


def _grouped(node: Element, separators: str) -> str:
    """In brackets if one of ``separators`` stands outside all of its own."""
    text = _text(node).strip()
    return f"({text})" if set(_outside_brackets(text)) & set(separators) else text


def _script(mark: str, node: Element) -> str:
    text = _grouped(node, " /,^_")
    return text if set(text) == {"'"} else mark + text


def _text(node: Element) -> str:
    match node.tag, list(node):
        case "mfrac", [top, bottom] if node.get("linethickness") == "0":
            return f"{_text(top)} choose {_text(bottom)}"
        case "mfrac", [top, bottom]:
            return f"{_grouped(top, '+-/')}/{_grouped(bottom, ' /')}"
        case "msub" | "munder", [base, below]:
            return _text(base) + _script("_", below)
        case "mover", [base, mark] if mark.tag == "mo":
            return f"{_text(base)}_{'hat' if mark.text == '^' else 'bar'}"
        case "msup" | "mover", [base, above]:
            return _text(base) + _script("^", above)
        case "msubsup" | "munderover", [base, below, above]:
            return _text(base) + _script("_", below) + _script("^", above)
        case "msqrt", [inner]:
            return f"sqrt({_text(inner)})"
        case "mroot", [inner, degree]:
            return f"({_text(inner)})^(1/{_text(degree)})"
        case "mtable", rows:
            return "; ".join(", ".join(map(_text, row)) for row in rows)
        case "mspace", _:
            return " "
        case _, []:
            return (node.text or "").translate(_PLAINER)
    return _row(list(node))


def _is_sign(node: Element | None) -> bool:
    return node is not None and node.tag == "mo" and not is_word(node)


def _closes_bracket(node: Element | None) -> bool:
    """With any scripts that it carries."""
    if node is not None and node.tag.startswith("msu"):
        return _closes_bracket(node[0])
    return node is not None and node.text in (")", "]")


def _row(nodes: list[Element]) -> str:
    text = ""
    for before, node, after in zip([None, *nodes], nodes, [*nodes[1:], None], strict=False):
        part = _text(node)
        is_factor = after is not None and (
            opens_bracket(after) or not (_is_sign(after) or _closes_bracket(after))
        )
        if node.tag == "mfrac" and node.get("linethickness") != "0" and is_factor:
            part = f"({part})"
        if _is_sign(node) and not opens_bracket(node):
            leads = before is None or (_is_sign(before) and before.text not in (")", "]", "!", "|"))
            is_unary = part in ("+", "-") and leads
            text += f" {part} " if part in _SPACED and not is_unary else part + " " * (part in ",;")
        elif _closes_bracket(node):
            text += part
        else:
            is_operand = before is not None and len(before) > 0 and _is_sign(before[0])
            is_call = opens_bracket(node) and bool(_CALLED.search(text)) and not is_operand
            is_differential = before is not None and before.text in ("d", "\u2202")
            touches = not text or text[-1] in "([-+/|" or is_call or is_differential
            text += part if touches else f" {part}"
    return re.sub(" +", " ", text)
