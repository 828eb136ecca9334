"""The book in each format: whole, typeset, linked, and true to the steps."""

import re
import sys
from importlib import import_module
from types import SimpleNamespace

import pytest
import sympy as sp
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from exactwls._typesetting import mathml
from exactwls.derivations import NOTEBOOKS, book
from exactwls.derivations.symbols import n, r, s, t
from exactwls.derivations.tools import Proof, named

from pages import Page


@pytest.fixture(scope="module")
def pages():
    return {format: book.render(None, format) for format in ("text", "markdown", "html")}


@pytest.fixture(scope="module")
def steps():
    modules = (import_module(f"exactwls.derivations.{name}") for name in NOTEBOOKS)
    return [step for module in modules for step in module.proof.steps]


def test_every_step_is_in_every_format(pages, steps):
    for step in steps:
        assert f"\n{book.number(step)} [{step.standing}] " in pages["text"]
        for format in ("markdown", "html"):
            assert pages[format].count(f' id="{book.anchor(step)}"') == 1
    assert not any("[@" in page for page in pages.values())
    assert not set("$\\") & set(pages["text"])


def test_the_html_is_whole_and_loads_nothing(pages, steps):
    page = Page(pages["html"])
    page.assert_self_contained()
    assert {name.replace("_", "-") for name in NOTEBOOKS} <= page.links
    assert page.names.count("math") > 2 * len(steps)
    assert not set("$\\") & set(pages["html"])


def test_the_markdown_has_standard_mathematics_and_working_links(pages, steps):
    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)
    blocks = parser.parse(pages["markdown"])
    tokens = [*blocks, *(child for block in blocks for child in block.children or ())]
    assert not [each.content for each in tokens if each.type == "text" and "$" in each.content]
    displays = [each.content for each in tokens if each.type == "math_block"]
    assert len(displays) >= sum(len(step.statements) for step in steps)
    assert all(mathml(each) for each in displays if "aligned" not in each)
    page = Page(parser.render(pages["markdown"]))
    assert page.links
    assert page.links <= set(page.anchors)


def test_what_is_assumed_is_counted_and_listed(pages, steps):
    unproved = [step for step in steps if step.standing not in ("proved", "definition")]
    assumed = [step for step in unproved if step.standing == "assumed"]
    front, _, listed = pages["text"].rpartition("## What is assumed")
    assert re.findall(r"(?m)^- (\(\S+\))", listed) == list(map(book.number, unproved))
    assert re.search(r"(\d+)\s+assumed\.", front)[1] == str(len(assumed))


def test_a_step_shows_what_it_rests_on_and_the_kernel_that_it_gives():
    step = book.find_step("logistic_moments.mgf")
    text = " ".join(book.step_text(step, book.References()).split())
    assert "`logistic_mgf`" in text
    for label in ("beta", "one-rank"):
        assert book.number(book.find_step(f"calculus.{label}")) in text.partition("It rests on")[2]


def test_a_lone_notebook_names_the_notebooks_that_it_cites():
    page = book.render("logistic_moments", "html")
    Page(page).assert_self_contained()
    assert re.search(r"\(3\.\d+\) in <code>order_statistics</code>", page)


def test_conditions_are_solved_and_chained():
    proof = Proof(given=[r <= n, r < s, s <= n])
    proof.equal("Same", n + r + s + t, named("x", n + r + s + t), where=[t + r > 0, n - t > 0])
    assert "For r < s \u2264 n and -r < t < n." in book.step_text(proof.steps[0], book.References())


def test_jupyter_displays_a_step_as_mathematics(monkeypatch):
    shown = []
    monkeypatch.setitem(sys.modules, "ipykernel", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=shown.append))
    for module in ("__main__", "exactwls.derivations.imported"):
        proof = Proof(module)
        proof.equal("Half", named("h(#1)", t / 2, t), t * sp.S.Half, why="See [@other].")
    (step,) = shown
    assert "$$\nh(t) = \\frac{t}{2}\n$$" in step._repr_markdown_()
    assert proof._repr_markdown_().count("$$") == 2
