"""Figures that need no pyplot, no display and no change to matplotlib's settings."""

import os
import unicodedata
import warnings
from typing import Any, TypeAlias

from exactwls._io._endings import Formats
from exactwls._io._extras import require
from exactwls._io._files import replacing

Figure: TypeAlias = Any
Axes: TypeAlias = Any

# Without a date, the same figure gives the same file.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_FORMATS = Formats({f".{name}": name for name in _METADATA}, can_be_named=False)


def new_figure(width: float, height: float) -> Figure:
    """An empty figure of this size in inches."""
    module = require("matplotlib.figure", "drawing a plot")
    return module.Figure(figsize=(width, height), dpi=150, layout="constrained")


def literal(text: str, longest: int = 70) -> str:
    """A user's text, as matplotlib must be given it to draw it as it stands."""
    shown = "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in text)
    if len(shown) > longest:
        shown = shown[: longest - 3] + "..."
    return shown.replace("$", r"\$")


def plot_format(path: str | os.PathLike[str]) -> str:
    """The format that the file's ending names. Call it before long work, to fail early."""
    ending = _FORMATS.choose(None, path)
    require("matplotlib", "drawing a plot")
    return ending


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write the figure, replacing ``path`` only once it is complete."""
    ending = plot_format(path)
    with replacing(path) as stream, warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes, which says as much.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        figure.savefig(stream, format=ending, metadata=_METADATA[ending])
