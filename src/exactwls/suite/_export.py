"""The suite as a folder that needs nothing of ours."""

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

from exactwls._core import ArgumentTypeError, DataError, __version__, brief
from exactwls._io import replacing
from exactwls.families import Family, get_family
from exactwls.suite._catalogue import Case, cases, stored, stored_rows
from exactwls.suite._value_names import NAMES

_YOURS = ("driver.py", "driver.R", "test_driver.py", "test_driver.R", "results.csv")
"""The files that a maintainer edits."""
_USUAL = ("shape", "location", "scale", "shape_se", "location_se", "scale_se", "log_likelihood")


def export(folder: str | os.PathLike[str], family: str | Family | None = None) -> list[str]:
    """Write the samples, the certified values, a blank results file and the drivers.

    The same version always writes the same bytes. In the folder of an earlier export, it keeps any
    driver, test or results that were edited, and returns their names. In any other folder it
    replaces nothing, and raises DataError if a file is in the way.

    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export(folder, "weibull"), sorted(os.listdir(folder))[:3]
    ([], ['README.md', 'attainable.csv', 'cases.csv'])
    """
    if not isinstance(folder, str | os.PathLike):
        raise ArgumentTypeError(f"folder must be a path; got {brief(folder)}")
    root, texts = Path(folder), _files(cases(family))
    contents = {name: text.encode() for name, text in texts.items()}
    present = {name: (root / name).read_bytes() for name in contents if (root / name).exists()}
    changed = [name for name in present if present[name] != contents[name]]
    is_ours = present.get("README.md", b"").startswith(contents["README.md"].splitlines()[0])
    if changed and not is_ours:
        raise DataError(
            f"{root / changed[0]} is in the way, and is not from an export: choose a new folder"
        )
    kept = [name for name in _YOURS if name in changed]
    root.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        if name not in kept:
            with replacing(root / name) as stream:
                stream.write(content)
    return kept


def _files(chosen: Sequence[Case]) -> dict[str, str]:
    names = {case.name for case in chosen}
    columns = [name for name in NAMES if any(name in case.certified for case in chosen)]
    blank = [*(name for name in _USUAL if name in columns), "warning", "error"]
    samples = [row for row in stored_rows("samples") if row["case"] in names]
    return {
        "README.md": stored("README.md").replace("VERSION", __version__),
        "cases.csv": table_text(list(_description(chosen[0])), map(_description, chosen)),
        "samples.csv": table_text(list(samples[0]), samples),
        "certified.csv": by_case(columns, {case.name: case.certified for case in chosen}),
        "attainable.csv": by_case(columns, {case.name: case.attainable for case in chosen}),
        "results.csv": by_case(blank, {case.name: {} for case in chosen}),
    } | {name: stored(f"{name}.txt") for name in _YOURS if name != "results.csv"}


def _description(case: Case) -> dict[str, object]:
    family = get_family(case.family)
    exact, right = case.lower == case.upper, case.upper == np.inf
    left = case.lower == (0 if family.logarithmic else -np.inf)
    kinds = {"left": left, "right": right, "interval": ~(exact | left | right)}
    return {
        "case": case.name,
        "family": case.family,
        "level": case.level,
        "units": case.counts.sum(),
        "censoring": "+".join(name for name, rows in kinds.items() if rows.any()) or "complete",
        "has_estimate": "TRUE" if case.certified else "FALSE",
        "purpose": case.purpose,
    }


def by_case(columns: Sequence[str], values: Mapping[str, Mapping[str, object]]) -> str:
    return table_text(["case", *columns], ({"case": name, **row} for name, row in values.items()))


def table_text(columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
