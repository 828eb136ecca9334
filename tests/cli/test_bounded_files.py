"""Files of left- and interval-censored values: one sample in many spellings, and the refusals."""

import json
import re
from functools import cache
from itertools import product

import pytest
from scipy import stats

ROWS = [(None, 100, 2), (110, 110, 1), (200, 300, 1), (310, 310, 1), (400, 500, 3), (600, None, 3)]
BINS = [(0, 100, 4), (100, 200, 11), (200, 300, 15), (300, 400, 8), (400, None, 2)]


@cache
def by_scipy(*rows):
    units = [row for *row, count in rows for _ in range(count)]
    lower = [low or -float("inf") for low, _ in units]
    data = stats.CensoredData.interval_censored(lower, [high or float("inf") for _, high in units])
    shape, _, scale = stats.weibull_min.fit(data, 2, floc=0, scale=300)
    return pytest.approx({"n": len(units), "shape": shape, "scale": scale}, rel=1e-4)


@pytest.fixture
def run(run_cli, tmp_path):
    def from_text(text, *options):
        (path := tmp_path / "lives.csv").write_text(text, "utf-8")
        result = run_cli("fit", path, "--family", "weibull", "--format", "json", *options)
        if result.code == 0:
            result.record = json.loads(result.out)
            result.fit = {key: float(result.record[key]) for key in ("n", "shape", "scale")}
        return result

    return from_text


def cell(low, high, form):
    if low is None or high is None:
        return f"<{high}" if low is None else f">{low}"
    return str(low) if low == high else form.format(low, high)


def in_cells(header, form, rows=ROWS, line="{},{}"):
    return "\n".join([header, *(line.format(cell(a, b, form), k) for a, b, k in rows)]) + "\n"


def one_by_one(header, form, rows=ROWS):
    return "\n".join([header, *(cell(a, b, form) for a, b, k in rows for _ in range(k))]) + "\n"


def in_columns(header, below="", above="", rows=ROWS):
    lines = (f"{below if a is None else a},{above if b is None else b},{k}" for a, b, k in rows)
    return "\n".join([header, *lines]) + "\n"


RANGES = ["{}-{}", "{} - {}", "{}\u2013{}", "{} to {}", "{}..{}", "({}, {}]", "[{},{})", "({}; {}]"]
LAYOUTS = {
    "commas": lambda form, rows: in_cells("hours,count", form, rows),
    "quoted": lambda form, rows: in_cells("hours,count", form, rows, '"{}",{}'),
    "tabs": lambda form, rows: in_cells("hours\tcount", form, rows, "{}\t{}"),
    "one column": lambda form, rows: one_by_one("hours", form, rows),
    "no header": lambda form, rows: one_by_one("", form, rows),
    "spaces": lambda form, rows: in_cells("hours count", form, rows, "{}  {}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_ranges_in_cells(run, layout):
    for form, rows in product(RANGES, (ROWS, BINS[:-1])):
        result = run(LAYOUTS[layout](form, rows))
        assert (result.err, result.fit) == ("", by_scipy(*rows))
        assert "Fitted by ml, since a regression cannot" in result.record["notes"][-1]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (in_columns("lower,upper,count"), ()),
        (in_columns("left,right,qty", "NA", "NA"), ()),
        (in_columns("from,to,count", "0", "Inf"), ()),
        (in_columns("Start time,End time,Frequency", "*", "*"), ()),
        (in_columns("last good,first bad,count"), ("--column", "1", "--upper", "first bad")),
        (in_columns("", "-inf", "inf"), ("--column", "1", "--upper", "2", "--count", "3")),
        (in_columns("lower,upper,count"), ("--digits", "8")),
        (in_cells("hours;count", "{},0-{},0", line="{};{}"), ()),
        ("2019-2024\n" + one_by_one("hours", "{}-{}"), ()),
    ],
)
def test_other_forms(run, text, options):
    result = run(text, *options)
    assert (result.err, result.fit) == ("", by_scipy(*ROWS))
    assert (result.record["left_censored"], result.record["interval_censored"]) == (2, 4)


@pytest.mark.parametrize("header", ["bin,hours", "Interval,Failures", "class,n", "x,y"])
def test_the_numbers_beside_bins_are_their_counts(run, header):
    assert run(in_cells(header, "{}-{}", BINS)).fit == by_scipy(*BINS)
    assert run(in_cells(header, "{}-{}", BINS), "--column", "1").fit == by_scipy(*BINS)
    name = header.split(",")[1]
    assert run(in_columns(f"from,to,{name}", rows=BINS)).fit == by_scipy(*BINS)


@pytest.mark.parametrize(
    ("name", "codes"),
    [("op", "=<>"), ("censoring", ("none", "left", "right")), ("type", ("exact", "left", "right"))],
)
def test_marks_of_left_censoring(run, name, codes):
    rows = [row for row in ROWS if None in row or row[0] == row[1]]
    lines = (f"{a or b},{codes[(a is None) + 2 * (b is None)]},{k}" for a, b, k in rows)
    assert run("\n".join([f"hours,{name},count", *lines])).fit == by_scipy(*rows)


def test_ranges_that_label_groups_are_not_the_values(run):
    result = run("band,hours\n20-30,110\n20-30,240\n30-40,310\n30-40,450\n")
    assert (result.record["method"], result.fit["n"]) == ("wls", 4)
    assert "If its ranges are the values, use --column band" in result.err


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (in_columns("lower,upper,count"), ("--method", "wls"), "The method 'ml' can"),
        (in_cells("t,count", "{}-{}"), ("--method", "mrr", "--digits", "5"), "The method 'ml' can"),
        (in_cells("t,count", "{}-{}"), ("--complete",), "cannot make exact"),
        (in_cells("t,count", "{}-{}"), ("--test",), "complete or a right-censored"),
        ("t\n110\n300-200\n400\n", (), "line 3.*lower exceeds"),
        ("t\n110\n-5 to 20\n400\n", (), "line 3.*between '-5' and '20'.*positive"),
        ("t\n110\n<0\n400\n", (), "line 3.*below '0'.*positive"),
        ("t\n110\n600-\n400\n", (), "line 3.*write <600.*or 600\\+"),
        ("t\n110\n1-2-3\n400\n", (), "line 3.*not a number"),
        ('t\n110\n"(12,500)"\n400\n', (), "line 3.*still running"),
        ("t\n110\n1-1e400\n400\n", (), "line 3.*beyond the range"),
        ("lower,upper\n1,2\n,about 9\n3,4\n", (), "line 3, column 'upper'.*not a number"),
        ("lower,upper\n1,2\nNA,NA\n3,4\n", (), "line 3.*both bounds are missing"),
        ("start,end,event\n1,5,1\n2,9,0\n6,12,1\n", (), "meaning of.*--column start --upper end"),
        ("lower,upper,state\n1,5,F\n2,9,S\n6,12,F\n", (), "line 3.*marks as censored a value"),
        ("bin,share\n0-2,0.2\n2-4,0.5\n4-6,0.3\n", (), "bins, but their counts are open"),
        ("time,failures,suspensions\n0-2,3,1\n2-4,5,0\n4-6,1,7\n", (), "holds ranges"),
        ("t,status\n10,dead\n25,left\n30,dead\n", (), "meaning of.*is open"),
        ("t,count\n0-100,3\n100-200,5\n", (), "no estimate exists: every value could equal 100"),
    ],
)
def test_refusals(run, text, options, message):
    result = run(text, *options)
    assert (result.code, result.out) == (2, "")
    assert re.search(message, result.err)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("field/ranges_hours", ("2.20460", "5.26138")),
        ("field/ranges_failures", ("2.57734", "262.005")),
        ("life/intervals", ("1.72812", "424.903")),
    ],
)
def test_the_independent_fits_of_files(run_cli, shared, name, expected):
    lines = run_cli("fit", shared / f"cases/{name}.csv", "--family", "weibull").out.splitlines()
    assert tuple(line.split()[1] for line in lines[1:3]) == expected


@pytest.mark.parametrize(("options", "bound"), [((), "1274.36"), (("--digits", 6), "1248.54")])
def test_the_independent_bounds_of_a_fleet(run_cli, shared, options, bound):
    """The default is the modified bound, and under --digits the plain likelihood ratio's."""
    usual = "--family", "weibull", "--method", "ml", "--quantiles", "B10", "--intervals"
    path = shared / "cases/field/fleet_few_failures.csv"
    assert f"at least {bound}\n" in run_cli("fit", path, *usual, "--side", "lower", *options).out
