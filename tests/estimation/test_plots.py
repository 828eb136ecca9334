import numpy as np
import pytest
from scipy import stats

from exactwls import ArgumentError, LimitError, fast, fit
from exactwls.estimation import redraw_figures

from strategies import FAMILY_NAMES

B = [12, 19, 27, 33, 41, 58, 64, 90]


@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_the_line_and_the_band_are_read_off_the_percent_axis(family):
    result = fit(B, family)
    (axes,) = result.plot(samples=199).axes
    points, line = axes.lines
    assert axes.get_xscale() == ("log" if "shape" in result.parameters else "linear")
    assert list(points.get_xdata()) == B
    assert points.get_ydata() == pytest.approx(fast.moments(family, 8).mean)
    for label in axes.get_yticklabels():
        x = np.interp(label.get_position()[1], line.get_ydata(), line.get_xdata())
        percent = 100 * result.distribution().cdf(x)
        assert percent == pytest.approx(float(label.get_text()), rel=2e-3)
    x, z = line.get_xydata()[30]
    p = float(result.distribution().cdf(x))
    interval, outline = result.intervals(p, samples=199)[p], axes.collections[0].get_paths()[0]
    ends = sorted(outline.vertices[outline.vertices[:, 1] == z, 0])
    assert ends == pytest.approx([interval.low, interval.high])


def test_mixed_censoring_is_drawn_at_the_exact_means():
    result = fit(B, "weibull", "ml", censored=[0, 1, 0, 0, 0, 0, 0, 1])
    heights = result.plot(samples=199).axes[0].lines[0].get_ydata()
    # The second hazard is the sum of exponentials with the rates 8 and 6.
    second = (6 * np.log(8) - 8 * np.log(6)) / 2
    assert heights[:2] + np.euler_gamma == pytest.approx([-np.log(8), second])


def test_a_plot_says_when_it_has_no_band(monkeypatch):
    monkeypatch.setattr("exactwls.estimation._intervals._simulated._MAX_WORK", 1000)
    result = fit(B, "weibull")
    with pytest.warns(UserWarning, match="no band: n=8 is too large"):
        assert not result.plot().axes[0].collections


def test_a_label_stays_plain_text(tmp_path):
    fit(B, "weibull").plot(tmp_path / "p.svg", label=r"$\bad{$ <script>", samples=199)
    assert "<script>" not in (tmp_path / "p.svg").read_text()


def test_refusals_write_nothing(tmp_path):
    with pytest.raises(ArgumentError, match="png"):
        fit(B, "weibull").plot(tmp_path / "p.doc")
    with pytest.raises(LimitError, match="a plot needs values"):
        fit(np.multiply(B, 1e300), "weibull").plot(tmp_path / "p.png", samples=199)
    assert not list(tmp_path.iterdir())


def test_the_papers_figures():
    logistic, gumbel = redraw_figures().axes
    assert gumbel.lines[0].get_ydata()[0] == pytest.approx(np.pi**2 / 6)
    exact, large_sample, simulated = (line.get_ydata() for line in logistic.lines[:3])
    assert large_sample[7] == pytest.approx(4 / 15)
    assert list(simulated) == pytest.approx(exact, rel=0.12)


def test_suspensions_are_marked_where_they_ended():
    result = fit(B, "weibull", "mrr", censored=[1, 0, 0, 1, 0, 0, 0, 1], counts=[9] + [1] * 7)
    axes = result.plot(samples=199).axes[0]
    (marks,) = (line for line in axes.lines if line.get_label() == "suspensions (11)")
    assert list(marks.get_xdata()) == [B[0], B[3], B[7]]
    assert axes.get_xlim()[0] < B[0] < B[7] < axes.get_xlim()[1]
    # Johnson's rank of the first failure, with 7 of the 16 units running, is 17/8.
    assert axes.lines[0].get_ydata()[0] == pytest.approx(stats.gumbel_l.ppf((17 / 8 - 0.3) / 16.4))
