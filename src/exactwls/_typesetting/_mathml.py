"""LaTeX as MathML, which browsers typeset with no script or font from elsewhere."""

from itertools import pairwise
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_THIN = "0.167em"
_UPRIGHT = {*"\u0393\u0394\u03a3\u03a6\u03a8\u039b\u03a9"}
_PRIMES = {"\u2032", "\u2033", "\u2034"}
_KINDS = {"\u27fa": "mo", "\u221e": "mi", "\u2202": "mi"}
"""The converter takes "iff" for a letter, and infinity and the round d for operators."""
_SCRIPTED = ("msub", "msup", "msubsup")


def tree(latex: str, *, display: bool = False) -> Element:
    """The MathML of ``latex``. A command that the converter does not know is an error."""
    from latex2mathml.converter import convert

    root = ElementTree.fromstring(convert(latex, display="block" if display else "inline"))
    root.attrib.clear()
    for node in root.iter():
        node.tag = _KINDS.get(node.text or "") or node.tag.rpartition("}")[2]
        if (node.text or "").startswith("\\"):
            raise ValueError(f"{node.text} in {latex!r} cannot be typeset")
    return root


def is_word(node: Element) -> bool:
    """Whether it is the name of an operator, such as log or Var, with any scripts."""
    if node.tag in _SCRIPTED:
        return is_word(node[0])
    text = node.text or ""
    is_name = node.tag == "mo" or (node.tag == "mi" and len(text) > 1)
    return is_name and text.isascii() and text.isalpha()


def opens_bracket(node: Element) -> bool:
    """Whether it starts with an opening bracket."""
    if node.tag == "mrow" and len(node):
        return opens_bracket(node[0])
    return node.tag == "mo" and node.text in ("(", "[")


def mathml(latex: str, *, display: bool = False) -> str:
    """A ``math`` element that flows with its line; ``display`` sets it at full size."""
    root = tree(latex, display=display)
    if display:
        root.set("displaystyle", "true")
    for node in list(root.iter()):
        _lower_primes(node)
    for node in list(root.iter()):
        _space_as_tex_does(node)
    return ElementTree.tostring(root, "unicode", short_empty_elements=False)


def _lower_primes(node: Element) -> None:
    """A prime's glyph is already small and high, and as a script it all but vanishes."""
    if node.tag not in ("msup", "msubsup") or not set("".join(node[-1].itertext())) <= _PRIMES:
        return
    *base, marks = node
    prime = Element("mi")
    prime.text = "".join(marks.itertext())
    scripted = Element("msub")
    scripted.extend(base)
    node.tag, node[:] = "mrow", [scripted if len(base) > 1 else base[0], prime]


def _space_as_tex_does(node: Element) -> None:
    """The converter leaves these to the browser, whose defaults differ from TeX's."""
    if node.tag == "mi" and node.text in _UPRIGHT:
        node.set("mathvariant", "normal")
    if node.tag == "mo" and (is_word(node) or node.text in ("/", "|", "!", None)):
        node.attrib.update(lspace="0", rspace="0")
    if node.tag == "msub" and node[0].text == "lim":
        node.tag = "munder"
        node[0].set("movablelimits", "true")
    if node.tag == "mrow":
        for before, after in list(pairwise(node)):
            sign = before.tag == "mo" and not is_word(before) and before.text not in (")", "]")
            if sign and before.text not in ("|", "!") and after.text in ("\u2212", "+"):
                after.set("form", "prefix")
            spaced = "mspace" in (before.tag, after.tag) or sign
            follows = is_word(before) and not opens_bracket(after)
            if follows or (is_word(after) and not spaced):
                node.insert(list(node).index(after), Element("mspace", width=_THIN))
