"""Sphinx's settings. The site loads nothing from elsewhere, as it is built or as it is read."""

import sys
from pathlib import Path

import exactwls

sys.path.insert(0, str(Path(__file__).parent))

project = "exactwls"
version = release = exactwls.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "manual.front_page",
    "manual.formulas",
    "manual.book",
    "manual.reference",
]
exclude_patterns = ["manual"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
myst_update_mathjax = False
smartquotes = False  # It would turn the two hyphens of an option into a dash.
highlight_language = "none"

autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["manual/static"]
html_css_files = ["manual.css"]
html_copy_source = html_show_copyright = html_show_sphinx = False
html_title = f"exactwls {version}"
