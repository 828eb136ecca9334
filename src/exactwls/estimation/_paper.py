"""Tables 1 and 2 of the paper (J. M. van Zyl), digit for digit, misprints included.

They are for comparison only: nothing is computed from them.
"""

from dataclasses import dataclass
from itertools import product

from exactwls._core import public_in

SAMPLES = 1000
"""The number of simulated samples behind each row. The true scale is 1."""
METHODS = ("wls", "ml")
FIGURE_N = 15
FIGURE_SAMPLES = 5000
"""The sample size in Figures 1 and 2, and the number of samples behind their simulated curve."""

# n, shape, then bias and MSE of: the shape by wls, by ml; the scale by wls, by ml.
_TABLE_1 = """
 15 1.0  -0.0312  0.0553  0.0953  0.0758  0.1060  0.2913  0.1058  0.2903
 15 1.5  -0.0380  0.1292  0.1497  0.1825  0.0591  0.1161  0.0587  0.1158
 15 2.0  -0.0316  0.2264  0.2213  0.3224  0.0230  0.0519  0.0231  0.0519
 15 2.5  -0.0342  0.3425  0.2851  0.5111  0.0103  0.0323  0.0103  0.0323
 25 1.0  -0.0256  0.0311  0.0532  0.0372  0.0684  0.1525  0.0685  0.1525
 25 1.5  -0.0496  0.0718  0.0679  0.0841  0.0296  0.0594  0.0296  0.0595
 25 2.0  -0.0521  0.1134  0.1024  0.1321  0.0039  0.0312  0.0040  0.0312
 25 2.5  -0.0564  0.1851  0.1431  0.2236  0.0157  0.0194  0.0156  0.0194
 50 1.0  -0.0168  0.0159  0.0233  0.0163  0.0403  0.0673  0.0404  0.0673
 50 1.5  -0.0237  0.0330  0.0386  0.0353  0.0099  0.0287  0.0099  0.0287
 50 2.0  -0.0223  0.0677  0.0594  0.0734  0.0040  0.0156  0.0039  0.0156
 50 2.5  -0.0252  0.0969  0.0774  0.1047  0.0063  0.0098  0.0064  0.0098
100 1.0  -0.0043  0.0079  0.0163  0.0081  0.0166  0.0318  0.0166  0.0318
100 1.5  -0.0144  0.0169  0.0186  0.0167  0.0003 0.00128  0.0002  0.0128
100 2.0  -0.0079  0.0292  0.0315  0.0296  0.0067  0.0074  0.0067  0.0075
100 2.5  -0.0113  0.0510  0.0414  0.0500  0.0012  0.0052  0.0013  0.0051
"""
_TABLE_2 = """
 15 0.25 -0.0066  0.0031  0.0262  0.0044  0.7471  4.9266  0.5473  3.7747
 15 1.0  -0.0233  0.0539  0.1017  0.0761  0.0559  0.0912  0.0208  0.0824
 15 1.5  -0.0355  0.1186  0.1525  0.1654  0.0125  0.0341 -0.0098  0.0328
 25 0.25 -0.0066  0.0019  0.0134  0.0022  0.3921  1.9241  0.2751  1.4957
 25 1.0  -0.0074  0.0275  0.0723  0.0353  0.0188  0.0466 -0.0001  0.0438
 25 1.5  -0.0341  0.0656  0.0871  0.0794  0.0079  0.0188 -0.0015  0.0181
 50 0.25 -0.0028  0.0009  0.0078  0.0009  0.1887  0.5382  0.1405  0.0461
 50 1.0  -0.0088  0.0145  0.0301  0.0149  0.0121  0.0225  0.0040  0.0214
 50 1.5  -0.0191  0.0342  0.0445  0.0364  0.0105  0.0112  0.0044  0.0107
100 0.25 -0.0020  0.0005  0.0027  0.0004  0.1091  0.2739  0.0788  0.2437
100 1.0  -0.0036  0.0076  0.0169  0.0068  0.0055  0.0121  0.0019  0.0118
100 1.5  -0.0054  0.0158  0.0238  0.0147  0.0003  0.0050 -0.0022  0.0049
"""


@public_in("exactwls.estimation")
@dataclass(frozen=True)
class PrintedCell:
    """The bias and mean square error of one estimator of one parameter, as printed."""

    table: int
    family: str
    n: int
    shape: str
    method: str
    parameter: str
    bias: str
    mse: str


def _cells(table: int, family: str, text: str) -> tuple[PrintedCell, ...]:
    return tuple(
        PrintedCell(table, family, int(n), shape, method, parameter, *numbers[2 * i : 2 * i + 2])
        for n, shape, *numbers in map(str.split, text.strip().splitlines())
        for i, (parameter, method) in enumerate(product(("shape", "scale"), METHODS))
    )


TABLES = {1: _cells(1, "loglogistic", _TABLE_1), 2: _cells(2, "weibull", _TABLE_2)}
"""The cells of each table, in reading order."""
