"""The reference pages, made from the docstrings and from each command's help."""

import inspect
import re
import subprocess
import sys
from importlib import import_module
from textwrap import indent
from types import ModuleType

from sphinx.application import Sphinx

from manual import hidden_contents, write_pages

MODULES = (
    "exactwls",
    "exactwls.reference",
    "exactwls.fast",
    "exactwls.symbolic",
    "exactwls.estimation",
    "exactwls.tables",
    "exactwls.testing",
    "exactwls.suite",
    "exactwls.audit",
    "exactwls.families",
    "exactwls.derivations",
)
_INDEX = """# Functions and options

These pages are made from the docstrings and from `--help`. They give every public name and every
option. The topic pages explain how they fit together.

| Page | Holds |
|---|---|
| [Commands](commands.md) | The options of each command. |
"""


def _entry(module: ModuleType, name: str) -> str:
    member = getattr(module, name)
    if inspect.isclass(member):
        _restore_home(member)
        if issubclass(member, Exception):
            return f".. autoexception:: {name}\n   :show-inheritance:"
        # Users receive these classes and do not build them, so the arguments are left out.
        inherited = ":inherited-members: str, tuple, Enum, Generic"
        return f".. autoclass:: {name}()\n   :members:\n   :undoc-members:\n   {inherited}"
    if callable(member):
        return f".. autofunction:: {name}"
    values = [member] if isinstance(member, str) else member
    names = ", ".join(f"``{getattr(each, 'name', each)}``" for each in values)
    return f".. data:: {name}\n\n   {names}"


def _restore_home(cls: type) -> None:
    """A class goes by its public module, but autodoc must find its file to read its fields."""
    for name, module in list(sys.modules.items()):
        holds = name.startswith("exactwls") and vars(module).get(cls.__name__) is cls
        if holds and re.search(rf"(?m)^class {cls.__name__}\b", inspect.getsource(module)):
            cls.__module__ = name


def _module_page(name: str) -> str:
    module = import_module(name)
    names = sorted(module.__all__, key=lambda each: not each.islower() or each.startswith("_"))
    entries = [_entry(module, each) for each in names]
    return "\n\n".join([f"{name}\n{'=' * len(name)}", f".. automodule:: {name}", *entries]) + "\n"


def _help(*command: str) -> str:
    arguments = [sys.executable, "-m", "exactwls", *command, "--help"]
    return subprocess.run(arguments, capture_output=True, check=True, text=True).stdout


def _commands_page() -> str:
    overview = _help()
    sections = [
        f"## {command}\n\n{indent(_help(command), '    ')}"
        for command in re.findall(r"(?m)^ {4}(\w+)\s", overview)
    ]
    return "\n".join([f"# Commands\n\n{indent(overview, '    ')}", *sections])


def _generate(app: Sphinx) -> None:
    rows = [
        f"| [`{name}`]({name}.rst) | {str(import_module(name).__doc__).splitlines()[0]} |\n"
        for name in MODULES
    ]
    index = _INDEX + "".join(rows) + hidden_contents(["commands", *MODULES])
    pages = {f"{name}.rst": _module_page(name) for name in MODULES}
    write_pages("reference", pages | {"index.md": index, "commands.md": _commands_page()})


def _keep_arithmetic(*arguments: object) -> None:
    """In a docstring, stars and bars are arithmetic. reStructuredText takes them for markup."""
    lines, in_example = arguments[-1], False
    assert isinstance(lines, list)
    for place, line in enumerate(lines):
        in_example = line.lstrip().startswith(">>>") or (in_example and bool(line.strip()))
        if not in_example:
            lines[place] = re.sub(r"(``.*?``)|[*|]", lambda x: x[1] or f"\\{x[0]}", line)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _generate)
    app.connect("autodoc-process-docstring", _keep_arithmetic)
