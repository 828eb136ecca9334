"""A seeded sample of mutants: none changes a result or a kernel and goes unnoticed."""

import subprocess
import sys

import pytest

import mutation


@pytest.mark.skipif(sys.platform == "win32", reason="the mutants run in forks")
def test_no_mutant_changes_a_result_or_a_kernel_unnoticed():
    command = [sys.executable, mutation.__file__, "--sample", "20"]
    lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    outcomes = [line.partition(" | ")[0] for line in lines if " | " in line]
    assert len(outcomes) == 20
    assert outcomes.count("killed") >= 12
    assert set(outcomes) <= {"killed", "harmless", "survived, with another display"}, lines
