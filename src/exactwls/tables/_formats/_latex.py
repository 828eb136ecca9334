"""A cell in LaTeX, token for token, so that it can be read back to the same text."""

import re

from exactwls.tables._blocks import EXACT, HEX

_SYMBOLS = {
    "*": r"\cdot ",
    "EulerGamma": r"\gamma",
    "gamma": r"\Gamma",
    "pi": r"\pi",
    "log": r"\log",
    "radical": r"\sqrt",
}
_WORDS = {symbol.strip(): word for word, symbol in _SYMBOLS.items()}


def to_latex(column: str, cell: str) -> str:
    if column.endswith(HEX):
        return rf"\texttt{{{cell}}}"
    if not column.endswith(EXACT):
        return "$" + re.sub(r"e(.*)", lambda m: rf"\times10^{{{int(m[1])}}}", cell) + "$"
    raised = re.sub(r"\*\*(?:(\d+)|\(([-\d/]+)\))", r"^{\1\2}", cell)
    raised = re.sub(r"sqrt\((\w+)\)", r"radical{\1}", raised)
    spelled = re.sub(r"[A-Za-z]+|\*", lambda m: _SYMBOLS.get(m[0], rf"\mathrm{{{m[0]}}}"), raised)
    return f"${spelled}$"


def from_latex(cell: str) -> str:
    """The inverse of ``to_latex``; it also reads a column's name."""
    cell = re.sub(r"[\s$]", "", cell).replace(r"\_", "_")
    cell = re.sub(r"\\times10\^\{(-?\d{1,9})\}", lambda m: f"e{int(m[1]):+d}", cell)
    cell = re.sub(r"\\[A-Za-z]+", lambda m: _WORDS.get(m[0], m[0]), cell)
    cell = re.sub(r"\\(?:texttt|mathrm)\{([^{}]*)\}", r"\1", cell)
    cell = re.sub(r"radical\{(\w+)\}", r"sqrt(\1)", cell)
    return re.sub(
        r"\^\{([^{}]*)\}", lambda m: f"**{m[1]}" if m[1].isdigit() else f"**({m[1]})", cell
    )
