"""The paper's Tables 1 and 2 and Figures 1 and 2, made again."""

import os
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np

from exactwls import fast
from exactwls._core import check_integer, public_in
from exactwls._io import Axes, Figure, aligned, new_figure, plot_format, save_figure, with_error
from exactwls.estimation import _paper
from exactwls.estimation._study._performance import Performance, Study, footnotes, row_label
from exactwls.estimation._study._simulate import DEFAULT_SAMPLES, simulate


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class Rerun:
    """The result of ``rerun_table``. ``printed`` has the paper's cell for each row of ``study``."""

    table: int
    study: Study
    printed: tuple[_paper.PrintedCell, ...]

    def __str__(self) -> str:
        study = self.study
        title = (
            f"Table {self.table}, {study.rows[0].family}: {study.samples} samples, "
            f"seed {study.seed}, beside the paper's {_paper.SAMPLES}"
        )
        header = ["n", "shape", "parameter", "method", "bias", "printed", "MSE", "printed"]
        lines = aligned([[*header, "failed"], *map(_beside, study.rows, self.printed)])
        return "\n".join([title, *lines, *footnotes(study.rows)])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _beside(row: Performance, printed: _paper.PrintedCell) -> list[str]:
    bias, mse = with_error(row.bias, row.bias_error), with_error(row.mse, row.mse_error)
    return [*row_label(row), bias, printed.bias, mse, printed.mse, str(row.failed)]


def rerun_table(
    table: int,
    *,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
) -> Rerun:
    """``simulate`` for the paper's Table 1 (log-logistic) or 2 (Weibull), with the printed values.

    >>> rerun = rerun_table(2, samples=1000)
    >>> rerun.printed[0].mse, round(rerun.study.rows[0].mse, 3)
    ('0.0031', 0.003)
    """
    table = check_integer("table", table, 1, len(_paper.TABLES))
    cells = _paper.TABLES[table]
    sizes, shapes = [cell.n for cell in cells], [float(cell.shape) for cell in cells]
    design = cells[0].family, sizes, shapes, _paper.METHODS
    study = simulate(*design, samples=samples, seed=seed, jobs=jobs, executor=executor)
    return Rerun(table, study, cells)


def redraw_figures(
    path: str | os.PathLike[str] | None = None,
    *,
    samples: int = _paper.FIGURE_SAMPLES,
    seed: int = 0,
) -> Figure:
    """The paper's Figures 1 and 2: exact, simulated and large-sample variances at n = 15.

    It returns a matplotlib figure, and writes it if ``path`` (.png, .svg or .pdf) is given.

    >>> [axes.get_title() for axes in redraw_figures().axes]
    ['Figure 1: loglogistic, n = 15', 'Figure 2: weibull, n = 15']
    """
    if path is not None:
        plot_format(path)
    figure = new_figure(10, 4.2)
    for number, axes in zip(_paper.TABLES, figure.subplots(1, 2), strict=True):
        draw_variances(axes, number, samples, seed)
    if path is not None:
        save_figure(figure, path)
    return figure


def draw_variances(axes: Axes, number: int, samples: int, seed: int) -> None:
    """Figure 1 or 2, which is for the family of the table with that number."""
    family, n = _paper.TABLES[number][0].family, _paper.FIGURE_N
    exact, large = fast.moments(family, n), fast.asymptotic_moments(family, n)
    simulated = fast.simulated_covariance(family, n, samples=samples, seed=seed)
    axes.plot(exact.ranks, exact.variance, color="#0072b2", label="exact")
    axes.plot(exact.ranks, large.variance, "--", color="#d55e00", label="large-sample")
    axes.errorbar(
        exact.ranks,
        np.diag(simulated.covariance),
        2 * np.diag(simulated.standard_error),
        fmt="o",
        color="black",
        markersize=3,
        label=f"{samples} samples, \u00b12 standard errors",
    )
    axes.set(title=f"Figure {number}: {family}, n = {n}", xticks=exact.ranks, ylim=(0, None))
    axes.set(xlabel="rank", ylabel="variance of the residual")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper center")
