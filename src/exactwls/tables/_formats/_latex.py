"""A LaTeX table. Cells are set token for token, so that they read back to the same text."""

import re
from collections.abc import Iterator

from exactwls._core import DataError
from exactwls.tables._column_names import EXACT, EXACT_INFINITE, HEX, INFINITE
from exactwls.tables._formats._parsing import Rows, line_at
from exactwls.tables._formats._sheet import Sheet, notes

_LATEX_START = re.compile(r"^ *\\begin\{(tabular|longtable)\}.*", re.MULTILINE)
_NOT_CELLS = re.compile(r"%.*|\\(?:hline|toprule|midrule|bottomrule|endhead)")
_SYMBOLS = {
    "*": r"\cdot ",
    "EulerGamma": r"\gamma",
    "gamma": r"\Gamma",
    "pi": r"\pi",
    "log": r"\log",
    "exp": r"\exp",
    "radical": r"\sqrt",
}
_INFINITIES = {EXACT_INFINITE: r"{\infty}", INFINITE: r"\infty"}
_WORDS = {symbol.strip(): word for word, symbol in _SYMBOLS.items()}


def to_latex(column: str, cell: str) -> str:
    if column.endswith(HEX):
        return rf"\texttt{{{cell}}}"
    if cell in _INFINITIES:
        return f"${_INFINITIES[cell]}$"
    if not column.endswith(EXACT):
        return "$" + re.sub(r"e(.*)", lambda m: rf"\times10^{{{int(m[1])}}}", cell) + "$"
    raised = re.sub(r"\*\*(?:(\d+)|\(([-\d/]+)\))", r"^{\1\2}", cell)
    raised = re.sub(r"sqrt\((\w+)\)", r"radical{\1}", raised)
    spelled = re.sub(r"[A-Za-z]+|\*", lambda m: _SYMBOLS.get(m[0], rf"\mathrm{{{m[0]}}}"), raised)
    return f"${spelled}$"


def from_latex(cell: str) -> str:
    """The inverse of ``to_latex``; it also reads a column's name."""
    cell = re.sub(r"[\s$]", "", cell).replace(r"\_", "_")
    for word, symbol in _INFINITIES.items():
        cell = cell.replace(symbol, word)
    cell = re.sub(r"\\times10\^\{(-?\d{1,4000})\}", lambda m: f"e{int(m[1]):+d}", cell)
    cell = re.sub(r"\\[A-Za-z]+", lambda m: _WORDS.get(m[0], m[0]), cell)
    cell = re.sub(r"\\(?:texttt|mathrm)\{([^{}]*)\}", r"\1", cell)
    cell = re.sub(r"radical\{(\w+)\}", r"sqrt(\1)", cell)
    return re.sub(
        r"\^\{([^{}]*)\}", lambda m: f"**{m[1]}" if m[1].isdigit() else f"**({m[1]})", cell
    )


def write_latex(sheet: Sheet) -> Iterator[str]:
    return _environment(sheet, "tabular", [r"\hline"])


def write_longtable(sheet: Sheet) -> Iterator[str]:
    """It breaks across pages, and repeats its header on each."""
    yield r"% This table needs \usepackage{longtable}, and two runs of LaTeX to line up."
    yield from _environment(sheet, "longtable", [r"\hline", r"\endhead"])


def _environment(sheet: Sheet, name: str, under_header: list[str]) -> Iterator[str]:
    yield from notes("% {}: {}", sheet.provenance)
    yield rf"\begin{{{name}}}{{{'r' * len(sheet.columns)}}}"
    yield " & ".join(sheet.columns).replace("_", r"\_") + r" \\"
    yield from under_header
    yield from (" & ".join(row) + r" \\" for row in sheet.cells(to_latex))
    yield rf"\end{{{name}}}"
    yield from notes("% {}: {}", sheet.closing())


def read_latex(text: str, source: str) -> Rows | None:
    start = _LATEX_START.search(text) if r"\begin" in text else None
    return _latex_rows(text, start, source) if start else None


def _latex_rows(text: str, start: re.Match[str], source: str) -> Rows:
    body, end, rest = text[start.end() :].partition(rf"\end{{{start[1]}}}")
    if not end:
        raise DataError(rf"{source}: the table is cut short, before \end{{{start[1]}}}")
    if _LATEX_START.search(rest):
        raise DataError(f"{source} holds more than one table: check them one at a time")
    for number, line in enumerate(body.split("\n"), line_at(text, start.end())):
        for row in _NOT_CELLS.sub("", line).split(r"\\"):
            if row.strip():
                yield number, [from_latex(cell) for cell in row.split("&")]
