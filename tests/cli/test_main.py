"""What every command shares: help, exit codes, and ending cleanly."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time

import pytest

import exactwls

COMMAND = [sys.executable, "-m", "exactwls"]


@pytest.mark.parametrize(
    "name", ["audit", "table", "check", "fit", "performance", "simulate", "derive"]
)
def test_help(run_cli, name):
    assert re.search(rf"\n    {name}\s", run_cli("--help").out)
    done = run_cli(name, "--help")
    assert done.code == 0
    assert done.out.startswith(f"usage: exactwls {name}")


def test_version(run_cli):
    assert run_cli("--version").out == f"exactwls {exactwls.__version__}\n"


@pytest.mark.parametrize(
    "arguments", [[], ["tabel"], ["table"], ["fit", "absent.csv", "--family=fisk"]]
)
def test_bad_input_gets_one_line(run_cli, arguments):
    done = run_cli(*arguments)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert "error: " in done.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
def test_a_full_disk_behind_standard_output():
    with open("/dev/full", "w") as full:
        arguments = [*COMMAND, "table", "weibull", "-n", "3"]
        done = subprocess.run(arguments, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    ("rest", "code"),
    [("table fisk -n 2 2>&-", 0), ("table fisk -n 2 >&-", 0), ("fit - --family fisk <&-", 2)],
)
def test_a_stream_that_the_shell_closed(rest, code):
    done = subprocess.run(f"{shlex.join(COMMAND)} {rest}", shell=True, capture_output=True)
    assert done.returncode == code
    assert b"Traceback" not in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_kill_leaves_no_draft(tmp_path):
    arguments = [*COMMAND, "table", "weibull", "-n", "900..1400", "-o", tmp_path / "table.txt"]
    with subprocess.Popen(arguments) as process:
        while not any(tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.05)
        process.terminate()
    assert process.returncode == 128 + signal.SIGTERM
    assert list(tmp_path.iterdir()) == []
