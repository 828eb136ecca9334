"""Write the suite's certified values and attainable digits: ``python tests/certify.py``.

Run it after adding a case or a value. The values come from ``reference.fit``, and the attainable
digits from refitting in Arb with every number of the sample moved by one rounding.
"""

import math
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from exactwls import DataError
from exactwls._core import POSITIONS
from exactwls.families import get_family
from exactwls.suite import _catalogue
from exactwls.suite._certifying import Truth
from exactwls.suite._export import by_case
from exactwls.suite._value_names import NAMES, REGRESSIONS, digits_of, size_of

from likelihoods import maximum_likelihood, rank_regression

ROUNDING = Fraction(1, 2**53)
TRIALS = 8
DATA = Path(_catalogue.__file__).with_name("data")


def rows_of(case):
    return list(zip(case.lower.tolist(), case.upper.tolist(), case.counts.tolist(), strict=True))


def in_arb(family, rows, certified, weights=None, starts=None):
    """Arb's value for each name, in 45 digits. ``weights`` replace the counts in the likelihood."""
    weighted = [(*row[:2], w) for row, w in zip(rows, weights, strict=True)] if weights else rows
    values, names = (
        maximum_likelihood(family, weighted, certified, starts),
        get_family(family).parameters,
    )
    is_ranked = all(a == b or b == math.inf for a, b, _ in rows)
    if is_ranked and len({a for a, b, _ in rows if a == b}) > 1:
        lines = {each: rank_regression(family, rows, each) for each in POSITIONS}
        for prefix, options in REGRESSIONS.items():
            pairs = zip(names, lines[options["positions"]][options["regress"]], strict=True)
            values |= {f"{prefix}_{name}": value for name, value in pairs}
    assert all(value.rad() < 1e-45 * (abs(value) + 1e-15) for value in values.values())
    return {name: Decimal(value.mid().str(45, radius=False)) for name, value in values.items()}


def attainable(case, certified):
    """Equal values move together, as they would in being rounded."""
    family, rows, starts = get_family(case.family), rows_of(case), {}
    true = {name: Decimal(text) for name, text in certified.items()}
    digits, draw = dict.fromkeys(true, -math.log10(ROUNDING)), random.Random(case.name)

    def moved(x):
        return (
            x
            if math.isinf(x)
            else Fraction(x) * (1 + ROUNDING * (1 if draw.random() < 0.5 else -1))
        )

    for _ in range(TRIALS if certified else 0):
        places = {x: moved(x) for x in sorted({x for row in rows for x in row[:2]})}
        sample = [(places[a], places[b], count) for a, b, count in rows]
        values = in_arb(case.family, sample, certified, [moved(row[2]) for row in rows], starts)
        for name in true:
            size = size_of(name, family, true)
            digits[name] = digits_of(values[name], true[name], size, digits[name])
    return {name: math.floor(each) for name, each in digits.items()}


def certified_values(case):
    try:
        return Truth(case).values()
    except DataError as error:
        if not str(error).startswith("no estimate exists"):
            raise
        return {}


def main():
    certified, digits = {}, {}
    for case in _catalogue.cases():
        certified[case.name] = certified_values(case)
        digits[case.name] = attainable(case, certified[case.name])
        print(case, min(digits[case.name].values(), default="has no estimate"), flush=True)
    (DATA / "certified.csv").write_bytes(by_case(NAMES, certified).encode())
    (DATA / "attainable.csv").write_bytes(by_case(NAMES, digits).encode())


if __name__ == "__main__":
    main()
