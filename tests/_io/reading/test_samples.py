"""Files as people save them."""

import io

import openpyxl
import pytest

from exactwls import ExactWLSError
from exactwls._io.reading import Dialect, read_sample

VALUES = [-12.5, 19.25, 27.0, 1033.5]
CENSORED = [False, False, True, False]
CLEAN = "time,event\n-12.5,1\n19.25,1\n27,0\n1033.5,1\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
BARE = "-12.5\n19.25\n27\n1033.5\n"


@pytest.fixture
def read(tmp_path):
    def from_content(content, dialect=None, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_sample(str(path), dialect or Dialect(), **options)

    return from_content


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


ROWS = [("Time", "Censored"), *zip(VALUES, CENSORED, strict=True)]
WITH_CENSORING = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and units": CLEAN.replace(",", " ").replace("time", "time (in h)"),
    "y and n": CLEAN.replace(",1\n", ",Y\n").replace(",0\n", ",N\n"),
    "padded": CLEAN.replace(",", " , "),
    "markdown": "| " + CLEAN.replace(",", " | ").replace("\n", " |\n|---|---|\n", 1),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.replace("time", "dur\u00e9e").replace("-", "\u2013").encode("cp1252"),
    "cp1251": CLEAN.replace("time", "\u0447\u0430\u0441\u044b").encode("cp1251"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "grouped": EUROPEAN.replace("1033", "1.033"),
    "quoted and grouped": CLEAN.replace("1033.5", '"1,033.5"'),
    "sep line": "sep=;\n" + EUROPEAN,
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "title": "Bearing test 7, May 2020\n\n" + CLEAN,
    "units": CLEAN.replace("event\n", "event\n(h),(-)\n"),
    "comments": "# rig 4\n" + CLEAN.replace("27,0", "# 99,1\n27,0 # removed"),
    "commented header": "# " + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,\n\n"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "upper case": CLEAN.upper(),
    "status": CLEAN.replace("event", "Status"),
    "words": CLEAN.replace(",1\n", ",Failed\n").replace(",0\n", ",suspended\n"),
    "flags as floats": CLEAN.replace(",1\n", ",1.0\n"),
    "censored first": "Censored,x\n0,-12.5\nno,19.25\nTRUE,27\n0,1033.5\n",
    "row numbers": ",time,event\n0,-12.5,1\n1,19.25,1\n2,27,0\n3,1033.5,1\n",
    "labels": "unit,time,event\nA1,-12.5,1\nB,19.25,1\nC,27,0\nD,1033.5,1\n",
    "xlsx": workbook(Data=[("A title",), (), *ROWS], Notes=[("nothing here",)]),
}
COMPLETE = {
    "column": BARE,
    "title and spacing": 'A title\n""\n' + BARE,
    "named": "hours\n" + BARE,
    "decimal commas": BARE.replace(".", ","),
    "row": "-12.5,19.25,27,1033.5",
    "spaced row": BARE.replace("\n", " "),
    "row with decimal commas": "-12,5; 19,25; 27; 1033,5",
    "named row": "hours,-12.5,19.25,27,1033.5\n",
    "exponents": "-1.25E+01\n1.925d1\n+27.\n1033.5\n",
    "xlsx row": workbook(Data=[(None, *VALUES)]),
}


@pytest.mark.parametrize("form", WITH_CENSORING)
def test_every_form_gives_the_clean_files_sample(read, form):
    sample = read(WITH_CENSORING[form])
    assert sample.floats().tolist() == sample.exact() == VALUES
    assert sample.censored.tolist() == CENSORED


@pytest.mark.parametrize("form", COMPLETE)
def test_a_bare_column_or_row(read, form):
    sample = read(COMPLETE[form])
    assert (sample.floats().tolist(), sample.censored) == (VALUES, None)


@pytest.mark.parametrize(
    ("content", "message", "options", "expected"),
    [
        ("a,b\n5,7\n6,9\n", "'a', column 'b'.*--column", {"column": "B"}, [7, 9]),
        ("5 7\n6 9\n", "several numeric columns.*--column", {"column": "2"}, [7, 9]),
        ("1,234\n2,500\n", "'1,234' is ambiguous", {"dialect": Dialect(".")}, [1234, 2500]),
        ("x\n1,234\n5,500\n", "'1,234'.*--decimal", {"dialect": Dialect(",")}, [1.234, 5.5]),
        ("x;event\n1.234;1\n2.500;1\n", "--decimal", {"dialect": Dialect(",")}, [1234, 2500]),
        ("x,status\n5,1\n6,2\n", "--event status=2", {"event": "status=2"}, [5, 6]),
        (
            "x,event,censored\n5,1,0\n6,1,1\n",
            "line 3.*contradicts",
            {"event": "event", "column": "x"},
            [5, 6],
        ),
        (workbook(A=ROWS, B=[(5,), (6,)]), "--sheet", {"dialect": Dialect(sheet="b")}, [5, 6]),
        (workbook(A=[(1.234,), ("1,5",)]), "as text", {"dialect": Dialect(",")}, [1.234, 1.5]),
        (workbook(A=[(0.5,), ("1,234",)]), "as text", {"dialect": Dialect(".")}, [0.5, 1234]),
    ],
    ids=range(10),
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, message, options, expected):
    with pytest.raises(ExactWLSError, match=message):
        read(content)
    assert read(content, **options).floats().tolist() == expected


REFUSED = [
    (CLEAN.replace("19.25", "19.2S"), "line 3, column 'time': '19.2S' is not a number"),
    (CLEAN.replace("-12.5", "n/a"), "line 2, column 'time': 'n/a'"),
    (CLEAN.replace("19.25", ""), "line 3, column 'time': the cell is empty"),
    (CLEAN.replace("19.25", "19,25"), "line 3: the header has 2 cells"),
    (CLEAN.replace("19.25", '"19.25'), "line 3: a quote is unmatched"),
    (BARE.replace("27", "#N/A"), "line 3: '#N/A'"),
    (BARE.replace("27", '""'), "line 3: the cell is empty"),
    (BARE.replace("27", "#\u00a1DIV/0!"), "line 3: '#.DIV/0!'"),
    (BARE.replace("27", "#\u0414\u0415\u041b/0!").encode("cp1251"), "line 3: '#.../0!'"),
    (BARE.replace("27", "#\u041d/\u0414"), "line 3: '#./.'"),
    (BARE.replace("-12.5", "O.5"), "line 1: 'O.5'"),
    (BARE.replace("-12.5", "\uff0d12").encode("cp932"), "line 1: '..12'"),
    ('hours\n""\n' + BARE, "line 2: the cell is empty"),
    ("Hours\nlost\n" + BARE, "line 2: 'lost'"),
    (BARE.replace("27", "2_7"), "line 3: '2_7'"),
    (BARE.replace("-12.5", "~12"), "line 1: '~12'"),
    ("value\nabc\n" + BARE, "line 2: 'abc'"),
    ("x;event\n1,5;1\n2.5;1\n", "decimal comma, but .*line 3"),
    ("unit,x\nA,5\nB,7\nTotal,12\n", "line 4: the row 'Total' looks like a summary"),
    ("id,x\n1,5 h\n2,7 h\n3,9 h\n", "just count the rows"),
    ("5,6,,7\n", "line 1: the cell is empty"),
    ("event\n1\n0\n", "no column of values"),
    ("time,event\n", "no rows of numbers"),
    ("", "no rows of numbers"),
    (workbook(A=[("x",), (5,), ("=A2*2",)]), r"line 3: '=A2\*2'"),
    (b"PK\x03\x04 broken", "not an xlsx workbook"),
    (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_nothing_is_dropped_or_guessed(read, content, message):
    with pytest.raises(ExactWLSError, match=message):
        read(content).floats()


def test_the_notes_say_how_it_was_read(read):
    notes = " ".join(read("A title\n\n" + EUROPEAN.replace("event", "censored")).notes)
    assert "4 values from column 'time'" in notes
    assert "decimal commas" in notes
    assert "title or units: line 1." in notes
    assert "'censored', 0 is taken as observed and 1 as censored" in notes


def test_lines_between_the_values_are_noted(read):
    notes = read("unit,x\nA,5\n#2,6\n\nC,7\n\n# end\n").notes
    assert "Passed over as empty or a comment: lines 3, 4." in notes
    assert len(read("# start\n\n" + BARE + "\n").notes) == 2
    assert len(read('unit,x\n"two\nlines",5\nB,7\n').notes) == 3


def test_a_censoring_column_of_another_name(read):
    content = CLEAN.replace("event", "delta")
    assert "--event delta=1" in read(content, column="time").doubts[0]
    assert read(content, event="delta").censored.tolist() == CENSORED
    assert (~read(content, censored="2").censored).tolist() == CENSORED
    with pytest.raises(ExactWLSError, match="no column 'd': --event must be one of 'time'"):
        read(content, event="d")
