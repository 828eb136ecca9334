"""Whatever other programs print: vectors, matrices, wide tables, and columns of the usual names."""

import io
import json
import pickle
import re
import shlex
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from exactwls import ArgumentError, DataError, ExactWLSError, LimitError, fast
from exactwls.tables import check

PRINTED = sorted((Path(__file__).parent / "printed").iterdir())
MEANS, MATRIX = fast.moments("weibull", 4).mean, fast.covariance("weibull", 4)
LOWER = [row[: i + 1] for i, row in enumerate(MATRIX.tolist())]
UPPER = [row[i:] for i, row in enumerate(MATRIX.tolist())]
BY_N = [fast.moments("weibull", n).mean.tolist() for n in range(2, 6)]
WIDE = [[means[r] if r < len(means) else "" for means in BY_N] for r in range(5)]


def lines(rows, delimiter=",", header=None, labels=None):
    rows = [[label, *row] for label, row in zip(labels, rows, strict=True)] if labels else rows
    cells = [header.split(), *rows] if header else rows
    return "".join(delimiter.join(map(str, row)).replace("_", "") + "\n" for row in cells)


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


@pytest.fixture
def checked(tmp_path):
    def run(content, values=None, family="weibull", **options):
        path = tmp_path / "theirs"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return check(path, family, values=values, **{"atol": 1e-6} | options)

    return run


@pytest.mark.parametrize("path", PRINTED, ids=lambda path: path.name)
def test_what_r_and_pandas_print(checked, path):
    """A name is VALUES-ENTRIES-HOW. R 4 and pandas wrote these, from Weibull values of ours."""
    values, count = path.name.split("-")[:2]
    values, text = None if values == "named" else values, path.read_text()
    report = checked(text, values)
    assert (report.passed, report.checked, report.unchecked) == (True, int(count), ())
    *_, last = re.finditer(r"(?<=\d[.,])\d(?=\d{5})", text)
    spoilt = text[: last.start()] + str((int(last[0]) + 5) % 10) + text[last.end() :]
    assert len(checked(spoilt, values).wrong) == 1


@pytest.mark.parametrize(
    ("content", "count"),
    [
        (str(MATRIX), 16),
        (
            json.dumps(
                [dict(reversed([*enumerate(row), ("index", i)])) for i, row in enumerate(LOWER)]
            ),
            10,
        ),
        (repr(MATRIX), 16),
        (repr(fast.covariance("weibull", 12).astype("f4")), 144),
        (json.dumps(MATRIX.tolist()), 16),
        (json.dumps(LOWER), 10),
        (json.dumps(UPPER), 10),
        (str(np.tril(MATRIX)), 10),
        ("C = [" + lines(MATRIX, " ").replace("\n", ";\n") + "];", 16),
        (str(MATRIX.tolist()).replace("[", "{").replace("]", "}"), 16),
        (lines(LOWER, " "), 10),
        (lines(UPPER, " "), 10),
        (lines(UPPER, "\t"), 10),
        (lines(LOWER, ";").replace(".", ","), 10),
        (lines(UPPER, " ", "r 1 2 3 4", "1234"), 10),
        (lines([[""] * i + row for i, row in enumerate(UPPER)]), 10),
        (lines(MATRIX, ",", "_ Z1 Z2 Z3 Z4", ["Z1", "Z2", "Z3", "Z4"]), 16),
        (lines(MATRIX, "\t", "1 2 3 4", "1234"), 16),
        ("The variance covariance matrix\n" + lines(MATRIX, " "), 16),
        ("4\u00d74 Matrix{Float64}:\n" + lines(MATRIX, "  "), 16),
        (
            "\\begin{tabular}{rrrr}\n"
            + lines(MATRIX, "&").replace("\n", "\\\\\n")
            + "\\end{tabular}",
            16,
        ),
        ("1.6449341\n0.4804530 0.6840280\n", 3),
        ("1.6449341\n0.4804530,0.6840280\n", 3),
        (
            "ans =\n\n  1.0e-03 *\n\n  Columns 1 through 3\n\n"
            + lines(1000 * MATRIX[:, :3], "  ")
            + "\n  Column 4\n\n"
            + lines(1000 * MATRIX[:, 3:]),
            16,
        ),
        (saved(np.save, MATRIX), 16),
        (saved(np.save, np.triu(MATRIX).astype(">f8", order="F")), 10),
        (saved(np.save, MATRIX[None].astype(np.longdouble)), 16),
        (saved(np.savez_compressed, MATRIX), 16),
    ],
    ids=lambda value: "",
)
def test_covariance_matrices(checked, content, count):
    report = checked(content, "covariance")
    assert (report.passed, report.checked) == (True, count)
    assert re.search(r"n = \d+, from its size", str(report))


@pytest.mark.parametrize(
    ("content", "count"),
    [
        (lines(MEANS[:, None]), 4),
        (lines(MEANS[:, None]).replace("\n", "\n\n"), 4),
        (lines([MEANS]), 4),
        (lines([MEANS], " "), 4),
        (str(list(MEANS)), 4),
        (repr(fast.moments("weibull", 30).mean), 30),
        (lines(MEANS[:, None], " ", None, "1234"), 4),
        ("value\n" + lines(MEANS[:, None]), 4),
        (saved(np.save, MEANS), 4),
        (lines(WIDE, ",", "r 2 3 4 5", "12345"), 14),
        (lines(WIDE, " ", "r n=2 n=3 n=4 n=5", "12345"), 14),
        (lines([row[::-1] for row in WIDE], "\t", "r\\n 5 4 3 2", "12345"), 14),
        (lines([[x or 0 for x in row] for row in WIDE]), 14),
        (lines([[x or "-" for x in row] for row in WIDE], "|", "rank 2 3 4 5", "12345"), 14),
        (lines(WIDE[:2], ",", "_ 2 3 4 5", "12"), 8),
        (lines([row[3:] for row in WIDE], ",", "r 5", "12345"), 5),
        (lines(BY_N, " "), 14),
        (lines(BY_N, " ", None, "2345"), 14),
        (lines(BY_N, ",", "n 1 2 3 4 5", "2345"), 14),
        ("".join(f"{np.array(means)}\n" for means in BY_N), 14),
        (json.dumps(dict(enumerate(BY_N, 2))), 14),
        ("".join(json.dumps({"n": len(x), "mean": x}) + "\n" for x in BY_N), 14),
        ("".join(f"[[{len(x) - 1}]]\n[1] {lines([x], ' ')}\n" for x in BY_N), 14),
        (lines([[len(x), mean] for x in BY_N for mean in x], ",", "n value"), 14),
    ],
    ids=lambda value: "",
)
def test_vectors_and_wide_tables(checked, content, count):
    report = checked(content, "mean")
    assert (report.passed, report.checked) == (True, count)
    assert report.readings


def test_whole_numbers_among_the_values_are_no_labels(checked):
    for text in (
        "0\n-1 1\n-1.5 0 1.5\n",
        "0,-1,-1.5\n,1,0\n,,1.5\n",
        "[[0,0,0],[-1,1,0],[-1.5,0,1.5]]",
    ):
        report = checked(text, "mean", "logistic")
        assert (report.passed, report.checked) == (True, 6)


def test_each_cell_is_judged_in_its_own_place(checked):
    spoilt = MATRIX.copy()
    spoilt[3, 1] = np.nan
    for content in (str(spoilt), saved(np.save, np.asfortranarray(spoilt))):
        assert [v.inputs for v in checked(content, "cov").wrong] == [{"n": 4, "r": 4, "s": 2}]
    gap = [row.copy() for row in WIDE]
    gap[1][2] = ""
    (wrong,) = checked(lines(gap, ",", "r 2 3 4 5", "12345"), "mean").wrong
    assert wrong.inputs == {"n": 4, "r": 2}


def test_a_diagonal_matrix_is_no_triangle(checked):
    assert len(checked(str(np.diag(np.diag(MATRIX))), "covariance").wrong) == 12


def test_a_half_of_zeros_is_said_to_be_left_out(checked):
    assert "zeros" in checked(str(np.tril(MATRIX)), "covariance").readings[0]


@pytest.mark.parametrize(
    ("content", "values", "message"),
    [
        (lines(MATRIX), None, "--values covariance"),
        (lines(MATRIX), "variance", "r down and n across or n down and r across"),
        (lines(BY_N[::-1], " "), "mean", "r down and n across or n down and r across"),
        (lines(WIDE[:2], ",", "_ 3 4 5 6", "23"), "covariance", "square"),
        (",2,3\n2,0.1,\n3,,0.4\n", "mean", "two readings: r down and n across.*n down"),
        ("2,1,-1.27\n2,2,0.116\n", "mean", "two readings.*a matrix.*a list"),
        ("1,1,1.64\n1,2,0.48\n2,2,0.68\n", "covariance", "two readings.*a matrix.*a list"),
        (str([x for row in LOWER for x in row]), "covariance", "upper or the lower triangle"),
        (lines(MATRIX, ",", "r 1 2 3 4", "2345"), "covariance", "same ranks"),
        (lines(MATRIX, ",", "r 0 2 3 4", "0234"), "covariance", "count from 1"),
        ("r,value\n1,-1.27\n2,0.116\n", "mean", "give -n"),
        ("n,r,a,b\n2,1,-1.27,1.64\n", "mean", "column 'a' or column 'b'"),
        ("n,r,mean\n2,1,-1.27\n", "variance", "no unlabelled numbers"),
        ("n,place,mean\n2,2,0.116\n2,1,-1.27\n", None, "needs a column r"),
        (",mean\n1,0.116\n0,-1.27\n", None, "needs a column"),
        ("n,mean\n3,-1.68\n3,-0.46\n", None, "needs a column r"),
        ("n,i,k,mean\n2,1,2,-1.27\n", None, "column 'i' or column 'k'"),
        (lines([MEANS]), "mgf", "needs the columns n, r, t"),
        (str(np.arange(2000.0)), "mean", "left some of the numbers out"),
        ("0  -1.5\n1  -0.5\n..  ...\n99  1.5\n", "mean", "left some of the numbers out"),
        (" [1] -1.96 -0.81\n [4] 0.57\n", "mean", "line 2 does not go on"),
        (str(MATRIX)[:-20], "covariance", "cut short"),
        (str(np.array([MATRIX, MATRIX])), "covariance", "more than one matrix"),
        ("0.0\n-1.27\n0.116\n", "mean", "'0.0' on line 1 may be a label"),
        ("-1.27\n0.116\nend\n", "mean", "'end' on line 3 may be a label"),
        ("(1.27)\n0.116\n", "mean", "may be a value or a name"),
        ("-0.577\n\n-1.27\n0.116\n", "mean", "gap after line 1"),
        ("mean\n-1.27\n0.116\nend\n", None, "'end' on line 4"),
        (lines(MATRIX, ",", "_ 0 NA 2 3", "0123"), "covariance", "two readings"),
        (lines([[1, "", 3], *MATRIX[1:3, :3]]), "covariance", "may be a label"),
        ("[-1,27, 0,116]", "mean", "only whole numbers"),
        ('{"n": [2], "r": [1], "mean": [9], "mean": [-1.27]}', None, "two fields named 'mean'"),
        (json.dumps({"rank": [2, 3, 4, 5], "cov": MATRIX.tolist()}), None, "ranks apart"),
        (saved(np.savez, MATRIX, MATRIX), "covariance", "'arr_0', 'arr_1'"),
    ],
    ids=lambda value: (
        value if isinstance(value, str) and "\n" not in value[:50] and not value[50:] else ""
    ),
)
def test_what_has_no_one_reading_is_refused(checked, content, values, message):
    with pytest.raises(DataError, match=message):
        checked(content, values)


@pytest.mark.parametrize(
    ("content", "options", "advice", "count"),
    [
        (lines(MATRIX), "", r"--values \w+", 16),
        (lines(MEANS[:, None]), "", r"--values \w+", 4),
        (lines([MEANS[:3], MEANS[3:]], " "), "--values mean", r"-n \d+", 4),
        (lines([MATRIX.ravel()]), "--values covariance", r"-n \d+", 16),
        (lines(MEANS[:3, None]), "--values mean -n 4", r"--removals \S+", 3),
        (lines(MATRIX[:2, :2]), "--values covariance -n 4", r"--removals \S+", 4),
        ("2 1 -1.2703628\n2 2 0.1159315\n", "--values mean", r"--columns \S+", 2),
        ("-1.2703628 1.6449341\n0.1159315 0.6840280\n", "--values mean", r"--columns \S+\d", 4),
        ("r,removals,mean\n1,0,-1.9635100\n2,2,-0.8127817\n", "", r"--removals [\d,]+", 2),
    ],
    ids=lambda value: "",
)
def test_following_the_advice_gives_the_verdict(run_cli, tmp_path, content, options, advice, count):
    (path := tmp_path / "theirs").write_text(content)
    command = ["check", path, "--family", "weibull", "--atol", "1e-7", *options.split()]
    refusal = run_cli(*command)
    assert refusal.code == 2
    result = run_cli(*command, *shlex.split(re.search(advice, refusal.err)[0]))
    assert result.out.startswith(f"PASS: 0 wrong of {count} entries")


def test_labels_for_some_ranks_need_n(checked):
    text = lines(MATRIX[1::2, 1::2], ",", "_ 2 4", "24")
    with pytest.raises(DataError, match=r"ranks 2, 4.*give -n"):
        checked(text, "covariance")
    assert checked(text, "covariance", n=4).passed


def test_an_n_that_the_layout_contradicts_is_refused(checked):
    with pytest.raises(DataError, match="4 ranks, but n is 3"):
        checked(lines(MATRIX), "covariance", n=3)
    with pytest.raises(DataError, match="n is given as 5"):
        checked(lines(BY_N), "mean", n=5)
    with pytest.raises(ArgumentError, match="says that it is 4"):
        checked(json.dumps({"n": 4, "mean": MEANS.tolist()}), n=5)


@pytest.mark.parametrize(
    ("header", "column", "value"),
    [
        ("n,r,var", "variance", 0.684028),
        ("N,Rank,Var(Z)", "variance", 0.684028),
        ("sample_size,i,std_dev", "sd", 0.827060),
        ("n,k,SD", "sd", 0.827060),
        ("n,order,E[Z]", "mean", 0.115932),
        ("n,j,Expected value", "mean", 0.115932),
        ("n,r,weights", "weight", 1.461928),
    ],
)
def test_usual_names(checked, header, column, value):
    assert checked(f"{header}\n2,2,{value}\n").passed
    assert [verdict.column for verdict in checked(f"{header}\n2,2,999\n").wrong] == [column]


@pytest.mark.parametrize("header", ["n,r,s,cov", "n,i,j,Cov", "n,row,col,covar", "n,r1,r2,vcov"])
def test_usual_names_of_a_pair(checked, header):
    assert checked(f"{header}\n2,1,2,0.480453\n").passed


def test_two_columns_of_one_meaning_are_both_judged(checked):
    assert [v.found for v in checked("n,r,variance,var\n2,2,0.684028,999\n").wrong] == ["999"]


@pytest.mark.parametrize(
    ("content", "options", "unchecked"),
    [
        ("n,r,mean,w,note\n2,2,0.115932,999,ok\n", {}, "column 'w'"),
        ("n,r,mean,E[Z^2]\n2,2,0.115932,999\n", {}, "column 'E[Z^2]'"),
        ("n,r,s,mean\n2,2,9,0.115932\n", {}, "column 's'"),
        ("n,r,mean,var\n2,2,0.115932,999\n", {"columns": {"variance": ""}}, "column 'var'"),
        ("2 2 0.115932 999\n", {"columns": {"n": "1", "r": "2", "mean": "3"}}, "column 4"),
        ('{"rows": [{"n": 2, "r": 2, "mean": 0.115932}], "v": [999]}', {}, "field 'v'"),
        ("n,r,scale,mean\n2,1,1,-1.270363\n2,2,1,0.115932\n", {}, "column 'scale'"),
        (json.dumps({"scale": 1, "cov": MATRIX.tolist()}), {}, "field 'scale parameter'"),
        (json.dumps({"shape": 2, "mean": MEANS.tolist(), "notes": {}}), {}, "field 'shape'"),
        (json.dumps({"mean": MEANS.tolist(), "by": {"a": [1], "b": [1, 2]}}), {}, "field 'by.*'"),
        (saved(np.savez, mean=MEANS, other=MATRIX), {}, "field 'other'"),
        ("n,r,name,x\n2,2,mean,0.115932\n2,2,skew,9\n", {}, "the rows of 'skew'"),
    ],
    ids=lambda value: "",
)
def test_the_verdict_names_each_column_of_numbers_left_out(checked, content, options, unchecked):
    report = checked(content, **options)
    assert report.unchecked == (unchecked,)
    assert str(report).splitlines()[0].endswith(f"but not checked: {unchecked}.")
    assert json.loads(report.to_json())["unchecked"] == [unchecked]


def test_named_arrays_side_by_side(checked):
    fields = {"family": "weibull", "n": 4, "mean": MEANS.tolist(), "cov": MATRIX.tolist()}
    for content in (json.dumps(fields), saved(np.savez, **fields)):
        report = checked(content, family=None)
        assert (report.passed, report.checked) == (True, 20)
    records = np.rec.fromarrays([[4] * 4, range(1, 5), MEANS], names="n,r,mean")
    assert checked(saved(np.save, records)).passed


@given(st.sampled_from(PRINTED), st.data())
@settings(max_examples=150, suppress_health_check=list(HealthCheck))
def test_a_damaged_print_gets_a_verdict_or_a_refusal(checked, path, data):
    text, values = path.read_text(), path.name.split("-")[0]
    start = data.draw(st.integers(0, len(text)))
    put = data.draw(st.sampled_from(["", "\n", "\u00a0", ",", "[", "]", '"', "0", "x", "[1] "]))
    damaged = text[:start] + put + text[start + data.draw(st.integers(0, 30)) :]
    try:
        assert checked(damaged, None if values == "named" else values).checked
    except ExactWLSError as error:
        assert "\n" not in str(error)  # noqa: PT017


class Tripwire:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_nothing_is_unpickled(checked, tmp_path):
    array = np.array([Tripwire(tmp_path / "tripped")])
    for content in (saved(np.save, array), saved(np.savez, mean=array)):
        with pytest.raises(DataError, match=r"pickled.*never loaded"):
            checked(content, "mean")
    with pytest.raises(DataError):
        checked(pickle.dumps(array), "mean")
    assert not (tmp_path / "tripped").exists()


def npy_header(descr, shape):
    header = {"descr": descr, "fortran_order": False, "shape": shape}
    return saved(np.lib.format.write_array_header_1_0, header)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy_header("<f8", (10**9, 10**9)) + bytes(80), "promises more"),
        (npy_header("<f8", (-1,)) + bytes(80), "damaged"),
        (npy_header("<f8", (10**12, 0)), "no rows"),
        (npy_header("<U0", (10**12,)), "real numbers"),
        (npy_header("<U1", (1,)) + b"\xff" * 4, "not Unicode"),
        (npy_header("nonsense", (1,)), "header is damaged"),
        (saved(np.save, MEANS) * 2, "more than one array"),
        (saved(np.save, MEANS + 0j), "real numbers"),
        (saved(np.save, np.ones((2, 2, 2))), r"shape \(2, 2, 2\)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_arrays_are_refused(checked, content, message):
    with pytest.raises(DataError, match=message):
        checked(content, "mean")


def test_an_array_cut_short_or_changed_never_crashes(checked):
    content = saved(np.save, MATRIX)
    for end in range(len(content)):
        with pytest.raises(DataError):
            checked(content[:end], "covariance")
    refused = 0
    for place in range(6, 128):
        try:
            checked(content[:place] + b"9" + content[place + 1 :], "covariance")
        except ExactWLSError:
            refused += 1
    assert refused > 100


def test_huge_arrays_are_refused_unread(checked, monkeypatch):
    with pytest.raises(LimitError, match="at most 2000000 can be checked"):
        checked(saved(np.save, np.zeros((1500, 1500), "f2")), "covariance")
    monkeypatch.setattr("exactwls.tables._formats._npz.MAX_BYTES", 1000)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mean.npy", saved(np.save, np.zeros(1000)))
    with pytest.raises(LimitError, match="unpacks to more"):
        checked(stream.getvalue())


def test_the_shared_cases(shared):
    for path in (shared / "cases/tables").iterdir():
        values = {"sq": "covariance", "tr": "covariance", "me": "mean"}.get(path.name[:2])
        report = check(path, "weibull", values=values, atol="5e-7")
        assert report.passed == (path.stem != "misnamed_column"), path.name


FLOATS = ["0.0", "1.0", "2.0", "3.0"]
N_ONCE = [["" if r else len(means), r + 1, x] for means in BY_N for r, x in enumerate(means)]
R_ONCE = [
    ["" if r or s else 4, "" if s else r + 1, r + s + 1, x]
    for r, row in enumerate(UPPER)
    for s, x in enumerate(row)
]
RANKED = [[4, r, x] for r, x in enumerate(MEANS, 1)]
DOTTED = [[*row, *["\u22c5"] * (4 - len(row))] for row in LOWER]
SPELLINGS = {
    "labels as floats": (lines(MATRIX, ",", "_ 0.0 1.0 2.0 3.0", FLOATS), "covariance", 16),
    "a header of floats": (lines(MATRIX, ",", "1.0 2.0 3.0 4.0"), "covariance", 16),
    "n once": (lines(N_ONCE, ",", "n r mean"), None, 14),
    "n and r once": (lines(R_ONCE, ",", "n r s cov"), None, 10),
    "a tibble": ("  n r mean\n  <dbl> <int> <dbl>\n" + lines(RANKED, " ", None, "1234"), None, 4),
    "R's empty last column": (
        lines(
            [[*row, ""] for row in RANKED],
            "\t",
            '"n" "r" "mean" "note"',
            [f'"{i}"' for i in "1234"],
        ),
        None,
        4,
    ),
    "Julia's typed vector": (f"Float32{MEANS.tolist()}", "mean", 4),
    "Julia's triangle": ("4\u00d74 LowerTriangular:\n" + lines(DOTTED, "  "), "covariance", 10),
    "Octave's factor": (
        "Common scale factor is 1.0e-03\n\n" + lines(MATRIX * 1000, "  "),
        "covariance",
        16,
    ),
}


@pytest.mark.parametrize("form", SPELLINGS)
def test_other_spellings(checked, form):
    text, values, count = SPELLINGS[form]
    report = checked(text, values)
    assert (report.passed, report.checked, report.unchecked) == (True, count, ())
    *_, last = re.finditer(r"(?<=\d\.)\d(?=\d{5})", text)
    spoilt = text[: last.start()] + str((int(last[0]) + 5) % 10) + text[last.end() :]
    assert len(checked(spoilt, values).wrong) == 1


def test_an_empty_n_is_not_guessed_where_the_ranks_start_again(checked):
    report = checked(lines([*N_ONCE[:2], ["", *N_ONCE[2][1:]]], ",", "n r mean"))
    assert (report.passed, report.checked, len(report.unjudged)) == (False, 2, 1)


@pytest.mark.parametrize("text", ["(/ {:f}, {:f}, {:f}, {:f}", "{:9.6f}{:9.6f}{:9.6f}{:9.6f}"])
def test_a_value_is_not_taken_for_a_label(checked, text):
    with pytest.raises(DataError, match="may be a label or hold a value"):
        checked(text.format(*MEANS), "mean")


def test_a_column_of_removals_is_not_taken_for_the_ranks(checked):
    text = lines(zip("123", "001", MEANS[:3], strict=True), ",", "i R mean")
    report = checked(text, removals=[0, 0, 1])
    assert (report.passed, report.checked, report.unchecked) == (True, 3, ("column 'R'",))


@pytest.mark.parametrize("cell", ["9.99(2)", "9.99 \u00b1 0.02", "9.99*"])
def test_a_pass_names_a_column_of_annotated_numbers(checked, cell):
    report = checked(lines([[*row, cell, "0.2.0"] for row in RANKED], ",", "n r mean w version"))
    assert (report.passed, report.unchecked) == (True, ("column 'w'",))
