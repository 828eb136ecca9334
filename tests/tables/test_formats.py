"""Each format is loaded as its users would load it, and is read back by ``check``."""

import csv
import hashlib
import json
import math
import re
import runpy
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from exactwls import ArgumentError, DataError, LimitError
from exactwls.tables import check, table
from exactwls.tables._formats._provenance import FORMAT_VERSION

ENDINGS = ["txt", "csv", "json", "npz", "h", "py", "md", "tex"]
RELEASED = sorted((Path(__file__).parent / "released").glob("*/*"))
# At n = 2 the Gumbel means are -gamma - log 2 and -gamma + log 2.
MEANS = [-np.euler_gamma - math.log(2), -np.euler_gamma + math.log(2)]
REQUESTS = {
    "moments": {"n": [1, 2, 3]},
    "covariance": {"n": [2, 3]},
    "blue": {"n": 5, "ranks": [1, 3, 4]},
    "mgf": {"n": 2, "t": ["-0.5", 0, "0.25", "0.9999999"]},
    "joint_mgf": {"n": 3, "t1": ["-0.25", 0], "t2": "0.5"},
    "pdf": {"n": 2, "z": [0, "0.5", 2], "shape": "0.5"},
    "cdf": {"n": 2, "z": [-1, 0, 1]},
    "survival": {"n": 3, "z": ["-0.25", 3]},
    "quantile": {"n": [2, 3], "p": "0.5"},
    "position": {"n": 4, "ranks": [1, "2.5", 4], "p": "0.5"},
}
each_compiler = pytest.mark.parametrize(
    ("compiler", "standard"), [("gcc", "c99"), ("g++", "c++17")]
)


@pytest.fixture
def written(tmp_path):
    def write(ending, bare=False, **options):
        path = tmp_path / f"table.{ending}"
        table("weibull", 2, **options).write(path, bare=bare)
        return path

    return write


def test_csv_loads_in_numpy(written):
    lines = (line for line in written("csv").read_text().splitlines() if line[0] != "#")
    assert np.genfromtxt(lines, delimiter=",", names=True)["mean"] == pytest.approx(MEANS, 1e-15)
    bare = np.loadtxt(written("csv", bare=True), delimiter=",", skiprows=1)
    assert bare[:, 2] == pytest.approx(MEANS, 1e-15)


def test_csv_has_only_rows_after_its_leading_comments(written):
    is_comment = [line.startswith("#") for line in written("csv").read_text().splitlines()]
    assert is_comment[0]
    assert is_comment[is_comment.index(False) :] == [False] * 3


def test_npz_loads_without_pickle(written):
    with np.load(written("npz", digits=5)) as archive:
        assert archive["mean"] == pytest.approx(MEANS, 1e-15)
        assert archive["mean_text"].tolist() == ["-1.2704", "0.11593"]
        assert archive["r"].tolist() == [1, 2]
        assert json.loads(str(archive["provenance"]))["family"] == "weibull"


def test_json_keeps_numbers_as_strings(written):
    loaded = json.loads(written("json", digits=5).read_text())
    assert loaded["exactwls_format_version"] == 1
    assert loaded["rows"][0] == {
        "n": 2,
        "r": 1,
        "mean": "-1.2704",
        "variance": "1.6449",
        "weight": "0.60793",
    }


def test_python_module_runs(written):
    module = runpy.run_path(str(written("py", digits=5)))
    assert dict(zip(module["COLUMNS"], module["ROWS"][1], strict=True))["mean"] == "0.11593"


def compiled_output(folder, compiler, standard, program):
    """The numbers that a C program prints."""
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    (folder / "main.c").write_text("#include <stdio.h>\n" + program)
    flags = [f"-std={standard}", "-Wall", "-Wextra", "-pedantic", "-Werror"]
    subprocess.run([compiler, *flags, "main.c", "-o", "main"], cwd=folder, check=True)
    return list(map(float, subprocess.check_output([folder / "main"]).split()))


@each_compiler
def test_header_compiles(written, tmp_path, compiler, standard):
    written("h", hex=True, exact=True)
    table("logistic", 3, quantity="mgf", t=[0, "0.5"], digits=1).write(tmp_path / "other.h")
    program = (
        '#include "table.h"\n#include "table.h"\n#include "other.h"\n'
        "int main(void) { for (size_t i = 0; i < EXACTWLS_COUNT(exactwls_weibull_moments); i++)\n"
        'printf("%.17g %.17g ", exactwls_weibull_moments[i].mean,\n'
        "exactwls_weibull_moments[i].mean_hex); return exactwls_logistic_mgf[0].mgf != 1; }\n"
    )
    values = compiled_output(tmp_path, compiler, standard, program)
    assert values[::2] == values[1::2] == pytest.approx(MEANS, 1e-15)


@each_compiler
def test_infinity_compiles(tmp_path, compiler, standard):
    table("loglogistic", 3, shape=1, hex=True).write(tmp_path / "x.h", name="x")
    program = '#include "x.h"\nint main(void) { printf("%g %g", x[1].mean, x[2].mean_hex); }\n'
    assert compiled_output(tmp_path, compiler, standard, program) == [2, math.inf]


@each_compiler
def test_named_headers_of_one_kind_are_included_together(tmp_path, compiler, standard):
    names = {"pair": 2, "Pair": 2, "mean": 3}
    for number, (name, n) in enumerate(names.items()):
        table("weibull", n).write(tmp_path / f"{number}.h", name=name)
        assert check(tmp_path / f"{number}.h").passed
    includes = "".join(f'#include "{number}.h"\n' for number in range(3))
    counts = ", ".join(f"(int) EXACTWLS_COUNT({name})" for name in names)
    program = f'{includes}int main(void) {{ printf("%d %d %d", {counts}); return 0; }}\n'
    assert compiled_output(tmp_path, compiler, standard, program) == [2, 2, 3]


@pytest.mark.parametrize("name", ["", "2x", "a b", "a;\n", "a\n", "_A", "a__b", "int", "new", "é"])
def test_a_name_must_be_a_free_identifier(tmp_path, name):
    with pytest.raises(ArgumentError, match="name must"):
        table("weibull", 2).write(tmp_path / "table.h", name=name)
    assert not list(tmp_path.iterdir())


def test_a_longtable_is_read_back(tmp_path):
    table("weibull", 3, hex=True, exact=True).write(path := tmp_path / "t.tex", "longtable")
    report = check(path)
    assert (report.passed, report.checked, report.checksum) == (True, 27, "matches")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize(("format", "fits"), [("latex", False), ("longtable", True)])
def test_only_a_longtable_breaks_across_pages(tmp_path, format, fits):
    table("weibull", range(2, 16), digits=8).write(tmp_path / "table.tex", format)
    (tmp_path / "main.tex").write_text(
        r"\documentclass{article}\usepackage{longtable}\begin{document}\input{table}\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "main.tex"]
    log = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert ("Overfull \\vbox" not in log) == ("(3 pages" in log) == fits


def test_markdown_and_latex():
    made = table("weibull", 1000, [1], quantity="mgf", t=2, digits=2)  # 2/n^2
    assert made.render("markdown", bare=True).splitlines() == [
        "| n | r | t | mgf |",
        "|---:|---:|---:|---:|",
        "| 1000 | 1 | 2 | 2.0e-6 |",
    ]
    assert r"$1000$ & $1$ & $2$ & $2.0\times10^{-6}$ \\" in made.render("latex").splitlines()


def test_checksum_is_that_of_the_bare_csv(written):
    digest = hashlib.sha256(written("csv", bare=True, hex=True).read_bytes()).hexdigest()
    for ending in ENDINGS:
        content = written(ending, hex=True).read_bytes().replace(b"\0", b"")
        assert digest.encode() in content


def test_closed_forms_load_from_csv():
    text = table("weibull", 3, quantity="covariance", exact=True).render("csv", bare=True)
    header, *rows = csv.reader(text.splitlines())
    assert {len(row) for row in rows} == {len(header)}
    assert rows[0][-1] == "pi**2/6"


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("quantity", REQUESTS)
@pytest.mark.parametrize("bare", [False, True])
@pytest.mark.parametrize("extras", ["plain", "short hex", "exact"])
def test_whatever_we_write_is_read_back_whole(tmp_path, ending, quantity, bare, extras):
    family = {"blue": "logistic", "pdf": "weibull"}.get(quantity, "gumbel_max")
    options = {"plain": {}, "short hex": {"hex": True, "digits": 1}, "exact": {"exact": True}}
    if (quantity, extras) == ("joint_mgf", "exact"):
        options["exact"] = {"digits": 100}  # it has no closed form
    made = table(family, quantity=quantity, **REQUESTS[quantity], **options[extras])
    made.write(path := tmp_path / f"table.{ending}", bare=bare)
    report = check(path, family if bare else None, shape=REQUESTS[quantity].get("shape"))
    columns = set(made.columns) - {"n", "r", "s", "t", "t1", "t2", "z", "p"}
    if ending == "npz":
        columns |= {name + "_hex" for name in columns if not name.endswith(("_hex", "_exact"))}
    assert report.passed
    assert {summary.column: summary.count for summary in report.columns} == dict.fromkeys(
        columns, len(made)
    )
    assert report.checksum == ("none" if bare else "matches")


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_released_tables_stay_readable(path):
    """Add files for a new version, and never edit one.

    A name is FAMILY-QUANTITY-ENTRIES[-bare].ENDING. Modules add .txt, so no formatter finds them.
    """
    family, _, entries, *bare = path.name.partition(".")[0].split("-")
    report = check(path, family if bare else None)
    assert (report.passed, report.checked) == (True, int(entries))
    assert report.checksum == ("none" if bare else "matches")


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_has_a_released_table(version):
    endings = {path.suffixes[0][1:] for path in RELEASED if path.parent.name == f"v{version}"}
    assert endings == set(ENDINGS)


@pytest.mark.parametrize(
    "path", [x for x in RELEASED if "bare" not in x.name], ids=lambda x: x.name
)
def test_a_released_table_s_command_makes_the_same_rows(run_cli, tmp_path, path):
    def identity(content):
        text = content.replace(b"\0", b"").decode("latin-1")
        return re.findall(r"(?:format_version|variable|rows_sha256)\W+([\w ]+)", text)

    content = path.read_bytes()
    command = re.search(rb"exactwls (table [^`\"\n]*)", content.replace(b"\0", b""))[1].decode()
    assert run_cli(*shlex.split(command), "-o", tmp_path / "again").code == 0
    assert identity((tmp_path / "again").read_bytes()) == identity(content) != []


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_later_version_asks_for_an_upgrade(written, monkeypatch, ending):
    path = written(ending, quantity="cdf", z=0)
    monkeypatch.setattr("exactwls.tables._formats._provenance.FORMAT_VERSION", 2)
    with pytest.raises(DataError, match=r"format version 3.*upgrade"):
        check(path)


@pytest.mark.parametrize("ending", [ending for ending in ENDINGS if ending != "npz"])
def test_a_lost_row_is_reported(written, ending):
    path = written(ending, digits=5)
    path.write_text("".join(x for x in path.read_text().splitlines(True) if "1.2704" not in x))
    report = check(path)
    assert (report.checksum, report.wrong, report.passed) == ("differs", (), False)


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_cut_short_never_passes(written, ending):
    path = written(ending, digits=5)
    content = path.read_bytes()
    for end in range(0, len(content) - 8, 1 + len(content) // 60):
        path.write_bytes(content[:end])
        try:
            assert not check(path).passed
        except (DataError, ArgumentError):  # the cut may fall within the family's name
            continue


def test_the_checksum_survives_another_spelling(written):
    path = written("csv", digits=5)
    text = path.read_text().replace(",", ";").replace("-1.2704", "\u22121.2704E+00")
    path.write_text(text.replace(".", ","), encoding="utf-16")
    assert check(path).checksum == "matches"
    path = written("json")
    path.write_text(json.dumps(json.loads(path.read_text()), sort_keys=True))
    assert check(path).checksum == "matches"


def test_an_archive_too_large_to_read_back_is_refused(written, monkeypatch):
    monkeypatch.setattr("exactwls.tables._formats._npz.MAX_BYTES", 1000)
    with pytest.raises(LimitError, match="another format"):
        written("npz")


@pytest.mark.parametrize(("name", "hex"), [("t.h", False), ("t.npz", False), ("t.csv", True)])
def test_a_value_past_the_doubles_is_refused(tmp_path, name, hex):
    with pytest.raises(LimitError, match="range of a double"):
        table("weibull", 1, quantity="mgf", t=200, hex=hex).write(tmp_path / name)
    assert not list(tmp_path.iterdir())
