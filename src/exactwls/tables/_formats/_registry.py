"""The formats by name: their endings, their writers and their readers."""

from exactwls._io import Formats
from exactwls.tables._formats._c import read_c, write_c
from exactwls.tables._formats._csv import read_csv, write_csv
from exactwls.tables._formats._json import write_json
from exactwls.tables._formats._latex import read_latex, write_latex, write_longtable
from exactwls.tables._formats._markdown import read_markdown, write_markdown
from exactwls.tables._formats._python import read_python, write_python
from exactwls.tables._formats._text import read_text, write_text

ENDINGS = Formats(
    {
        ".txt": "text",
        ".csv": "csv",
        ".json": "json",
        ".npz": "npz",
        ".h": "c",
        ".py": "python",
        ".md": "markdown",
        ".tex": "latex",
    }
)
WRITERS = {
    "text": write_text,
    "csv": write_csv,
    "json": write_json,
    "c": write_c,
    "python": write_python,
    "markdown": write_markdown,
    "latex": write_latex,
    "longtable": write_longtable,
}
"""Each turns a sheet into lines, as its rows arrive. npz is binary, and stands apart."""
FORMATS = (*WRITERS, "npz")
READERS = read_c, read_python, read_latex, read_csv, read_markdown, read_text
"""Each gives the rows of a text in its format, or None. Plainer ones are read as users' files."""
