"""Life data as people write it: one sample in many spellings, and the advice that refusals give."""

import json
import re
import shlex

import openpyxl
import pytest
from scipy import stats

FAILED = [110, 240, 310, 450, 520]


@pytest.fixture(scope="module")
def expected():
    """Five failures, and three units running at 600, by SciPy's maximum likelihood."""
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(FAILED, right=[600] * 3), floc=0)
    return pytest.approx({"n": 8, "failures": 5, "shape": shape, "scale": scale}, rel=1e-5)


@pytest.fixture
def run(run_cli, tmp_path):
    def from_text(text, *options):
        (path := tmp_path / "lives.csv").write_text(text, "utf-8")
        usual = "--family", "weibull", "--method", "ml", "--format", "json"
        result = run_cli("fit", path, *usual, *options)
        if result.code == 0:
            record = json.loads(result.out)
            result.fit = {key: record[key] for key in ("n", "failures", "shape", "scale")}
            result.notes = " ".join(record["notes"])
        return result

    return from_text


def rows(header, failed, running, repeats=3):
    """``failed`` and ``running`` are rows, with {x} for the time and {i} for the row's number."""
    lines = [(failed, x) for x in FAILED] + [(running, 600)] * repeats
    return (
        "\n".join([header, *(row.format(x=x, i=i) for i, (row, x) in enumerate(lines, 1))]) + "\n"
    )


def marked(name, failed, running):
    return rows(f"hours,{name}", "{x}," + failed, "{x}," + running)


def grouped(name):
    return rows(f"hours,state,{name}", "{x},F,1", "{x},S,3", 1)


MARKS = [
    *[(name, "F", "S") for name in ("State", "State F or S", "code", "Censor", "event", "x2")],
    *[("type", "f", "c"), ("Result", "FAIL", "Run-out"), ("result", "Broken", "run out")],
    *[
        ("", "Failed", "Still running"),
        ("outcome", "died", "alive"),
        ("end", "failed", "not failed"),
    ],
    *[("type", "Exact", "Right-censored"), ("censoring", "none", "right"), ("op", "=", ">=")],
    *[("note", "", "suspended"), ("mark", "", "+"), ("group", "failure", "survivor")],
    *[("status", "uncensored", "censored"), ("status", "F", "Suspended"), ("Event", "T", "F")],
    *[("failed", "TRUE", "FALSE"), ("Failed?", "y", "n"), ("is_censored", "no", "yes")],
    *[("isRunout", "0", "1"), ("Survived", "False", "True"), ("not_censored", "1", "0")],
    *[("death", "1.0", "0.0"), ("event_observed", "1", "0"), ("Failed (Y/N)", "Y", "N")],
    *[("right_censored", "0", "1"), ("Still running", "no", "yes"), ("Ausfall", "WAHR", "FALSCH")],
    ("status (1=failed)", "1", "0"),
]
COUNTS = ["count", "Qty", "Quantity", "Freq", "n", "N", "Number", "Number in State", "units"]
COUNTS += ["No. of units", "n_units", "# of items", "Count (units)", "Anzahl"]
PLAIN = {
    **{f"marks {each}": marked(*each) for each in MARKS},
    **{f"counts {name}": grouped(name) for name in COUNTS},
    **{
        f"sign {cell}": rows("time", "{x}", cell)
        for cell in ("{x}+", ">{x}", "> {x}", "{x} +", "\u2265{x}")
    },
    "signs first, with no header": "600+\n600+\n600+\n110\n240\n310\n450\n520\n",
    "signs in a row": "110, 240, 310, 450, 520, 600+, 600+, 600+\n",
    "signs and decimal commas": rows("id;time", "u{i};{x},0", "u{i};{x},0+"),
    "signs and counts": rows("time,count", "{x},1", "{x}+,3", 1),
    "a count of none": grouped("count") + "50,F,0\n0,F,0\n",
    "counts as floats": grouped("count").replace(",1\n", ",1.0\n"),
    "a suspension at zero": marked("event", "1", "0") + "0,0\n",
    "two lists": "Failure times;Suspension times\n110;600\n240;600\n310;600\n450;\n520;\n",
    "two lists, turned": "Right censored,Failures\n600,110\n600,240\n600,310\nNA,450\n,520\n",
    "a column for each outcome": rows("id,failure_time,censored_time", "{i},{x},", "{i},,{x}"),
    "both outcomes counted": rows("time,failures,suspensions", "{x},1,0", "{x},0,3", 1),
    "both counted, R's names": rows("time,n.event,n.censor", "{x},1,", "{x},,3", 1),
    "a life table": rows("time,n.risk,n.event,n.censor", "{x},8,1,0", "{x},3,0,3", 1),
    "both outcomes flagged": rows("time,failed,censored", "{x},1,0", "{x},0,1"),
    "a flag beside failure times": rows("failure_time,censored", "{x},0", "{x},1"),
    "bounds": rows("lower,upper", "{x},{x}.0", "{x},Inf"),
    "bounds and counts": rows("Start time,End time,Frequency", "{x},{x},1", "{x},*,3", 1),
    "bounds with an empty cell": rows("L,R", "{x},{x}", "{x},"),
    "R's row names": rows('"time" "status"', '"{i}0" {x} 1', '"{i}0" {x} 0'),
    "R's row names with commas": rows('"time","status"', '"{i}",{x},1', '"{i}",{x},0'),
    "R's unquoted row names": rows("time\tstatus", "{i}1\t{x}\t1", "{i}1\t{x}\t0"),
    "R's row names and an empty last column": rows(
        '"time"\t"status"\t"note"', '"{i}"\t{x}\t1\t', '"{i}"\t{x}\t0\t'
    ),
    "quotes and a last tab": rows(
        '"id"\t"time"\t"status"', '"{i}"\t"{x}"\t"1"\t', '"{i}"\t"{x}"\t"0"\t'
    ),
    **{
        f"the units {units}": rows(f"time,state\n{units}", "{x},F", "{x},S")
        for units in ("-,-", "h,-", "hours,", "km")
    },
    "a tibble": rows("# A tibble: 8 x 2\n   time status\n  <dbl>  <int>", "{i} {x} 1", "{i} {x} 0"),
    "a subset from pandas": rows(",time,event", "{i}7,{x},1", "{i}7,{x},0"),
    "labels": rows("ID,Batch,sex,hours,State", "{i},1,F,{x},F", "{i},2,M,{x},S"),
    "a title with a usual name": rows("Life test\nmiles state", "{x} F", "{x} S"),
    "a title over two lists": "Values,\nfailures,suspensions\n110,600\n240,600\n310,600\n450\n520",
    "modes that agree": rows("t,mode,event", "{x},wear,1", "{x},Censored,0"),
    **{
        f"the title {text}": f"# {text}\n" + marked("status", "1", "0")
        for text in (
            "failed = 1 censored = 0",
            "suspensions = 1",
            "5 failures, 1 suspension",
            "Test 1 - running hot",
            "0 = no failure",
        )
    },
    "a legend that agrees": "1 = failed, 0 = suspended\n" + marked("status", "1", "0"),
}


@pytest.mark.parametrize("form", PLAIN)
def test_a_plain_meaning_needs_no_option(run, expected, form):
    result = run(PLAIN[form])
    assert (result.code, result.err) == (0, "")
    assert result.fit == expected


@pytest.mark.parametrize(
    "form", ["counts Qty", "a count of none", "a suspension at zero", "two lists"]
)
def test_digits_reads_the_same(run, expected, form):
    found = run(PLAIN[form], "--digits", 20).fit
    assert {key: float(value) for key, value in found.items()} == expected


def test_naming_the_values_does_not_lose_the_rest(run, expected):
    for form, name in ("counts count", "hours"), ("bounds", "lower"), ("two lists", "1"):
        assert run(PLAIN[form], "--column", name).fit == expected


LEGEND = "Life test\n1 = failed, 2 = still running\nmiles tag\n---------"
MIXED = marked("mode", "crack", "Censored").replace("crack", "wear", 2)
ADVISED = {
    "1 and 2, as in R": (marked("status", "2", "1"), "--event status=2"),
    "1 and 2, the other way": (marked("status", "1", "2"), "--event status=1"),
    "a legend": (rows(LEGEND, "{x} 1", "{x} 2"), "--event tag=1"),
    "a legend that disagrees": ("0 = failed\n" + marked("status", "0", "1"), "--event status=0"),
    "a name that disagrees": (
        marked("status (1=censored)", "0", "1"),
        "--censored 'status (1=censored)=1'",
    ),
    **{
        f"the legend {text}": (f"# {text}\n" + marked("status", "0", "1"), "--censored status=1")
        for text in (
            "censored = 1, failed = 0",
            "Status 1 means still running",
            "1 - censored",
            "1 if did not fail",
            "1 = OK",
            "1 = unit running",
        )
    },
    "a legend in words": (
        "# status: 0 failure, 1 suspension\n" + marked("status", "0", "1"),
        "--event status=0",
    ),
    "a legend beside the data": (
        rows("t,status,key", "{x},0,", "{x},1,").replace("110,0,", "110,0,0 = failed"),
        "--event status=0",
    ),
    "a name with the opposite in brackets": (
        marked("Status (censored)", "0", "1"),
        "--event 'Status (censored)=0'",
    ),
    "stars": (marked("Censoring", "", "*"), "--censored 'Censoring=*'"),
    "Minitab's star beside a mark": (marked("Cens", "*", "C"), "--event 'Cens=*'"),
    "cens": (marked("cens", "1", "0"), "--event cens=1"),
    "Censor": (marked("Censor", "0", "1"), "--event Censor=0"),
    "an unknown name": (marked("d", "1", "0"), "--event d=1"),
    "no header": (rows("", "{x} 1", "{x} 0"), "--event 2=1"),
    "pass and fail": (marked("test result", "Fail", "Pass"), "--event 'test result=Fail'"),
    "failed or empty": (marked("note", "failed", ""), "--event note=failed"),
    "a tick": (marked("runout", "", "x"), "--censored runout=x"),
    "weights": (grouped("weight"), "--count weight"),
    "several modes": (MIXED, "--censored mode=Censored"),
    "three codes": (marked("status", "1", "0").replace(",1", ",2", 2), "--censored status=0"),
    "two lists beside their ranks": (
        "Rank,Failures,Suspensions\n1,110,600\n2,240,600\n3,310,600\n4,450,\n5,520,\n",
        "--column Failures",
    ),
    "two counts": (rows("t,state,count,qty", "{x},F,1,7", "{x},S,3,7", 1), "--count count"),
    "a contradiction": (rows("t,event,censored", "{x},1,0", "{x},0,0"), "--ignore censored"),
    "a sign against a mark": (rows("t,event", "{x},1", "{x}+,1"), "--ignore event"),
    "a count that is none": (rows("t,count", "{x},1", "{x}+,many"), "--ignore count"),
}


@pytest.mark.parametrize("form", ADVISED)
def test_following_a_refusals_advice_gives_the_right_fit(run, expected, form):
    text, advice = ADVISED[form]
    refused = run(text)
    assert (refused.code, refused.out) == (2, "")
    assert advice in refused.err
    assert run(text, *shlex.split(advice)).fit == expected


def test_advice_that_names_no_column(run, expected):
    text = rows("", "{x},1,1", "{x},0,3", 1)
    assert re.search("--column.*--count.*--event", run(text).err)
    assert run(text, "--column", 1, "--event", 2, "--count", 3).fit == expected
    assert "write 600+" in run(rows("t", "{x}", "{x}*")).err


WARNED = {
    "unknown words": (marked("how", "kaputt", "heil"), (), "--event how=kaputt"),
    "a star": (marked("flag", "", "x"), (), "--censored flag=x"),
    "stars": (marked("flag", "", "*"), (), "--censored 'flag=*'"),
    "a flag": (marked("delta", "1", "0"), ("--column", "hours"), "--event delta=1"),
    "an unknown count": (grouped("wt"), ("--column", "hours"), "--count wt"),
    "counts of failures": (rows("t,failures", "{x},1", "{x}+,3", 1), (), "--count failures"),
    "initials as a batch": (marked("batch", "F", "S"), (), "--event batch=F"),
}


@pytest.mark.parametrize("form", WARNED)
def test_following_a_warnings_advice_gives_the_right_fit(run, expected, form):
    text, options, advice = WARNED[form]
    warned = run(text, *options)
    assert warned.code == 0
    assert "warning: column" in warned.err
    assert advice in warned.err
    assert "Not used: column" in warned.notes
    followed = run(text, *options, *shlex.split(advice))
    assert (followed.fit, followed.err) == (expected, "")
    assert run(text, *options, "--ignore", shlex.split(advice)[1].partition("=")[0]).err == ""


@pytest.mark.parametrize(
    ("name", "first", "second"),
    [
        ("sex", "F", "M"),
        ("who", "F", "M"),
        ("Batch", "1", "2"),
        ("ID", "{i}", "{i}"),
        ("lot", "A", "B"),
        ("Serial no.", "7{i}", "7{i}"),
        ("sex", "0", "1"),
        ("operator", "Ann", "Bo"),
    ],
)
def test_a_label_is_no_mark(run, name, first, second):
    result = run(marked(name, first, second))
    assert (result.err, result.fit["n"], result.fit["failures"]) == ("", 8, 8)
    assert f"Not used: column '{name}'." in result.notes


@pytest.mark.parametrize("name", ["Frequency (Hz)", "temperature", "cycle count", "stress"])
def test_a_measurement_is_no_count(run, name):
    result = run(marked(name, "20", "50"), "--column", "hours")
    assert (result.err, result.fit["n"]) == ("", 8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hours,count\n110 h,3\n240 h,5\n", "line 2.*'110 h' is not a number"),
        (marked("state", "F", "I"), "line 7.*marks an interval.*--upper"),
        (marked("type", "exact", "interval"), "line 7.*marks an interval.*--upper"),
        ("left,right\n110,110\n400,300\n", "line 3.*lower exceeds"),
        (grouped("count").replace(",3", ",2.5"), "line 7.*whole number, 0 or more; got '2.5'"),
        (grouped("count").replace(",3", ",-3"), "line 7.*whole number"),
        (grouped("count").replace(",3", ","), "line 7.*the cell is empty"),
        (grouped("count").replace(",3", ",1e9999"), "more than the 1000000000000 units"),
        (grouped("count").replace(",3", ",999999999996"), "more than the 1000000000000 units"),
        (marked("event", "1", "0").replace("310,1", "310,"), "line 4.*missing"),
        (marked("state", "F", "S").replace("310,F", "310,"), "line 4.*missing"),
        (rows("failure_time,censored_time", "{x},700", "900,{x}"), "every row has both"),
        ("failures,suspensions\n110,600\n,600\n310,600\n450,\n", "line 3.*empty"),
        (rows("time,n.risk,n.event", "{x},8,1", "", 0), "8 units are at risk.*account for 5"),
        (rows("id,hours", "{i},{x}", "{i},{x}+") + "Total hours,3430", "line 10.*summary"),
        (rows("id,hours", "{i},{x}", "{i},{x}+") + "MTBF (h),686", "line 10.*summary"),
        (rows("time", "{x}F", "{x}S"), "'600S': put a mark such as F or S in a column of its own"),
        (rows("time", "{x}", "{x} (S)"), "line 7.*put a mark such as F or S in a column"),
        (rows("time,state\n-,F", "{x},F", "{x},S"), "line 2.*'-' is not a number"),
        (marked("event", "1", "0") + "0,1\n", "line 10.*must be positive"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_fitted_is_refused_by_name(run, text, message):
    result = run(text)
    assert (result.code, result.out) == (2, "")
    assert re.search(message, result.err)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        (marked("op", "=", ">"), "--event op=="),
        (marked("a=b", "u", "v"), "--censored a=b=V"),
        (MIXED, "--event mode=crack,wear"),
        (marked("status", "2.0", "1.0"), "--event 2=2"),
        (marked("note", "", "x"), "--event note="),
    ],
)
def test_codes(run, expected, text, option):
    assert run(text, *option.split()).fit == expected


def test_a_code_that_does_not_occur_is_refused(run):
    assert "never holds '3': its codes are 2, 1" in run(marked("s", "2", "1"), "--event", "s=3").err


def test_complete_takes_every_unit_as_observed(run):
    for form in "counts count", "sign {x}+", "two lists":
        assert run(PLAIN[form], "--complete").fit["failures"] == 8


def test_a_suspension_at_zero_is_noted(run):
    assert "Left out: 1 unit censored at 0" in run(PLAIN["a suspension at zero"]).notes


def test_the_shared_cases(run, expected, shared):
    options = {"status_1_2": ["--event", "status=2"], "legend": ["--event", "tag=1"]}
    files = [
        x
        for x in (shared / "cases/life").iterdir()
        if x.stem not in ("intervals", "late_survivors")
    ]
    assert len(files) >= 27
    for path in files:
        assert run(path.read_text(), *options.get(path.stem, ())).fit == expected, path.name


@pytest.mark.parametrize(
    ("name", "method", "shape", "scale"),
    [
        ("shock_absorbers", "wls", 2.835644, 28704.2),
        ("shock_absorbers", "mrr", 2.753265, 28554.80),
        ("shock_absorbers", "ml", 3.16047, 27718.72),
        ("bearing_cage", "wls", 1.788996, 14866.69),
        ("bearing_cage", "mrr", 2.220282, 7139.170),
        ("bearing_cage", "ml", 2.035319, 11792.18),
    ],
)
def test_public_field_data(run, shared, name, method, shape, scale):
    for options in (), ("--digits", 15):
        result = run((shared / f"outside/{name}.csv").read_text(), "--method", method, *options)
        found = float(result.fit["shape"]), float(result.fit["scale"])
        assert (found, result.err) == (pytest.approx((shape, scale), rel=3e-7), "")


def test_a_short_list_and_an_empty_column_are_not_passed_over_in_silence(run):
    result = run("a,b,state\n110,600.5,\n240,600.5,\n310,,\n", "--column", "a")
    assert "name the two columns failures and suspensions" in result.err
    assert "Not used: column 'b', column 'state'." in result.notes


def test_an_unused_bound_draws_a_warning(run):
    text = rows("entry time,hours,event", "50,{x},1", "0,{x},0")
    assert "late entry is not fitted" in run(text, "--column", "hours").err


def test_remarks_that_speak_of_survivors_draw_a_warning(run, expected):
    text = marked("remark", "seized {i}", "was still running")
    assert "--censored remark=CODE" in run(text).err
    assert run(text, "--censored", "remark=was still running").fit == expected


@pytest.mark.parametrize(
    "text",
    [
        rows("hours", "{x}", "{x} # still running"),
        rows("# failures", "{x}", "# suspensions\n{x}"),
        rows("The last three are run-outs\nhours", "{x}", "{x}"),
    ],
)
def test_censoring_that_only_a_comment_tells_of_draws_a_warning(run, expected, text):
    assert "every value is taken as a failure" in run(text).err
    assert run(text, "--complete").err == ""
    followed = run(text.replace("600", "600+"))
    assert (followed.fit, followed.err) == (expected, "")


@pytest.mark.parametrize("title", ["Uncensored", "no suspensions", "Suspension springs"])
def test_other_comments_draw_none(run, title):
    assert run(rows(f"# {title}\nhours", "{x}", "{x}")).err == ""


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (rows("load,life", "5{i},{x} h", "5{i},{x} h"), (), "'110 h' is not a number"),
        (rows("load,hours", "5{i},{x}:30", "5{i},{x}:00"), (), "'110:30' is not a number"),
        (rows("t,state,qty", "{x},F,1x", "{x},S,3x", 1), (), "--count qty"),
        (rows("time\tnote", "{i}\t{x}\t", "{i}\t{x}\t"), ("--column", "time"), "one cell short"),
    ],
)
def test_values_or_counts_that_were_missed_draw_a_warning(run, text, options, warning):
    assert warning in run(text, *options).err


@pytest.mark.parametrize(("name", "options"), [("week", ()), ("load", ("--column", "load"))])
def test_counts_that_look_like_lists(run, name, options):
    fit = run(f"{name},failures,suspensions\n10,2,3\n20,4,2\n30,5,\n", *options).fit
    assert (fit["n"], fit["failures"]) == (16, 11)


def fit_of_workbook(run_cli, path, failed_format, running_format):
    book = openpyxl.Workbook()
    book.active.append(["hours"])
    for row, value in enumerate([*FAILED, 600, 600, 600], 2):
        book.active.cell(row, 1, value).number_format = (
            running_format if value == 600 else failed_format
        )
    book.save(path)
    return run_cli("fit", path, "--family", "weibull", "--method", "ml", "--format", "json")


@pytest.mark.parametrize(
    ("failed", "running"),
    [
        ("General", '0"+"'),
        ("0.00E+00", 'General"+"'),
        ("+0;-0", r"[Red]#,##0.0\ \+"),
        ("[>100]0;0.0", '">"0'),
        ('0" h"', "0+_);(0)"),
        ('0" h"', '0"+ h"'),
        ('0" cycle"', '0" cycle+"'),
        ('0" h"', '">"0" h"'),
        ('[>=600]0"+";0', '[>=600]0"+";0'),
        ('[<>600]0;">"0', '[<>600]0;">"0'),
    ],
)
def test_a_sign_that_only_a_cells_format_shows(run_cli, tmp_path, expected, failed, running):
    record = json.loads(fit_of_workbook(run_cli, tmp_path / "lives.xlsx", failed, running).out)
    assert {key: record[key] for key in ("n", "failures", "shape", "scale")} == expected


@pytest.mark.parametrize("title", ["Sample size: 8", "# n = 8", "Pumps (units on test: 8)"])
def test_a_title_that_counts_more_units_than_are_listed(run, expected, title):
    failures = rows(f"{title}\n\nhours", "{x}", "", repeats=0)
    assert "its rows hold 5 units" in run(failures).err
    assert not run(failures, "--complete").err
    assert not run(failures.replace("8", "5")).err
    assert run(failures + "600+\n" * 3).fit == expected


@pytest.mark.parametrize("upper", ["", "NA", "Inf"])
def test_bounds_with_no_failure_are_not_taken_for_failures(run, upper):
    result = run(rows("left,right", "{x}," + upper, "{x}," + upper))
    assert result.code == 2
    assert "censored" in result.err


@pytest.mark.parametrize(
    ("header", "row"),
    [("failures,suspensions", ",{x}"), ("time,failed", "{x},"), ("suspensions", "{x}")],
)
def test_a_test_with_no_failure_is_not_fitted_in_silence(run, header, row):
    text = rows(header, row, row)
    assert "If no unit failed" in run(text).err
    assert not run(text, "--complete").err


@pytest.mark.parametrize("name", ["survival", "survival time", "running hours", "survival_days"])
def test_lives_named_for_survival_draw_no_warning(run, name):
    assert not run(rows(name, "{x}", "", repeats=0)).err
