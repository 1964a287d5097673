"""Public test sets with known answers, where a folder `shared` lies beside the checkout."""

import csv
import gzip
import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest
from cli import METHODS, ROOT, run, solve

SHARED = ROOT.parent / "shared"
LONG = "DENSELP_LONG_TESTS" in os.environ
QUICK_BYTES = 20_000
sys.set_int_max_str_digits(0)


def cases():
    for folder in ("netlib", "infeasible", "formats", "dialects", "textbook"):
        table = SHARED / folder / "expected.tsv"
        rows = table.read_text().splitlines() if table.exists() else []
        for row in csv.DictReader(rows, delimiter="\t"):
            model = SHARED / folder / row["file"]
            if LONG or model.stat().st_size < QUICK_BYTES:
                yield pytest.param(
                    model, row["status"], row["objective"], id=f"{folder}/{model.name}"
                )


def with_one_set_of_bounds(model, folder):
    """The infeasible greenbea has a second set. denselp reads the first, and the judge both."""
    if model != SHARED / "infeasible" / "greenbea.mps.gz":
        return model
    lines = gzip.decompress(model.read_bytes()).splitlines(keepends=True)
    (folder / "judged.mps").write_bytes(b"".join(x for x in lines if b" 85BOUND " not in x))
    return folder / "judged.mps"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("model, status, objective", list(cases()))
def test_the_known_answer(tmp_path, model, status, objective, method):
    out = tmp_path / "answer.json"
    run("solve", model, "--method", method, "-o", out)
    answer = json.loads(out.read_text())
    # These are infeasible by less than the tolerance, so either claim can be proved.
    assert answer["status"] == status or model.name.startswith(("cplex2", "barely"))
    if status == "optimal":
        assert answer["objective"] == pytest.approx(float(Fraction(objective)), rel=1e-8)
    if model.suffix == ".gz" and (LONG or method == "auto"):
        judge = [sys.executable, "-B", SHARED / "tools" / "judge.py"]
        subprocess.run([*judge, with_one_set_of_bounds(model, tmp_path), out], check=True)


@pytest.mark.parametrize("model, status, objective", list(cases()))
def test_the_answer_survives_mps_to_lp_to_mps(tmp_path, model, status, objective):
    run("convert", model, tmp_path / "a.lp")
    run("convert", tmp_path / "a.lp", tmp_path / "b.mps")
    answer = solve(tmp_path / "b.mps")
    assert answer["status"] == status or model.name.startswith(("cplex2", "barely"))
    if status == "optimal":
        assert answer["objective"] == pytest.approx(float(Fraction(objective)), rel=1e-8)


@pytest.mark.parametrize("model, status, objective", list(cases()))
def test_the_exact_answer(model, status, objective):
    small = model.suffix != ".gz"
    for method in ["auto", "q-simplex"] if small else ["auto"]:
        answer = solve(model, "--exact", "--method", method)
        assert answer["status"] == status
        if status == "optimal":
            error = Fraction(answer["objective"]) - Fraction(objective)
            assert abs(error) <= (0 if small else abs(Fraction(objective)) / 10**8)


RULES = [
    "dantzig",
    "bland",
    "greatest-improvement",
    "steepest-edge",
    "devex",
    "partial",
    "stack",
    "queue",
]
CLASSICAL = [
    *(f"{method} --pricing {rule}" for method in ("tableau", "revised") for rule in RULES),
    "exterior",
]


def check_unaided(model, status, objective, flags):
    answer = solve(model, "--proof", "residual", "--method", *flags.split())
    assert answer["status"] == status
    assert "finished_by" not in answer
    if status == "optimal":
        assert float(Fraction(answer["objective"])) == pytest.approx(float(Fraction(objective)))


def cases_in(folder):
    return [case for case in cases() if case.id.startswith(folder)]


@pytest.mark.parametrize("model, status, objective", cases_in("textbook"))
def test_each_classical_method_rule_and_start(model, status, objective):
    starts = ["artificial", "single-artificial", "big-m"]
    for number, method in enumerate(CLASSICAL):
        for start in starts if LONG else [starts[number % 3]]:
            check_unaided(model, status, objective, f"{method} --start {start}")
    for flags in ["tableau --exact", "ellipsoid", "ellipsoid --scheme khachiyan"]:
        check_unaided(model, status, objective, flags)


SMALLEST = sorted(cases_in("netlib"), key=lambda case: case.values[0].stat().st_size)[:30]


@pytest.mark.parametrize("model, status, objective", SMALLEST)
def test_the_classical_methods_on_the_smallest_of_netlib(model, status, objective):
    methods = ["tableau", "revised", "exterior"]
    if model.name.split(".")[0] in ("afiro", "sc50a", "sc50b", "adlittle"):
        methods.append("ellipsoid")
    for method in methods:
        check_unaided(model, status, objective, method)


def delicate_cases():
    table = SHARED / "delicate" / "expected.tsv"
    for row in csv.DictReader(table.open() if table.exists() else [], delimiter="\t"):
        yield pytest.param(
            table.parent / row["file"], row["status"], row["objective"], id=row["file"]
        )


@pytest.mark.parametrize("flags", [[], ["--exact"]])
@pytest.mark.parametrize("model, status, objective", list(delicate_cases()))
def test_a_delicate_model_gets_its_true_answer(tmp_path, model, status, objective, flags):
    out = tmp_path / "answer.json"
    run("solve", model, *flags, "-o", out)
    answer = json.loads(out.read_text())
    proof = answer["verification"]
    assert answer["status"] == status and proof["grade"] in ("enclosed", "exact")
    if status == "optimal":
        optimum = pytest.approx(float(objective), rel=1e-12, abs=0)
        assert float(Fraction(answer["objective"])) == optimum
        assert proof["optimum_lower"] == optimum and proof["optimum_upper"] == optimum
    run("verify", model, out, *flags)


@pytest.mark.parametrize("claim", sorted((SHARED / "audits").glob("*.json")), ids=lambda p: p.stem)
def test_a_false_claim_with_small_residuals_is_refused(claim):
    model = claim.with_suffix(".npz")
    assert "no: the " in run("verify", model, claim, status=1).stdout
    run("verify", model, claim, "--against", claim, status=1)


@pytest.mark.skipif(not (SHARED / "tools" / "fields.py").exists(), reason="needs the shared models")
def test_a_girder_of_low_rank_gains_nothing_from_its_last_digits(tmp_path):
    command = [sys.executable, "-B", SHARED / "tools" / "fields.py", tmp_path, "shakedown"]
    subprocess.run(command, check=True, capture_output=True)
    answer = solve(tmp_path / "shakedown.npz")
    assert answer["objective"] == pytest.approx(-15.8861121045, rel=1e-8)
    assert answer["verification"]["gap"] < 1e-7
