"""Nine fitters on the certified suite, as the tables of docs/scoreboard.md.

Every silent failure is then run again, alone in a new process, and must come out the same.
"""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from decimal import Decimal
from pathlib import Path

from exactwls import suite

HERE = Path(__file__).resolve().parent
PYTHON = ("exactwls", "scipy", "lifelines", "reliability", "surpyval")
R = ("survival", "flexsurv", "fitdistrplus", "MASS")
PARAMETERS = ("shape", "location", "scale")
ERRORS = tuple(f"{name}_se" for name in PARAMETERS)
OUTCOMES = ("6 digits", "2 to 6 digits", "Failed", "Silently wrong")
ONE_CORE = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MPLBACKEND": "Agg"}


def fitted(command, library, only=None):
    """The version, and each case's row of results. ``only`` is the one case to run."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        suite.export(folder)
        if only:
            header, *lines = (folder / "cases.csv").read_text().splitlines(keepends=True)
            kept = (line for line in lines if line.startswith(f"{only},"))
            (folder / "cases.csv").write_text(header + "".join(kept))
        version = subprocess.check_output(command, cwd=folder, env=os.environ | ONE_CORE, text=True)
        with open(folder / f"{library}.csv", newline="", encoding="utf-8") as file:
            return version.split()[-1], {row.pop("case"): row for row in csv.DictReader(file)}


def grades(rows, names, digits):
    """Those of the cases that were run, by these values alone."""
    kept = (*names, "warning", "error")
    results = {case: {x: row.get(x, "") for x in kept} for case, row in rows.items()}
    found = suite.judge(results, digits).grades
    return {case: grade for case, grade in found.items() if grade.status != "not run"}


def outcomes(rows):
    fine, coarse = grades(rows, PARAMETERS, 6), grades(rows, PARAMETERS, 2)
    words = dict(zip(("right", "failed", "silently wrong"), OUTCOMES[1:], strict=True))
    return {
        grade.case: OUTCOMES[0] if fine[name].status == "right" else words[grade.status]
        for name, grade in coarse.items()
    }


def silent_failures(rows):
    """Parameters with under two right digits; failing those, standard errors with none."""
    found = grades(rows, PARAMETERS + ERRORS, 1) | {
        name: grade
        for name, grade in grades(rows, PARAMETERS, 2).items()
        if grade.status != "right"
    }
    return [grade for grade in found.values() if grade.status == "silently wrong"]


def print_table(title, header, rows):
    print(f"\n## {title}\n")
    lines = [" | ".join(["", *map(str, row), ""]).strip() for row in (header, *rows)]
    print(lines[0], "|---" * len(header) + "|", *lines[1:], sep="\n", flush=True)


def print_counts(runs):
    found = {library: outcomes(rows) for library, (_, rows) in runs.items()}
    for title, levels in (
        ("Ordinary cases", ("ordinary",)),
        ("Hard and extreme cases", ("hard", "extreme")),
    ):
        table = []
        for library, (_, rows) in runs.items():
            cases = [case for case in found[library] if case.level in levels and case.certified]
            tally = Counter(found[library][case] for case in cases)
            warned = sum(bool(rows[case.name].get("warning")) for case in cases)
            time = 1000 * statistics.median(float(rows[case.name]["seconds"]) for case in cases)
            figures = *(tally[each] for each in OUTCOMES), warned, f"{float(f'{time:.2g}'):g}"
            table.append([library, len(cases), *figures])
        print_table(title, ["Library", "Run", *OUTCOMES, "Warned", "Time in ms"], table)
    table = []
    for library, by_case in found.items():
        tally = Counter(outcome for case, outcome in by_case.items() if not case.certified)
        table.append([library, tally.total(), tally[OUTCOMES[0]], tally[OUTCOMES[-1]]])
    print_table("Samples with no estimate", ["Library", "Run", "Said so", OUTCOMES[-1]], table)


def print_silent_failures(runs, commands):
    table = []
    for library, (_, rows) in runs.items():
        for grade in silent_failures(rows):
            name = grade.case.name
            alone = fitted(commands[library], library, name)[1][name]
            if any(alone.get(x, "") != cell for x, cell in rows[name].items() if x != "seconds"):
                raise SystemExit(f"{library} gave {rows[name]} on {name}, but {alone} alone")
            if wrong := {x: score for x, score in grade.scores.items() if not score.right}:
                value = min(wrong, key=lambda x: wrong[x].digits)
                numbers = (float(Decimal(x)) for x in (wrong[value].found, wrong[value].expected))
                figures = *(f"{x:.4g}" for x in numbers), f"{grade.lost:.2g}"
                table.append([library, f"`{name}`", f"`{value}`", *figures])
    header = ["Library", "Case", "Value", "Found", "True", "Log-likelihood lost"]
    print_table("The silent failures", header, table)


def main():
    parser = argparse.ArgumentParser(prog="python tests/benchmarks/scoreboard", description=__doc__)
    parser.add_argument("python", type=os.path.abspath, help="a Python that has the libraries")
    parser.add_argument("rscript", type=os.path.abspath, help="an Rscript that has the packages")
    arguments = parser.parse_args()
    commands = {x: [arguments.python, HERE / "libraries.py", ".", x] for x in PYTHON}
    commands |= {x: [arguments.rscript, HERE / "libraries.R", x] for x in R}
    commands["exactwls"][0] = sys.executable
    runs = {library: fitted(command, library) for library, command in commands.items()}
    print(", ".join(f"{library} {version}" for library, (version, _) in runs.items()))
    print_counts(runs)
    print_silent_failures(runs, commands)


if __name__ == "__main__":
    main()
