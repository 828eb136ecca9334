"""The examples in docstrings, the README and the manual run, and print what they show."""

import doctest
import importlib
import inspect
import os
import pkgutil
import re
from pathlib import Path

import pytest

import exactwls

import redraw
from manual import DOCS, PAGES, README, examples

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: os.path.relpath(page, DOCS))
MODULES = [
    module.name
    for module in pkgutil.walk_packages(exactwls.__path__, "exactwls.")
    if ">>>" in Path(module.module_finder.find_spec(module.name).origin).read_text("utf-8")
]


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class _Finder(doctest.DocTestFinder):
    """A public class goes by its public module, so doctest would pass over it and its methods."""

    def _from_module(self, module, object):
        if inspect.isclass(object):
            return f"\nclass {object.__name__}" in inspect.getsource(module)
        return super()._from_module(module, object)


@pytest.mark.parametrize("name", MODULES)
def test_docstrings(name):
    module, runner = (
        importlib.import_module(name),
        doctest.DocTestRunner(optionflags=doctest.ELLIPSIS),
    )
    results = [runner.run(test) for test in _Finder().find(module)]
    assert sum(each.attempted for each in results) == inspect.getsource(module).count(">>> ")
    assert not any(each.failed for each in results)


@each_page
def test_examples_print_what_is_shown_and_make_the_pictures(page):
    redraw.make(page)
    assert sorted(set(redraw.pictures_of(page)) - set(os.listdir())) == []


@pytest.mark.parametrize(
    "block",
    [
        "```console\n$ echo 1\n2\n```",
        "```console\n$ false\n```",
        "```console\n$ echo 1; echo warning >&2\n1\n```",
        "```pycon\n>>> 1 + 1\n3\n```",
    ],
)
def test_a_wrong_example_is_noticed(block, tmp_path):
    (tmp_path / "page.md").write_text(block + "\n")
    with pytest.raises(examples.ExampleError):
        examples.run(tmp_path / "page.md")


def anchors(page):
    """Those of its headings, spelled as MyST and the usual code hosts spell them, and its own."""
    text = page.read_text("utf-8")
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?ms)^```.*?^```", "", text))
    slugs = {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}
    return slugs | set(re.findall(r'<a id="(.*?)"', text))


@each_page
def test_links_lead_somewhere(page):
    broken = []
    for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append((name, anchor))
    assert broken == []


def test_every_picture_is_on_a_page():
    shown = {name for page in PAGES for name in redraw.pictures_of(page)}
    assert shown == set(os.listdir(DOCS / "pictures"))


def test_the_readme_lists_every_page():
    listed = re.findall(r"(?m)^\|.*\]\(docs/(.*?)\)", README.read_text("utf-8"))
    assert {DOCS / name for name in listed} == set(PAGES) - {README, DOCS / "index.md"}


def test_the_citation_has_this_version():
    assert f"\nversion: {exactwls.__version__}\n" in (DOCS.parent / "CITATION.cff").read_text(
        "utf-8"
    )
