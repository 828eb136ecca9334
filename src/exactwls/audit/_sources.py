"""Naming the steps of the derivations that decide a claim."""

from collections.abc import Iterable

from exactwls.audit._notation import listed
from exactwls.derivations.book import anchor, find_step, number
from exactwls.derivations.tools import Standing, Step

_CAVEATS = {
    Standing.ASSUMED: "is assumed",
    Standing.CHECKED: "is checked exactly in stated cases",
    Standing.NUMERICAL: "is checked numerically",
}


def linked(steps: Iterable[Step]) -> str:
    """Their numbers as HTML links within a page, which Markdown takes too."""
    return listed(f'<a href="#{anchor(step)}">{number(step)}</a>' for step in steps)


def derivation(references: str) -> tuple[str, str]:
    """A phrase for the source of these steps, and a sentence for each that is not itself proved.

    ``references`` lists them as "notebook.label", with spaces between.
    """
    steps = list(map(find_step, references.split()))
    notebooks = listed(dict.fromkeys(f"`{step.notebook}`" for step in steps))
    caveats = "".join(
        f" That rests on step {number(step)}, which {_CAVEATS[step.standing]}."
        for step in steps
        if step.standing in _CAVEATS
    )
    return f"what is derived in {notebooks}", caveats
