"""What a release offered is still there, and the results that it pickled still load."""

import copy
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from released.interface import RESULTS, interface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def broken_calls(old, new):
    """The ways in which a call that suited the ``old`` parameters may fail or change."""
    by_name = {each["name"]: each for each in new}
    for place, before in enumerate(old):
        now = by_name.get(before["name"])
        if now is None:
            yield f"{before['name']} is gone"
        elif before["kind"] in POSITIONAL and (
            now not in new[place:][:1] or now["kind"] not in POSITIONAL
        ):
            yield f"{before['name']} has moved"
        elif "default" in before and before["default"] != now.get("default"):
            yield f"{before['name']} has another default"
    for name in by_name.keys() - {each["name"] for each in old}:
        if "default" not in by_name[name]:
            yield f"{name} is new and required"


def losses(old, new, path=""):
    if old is None:
        return
    if path.endswith("/parameters") or "/members/" in path:
        yield from (f"{path}: {fault}" for fault in broken_calls(old, new or []))
    elif isinstance(old, dict):
        for key in old:
            inner = f"{path}/{key}"
            yield from losses(old[key], new[key], inner) if key in new else [f"{inner} is gone"]
    elif isinstance(old, list):
        lifted = path.endswith("/choices") and not new
        yield from (f"{path}/{item} is gone" for item in old if item not in new and not lifted)
    elif old != new and not (path.endswith("/required") and old):
        yield f"{path} was {old} and is {new}"


@pytest.fixture(scope="module")
def today():
    return json.loads(json.dumps(interface()))


@each_release
def test_nothing_released_is_gone(release, today):
    assert list(losses(json.loads((release / "interface.json").read_text()), today)) == []


@pytest.mark.parametrize(
    "damage",
    [
        lambda x: x["names"].pop("exactwls.fast.blue"),
        lambda x: x["names"]["exactwls.fit"]["parameters"].pop(),
        lambda x: x["names"]["exactwls.fit"]["parameters"].reverse(),
        lambda x: x["names"]["exactwls.fit"]["parameters"][2].update(default="'ml'"),
        lambda x: x["names"]["exactwls.fit"]["parameters"].append({"name": "new", "kind": ""}),
        lambda x: x["names"]["exactwls.Moments"]["members"].pop("weight"),
        lambda x: x["names"]["exactwls.estimation.Fit"]["members"]["plot"].pop(),
        lambda x: x["names"]["exactwls.DataError"]["bases"].remove("ValueError"),
        lambda x: x["notebooks"]["gumbel_moments"].remove("mean"),
        lambda x: x["claims"].remove("eq11"),
        lambda x: x["commands"]["table"].pop("--hex"),
        lambda x: x["commands"]["table"]["--hex"].update(required=True),
        lambda x: x["commands"]["check"]["--format"]["choices"].remove("json"),
    ],
)
def test_a_loss_is_noticed(damage, today):
    damaged = copy.deepcopy(today)
    damage(damaged)
    assert list(losses(today, damaged))


def load(release, name):
    return pickle.loads((release / f"{name}.pickle").read_bytes())


@each_release
@pytest.mark.parametrize("name", RESULTS)
def test_a_pickle_loads_and_pickles_again(release, name):
    old = load(release, name)
    assert type(old) is type(RESULTS[name]())
    assert str(pickle.loads(pickle.dumps(old))) == str(old)


@each_release
def test_pickles_load_before_anything_is_imported(release):
    script = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')).n)"
    for name, n in ("fast_moments", 4), ("fit", 8):
        command = [sys.executable, "-c", script, release / f"{name}.pickle"]
        assert subprocess.check_output(command, text=True) == f"{n}\n"


@each_release
@pytest.mark.parametrize(
    "name", ["reference_moments", "reference_covariance", "reference_blue", "symbolic_moments"]
)
def test_exact_results_are_equal_to_new_ones(release, name):
    assert load(release, name) == RESULTS[name]()


@each_release
def test_loaded_results_can_be_used(release):
    for name in "fit", "censored_fit":
        old, new = load(release, name), RESULTS[name]()
        # A released fit keeps its simulated factor, where a new one has the computed factor.
        ratio = old.correction.factor / new.correction.factor if old.correction else 1
        assert not old.correction or abs(ratio - 1) < 4 * old.correction.standard_error
        expected = new.scale * (new.quantile(0.1) / new.scale) ** (1 / ratio)
        assert old.quantile(0.1) == pytest.approx(expected, rel=1e-12)
        ends = (each.intervals(samples=199, kind="bootstrap")["shape"].low for each in (old, new))
        assert next(ends) == pytest.approx(next(ends), rel=1e-9)
    assert load(release, "fast_moments").variance[0] == pytest.approx(np.pi**2 / 6)
    assert load(release, "fast_moments").variable == RESULTS["fast_moments"]().variable
    assert load(release, "table").render("csv") == RESULTS["table"]().render("csv")
    assert json.loads(load(release, "report").to_json())["passed"]
    assert load(release, "audit_report")["eq11"].verdict == "refuted"
    assert "0.320243" in load(release, "audit_report").render("markdown")
