import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "exactwls", "table"]
LONG = [*COMMAND, "weibull", "-n", "2..1000"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.mark.parametrize(
    ("quantity", "lines"),
    [
        ("moments", ["n,r,mean,variance,weight", "2,1,-1.00,2.29,0.437", "2,2,1.00,2.29,0.437"]),
        ("covariance", ["n,r,s,covariance", "2,1,1,2.29", "2,1,2,1.00", "2,2,2,2.29"]),
        ("blue", ["n,r,location,scale", "2,1,0.500,-0.500", "2,2,0.500,0.500"]),
    ],
)
def test_the_logistic_pair(run_cli, quantity, lines):
    options = f"logistic -n 2 --quantity {quantity} --digits 3 --format csv --bare"
    result = run_cli("table", *options.split())
    assert (result.code, result.out.splitlines(), result.err) == (0, lines, "")


@pytest.mark.parametrize(
    "options",
    [
        "Fisk -n 9,3..5,4 --ranks 3,1 --hex --format json",
        "weibull -n 2 --quantity mgf --t -0.5..1:0.25 --format latex",
        "gumbel_max -n 3 --quantity joint_mgf --t1 -0.5,1/8 --t2 0.5 --digits 7",
        "weibull -n 2 --format c --name pair",
        "weibull -n 2 --format longtable",
        "gumbel_max -n 14 --removals 1,0*7,2,0,0 --ranks 2,9 --digits 5",
        "weibull -n 2..3 --shape 10/3 --format json",
    ],
)
def test_the_stated_command_makes_the_same_table(run_cli, options):
    first = run_cli("table", *options.split()).out
    (line,) = (line for line in first.splitlines() if "command" in line)
    command = line.partition("exactwls ")[2].rstrip('",')
    assert run_cli(*shlex.split(command)).out == first


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("gumbel -n 3", "ambiguous"),
        ("weibull -n 0", "n must be"),
        ("weibull -n 2..5 --ranks 3", "ranks"),
        ("weibull -n 3 --digits 0", "digits"),
        ("weibull -n 2..5000", "at most 1000000 rows"),
        ("weibull -n 2..400 --digits 2000", "digits in all"),
        ("weibull -n 2,100001", "at most 100000 ranks"),
        ("weibull -n 2,500 --quantity blue", "at most 400 ranks"),
        ("weibull -n 1..3 --quantity blue", "two ranks"),
        ("weibull -n 3 --quantity mgf", "needs values of t"),
        ("weibull -n 3 --t 1", "takes no values of t"),
        ("logistic -n 3 --quantity mgf --t 0,0.5,1", "exists only for"),
        ("weibull -n 3 --quantity mgf --t 1/3", "must be a decimal"),
        ("weibull -n 3 --quantity mgf --t 1..0", "must ascend"),
        ("weibull -n 3 --quantity joint_mgf --t1 1 --t2 1 --exact", "no closed form"),
        ("weibull -n 2,5000 --exact", "closed form"),
        ("logistic -n 2..100 --exact", "at most 2000 rows"),
        ("weibull -n 2..9 --quantity blue --exact", "at most 4 ranks"),
        ("weibull -n 1 --quantity mgf --t 1,500 --exact", "t must be from -100 to 100"),
        ("weibull -n 3 --format xml", "format must be"),
        ("weibull -n 3 -o table.xml", "does not show a format"),
        ("weibull -n 3 -o no/such/folder.csv", "no/such/folder.csv"),
        ("weibull -n 3 --name triple", "C header"),
        ("weibull -n 5 --removals 0,1", "n must be the number of failures plus"),
        ("weibull -n 3,4 --removals 0,1", "n must be 3"),
        ("weibull -n 3 --removals 0,1 --ranks 3", "2 observed failures"),
        ("weibull -n 3 --removals 0,1 --quantity mgf --t 1", "removals are for"),
        ("weibull -n 3 --removals 0,1 --shape 2", "shape cannot go with removals"),
        ("logistic -n 200 --removals 198,0 --exact", "progressive"),
        ("logistic -n 40 --removals 38,0 --quantity covariance --exact", "progressive"),
        ("logistic -n 3 --shape 2", "only for weibull and loglogistic"),
        ("weibull -n 3 --shape 0", "positive"),
        ("weibull -n 3 --shape 2 --quantity blue", "shape is for"),
        ("weibull -n 3 --shape 2 --quantity covariance --exact", "hypergeometric"),
        ("weibull -n 3 --shape 1.23456 --exact", "numerator"),
        ("loglogistic -n 3 --shape 1 --quantity covariance", "choose ranks up to 2"),
        ("weibull -n 1 --quantity mgf --t 1,200 --hex", "range of a double"),
        ("weibull -n 1..99 --shape 0.01 --format c", "range of a double"),
        ("weibull -n 3 --jobs 0", "jobs"),
    ],
)
def test_bad_requests_are_refused_before_any_output(run_cli, options, message):
    result = run_cli("table", *options.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


@pytest.mark.parametrize(
    "options",
    ["weibull -n 2..12 --quantity blue --format npz", "weibull -n 2..4 --exact --hex"],
)
def test_the_bytes_depend_on_neither_gmpy_nor_jobs(options):
    command = [*COMMAND, *options.split()]
    plain = os.environ | {"MPMATH_NOGMPY": "1", "SYMPY_GROUND_TYPES": "python"}
    other = subprocess.check_output([*command, "--jobs", "3"], env=plain)
    assert other == subprocess.check_output(command)


def test_a_worker_s_error_is_reported(run_cli):
    """The least value lies inside this grid, where no corner shows it."""
    options = "weibull -n 752 --ranks 1 --quantity mgf --t 1,752,1000 --hex --jobs 2"
    result = run_cli("table", *options.split())
    assert (result.code, result.out) == (2, "")
    assert "range of a double" in result.err


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_rows_stream_and_a_closed_pipe_ends_quietly(jobs):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*LONG, "--bare", "--jobs", jobs], **pipes) as process:
        process.stdout.readline()
        assert process.stdout.readline().split()[:2] == [b"2", b"1"]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_the_old_file(tmp_path, jobs):
    (path := tmp_path / "kept.txt").write_text("old")
    with subprocess.Popen(
        [*LONG, "-o", path, "--jobs", jobs],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and sum(p.stat().st_size for p in tmp_path.iterdir()) < 2000:
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@posix
@pytest.mark.parametrize("name", ["kept.csv", "kept.npz"])
def test_a_write_that_fails_leaves_the_old_file(tmp_path, name):
    (path := tmp_path / name).write_text("old")
    limited = ["sh", "-c", 'ulimit -f 4; exec "$@"', "sh", *COMMAND]
    result = subprocess.run([*limited, "weibull", "-n", "200", "-o", path], capture_output=True)
    assert (result.returncode, result.stderr.count(b"\n")) == (2, 1)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_long_work_shows_progress_on_a_terminal(run_cli, monkeypatch):
    bars = []
    monkeypatch.setattr("tqdm.tqdm", lambda items, desc, **_: bars.append(desc) or items)
    arguments = ("table", "weibull", "-n", "4,5", "--quantity", "blue")
    run_cli(*arguments)
    assert not bars
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    run_cli(*arguments)
    assert {"table", "Cholesky factor"} <= set(bars)


@posix
def test_a_read_only_file_is_refused_and_kept(run_cli):
    assert run_cli("table", "weibull", "-n", 2).code == 0  # all is imported while we may read it
    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other users
        os.chmod(folder, 0o777)
        for name, mode in (("kept.txt", 0o444), ("open.txt", 0o666)):
            Path(folder, name).write_text("old")
            Path(folder, name).chmod(mode)
        user = os.geteuid()
        os.seteuid(user or 65534)  # root may write to any file
        try:
            kept, opened = (
                run_cli("table", "weibull", "-n", 2, "-o", Path(folder, name))
                for name in ("kept.txt", "open.txt")
            )
        finally:
            os.seteuid(user)
        assert (kept.code, opened.code) == (2, 0)
        assert "kept.txt: Permission denied" in kept.err
        unchanged = {path.name: path.read_text() == "old" for path in Path(folder).iterdir()}
        assert unchanged == {"kept.txt": True, "open.txt": False}
