"""The steps of the derivations that decide a claim: their formulas, and what they rest on."""

from collections.abc import Iterable

from exactwls.audit._notation import listed
from exactwls.derivations import NOTEBOOKS
from exactwls.derivations.book import anchor, find_step, number
from exactwls.derivations.tools import Expr, Standing, Step, unfold


def stated(reference: str, index: int = 0) -> Expr:
    """The last side of a statement of the step "notebook.label". Only that notebook is run."""
    return unfold(find_step(reference).statements[index].sides[-1])


def linked(steps: Iterable[Step]) -> str:
    """Their numbers as HTML links within a page, which Markdown takes too."""
    return listed(f'<a href="#{anchor(step)}">{number(step)}</a>' for step in steps)


def derivation(references: str) -> str:
    """A phrase for the source of these steps, each "notebook.label", with spaces between."""
    notebooks = dict.fromkeys(f"`{each.partition('.')[0]}`" for each in references.split())
    return f"what is derived in {listed(notebooks)}"


def unproved(steps: Iterable[Step]) -> tuple[Step, ...]:
    """Those among these steps and beneath them, in the book's order."""
    found = {
        (NOTEBOOKS.index(each.notebook), each.position): each
        for step in steps
        for each in (step, *step.rests_on)
        if each.standing not in (Standing.PROVED, Standing.DEFINITION)
    }
    return tuple(found[place] for place in sorted(found))


def foundations(steps: Iterable[Step]) -> str:
    """A sentence on what a verdict from these steps rests on."""
    beneath = unproved(steps)
    if not beneath:
        return "The derivation rests on no unproved step."
    classical = [x for x in beneath if (x.notebook, x.standing) == ("calculus", Standing.ASSUMED)]
    kind = "classical theorem" if len(classical) == len(beneath) else "unproved step"
    names = (
        f"{number(x)} {x.claim}" + f", which is {x.standing}" * (x not in classical)
        for x in beneath
    )
    which = f"these {kind}s" if beneath[1:] else f"one {kind}"
    return f"The derivation rests on {which}: {'; '.join(names)}."
