"""Redraw every picture of the manual: ``python docs/redraw.py``.

Each page is run as a reader would run it, which makes the plots that its commands ask for. The
functions here draw the rest, from the files that the page has made.
"""

import contextlib
import csv
import math
import re
import runpy
import shutil
import tempfile
from pathlib import Path

import numpy as np

from exactwls import fast, reference
from exactwls._io import new_figure, save_figure

from manual import DOCS, PAGES, examples

BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#808890"


def _plain_moments():
    """The program of the first tutorial."""
    examples.save_files(DOCS / "tutorials" / "validate.md")
    return runpy.run_path("plain.py")["moments"]


def cancellation(axes):
    plain, sizes = _plain_moments(), range(2, 51)
    errors = {"plain": [], "fast": []}
    for n in sizes:
        true = reference.moments("weibull", n).variance
        found = {"plain": [plain(n, r)[1] for r in range(1, n + 1)]}
        found["fast"] = fast.moments("weibull", n).variance.tolist()
        for name, values in found.items():
            errors[name].append(
                max(float(abs((x - y) / y)) for x, y in zip(values, true, strict=True))
            )
    axes.semilogy(sizes, errors["plain"], ".-", color=ORANGE, label="the paper's sums in float64")
    axes.semilogy(sizes, errors["fast"], ".-", color=BLUE, label="exactwls.fast, also in float64")
    axes.axhline(1, color=GREY, linestyle="--", linewidth=1)
    axes.text(2, 3, "no correct digit above this line", color=GREY)
    axes.set(xlabel="sample size n", ylabel="worst relative error", yticks=10.0 ** np.r_[-16:17:8])
    axes.set_title("The variances of Weibull order statistics, against 50-digit values")
    axes.legend(loc="upper left", frameon=False)


def terms(axes):
    n, r = 40, 29
    j = np.arange(r)
    k = n - r + 1 + j
    ways = np.array([float(r * math.comb(n, r) * math.comb(r - 1, each)) for each in range(r)])
    sizes = ways / k * (np.euler_gamma + np.log(k))
    mean = float(reference.moments("weibull", n, [r]).mean[0])
    axes.bar(j[1::2], sizes[1::2], color=BLUE, label="positive term", log=True)
    axes.bar(j[::2], sizes[::2], color=ORANGE, label="negative term", log=True)
    axes.axhline(mean, color="black", label=f"their true sum, {mean:.2f}")
    axes.axhline(
        sizes.max() * 2**-53, color="black", linestyle=":", label="rounding of the largest"
    )
    axes.set(xlabel="j", ylabel="size", title=f"The terms of the mean at n = {n}, r = {r}")
    axes.set_ylim(bottom=0.01)
    axes.figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")


def pump_lives(axes):
    with open("pumps.csv") as file:
        pumps = [row for row in csv.DictReader(file) for _ in range(int(row["Qty"]))]
    ages, place = np.array([float(row["Months"]) for row in pumps]), np.arange(1, len(pumps) + 1)
    failed = np.array([row["State"] == "F" for row in pumps])
    axes.hlines(place, 0, ages, color=GREY, linewidth=0.5)
    axes.plot(ages[failed], place[failed], "o", color="black", markersize=4, label="failed")
    axes.plot(ages[~failed], place[~failed], ">", color=ORANGE, markersize=2, label="still running")
    axes.set(xlabel="age in months", ylabel="pump", xlim=(0, 50), title="The 120 simulated pumps")
    axes.legend(loc="lower right", frameon=False)


def mgf(axes):
    n, r = 5, 2
    t, points = np.linspace(-1.25, 1.75, 121), np.linspace(-0.75, 1.75, 11)
    gamma = np.vectorize(math.gamma)
    printed = gamma(r + t) * gamma(n - r - t - 1) / (gamma(r) * gamma(n - r + 1))
    z = np.sort(np.random.default_rng(0).logistic(size=(200_000, n)))[:, r - 1]
    axes.plot(t, [fast.mgf("logistic", n, r, x) for x in t], color=BLUE, label="as derived")
    axes.plot(t, printed, "--", color=ORANGE, label="as printed")
    simulated = [np.exp(x * z).mean() for x in points]
    axes.plot(
        points, simulated, "o", color="black", markersize=4, label="200,000 simulated samples"
    )
    axes.set(xlabel="t", ylabel="M(t)", ylim=(0, 3), title=f"The MGF at n = {n}, r = {r}")
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)


def _table_under(heading):
    """The rows of a table of the scoreboard, by the names in its header."""
    section = (
        (DOCS / "scoreboard.md").read_text("utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    )
    header, *rows = (line[2:-2].split(" | ") for line in re.findall(r"(?m)^\| .*", section))
    return [dict(zip(header, row, strict=True)) for row in rows]


def scoreboard(axes):
    figure = axes.figure
    axes.remove()
    outcomes = {
        "6 digits": ("6 right digits, or said so", BLUE),
        "2 to 6 digits": ("2 to 6 digits", "#9ccbe8"),
        "Failed": ("warning or error", "#c8ccd0"),
        "Silently wrong": ("silently wrong", ORANGE),
    }
    headings = "Ordinary cases", "Hard and extreme cases", "Samples with no estimate"
    panels = figure.subplots(1, 3, sharey=True, width_ratios=(28, 40, 16))
    for panel, heading in zip(panels, headings, strict=True):
        rows = _table_under(heading)
        rows, left = (
            [row | {"6 digits": row.get("6 digits", row.get("Said so"))} for row in rows],
            0,
        )
        for column, (label, colour) in outcomes.items():
            counts = np.array([int(row.get(column, 0)) for row in rows])
            bars = panel.barh([row["Library"] for row in rows], counts, left=left, color=colour)
            ink = "white" if colour in (BLUE, ORANGE) else "black"
            panel.bar_label(bars, [x or "" for x in counts], label_type="center", color=ink, size=7)
            bars.set_label(label if panel is panels[0] else "")
            left += counts
        panel.set_title(heading.replace("Samples with no", "No"), size="medium", loc="left")
        panel.set(xticks=[], frame_on=False)
        panel.tick_params(length=0)
    panels[0].invert_yaxis()
    figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize="small")


DRAWINGS = {
    "scoreboard.png": scoreboard,
    "cancellation.png": cancellation,
    "terms.png": terms,
    "pump-lives.png": pump_lives,
    "mgf.png": mgf,
}


def pictures_of(page):
    return re.findall(r"pictures/([\w-]+\.png)\)", page.read_text("utf-8"))


def make(page):
    """Run the page's examples, and leave all of its pictures in the current folder."""
    examples.run(page)
    for name in DRAWINGS.keys() & pictures_of(page):
        figure = new_figure(7, 3.6)
        DRAWINGS[name](figure.subplots())
        save_figure(figure, name)


def main():
    for page in filter(pictures_of, PAGES):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            make(page)
            for name in pictures_of(page):
                print(Path(shutil.copy(name, DOCS / "pictures")).relative_to(DOCS.parent))


if __name__ == "__main__":
    main()
