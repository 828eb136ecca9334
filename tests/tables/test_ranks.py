"""Tables and checks of the law of an order statistic, with SciPy's values as the user's."""

import json
import math
import shlex

import numpy as np
import pytest
from scipy import stats

from exactwls import ArgumentError, DataError, DomainError, LimitError
from exactwls.tables import check, table
from exactwls.testing import assert_accurate

OFFSETS = {"Benard": 0.3, "Filliben": 0.3175, "Blom": 0.375, "Hazen": 0.5, "mean ranks": 0}


def rank(n, r, p=0.5):
    return float(stats.beta.ppf(p, r, n + 1 - r))


def median_of_z(n, r):
    return stats.gumbel_l.ppf(rank(n, r))


def survival(n, r, z):
    return float(stats.beta.cdf(math.exp(-math.exp(z)), n + 1 - r, r))


def listing(name, function, form="{:.6f}", sizes=(5, 10)):
    rows = (f"{n},{r},{form.format(function(n, r))}\n" for n in sizes for r in range(1, n + 1))
    return f"n,r,{name}\n" + "".join(rows)


def handbook(p, gap=",", corner="r\\n", sign="", sizes=range(1, 11)):
    lines = [[corner, *map(str, sizes)]]
    for r in range(1, max(sizes) + 1):
        cells = (f"{100 * rank(n, r, p):.3f}{sign}" if r <= n else "" for n in sizes)
        lines.append([str(r), *cells])
    return "".join(gap.join(cells) + "\n" for cells in lines)


@pytest.fixture
def checked(tmp_path):
    def run(text, family=None, **options):
        (path := tmp_path / "theirs").write_text(text, encoding="utf-8")
        return check(path, family, **options)

    return run


def test_a_table_of_positions_needs_no_family_and_takes_fractional_ranks(run_cli):
    command = "table -n 38 --ranks 1,6.25,7.25 --quantity position --p 0.05,0.5 --digits 9"
    result = run_cli(*command.split(), "--format", "json")
    loaded = json.loads(result.out)
    assert (loaded["exactwls_format_version"], "family" in loaded) == (3, False)
    assert len(loaded["rows"]) == 6
    for row in loaded["rows"]:
        assert row["position"] == f"{rank(38, float(row['r']), float(row['p'])):#.9g}"
    assert run_cli(*shlex.split(loaded["command"])[1:]).out == result.out


@pytest.mark.parametrize("ending", ["txt", "csv", "json", "py", "md", "tex"])
def test_tails_beyond_any_double_are_written_and_judged(tmp_path, ending):
    path = tmp_path / f"table.{ending}"
    table("weibull", 1, quantity="survival", z=[0, 7, 11, 13, 50], digits=20).write(path)
    assert check(path).passed
    # exp(-exp(13)) is 10**-192137.5..., and a wrong digit or exponent there must be seen.
    right = f"{10 ** (192138 - math.exp(13) / math.log(10)):.9f}"[:7]
    text = path.read_text()
    for old, new in (right, right[:-1] + str(9 - int(right[-1]))), ("-192138", "-192139"):
        assert old in text
        path.write_text(text.replace(old, new))
        assert [verdict.inputs["z"] for verdict in check(path).wrong] == [13]


@pytest.mark.parametrize("options", ["--hex", "--format c", "--format npz"])
@pytest.mark.parametrize("z", ["-3,-10", "-10,-5000"])
def test_a_value_that_no_double_holds_is_refused_before_any_output(run_cli, options, z):
    result = run_cli(*f"table weibull -n 100 --quantity cdf --z {z} {options}".split())
    assert (result.code, result.out) == (2, "")
    assert "outside the range of a double" in result.err


@pytest.mark.parametrize(
    ("family", "options", "error", "message"),
    [
        ("weibull", {"quantity": "cdf"}, ArgumentError, "needs values of z"),
        ("weibull", {"quantity": "cdf", "z": 0, "p": "0.5"}, ArgumentError, "takes no values of p"),
        ("weibull", {"quantity": "cdf", "z": [0, 5001]}, LimitError, "from -5000 to 5000"),
        ("weibull", {"quantity": "pdf", "z": -1, "shape": 2}, DomainError, "not be negative"),
        ("weibull", {"quantity": "cdf", "z": 0, "removals": [0, 3]}, ArgumentError, "not cdf"),
        ("weibull", {"quantity": "cdf", "z": 12, "exact": True}, LimitError, "a power beyond"),
        ("weibull", {"quantity": "quantile", "p": "0.5", "exact": True}, LimitError, "r=2"),
        ("weibull", {"quantity": "quantile", "p": "0.5", "ranks": ["1.5"]}, TypeError, "integer"),
        (None, {"quantity": "quantile", "p": "0.5"}, TypeError, "quantile needs one"),
        (None, {"quantity": "position", "p": 95}, DomainError, "divide by 100"),
        (None, {"quantity": "position", "p": "0.5", "shape": 2}, ArgumentError, "not position"),
        (None, {"quantity": "position", "p": "0.5", "ranks": ["5.5"]}, ArgumentError, "1 to 5"),
        (None, {"quantity": "position", "p": "0.5", "ranks": ["4/3"]}, ArgumentError, "a decimal"),
        (None, {"quantity": "position", "p": "0.5", "ranks": [2, "2.0"]}, ArgumentError, "repeat"),
    ],
)
def test_bad_requests(family, options, error, message):
    with pytest.raises(error, match=message):
        table(family, 5, **options)


@pytest.mark.parametrize(
    ("name", "p"),
    [
        *((x, 0.5) for x in ("median_rank", "Median Ranks", "MR", "Median rank (%)", "median")),
        *((x, 0.05) for x in ("5% rank", "Rank (5%)", "rank_5pct", "5%")),
        ("97.5 percent rank", 0.975),
    ],
)
@pytest.mark.parametrize(("factor", "form"), [(1, "{:.6f}"), (100, "{:.3f}"), (100, "{:.3f}%")])
def test_a_column_named_for_ranks_needs_no_option(checked, name, p, factor, form):
    text = listing(name, lambda n, r: factor * rank(n, r, p), form)
    for family in None, "weibull":
        report = checked(text, family)
        assert (report.passed, report.checked) == (True, 15)
    last = factor * rank(10, 10, p)
    spoilt = text.replace(form.format(last), form.format(last * 0.9999))
    assert [(v.inputs["n"], v.inputs["r"]) for v in checked(spoilt).wrong] == [(10, 10)]


def test_a_median_may_be_that_of_z(checked):
    text = listing("median", median_of_z)
    report = checked(text, "weibull")
    assert (report.passed, report.columns[0].column) == (True, "median")
    with pytest.raises(DataError, match="give --family"):
        checked(text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (handbook(0.5), "median_rank"),
        (handbook(0.5, corner="", sign="%"), "median rank"),
        (handbook(0.5, ";", "i", " %").replace("50.000", "50.0").replace(".", ","), "median_rank"),
        ("5% ranks\nSample size\n" + handbook(0.05, "\t", "Rank order"), "5%"),
        ("Table 3. 95% ranks\n" + handbook(0.95, "  ", "j"), "95%_rank"),
        (
            "\\begin{tabular}{r}\n"
            + handbook(0.5, " & ", "r", "\\%").replace("\n", " \\\\\n")
            + "\\end{tabular}\n",
            "median_rank",
        ),
    ],
)
def test_a_handbooks_layout(checked, text, values):
    report = checked(text, values=values)
    assert (report.passed, report.checked) == (True, 55)


def test_a_misprint_in_a_handbook_is_shown_in_its_own_unit(checked):
    report = checked(handbook(0.5).replace("25.857", "25.875"), values="median_rank")
    (wrong,) = report.wrong
    assert (wrong.inputs["n"], wrong.inputs["r"], wrong.expected[:7]) == (10, 3, "25.8574")
    assert report.causes == (
        "median_rank: two digits are swapped in 25.875, which should be 25.857",
    )


def test_small_percentages_need_the_option(checked):
    text = "n,r,median_rank\n" + "".join(f"1000,{r},{100 * rank(1000, r):.5f}\n" for r in (1, 2, 3))
    assert "--percent" in checked(text).causes[0]
    assert checked(text, percent=True).passed


@pytest.mark.parametrize("name", OFFSETS)
@pytest.mark.parametrize(("factor", "form"), [(1, "{:.3f}"), (1, "{!r}"), (100, "{:.2f}")])
def test_an_approximation_is_named_and_no_other(checked, name, factor, form):
    def position(n, r):
        return factor * (r - OFFSETS[name]) / (n + 1 - 2 * OFFSETS[name])

    (cause,) = checked(listing("median_rank", position, form)).causes
    assert [each for each in OFFSETS if each in cause] == [name]


def test_scipys_order_statistic_medians_are_those_at_fillibens_positions(checked):
    medians = stats.probplot(np.arange(7), dist="gumbel_l", fit=False)[0]
    (cause,) = checked(listing("median", lambda n, r: medians[r - 1], sizes=[7]), "weibull").causes
    assert "the quantiles at Filliben's positions" in cause


def test_medians_are_not_taken_for_means(checked):
    with pytest.raises(DataError, match="as in --values median_rank"):
        checked(listing("y", rank))
    for function, name in (rank, "median_rank"), (median_of_z, "median"):
        (cause,) = checked(listing("y", function), "weibull", values="mean").causes
        assert cause.endswith(f"give --values {name}")
        assert checked(listing("y", function), "weibull", values=name).passed


@pytest.mark.parametrize(
    ("name", "function", "cause"),
    [
        ("cdf", survival, "cdf and survival are exchanged"),
        ("sf", lambda n, r, z: 1 - (1 - survival(n, r, z)), "as when it is taken from 1"),
    ],
)
def test_causes_in_a_tail(checked, name, function, cause):
    rows = "".join(f"5,2,{z},{function(5, 2, z)!r}\n" for z in (-3, 0, 1, 2, 3))
    assert cause in checked(f"n,r,x,{name}\n" + rows, "weibull", rtol="1e-12").causes[0]


def test_exchanged_bounds_are_named(checked):
    (cause,) = checked(listing("95% rank", lambda n, r: rank(n, r, 0.05))).causes
    assert "these are for 1 - p" in cause


def test_zero_is_the_nearest_double_to_a_far_tail():
    def judged(**tolerance):
        grid = [0, 6, 10, 40, 700]
        return assert_accurate(survival, "weibull", 5, [2], column="survival", z=grid, **tolerance)

    assert judged(ulps=100).checked == 5
    with pytest.raises(AssertionError, match=r"4 wrong(?s:.*)pass with rtol=1e-12, atol=3e-308"):
        judged(rtol="1e-12")
    assert judged(rtol="1e-12", atol="3e-308").passed


def test_a_tail_next_to_one_is_never_taken_for_one(checked):
    assert not checked("n,r,z,cdf\n1,1,7,1\n", "weibull", atol=0).passed  # 1 - 5e-477


def test_names_that_mean_other_things_are_left_alone(checked):
    report = checked("n,r,position,density,mean\n2,1,0.3333,0.27,-1.2704\n", "weibull")
    assert (report.passed, report.unchecked) == (True, ("column 'position'", "column 'density'"))
    assert checked("n,r,z\n2,1,-1.2704\n", "weibull", values="mean").passed
    assert checked(listing("position", rank), values="median_rank").passed
    report = checked("r,mean,median\n1,-1.6758,0.1\n", "weibull", removals=[1, 0])
    assert (report.passed, report.unchecked) == (True, ("column 'median'",))


def test_johnsons_ranks_beside_whole_ones(checked):
    report = checked(f"n;rank;adjusted rank;MR\n38;5;6,25;{rank(38, 6.25):.7f}\n".replace(".", ","))
    assert (report.passed, report.verdicts[0].inputs["r"]) == (True, 6.25)


def test_independent_positions(shared):
    report = check(shared / "values" / "positions.csv")
    assert (report.passed, report.checked, report.families) == (True, 30, ())


def test_assert_accurate_takes_positions():
    sizes = range(1, 8)
    assert assert_accurate(rank, None, sizes, column="median_rank", ulps=50).checked == 28
    options = {"column": "position", "p": [0.25, 0.75], "rtol": 1e-13}
    assert assert_accurate(rank, None, 9, [2, 2.5], **options).checked == 4
    with pytest.raises(AssertionError, match="Hazen's"):
        assert_accurate(lambda n, r: (r - 0.5) / n, None, sizes, column="median_rank", ulps=4)
    with pytest.raises(ArgumentError, match="takes no values of p"):
        assert_accurate(rank, None, 3, column="median_rank", p=0.25)


def test_the_released_abbreviation_of_plot_still_works(run_cli, tmp_path):
    (path := tmp_path / "ranks.csv").write_text("n,r,MR\n5,2.5,0.4068\n")
    assert run_cli("check", path, "--p", tmp_path / "errors.svg").code == 0
    assert (tmp_path / "errors.svg").exists()
